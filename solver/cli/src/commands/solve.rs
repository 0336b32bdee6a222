//! `setcert solve`: decides goals.

use super::smtlib;
use crate::shell::output::{self, Tone};
use crate::shell::{Common, Failure, Status, diagnostics, input, jobs};
use serde_json::json;
use setcert_analysis::words::excerpt;
use setcert_certificate::program::Program;
use setcert_certify::{Certified, Run, Solved, Values, Verdict, solve_goal};
use std::path::PathBuf;
use std::time::{Duration, Instant};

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

pub fn run(Arguments { files, goals, smt2, common }: Arguments) -> Result<Status, Failure> {
    common.apply();
    let scripts = files.iter().filter(|file| smt2 || smtlib::is_script(file)).count();
    if smt2 && files.is_empty() {
        return smtlib::run(&["-".into()], &common);
    } else if scripts > 0 && (scripts < files.len() || !goals.is_empty()) {
        return Err(Failure::new("SMT-LIB scripts cannot be mixed with other files, or with -e"));
    } else if scripts > 0 {
        return smtlib::run(&files, &common);
    }
    let mut document = input::load(&files, &common)?;
    let given = input::read_goals(&mut document, &goals)?;
    let program = Program::new(&document);
    let (mut reporter, goals) = (input::review(&program, &common)?, input::goals(&program, &given));
    if goals.is_empty() {
        return Err(Failure::new("there is no goal: write `?- Goal.` in a file, or give -e GOAL"));
    }
    let folder = common.certificate_folder()?;
    let work = |_, &goal: &_| {
        solve_goal(goal, &program, &common.limits(Instant::now()), Certified::into_text)
    };
    let status = jobs::run(&common, &goals, work, |position, (solved, found)| {
        let (number, goal) = (position + 1, document.text(goals[position].0.span));
        let (status, subject) =
            (reporter.report(found), Subject { number, goal, as_json: common.json });
        match solved {
            Solved::Decided(solved) => {
                let write = |certificate| folder.write(&format!("goal-{number}"), certificate);
                subject.decided(
                    &solved,
                    solved.verdict.certificate().map(write).transpose()?.flatten(),
                )
            }
            Solved::Run(run) => subject.run(&run),
            Solved::Refused => Ok(status),
        }
    })?;
    folder.remove_other_numbers("goal").map(|()| status)
}

struct Subject<'a> {
    number: usize,
    goal: &'a str,
    as_json: bool,
}

/// What is printed of one goal.
struct Line<'a> {
    model: Option<&'a Values>,
    /// Why the verdict is unknown.
    reason: Option<&'a str>,
    /// The goal's own output, if it was run and not proved.
    printed: Option<&'a str>,
    times: [Duration; 2],
    path: Option<String>,
}

impl Subject<'_> {
    fn decided(&self, solved: &Certified<Values>, path: Option<String>) -> Result<Status, Failure> {
        let (model, reason) = match &solved.verdict {
            Verdict::Sat(model, _) => (Some(model), None),
            Verdict::Unsat(_) => (None, None),
            Verdict::Unknown(reason) => (None, Some(reason.as_str())),
            Verdict::Bug(cause) => {
                return Ok(diagnostics::bug(&format!("goal {}", self.number), cause));
            }
        };
        self.print(Line {
            model,
            reason,
            printed: None,
            times: [solved.solve_time, solved.check_time],
            path,
        })
    }

    fn run(&self, Run { model, reason, printed, time, .. }: &Run) -> Result<Status, Failure> {
        let (model, reason, times) = (model.as_ref(), reason.as_deref(), [*time, Duration::ZERO]);
        self.print(Line { model, reason, printed: Some(printed), times, path: None })
    }

    fn print(&self, Line { model, reason, printed, times, path }: Line) -> Result<Status, Failure> {
        let word = if model.is_some() { "sat" } else { reason.map_or("unsat", |_| "unknown") };
        let (is_checked, mut lines) =
            (reason.is_none() && printed.is_none(), printed.unwrap_or("").lines());
        output::result(if reason.is_none() { Status::Success } else { Status::Unknown }, || {
            if self.as_json {
                lines.for_each(diagnostics::note);
                let mut object =
                    json!({"goal": self.number, "verdict": word, "checked": is_checked});
                model.inspect(|model| object["model"] = output::object(model));
                reason.inspect(|reason| object["reason"] = (*reason).into());
                output::add_record(&mut object, times[0], times[1], path);
                return output::json(&object);
            }
            output::line(&format!("goal {}: {}", self.number, excerpt(self.goal)))?;
            lines.try_for_each(output::line)?;
            let unchecked = "not checked: the goal uses predicates with no logical meaning";
            let (tone, remark) = if is_checked {
                (Tone::Good, "checked")
            } else {
                (Tone::Open, reason.unwrap_or(unchecked))
            };
            output::verdict("  ", tone, word, &format!(" ({remark})"))?;
            model.map_or(Ok(()), |model| output::model(model))
        })
    }
}
