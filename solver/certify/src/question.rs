//! Side questions about a file, built as goals and answered with checked verdicts.

use crate::decide::{Certified, Values, Verdict, decide_and_certify};
use setcert_analysis::build::all;
use setcert_certificate::budget::Limits;
use setcert_certificate::format::Question;
use setcert_certificate::problem::Problem;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Error};
use setcert_check::internal::{Assignment, table};
use std::time::{Duration, Instant};

/// Each question is a conjunction, with types on. The limits are for all of them together.
#[derive(Clone)]
pub struct Asker<'a> {
    pub program: &'a Program<'a>,
    pub limits: Limits,
}

impl<'a> Asker<'a> {
    pub fn new(program: &'a Program<'a>, limits: &Limits) -> Self {
        Asker { program, limits: limits.clone() }
    }

    /// With a deadline that is at most `time` away.
    pub fn within(&self, time: Duration) -> Self {
        Asker { limits: self.limits.within(time), ..*self }
    }

    pub fn is_exhausted(&self) -> bool {
        self.limits.reached(0).is_some()
    }

    pub fn decide(&self, parts: Vec<Ast>) -> Result<Certified<Values>, Error> {
        self.decide_as(parts, Certified::into_text)
    }

    pub fn decide_as<M>(
        &self,
        parts: Vec<Ast>,
        convert: impl FnOnce(Certified<Assignment>) -> Certified<M>,
    ) -> Result<Certified<M>, Error> {
        let (started, Asker { program, limits }, built) = (Instant::now(), self, all(parts));
        let decided = limits.enforce(|| {
            // The checker reads the text, whose chains of `&` may nest otherwise than those built here.
            let (text, read) =
                (built.to_string(), |goal: &Ast| Problem::new(goal, true, program, table()));
            let problem = program.document.parse_goal(&text).and_then(|goal| read(&goal));
            // What was built has its places in the user's files.
            let problem = problem.map_err(|error| read(&built).err().unwrap_or(error))?;
            if let Some(effect) = problem.effect {
                return Err(Error::new(
                    effect,
                    "this has no logical meaning, so it cannot be decided",
                ));
            }
            let source = problem.source(Question::Goal(text), true, program.document);
            Ok(convert(decide_and_certify(problem, source, limits, started)))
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
        self.model(parts) == Some(None)
    }
}
