//! `setcert verify`: decides the obligations of a state machine.

mod text;

use crate::shell::{Common, Failure, Status, diagnostics, input, jobs};
use crate::verification::{self, Finding};
use setcert_certificate::machine::{Machine, Obligation};
use setcert_certificate::program::Program;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  setcert verify spec.slog
  setcert verify spec.slog --report report.html --certificates proofs
  setcert-check proofs --problem spec.slog";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The specification, or - for standard input
    #[arg(value_name = "SPEC")]
    file: PathBuf,

    /// Decide only this obligation; may be repeated
    #[arg(long, value_name = "OBLIGATION")]
    only: Vec<String>,

    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { file, only, common }: Arguments) -> Result<Status, Failure> {
    let document = input::load(&[&file])?;
    let program = Program::new(&document);
    let located = |error| diagnostics::failure(&document, &error);
    let machine = Machine::new(&program).map_err(located)?;
    let mut obligations = machine.obligations().map_err(located)?;
    if obligations.is_empty() {
        return Err(Failure::new(format!(
            "{} has no obligations: declare `variables([...]).`, `invariant(p).`, `initial(p).` and `operation(p).`",
            file.display()
        )));
    }
    verification::read_roles(&machine, &obligations).map_err(located)?;
    if let Some(name) = only.iter().find(|name| obligations.iter().all(|it| it.name != **name)) {
        return Err(Failure::new(format!("there is no obligation {name}")));
    }
    obligations.retain(|obligation| only.is_empty() || only.contains(&obligation.name));

    let (folder, mut outcomes) = (common.certificate_folder()?, Vec::new());
    let work = |_, obligation: &Obligation| verification::decide(&machine, obligation, &common);
    let status = jobs::run(&common, &obligations, work, |position, outcome| {
        let (obligation, mut outcome) = (&obligations[position], outcome.map_err(located)?);
        let write = |certificate| folder.write(&obligation.name, certificate);
        let path = outcome.certificate.as_ref().map(write).transpose()?.flatten();
        let status = match &outcome.finding {
            Finding::Holds => Status::Success,
            Finding::Fails(_) => Status::Fails,
            Finding::Unknown(_) => Status::Unknown,
            Finding::Bug(cause) => diagnostics::bug(&obligation.name, cause),
        };
        match status {
            Status::Bug => {}
            _ if common.json => text::json(&machine, obligation, &outcome, path)?,
            _ => text::result(&machine, obligation, &outcome)?,
        }
        outcome.certificate = None;
        outcomes.push(outcome);
        Ok(status)
    })?;
    if !common.json {
        crate::shell::output::line(&text::summary(&outcomes))?;
    }
    Ok(status)
}
