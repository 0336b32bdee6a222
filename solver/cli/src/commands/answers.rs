//! `setcert answers`: all the answers of a goal, and the check that there are no others.

use crate::shell::{Common, Failure, Status, diagnostics, input, output};
use serde_json::json;
use setcert_certificate::format::{Certificate, Question, Source};
use setcert_certificate::problem::Problem;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Error};
use setcert_check::internal::{Budget, check_certificate, table};
use setcert_rewriter::{Event, Options, Search, SolvedForm};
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

/// A goal whose answers are being enumerated.
pub(super) struct Enumeration {
    search: Search,
    source: Source,
    has_effects: bool,
    count: usize,
    /// What `write` has printed since the last newline.
    unfinished_line: String,
    /// Where the goal's own output goes.
    print: fn(&str) -> Result<(), Failure>,
}

/// What is known once an enumeration has ended or been cut off.
pub(super) struct Summary {
    count: usize,
    is_complete: bool,
    /// Why answers may have been missed, other than that no more were asked for.
    gap: Option<String>,
    /// The certificate that the checker accepted, or why there is none.
    certificate: Result<Certificate, String>,
}

impl Enumeration {
    pub(super) fn new(
        (goal, types): (&Ast, bool),
        program: &Program,
        options: Options,
        print: fn(&str) -> Result<(), Failure>,
    ) -> Result<Enumeration, Error> {
        let problem = Problem::new(goal, types, program, table())?;
        crate::typing::check_goal(goal, types, program)?;
        let question = Question::Goal(program.document.text(goal.span).into());
        Ok(Enumeration {
            source: problem.source(question, types, program.document),
            has_effects: problem.effect.is_some(),
            search: Search::new(problem, options),
            count: 0,
            unfinished_line: String::new(),
            print,
        })
    }

    /// The next answer, with its number.
    pub(super) fn next(&mut self) -> Result<Option<(usize, SolvedForm)>, Failure> {
        let answer = loop {
            match self.search.next() {
                Some(Event::Output(text)) => self.unfinished_line.push_str(&text),
                Some(Event::Answer(answer)) => break Some(answer),
                None => break None,
            }
            if let Some(line) = self.unfinished_line.strip_suffix('\n') {
                (self.print)(line)?;
                self.unfinished_line.clear();
            }
        };
        if !self.unfinished_line.is_empty() {
            (self.print)(&std::mem::take(&mut self.unfinished_line))?;
        }
        self.count += usize::from(answer.is_some());
        Ok(answer.map(|answer| (self.count, answer)))
    }

    pub(super) fn is_complete(&self) -> bool {
        self.search.is_complete()
    }

    /// Has the checker replay the tree from the goal's text. An error is a fault of the solver.
    pub(super) fn finish(self, deadline: Option<Instant>) -> Result<Summary, String> {
        let (is_complete, gap) = (self.search.is_complete(), self.search.gap().map(String::from));
        let certificate = match self.search.into_evidence() {
            None if self.has_effects => {
                Err("the goal uses predicates with no logical meaning".into())
            }
            None => Err("there is nothing to check".into()),
            Some(evidence) => {
                let certificate = Certificate { source: self.source, evidence };
                match check_certificate(&certificate, Budget::until(deadline)) {
                    Ok(shown) if shown.is_satisfiable() == Some(self.count > 0) => Ok(certificate),
                    Ok(_) => return Err("its certificate shows something else".into()),
                    Err(cause) if Budget::is_exhaustion(&cause.to_string()) => {
                        Err(cause.to_string())
                    }
                    Err(cause) => {
                        return Err(format!("the checker rejected its certificate: {cause}"));
                    }
                }
            }
        };
        let unchecked = certificate.as_ref().err().filter(|_| !self.has_effects);
        let gap = gap.or_else(|| Some(format!("while checking, {}", unchecked?)));
        Ok(Summary { count: self.count, is_complete, gap, certificate })
    }
}

impl Summary {
    pub(super) fn status(&self) -> Status {
        if self.gap.is_some() { Status::Unknown } else { Status::Success }
    }

    pub(super) fn print(&self) -> Result<(), Failure> {
        let answers = match self.count {
            0 => "no answers".into(),
            1 => "1 answer".into(),
            count => format!("{count} answers"),
        };
        let (tone, extent) = match (&self.gap, self.is_complete) {
            (Some(gap), _) => (output::Tone::Open, format!(" so far: {gap}")),
            (None, true) if self.count == 0 => (output::Tone::Bad, String::new()),
            (None, true) => (output::Tone::Good, ", and no others".into()),
            (None, false) => (output::Tone::Good, ", and perhaps others".into()),
        };
        let check = match &self.certificate {
            Ok(_) => " (checked)".into(),
            Err(_) if self.gap.is_some() && self.count == 0 => String::new(),
            Err(cause) => format!(" (not checked: {cause})"),
        };
        output::verdict("", tone, &answers, &(extent + &check))
    }

    fn to_json(&self, path: Option<String>) -> serde_json::Value {
        let mut object = json!({
            "answers": self.count,
            "complete": self.is_complete && self.gap.is_none(),
            "checked": self.certificate.is_ok(),
        });
        for (key, text) in [("reason", self.gap.clone()), ("certificate", path)] {
            if let Some(text) = text {
                object[key] = text.into();
            }
        }
        object
    }
}

pub fn run(arguments: Arguments) -> Result<Status, Failure> {
    let mut document = input::load(&arguments.files)?;
    let given = input::read_goals(&mut document, &arguments.goals)?;
    crate::lint::idle_clauses(&document).for_each(|it| diagnostics::warning(&document, &it));
    let (program, common) = (Program::new(&document), &arguments.common);
    let (goals, folder) = (input::goals(&program, &given), common.certificate_folder()?);
    if goals.is_empty() {
        return Err(Failure::new("there is no goal: give one with -e, or as `?- Goal.` in a file"));
    }
    let mut status = Status::Success;
    for (number, &goal) in (1..).zip(&goals) {
        let options =
            Options { is_ground: arguments.ground, limits: common.limits(Instant::now()) };
        // With --json, standard output is for the objects alone.
        let print = if common.json { print_aside } else { output::line };
        let mut enumeration = match Enumeration::new(goal, &program, options, print) {
            Ok(enumeration) => enumeration,
            Err(error) => {
                status = status.max(diagnostics::error(&document, &error));
                continue;
            }
        };
        if goals.len() > 1 && !common.json {
            output::line(&format!("?- {}", output::excerpt(document.text(goal.0.span))))?;
        }
        stream(&mut enumeration, &arguments)?;
        // The answers of a search that ran out of time deserve their check too.
        let summary = match enumeration.finish(Some(Instant::now() + common.timeout)) {
            Ok(summary) => summary,
            Err(cause) => {
                status = status.max(diagnostics::bug(&format!("goal {number}"), &cause));
                continue;
            }
        };
        let path = match &summary.certificate {
            Ok(certificate) => folder.write(&format!("goal-{number}"), certificate)?,
            Err(_) => None,
        };
        if common.json {
            output::json(&summary.to_json(path))?
        } else {
            summary.print()?
        }
        status = status.max(summary.status());
    }
    Ok(status)
}

fn print_aside(line: &str) -> Result<(), Failure> {
    diagnostics::note(line);
    Ok(())
}

fn stream(enumeration: &mut Enumeration, arguments: &Arguments) -> Result<(), Failure> {
    for _ in 0..arguments.limit.map_or(usize::MAX, usize::from) {
        let Some((number, answer)) = enumeration.next()? else { break };
        if arguments.common.json {
            let bindings = output::object(&answer.bindings);
            output::json(
                &json!({"answer": number, "bindings": bindings, "constraints": answer.constraints}),
            )?;
        } else {
            output::line(&answer.to_string())?;
        }
    }
    Ok(())
}
