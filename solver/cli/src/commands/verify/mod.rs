//! `setcert verify`: decides the obligations of a state machine.

mod report;
mod text;

use crate::shell::diagnostics::Reporter;
use crate::shell::files::{CertificateFolder, file_stem, refuse_input, write_atomically};
use crate::shell::{Common, Failure, Status, diagnostics, input, jobs, output};
use report::Report;
use setcert_certificate::format::Question;
use setcert_certificate::machine::{Machine, Obligation};
use setcert_certificate::program::Program;
use setcert_check::internal::{Audit, Budget};
use setcert_machines::concerns::{Concern, concerns, is_implied};
use setcert_machines::verification::{Finding, Outcome, Verifier};
use std::collections::HashSet;
use std::path::PathBuf;
use std::time::Instant;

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
    let document = input::load(&[&file], &common)?;
    report.as_deref().map_or(Ok(()), refuse_input)?;
    let program = Program::new(&document);
    let located = |error| diagnostics::failure(&document, &error);
    let (machine, mut reporter) = input::machine(&program, &common)?;
    let mut obligations = machine.obligations().map_err(located)?;
    let total = obligations.len();
    if total == 0 {
        return Err(Failure::new(format!(
            "{} has no obligations: declare `variables([...]).`, `invariant(p).`, `initial(p).` and `operation(p).`",
            file.display()
        )));
    }
    if let Some(name) = only.iter().find(|name| obligations.iter().all(|it| it.name != **name)) {
        return Err(Failure::new(format!("there is no obligation {name}")));
    }
    obligations.retain(|obligation| only.is_empty() || only.contains(&obligation.name));
    let (folder, verifier) = (common.certificate_folder()?, Verifier::new(&machine));

    let (mut outcomes, mut proofs) = (Vec::new(), Vec::new());
    let work = |position, obligation: &_| {
        let outcome = verifier.decide(obligation, &common.limits(Instant::now()))?;
        let is_shown =
            position < report::MAX_DETAILED || !matches!(outcome.finding, Finding::Holds);
        let explain = || common.limits(Instant::now()).enforce(|| report::proof(&outcome)).ok()?;
        Ok(((report.is_some() && is_shown).then(explain).flatten(), outcome))
    };
    let status = jobs::run(&common, &obligations, work, |position, result| {
        let (obligation, (proof, mut outcome)) = (&obligations[position], result.map_err(located)?);
        let write = |certificate| folder.write(&obligation.name, certificate);
        let path = outcome.certificate.as_ref().map(write).transpose()?.flatten();
        let status = print(&machine, obligation, &outcome, path, common.json)?;
        outcome.certificate = None;
        outcomes.push(outcome);
        proofs.push(proof);
        Ok(status)
    })?;
    let holding =
        obligations.iter().zip(&outcomes).filter(|it| matches!(it.1.finding, Finding::Holds));
    examine(&machine, &holding.map(|it| it.0).collect::<Vec<_>>(), &mut reporter, &common)?;
    remove_stale(&folder, &machine, &common)?;
    if !common.json {
        output::result(status, || {
            output::line(&text::summary(&outcomes, reporter.warnings.len()))
        })?;
    }
    if let Some(path) = report {
        let (obligations, outcomes, warnings) =
            (&obligations[..], &outcomes[..], &reporter.warnings[..]);
        let report = Report { machine: &machine, obligations, outcomes, warnings, total };
        write_atomically(&path, report.page(&document.files[0].name, &proofs).as_bytes())?;
    }
    Ok(status)
}

/// Reports the warnings that take a proof. They have the time of one obligation between them.
fn examine<'a>(
    machine: &'a Machine<'a>,
    holding: &[&'a Obligation<'a>],
    reporter: &mut Reporter,
    common: &Common,
) -> Result<(), Failure> {
    let (concerns, limits, mut skipped) =
        (concerns(machine, holding), common.limits(Instant::now()), 0);
    let work = |_, concern: &Concern<'a>| concern.examine(machine, &limits);
    jobs::run(common, &concerns, work, |_, found| {
        skipped += usize::from(found.is_none());
        let new: Vec<_> =
            found.into_iter().flatten().filter(|it| !is_implied(it, &reporter.warnings)).collect();
        Ok(reporter.report(new))
    })?;
    if skipped > 0 {
        diagnostics::warning(&format!(
            "the time limit left {skipped} of {} checks for vacuous claims and for steps that leave a type undone",
            concerns.len()
        ));
    }
    Ok(())
}

/// Certificates of obligations that the file no longer has in that form would spoil an audit.
/// Those of another machine, which share neither a name nor a clause with this one, are left alone.
fn remove_stale<'a>(
    folder: &CertificateFolder,
    machine: &'a Machine<'a>,
    common: &Common,
) -> Result<(), Failure> {
    if !folder.is_wanted() {
        return Ok(());
    }
    let (mut audit, document, obligations) =
        (None, machine.program.document, machine.obligations().unwrap_or_default());
    let texts = document
        .items
        .iter()
        .filter(|it| !document.is_library(it.span))
        .map(|it| document.text(it.span));
    let clauses: HashSet<&str> =
        texts.filter(|it| it.contains(":-") || it.starts_with("variables")).collect();
    folder.remove_stale(|stem, certificate| {
        let Question::Obligation(name) = &certificate.source.question else { return false };
        let is_ours = obligations.iter().any(|it| it.name == *name)
            || certificate.source.items.iter().any(|item| clauses.contains(item.as_str()));
        let is_rejected =
            || match audit.get_or_insert_with(|| Audit::new(machine.program, Some(machine))) {
                Ok(audit) => audit.examine(certificate, Budget::default()).is_err(),
                Err(_) => false,
            };
        is_ours
            && file_stem(name) == stem
            && common.limits(Instant::now()).enforce(is_rejected) == Ok(true)
    })
}

fn print<'a>(
    machine: &Machine<'a>,
    obligation: &Obligation<'a>,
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
    output::result(status, || match as_json {
        true => text::json(machine, obligation, outcome, path),
        false => text::result(machine, obligation, outcome),
    })
}
