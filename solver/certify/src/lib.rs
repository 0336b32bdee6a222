//! Picks an engine, enforces the limits, and has the checker replay what the engine found.
//!
//! Every function here needs a stack of the checker's `STACK_BYTES`, and none prints. This crate is
//! internal to setcert and has no stable API.

mod decide;

mod tidy;

mod enumeration;
mod goal;
mod least_model;
mod question;

pub use decide::{Certified, Values, Verdict, decide_and_certify, guess};
pub use enumeration::{Enumeration, Step, Summary};
pub use goal::{Run, Solved, solve_goal};
pub use least_model::{Answer, Fault, query_least_model};
pub use question::Asker;
pub use setcert_certificate::budget::Limits;
pub use setcert_check::internal::Assignment;
pub use setcert_rewriter::SolvedForm;
pub use tidy::tidied;
