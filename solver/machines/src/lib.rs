//! What is done with a state machine beyond building its obligations. Data in, data out.
//!
//! Every function here needs a stack of the checker's `STACK_BYTES`. This crate is internal to
//! setcert and has no stable API.

mod extension;
mod frame;
mod parallel;
pub mod values;

mod guards;
pub mod traces;

pub mod concerns;
pub mod simulation;
pub mod testing;
pub mod verification;

pub mod inference;

pub use frame::Moment;
