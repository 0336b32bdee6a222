//! The test that an intensional set is finite, whatever values its free variables have.

use super::{Op, Term, Terms};
use hashbrown::HashSet;

/// How much work the test may do, and how deep it may go, before it answers no. A unit is a visit
/// to a term, or a word of a new one.
const MAX_WORK: u64 = 20_000_000;
const MAX_DEPTH: u32 = 200;

impl Terms {
    /// Whether the formula of a closed `Ris` leaves finitely many values to its pattern.
    /// Its cost is left in `work`.
    pub fn is_finite(&mut self, ris: Term, work: &mut u64) -> bool {
        let (variables, parts) = self.building(work, |terms| terms.open(ris));
        let mut unbounded = variables.into_iter().collect();
        self.narrow(parts[0], &mut unbounded, 0, work);
        self.is_bounded(parts[1], &unbounded, work)
    }

    /// Removes from `unbounded` the variables to which `formula` leaves finitely many values.
    fn narrow(&mut self, formula: Term, unbounded: &mut HashSet<Term>, depth: u32, work: &mut u64) {
        *work += 1;
        if formula == Term::FALSE {
            return unbounded.clear();
        }
        if *work > MAX_WORK || depth > MAX_DEPTH || self.is_bounded(formula, unbounded, work) {
            return;
        }
        let arguments = self.args(formula).to_vec();
        match (self.op(formula), formula.is_negated()) {
            (Op::And, false) => {
                let mut before = usize::MAX;
                while unbounded.len() < before {
                    before = unbounded.len();
                    for &conjunct in &arguments {
                        self.narrow(conjunct, unbounded, depth + 1, work);
                    }
                }
            }
            (Op::And, true) => {
                let before = std::mem::take(unbounded);
                for &conjunct in &arguments {
                    *work += before.capacity() as u64;
                    if *work > MAX_WORK {
                        return *unbounded = before;
                    }
                    let mut in_this_case = before.clone();
                    self.narrow(!conjunct, &mut in_this_case, depth + 1, work);
                    unbounded.extend(in_this_case);
                }
            }
            (Op::Exists(_), false) => {
                let (locals, parts) = self.building(work, |terms| terms.open(formula));
                unbounded.extend(&locals);
                self.narrow(parts[0], unbounded, depth + 1, work);
                for local in &locals {
                    unbounded.remove(local);
                }
            }
            (Op::In | Op::Eq, false) if self.is_bounded(arguments[1], unbounded, work) => {
                self.remove_parts(arguments[0], unbounded);
            }
            (Op::Eq, false) if self.is_bounded(arguments[0], unbounded, work) => {
                self.remove_parts(arguments[1], unbounded);
            }
            _ => {
                if self.definition(formula).is_some_and(|definition| !definition.is_recursive)
                    && let Some(body) = self.building(work, |terms| terms.unfold(formula))
                {
                    self.narrow(body, unbounded, depth + 1, work);
                }
            }
        }
    }

    fn building<T>(&mut self, work: &mut u64, build: impl FnOnce(&mut Terms) -> T) -> T {
        let before = self.weight();
        let built = build(self);
        *work += (self.weight() - before) as u64;
        built
    }

    fn is_bounded(&self, term: Term, unbounded: &HashSet<Term>, work: &mut u64) -> bool {
        let mut is_bounded = true;
        self.visit_open_parts(term, |part| {
            *work += 1 + self.args(part).len() as u64;
            is_bounded &= !unbounded.contains(&part);
        });
        is_bounded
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
