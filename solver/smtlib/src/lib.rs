//! SMT-LIB 2.6 with finite sets and relations, by translation into setcert's own language.
//!
//! The translation is not trusted and not checked: a certificate is about the translated goal.
//! This crate is internal to setcert and has no stable API. It needs a large stack.

mod expression;
mod model;
mod reader;
mod scope;
mod script;
mod signature;
mod sort;
mod translation;

pub use reader::Reader;
pub use script::{Outcome, Response, Script};

use setcert_certificate::syntax::Error;

type Result<T> = std::result::Result<T, Error>;
