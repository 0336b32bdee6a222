//! Shortcuts for puzzles, which would otherwise go through all cases before anything is counted.

use super::branch::List;
use super::lemmas::counting_literals;
use super::{Mode, Search};
use dashu_int::IBig;
use setcert_certificate::logic::{Op, Term};
use setcert_certificate::step::Step;

const MAX_BOUNDED_LISTING: usize = 200;
const MANY_DISEQUATIONS: usize = 20;
const MAX_LISTED_INTERVAL: usize = 32;

impl Search<'_> {
    /// Lists the short intervals if the goal is mostly about which values differ, since equations
    /// with constants then propagate far better than bounds. Says whether that did anything.
    pub(super) fn list_intervals(&mut self) -> bool {
        let (before, disequations) = (self.progress, &self.branch[List::Disequations]);
        if self.sat.level() > 0
            || self.history.conflicts > 0
            || disequations.len() < MANY_DISEQUATIONS
        {
            return false;
        }
        let mut sides = disequations.iter().flat_map(|&equation| self.terms.args(equation));
        if sides.all(|&side| self.terms.args(side).is_empty()) {
            for interval in self.intervals() {
                let limits = [0, 1].map(|at| self.terms.as_int(self.terms.arg(interval, at)));
                if matches!(limits, [Some(low), Some(high)] if high - low < MAX_LISTED_INTERVAL.into())
                {
                    self.pin_ground(interval);
                }
            }
        }
        self.progress > before
    }

    /// Bounds the size of each listed set by its length, and says whether that did anything.
    pub(super) fn bound_listings(&mut self) -> bool {
        if self.mode != Mode::Sizes || self.sat.level() > 0 {
            return false;
        }
        let before = self.progress;
        for set in self.branch[List::Sets].clone() {
            let Some((&Term::EMPTY, elements)) = self.terms.args(set).split_last() else {
                continue;
            };
            if self.terms.op(set) != Op::Listed
                || !(3..=MAX_BOUNDED_LISTING).contains(&elements.len())
            {
                continue;
            }
            let elements = elements.to_vec();
            self.register_size(set);
            if !self.terms.has_unknowns(set) {
                continue;
            }
            let weights = self.covering(set, &elements);
            let [_, has_unlisted_member] = counting_literals(&mut self.terms, &weights);
            if self.sat.holds(!has_unlisted_member) {
                self.lemma(Step::Count(weights));
            } else if self.progress == before && self.clause_of(Step::Count(weights)).is_some() {
                self.refute(has_unlisted_member);
                return true;
            }
        }
        self.relate_sizes();
        self.progress > before
    }

    /// The weights that say: the set is no larger than these elements' singletons together.
    fn covering(&mut self, set: Term, elements: &[Term]) -> Vec<(Term, IBig)> {
        let singles = elements.iter().map(|&it| (self.terms.listed(&[it], Term::EMPTY), IBig::ONE));
        singles.chain([(set, IBig::NEG_ONE)]).collect()
    }
}
