//! The test that an intensional set is finite, whatever values its free variables have.

use super::{Op, Term, Terms};
use hashbrown::HashSet;

/// How many formulas the test may visit, and how deep, before it answers no.
const MAX_VISITS: u32 = 200_000;
const MAX_DEPTH: u32 = 200;

impl Terms {
    /// Whether the formula of a closed `Ris` leaves finitely many values to its pattern.
    pub fn is_finite(&mut self, ris: Term) -> bool {
        let (variables, parts) = self.open(ris);
        let mut unbounded = variables.into_iter().collect();
        self.narrow(parts[0], &mut unbounded, 0, &mut 0);
        self.is_bounded(parts[1], &unbounded)
    }

    /// Removes from `unbounded` the variables to which `formula` leaves finitely many values.
    fn narrow(
        &mut self,
        formula: Term,
        unbounded: &mut HashSet<Term>,
        depth: u32,
        visits: &mut u32,
    ) {
        *visits += 1;
        if formula == Term::FALSE {
            return unbounded.clear();
        }
        if *visits > MAX_VISITS || depth > MAX_DEPTH || self.is_bounded(formula, unbounded) {
            return;
        }
        let arguments = self.args(formula).to_vec();
        match (self.op(formula), formula.is_negated()) {
            (Op::And, false) => {
                let mut before = usize::MAX;
                while unbounded.len() < before {
                    before = unbounded.len();
                    for &conjunct in &arguments {
                        self.narrow(conjunct, unbounded, depth + 1, visits);
                    }
                }
            }
            (Op::And, true) => {
                let before = std::mem::take(unbounded);
                for &conjunct in &arguments {
                    let mut in_this_case = before.clone();
                    self.narrow(!conjunct, &mut in_this_case, depth + 1, visits);
                    unbounded.extend(in_this_case);
                }
            }
            (Op::Exists(_), false) => {
                let (locals, parts) = self.open(formula);
                unbounded.extend(&locals);
                self.narrow(parts[0], unbounded, depth + 1, visits);
                for local in &locals {
                    unbounded.remove(local);
                }
            }
            (Op::In | Op::Eq, false) if self.is_bounded(arguments[1], unbounded) => {
                self.remove_parts(arguments[0], unbounded);
            }
            (Op::Eq, false) if self.is_bounded(arguments[0], unbounded) => {
                self.remove_parts(arguments[1], unbounded);
            }
            _ => {
                if self.definition(formula).is_some_and(|definition| !definition.is_recursive)
                    && let Some(body) = self.unfold(formula)
                {
                    self.narrow(body, unbounded, depth + 1, visits);
                }
            }
        }
    }

    fn is_bounded(&self, term: Term, unbounded: &HashSet<Term>) -> bool {
        !self.unknowns(term).iter().any(|unknown| unbounded.contains(unknown))
    }

    /// Removes the variables that the value of `pattern` fixes: those under constructors alone.
    pub fn remove_parts(&self, pattern: Term, unbounded: &mut HashSet<Term>) {
        let (mut seen, mut pending) = (HashSet::new(), vec![pattern]);
        while let Some(part) = pending.pop() {
            unbounded.remove(&part);
            if self.op(part).is_constructor() && seen.insert(part) {
                pending.extend(self.args(part));
            }
        }
    }
}
