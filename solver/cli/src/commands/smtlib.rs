//! `setcert solve` on SMT-LIB scripts.

use crate::certify::{Certified, Verdict, decide_and_certify};
use crate::shell::files::CertificateFolder;
use crate::shell::{Common, Failure, Status, diagnostics, output};
use serde_json::json;
use setcert_certificate::format::{Question, Source};
use setcert_certificate::syntax::{Document, Error, SourceFile};
use setcert_check::internal::{read_goal, table};
use setcert_smtlib::{Outcome, Reader, Response, Script};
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

pub fn is_script(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("smt2"))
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
            run.script(&name, Reader::new(BufReader::with_capacity(1 << 16, opened)), false)?;
        }
    }
    Ok(run.status)
}

impl Run<'_> {
    /// An error ends the script unless a person types it, since later verdicts would be about
    /// other assertions than those that were meant.
    fn script(&mut self, name: &str, mut reader: Reader, is_typed: bool) -> Result<(), Failure> {
        let (mut script, mut reading) = (Script::default(), Duration::ZERO);
        loop {
            let mut certified = None;
            let command = reader.command();
            // Reading the assertions counts as solving. Waiting for them does not.
            let started = Instant::now() - std::mem::take(&mut reading);
            let response = command.and_then(|command| match command {
                Some(command) => script.execute(&command, &mut |goal| {
                    let (outcome, record) = decide(goal, self.common, started);
                    certified = Some(record);
                    outcome
                }),
                None => Ok(Response::Exit),
            });
            match (response, certified) {
                (Ok(Response::Exit), _) => return Ok(()),
                (Ok(Response::Verdict(word)), Some(certified)) => {
                    self.verdict(word, &certified, &mut script)?
                }
                (Ok(Response::Text(text)), _) => self.say(&text)?,
                (Ok(_), _) => {
                    reading = started.elapsed();
                    if script.prints_success {
                        self.say("success")?;
                    }
                }
                (Err(error), _) => {
                    self.error(name, &reader.text, &error)?;
                    if !is_typed {
                        return Ok(());
                    }
                    reader.recover();
                }
            }
        }
    }

    fn say(&self, response: &str) -> Result<(), Failure> {
        if self.common.json { Ok(()) } else { output::line(response) }
    }

    fn error(&mut self, name: &str, text: &str, error: &Error) -> Result<(), Failure> {
        let mut document = Document::default();
        document.files.push(SourceFile { name: name.into(), text: text.into(), is_library: false });
        self.status = self.status.max(diagnostics::error(&document, error));
        let place = document.locate(error.span);
        let message = format!("{name}:{}:{}: {}", place.line, place.column, error.message);
        self.say(&format!("(error \"{}\")", message.replace('"', "\"\"")))
    }

    fn verdict(
        &mut self,
        word: &str,
        certified: &Certified<()>,
        script: &mut Script,
    ) -> Result<(), Failure> {
        self.goals += 1;
        let number = self.goals;
        if number == 1 && !self.common.json {
            diagnostics::note(TRANSLATION_NOTE);
        }
        let write = |certificate| self.folder.write(&format!("goal-{number}"), certificate);
        let path = certified.verdict.certificate().map(write).transpose()?.flatten();
        let is_checked = certified.verdict.certificate().is_some();
        let mut object =
            json!({"goal": number, "verdict": word, "checked": is_checked, "translated": true});
        match &certified.verdict {
            Verdict::Bug(cause) => {
                self.status = self.status.max(diagnostics::bug(&format!("goal {number}"), cause));
                return self.say("(error \"there is no verdict, because of a bug in setcert\")");
            }
            Verdict::Unknown(reason) => {
                self.status = self.status.max(Status::Unknown);
                diagnostics::note(&format!("goal {number} is unknown: {reason}"));
                object["reason"] = reason.as_str().into();
            }
            Verdict::Sat(..) if self.common.json => {
                object["model"] = output::object(&script.summary())
            }
            _ => {}
        }
        output::add_record(&mut object, certified.solve_time, certified.check_time, path);
        if self.common.json { output::json(&object) } else { output::line(word) }
    }
}

fn decide(goal: String, common: &Common, started: Instant) -> (Outcome, Certified<()>) {
    let source = Source { question: Question::Goal(goal.clone()), items: Vec::new(), types: true };
    let certified = match read_goal(&goal, &source) {
        Ok(problem) => decide_and_certify(problem, source, &common.limits(started), started),
        Err(cause) => Certified {
            verdict: Verdict::Unknown(format!("the translated goal is refused: {cause}")),
            solve_time: started.elapsed(),
            check_time: Duration::ZERO,
        },
    };
    let mut outcome = match &certified.verdict {
        Verdict::Unknown(reason) | Verdict::Bug(reason) => Outcome::Unknown(reason.clone()),
        _ => Outcome::Unsat,
    };
    let record = certified.map_model(|values| outcome = Outcome::Sat(values));
    (outcome, record)
}
