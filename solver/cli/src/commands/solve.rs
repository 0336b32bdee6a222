//! `setcert solve`: decides goals.

use super::smtlib;
use super::unchecked::Run;
use crate::certify::{Certified, Verdict, decide_and_certify};
use crate::shell::output::{self, Tone};
use crate::shell::{Common, Failure, Status, diagnostics, input, jobs};
use serde_json::json;
use setcert_certificate::format::Question;
use setcert_certificate::problem::Problem;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Error};
use setcert_check::internal::table;
use std::path::PathBuf;
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  setcert solve -e 'un(A,B,C) & nsubset(A,C)'
  setcert solve goals.slog --certificates proofs
  setcert solve problem.smt2";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files of clauses and `?- Goal.` lines, or .smt2 scripts, or - for standard input
    #[arg(value_name = "FILE", required_unless_present_any = ["goals", "smt2"])]
    files: Vec<PathBuf>,

    /// Decide this goal instead of the files' own, with their clauses in scope
    #[arg(short = 'e', long = "goal", value_name = "GOAL", allow_hyphen_values = true)]
    goals: Vec<String>,

    /// Read the files as SMT-LIB whatever their names, or standard input if there are none
    #[arg(long, conflicts_with = "goals")]
    smt2: bool,

    #[command(flatten)]
    common: Common,
}

type Solved = Certified<Vec<(String, String)>>;

enum Outcome {
    Decided(Solved),
    Run(Run),
}

pub fn run(Arguments { files, goals, smt2, common }: Arguments) -> Result<Status, Failure> {
    let scripts = files.iter().filter(|file| smt2 || smtlib::is_script(file)).count();
    if smt2 && files.is_empty() {
        return smtlib::run(&["-".into()], &common);
    } else if scripts > 0 && (scripts < files.len() || !goals.is_empty()) {
        return Err(Failure::new("SMT-LIB scripts cannot be mixed with other files, or with -e"));
    } else if scripts > 0 {
        return smtlib::run(&files, &common);
    }
    let mut document = input::load(&files)?;
    let given = input::read_goals(&mut document, &goals)?;
    crate::lint::idle_clauses(&document).for_each(|it| diagnostics::warning(&document, &it));
    let program = Program::new(&document);
    let goals = input::goals(&program, &given);
    if goals.is_empty() {
        return Err(Failure::new("there is no goal: write `?- Goal.` in a file, or give -e GOAL"));
    }
    let folder = common.certificate_folder()?;
    let work = |_, &(goal, types): &(&Ast, bool)| solve(goal, types, &program, &common);
    jobs::run(&common, &goals, work, |position, solved| {
        let (number, goal) = (position + 1, document.text(goals[position].0.span));
        let solved = match solved {
            Ok(Outcome::Decided(solved)) => solved,
            Ok(Outcome::Run(run)) => return run.report(number, goal, common.json),
            Err(error) => return Ok(diagnostics::error(&document, &error)),
        };
        let write = |certificate| folder.write(&format!("goal-{number}"), certificate);
        let path = solved.verdict.certificate().map(write).transpose()?.flatten();
        report(number, goal, &solved, path, common.json)
    })
}

fn solve(goal: &Ast, types: bool, program: &Program, common: &Common) -> Result<Outcome, Error> {
    // The table is read on first use, which is start-up and no part of any goal's time.
    let (table, started) = (table(), Instant::now());
    let problem = Problem::new(goal, types, program, table)?;
    crate::typing::check_goal(goal, types, program)?;
    if problem.effect.is_some() {
        return Ok(Outcome::Run(Run::new(&problem, &common.limits(started), started)));
    }
    let question = Question::Goal(program.document.text(goal.span).into());
    let source = problem.source(question, types, program.document);
    let certified = decide_and_certify(problem, source, &common.limits(started), started);
    Ok(Outcome::Decided(certified.into_text()))
}

fn report(
    number: usize,
    goal: &str,
    solved: &Solved,
    path: Option<String>,
    as_json: bool,
) -> Result<Status, Failure> {
    let (word, model, reason) = match &solved.verdict {
        Verdict::Sat(model, _) => ("sat", Some(model), None),
        Verdict::Unsat(_) => ("unsat", None, None),
        Verdict::Unknown(reason) => ("unknown", None, Some(reason.as_str())),
        Verdict::Bug(cause) => return Ok(diagnostics::bug(&format!("goal {number}"), cause)),
    };
    if as_json {
        let mut object = json!({"goal": number, "verdict": word, "checked": reason.is_none()});
        if let Some(model) = model {
            object["model"] = output::object(model);
        }
        if let Some(reason) = reason {
            object["reason"] = reason.into();
        }
        output::add_record(&mut object, solved.solve_time, solved.check_time, path);
        output::json(&object)?;
    } else {
        let subject = format!("goal {number}: {}\n  ", output::excerpt(goal));
        let tone = if reason.is_none() { Tone::Good } else { Tone::Open };
        output::verdict(&subject, tone, word, &format!(" ({})", reason.unwrap_or("checked")))?;
        model.map_or(Ok(()), |model| output::model(model))?;
    }
    Ok(if reason.is_none() { Status::Success } else { Status::Unknown })
}
