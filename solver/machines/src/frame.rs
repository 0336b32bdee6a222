//! The formulas that side questions about a machine share.

use setcert_analysis::build::{call, not, variable};
use setcert_certificate::machine::{Machine, Role, RoleKind};
use setcert_certificate::syntax::Ast;
use setcert_certify::Values;

/// A step of a run, and the state after it.
#[derive(Clone)]
pub struct Moment {
    pub name: String,
    /// The inputs and outputs, and for the first step the parameters too.
    pub arguments: Values,
    pub state: Values,
}

/// The calls of all roles of a kind, with each argument under the name that `rename` gives it.
pub fn calls(machine: &Machine, kind: RoleKind, rename: impl Fn(&str) -> String) -> Vec<Ast> {
    machine.roles_of(kind).map(|role| role.call(&rename)).collect()
}

/// That the variable `name` has the type that is assumed of the machine's `own`, if there is one.
pub fn typed(machine: &Machine, own: &str, name: &str) -> Option<Ast> {
    Some(call("dec", [variable(name), machine.declared_type(own)?.1.clone()]))
}

/// The same, or else a declaration that says nothing, so that a model has a value for the variable.
pub fn present(machine: &Machine, own: &str, name: &str) -> Ast {
    typed(machine, own, name).unwrap_or_else(|| call("dec", [variable(name), variable("_")]))
}

pub fn owned<'m>(machine: &'m Machine) -> impl Iterator<Item = &'m str> + Clone {
    machine.parameters.iter().chain(&machine.variables).copied()
}

/// The axioms, the invariants, and the types of the parameters and of the state before.
pub fn assumptions(machine: &Machine) -> Vec<Ast> {
    let roles =
        [RoleKind::Axiom, RoleKind::Invariant].map(|kind| calls(machine, kind, str::to_string));
    roles
        .concat()
        .into_iter()
        .chain(owned(machine).filter_map(|it| typed(machine, it, it)))
        .collect()
}

/// The types of an operation's `V_`.
pub fn types_after(machine: &Machine, operation: &Role) -> Vec<Ast> {
    let after = operation.arguments.iter().filter(|name| machine.before(name).is_some());
    after.filter_map(|name| typed(machine, name, name)).collect()
}

/// A call whose `dec_p_type` is not assumed, as it never is under a negation.
pub fn untyped(call: Ast) -> Ast {
    not(&[], not(&[], call))
}
