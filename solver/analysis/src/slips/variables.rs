//! Variables that occur once, or that are shared where each element should have its own.

use crate::diagnostic::Diagnostic;
use crate::scopes::{Occurrence, free_variables, occurrences};
use crate::words::{encloses, misspelling_of};
use setcert_certificate::machine::Machine;
use setcert_certificate::syntax::{Ast, Kind, Span};
use std::collections::BTreeMap;

pub fn slips(head: &Ast, body: &Ast, machine: &Machine) -> Vec<Diagnostic> {
    let in_head = free_variables(head);
    let mut locals: BTreeMap<_, Vec<Occurrence>> = BTreeMap::new();
    for found in occurrences(body).into_iter().filter(|it| it.binder.is_none() && !it.is_in_dec) {
        let anonymous = (found.name == "_").then_some(found.span.start);
        if anonymous.is_some() || !in_head.contains(&found.name) {
            locals.entry((found.name, anonymous)).or_default().push(found);
        }
    }
    let is_role = machine.roles.iter().any(|role| {
        head.as_call().is_some_and(|(name, arguments)| role.signature() == (name, arguments.len()))
    });
    let unpacked = unpacked(body);
    let slip = |all: &Vec<Occurrence>| {
        let Occurrence { name, span, repeated_in, .. } = all[0];
        let mut fix = None;
        let message = if is_role && machine.owns(name) {
            format!(
                "{name} is not in the head of this clause, so here it is a local variable that may have any value"
            )
        } else if let Some(guess) = misspelling_of(name, &in_head).filter(|_| all.len() == 1) {
            format!("{name} occurs only once; did you mean {}?", fix.insert(guess))
        } else if repeated_in.is_some_and(|scope| all.iter().all(|it| encloses(scope, it.span))) {
            format!(
                "{name} is not a parameter of the quantifier around it, so it must have one and the same value for all elements; to give each its own, write `foreach(X in D,[Parameters],Formula,Section)`"
            )
        } else if all.len() == 1 && !name.starts_with('_') && !unpacked.contains(&span) {
            let others: Vec<&str> = locals.keys().map(|key| key.0).collect();
            match misspelling_of(name, &others) {
                Some(guess) => {
                    format!("{name} occurs only once; did you mean {}?", fix.insert(guess))
                }
                None => format!("{name} occurs only once; write _{name} if any value will do"),
            }
        } else {
            return None;
        };
        Some(
            fix.into_iter()
                .fold(Diagnostic::warning(span, message), |it, fix| it.with_fix(span, fix)),
        )
    };
    locals.values().filter_map(slip).collect()
}

/// The variables that only take a tuple apart, as in `State = [A,B]` or `[X,Y] in R`. It is usual to
/// name them all and use some.
fn unpacked(body: &Ast) -> Vec<Span> {
    let mut places = Vec::new();
    body.walk(&mut |part| {
        if let Some(("=", [whole, tuple]) | ("in", [tuple, whole])) = part.as_call()
            && whole.as_variable().is_some_and(|name| !name.ends_with('_'))
            && matches!(tuple.kind, Kind::List(..))
        {
            places.extend(occurrences(tuple).iter().map(|found| found.span));
        }
    });
    places
}
