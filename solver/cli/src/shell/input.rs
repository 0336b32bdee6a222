//! From the command line's files and `-e` goals to a document.

use super::{Failure, diagnostics};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Document, LoadError};
use std::path::Path;

/// Reads the files in order. `-` is standard input.
pub fn load(files: &[impl AsRef<Path>]) -> Result<Document, Failure> {
    let mut document = Document::default();
    for file in files {
        document.load_file(file.as_ref()).map_err(|error| load_failure(&document, error))?;
    }
    Ok(document)
}

pub fn load_failure(document: &Document, error: LoadError) -> Failure {
    match error {
        LoadError::Io(message) => Failure::new(message),
        LoadError::Syntax(error) => diagnostics::failure(document, &error),
    }
}

/// Reads the `-e` goals, whose text the document keeps.
pub fn read_goals(document: &mut Document, texts: &[String]) -> Result<Vec<Ast>, Failure> {
    let read = |(number, text): (usize, &String)| {
        let goal = document.add_goal(&format!("<goal {number}>"), text);
        goal.map_err(|error| diagnostics::failure(document, &error))
    };
    (1..).zip(texts).map(read).collect()
}

/// The `-e` goals if there are any, or else the files' own, each with whether types are on.
pub fn goals<'a>(program: &Program<'a>, given: &'a [Ast]) -> Vec<(&'a Ast, bool)> {
    let (own, types_at_end) = program.goals();
    if given.is_empty() { own } else { given.iter().map(|goal| (goal, types_at_end)).collect() }
}
