//! From a user's goal to its verdict and its diagnostics.

use crate::decide::{Certified, Values, decide_and_certify};
use setcert_analysis::{Diagnostic, explained, review_goal};
use setcert_certificate::budget::Limits;
use setcert_certificate::format::{Question, Source};
use setcert_certificate::problem::Problem;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Span};
use setcert_check::internal::{Assignment, table};
use setcert_rewriter::first_solution;
use std::time::{Duration, Instant};

/// The most of a goal's own output that is kept, in bytes.
const MAX_PRINTED: usize = 16 << 20;

pub enum Solved<M = Values> {
    Decided(Certified<M>),
    Run(Run),
    /// One of its diagnostics is an error.
    Refused,
}

/// A goal that uses predicates with no logical meaning is run, and not proved.
pub struct Run {
    /// The first such call.
    pub effect: Span,
    pub model: Option<Values>,
    /// Why it is unknown whether there is a model.
    pub reason: Option<String>,
    pub printed: String,
    pub time: Duration,
}

/// A goal as a formula, unless one of the diagnostics that it adds is an error. `started` moves on
/// by the time that the diagnostics take, which is no part of solving.
pub(crate) fn read(
    (goal, types): (&Ast, bool),
    program: &Program,
    diagnostics: &mut Vec<Diagnostic>,
    started: &mut Instant,
) -> Option<(Problem, Source)> {
    let (problem, document) = (Problem::new(goal, types, program, table()), program.document);
    let problem = problem.map_err(|error| diagnostics.push(explained(error, document))).ok()?;
    let read = Instant::now();
    diagnostics.extend(review_goal(goal, types, program));
    *started += read.elapsed();
    let source = problem.source(Question::Goal(document.text(goal.span).into()), types, document);
    (!diagnostics.iter().any(Diagnostic::is_error)).then_some((problem, source))
}

/// Decides a goal with types on or off. `convert` runs under the limits too, as a model can be huge.
pub fn solve_goal<M>(
    goal: (&Ast, bool),
    program: &Program,
    limits: &Limits,
    convert: impl FnOnce(Certified<Assignment>) -> Certified<M>,
) -> (Solved<M>, Vec<Diagnostic>) {
    // The table is read on first use, which is start-up and no part of any goal's time.
    let (_, mut started, mut diagnostics) = (table(), Instant::now(), Vec::new());
    let solved = limits.enforce(|| match read(goal, program, &mut diagnostics, &mut started) {
        None => Solved::Refused,
        Some((problem, source)) => match problem.effect {
            Some(effect) => Solved::Run(Run::new(&problem, effect, limits, started)),
            None => Solved::Decided(convert(decide_and_certify(problem, source, limits, started))),
        },
    });
    (
        solved.unwrap_or_else(|limit| Solved::Decided(Certified::stopped(limit, started))),
        diagnostics,
    )
}

impl Run {
    fn new(problem: &Problem, effect: Span, limits: &Limits, started: Instant) -> Run {
        let mut printed = String::new();
        let (answer, search) = first_solution(problem, limits, &mut |text| {
            if printed.len() <= MAX_PRINTED {
                printed += &text;
            }
        });
        if printed.len() > MAX_PRINTED {
            printed += "\n(the rest is left out; `setcert answers` prints all)";
        }
        let reason = search.gap().filter(|_| answer.is_none()).map(String::from);
        Run {
            effect,
            model: answer.map(|answer| answer.bindings),
            reason,
            printed,
            time: started.elapsed(),
        }
    }
}
