//! From S-expressions to well-sorted terms, which say what the script says and no more.

mod names;
mod operators;
mod sorts;
mod terms;

pub use names::Meaning;
pub use sorts::SortMeaning;
pub use terms::Scope;
