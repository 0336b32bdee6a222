//! What follows from a literal's becoming relevant.

use super::Search;
use super::branch::{List, Role};
use crate::matching::Membership;
use crate::sat::Reason;
use setcert_certificate::logic::{Op, Sort, Term, Value};
use setcert_certificate::step::Step;
use setcert_check::internal::{Budget, Evaluator};

/// The most recursive calls that one search unfolds.
const MAX_UNFOLDINGS: u32 = 20_000;
/// How many terms of a class are looked at for a mere shortcut.
const MAX_SYNONYMS: usize = 8;

impl Search<'_> {
    pub(super) fn expand(&mut self, literal: Term) {
        self.work += 2;
        self.attach(literal);
        if self.refute_or_confirm(literal) {
            return;
        }
        let (atom, is_true) = (literal.atom(), !literal.is_negated());
        match (self.terms.op(atom), self.terms.args(atom)) {
            (Op::And, conjuncts) if is_true => {
                for position in 0..conjuncts.len() as u32 {
                    self.take_conjunct(atom, position);
                }
            }
            (Op::And, _) => _ = self.lemma(Step::Conjunction(atom)),
            (Op::Exists(_), _) if is_true => self.add_existential(atom),
            (Op::Exists(_), _) => self.add_universal(atom),
            (Op::Eq, &[left, right]) => self.expand_equation(literal, left, right),
            (Op::In, &[element, set]) => {
                self.register_compared(element);
                self.register(set);
                if is_true {
                    self.graph.clock += 1;
                    let stamp = self.graph.clock;
                    if self.is_out_of_reach(element) {
                        self.suppose(vec![!atom]);
                    }
                    self.branch.memberships.push(Membership { element, set, stamp });
                } else {
                    self.branch[List::NonMembers].push(atom);
                    self.exclude_from_parts(element, set);
                }
            }
            (Op::Le, &[left, right]) => {
                self.register_leaves(left);
                self.register_leaves(right);
            }
            (Op::Is(_), &[term]) => {
                self.register(term);
                if is_true {
                    self.branch[List::SortTests].push(atom);
                }
            }
            (Op::IsPair, &[term]) => {
                self.register(term);
                if !is_true {
                    self.row_backwards("pair_parts", &[term]);
                } else if self.pair_parts(term).is_none() {
                    self.row("pair_parts", &[term]);
                }
            }
            _ if self.is_recursive(atom) => self.branch[List::RecursiveCalls].push(literal),
            _ => _ = self.lemma(Step::Unfold(literal)),
        }
    }

    /// At level 0 a conjunct holds for good, and needs a clause only if the proof comes to use it.
    fn take_conjunct(&mut self, conjunction: Term, position: u32) {
        let conjunct = self.terms.arg(conjunction, position as usize);
        let is_plain = !matches!(self.terms.op(conjunct), Op::And | Op::True);
        if self.sat.level() == 0 && is_plain && !self.sat.is_assigned(conjunct) {
            self.work += 10;
            self.sat.assign(conjunct, Reason::Conjunct(conjunction, position));
            self.make_relevant(conjunct);
        } else {
            self.lemma(Step::Conjunct { conjunction, position });
        }
    }

    /// What is not in a union is in neither part. Models do without this, but proofs come sooner.
    fn exclude_from_parts(&mut self, element: Term, set: Term) {
        let terms = self.graph.terms_of(self.graph.class(set)).take(MAX_SYNONYMS);
        let unions: Vec<Term> = terms.filter(|&term| self.terms.op(term) == Op::Union).collect();
        for union in unions {
            let [left, right] = [0, 1].map(|position| self.terms.arg(union, position));
            self.row("union_left", &[element, left, right]);
            self.row("union_right", &[element, right, left]);
        }
    }

    fn expand_equation(&mut self, literal: Term, left: Term, right: Term) {
        self.register(left);
        self.register(right);
        if literal.is_negated() {
            return self.branch[List::Disequations].push(literal.atom());
        }
        let is_computed =
            |term| self.branch.has(term, Role::Number) && self.terms.as_int(term).is_none();
        if is_computed(left) || is_computed(right) {
            self.equate_numbers(left, right);
        }
    }

    fn is_recursive(&self, atom: Term) -> bool {
        self.terms.definition(atom).is_some_and(|definition| definition.is_recursive)
    }

    /// The components of a term that is known to be a pair.
    pub(super) fn pair_parts(&self, term: Term) -> Option<(Term, Term)> {
        let top = |term| self.graph.constructor(&self.terms, self.graph.find(term)?);
        let cell = |term| top(term).filter(|&cell| self.terms.op(cell) == Op::Cons);
        let first = cell(term)?;
        let second = cell(self.terms.arg(first, 1))?;
        (top(self.terms.arg(second, 1))? == Term::NIL)
            .then(|| (self.terms.arg(first, 0), self.terms.arg(second, 0)))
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
        let known = [literal, !literal].into_iter().find(|&literal| {
            self.lemmas.contains_key(&super::lemmas::key(&Step::Evaluate(literal)))
        });
        let truth = known.or_else(|| {
            Some(literal.negated_if(!self.evaluate(|evaluator| evaluator.holds(literal))?))
        });
        let Some(truth) = truth else { return false };
        self.lemma(Step::Evaluate(truth));
        // The sides of a true equation join one class, and so need their rules all the same.
        truth != literal.atom() || self.terms.op(literal) != Op::Eq
    }

    pub(super) fn ground_value(&mut self, term: Term) -> Option<Value> {
        if self.terms.has_unknowns(term) {
            return None;
        }
        self.evaluate(|evaluator| evaluator.ground_value(term))
    }

    fn evaluate<T>(&mut self, work: impl FnOnce(&mut Evaluator) -> Result<T, String>) -> Option<T> {
        let mut budget = Budget::until(self.task.limits.deadline);
        let result = work(&mut Evaluator::without_hints(&mut self.terms, &mut budget));
        self.work += budget.spent() / 16;
        result.ok()
    }

    /// Unfolds the recursive calls one level, or says that there have been too many.
    pub(super) fn unfold_calls(&mut self) -> Result<(), String> {
        for call in self.branch[List::RecursiveCalls].clone() {
            if self.branch.give(call, Role::Settled) {
                self.history.unfoldings += 1;
                self.lemma(Step::Unfold(call));
            }
        }
        if self.history.unfoldings > MAX_UNFOLDINGS {
            return Err(format!("recursion did not end within {MAX_UNFOLDINGS} calls"));
        }
        Ok(())
    }
}
