//! Steps that can leave a declared type. The obligations assume the types, and so pass them over.

use crate::extension::{clause_text, extended};
use crate::frame;
use setcert_analysis::Diagnostic;
use setcert_analysis::build::{all, any, call, not, variable};
use setcert_certificate::machine::{Machine, Role, RoleKind};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Span, quote_atom};
use setcert_certify::Asker;
use std::time::Duration;

/// Every distinct type that the machine declares for a variable.
fn declared<'a>(machine: &Machine<'a>, name: &str) -> Vec<&'a Ast> {
    let mut types: Vec<&Ast> = Vec::new();
    for role in machine.roles.iter().filter(|role| role.kind != RoleKind::Theorem) {
        for (own, it) in machine.declarations(role) {
            let is_new = it.as_variable().is_none()
                && !types.iter().any(|known| machine.agree(known, it, false, 0));
            types.extend((machine.before(own).unwrap_or(own) == name && is_new).then_some(it));
        }
    }
    types
}

/// For an operation or an initial state.
pub(super) fn left_by<'a>(
    role: &Role<'a>,
    machine: &Machine<'a>,
    asker: &Asker,
    patience: Duration,
) -> Vec<Diagnostic> {
    let is_start = role.kind == RoleKind::Initial;
    let state = |name: &'_ String| match is_start {
        true => machine.variables.iter().copied().find(|it| it == name),
        false => machine.variables.iter().copied().find(|it| machine.before(name) == Some(it)),
    };
    let results = role.arguments.iter().filter_map(|name| Some((name, state(name)?)));
    let typings: Vec<_> = results
        .flat_map(|(name, own)| declared(machine, own).into_iter().map(move |it| (name, it)))
        .collect();
    let leaves =
        |(name, it): &(&String, &Ast)| not(&[], call("dec", [variable(name), Ast::clone(it)]));
    let mut assumed = match is_start {
        true => frame::calls(machine, RoleKind::Axiom, str::to_string),
        false => frame::assumptions(machine),
    };
    assumed.extend(
        machine
            .parameters
            .iter()
            .filter(|_| is_start)
            .filter_map(|it| frame::typed(machine, it, it)),
    );
    let inputs = machine.declarations(role).into_iter().filter(|it| !machine.owns(it.0));
    assumed.extend(inputs.map(|(name, it)| call("dec", [variable(name), it.clone()])));
    let ask = |asker: &Asker, step: Ast, leaves: Ast| {
        asker.within(patience).model([assumed.clone(), vec![frame::untyped(step), leaves]].concat())
    };
    let step = role.call(str::to_string);
    if typings.is_empty()
        || ask(asker, step.clone(), any(typings.iter().map(leaves).collect())) == Some(None)
    {
        return Vec::new();
    }
    let warning = |typing @ (name, its_type): &(&String, &Ast)| {
        let what = match ask(asker, step.clone(), leaves(typing)) {
            Some(None) => return None,
            None if asker.is_exhausted() => return None,
            None => format!("could not be shown to keep {name} in its declared type {its_type}"),
            Some(Some(values)) => {
                let value = &values.iter().find(|it| it.0 == **name)?.1;
                format!(
                    "can take {name} out of its declared type {its_type}, as with {name} = {value}"
                )
            }
        };
        let culprit = |(_, head, body): &(usize, &'a [Ast], Option<&'a Ast>)| {
            let text = clause_text(&call("$clause", *head), body.unwrap_or(&all(Vec::new())));
            let alone = call("$clause", step.as_call().unwrap_or_default().1);
            extended(machine.program, &text).is_some_and(|it| {
                ask(&Asker::new(&Program::new(&it), &asker.limits), alone, leaves(typing))
                    != Some(None)
            })
        };
        let position = role.arguments.iter().position(|it| it == *name)?;
        let place: Span = machine
            .program
            .clauses(role.signature())
            .find(culprit)
            .map_or(role.span, |it| it.1[position].span);
        let advice = advice(role, machine, &call("dec", [variable(name), Ast::clone(its_type)]));
        Some(Diagnostic::warning(
            place,
            format!(
                "{} {what}; no obligation examines such a step. {advice}",
                quote_atom(role.name)
            ),
        ))
    };
    typings.iter().find_map(warning).into_iter().collect()
}

fn advice<'a>(role: &Role<'a>, machine: &Machine<'a>, declaration: &Ast) -> String {
    let declared = machine.declarations(role);
    let is_untyped =
        |name: &&String| !machine.owns(name) && declared.iter().all(|it| it.0 != *name);
    let untyped: Vec<&str> = role.arguments.iter().filter(is_untyped).map(String::as_str).collect();
    match untyped.first() {
        Some(_) => format!("Give {} a type, with `dec` or `dec_p_type`", untyped.join(", ")),
        None => {
            format!("If any value of the type will do, say so with `{declaration}` in the clause")
        }
    }
}
