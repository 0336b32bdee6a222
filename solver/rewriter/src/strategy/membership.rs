//! `in` and `nin`.

use super::{Plan, Strategy};
use crate::agenda::Urgency;
use setcert_certificate::derivation::Rewrite;
use setcert_certificate::logic::{Op, Term};

/// The longest interval that is gone through element by element.
pub const MAX_ENUMERATED: u32 = 1 << 16;

impl Strategy<'_> {
    pub(super) fn membership(&mut self, literal: Term) -> Option<Plan> {
        let ([element, set], is_member) = (self.both(literal), !literal.is_negated());
        let branching = if is_member { Urgency::Choice } else { Urgency::Now };
        match self.op(set) {
            Op::Empty => self.rule("member_empty", &[("X", element)]),
            Op::Var(_) if is_member => {
                self.rule("member_variable", &[("X", element), ("A", set)])?.at(Urgency::Member)
            }
            // A known element leaves at most the cases of the other unknowns, often none.
            Op::Listed if self.is_known(element) => Plan::rewrite(Rewrite::Members),
            Op::Listed => Plan::rewrite(Rewrite::Members)?.at(branching),
            Op::Ris(_) => {
                self.store.rewrite(literal, &Rewrite::Members, &[]).ok()?;
                Plan::rewrite(Rewrite::Members)
            }
            Op::Union => {
                let [left, right] = self.both(set);
                self.rule("member_union", &[("X", element), ("A", left), ("B", right)])
            }
            Op::Product => self.in_product(element, set, is_member),
            Op::Interval if is_member && self.needs_values && self.is_known(set) => {
                self.first_of_interval(element, set)?.at(Urgency::Choice)
            }
            Op::Interval if is_member && self.is_ground && self.is_short(set, MAX_ENUMERATED) => {
                self.first_of_interval(element, set)?.at(Urgency::Last)
            }
            Op::Interval => {
                let [low, high] = self.both(set);
                self.rule("member_interval", &[("X", element), ("K", low), ("M", high)])?
                    .at(if is_member { Urgency::Now } else { Urgency::Last })
            }
            _ => None,
        }
    }

    fn in_product(&mut self, element: Term, set: Term, is_member: bool) -> Option<Plan> {
        let [left, right] = self.both(set);
        match self.terms().as_pair(element) {
            Some((x, y)) => {
                self.rule("member_pair", &[("X", x), ("Y", y), ("A", left), ("B", right)])
            }
            None if is_member || !self.is_variable(element) => {
                self.rule("member_product", &[("Z", element), ("A", left), ("B", right)])
            }
            None => None,
        }
    }

    pub(super) fn first_of_interval(&mut self, element: Term, interval: Term) -> Option<Plan> {
        let [low, high] = self.both(interval);
        self.rule("member_first", &[("X", element), ("K", low), ("M", high)])
    }

    /// Whether an interval has known limits, and at most `length` elements.
    pub(super) fn is_short(&self, interval: Term, length: u32) -> bool {
        let [low, high] = self.both(interval).map(|limit| self.terms().as_int(limit));
        low.zip(high).is_some_and(|(low, high)| high - low < length.into())
    }
}
