//! The kernel's logic: terms and formulas, in one arena.

mod construct;
mod finite;
mod op;
mod print;
mod substitute;
mod term;
mod terms;
mod value;
mod vocabulary;

pub use op::{Effect, Op, Sort, Symbol};
pub use print::{Printer, unused};
pub use term::Term;
pub use terms::{Definition, MAX_TERM_DEPTH, Terms};
pub use value::{Node as ValueNode, Set, Value};
