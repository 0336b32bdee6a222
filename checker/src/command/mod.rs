//! `setcert-check`: checks certificates, with no solver code.

mod options;
mod report;

use crate::audit::Audit;
use crate::budget::{Budget, on_large_stack};
use crate::text::printable;
use crate::verdict::examine;
use options::Options;
use report::{Report, describe, say};
use setcert_certificate::budget::Exhausted;
use setcert_certificate::format::{Certificate, MAX_CERTIFICATE_BYTES};
use setcert_certificate::machine::Machine;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Document, Error, LoadError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// A message, with the exit status that goes with it.
struct Failure(String, u8);

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Failure(message, 2)
    }
}

impl From<Exhausted> for Failure {
    fn from(Exhausted(cause): Exhausted) -> Self {
        Failure(format!("while reading the problem file, {cause}"), 3)
    }
}

pub fn main() -> ExitCode {
    let outcome = on_large_stack(run).map_err(Failure::from).flatten();
    ExitCode::from(outcome.unwrap_or_else(|Failure(message, status)| {
        let _ = writeln!(std::io::stderr(), "error: {}", printable(&message));
        status
    }))
}

fn run() -> Result<u8, Failure> {
    let options = Options::read()?;
    if let Some(text) = options.information {
        return Ok(say(text).map(|()| 0)?);
    }
    if options.problems.is_empty() {
        return Ok(check_all(&options, None)?);
    }
    let (mut document, limits) = (Document::default(), options.limits());
    match limits.enforce(|| options.problems.iter().try_for_each(|it| document.load_file(it)))? {
        Err(LoadError::Io(message)) => return Err(message.into()),
        Err(LoadError::Syntax(error)) => return Err(located(&error, &document).into()),
        Ok(()) => {}
    }
    let (program, located) = (Program::new(&document), |error| located(&error, &document));
    let machine =
        limits.enforce(|| Machine::is_declared(&program).then(|| Machine::new(&program)))?;
    let machine = machine.transpose().map_err(located)?;
    let audit = limits.enforce(|| Audit::new(&program, machine.as_ref()))?.map_err(located)?;
    Ok(check_all(&options, Some(audit))?)
}

fn located(error: &Error, document: &Document) -> String {
    let place = document.locate(error.span);
    let line: String = place.source_line.chars().take(200).collect();
    format!("{}:{}:{}: {}\n{line}", place.file, place.line, place.column, error.message)
}

fn check_all(options: &Options, mut audit: Option<Audit>) -> Result<u8, String> {
    let mut report = Report::new(options);
    for path in &options.paths {
        for file in certificates_in(path).map_err(|error| format!("{}: {error}", path.display()))? {
            let bytes = read(&file).map_err(|error| format!("{}: {error}", file.display()))?;
            let name = file.to_string_lossy();
            let outcome = options.limits().enforce(|| {
                let certificate = Certificate::decode(&bytes)?;
                let finding = match &mut audit {
                    Some(audit) => audit.examine(&certificate, Budget::default())?,
                    None => examine(&certificate, Budget::default())?,
                };
                Ok::<_, String>((
                    describe(&name, &certificate.source, &finding, options.json),
                    finding,
                ))
            });
            match outcome {
                Ok(Ok((description, finding))) => report.accepted(&description, &finding)?,
                Ok(Err(cause)) => report.refused(&name, &cause, false)?,
                Err(Exhausted(cause)) => report.refused(&name, cause, true)?,
            }
        }
    }
    if let Some(audit) = audit.filter(|_| options.paths.iter().any(|path| path.is_dir())) {
        audit.missing().iter().try_for_each(|name| report.missing(name))?;
        if audit.skips_goals() {
            report.note("only the obligations were audited, and not the file's `?-` goals")?;
        }
    }
    report.finish()
}

fn certificates_in(path: &Path) -> std::io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut files =
        path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    files.retain(|file| {
        file.extension().is_some_and(|extension| extension == "cert") && file.is_file()
    });
    files.sort();
    Ok(files)
}

/// Reads just enough for decoding to tell that a file is past the limit.
pub fn read(path: &Path) -> std::io::Result<Vec<u8>> {
    let input: Box<dyn Read> =
        if path == "-" { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
    let mut bytes = Vec::new();
    input.take(MAX_CERTIFICATE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
