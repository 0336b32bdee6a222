//! Recursive predicates, unfolded one level at a time.

use crate::core::{Core, Role, ScopedList};
use crate::theory::{Outcome, Theory};
use setcert_certificate::logic::{Op, Term};
use setcert_certificate::step::Step;

/// The most recursive calls that one search unfolds.
const MAX_UNFOLDINGS: u32 = 20_000;

#[derive(Default)]
pub struct Recursion {
    calls: ScopedList<Term>,
    unfoldings: u32,
}

pub enum Check {
    Unfold,
}

impl Theory for Recursion {
    type Check = Check;

    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        let is_recursive = op.is_defined() && core.is_recursive(literal);
        if is_recursive {
            self.calls.push(core.level(), literal);
        }
        is_recursive
    }

    fn backtrack(&mut self, level: usize) {
        self.calls.backtrack(level);
    }

    fn check(&mut self, core: &mut Core, _: Check) -> Outcome {
        self.unfold_calls(core)
    }
}

impl Recursion {
    /// Unfolds the recursive calls one level, or says that there have been too many.
    fn unfold_calls(&mut self, core: &mut Core) -> Result<(), String> {
        for &call in self.calls.iter() {
            if core.branch.give(call, Role::Settled) {
                self.unfoldings += 1;
                core.lemma(Step::Unfold(call));
            }
        }
        if self.unfoldings > MAX_UNFOLDINGS {
            return Err(format!("recursion did not end within {MAX_UNFOLDINGS} calls"));
        }
        Ok(())
    }
}
