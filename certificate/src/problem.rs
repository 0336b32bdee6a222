//! A goal with everything that it reaches, as a formula of the kernel's logic.

use crate::elaborate::Elaborator;
use crate::format::{Question, Source};
use crate::logic::{Printer, Term, Terms};
use crate::program::Program;
use crate::syntax::{Ast, Document, Error, Span, parse_items};
use crate::table::Table;

pub const MAX_UNFOLDED_CALLS: u64 = 1_000_000_000;

#[derive(Clone)]
pub struct Problem {
    pub terms: Terms,
    pub goal: Term,
    /// The goal's variables with their names, in order of first occurrence. A lone `_` is one too.
    pub variables: Vec<(String, Term)>,
    /// The positions of the document's items that the goal reaches, in order.
    pub reached: Vec<usize>,
    pub is_recursive: bool,
    /// Whether a predicate unfolds to more than `MAX_UNFOLDED_CALLS` calls without recursion.
    /// Such a goal is settled at once or never, so it gets only a short try.
    pub is_explosive: bool,
    /// The first call that has no logical meaning.
    pub effect: Option<Span>,
}

impl Problem {
    pub fn new(
        goal: &Ast,
        types: bool,
        program: &Program,
        table: &Table,
    ) -> Result<Problem, Error> {
        Elaborator::new(table.start.with_room(), program, table, types).problem(goal)
    }

    /// The text that a certificate for this problem carries.
    pub fn source(&self, question: Question, types: bool, document: &Document) -> Source {
        Source::select(question, &self.reached, types, document)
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

impl Source {
    pub(crate) fn select(
        question: Question,
        reached: &[usize],
        types: bool,
        document: &Document,
    ) -> Source {
        let text = |&position: &usize| document.text(document.items[position].span).into();
        Source { question, items: reached.iter().map(text).collect(), types }
    }

    /// The clauses and declarations as a document. Directives are not followed.
    pub fn document(&self) -> Result<Document, Error> {
        let mut document = Document::default();
        for text in &self.items {
            let file = document.files.len() as u32;
            let items = parse_items(text, file)?;
            if items.len() != 1 {
                return Err(Error::new(
                    Span::default(),
                    "expected exactly one clause or declaration",
                ));
            }
            document.items.extend(items);
            document.files.push(crate::syntax::SourceFile {
                name: "certificate".into(),
                text: text.clone(),
                is_library: false,
            });
        }
        Ok(document)
    }
}
