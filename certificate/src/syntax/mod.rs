//! From text to syntax trees. Nothing here knows what a constraint means.

mod ast;

pub use ast::{Ast, Error, Kind, Span};
