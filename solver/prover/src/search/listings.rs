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

    /// Bounds the sizes of listed sets by their lengths, and says whether that did anything. Unless
    /// every size is wanted, it does so only where more distinct members are to fit in.
    pub(super) fn bound_listings(&mut self) -> bool {
        let may_be_crowded = self.history.has_crowded_set
            || self.history.conflicts == 0
                && self.branch[List::Disequations].len() >= MANY_DISEQUATIONS / 2;
        if self.sat.level() > 0 || self.mode != Mode::Sizes && !may_be_crowded {
            return false;
        }
        let before = self.progress;
        self.update_index();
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
            let crowd = self.crowd(set);
            let is_crowded = crowd.len() > elements.len();
            if !is_crowded && self.mode != Mode::Sizes {
                continue;
            }
            self.history.has_crowded_set |= is_crowded;
            self.register_size(set);
            let upper =
                self.terms.has_unknowns(set).then(|| self.balance(set, &elements, IBig::ONE));
            let lower = is_crowded.then(|| self.balance(set, &crowd, IBig::NEG_ONE));
            for weights in upper.into_iter().chain(lower) {
                let [_, has_exception] = counting_literals(&mut self.terms, &weights);
                if self.sat.holds(!has_exception) {
                    self.lemma(Step::Count(weights));
                } else if self.progress == before && self.clause_of(Step::Count(weights)).is_some()
                {
                    self.refute(has_exception);
                    return true;
                }
            }
        }
        if self.mode == Mode::Sizes {
            self.relate_sizes();
        }
        self.progress > before
    }

    /// Members that a listed set does not list and that are all known to differ, chosen greedily.
    fn crowd(&mut self, set: Term) -> Vec<Term> {
        let (graph, mut crowd) = (&self.graph, Vec::new());
        let differ = |one, other| {
            graph.truth(Op::Eq, &[graph.class(one), graph.class(other)]) == Some(false)
                || self.terms.clash(one, other)
        };
        let listed = self.terms.args(set);
        let members = self.index.members(graph.class(set));
        for member in members.iter().filter(|_| members.len() > listed.len()) {
            self.work += crowd.len() as u64 + 1;
            if !listed.contains(&member.element)
                && crowd.len() < listed.len()
                && crowd.iter().all(|&it| differ(it, member.element))
            {
                crowd.push(member.element);
            }
        }
        crowd
    }

    /// The weights that say: the set is no larger than these elements' singletons together, or with
    /// a negative `sign` that it is no smaller.
    fn balance(&mut self, set: Term, elements: &[Term], sign: IBig) -> Vec<(Term, IBig)> {
        let singles =
            elements.iter().map(|&it| (self.terms.listed(&[it], Term::EMPTY), sign.clone()));
        singles.chain([(set, -&sign)]).collect()
    }
}
