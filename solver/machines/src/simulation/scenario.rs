//! From a scenario to a formula for each of its steps.

use setcert_analysis::build::{as_data, call, rewritten, variable};
use setcert_certificate::machine::{Machine, Role, RoleKind};
use setcert_certificate::syntax::{Ast, Error, Kind, quote_atom};
use std::collections::HashMap;

const MAX_STEPS: usize = 100_000;

/// The user's name for something, and the variable that stands for it throughout the run.
pub type Named = Vec<(String, String)>;

pub struct Step {
    pub name: String,
    pub formulas: Vec<Ast>,
    /// The inputs and outputs, or for the first step the parameters too.
    pub arguments: Named,
    /// The parameters and the state variables afterwards.
    pub state: HashMap<String, String>,
}

pub fn steps(scenario: &Ast, machine: &Machine) -> Result<Vec<Step>, Error> {
    let mut reader = Reader { machine, steps: Vec::new(), outputs: HashMap::new() };
    let mut rest = Some(scenario);
    while let Some(whole) = rest {
        let part;
        (part, rest) = match whole.as_call() {
            Some((">>", [first, rest])) => (first, Some(rest)),
            _ => (whole, None),
        };
        let (count, part) = match part.as_call() {
            Some((":", [Ast { kind: Kind::Int(count), span }, part]))
                if !reader.steps.is_empty() =>
            {
                let room = MAX_STEPS.saturating_sub(reader.steps.len());
                let count = usize::try_from(count).ok().filter(|count| *count <= room);
                let message = format!("a scenario has between 0 and {MAX_STEPS} steps");
                (count.ok_or(Error::new(*span, message))?, part)
            }
            _ => (1, part),
        };
        (0..count).try_for_each(|_| reader.add(part))?;
    }
    Ok(reader.steps)
}

struct Reader<'a> {
    machine: &'a Machine<'a>,
    steps: Vec<Step>,
    outputs: HashMap<String, String>,
}

impl<'a> Reader<'a> {
    fn add(&mut self, ast: &Ast) -> Result<(), Error> {
        let (machine, number) = (self.machine, self.steps.len());
        let fresh = |name: &str| format!("S{number}_{name}");
        let (role, given) = match &ast.kind {
            Kind::List(given, None) if number == 0 => (None, &given[..]),
            _ => self.role(ast).map(|(role, given)| (Some(role), given))?,
        };
        let owned = || machine.parameters.iter().chain(&machine.variables);
        let before = match self.steps.last() {
            Some(last) => last.state.clone(),
            None => owned().map(|name| (name.to_string(), fresh(name))).collect(),
        };
        let global = |name: &str| before.get(name).cloned().unwrap_or_else(|| fresh(name));
        let own = role.map_or(&[][..], |role| &role.arguments);
        let after = |name: &&str| role.map_or(name.to_string(), |role| role.after(name, machine));
        let state = owned().map(|name| (name.to_string(), global(&after(name)))).collect();

        let axioms = machine.roles_of(RoleKind::Axiom).filter(|_| number == 0);
        let mut formulas: Vec<Ast> = axioms.chain(role).map(|role| role.call(global)).collect();
        for name in owned().filter(|name| number == 0 || after(name) != **name) {
            let declared = machine.declared_type(name).map_or(variable("_"), |it| it.1.clone());
            formulas.push(call("dec", [variable(&global(&after(name))), declared]));
        }
        let mut outputs = Vec::new();
        for argument in given {
            let (name, value) = match argument.as_call() {
                Some((":", [name, value])) => (name, Some(value)),
                _ => (argument, None),
            };
            let is_known = |it: &&str| own.iter().any(|own| own == it) || before.contains_key(*it);
            let Some(name) = name.as_variable().filter(is_known) else {
                let names = if own.is_empty() {
                    owned().copied().collect::<Vec<_>>().join(", ")
                } else {
                    own.join(", ")
                };
                return Err(Error::new(
                    name.span,
                    format!("expected Name or Name:Value, with a name among {names}"),
                ));
            };
            match value {
                Some(value) => {
                    formulas.push(call("=", [variable(&global(name)), self.value(value)?]))
                }
                None => outputs.push((name.to_string(), global(name))),
            }
        }
        self.outputs.extend(outputs);
        let parameters = machine.parameters.iter().copied().filter(|_| number == 0);
        let shown = parameters.chain(own.iter().map(String::as_str).filter(|it| !machine.owns(it)));
        let arguments = shown.map(|name| (name.to_string(), global(name))).collect();
        let name = role.map_or("(given state)".into(), |role| role.name.into());
        self.steps.push(Step { name, formulas, arguments, state });
        Ok(())
    }

    fn role<'s>(&self, ast: &'s Ast) -> Result<(&'a Role<'a>, &'s [Ast]), Error> {
        let (kind, what) = match self.steps.len() {
            0 => (RoleKind::Initial, "an initial state"),
            _ => (RoleKind::Operation, "an operation"),
        };
        let roles: Vec<&Role> = self.machine.roles_of(kind).collect();
        let found = ast.as_call().and_then(|(name, given)| {
            let first = roles.first().filter(|_| name == "initial" && kind == RoleKind::Initial);
            Some((*roles.iter().find(|role| role.name == name).or(first)?, given))
        });
        found.ok_or_else(|| {
            let names: Vec<String> = roles.iter().map(|role| quote_atom(role.name)).collect();
            let names = if names.is_empty() { "none".into() } else { names.join(", ") };
            Error::new(ast.span, format!("expected {what}; the specification has {names}"))
        })
    }

    fn value(&self, value: &Ast) -> Result<Ast, Error> {
        let occurrences = setcert_analysis::scopes::occurrences(value);
        let is_stray = |name: &str| name != "_" && !self.outputs.contains_key(name);
        if let Some(stray) = occurrences.iter().find(|it| it.binder.is_none() && is_stray(it.name))
        {
            let message =
                format!("no earlier step names {0} as an output, as in op({0})", stray.name);
            return Err(Error::new(stray.span, message));
        }
        Ok(as_data(rewritten(value, &|part| {
            Some(variable(self.outputs.get(part.as_variable()?)?))
        })))
    }
}
