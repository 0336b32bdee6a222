//! The conditions of a file that {log}'s `vcg` wrote, each decided as it is written.

use setcert_certificate::machine::{Machine, Role, RoleKind};
use setcert_certificate::syntax::Ast;
use setcert_certify::Asker;

/// Axioms and invariants with which a failing condition would hold, and of which it needs each.
pub(super) fn missing_hypotheses(condition: &Ast, machine: &Machine, asker: &Asker) -> Vec<String> {
    let (name, arguments) = condition.as_call().unwrap_or_default();
    let Some((_, Some(body))) = machine.program.only_clause((name, arguments.len())) else {
        return Vec::new();
    };
    let holds_with = |roles: &[&Role]| {
        asker.is_impossible(
            roles.iter().map(|role| role.call(str::to_string)).chain([body.clone()]).collect(),
        )
    };
    let mut roles: Vec<&Role> =
        machine.roles_of(RoleKind::Axiom).chain(machine.roles_of(RoleKind::Invariant)).collect();
    if !holds_with(&roles) {
        return Vec::new();
    }
    for position in (0..roles.len()).rev() {
        let role = roles.remove(position);
        if !holds_with(&roles) {
            roles.insert(position, role);
        }
    }
    roles.iter().map(|role| role.name.into()).collect()
}
