//! `setcert-check`: checks certificates, with no solver code.

use crate::audit::Audit;
use crate::budget::{Budget, on_large_stack};
use crate::text::{printable, quoted};
use crate::verdict::check_certificate;
use setcert_certificate::format::{Certificate, MAX_CERTIFICATE_BYTES, Question, Source};
use setcert_certificate::syntax::{Document, Error, LoadError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const USAGE: &str = "\
Checks setcert's certificates, and prints what each one establishes.

Usage: setcert-check CERT... [--problem FILE]

  CERT            A certificate, a folder of .cert files, or - for standard input
  --problem FILE  Demand that the certificates are about FILE and, given a folder,
                  that they cover every goal or obligation in it

Examples:
  setcert-check proofs/goal-1.cert
  setcert-check proofs --problem spec.slog

Exit status: 0 if all are accepted; 1 if one is rejected or missing, or an audited obligation
fails; 2 on bad usage or input.";

pub fn main() -> ExitCode {
    match on_large_stack(run).flatten() {
        Ok(all_accepted) => ExitCode::from(u8::from(!all_accepted)),
        Err(message) => {
            let _ = writeln!(std::io::stderr(), "error: {}", printable(&message));
            ExitCode::from(2)
        }
    }
}

/// A reader that has gone away changes nothing: the exit status is the verdict.
fn say(line: &str) -> Result<(), String> {
    match writeln!(std::io::stdout(), "{}", printable(line)) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}"))
        }
        _ => Ok(()),
    }
}

fn run() -> Result<bool, String> {
    let (mut arguments, mut paths, mut problem) = (std::env::args_os().skip(1), Vec::new(), None);
    while let Some(argument) = arguments.next() {
        match argument.to_str().unwrap_or_default() {
            option @ ("-h" | "--help" | "-V" | "--version") => {
                say(if option.contains('h') {
                    USAGE
                } else {
                    concat!("setcert-check ", env!("CARGO_PKG_VERSION"))
                })?;
                return Ok(true);
            }
            "--problem" => {
                problem = Some(PathBuf::from(arguments.next().ok_or("--problem needs a file")?))
            }
            option if option.starts_with("--problem=") => {
                problem = option.strip_prefix("--problem=").map(PathBuf::from)
            }
            option if option.starts_with('-') && option != "-" => {
                return Err(format!("unknown option {option}\n\n{USAGE}"));
            }
            _ => paths.push(PathBuf::from(argument)),
        }
    }
    if paths.is_empty() {
        return Err(format!("no certificate was given\n\n{USAGE}"));
    }
    let mut document = Document::default();
    match problem.as_ref().map(|problem| document.load_file(problem)) {
        Some(Err(LoadError::Io(message))) => return Err(message),
        Some(Err(LoadError::Syntax(error))) => return Err(located(&error, &document)),
        _ => {}
    }
    let audit = problem
        .map(|_| Audit::new(&document))
        .transpose()
        .map_err(|error| located(&error, &document))?;
    check_all(&paths, audit)
}

fn located(error: &Error, document: &Document) -> String {
    let place = document.locate(error.span);
    let line: String = place.source_line.chars().take(200).collect();
    format!("{}:{}:{}: {}\n{line}", place.file, place.line, place.column, error.message)
}

fn check_all(paths: &[PathBuf], mut audit: Option<Audit>) -> Result<bool, String> {
    let (mut accepted, mut faults) = (0, 0);
    for path in paths {
        for file in certificates_in(path).map_err(|error| format!("{}: {error}", path.display()))? {
            let bytes = read(&file).map_err(|error| format!("{}: {error}", file.display()))?;
            let name = quoted(&file.to_string_lossy());
            match check_one(&bytes, audit.as_mut()) {
                Ok(statement) => {
                    accepted += 1;
                    say(&format!("{name}: accepted: {statement}"))?;
                }
                Err(cause) => {
                    faults += 1;
                    say(&format!("{name}: rejected: {}", quoted(&cause)))?;
                }
            }
        }
    }
    if let Some(audit) = audit.filter(|_| paths.iter().any(|path| path.is_dir())) {
        for fault in audit.faults() {
            faults += 1;
            say(&fault)?;
        }
        if audit.skips_goals() {
            say("note: only the obligations were audited, and not the file's `?-` goals")?;
        }
    }
    if accepted + faults == 0 {
        return Err("there is no .cert file to check".into());
    }
    say(&format!("{accepted} accepted, {faults} rejected or missing"))?;
    Ok(faults == 0)
}

fn check_one(bytes: &[u8], audit: Option<&mut Audit>) -> Result<String, String> {
    let certificate = Certificate::decode(bytes)?;
    let established = check_certificate(&certificate, Budget::default())
        .map_err(|rejection| rejection.to_string())?;
    audit.map_or(Ok(()), |audit| audit.admit(&certificate.source, &established))?;
    let Source { question, items, types } = &certificate.source;
    let context = match (items.len(), *types && matches!(question, Question::Goal(_))) {
        (0, false) => String::new(),
        (0, true) => " (with types on)".into(),
        (count, false) => format!(" (with {count} clauses and declarations)"),
        (count, true) => format!(" (with {count} clauses and declarations) (with types on)"),
    };
    Ok(format!("{established}{context}"))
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
