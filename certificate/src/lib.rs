//! What the solver and the checker agree on: the reader, terms, steps and the file format.
//!
//! This crate is internal to setcert and has no stable API.

// Each group uses only those above it, so this is the order in which to read them.

pub mod budget;

pub mod syntax;

pub mod logic;
mod source;
mod surroundings;

pub mod program;

pub mod definite;
pub mod problem;
pub mod step;

mod model;
pub mod table;

pub mod derivation;
pub mod forms;

pub mod expressions;

mod elaborate;

pub mod machine;
mod proof;

pub mod pool;

pub mod format;
mod table_file;
