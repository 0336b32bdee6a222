//! `setcert fixpoint`: queries on the least model of a definite program.

mod report;
mod request;

use crate::shell::{Common, Failure, Status, diagnostics, input, jobs, progress};
use request::{Kind, Predicate, Request};
use setcert_certificate::program::Program;
use setcert_certify::{Answer, Fault, query_least_model};
use setcert_fixpoint::{Engines, Iteration, Query};
use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Instant;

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

pub fn run(arguments: Arguments) -> Result<Status, Failure> {
    let mut document = input::load(&[&arguments.file], &arguments.common)?;
    let requests = request::read(&arguments, &mut document)?;
    let program = Program::new(&document);
    input::review(&program, &arguments.common)?;
    let folder = arguments.common.certificate_folder()?;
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
    let query = match request.kind {
        Kind::Goal(_) => Query::Decide,
        Kind::Count(_) => Query::Survey { listed: 0 },
        Kind::List(_) => Query::Survey { listed: arguments.limit },
    };
    let say = if arguments.progress { diagnostics::note } else { progress::narrate };
    let listener: &mut dyn FnMut(Iteration) = &mut |iteration| say(&report::iteration(&iteration));
    let is_watched = arguments.progress || std::io::stderr().is_terminal();
    let limits = arguments.common.limits(Instant::now());
    let engines = if arguments.progress { Engines::AllAtOnce } else { Engines::All };
    query_least_model(
        &request.goal,
        program,
        (query, engines),
        &limits,
        is_watched.then_some(listener),
    )
}
