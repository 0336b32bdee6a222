//! The guard that keeps an operation from firing.

use crate::extension::{clause_text, extended, read_as_in};
use setcert_analysis::build::{all, call, conjuncts};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Span};
use setcert_certify::Asker;

/// For each clause of the predicate that `step` calls, the first conjunct that cannot hold together
/// with `context` and with those before it. Each rests on a checked proof.
pub fn blocking(step: &Ast, context: &[Ast], asker: &Asker) -> Vec<Span> {
    let (name, arguments) = step.as_call().unwrap_or_default();
    let first = |(position, head, body): (usize, &[Ast], Option<&Ast>)| {
        let parts = body.map(conjuncts).unwrap_or_default();
        let is_blocked = |count: usize| {
            let prefix = read_as_in(all(parts[..count].iter().copied().cloned().collect()), body);
            let mut text = clause_text(&call("$guard", head), &prefix);
            if let Some((_, types)) = asker.program.predicate_types.get(&(name, head.len())) {
                text += &format!("dec_p_type({}).", call("$guard", *types));
            }
            extended(asker.program, &text).is_some_and(|document| {
                let asker = Asker { program: &Program::new(&document), ..asker.clone() };
                asker.is_impossible([context, &[call("$guard", arguments)]].concat())
            })
        };
        let count = Vec::from_iter(0..=parts.len()).partition_point(|count| !is_blocked(*count));
        match count.checked_sub(1) {
            Some(last) => parts.get(last).map(|part| part.span),
            None => Some(asker.program.document.items[position].span),
        }
    };
    match asker.model(context.to_vec()) {
        Some(Some(_)) => asker
            .program
            .clauses((name, arguments.len()))
            .map(first)
            .collect::<Option<_>>()
            .unwrap_or_default(),
        _ => Vec::new(),
    }
}
