//! From rewritten terms to the text of a goal, and from the goal's model back.

mod data;
mod decoding;
mod lambdas;
mod layout;
mod writer;

pub use decoding::decode;
pub use layout::Typing;
pub use writer::translate;
