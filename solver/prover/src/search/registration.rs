//! Putting into force the rules for a term that a relevant literal speaks of.

use super::Search;
use super::branch::{List, Role};
use crate::egraph::Class;
use crate::matching::Values;
use setcert_certificate::logic::{Op, Sort, Term};
use setcert_certificate::step::Step;

/// The largest value that stands in for a ground intensional set.
const MAX_EVALUATED_WEIGHT: u64 = 100_000;

impl Search<'_> {
    /// Registers a term whose value must differ from those of the other classes.
    pub(super) fn register_compared(&mut self, term: Term) {
        self.register(term);
        if self.branch.give(term, Role::Compared) {
            self.progress += 1;
            self.branch[List::Compared].push(term);
        }
    }

    pub(super) fn register_leaves(&mut self, term: Term) {
        for leaf in self.arithmetic.leaves(&self.terms, term) {
            self.register(leaf);
            self.add_number(leaf);
        }
    }

    fn add_number(&mut self, term: Term) {
        if self.branch.give(term, Role::Number) {
            self.progress += 1;
            self.branch[List::Numbers].push(term);
        }
    }

    pub(super) fn register(&mut self, term: Term) {
        if !self.branch.give(term, Role::Registered) {
            return;
        }
        self.progress += 1;
        self.work += 2;
        self.graph.attach(&self.terms, term);
        match self.terms.op(term).sort() {
            Some(Sort::Integer) => self.register_number(term),
            Some(Sort::Set) => self.register_set(term),
            _ => {
                for position in 0..self.terms.args(term).len() {
                    self.register_compared(self.terms.arg(term, position));
                }
            }
        }
    }

    fn register_number(&mut self, term: Term) {
        self.add_number(term);
        if self.arithmetic.leaves(&self.terms, term) != [term] {
            return self.register_leaves(term);
        }
        let op = self.terms.op(term);
        if op != Op::Rank
            && op != Op::Occurs
            && !self.is_size_of_single(term)
            && self.pin_ground(term)
        {
            // A set that is counted must stay so, even when its size is known.
            if op == Op::Card {
                self.count(self.terms.arg(term, 0));
            }
            return;
        }
        let parts = self.terms.args(term).to_vec();
        match op {
            Op::Mul => {
                parts.iter().for_each(|&factor| self.register_leaves(factor));
                self.branch[List::NonlinearProducts].push(term);
            }
            Op::Div | Op::Mod => {
                self.row("divide_positive", &[parts[1], parts[0]]);
                self.row("divide_negative", &[parts[1], parts[0]]);
            }
            Op::Card if self.is_size_of_single(term) => {
                self.register(parts[0]);
                self.row("card_single", &[self.terms.arg(parts[0], 0)]);
            }
            Op::Card => {
                self.row("card_natural", &parts);
                self.count(parts[0]);
            }
            Op::Occurs => {
                self.row("occurs_bounds", &parts);
                self.row("occurs_member", &parts);
                self.row_backwards("occurs_member", &parts);
            }
            Op::Total => {
                self.register(parts[0]);
                self.row("total_negative", &parts);
                self.branch[List::Totals].push(term);
            }
            _ => self.register(parts[0]),
        }
    }

    fn is_size_of_single(&self, term: Term) -> bool {
        let set = self.terms.arg(term, 0);
        self.terms.op(term) == Op::Card
            && self.terms.op(set) == Op::Listed
            && self.terms.args(set)[1..] == [Term::EMPTY]
    }

    fn count(&mut self, set: Term) {
        self.register(set);
        if self.branch.give(set, Role::Counted) {
            self.branch[List::Counted].push(set);
        }
    }

    /// Equates a ground term with its value, and says whether it has one.
    pub(super) fn pin_ground(&mut self, term: Term) -> bool {
        let value = self.ground_value(term).filter(|it| it.weight() <= MAX_EVALUATED_WEIGHT);
        let Some(value) = value.map(|value| value.to_term(&mut self.terms)) else { return false };
        let equation = self.terms.make(Op::Eq, &[term, value]);
        self.lemma(Step::Evaluate(equation));
        true
    }

    fn register_set(&mut self, set: Term) {
        let (op, parts) = (self.terms.op(set), Values::from_slice(self.terms.args(set)));
        match (op, &parts[..]) {
            (Op::Ris(_), _) if self.pin_ground(set) => return,
            (Op::Ris(_), _) => {}
            (Op::Listed, [elements @ .., tail]) => {
                for position in 0..elements.len() as u32 {
                    self.lemma(Step::ListedMember { set, position });
                }
                if *tail != Term::EMPTY {
                    self.register(*tail);
                }
            }
            (Op::Interval, _) => parts.iter().for_each(|&limit| self.register_leaves(limit)),
            _ => parts.iter().for_each(|&part| self.register(part)),
        }
        self.branch[List::Sets].push(set);
        if matches!(op, Op::Product | Op::Interval) {
            self.branch[List::LazySets].push(set);
        }
        self.add_membership_rules(set);
    }

    /// The sort of a class, if its terms or a true test show it.
    pub(super) fn sort_of(&self, class: Class) -> Option<Sort> {
        let tested = |&sort: &Sort| self.graph.truth(Op::Is(sort), &[class]) == Some(true);
        match self.graph.example(class) {
            Some(example) => self.terms.op(example).sort(),
            None => [Sort::Set, Sort::Integer, Sort::String].into_iter().find(tested),
        }
    }

    /// Whether a class that has a number in the simplex takes that as its value.
    pub(super) fn may_be_integer(&self, class: Class) -> bool {
        match self.sort_of(class) {
            Some(sort) => sort == Sort::Integer,
            None => self.graph.truth(Op::Is(Sort::Integer), &[class]) != Some(false),
        }
    }
}
