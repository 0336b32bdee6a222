//! The question and the text that a certificate is about.

use crate::syntax::{Document, Error, Span, parse_items};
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
