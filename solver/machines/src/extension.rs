//! A specification with further clauses, for questions that its own predicates cannot put.

use setcert_analysis::build::{all, any, call};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Document};

pub fn clause_text(head: &Ast, body: &Ast) -> String {
    format!("{head} :- {body}.\n")
}

pub fn extended(program: &Program, text: &str) -> Option<Document> {
    let mut document = program.document.clone();
    document.load_text("<generated>", text.into()).ok().map(|()| document)
}

/// A part of a clause's body, whose terms are read as they are in the whole: how a variable is used
/// anywhere in a clause decides what is an expression.
pub fn read_as_in(part: Ast, whole: Option<&Ast>) -> Ast {
    all([part]
        .into_iter()
        .chain(whole.map(|whole| any(vec![call("true", []), whole.clone()])))
        .collect())
}
