//! The kernel's logic: terms and formulas, in one arena.

mod finite;
mod op;
mod print;
mod substitute;
mod terms;
mod value;

pub use op::{Effect, Op, Sort, Symbol};
pub use print::Printer;
pub use terms::{Definition, MAX_TERM_DEPTH, Term, Terms};
pub use value::{Node as ValueNode, Set, Value};
