//! From text to syntax trees. Nothing here knows what a constraint means.

mod ast;
mod document;
mod encoding;
mod lexer;
mod operators;
mod parser;
mod print;

pub use ast::{Ast, Error, Kind, Span};
pub use document::{Document, LoadError, Location, SourceFile};
pub use encoding::decode;
pub use operators::{Operators, infix};
pub use parser::{Item, ItemKind, MAX_DEPTH, parse_items, parse_table, parse_term};
pub use print::{quote_atom, quote_string};
