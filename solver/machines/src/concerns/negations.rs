//! Each `n_p` against the true negation of `p`. Proofs never use `n_p`, but {log} believes it.

use setcert_analysis::build::{call, not, variable};
use setcert_analysis::{Diagnostic, Types};
use setcert_certificate::syntax::{Ast, ItemKind, quote_atom};
use setcert_certify::Asker;
use std::collections::HashSet;
use std::time::Duration;

pub(super) fn wrong<'a>(asker: &Asker<'a>, patience: Duration) -> Vec<Diagnostic> {
    let (program, document) = (asker.program, asker.program.document);
    let mut seen = HashSet::new();
    let compare = |head: &'a Ast| {
        let (negative, arguments) = head.as_call()?;
        let (positive, arity) = (negative.strip_prefix("n_")?, arguments.len());
        program.clauses((positive, arity)).next().filter(|_| seen.insert((positive, arity)))?;
        let variables = distinct_variables(arguments);
        // On ill-sorted values both are false, however well the negation is written.
        let types =
            Types::of(program, None, |it| it.common_types((positive, arity), (negative, arity)));
        let typed = variables.iter().zip(types).map(|(name, it)| call("dec", [name.clone(), it]));
        let typed: Vec<Ast> = typed.collect();
        let both = [positive, negative].map(|name| call(name, variables.clone()));
        let neither = both.clone().map(|formula| not(&[], formula));
        [("both", both), ("neither", neither)].into_iter().find_map(|(word, formulas)| {
            let parts = [&typed[..], &formulas].concat();
            let values = asker.within(patience).model(parts)??;
            let values: Vec<_> =
                values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
            let example = match values.len() {
                0 => format!("{word} of them hold"),
                _ => format!("{} satisfies {word}", values.join(", ")),
            };
            let (negative, positive) = (quote_atom(negative), quote_atom(positive));
            Some(Diagnostic::warning(
                head.span,
                format!("{negative} is not the negation of {positive}: {example}"),
            ))
        })
    };
    let heads = document.items.iter().filter_map(|item| match &item.kind {
        ItemKind::Clause { head, .. } if !document.is_library(item.span) => Some(head),
        _ => None,
    });
    heads.filter_map(compare).collect()
}

/// The head's own variables, if they are all different and named.
fn distinct_variables(arguments: &[Ast]) -> Vec<Ast> {
    let names: HashSet<_> =
        arguments.iter().filter_map(Ast::as_variable).filter(|it| *it != "_").collect();
    if names.len() == arguments.len() {
        return arguments.to_vec();
    }
    (1..=arguments.len()).map(|number| variable(&format!("Argument{number}"))).collect()
}
