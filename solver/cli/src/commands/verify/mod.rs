//! `setcert verify`: decides the obligations of a state machine.

mod report;
mod text;

use crate::lint;
use crate::shell::files::write_atomically;
use crate::shell::{Common, Failure, Status, diagnostics, input, jobs, output};
use crate::verification::{self, Finding, Outcome};
use report::Report;
use setcert_certificate::machine::{Machine, Obligation, Purpose};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::Error;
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

    /// Write a self-contained page with the results, counterexamples and proofs
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,

    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { file, only, report, common }: Arguments) -> Result<Status, Failure> {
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
    let mut warnings = Vec::new();
    let mut warn = |found: Vec<Error>| {
        found.iter().for_each(|warning| diagnostics::warning(&document, warning));
        warnings.extend(found);
    };
    warn(lint::slips(&machine));
    verification::read_roles(&machine, &obligations).map_err(located)?;
    let Some(mut inference) = verification::check_types(&machine) else {
        return Ok(Status::BadInput);
    };
    warn(std::mem::take(&mut inference.warnings));
    if let Some(name) = only.iter().find(|name| obligations.iter().all(|it| it.name != **name)) {
        return Err(Failure::new(format!("there is no obligation {name}")));
    }
    obligations.retain(|obligation| only.is_empty() || only.contains(&obligation.name));
    let folder = common.certificate_folder()?;
    warn(lint::wrong_negations(&program, &mut inference, &common));

    let (mut outcomes, mut proofs) = (Vec::new(), Vec::new());
    let work = |_, obligation: &Obligation| {
        let outcome = verification::decide(&machine, obligation, &common)?;
        let dead = match (obligation.purpose, &outcome.finding) {
            (Purpose::OperationSat, Finding::Holds) => {
                lint::dead_alternatives(&machine, obligation, &common)
            }
            _ => Vec::new(),
        };
        Ok((report.as_ref().and_then(|_| report::proof(&outcome)), dead, outcome))
    };
    let status = jobs::run(&common, &obligations, work, |position, result| {
        let (obligation, (proof, dead, mut outcome)) =
            (&obligations[position], result.map_err(located)?);
        let write = |certificate| folder.write(&obligation.name, certificate);
        let path = outcome.certificate.as_ref().map(write).transpose()?.flatten();
        let status = print(&machine, obligation, &outcome, path, common.json)?;
        warn(dead);
        outcome.certificate = None;
        outcomes.push(outcome);
        proofs.push(proof);
        Ok(status)
    })?;
    if !common.json {
        output::line(&text::summary(&outcomes))?;
    }
    if let Some(path) = report {
        let (obligations, outcomes, warnings) = (&obligations[..], &outcomes[..], &warnings[..]);
        let report = Report { machine: &machine, obligations, outcomes, warnings };
        write_atomically(&path, report.page(&document.files[0].name, &proofs).as_bytes())?;
    }
    Ok(status)
}

fn print(
    machine: &Machine,
    obligation: &Obligation,
    outcome: &Outcome,
    path: Option<String>,
    as_json: bool,
) -> Result<Status, Failure> {
    let status = match &outcome.finding {
        Finding::Holds => Status::Success,
        Finding::Fails(_) => Status::Fails,
        Finding::Unknown(_) => Status::Unknown,
        Finding::Bug(cause) => return Ok(diagnostics::bug(&obligation.name, cause)),
    };
    if as_json {
        text::json(machine, obligation, outcome, path)?;
    } else {
        text::result(machine, obligation, outcome)?;
    }
    Ok(status)
}
