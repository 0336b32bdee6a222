//! The rewriting solver: all the answers of a goal, with the derivation tree that shows it.
//!
//! The checker's `Store` holds the constraints and applies each node. This crate chooses the nodes.
//! It is internal to setcert and has no stable API.

mod agenda;
mod deepening;
mod render;
mod search;
mod strategy;

pub use deepening::first_solution;
pub use render::SolvedForm;
pub use search::{Event, Options, Search};
