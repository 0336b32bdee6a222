//! Unification, of trees and of sets, and its negation.

use super::{Action, MAX_EXPANDED, Plan, Strategy};
use crate::agenda::Urgency;
use setcert_certificate::derivation::Rewrite;
use setcert_certificate::logic::{Op, Sort, Term};

impl Strategy<'_> {
    pub(super) fn equation(&mut self, equation: Term) -> Option<Plan> {
        let mut sides = self.both(equation);
        // The younger variable is bound, so that the goal's own names stay in the answer.
        sides.sort_by_key(|&side| std::cmp::Reverse(self.store.number(side)));
        let [left, right] = sides;
        if self.is_variable(left) && self.is_data(right) && !self.occurs(left, right) {
            return Plan::now(Action::Bind(left));
        }
        if self.op(left).is_constructor() && self.op(right).is_constructor() {
            return Plan::rewrite(Rewrite::Decompose);
        }
        if self.is_cyclic(equation) {
            return Plan::rewrite(Rewrite::Cycle);
        }
        self.oriented(left, right)
            .or_else(|| self.oriented(right, left))
            .or_else(|| self.by_subsets(left, right))
    }

    pub(super) fn disequation(&mut self, literal: Term) -> Option<Plan> {
        let [left, right] = self.both(literal);
        if self.op(left).is_constructor() && self.op(right).is_constructor() {
            let result = self.store.rewrite(literal, &Rewrite::Decompose, &[]).ok()?;
            let branches = self.op(result) == Op::And;
            return Plan::rewrite(Rewrite::Decompose)?.at(if branches {
                Urgency::Last
            } else {
                Urgency::Now
            });
        }
        if self.is_cyclic(literal) {
            return Plan::rewrite(Rewrite::Cycle);
        }
        for (this, other) in [(left, right), (right, left)] {
            if other == Term::EMPTY && matches!(self.op(this), Op::Listed | Op::Interval) {
                return self.oriented(this, other);
            }
        }
        if [left, right].iter().all(|&side| self.op(side) == Op::Interval) {
            return self.oriented(left, right)?.at(Urgency::Last);
        }
        let has_elements = |&side: &Term| matches!(self.op(side), Op::Listed | Op::Interval);
        [left, right]
            .iter()
            .all(has_elements)
            .then(|| self.by_subsets(left, right)?.at(Urgency::Last))?
    }

    fn is_cyclic(&mut self, literal: Term) -> bool {
        let [left, right] = self.both(literal);
        (self.is_variable(left) && self.occurs(left, right)
            || self.is_variable(right) && self.occurs(right, left))
            && self.store.rewrite(literal, &Rewrite::Cycle, &[]).is_ok()
    }

    /// The rules whose left side tells the two sides of an equation apart.
    fn oriented(&mut self, left: Term, right: Term) -> Option<Plan> {
        match (self.op(left), self.op(right)) {
            (Op::Listed, _) => self.listed(left, right),
            (Op::Interval, Op::Empty) => {
                let [low, high] = self.both(left);
                self.rule("interval_empty", &[("K", low), ("M", high)])
            }
            (Op::Interval, Op::Listed) if !self.is_enumerable(left) => {
                let ([low, high], (first, rest)) = (self.both(left), self.first_and_rest(right)?);
                self.rule("interval_listed", &[("K", low), ("M", high), ("X", first), ("A", rest)])
            }
            (Op::Interval, Op::Interval) => {
                let ([k, m], [i, j]) = (self.both(left), self.both(right));
                self.rule("interval_equal", &[("K", k), ("M", m), ("I", i), ("J", j)])
            }
            (op @ (Op::Add | Op::Sub), Op::Int(_)) => {
                let [x, y] = self.both(left);
                let name = match (op, self.is_known(x), self.is_known(y)) {
                    (Op::Add, false, true) => "add_left",
                    (Op::Add, true, false) => "add_right",
                    (_, false, true) => "sub_left",
                    (_, true, false) => "sub_right",
                    _ => return None,
                };
                self.rule(name, &[("X", x), ("Y", y), ("Z", right)])
            }
            _ => None,
        }
    }

    fn listed(&mut self, left: Term, right: Term) -> Option<Plan> {
        let (first, rest) = self.first_and_rest(left)?;
        if right == Term::EMPTY {
            return self.rule("unify_empty", &[("X", first), ("A", rest)]);
        }
        if !self.is_known(left) && self.is_enumerable(right) {
            let plan = self.rule("unify_known", &[("X", first), ("A", rest), ("B", right)])?;
            return Plan { needs_values: true, ..plan }.at(Urgency::Choice);
        }
        if self.op(right) != Op::Listed || self.is_known(left) {
            return None;
        }
        let tails = [left, right].map(|side| self.tail(side));
        let is_plain = |&tail: &Term| tail == Term::EMPTY || self.is_variable(tail);
        if !tails.iter().all(is_plain) || tails[0] == tails[1] {
            return None;
        }
        let (other, others) = self.first_and_rest(right)?;
        let values = [("X", first), ("A", rest), ("Y", other), ("B", others)];
        self.rule("unify_sets", &values)?.at(Urgency::Choice)
    }

    fn is_enumerable(&self, set: Term) -> bool {
        match self.op(set) {
            Op::Interval => self.is_short(set, MAX_EXPANDED),
            Op::Listed | Op::Union => self.is_known(set),
            _ => false,
        }
    }

    fn by_subsets(&mut self, left: Term, right: Term) -> Option<Plan> {
        let is_set = |side| self.is_data(side) && self.store.sort(side) == Some(Sort::Set);
        // Two sets that are only described have no elements to go through.
        let has_elements = |side| matches!(self.op(side), Op::Listed | Op::Empty);
        (is_set(left) && is_set(right) && (has_elements(left) || has_elements(right)))
            .then(|| self.rule("unify_subsets", &[("A", left), ("B", right)]))?
    }
}
