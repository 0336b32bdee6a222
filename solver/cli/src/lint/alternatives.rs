//! Alternatives of an operation that can never fire.

use super::{brief_limits, encloses};
use crate::shell::Common;
use crate::verification::goal::{self, call, rewritten, variable};
use setcert_certificate::machine::{Machine, Obligation};
use setcert_certificate::syntax::{Ast, Error, Kind, Span, quote_atom};

/// For the obligation `<op>_is_sat`, once it is known to hold. Each warning rests on a checked proof.
pub fn dead_alternatives(machine: &Machine, is_sat: &Obligation, common: &Common) -> Vec<Error> {
    let (operation, mut claim) = (is_sat.subject, machine.claim(is_sat));
    let Some(own_call) = claim.calls.pop() else { return Vec::new() };
    // An alternative that changes nothing still fires.
    claim.conditions.retain(|condition| !matches!(condition.kind, Kind::Or(_)));
    let context = [claim.calls, claim.conditions, vec![own_call]].concat();
    let clauses: Vec<_> = machine.program.clauses(operation.signature()).collect();
    let mut dead: Vec<Span> = Vec::new();
    for &(position, head, body) in &clauses {
        let whole = machine.program.document.items[position].span;
        let mut places = Vec::from_iter((clauses.len() > 1).then_some(whole));
        body.iter().for_each(|body| alternatives(body, &mut places));
        for place in places {
            let matches = operation.arguments.iter().zip(head);
            let mut parts = context.clone();
            parts.extend(matches.map(|(name, part)| call("=", [variable(name), apart(part)])));
            parts.extend(body.map(|body| apart(&through(body, place))));
            if !dead.iter().any(|outer| encloses(*outer, place))
                && goal::model(parts, machine.program, &brief_limits(common)) == Some(None)
            {
                dead.push(place);
            }
        }
    }
    let message = format!(
        "this alternative of {} can never fire in a state that satisfies the invariants",
        quote_atom(operation.name)
    );
    dead.into_iter().map(|place| Error::new(place, &*message)).collect()
}

/// The cases of each `or` that is under no negation or quantifier, outer ones first.
fn alternatives(formula: &Ast, found: &mut Vec<Span>) {
    match &formula.kind {
        Kind::Or(cases) => cases.iter().for_each(|case| {
            found.push(case.span);
            alternatives(case, found);
        }),
        Kind::And(parts) => parts.iter().for_each(|part| alternatives(part, found)),
        Kind::Compound(name, parts) if name == "let" => {
            parts.iter().for_each(|part| alternatives(part, found))
        }
        _ => {}
    }
}

/// The formula without the cases that avoid `place`.
fn through(formula: &Ast, place: Span) -> Ast {
    rewritten(formula, &|part| match &part.kind {
        Kind::Or(cases) => {
            cases.iter().find(|case| encloses(case.span, place)).map(|case| through(case, place))
        }
        _ => None,
    })
}

/// Renames a clause's variables. No variable of a machine ends in two underscores.
fn apart(ast: &Ast) -> Ast {
    let renamed = |name: &str| variable(&format!("{name}__"));
    rewritten(ast, &|part| part.as_variable().filter(|name| *name != "_").map(renamed))
}
