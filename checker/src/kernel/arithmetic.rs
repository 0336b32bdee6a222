//! Farkas combinations with integer rounding, counting, and ranks.

use super::{Derived, Kernel};
use crate::evaluate::{floor_divide, within_size};
use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};
use hashbrown::HashMap;
use setcert_certificate::logic::{Op, Term};

/// A constant, and multiples of terms that count as unknown integers.
#[derive(Default)]
struct Linear {
    multiples: HashMap<Term, IBig>,
    constant: IBig,
}

impl Linear {
    fn add(&mut self, other: Linear, factor: &IBig) -> Result<(), String> {
        self.constant = within_size(&self.constant + other.constant * factor)?;
        other.multiples.into_iter().try_for_each(|it| self.add_multiple(it.0, it.1 * factor))
    }

    fn add_multiple(&mut self, term: Term, multiple: IBig) -> Result<(), String> {
        let total = self.multiples.remove(&term).unwrap_or_default() + multiple;
        if !total.is_zero() {
            self.multiples.insert(term, within_size(total)?);
        }
        Ok(())
    }

    /// Divides the inequality `self >= 0` by the common divisor of its multiples, and rounds.
    fn tighten(&mut self) {
        if self.multiples.values().any(|it| *it == IBig::ONE || *it == IBig::NEG_ONE) {
            return;
        }
        let divisor = self
            .multiples
            .values()
            .fold(IBig::ZERO, |divisor, multiple| divisor.gcd(multiple).into());
        if divisor > IBig::ONE {
            self.multiples.values_mut().for_each(|multiple| *multiple /= &divisor);
            self.constant = floor_divide(&self.constant, &divisor);
        }
    }
}

impl Kernel<'_> {
    pub(super) fn farkas(&mut self, multiples: &[(Term, IBig)]) -> Derived {
        let mut sum = Linear::default();
        for (literal, factor) in multiples {
            self.expect(*literal, "a comparison", self.terms.op(*literal) == Op::Le)?;
            if *factor < IBig::ZERO {
                return Err("a factor is negative".into());
            }
            // What the literal says is `slack >= 0`.
            let (lower, upper) =
                (usize::from(literal.is_negated()), usize::from(!literal.is_negated()));
            let sides = self.terms.args(*literal);
            let mut slack = self.linear(vec![(sides[upper], false), (sides[lower], true)])?;
            slack.constant -= u8::from(literal.is_negated());
            slack.tighten();
            self.charge(&slack, factor)?;
            sum.add(slack, factor)?;
        }
        if let Some(&left) = sum.multiples.keys().min() {
            return Err(format!("{} does not cancel out", self.show(left)));
        }
        if sum.constant >= IBig::ZERO {
            return Err("the sum is a true comparison".into());
        }
        Ok(multiples.iter().map(|(literal, _)| !*literal).collect())
    }

    /// The sum of these terms, each with whether it is subtracted.
    fn linear(&mut self, mut pending: Vec<(Term, bool)>) -> Result<Linear, String> {
        let mut sum = Linear::default();
        while let Some((term, is_negative)) = pending.pop() {
            self.budget.spend(self.terms.args(term).len() as u64 + 16)?;
            let sign = if is_negative { &IBig::NEG_ONE } else { &IBig::ONE };
            match (self.terms.op(term), self.terms.args(term)) {
                (Op::Add, parts) => pending.extend(parts.iter().map(|&part| (part, is_negative))),
                (Op::Sub, &[left, right]) => {
                    pending.extend([(left, is_negative), (right, !is_negative)])
                }
                _ => match self.scaled(term)? {
                    Some((operand, factor)) => {
                        self.charge(&operand, &factor)?;
                        sum.add(operand, &(factor * sign))?;
                    }
                    None => sum.add_multiple(term, sign.clone())?,
                },
            }
        }
        Ok(sum)
    }

    /// A constant, or a product with one, as a linear form and a factor. All else is an unknown.
    fn scaled(&mut self, term: Term) -> Result<Option<(Linear, IBig)>, String> {
        if let Some(value) = self.terms.as_int(term) {
            return Ok(Some((Linear { constant: value.clone(), ..Linear::default() }, IBig::ONE)));
        }
        let (Op::Mul, &[left, right]) = (self.terms.op(term), self.terms.args(term)) else {
            return Ok(None);
        };
        Ok(match (self.linear(vec![(left, false)])?, self.linear(vec![(right, false)])?) {
            (factor, other) | (other, factor) if factor.multiples.is_empty() => {
                Some((other, factor.constant))
            }
            _ => None,
        })
    }

    fn charge(&mut self, operand: &Linear, factor: &IBig) -> Result<(), String> {
        let words = |integer: &IBig| integer.bit_len() as u64 / 64 + 4;
        let work = operand.multiples.values().chain([&operand.constant]).map(words).sum::<u64>();
        self.budget.spend(work * words(factor))
    }

    pub(super) fn count(&mut self, weights: &[(Term, IBig)]) -> Derived {
        let (zero, element) = (self.terms.int(0), self.terms.make(Op::Bound(0), &[]));
        let (mut sizes, mut shares) = (Vec::new(), Vec::new());
        for (set, weight) in weights {
            self.expect_values(&[*set], 1)?;
            let weight = self.terms.int(weight.clone());
            let (size, share) =
                (self.terms.make(Op::Card, &[*set]), self.terms.make(Op::Occurs, &[element, *set]));
            sizes.push(self.terms.make(Op::Mul, &[weight, size]));
            shares.push(self.terms.make(Op::Mul, &[weight, share]));
        }
        let [total_is_natural, share_is_natural] = [sizes, shares].map(|summands| {
            let sum = self.terms.make(Op::Add, &summands);
            self.terms.make(Op::Le, &[zero, sum])
        });
        Ok(vec![total_is_natural, self.terms.make(Op::Exists(1), &[!share_is_natural])])
    }

    pub(super) fn rank(&mut self, tree: Term, position: u32) -> Derived {
        let part = *self
            .parts(tree, "a constructor", Op::is_constructor)?
            .get(position as usize)
            .ok_or("there is no such argument")?;
        let ranks = [tree, part].map(|term| self.terms.make(Op::Rank, &[term]));
        Ok(vec![!self.terms.make(Op::Le, &ranks)])
    }
}
