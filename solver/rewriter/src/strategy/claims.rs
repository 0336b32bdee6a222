//! The constraints that the table defines. `subset`, `un`, `disj` and `size` have rules of their
//! own, and the others are unfolded once their arguments are known well enough.

use super::{Plan, Strategy};
use crate::agenda::Urgency;
use setcert_certificate::derivation::Rewrite;
use setcert_certificate::logic::{Op, Term};

impl Strategy<'_> {
    pub(super) fn claim(&mut self, literal: Term) -> Option<Plan> {
        let Op::Claim(name) = self.op(literal) else { return None };
        let arguments = self.terms().args(literal).to_vec();
        match (self.terms().name(name), &arguments[..], literal.is_negated()) {
            ("subset", &[a, b], false) => self.subset(a, b),
            ("disj", &[a, b], false) => self.disjoint(a, b),
            ("un", &[a, b, c], false) => self.union(a, b, c),
            ("size", &[set, size], false) => self.size(set, size),
            ("size", &[set, size], true) if self.op(set) == Op::Interval => {
                self.size(set, size)?.at(Urgency::Last)
            }
            ("subset" | "disj", ..) => Plan::rewrite(Rewrite::Unfold)?.at(Urgency::Last),
            ("un", &[a, b, c], _) => self.computed(literal).or_else(|| {
                self.rule("un_members", &[("A", a), ("B", b), ("C", c)])?.at(Urgency::Last)
            }),
            _ => self.computed(literal),
        }
    }

    /// Unfolds a constraint if no operator of the kernel would be left in the result.
    fn computed(&mut self, literal: Term) -> Option<Plan> {
        let first = self.terms().arg(literal, 0);
        if !self.is_known(first) && !self.is_closed(first) {
            return None;
        }
        let meaning = self.store.terms.unfold(literal)?;
        let meaning = self.store.normal(meaning).ok()?;
        self.is_writable(meaning).then(|| Plan::rewrite(Rewrite::Unfold))?
    }

    fn is_writable(&self, term: Term) -> bool {
        let is_function = Op::FUNCTIONS.iter().any(|function| function.1 == self.op(term));
        self.is_known(term) && self.terms().is_closed(term)
            || (!is_function || matches!(self.op(term), Op::Interval | Op::Product))
                && self.terms().args(term).iter().all(|&part| self.is_writable(part))
    }

    fn subset(&mut self, a: Term, b: Term) -> Option<Plan> {
        match (self.op(a), self.op(b)) {
            (Op::Empty, _) => self.rule("subset_empty", &[("A", b)]),
            _ if a == b => self.rule("subset_self", &[("A", a)]),
            (Op::Listed, _) => {
                let (first, rest) = self.first_and_rest(a)?;
                self.rule("subset_listed", &[("X", first), ("A", rest), ("B", b)])
            }
            (Op::Var(_) | Op::Interval, Op::Empty) => self.rule("subset_of_empty", &[("A", a)]),
            (Op::Interval, Op::Interval) => {
                let ([k, m], [i, j]) = (self.both(a), self.both(b));
                self.rule("subset_intervals", &[("K", k), ("M", m), ("I", i), ("J", j)])
            }
            (Op::Interval, Op::Listed) if self.is_known(b) => {
                let [low, high] = self.both(a);
                let plan = self.rule("subset_limits", &[("K", low), ("M", high), ("A", b)])?;
                plan.at(Urgency::Choice)?.growing()
            }
            (Op::Var(_), Op::Listed) if self.tail(b) == a => Plan::rewrite(Rewrite::Unfold),
            (Op::Var(_), Op::Listed) if self.is_closed(b) => {
                let (first, rest) = self.first_and_rest(b)?;
                self.rule("subset_of_listed", &[("A", a), ("X", first), ("B", rest)])?
                    .at(Urgency::Choice)
            }
            (Op::Ris(_) | Op::Product, Op::Listed | Op::Empty) => Plan::rewrite(Rewrite::Unfold),
            _ => None,
        }
    }

    fn disjoint(&mut self, a: Term, b: Term) -> Option<Plan> {
        match (self.op(a), self.op(b)) {
            (Op::Empty, _) => self.rule("disj_empty", &[("A", b)]),
            (Op::Listed, _) => {
                let (first, rest) = self.first_and_rest(a)?;
                self.rule("disj_listed", &[("X", first), ("A", rest), ("B", b)])
            }
            (_, Op::Empty | Op::Listed) => self.rule("disj_swap", &[("A", a), ("B", b)]),
            _ if a == b => self.rule("disj_self", &[("A", a)]),
            (Op::Interval, Op::Interval) => {
                let ([k, m], [i, j]) = (self.both(a), self.both(b));
                self.rule("disj_intervals", &[("K", k), ("M", m), ("I", i), ("J", j)])
            }
            _ => None,
        }
    }

    fn union(&mut self, a: Term, b: Term, c: Term) -> Option<Plan> {
        let all = [("A", a), ("B", b), ("C", c)];
        match (self.op(a), self.op(b), self.op(c)) {
            (Op::Empty, ..) => self.rule("un_nothing", &all),
            (_, Op::Empty, _) => self.rule("un_swap", &all),
            _ if self.is_known(a) && self.is_known(b) => Plan::rewrite(Rewrite::Unfold),
            _ if a == b => self.rule("un_twice", &all),
            _ if b == c => self.rule("un_absorbed", &all),
            _ if a == c => self.rule("un_swap", &all),
            (.., Op::Empty) => self.rule("un_empty", &all),
            _ if self.is_closed(a) => self.add_to_union(a, b, c),
            _ if self.is_closed(b) => self.rule("un_swap", &all),
            (Op::Interval, _, Op::Listed) if self.is_known(c) && !self.is_known(a) => {
                let [low, high] = self.both(a);
                let plan =
                    self.rule("un_limits", &[("K", low), ("M", high), ("B", b), ("C", c)])?;
                plan.at(Urgency::Choice)?.growing()
            }
            (Op::Var(_), Op::Interval, Op::Listed) => self.rule("un_swap", &all),
            (.., Op::Listed) => {
                let (first, rest) = self.first_and_rest(c)?;
                let values = [("A", a), ("B", b), ("X", first), ("C", rest)];
                let plan = self.rule("un_listed", &values)?.at(Urgency::Choice)?;
                if self.is_closed(c) { Some(plan) } else { plan.growing() }
            }
            (Op::Listed, ..) => self.add_to_union(a, b, c)?.at(Urgency::Choice)?.growing(),
            (_, Op::Listed, _) => self.rule("un_swap", &all),
            (.., Op::Interval) if !self.is_known(c) => {
                let [low, high] = self.both(c);
                self.rule("un_interval", &[("A", a), ("B", b), ("K", low), ("M", high)])?
                    .at(Urgency::Last)
            }
            _ => None,
        }
    }

    fn add_to_union(&mut self, a: Term, b: Term, c: Term) -> Option<Plan> {
        let (first, rest) = self.first_and_rest(a)?;
        self.rule("un_add", &[("X", first), ("A", rest), ("B", b), ("C", c)])
    }

    fn size(&mut self, set: Term, size: Term) -> Option<Plan> {
        match self.op(set) {
            Op::Empty => self.rule("size_empty", &[("N", size)]),
            _ if self.is_known(set) => Plan::rewrite(Rewrite::Unfold),
            _ if self.terms().as_int(size).is_some_and(|size| size.is_zero()) => {
                self.rule("size_zero", &[("A", set)])
            }
            Op::Listed => {
                let (first, rest) = self.first_and_rest(set)?;
                self.rule("size_listed", &[("X", first), ("A", rest), ("N", size)])?
                    .at(Urgency::Choice)
            }
            Op::Interval => {
                let [low, high] = self.both(set);
                self.rule("size_interval", &[("K", low), ("M", high), ("N", size)])
            }
            _ => None,
        }
    }
}
