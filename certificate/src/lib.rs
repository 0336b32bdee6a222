//! What the solver and the checker agree on: the reader, terms, steps and the file format.
//!
//! This crate is internal to setcert and has no stable API.

pub mod syntax;
