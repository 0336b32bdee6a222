//! From a scenario, in our forms and in {log}'s, to a formula for each of its steps.

use crate::frame;
use setcert_analysis::build::{as_data, call, rewritten, variable};
use setcert_analysis::scopes::occurrences;
use setcert_certificate::machine::{Machine, Role, RoleKind};
use setcert_certificate::syntax::{Ast, Error, Kind, Span, quote_atom};
use std::collections::HashMap;

const MAX_STEPS: usize = 100_000;
const DEFAULT_PARAMETERS: &str = "these_parameters";

pub struct Step {
    pub name: String,
    /// The call of the initial state or the operation.
    pub(super) call: Option<Ast>,
    /// The axioms, the types, and the values that are given.
    pub(super) context: Vec<Ast>,
    /// Each given value, with the name of its argument.
    pub(super) given: Vec<(String, Ast)>,
    /// The name of each input and output, and at the start of each parameter, with its variable.
    pub(super) arguments: Vec<(String, String)>,
    /// The variable of each parameter and state variable afterwards.
    pub(super) state: HashMap<String, String>,
    /// The invariants that the scenario asks about afterwards.
    pub tested: Vec<String>,
}

impl Step {
    pub(super) fn formulas(&self) -> Vec<Ast> {
        self.call.iter().chain(&self.context).cloned().collect()
    }
}

/// `parameters` names the predicate that gives them, as `setpp` does.
pub fn steps<'a>(
    scenario: &Ast,
    parameters: Option<&Ast>,
    machine: &'a Machine<'a>,
) -> Result<Vec<Step>, Error> {
    let mut reader = Reader { machine, steps: Vec::new(), outputs: HashMap::new() };
    let mut rest = Some(scenario);
    while let Some(whole) = rest {
        let part;
        (part, rest) = match whole.as_call() {
            Some((">>", [first, rest])) => (first, Some(rest)),
            _ => (whole, None),
        };
        match part.as_call() {
            _ if reader.steps.is_empty() => reader.start(part, parameters)?,
            Some((":", [Ast { kind: Kind::Int(count), span }, part])) => {
                let count = reader.room_for(usize::try_from(count).ok(), *span)?;
                let (role, given) = reader.role(part, RoleKind::Operation)?;
                (0..count).try_for_each(|_| reader.add(Some(role), given))?;
            }
            _ => reader.operation(part)?,
        }
    }
    Ok(reader.steps)
}

struct Reader<'a> {
    machine: &'a Machine<'a>,
    steps: Vec<Step>,
    outputs: HashMap<String, String>,
}

impl<'a> Reader<'a> {
    fn room_for(&self, count: Option<usize>, place: Span) -> Result<usize, Error> {
        let count = count.filter(|count| *count <= MAX_STEPS.saturating_sub(self.steps.len()));
        count.ok_or_else(|| {
            Error::new(place, format!("a scenario has between 0 and {MAX_STEPS} steps"))
        })
    }

    fn start(&mut self, mut start: &Ast, parameters: Option<&Ast>) -> Result<(), Error> {
        let machine = self.machine;
        // Every invariant is tested in every state, so those that are listed need only exist.
        if let Some((":", [first, Ast { kind: Kind::List(tested, None), .. }])) = start.as_call() {
            tested.iter().try_for_each(|name| self.role(name, RoleKind::Invariant).map(drop))?;
            start = first;
        }
        if let [only] = start.one_or_many()
            && only.as_call().is_some_and(|it| it.0 != ":")
        {
            start = only;
        }
        match (&start.kind, self.role(start, RoleKind::Initial)) {
            (Kind::List(given, None), _) => self.add(None, given)?,
            (_, Ok((role, given))) => self.add(Some(role), given)?,
            (_, Err(error)) => {
                self.add(None, &[])?;
                let is_state = |it: &(&str, &[Ast])| {
                    it.1.is_empty()
                        && machine.roles_of(RoleKind::Operation).all(|role| role.name != it.0)
                };
                let name = start.as_call().filter(is_state).ok_or(error.clone())?.0;
                (self.steps[0].name, self.steps[0].call) =
                    (name.into(), Some(self.by_position(name, &machine.variables).ok_or(error)?));
            }
        }
        let is_given =
            self.steps[0].given.iter().any(|it| machine.parameters.contains(&it.0.as_str()));
        let values = match parameters {
            None => self.by_position(DEFAULT_PARAMETERS, &machine.parameters).filter(|_| !is_given),
            Some(name) => {
                let message = format!(
                    "expected a predicate with one argument for each of the {} parameters",
                    machine.parameters.len()
                );
                let call =
                    name.as_call().and_then(|it| self.by_position(it.0, &machine.parameters));
                Some(call.ok_or(Error::new(name.span, message))?)
            }
        };
        self.steps[0].context.extend(values);
        Ok(())
    }

    /// The call of a predicate on the first values of these variables, if there is such a predicate.
    fn by_position(&self, name: &str, variables: &[&str]) -> Option<Ast> {
        let arguments: Vec<Ast> =
            variables.iter().map(|it| variable(&self.steps[0].state[*it])).collect();
        self.machine
            .program
            .signatures()
            .any(|it| it == (name, variables.len()))
            .then(|| call(name, arguments))
    }

    fn operation(&mut self, step: &Ast) -> Result<(), Error> {
        let (role, given) = match (
            self.role(step, RoleKind::Operation),
            self.role(step, RoleKind::Invariant),
            self.steps.last_mut(),
        ) {
            (Err(_), Ok((invariant, [])), Some(last)) => {
                last.tested.push(invariant.name.into());
                return Ok(());
            }
            (operation, ..) => operation?,
        };
        let lists: Vec<_> = given.iter().filter_map(|it| self.double_list(it)).collect();
        if let Some((_, other)) = lists.iter().find(|it| it.1.len() != lists[0].1.len()) {
            let message = format!(
                "this double list has {} elements, and the first has {}",
                other.len(),
                lists[0].1.len()
            );
            return Err(Error::new(other[0].span, message));
        }
        for position in
            0..self.room_for(Some(lists.first().map_or(1, |it| it.1.len())), step.span)?
        {
            let chosen = |argument: &Ast| match self.double_list(argument) {
                Some((name, elements)) => call(":", [name.clone(), elements[position].clone()]),
                None => argument.clone(),
            };
            let given: Vec<Ast> = given.iter().map(chosen).collect();
            self.add(Some(role), &given)?;
        }
        Ok(())
    }

    /// The name and the elements of `Name:[[a,b]]`. In parentheses, it is one value.
    fn double_list<'s>(&self, argument: &'s Ast) -> Option<(&'s Ast, &'s [Ast])> {
        let Some((":", [name, outer @ Ast { kind: Kind::List(only, None), .. }])) =
            argument.as_call()
        else {
            return None;
        };
        let [Ast { kind: Kind::List(elements, None), .. }] = &only[..] else { return None };
        let is_bare = self.machine.program.document.text(outer.span).starts_with('[');
        (is_bare && elements.len() > 1).then_some((name, elements))
    }

    fn add(&mut self, role: Option<&Role>, given: &[Ast]) -> Result<(), Error> {
        let (machine, number) = (self.machine, self.steps.len());
        let fresh = |name: &str| format!("S{number}_{name}");
        let before = match self.steps.last() {
            Some(last) => last.state.clone(),
            None => frame::owned(machine).map(|name| (name.to_string(), fresh(name))).collect(),
        };
        let global = |name: &str| before.get(name).cloned().unwrap_or_else(|| fresh(name));
        let own = role.map_or(&[][..], |role| &role.arguments);
        let after = |name: &str| role.map_or(name.to_string(), |role| role.after(name, machine));
        let mut context =
            if number == 0 { frame::calls(machine, RoleKind::Axiom, global) } else { Vec::new() };
        let new = frame::owned(machine).filter(|name| number == 0 || after(name) != *name);
        context.extend(new.map(|name| frame::present(machine, name, &global(&after(name)))));
        let mut values = Vec::new();
        for argument in given {
            let (name, value) = match argument.as_call() {
                Some((":", [name, value])) => (name, Some(value)),
                _ => (argument, None),
            };
            let is_known = |it: &&str| own.iter().any(|own| own == it) || before.contains_key(*it);
            let Some(name) = name.as_variable().filter(is_known) else {
                let names = if own.is_empty() {
                    frame::owned(machine).collect::<Vec<_>>().join(", ")
                } else {
                    own.join(", ")
                };
                return Err(Error::new(
                    name.span,
                    format!("expected Name or Name:Value, with a name among {names}"),
                ));
            };
            if let Some(value) = value {
                context.push(call("=", [variable(&global(name)), self.value(value)?]));
                values.push((name.to_string(), value.clone()));
            }
        }
        let parameters = machine.parameters.iter().copied().filter(|_| number == 0);
        let shown = parameters.chain(own.iter().map(String::as_str).filter(|it| !machine.owns(it)));
        let arguments: Vec<_> = shown.map(|name| (name.to_string(), global(name))).collect();
        let named =
            given.iter().filter_map(Ast::as_variable).map(|name| (name.to_string(), global(name)));
        let left_out =
            arguments.iter().filter(|it| values.iter().all(|given| given.0 != it.0)).cloned();
        self.outputs.extend(left_out.chain(named));
        self.steps.push(Step {
            name: role.map_or("(given state)", |role| role.name).into(),
            call: role.map(|role| role.call(global)),
            state: frame::owned(machine)
                .map(|name| (name.to_string(), global(&after(name))))
                .collect(),
            given: values,
            tested: Vec::new(),
            context,
            arguments,
        });
        Ok(())
    }

    fn role<'s>(&self, ast: &'s Ast, kind: RoleKind) -> Result<(&'a Role<'a>, &'s [Ast]), Error> {
        let roles: Vec<&Role> = self.machine.roles_of(kind).collect();
        let found = ast.as_call().and_then(|(name, given)| {
            let first = roles.first().filter(|_| name == "initial" && kind == RoleKind::Initial);
            Some((*roles.iter().find(|role| role.name == name).or(first)?, given))
        });
        found.ok_or_else(|| {
            let what = match kind {
                RoleKind::Initial => "an initial state",
                RoleKind::Invariant => "an invariant",
                _ => "an operation",
            };
            let names: Vec<String> = roles.iter().map(|role| quote_atom(role.name)).collect();
            let names = if names.is_empty() { "none".into() } else { names.join(", ") };
            Error::new(ast.span, format!("expected {what}; the specification has {names}"))
        })
    }

    fn value(&self, value: &Ast) -> Result<Ast, Error> {
        let is_stray = |name: &str| name != "_" && !self.outputs.contains_key(name);
        if let Some(stray) =
            occurrences(value).iter().find(|it| it.binder.is_none() && is_stray(it.name))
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
