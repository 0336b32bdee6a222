//! Multiplying out. A monomial is a product of unknowns in their order, nested to the right.

use crate::arithmetic::Sum;
use crate::core::Core;
use setcert_certificate::logic::{Op, Term};

/// Applies the rows that make a term equal to a sum of monomials, within a number of steps.
pub struct Expansion<'a, 'b> {
    pub core: &'a mut Core<'b>,
    pub steps_left: u32,
}

impl Expansion<'_, '_> {
    pub fn expand(&mut self, term: Term) -> Option<Sum> {
        let linear = Sum::of(&mut self.core.arithmetic, &self.core.terms, term);
        let mut sum = Sum { constant: linear.constant, ..Sum::default() };
        for (leaf, multiple) in linear.multiples {
            let part = match self.factors(leaf) {
                Some([left, right]) => self.times(left, right)?,
                None => Sum::single(leaf),
            };
            sum = sum.plus(&multiple, &part);
        }
        Some(sum)
    }

    fn factors(&self, term: Term) -> Option<[Term; 2]> {
        let terms = &self.core.terms;
        (terms.op(term) == Op::Mul).then(|| [0, 1].map(|at| terms.arg(term, at)))
    }

    fn times(&mut self, left: Term, right: Term) -> Option<Sum> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let sums = [self.expand(left)?, self.expand(right)?];
        for (side, [this, other]) in [[left, right], [right, left]].into_iter().enumerate() {
            if sums[side].multiples.is_empty() {
                let constant = sums[side].term(&mut self.core.terms);
                self.core.row(["factor_left", "factor_right"][side], &[this, constant, other]);
                return Some(Sum::default().plus(&sums[side].constant, &sums[1 - side]));
            }
        }
        for (side, [this, other]) in [[left, right], [right, left]].into_iter().enumerate() {
            let mut rest = sums[side].clone();
            if rest != Sum::single(this) {
                let (first, multiple) = rest.multiples.pop_first()?;
                let factor = self.core.terms.int(multiple.clone());
                let rest = rest.term(&mut self.core.terms);
                let name = ["expand_left", "expand_right"][side];
                self.core.row(name, &[this, factor, first, rest, other]);
                let [first, rest] = [first, rest].map(|it| match side {
                    0 => self.times(it, other),
                    _ => self.times(other, it),
                });
                return Some(rest?.plus(&multiple, &first?));
            }
        }
        self.sorted(left, right)
    }

    /// The product of two monomials.
    fn sorted(&mut self, left: Term, right: Term) -> Option<Sum> {
        let (first, rest) = match (self.factors(left), self.factors(right)) {
            (Some([first, rest]), _) => {
                self.core.row("product_associates", &[first, rest, right]);
                (first, [rest, right])
            }
            (None, Some([first, rest])) if first < left => {
                self.core.row("product_swaps", &[left, first, rest]);
                (first, [left, rest])
            }
            (None, None) if right < left => {
                self.core.row("product_commutes", &[left, right]);
                return Some(Sum::single(self.core.terms.make(Op::Mul, &[right, left])));
            }
            _ => return Some(Sum::single(self.core.terms.make(Op::Mul, &[left, right]))),
        };
        let rest = self.core.terms.make(Op::Mul, &rest);
        self.times(first, rest)
    }
}
