//! How a theory meets the core.

use crate::core::Core;
use crate::model::Sketch;
use setcert_certificate::logic::{Op, Term};

/// A check gives a reason if the search can do no more.
pub type Outcome = Result<(), String>;

/// A theory owns its state, sees the core and no other theory, and answers with lemmas.
#[allow(unused_variables)]
pub trait Theory: Default {
    /// Its checks. The table in `search/agenda.rs` says when each one runs.
    type Check;

    /// Hears of a set, or of a number that is not linear in others, once on a branch.
    fn register(&mut self, core: &mut Core, term: Term, op: Op) {}

    /// Hears of a relevant literal. Says whether it answers for a defined one, which is then not
    /// unfolded.
    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        false
    }

    /// Hears that all members of a product or an interval are needed.
    fn demand(&mut self, core: &mut Core, set: Term, op: Op) {}

    /// Forgets what it has heard on the levels after this one.
    fn backtrack(&mut self, level: usize) {}

    /// Looks for lemmas that the branch lacks. The core notices whether there were any.
    fn check(&mut self, core: &mut Core, check: Self::Check) -> Outcome;

    /// Says what a model needs beyond the members and numbers of the branch.
    fn add_to_model(&mut self, core: &mut Core, sketch: &mut Sketch) {}
}
