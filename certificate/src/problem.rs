//! A goal with everything that it reaches, as a formula of the kernel's logic.

use crate::logic::{Printer, Term, Terms};
use crate::source::{Question, Source};
use crate::syntax::{Document, Span};
use std::sync::Arc;

pub const MAX_UNFOLDED_CALLS: u64 = 1_000_000_000;

#[derive(Clone)]
pub struct Problem {
    pub terms: Terms,
    pub goal: Term,
    /// The goal's variables with their names, in order of first occurrence. A lone `_` is one too.
    pub variables: Arc<[(String, Term)]>,
    /// The positions of the document's items that the goal reaches, in order.
    pub reached: Vec<usize>,
    /// The positions of further items on which the reading depends.
    pub context: Vec<usize>,
    /// Whether the first release read this text otherwise.
    pub is_reread: bool,
    pub is_recursive: bool,
    /// Whether a predicate unfolds to more than `MAX_UNFOLDED_CALLS` calls without recursion.
    /// Such a goal is settled at once or never, so it gets only a short try.
    pub is_explosive: bool,
    /// The first call that has no logical meaning.
    pub effect: Option<Span>,
}

impl Problem {
    /// The text that a certificate for this problem carries.
    pub fn source(&self, question: Question, types: bool, document: &Document) -> Source {
        Source::select(question, &[&self.reached[..], &self.context].concat(), types, document)
    }

    /// A term in the goal's own names, cut short after about `limit` bytes.
    pub fn show(&self, term: Term, limit: usize) -> String {
        let name = |term| {
            self.variables
                .iter()
                .find(|(name, variable)| *variable == term && name != "_")
                .map(|(name, _)| name.clone())
        };
        Printer::print(&self.terms, term, &name, limit)
    }
}
