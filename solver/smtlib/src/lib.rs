//! SMT-LIB 2.6 with finite sets and relations, by translation into setcert's own language.
//!
//! The translation is not trusted and not checked: a certificate is about the translated goal.
//! This crate is internal to setcert and has no stable API. It needs a large stack.
//!
//! Each module uses only those before it: `reader`, `sort`, `value`, `expression`, `model`; then,
//! apart from one another, `scope`, `evaluation`, `rewriting`, `translation`; `deciding`; `script`.

// A datatype is filled in after it is made, but is hashed by its address alone.
#![allow(clippy::mutable_key_type)]

mod deciding;
mod evaluation;
mod expression;
mod model;
mod reader;
mod rewriting;
mod scope;
mod script;
mod sort;
mod translation;
mod value;

pub use deciding::{Goal, Outcome, refutation};
pub use reader::Reader;
pub use script::{Checked, Response, Script, Solver};

use setcert_certificate::syntax::Error;

type Result<T> = std::result::Result<T, Error>;
