//! `setcert verify`: decides the obligations of a state machine.

mod pictures;
mod stale;
pub(super) mod text;

mod inference;
mod report;

mod exchange;

use crate::shell::diagnostics::Reporter;
use crate::shell::files::{refuse_input, write_atomically};
use crate::shell::{Common, Failure, Status, diagnostics, input, jobs, output};
use report::Report;
use setcert_analysis::{Diagnostic, read_machine};
use setcert_certificate::machine::{Machine, Obligation};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::Document;
use setcert_machines::concerns::{Concern, concerns, is_implied};
use setcert_machines::traces::Reach;
use setcert_machines::verification::{Finding, Outcome, Subject, Verifier};
use std::path::PathBuf;
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  setcert verify spec.slog
  setcert verify spec.slog --depth 12
  setcert verify spec.slog --infer --write-invariants proved.slog
  setcert verify spec.slog --report report.html --certificates proofs
  setcert-check proofs --problem spec.slog";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The specification or a -vc file of {log}, after any files that it needs; - is standard input
    #[arg(value_name = "SPEC", required = true)]
    files: Vec<PathBuf>,

    /// Decide only this obligation; may be repeated
    #[arg(long, value_name = "OBLIGATION")]
    only: Vec<String>,

    /// Look for runs of up to N steps that break an invariant [default: a brief look]
    #[arg(long, value_name = "N")]
    depth: Option<usize>,

    /// Find the missing invariants, within --timeout, and prove the machine with them
    #[arg(long)]
    infer: bool,

    /// Keep the inferred invariants in a file that consults SPEC
    #[arg(long, value_name = "FILE", requires = "infer")]
    write_invariants: Option<PathBuf>,

    /// Write a self-contained page with the results, counterexamples and proofs
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,

    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,

    /// Write failures and warnings as SARIF
    #[arg(long, value_name = "FILE")]
    sarif: Option<PathBuf>,

    #[command(flatten)]
    common: Common,
}

pub fn run(mut arguments: Arguments) -> Result<Status, Failure> {
    let Arguments { files, common, write_invariants, report, junit, sarif, .. } = &arguments;
    let (mut document, loaded) = input::load_keeping(files, common);
    [report, junit, sarif, write_invariants]
        .into_iter()
        .flatten()
        .try_for_each(|path| refuse_input(path))?;
    if let Err((failure, cause)) = loaded {
        return write_errors(&arguments, &document, &Vec::from_iter(cause.map(|it| *it)))
            .and(Err(failure));
    }
    if arguments.infer {
        let depth = inference::extend(&mut document, files, write_invariants.as_deref(), common)?;
        arguments.depth = arguments.depth.max(depth);
    }
    let (program, mut reporter) = (Program::new(&document), Reporter::new(&document));
    let (machine, found) = arguments.common.preparing(|| read_machine(&program))?;
    let status = reporter.report(found.clone());
    match &machine {
        Some(machine) => verify(machine, reporter, &arguments),
        None => write_errors(&arguments, &document, &found).map(|()| status),
    }
}

fn write_errors(
    Arguments { files, junit, sarif, .. }: &Arguments,
    document: &Document,
    found: &[Diagnostic],
) -> Result<(), Failure> {
    let title = files[files.len() - 1].display().to_string();
    junit.iter().try_for_each(|path| {
        write_atomically(path, exchange::junit_of_errors(&title, document, found).as_bytes())
    })?;
    sarif.iter().try_for_each(|path| {
        write_atomically(path, exchange::sarif(document, found, None).as_bytes())
    })
}

fn verify<'a>(
    machine: &'a Machine<'a>,
    mut reporter: Reporter,
    arguments: &Arguments,
) -> Result<Status, Failure> {
    let (Arguments { files, only, report, common, .. }, document) =
        (arguments, machine.program.document);
    let (located, title) = (
        |error| diagnostics::failure(document, &error),
        files[files.len() - 1].display().to_string(),
    );
    let mut subjects = Subject::all(machine).map_err(located)?;
    let total = subjects.len();
    if total == 0 {
        return Err(Failure::new(format!(
            "{title} has no obligations: declare `variables([...]).`, `invariant(p).`, `initial(p).` and `operation(p).`"
        )));
    }
    if let Some(name) = only.iter().find(|name| subjects.iter().all(|it| it.name() != *name)) {
        return Err(Failure::new(format!("there is no obligation {name}")));
    }
    subjects.retain(|subject| only.is_empty() || only.iter().any(|it| it == subject.name()));
    let (folder, verifier) =
        (common.certificate_folder()?, Verifier::new(machine, arguments.depth));

    let (mut outcomes, mut proofs) = (Vec::new(), Vec::new());
    let work = |position, subject: &_| {
        let mut outcome = verifier.decide(subject, &common.limits(Instant::now()))?;
        if let Finding::Fails(counterexample) = &mut outcome.finding {
            counterexample.has_resisted_inference = arguments.infer;
        }
        let is_shown =
            position < report::MAX_DETAILED || !matches!(outcome.finding, Finding::Holds);
        let explain = || {
            common
                .limits(Instant::now())
                .enforce(|| report::proof(&outcome, position, document))
                .ok()?
        };
        Ok(((report.is_some() && is_shown).then(explain).flatten(), outcome))
    };
    let related = Subject::is_related;
    let status = jobs::run_in_groups(common, &subjects, related, work, |position, result| {
        let (subject, (proof, mut outcome)) = (&subjects[position], result.map_err(located)?);
        let path = outcome
            .certificate
            .as_ref()
            .map(|it| folder.write(subject.name(), it))
            .transpose()?
            .flatten();
        if let Finding::Fails(counterexample) = &outcome.finding
            && let Reach::Reached(trace) = &counterexample.reach
            && arguments.depth.is_some()
        {
            folder.write(&format!("{}-trace", subject.name()), &trace.certificate)?;
        }
        let status = print(machine, subject, (&outcome, &outcomes), path, common.json)?;
        outcome.certificate = None;
        outcomes.push(outcome);
        proofs.push(proof);
        Ok(status)
    })?;
    let holding =
        subjects.iter().zip(&outcomes).filter(|it| matches!(it.1.finding, Finding::Holds));
    examine(
        machine,
        &holding.filter_map(|it| it.0.obligation()).collect::<Vec<_>>(),
        &mut reporter,
        common,
    )?;
    folder.remove_stale(|stem, _| {
        stem.strip_suffix("-trace")
            .is_some_and(|name| only.is_empty() || only.iter().any(|it| it == name))
    })?;
    stale::remove(&folder, machine, common)?;
    if !common.json {
        output::result(status, || {
            output::line(&text::summary(&outcomes, reporter.warnings.len()))
        })?;
    }
    let whole = Report {
        title: &title,
        machine,
        subjects: &subjects,
        outcomes: &outcomes,
        warnings: &reporter.warnings,
        total,
    };
    report.iter().try_for_each(|path| write_atomically(path, whole.page(&proofs).as_bytes()))?;
    arguments
        .junit
        .iter()
        .try_for_each(|path| write_atomically(path, exchange::junit(&whole).as_bytes()))?;
    arguments.sarif.iter().try_for_each(|path| {
        write_atomically(path, exchange::sarif(document, whole.warnings, Some(&whole)).as_bytes())
    })?;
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

fn print<'a>(
    machine: &Machine<'a>,
    subject: &Subject<'a>,
    (outcome, earlier): (&Outcome, &[Outcome]),
    path: Option<String>,
    as_json: bool,
) -> Result<Status, Failure> {
    let status = match &outcome.finding {
        Finding::Holds => Status::Success,
        Finding::Fails(_) | Finding::Impossible(_) => Status::Fails,
        Finding::Unknown(_) => Status::Unknown,
        Finding::Bug(cause) => return Ok(diagnostics::bug(subject.name(), cause)),
    };
    output::result(status, || match as_json {
        true => text::json(machine, subject, outcome, path),
        false => text::result(machine, subject, outcome, earlier),
    })
}
