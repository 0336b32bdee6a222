//! `setcert fixpoint`: queries on the least model of a definite program.

mod report;
mod request;

use crate::shell::{Common, Failure, Status, diagnostics, input, jobs, progress};
use request::{Kind, Predicate, Request};
use setcert_certificate::definite::Definite;
use setcert_certificate::format::{Certificate, Evidence};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::Error;
use setcert_check::internal::{Budget, Solutions, check_tables};
use setcert_fixpoint::{Engines, Finding, Iteration, Options, Outcome, Query, evaluate};
use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::{Duration, Instant};

const EXAMPLES: &str = "\
Examples:
  setcert fixpoint examples/fixpoint/philosophers.slog --count state/1 -e 'stuck(Ring)'
  setcert fixpoint examples/fixpoint/combinators.slog --list has_type/2";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The program, or - for standard input
    file: PathBuf,

    /// Decide this goal [default: the file's goals, if nothing else is asked]
    #[arg(short = 'e', long = "goal", value_name = "GOAL", allow_hyphen_values = true)]
    goals: Vec<String>,

    /// Count the predicate's ground atoms
    #[arg(long, value_name = "NAME/ARITY")]
    count: Vec<Predicate>,

    /// List the predicate's most general atoms
    #[arg(long, value_name = "NAME/ARITY")]
    list: Vec<Predicate>,

    /// The most atoms that --list shows
    #[arg(long, value_name = "N", default_value = "100")]
    limit: usize,

    /// Show every step of a derivation, and not only its trace
    #[arg(long)]
    derivation: bool,

    /// Report each iteration on standard error
    #[arg(long)]
    progress: bool,

    #[command(flatten)]
    common: Common,
}

/// An outcome that the checker has not rejected. It is checked if it has a certificate.
struct Answer {
    outcome: Outcome,
    certificate: Option<Certificate>,
    solve_time: Duration,
    check_time: Duration,
}

enum Fault {
    Input(Error),
    Bug(String),
}

pub fn run(arguments: Arguments) -> Result<Status, Failure> {
    let mut document = input::load(&[&arguments.file])?;
    let requests = request::read(&arguments, &mut document)?;
    let (program, folder) = (Program::new(&document), arguments.common.certificate_folder()?);
    let work = |_, request: &Request| answer(request, &program, &arguments);
    jobs::run(&arguments.common, &requests, work, |position, answer| {
        let request = &requests[position];
        match answer {
            Ok(answer) => report::print(request, &answer, &document, &folder, &arguments),
            Err(Fault::Input(error)) => Ok(diagnostics::error(&document, &error)),
            Err(Fault::Bug(cause)) => Ok(diagnostics::bug(&request.to_string(), &cause)),
        }
    })
}

fn answer(request: &Request, program: &Program, arguments: &Arguments) -> Result<Answer, Fault> {
    let (started, timeout) = (Instant::now(), arguments.common.timeout);
    let definite = Definite::new(&request.goal, program).map_err(Fault::Input)?;
    let query = match request.kind {
        Kind::Goal(_) => Query::Decide,
        Kind::Count(_) => Query::Survey { listed: 0 },
        Kind::List(_) => Query::Survey { listed: arguments.limit },
    };
    let options =
        Options { engines: Engines::Both, timeout, memory: arguments.common.memory_bytes() };
    let say = if arguments.progress { diagnostics::note } else { progress::narrate };
    let listener: &mut dyn FnMut(Iteration) = &mut |iteration| say(&report::iteration(&iteration));
    let is_watched = arguments.progress || std::io::stderr().is_terminal();
    let Finding { mut outcome, evidence } =
        evaluate(&definite, query, options, is_watched.then_some(listener));
    if outcome == Outcome::Disagreement {
        return Err(Fault::Bug("the tables and the diagrams contradict each other".into()));
    }
    let (solve_time, mut certificate) = (started.elapsed(), None);
    if let Some(tables) = evidence {
        let goal = program.document.text(request.goal.span);
        let source = definite.source(goal, program.document);
        match check_tables(goal, &source, &tables, Budget::until(Some(started + timeout))) {
            Ok(solutions) if confirms(&solutions, &outcome) => {
                certificate = Some(Certificate { source, evidence: Evidence::Tables(tables) });
            }
            Ok(solutions) => {
                return Err(Fault::Bug(format!(
                    "its certificate shows something else: {solutions}"
                )));
            }
            Err(cause) if Budget::is_exhaustion(&cause) => {
                outcome = Outcome::Unknown(format!("while checking, {cause}"))
            }
            Err(cause) => {
                return Err(Fault::Bug(format!("the checker rejected its certificate: {cause}")));
            }
        }
    }
    Ok(Answer { outcome, certificate, solve_time, check_time: started.elapsed() - solve_time })
}

fn confirms(solutions: &Solutions, outcome: &Outcome) -> bool {
    match (solutions, outcome) {
        (Solutions::Include(checked), Outcome::Sat { model, .. }) => checked == model,
        (Solutions::Exactly(checked), Outcome::Solutions { count, .. }) => {
            *count == Some((*checked).into())
        }
        (Solutions::Exactly(0), Outcome::Unsat)
        | (Solutions::Infinite, Outcome::Solutions { count: None, .. }) => true,
        _ => false,
    }
}
