//! What the solver and the checker agree on: the reader, terms, steps and the file format.
//!
//! This crate is internal to setcert and has no stable API.

pub mod definite;
pub mod derivation;
mod elaborate;
pub mod format;
pub mod logic;
pub mod machine;
pub mod pool;
pub mod problem;
pub mod program;
pub mod step;
pub mod syntax;
pub mod table;
