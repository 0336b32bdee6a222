//! Induction: a set of counterexamples is finite, and so has a least and a greatest member.
//!
//! The branch suggests several such sets. One side search takes them all, and one takes each alone.

mod indices;
mod orders;

use crate::core::{Core, Mode};
use crate::key::KeyMap;
use crate::theory::{Outcome, Theory};
use setcert_certificate::logic::Term;
use setcert_certificate::step::Step;

/// A search for inductions ends if so many of its branches suggest none.
const PATIENCE: u32 = 12;

/// The steps of one induction.
type Induct = Vec<Step>;

#[derive(Default)]
pub struct Induction {
    /// The sets that have been built, by what they were built from.
    sets: KeyMap<Option<Term>>,
    checks: u32,
}

pub enum Check {
    Suggest,
}

impl Theory for Induction {
    type Check = Check;

    fn check(&mut self, core: &mut Core, _: Check) -> Outcome {
        let Mode::Induction(only) = core.mode else { return Ok(()) };
        let mut inductions = vec![indices::boundaries(core)];
        if core.branch.trial.is_none() {
            inductions.extend(indices::suggest(core));
            inductions.extend(orders::suggest(core, &mut self.sets));
        }
        if inductions.iter().any(|steps| !steps.is_empty()) {
            core.history.inductions = core.history.inductions.max(inductions.len());
        }
        self.checks += 1;
        if core.history.inductions == 0 && self.checks > PATIENCE {
            return Err("nothing suggests an induction".into());
        }
        for (position, steps) in inductions.into_iter().enumerate() {
            if only.is_none_or(|it| it == position) {
                for step in steps {
                    // What is least is as near to the goal as the member that it stands in for.
                    core.urgent_lemma(step).into_iter().for_each(|it| core.set_generation(it, 1));
                }
            }
        }
        Ok(())
    }
}

fn row(name: &str, values: &[Term]) -> Step {
    let rule = crate::matching::rows().named(name);
    Step::Rule { rule, backwards: false, values: values.into() }
}
