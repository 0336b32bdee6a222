//! One `check-sat`.
//!
//! Each goal follows from the script, so its refutation is the script's. Its model is held against
//! the script, and if that fails, the next goal has the instances that were missed.

mod check;
mod completion;
mod goals;
mod instances;
mod premises;
mod refinement;
mod relaxation;

pub use check::{Answer, Verdict, check};
pub use goals::{Goal, Outcome, refutation};
pub use premises::Premise;
