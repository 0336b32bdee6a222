//! `setcert solve` on SMT-LIB scripts.

use crate::shell::files::CertificateFolder;
use crate::shell::{Common, Failure, Status, diagnostics, output};
use serde_json::json;
use setcert_certificate::budget::Limits;
use setcert_certificate::format::{Question, Source};
use setcert_certificate::syntax::{Document, Error, SourceFile};
use setcert_certify::{Verdict, decide_and_certify};
use setcert_check::internal::{read_goal, table};
use setcert_smtlib::{Checked, Goal, Outcome, Reader, Response, Script, refutation};
use std::io::{BufReader, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const TRANSLATION_NOTE: &str = "note: each verdict is checked for setcert's translation of the \
    script, which its certificate shows. The translation itself is not checked.";

struct Run<'a> {
    common: &'a Common,
    folder: CertificateFolder,
    goals: usize,
    status: Status,
}

/// The goals of one `check-sat`.
#[derive(Default)]
struct Record {
    last: Option<Verdict<()>>,
    /// Of the commands since the check before it.
    read_time: Duration,
    check_time: Duration,
    whole_time: Duration,
}

pub fn is_script(file: &Path) -> bool {
    file.extension().is_some_and(|extension| {
        ["smt2", "smt"].iter().any(|it| extension.eq_ignore_ascii_case(it))
    })
}

/// Runs each file as a script of its own.
pub fn run(files: &[PathBuf], common: &Common) -> Result<Status, Failure> {
    let mut run =
        Run { common, folder: common.certificate_folder()?, goals: 0, status: Status::Success };
    // The table is read on first use, which is start-up and no part of any goal's time.
    table();
    for file in files {
        if file == Path::new("-") {
            let input = std::io::stdin();
            run.script("<stdin>", Reader::new(input.lock()), input.is_terminal())?;
        } else {
            let name = file.display().to_string();
            let opened = std::fs::File::open(file);
            let opened =
                opened.map_err(|error| Failure::new(format!("cannot read {name}: {error}")))?;
            let before = run.goals;
            run.script(&name, Reader::new(BufReader::with_capacity(1 << 16, opened)), false)?;
            if run.goals == before {
                diagnostics::note(&format!("note: {name} has no check-sat that was answered"));
            }
        }
    }
    Ok(run.status)
}

impl Run<'_> {
    /// A script goes on after an error, unless its parentheses or quotes can no longer be followed.
    fn script(&mut self, name: &str, mut reader: Reader, is_typed: bool) -> Result<(), Failure> {
        let (mut script, mut record) = (Script::default(), Record::default());
        loop {
            let command = match reader.command() {
                Ok(Some(command)) => command,
                Ok(None) => return Ok(()),
                Err(error) => {
                    self.error(name, &reader.text, &error, true)?;
                    if !is_typed {
                        return Ok(());
                    }
                    reader.recover();
                    continue;
                }
            };
            let started = Instant::now();
            let solver = &mut |goal, limits: &Limits| record.decide(goal, limits);
            let response = script.execute(&command, &self.common.limits(started), solver);
            record.whole_time = started.elapsed();
            match response {
                Ok(Response::Checked(checked)) => {
                    self.verdict(checked, std::mem::take(&mut record), &script)?
                }
                Ok(Response::Text(text)) => self.say(&text)?,
                Ok(Response::Unavailable(error)) => {
                    self.error(name, &reader.text, &error, false)?
                }
                Ok(response @ (Response::Success | Response::Exit)) => {
                    record.read_time += record.whole_time;
                    if script.prints_success() {
                        self.say("success")?;
                    }
                    if matches!(response, Response::Exit) {
                        return Ok(());
                    }
                }
                Err(error) => self.error(name, &reader.text, &error, true)?,
            }
        }
    }

    fn say(&self, response: &str) -> Result<(), Failure> {
        if self.common.json { Ok(()) } else { output::line(response) }
    }

    fn error(
        &mut self,
        name: &str,
        text: &str,
        error: &Error,
        is_fault: bool,
    ) -> Result<(), Failure> {
        let mut document = Document::default();
        document.files.push(SourceFile { name: name.into(), text: text.into(), is_library: false });
        if is_fault {
            self.status = self.status.max(diagnostics::error(&document, error));
        }
        let place = document.locate(error.span);
        let message = format!("{name}:{}:{}: {}", place.line, place.column, error.message);
        self.say(&format!("(error \"{}\")", message.replace('"', "\"\"")))
    }

    fn verdict(
        &mut self,
        checked: Checked,
        record: Record,
        script: &Script,
    ) -> Result<(), Failure> {
        self.goals += 1;
        let (number, Checked { word, reason, notes }) = (self.goals, checked);
        if number == 1 && !self.common.json {
            diagnostics::note(TRANSLATION_NOTE);
        }
        if let Some(Verdict::Bug(cause)) = &record.last {
            self.status = self.status.max(diagnostics::bug(&format!("goal {number}"), cause));
            return self.say("(error \"there is no verdict, because of a bug in setcert\")");
        }
        let certificate =
            record.last.as_ref().filter(|_| reason.is_none()).and_then(Verdict::certificate);
        let write = |certificate| self.folder.write(&format!("goal-{number}"), certificate);
        let path = certificate.map(write).transpose()?.flatten();
        let mut object = json!({"goal": number, "verdict": word, "checked": certificate.is_some(), "translated": true});
        notes.iter().for_each(|note| diagnostics::note(&format!("note: goal {number}: {note}")));
        if let Some(reason) = reason {
            self.status = self.status.max(Status::Unknown);
            diagnostics::note(&format!("goal {number} is unknown: {reason}"));
            object["reason"] = reason.into();
        } else if word == "sat" && self.common.json {
            object["model"] = output::object(&script.summary())
        }
        object["read_ms"] = output::milliseconds(record.read_time).into();
        let solve_time = record.whole_time.saturating_sub(record.check_time);
        output::add_record(&mut object, solve_time, record.check_time, path);
        if self.common.json { output::json(&object) } else { output::line(word) }
    }
}

impl Record {
    fn decide(&mut self, goal: Goal, limits: &Limits) -> Outcome {
        let question = Question::Goal(goal.text.clone());
        let source = Source { question, items: Vec::new(), types: true };
        let problem = match read_goal(&goal.text, &source) {
            Ok(problem) => problem,
            Err(cause) => {
                return Outcome::Unknown(format!("the translated goal is refused: {cause}"));
            }
        };
        let unchanged = goal.has_switches.then(|| problem.clone());
        let certified = decide_and_certify(problem, source, limits, Instant::now());
        let mut outcome = match &certified.verdict {
            Verdict::Unknown(reason) | Verdict::Bug(reason) => Outcome::Unknown(reason.clone()),
            Verdict::Unsat(certificate) => refutation(certificate, unchanged, table()),
            Verdict::Sat(..) => Outcome::Sat(Vec::new()),
        };
        self.check_time += certified.check_time;
        self.last = Some(certified.map_model(|values| outcome = Outcome::Sat(values)).verdict);
        outcome
    }
}
