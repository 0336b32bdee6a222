//! One conflict-driven search, which can be paused and resumed: the loop that joins the core and
//! the theories.

mod agenda;
mod candidate;

use crate::core::{Core, Mode, Propagation, choose};
use crate::task::{Decision, Task};
use crate::theories::Theories;
use crate::validation::Hints;
use agenda::{AGENDA, Check};
use candidate::{Candidates, excuse};
use setcert_certificate::budget::{Exhausted, draw};
use setcert_certificate::logic::Terms;
use setcert_certificate::step::Step;

const WORK_BETWEEN_CLOCK_READINGS: u64 = 5_000;

pub enum Stop {
    Decided(Decision),
    /// This search can do no more, for this reason.
    GaveUp(String),
    /// A bounded search has no model.
    Exhausted,
    Paused,
    Limit(&'static str),
}

pub struct Search<'a> {
    pub core: Core<'a>,
    theories: Theories,
    candidates: Candidates,
    /// How much of the core's work has been drawn from the budget.
    drawn: u64,
}

impl<'a> Search<'a> {
    pub fn new(task: &'a Task<'a>, mode: Mode, input_terms: usize) -> Self {
        let core = Core::new(task, mode, input_terms);
        Search { core, theories: Theories::default(), candidates: Candidates::default(), drawn: 0 }
    }

    /// Searches for about `work` more steps, while other searches hold `other_bytes`.
    pub fn run(
        &mut self,
        terms: &mut Terms,
        hints: &mut Hints,
        work: u64,
        other_bytes: usize,
    ) -> Stop {
        let (limits, pause_at) = (self.core.task.limits, self.core.spent().saturating_add(work));
        std::mem::swap(&mut self.core.terms, terms);
        // The terms must go back to their owner even if a single step overruns the limits.
        let stop = limits.enforce(|| self.search(hints, pause_at, other_bytes));
        std::mem::swap(&mut self.core.terms, terms);
        stop.unwrap_or_else(|Exhausted(limit)| Stop::Limit(limit))
    }

    fn search(&mut self, hints: &mut Hints, pause_at: u64, other_bytes: usize) -> Stop {
        if !self.core.clauses.has(&Step::Goal) {
            self.core.start();
        }
        let mut next_reading = 0;
        loop {
            let core = &mut self.core;
            core.work += 1;
            if core.spent() >= next_reading {
                next_reading = core.spent() + WORK_BETWEEN_CLOCK_READINGS;
                draw(core.spent() - std::mem::replace(&mut self.drawn, core.spent()));
                match core
                    .task
                    .limits
                    .reached(other_bytes + core.bytes() + core.terms.weight() * 10)
                {
                    Some(limit) => return Stop::Limit(limit),
                    None if core.spent() > pause_at => return Stop::Paused,
                    None => {}
                }
            }
            let stop = match core.propagate() {
                Propagation::Continues => None,
                Propagation::News(news) => {
                    self.tell_theories();
                    self.theories.tell(&mut self.core, news);
                    None
                }
                Propagation::Refuted(None) => Some(Stop::Exhausted),
                Propagation::Refuted(Some(steps)) => Some(Stop::Decided(Decision::Unsat(steps))),
                Propagation::Settled if core.restart() || core.grant_wish() => None,
                Propagation::Settled => match self.extend_branch(hints) {
                    Ok(decision) => decision.map(Stop::Decided),
                    Err(reason) => Some(Stop::GaveUp(reason)),
                },
            };
            if let Some(stop) = stop {
                return stop;
            }
            self.tell_theories();
        }
    }

    #[inline]
    fn tell_theories(&mut self) {
        if let Some(level) = self.core.retreat.take() {
            self.theories.backtrack(level);
        }
        let mut told = 0;
        while let Some(&news) = self.core.branch.news.get(told) {
            self.theories.tell(&mut self.core, news);
            told += 1;
        }
        self.core.branch.news.clear();
    }

    /// Changes a branch on which nothing propagates, or else finds a model or gives up.
    fn extend_branch(&mut self, hints: &mut Hints) -> Result<Option<Decision>, String> {
        if self.check(AGENDA.before_decision)? || choose(&mut self.core) {
            return Ok(None);
        }
        self.core.history.decisions += 1;
        if self.check(AGENDA.before_model)? {
            return Ok(None);
        }
        let (before, sketch) = (self.core.progress, self.theories.sketch(&mut self.core));
        let failure = match self.candidates.try_model(&mut self.core, hints, &sketch) {
            Ok(decision) => return Ok(Some(decision)),
            Err(_) if self.core.progress > before => return Ok(None),
            Err(failure) => failure,
        };
        self.core.history.may_diverge = true;
        if self.check(AGENDA.last_resort)? { Ok(None) } else { Err(excuse(&self.core, failure)) }
    }

    /// Runs checks until one changes the branch, and says whether one did.
    fn check(&mut self, checks: &[Check]) -> Result<bool, String> {
        let before = self.core.progress;
        for check in checks {
            check(&mut self.theories, &mut self.core)?;
            if self.core.ended_round.is_some() {
                self.tell_theories();
                for check in AGENDA.after_round {
                    check(&mut self.theories, &mut self.core)?;
                }
                self.core.ended_round = None;
            }
            if self.core.progress > before {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
