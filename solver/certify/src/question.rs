//! Side questions about a file, built as goals and answered with checked verdicts.

use crate::decide::{Certified, Values, Verdict, decide_and_certify, guess, is_refuted};
use crate::tidy::tidied;
use setcert_analysis::build::all;
use setcert_certificate::budget::Limits;
use setcert_certificate::format::{Question, Source};
use setcert_certificate::problem::Problem;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Error};
use setcert_check::internal::table;
use std::time::{Duration, Instant};

/// Each question is a conjunction. The limits are for all of them together.
#[derive(Clone)]
pub struct Asker<'a> {
    pub program: &'a Program<'a>,
    pub limits: Limits,
    pub types: bool,
    /// Whether a model is made as small and plain as it can soon be.
    pub is_tidy: bool,
}

impl<'a> Asker<'a> {
    pub fn new(program: &'a Program<'a>, limits: &Limits) -> Self {
        Asker { program, limits: limits.clone(), types: true, is_tidy: false }
    }

    /// With a deadline that is at most `time` away.
    pub fn within(&self, time: Duration) -> Self {
        Asker { limits: self.limits.within(time), ..*self }
    }

    pub fn is_exhausted(&self) -> bool {
        self.limits.reached(0).is_some()
    }

    pub fn decide(&self, parts: Vec<Ast>) -> Result<Certified<Values>, Error> {
        let built = all(parts);
        self.decide_text(&built, built.to_string())
    }

    /// For a goal that stands in the file, whose certificate then has its very text.
    pub fn decide_written(&self, goal: &Ast) -> Result<Certified<Values>, Error> {
        self.decide_text(goal, self.program.document.text(goal.span).into())
    }

    fn read(&self, built: &Ast, text: String) -> Result<(Problem, Source), Error> {
        let &Asker { program, types, .. } = self;
        // The checker reads the text, whose chains of `&` may nest otherwise than those built here.
        let read = |goal: &Ast| Problem::new(goal, types, program, table());
        let problem = program.document.parse_goal(&text).and_then(|goal| read(&goal));
        // What was built has its places in the user's files.
        let problem = problem.map_err(|error| read(built).err().unwrap_or(error))?;
        if let Some(effect) = problem.effect {
            return Err(Error::new(effect, "this has no logical meaning, so it cannot be decided"));
        }
        let source = problem.source(Question::Goal(text), types, program.document);
        Ok((problem, source))
    }

    fn decide_text(&self, built: &Ast, text: String) -> Result<Certified<Values>, Error> {
        let (started, &Asker { ref limits, is_tidy, .. }) = (Instant::now(), self);
        let decided = limits.enforce(|| {
            let (problem, source) = self.read(built, text)?;
            let unsolved = is_tidy.then(|| problem.clone());
            let mut decided = decide_and_certify(problem, source, limits, started);
            if let Some(problem) = unsolved {
                decided.verdict = tidied(&problem, decided.verdict, limits);
            }
            Ok(decided.into_text())
        });
        decided.unwrap_or_else(|limit| Ok(Certified::stopped(limit, started)))
    }

    /// A model, or `Some(None)` if there is provably none.
    pub fn model(&self, parts: Vec<Ast>) -> Option<Option<Values>> {
        if self.is_exhausted() {
            return None;
        }
        match self.decide(parts).ok()?.verdict {
            Verdict::Sat(values, _) => Some(Some(values)),
            Verdict::Unsat(_) => Some(None),
            Verdict::Unknown(_) | Verdict::Bug(_) => None,
        }
    }

    pub fn is_impossible(&self, parts: Vec<Ast>) -> bool {
        self.ask(parts, |problem, source| is_refuted(problem, source, &self.limits)) == Some(true)
    }

    /// A model that is not checked, and so may only steer a search: it is never a result.
    pub fn guess(&self, parts: Vec<Ast>) -> Option<Values> {
        let unchecked = |problem: Problem, source| match problem.is_recursive {
            false => guess(problem, &self.limits),
            true => match decide_and_certify(problem, source, &self.limits, Instant::now())
                .into_text()
                .verdict
            {
                Verdict::Sat(values, _) => Some(values),
                _ => None,
            },
        };
        self.ask(parts, unchecked)?
    }

    fn ask<T>(&self, parts: Vec<Ast>, decide: impl FnOnce(Problem, Source) -> T) -> Option<T> {
        let built = (!self.is_exhausted()).then(|| all(parts))?;
        let answer = || self.read(&built, built.to_string()).map(|it| decide(it.0, it.1));
        self.limits.enforce(answer).ok()?.ok()
    }
}
