//! Relevant literals and registered terms: what the core records of them before theories hear.

use super::Core;
use super::branch::{List, News, Role};
use crate::matching::{Membership, Values};
use crate::sat::Reason;
use setcert_certificate::logic::{Op, Sort, Term};
use setcert_certificate::step::Step;

/// The largest value that stands in for a ground intensional set.
const MAX_EVALUATED_WEIGHT: u64 = 100_000;

impl Core<'_> {
    /// Asserts the goal, less what evaluation has settled.
    pub fn start(&mut self) {
        let Some(evaluated) = self.task.evaluated else {
            self.lemma(Step::Goal);
            return;
        };
        for &conjunct in &evaluated.holding {
            self.branch.give(conjunct, Role::Evaluated);
        }
        self.lemma(Step::Goal);
        for step in &evaluated.steps {
            if let Step::Evaluate(denial) = *step {
                self.branch.give(denial, Role::Evaluated);
            }
            self.lemma(step.clone());
        }
    }

    pub fn make_relevant(&mut self, literal: Term) {
        if self.branch.give(literal, Role::Relevant) {
            self.progress += 1;
            self.branch.relevant.push(literal);
        }
    }

    /// Takes in a relevant literal, and says whether the theories are to hear of it.
    pub(super) fn expand(&mut self, literal: Term) -> bool {
        self.work += 2;
        if self.branch.has(literal, Role::Evaluated) {
            return false;
        }
        self.attach(literal);
        if self.refute_or_confirm(literal) {
            return false;
        }
        let (atom, is_true) = (literal.atom(), !literal.is_negated());
        match (self.terms.op(atom), self.terms.args(atom)) {
            (Op::And, conjuncts) if is_true => {
                for position in 0..conjuncts.len() as u32 {
                    self.take_conjunct(atom, position);
                }
            }
            (Op::And, _) => _ = self.lemma(Step::Conjunction(atom)),
            (Op::Exists(_), _) if !is_true => self.branch[List::Universals].push(atom),
            (Op::Eq, &[left, right]) => {
                self.register(left);
                self.register(right);
                self.branch[List::Disequations].extend((!is_true).then_some(atom));
            }
            (Op::In, &[element, set]) => self.expand_membership(literal, element, set),
            (Op::Le, &[left, right]) => {
                self.register_leaves(left);
                self.register_leaves(right);
            }
            (Op::Is(_) | Op::IsPair, &[term]) => self.register(term),
            _ => {}
        }
        true
    }

    fn expand_membership(&mut self, literal: Term, element: Term, set: Term) {
        self.register_compared(element);
        self.register(set);
        if literal.is_negated() {
            return self.branch[List::NonMembers].push(literal.atom());
        }
        self.graph.clock += 1;
        let stamp = self.graph.clock;
        if self.is_out_of_reach(element) {
            self.suppose(vec![!literal]);
        }
        self.branch.memberships.push(Membership { element, set, stamp });
    }

    /// At level 0 a conjunct holds for good, and needs a clause only if the proof comes to use it.
    fn take_conjunct(&mut self, conjunction: Term, position: u32) {
        let conjunct = self.terms.arg(conjunction, position as usize);
        let is_plain = !matches!(self.terms.op(conjunct), Op::And | Op::True);
        if self.clauses.sat.level() == 0 && is_plain && !self.clauses.sat.is_assigned(conjunct) {
            self.work += 10;
            self.clauses.sat.assign(conjunct, Reason::Conjunct(conjunction, position));
            self.make_relevant(conjunct);
        } else {
            self.lemma(Step::Conjunct { conjunction, position });
        }
    }

    /// Evaluates a ground literal that would otherwise be unfolded, and says whether that worked.
    fn refute_or_confirm(&mut self, literal: Term) -> bool {
        let is_worth_it = match self.terms.op(literal) {
            Op::Eq => self.terms.op(self.terms.arg(literal, 0)).sort() == Some(Sort::Set),
            Op::Exists(_) => literal != self.task.goal || self.task.claim == self.task.goal,
            op => op.is_defined() && !self.is_recursive(literal),
        };
        if !is_worth_it || self.terms.has_unknowns(literal) {
            return false;
        }
        let known = [literal, !literal]
            .into_iter()
            .find(|&literal| self.clauses.has(&Step::Evaluate(literal)));
        let truth = known.or_else(|| {
            Some(literal.negated_if(!self.evaluate(|evaluator| evaluator.holds(literal))?))
        });
        let Some(truth) = truth else { return false };
        self.lemma(Step::Evaluate(truth));
        // The sides of a true equation join one class, and so need their rules all the same.
        truth != literal.atom() || self.terms.op(literal) != Op::Eq
    }

    /// Puts into force the rules for a term. The theories hear of it before anything is decided.
    pub fn register(&mut self, term: Term) {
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

    /// Registers a term whose value must differ from those of the other classes.
    pub fn register_compared(&mut self, term: Term) {
        self.register(term);
        if self.branch.give(term, Role::Compared) {
            self.progress += 1;
            self.branch[List::Compared].push(term);
        }
    }

    pub fn register_leaves(&mut self, term: Term) {
        for leaf in self.arithmetic.leaves(&self.terms, term) {
            self.register(leaf);
            self.add_number(leaf);
        }
    }

    pub fn register_size(&mut self, set: Term) {
        let size = self.terms.make(Op::Card, &[set]);
        self.register(size);
    }

    /// From now on, the size of this set matters.
    pub fn count(&mut self, set: Term) {
        self.register(set);
        if self.branch.give(set, Role::Counted) {
            self.branch[List::Counted].push(set);
        }
    }

    /// From now on, the members of this product or interval are all needed.
    pub fn demand(&mut self, set: Term) {
        if !self.branch.give(set, Role::Demanded) {
            return;
        }
        self.progress += 1;
        if self.terms.op(set) == Op::Interval {
            self.branch[List::DemandedIntervals].push(set);
        }
        self.branch.news.push(News::Demand(set));
    }

    /// Equates a ground term with its value, and says whether it has one.
    pub fn pin_ground(&mut self, term: Term) -> bool {
        let value = self.ground_value(term).filter(|it| it.weight() <= MAX_EVALUATED_WEIGHT);
        let Some(value) = value.map(|value| value.to_term(&mut self.terms)) else { return false };
        let equation = self.terms.make(Op::Eq, &[term, value]);
        self.lemma(Step::Evaluate(equation));
        true
    }

    fn add_number(&mut self, term: Term) {
        if self.branch.give(term, Role::Number) {
            self.progress += 1;
            self.branch[List::Numbers].push(term);
        }
    }

    fn register_number(&mut self, term: Term) {
        self.add_number(term);
        if !self.arithmetic.is_leaf(&self.terms, term) {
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
        self.branch.news.push(News::Term(term));
    }

    fn register_set(&mut self, set: Term) {
        let (op, parts) = (self.terms.op(set), Values::from_slice(self.terms.args(set)));
        match (op, &parts[..]) {
            (Op::Ris(_), _) if self.pin_ground(set) => return,
            (Op::Ris(_), _) => {}
            (Op::Listed, [.., Term::EMPTY]) => {}
            (Op::Listed, &[.., tail]) => self.register(tail),
            (Op::Interval, _) => parts.iter().for_each(|&limit| self.register_leaves(limit)),
            _ => parts.iter().for_each(|&part| self.register(part)),
        }
        self.branch[List::Sets].push(set);
        if matches!(op, Op::Product | Op::Interval) {
            self.branch[List::LazySets].push(set);
        }
        self.branch.news.push(News::Term(set));
    }
}
