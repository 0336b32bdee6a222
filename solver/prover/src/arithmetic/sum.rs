//! Linear forms over terms, for the theories that build new terms from them.

use super::Arithmetic;
use dashu_int::IBig;
use setcert_certificate::logic::{Op, Term, Terms};
use std::collections::BTreeMap;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    pub multiples: BTreeMap<Term, IBig>,
    pub constant: IBig,
}

impl Sum {
    pub fn of(arithmetic: &mut Arithmetic, terms: &Terms, term: Term) -> Sum {
        let (linear, leaves) = (arithmetic.linear(terms, term), arithmetic.leaves(terms, term));
        let multiples = leaves.into_iter().zip(linear.form.iter().map(|it| it.1.clone()));
        Sum { multiples: multiples.collect(), constant: linear.constant.clone() }
    }

    pub fn single(term: Term) -> Sum {
        Sum { multiples: [(term, IBig::ONE)].into(), constant: IBig::ZERO }
    }

    pub fn plus(mut self, factor: &IBig, other: &Sum) -> Sum {
        self.constant += factor * &other.constant;
        for (&term, multiple) in &other.multiples {
            *self.multiples.entry(term).or_default() += factor * multiple;
        }
        self.multiples.retain(|_, multiple| !multiple.is_zero());
        self
    }

    /// The same term for equal forms.
    pub fn term(&self, terms: &mut Terms) -> Term {
        let mut parts = Vec::new();
        for (&term, multiple) in &self.multiples {
            let factor = terms.int(multiple.clone());
            parts.push(if multiple.is_one() { term } else { terms.make(Op::Mul, &[factor, term]) });
        }
        if parts.is_empty() || !self.constant.is_zero() {
            parts.push(terms.int(self.constant.clone()));
        }
        if let [only] = parts[..] { only } else { terms.make(Op::Add, &parts) }
    }
}
