//! The bodies of definitions, for the engines that look an argument up by its de Bruijn index.

use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Term, Terms};

/// By a predicate's body and arity.
#[derive(Default)]
pub struct Bodies(FxHashMap<(Term, usize), Term>);

impl Bodies {
    /// What an atom stands for, unless that is recursive, with its arguments as free indices.
    pub fn indexed(&mut self, terms: &mut Terms, atom: Term) -> Option<Term> {
        let body = terms.definition(atom).filter(|it| !it.is_recursive)?.body;
        if let Op::Claim(_) = terms.op(atom) {
            return Some(body);
        }
        let arity = terms.args(atom).len();
        Some(*self.0.entry((body, arity)).or_insert_with(|| {
            let parameters = terms.parameters(arity);
            terms.bind(&parameters, body)
        }))
    }
}
