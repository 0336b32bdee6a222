//! The error for a predicate that is not defined, with the nearest one that is.

use super::Elaborator;
use crate::program::Signature;
use crate::syntax::{Error, Span, quote_atom};

/// The built-in names that are not rows of the table.
#[rustfmt::skip]
const KEYWORDS: [Signature; 12] = [
    ("foreach", 2), ("foreach", 4), ("exists", 2), ("exists", 4), ("forall", 2), ("let", 3),
    ("neg", 1), ("dec", 2), ("set", 1), ("integer", 1), ("pair", 1), ("neq", 2),
];

impl Elaborator<'_> {
    pub(super) fn undefined(&self, (name, arity): Signature, span: Span) -> Error {
        let constraints = self
            .table
            .constraints
            .iter()
            .map(|(name, constraint)| (name.as_str(), constraint.arity));
        let known = self.program.signatures().chain(constraints).chain(KEYWORDS);
        let nearest = known.min_by_key(|&(other, its_arity)| {
            (edit_distance(name, other), arity.abs_diff(its_arity), other, its_arity)
        });
        let advice = match nearest {
            Some((other, its_arity)) if other == name => {
                format!(", but {}/{its_arity} is", quote_atom(other))
            }
            Some((other, its_arity)) => {
                format!("; the nearest name is {}/{its_arity}", quote_atom(other))
            }
            None => String::new(),
        };
        Error::new(span, format!("{}/{arity} is not defined{advice}", quote_atom(name)))
    }
}

/// Levenshtein's distance between the beginnings of two names.
fn edit_distance(left: &str, right: &str) -> usize {
    const COMPARED: usize = 40;
    let mut row: Vec<usize> = (0..=right.chars().take(COMPARED).count()).collect();
    for letter in left.chars().take(COMPARED) {
        let mut diagonal = row[0];
        row[0] += 1;
        for (column, other) in right.chars().take(COMPARED).enumerate() {
            let best = (diagonal + usize::from(letter != other))
                .min(row[column] + 1)
                .min(row[column + 1] + 1);
            diagonal = std::mem::replace(&mut row[column + 1], best);
        }
    }
    row[row.len() - 1]
}
