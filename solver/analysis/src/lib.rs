//! Types, slips and hints: text in, diagnostics out. Nothing here decides a goal or prints.
//!
//! This crate is internal to setcert and has no stable API.

pub mod build;
mod diagnostic;
pub mod proofs;
pub mod scopes;
pub mod words;

mod hints;
mod slips;
mod typing;

mod review;

pub use diagnostic::{Diagnostic, Fix, Severity};
pub use hints::explained;
pub use review::{read_machine, review_file, review_goal, review_predicates};
pub use slips::is_condition_file;
pub use typing::{Types, built_in};
