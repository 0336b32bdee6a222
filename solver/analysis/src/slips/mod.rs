//! The slips that real files have, and that their text alone shows.

pub(crate) mod clauses;
pub(crate) mod directives;
pub(crate) mod operations;
pub(crate) mod sorts;
pub(crate) mod terms;
pub(crate) mod variables;

pub use directives::is_condition_file;
