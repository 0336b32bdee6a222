//! What the text can show about its terms and variables.

use crate::logic::Sort;
use crate::program::Signature;
use crate::syntax::Ast;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fact<'a> {
    Always,
    /// The tree at this address is evaluated.
    Evaluated(usize),
    /// The variable of this number is used as a set or an integer.
    Used(usize, Sort),
    Parameter(Signature<'a>, usize, Sort),
}

pub(super) fn evaluated<'a>(ast: &Ast) -> Fact<'a> {
    Fact::Evaluated(std::ptr::from_ref(ast).addr())
}
