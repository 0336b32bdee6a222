//! What the solver and the checker agree on: the reader, terms, steps and the file format.
//!
//! This crate is internal to setcert and has no stable API.

// Each group uses only those above it, so this is the order in which to read them.

pub mod budget;

pub mod syntax;

pub mod logic;
pub mod program;
mod source;

pub mod definite;
pub mod problem;
pub mod step;

mod model;
pub mod table;

pub mod derivation;
mod elaborate;

pub mod machine;
mod proof;

pub mod pool;

pub mod format;
mod table_file;
