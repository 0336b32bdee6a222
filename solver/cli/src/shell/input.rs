//! From the command line's files and `-e` goals to a document.

use super::diagnostics::{self, Reporter};
use super::flags::exhausted;
use super::{Common, Failure, Status, files};
use setcert_analysis::build::add_goal;
use setcert_analysis::{Diagnostic, explained, read_machine, review_file};
use setcert_certificate::machine::Machine;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Document, LoadError};
use setcert_certify::Limits;
use std::path::Path;

/// A failure to load, with the diagnostic if the fault has a place.
type Unloaded = (Failure, Option<Box<Diagnostic>>);

/// Reads the files in order. `-` is standard input.
pub fn load(paths: &[impl AsRef<Path>], common: &Common) -> Result<Document, Failure> {
    let (document, outcome) = load_keeping(paths, common);
    outcome.map(|()| document).map_err(|(failure, _)| failure)
}

/// The same, but a failure leaves what has been read, and its diagnostic if it has a place.
pub fn load_keeping(
    paths: &[impl AsRef<Path>],
    common: &Common,
) -> (Document, Result<(), Unloaded>) {
    common.apply();
    let mut document = Document::default();
    let outcome = paths.iter().map(AsRef::as_ref).try_for_each(|path| {
        files::protect(path);
        let load = || document.load_file(path);
        // Waiting for a pipe is not our time.
        let patient = Limits { memory_bytes: common.memory_bytes(), ..Limits::default() };
        let outcome = if path.is_file() {
            common.preparing(load)
        } else {
            patient.enforce(load).map_err(exhausted)
        };
        outcome.map_err(|failure| (failure, None))?.map_err(|error| {
            let placed = if let LoadError::Syntax(it) = &error {
                Some(explained(it.clone(), &document).into())
            } else {
                None
            };
            (load_failure(&document, error), placed)
        })
    });
    document.loaded.iter().for_each(|path| files::protect(path));
    (document, outcome)
}

/// Reports what is wrong with the files, whatever is asked of them.
pub fn review<'a>(program: &Program<'a>, common: &Common) -> Result<Reporter<'a>, Failure> {
    let mut reporter = Reporter::new(program.document);
    match reporter.report(common.preparing(|| review_file(program))?) {
        Status::Success => Ok(reporter),
        status => Err(Failure::Reported(status)),
    }
}

/// Reads the state machine, and reports what its text shows to be wrong.
pub fn machine<'a>(
    program: &'a Program<'a>,
    common: &Common,
) -> Result<(Machine<'a>, Reporter<'a>), Failure> {
    let (machine, found) = common.preparing(|| read_machine(program))?;
    let mut reporter = Reporter::new(program.document);
    let status = reporter.report(found);
    Ok((machine.ok_or(Failure::Reported(status))?, reporter))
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
        let goal = add_goal(document, &format!("<goal {number}>"), text);
        goal.map_err(|error| diagnostics::failure(document, &error))
    };
    (1..).zip(texts).map(read).collect()
}

/// The `-e` goals if there are any, or else the files' own, each with whether types are on.
pub fn goals<'a>(program: &Program<'a>, given: &'a [Ast]) -> Vec<(&'a Ast, bool)> {
    let (own, types_at_end) = program.goals();
    if given.is_empty() { own } else { given.iter().map(|goal| (goal, types_at_end)).collect() }
}
