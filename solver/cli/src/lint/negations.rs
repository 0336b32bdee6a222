//! Each `n_p` against the true negation of `p`. Proofs never use `n_p`, but {log} believes it.

use super::{brief_limits, own_clauses};
use crate::shell::Common;
use crate::typing::Inference;
use crate::verification::goal::{self, call, not, variable};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Error, quote_atom};
use std::collections::HashSet;

pub fn wrong_negations<'a>(
    program: &'a Program<'a>,
    inference: &mut Inference<'a>,
    common: &Common,
) -> Vec<Error> {
    let mut seen = HashSet::new();
    let compare = |(head, _): (&'a Ast, _)| {
        let (negative, arguments) = head.as_call()?;
        let (positive, arity) = (negative.strip_prefix("n_")?, arguments.len());
        program.clauses((positive, arity)).next().filter(|_| seen.insert((positive, arity)))?;
        let variables = distinct_variables(arguments);
        // On ill-sorted values both are false, however well the negation is written.
        let types = inference.common_types((positive, arity), (negative, arity));
        let typed = variables.iter().zip(types).map(|(name, it)| call("dec", [name.clone(), it]));
        let typed: Vec<Ast> = typed.collect();
        let both = [positive, negative].map(|name| call(name, variables.clone()));
        let neither = both.clone().map(|formula| not(&[], formula));
        [("both", both), ("neither", neither)].into_iter().find_map(|(word, formulas)| {
            let parts = [&typed[..], &formulas].concat();
            let values = goal::model(parts, program, &brief_limits(common))??;
            let values: Vec<_> =
                values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
            let example = match values.len() {
                0 => format!("{word} of them hold"),
                _ => format!("{} satisfies {word}", values.join(", ")),
            };
            let (negative, positive) = (quote_atom(negative), quote_atom(positive));
            Some(Error::new(
                head.span,
                format!("{negative} is not the negation of {positive}: {example}"),
            ))
        })
    };
    own_clauses(program.document).filter_map(compare).collect()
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
