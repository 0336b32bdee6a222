//! Products and intervals, whose members are listed only when something needs them.

use super::Search;
use super::branch::{List, Role};
use super::quantifier::Rule;
use crate::matching::rows;
use setcert_certificate::logic::{Op, Term};

/// The longest interval with constant limits that is enumerated before counting is tried.
const SHORT_INTERVAL: usize = 16;

impl Search<'_> {
    /// From now on, the members of this product or interval are all needed.
    pub(super) fn demand(&mut self, set: Term) {
        if !self.branch.give(set, Role::Demanded) {
            return;
        }
        if self.terms.op(set) == Op::Product {
            return self.add_quantifier(set, Rule::Row(&rows().of(Op::Product)[0]));
        }
        self.progress += 1;
        self.branch[List::DemandedIntervals].push(set);
        let limits = [0, 1].map(|position| self.terms.arg(set, position));
        match limits.map(|limit| self.terms.as_int(limit)) {
            [Some(low), Some(high)] if high - low < SHORT_INTERVAL.into() => {
                for offset in 0..usize::try_from(high - low + 1).unwrap_or(0) {
                    let element = self.shifted(limits[0], offset.into());
                    self.offer(element, set);
                }
            }
            _ => limits.into_iter().for_each(|limit| _ = self.offer(limit, set)),
        }
    }

    /// Checks each element that is not to be in a product or an interval against it.
    pub(super) fn fill_lazy_sets(&mut self) {
        if self.branch[List::LazySets].is_empty() {
            return;
        }
        self.work += self.branch[List::NonMembers].len() as u64 / 2;
        for position in 0..self.branch[List::NonMembers].len() {
            let [element, set] =
                [0, 1].map(|at| self.terms.arg(self.branch[List::NonMembers][position], at));
            for lazy in self.index.bucket(self.graph.class(set)).lazy.clone() {
                self.offer(element, lazy);
            }
        }
        // The value of a product is built from those of its factors, which must then be listed.
        for product in self.branch[List::LazySets].clone() {
            if self.terms.op(product) == Op::Product {
                let factors =
                    [0, 1].map(|position| self.graph.class(self.terms.arg(product, position)));
                let inner = factors.map(|factor| self.index.bucket(factor).lazy.clone()).concat();
                for set in inner {
                    if self.terms.op(set) == Op::Product {
                        self.demand(set);
                    }
                }
            }
        }
    }

    /// Applies the rule that would make `element` a member of a product or an interval.
    pub(super) fn offer(&mut self, element: Term, set: Term) -> bool {
        let [left, right] = [0, 1].map(|position| self.terms.arg(set, position));
        if self.terms.op(set) == Op::Interval {
            return self.row("interval_intro", &[element, left, right]);
        }
        let parts = self.pair_parts(element);
        parts
            .is_some_and(|(first, second)| self.row("product_intro", &[first, left, second, right]))
    }
}
