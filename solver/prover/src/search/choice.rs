//! Decisions. Each one is made for an open clause, or because a check wished for it.

use super::Search;
use super::branch::Role;
use crate::sat::{Duty, Reason};
use setcert_certificate::logic::{Op, Sort, Term};

impl Search<'_> {
    /// Roughly how much follows from making a literal relevant.
    pub(super) fn cost(&self, literal: Term) -> u8 {
        match (self.terms.op(literal), literal.is_negated()) {
            // Integers make the most compact models.
            (Op::Is(Sort::Integer), true) => 9,
            (Op::In | Op::Eq | Op::Is(_) | Op::IsPair, true) | (Op::Le, _) => 2,
            (Op::Is(_), false) => 3,
            (Op::Eq, false) => 4,
            (Op::In, false) => 5,
            (Op::Exists(_), false) => 7,
            _ => 6,
        }
    }

    fn decide(&mut self, literal: Term) {
        self.open_level();
        self.attach(literal);
        if !self.sat.is_assigned(literal) {
            self.sat.assign(literal, Reason::Decision);
        }
    }

    /// Supposes an existential that is known to be false, and attends to it alone until that shows.
    pub(super) fn refute(&mut self, exists: Term) {
        self.decide(exists);
        self.branch.counters.first_open = self.branch.open.len();
        self.make_relevant(exists);
    }

    /// Asks for a case split in which `literal` comes first.
    pub(super) fn wish(&mut self, literal: Term) -> bool {
        if literal.atom() == Term::TRUE {
            return false;
        }
        let before = self.progress;
        match self.sat.true_literal(literal) {
            Some(known) if self.terms.op(known) == Op::Eq => self.make_relevant(known),
            Some(_) => {}
            None => {
                self.progress += 1;
                self.wishes.push(literal);
            }
        }
        self.progress > before
    }

    pub(super) fn grant_wish(&mut self) -> bool {
        while let Some(literal) = self.wishes.pop() {
            if !self.sat.is_assigned(literal) {
                self.decide(literal);
                return true;
            }
        }
        false
    }

    /// Takes a step toward satisfying the open clauses, unless there are none.
    pub(super) fn choose(&mut self) -> bool {
        let clause = loop {
            let Some(&clause) = self.branch.open.get(self.branch.counters.first_open) else {
                return false;
            };
            if self.sat.clause(clause).duty == Duty::Open {
                break clause;
            }
            self.branch.counters.first_open += 1;
        };
        if self.justify(clause) || self.enforce(clause) {
            return true;
        }
        self.schedule.note_decision();
        let mut preferences = self.branch.trial.iter().flat_map(|trial| &trial.preferences);
        if let Some(&literal) = preferences.find(|&&literal| !self.sat.is_assigned(literal)) {
            self.decide(literal);
            return true;
        }
        let literal = match self.sat.most_active() {
            Some(atom) if self.terms.op(atom) == Op::Le => {
                atom.negated_if(!self.arithmetic.satisfies(&self.terms, atom))
            }
            Some(atom) => self.sat.last_literal(atom).unwrap_or(!atom),
            None => {
                let mut free = self.sat.clause(clause).literals.clone();
                self.work += free.len() as u64 / 4;
                free.retain(|&mut literal| !self.sat.is_assigned(literal));
                // An element that stays in a difference starts fewer loops than one taken out of it.
                free.sort_by_key(|&literal| !self.is_in_difference(literal));
                let best = free.into_iter().min_by_key(|&literal| self.reluctance(literal));
                best.expect("a clause that is neither true nor false has a free literal")
            }
        };
        self.decide(literal);
        true
    }

    fn is_in_difference(&self, literal: Term) -> bool {
        self.terms.op(literal) == Op::In
            && matches!(
                self.terms.op(self.terms.arg(literal, 1)),
                Op::Minus | Op::DropDomain | Op::DropRange
            )
    }

    fn is_out_of_bounds(&mut self, equation: Term) -> bool {
        (0..2).any(|side| {
            let [unknown, constant] = [side, 1 - side].map(|at| self.terms.arg(equation, at));
            let constant =
                self.terms.as_int(constant).filter(|_| self.branch.has(unknown, Role::Number));
            constant
                .is_some_and(|constant| self.arithmetic.excludes(&self.terms, unknown, constant))
        })
    }

    fn reluctance(&mut self, literal: Term) -> u8 {
        match self.terms.op(literal) {
            Op::Le if self.arithmetic.satisfies(&self.terms, literal) => 0,
            Op::Le => 8,
            Op::Eq if !literal.is_negated() && self.is_out_of_bounds(literal) => 10,
            _ if self.sat.last_literal(literal) == Some(literal) => 1,
            _ => self.cost(literal),
        }
    }
}
