//! The question and the text that a certificate is about.

use crate::syntax::{Document, Error};
use serde::{Deserialize, Deserializer, Serialize};

/// What a certificate is about, in the user's own text.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Source {
    pub question: Question,
    /// The clauses and declarations that the question reaches, in the order of the file.
    #[serde(deserialize_with = "texts")]
    pub items: Vec<String>,
    /// Whether declared types count.
    pub types: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Question {
    /// Is this goal satisfiable?
    Goal(#[serde(deserialize_with = "text")] String),
    /// Which solutions does this goal have in the least model of a definite program?
    LeastModel(#[serde(deserialize_with = "text")] String),
    /// Does the obligation of this name hold, in the state machine that the items declare?
    Obligation(#[serde(deserialize_with = "text")] String),
}

/// Borrows a text before copying it, so that a claimed length is not allocated.
fn text<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    <&str>::deserialize(input).map(String::from)
}

pub(crate) fn texts<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    Ok(Vec::<&str>::deserialize(input)?.into_iter().map(String::from).collect())
}

impl Source {
    pub(crate) fn select(
        question: Question,
        reached: &[usize],
        types: bool,
        document: &Document,
    ) -> Source {
        let mut positions = [reached, &document.operator_items].concat();
        positions.sort_unstable();
        positions.dedup();
        let text = |position: usize| document.text(document.items[position].span).into();
        Source { question, items: positions.into_iter().map(text).collect(), types }
    }

    /// The clauses and declarations as a document. Includes are not followed.
    pub fn document(&self) -> Result<Document, Error> {
        self.document_after(Document::default())
    }

    /// The same, with the trees that the document of another source has for the same items.
    pub fn document_after(&self, earlier: Document) -> Result<Document, Error> {
        earlier.with_items(&self.items)
    }
}
