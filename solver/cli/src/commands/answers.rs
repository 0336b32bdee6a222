//! `setcert answers`: all the answers of a goal, and the check that there are no others.

use crate::shell::{Common, Failure, Status, diagnostics, input, output};
use serde_json::json;
use setcert_analysis::words::excerpt;
use setcert_certificate::program::Program;
use setcert_certify::{Enumeration, Step, Summary};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  setcert answers -e '{X / A} = {Y / B}'
  setcert answers examples/programs/queens.slog --ground --limit 3";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files of clauses and goals, or - for standard input
    files: Vec<PathBuf>,

    /// Answer this goal [default: the files' goals]
    #[arg(short = 'e', long = "goal", value_name = "GOAL", allow_hyphen_values = true)]
    goals: Vec<String>,

    /// Stop after this many answers
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,

    /// Give the distinct ground solutions, and not solved forms
    #[arg(long)]
    ground: bool,

    #[command(flatten)]
    common: Common,
}

pub(super) fn status(summary: &Summary) -> Status {
    if summary.gap.is_some() { Status::Unknown } else { Status::Success }
}

pub(super) fn print(
    Summary { count, is_complete, gap, certificate }: &Summary,
) -> Result<(), Failure> {
    let answers = match count {
        0 => "no answers".into(),
        1 => "1 answer".into(),
        count => format!("{count} answers"),
    };
    let (tone, extent) = match (gap, is_complete) {
        (Some(gap), _) => (output::Tone::Open, format!(" so far: {gap}")),
        (None, true) if *count == 0 => (output::Tone::Bad, String::new()),
        (None, true) => (output::Tone::Good, ", and no others".into()),
        (None, false) => (output::Tone::Good, ", and perhaps others".into()),
    };
    let check = match certificate {
        Ok(_) => " (checked)".into(),
        Err(_) if gap.is_some() && *count == 0 => String::new(),
        Err(cause) => format!(" (not checked: {cause})"),
    };
    output::verdict("", tone, &answers, &(extent + &check))
}

fn to_json(summary: &Summary, path: Option<String>) -> serde_json::Value {
    let mut object = json!({
        "answers": summary.count,
        "complete": summary.is_complete && summary.gap.is_none(),
        "checked": summary.certificate.is_ok(),
    });
    for (key, text) in [("reason", summary.gap.clone()), ("certificate", path)] {
        if let Some(text) = text {
            object[key] = text.into();
        }
    }
    object
}

pub fn run(arguments: Arguments) -> Result<Status, Failure> {
    let common = &arguments.common;
    let mut document = input::load(&arguments.files, common)?;
    let given = input::read_goals(&mut document, &arguments.goals)?;
    let program = Program::new(&document);
    let mut reporter = input::review(&program, common)?;
    let (goals, folder) = (input::goals(&program, &given), common.certificate_folder()?);
    if goals.is_empty() {
        return Err(Failure::new("there is no goal: give one with -e, or as `?- Goal.` in a file"));
    }
    let mut worst = Status::Success;
    for (number, &goal) in (1..).zip(&goals) {
        let (enumeration, found) =
            Enumeration::new(goal, &program, arguments.ground, &common.limits(Instant::now()));
        worst = worst.max(reporter.report(found));
        let Some(mut enumeration) = enumeration else { continue };
        if goals.len() > 1 && !common.json {
            output::line(&format!("?- {}", excerpt(document.text(goal.0.span))))?;
        }
        stream(&mut enumeration, &arguments)?;
        // The answers of a search that ran out of time deserve their check too.
        let summary = match enumeration.finish(&common.limits(Instant::now())) {
            Ok(summary) => summary,
            Err(cause) => {
                worst = worst.max(diagnostics::bug(&format!("goal {number}"), &cause));
                continue;
            }
        };
        let path = match &summary.certificate {
            Ok(certificate) => folder.write(&format!("goal-{number}"), certificate)?,
            Err(_) => None,
        };
        let print =
            || if common.json { output::json(&to_json(&summary, path)) } else { print(&summary) };
        worst = worst.max(output::result(status(&summary), print)?);
    }
    folder.remove_other_numbers("goal").map(|()| worst)
}

fn stream(
    enumeration: &mut Enumeration,
    Arguments { limit, common, .. }: &Arguments,
) -> Result<(), Failure> {
    for step in enumeration {
        match step {
            // With --json, standard output is for the objects alone.
            Step::Line(line) if common.json => diagnostics::note(&line),
            Step::Line(line) => output::line(&line)?,
            Step::Answer(number, answer) => {
                if common.json {
                    let bindings = output::object(&answer.bindings);
                    output::json(
                        &json!({"answer": number, "bindings": bindings, "constraints": answer.constraints}),
                    )?;
                } else {
                    output::line(&answer.to_string())?;
                }
                if limit.is_some_and(|limit| limit.get() == number) {
                    break;
                }
            }
        }
    }
    Ok(())
}
