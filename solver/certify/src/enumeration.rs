//! All the answers of a goal, and the check that there are no others.

use crate::decide::{limits_for, too_many_calls};
use setcert_analysis::Diagnostic;
use setcert_certificate::budget::{Exhausted, Limits};
use setcert_certificate::format::{Certificate, Source};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::Ast;
use setcert_check::internal::{Budget, check_certificate};
use setcert_rewriter::{Event, Options, Search, SolvedForm};
use std::time::Instant;

pub struct Enumeration {
    /// A search that a limit has stopped in mid-step is of no more use.
    search: Result<(Search, Source), Exhausted>,
    limits: Limits,
    has_effects: bool,
    is_explosive: bool,
    count: usize,
    /// What `write` has printed since the last newline.
    unfinished_line: String,
    waiting: Option<SolvedForm>,
}

pub enum Step {
    /// A line of the goal's own output.
    Line(String),
    Answer(usize, SolvedForm),
}

/// What is known once an enumeration has ended or been cut off.
pub struct Summary {
    pub count: usize,
    pub is_complete: bool,
    /// Why answers may have been missed, other than that no more were asked for.
    pub gap: Option<String>,
    /// The certificate that the checker accepted, or why there is none.
    pub certificate: Result<Certificate, String>,
}

impl Enumeration {
    /// There is none if one of the diagnostics is an error.
    pub fn new(
        goal: (&Ast, bool),
        program: &Program,
        is_ground: bool,
        limits: &Limits,
    ) -> (Option<Enumeration>, Vec<Diagnostic>) {
        let (mut diagnostics, mut limits, mut has_effects, mut is_explosive) =
            (Vec::new(), limits.clone(), false, false);
        let search = limits.clone().enforce(|| {
            let (problem, source) =
                crate::goal::read(goal, program, &mut diagnostics, &mut Instant::now())?;
            (has_effects, is_explosive, limits) =
                (problem.effect.is_some(), problem.is_explosive, limits_for(&problem, &limits));
            Some((Search::new(problem, Options { is_ground, limits: limits.clone() }), source))
        });
        let (count, unfinished_line, waiting) = Default::default();
        let new = |search| Enumeration {
            search,
            limits,
            has_effects,
            is_explosive,
            count,
            unfinished_line,
            waiting,
        };
        (search.transpose().map(new), diagnostics)
    }

    pub fn is_complete(&self) -> bool {
        self.search.as_ref().is_ok_and(|(search, _)| search.is_complete())
    }

    fn event(&mut self) -> Option<Event> {
        let (search, _) = self.search.as_mut().ok()?;
        self.limits.enforce(|| search.next()).map_err(|limit| self.search = Err(limit)).ok()?
    }

    /// Has the checker replay the tree from the goal's text. An error is a fault of the solver.
    pub fn finish(self, limits: &Limits) -> Result<Summary, String> {
        let (is_complete, count) = (self.is_complete(), self.count);
        let (mut gap, certificate) = match self.search {
            Err(Exhausted(limit)) => (Some(limit.to_string()), Err(limit.to_string())),
            Ok((search, source)) => {
                let gap = search.gap().map(String::from);
                let checked = limits.enforce(|| check(search, source, count > 0, limits));
                (gap, checked.unwrap_or_else(|Exhausted(limit)| Ok(Err(limit.into())))?)
            }
        };
        if self.has_effects {
            let certificate = Err("the goal uses predicates with no logical meaning".into());
            return Ok(Summary { count, is_complete, gap, certificate });
        }
        gap = gap.or_else(|| Some(format!("while checking, {}", certificate.as_ref().err()?)));
        gap = gap.map(|gap| if self.is_explosive { too_many_calls() } else { gap });
        Ok(Summary { count, is_complete, gap, certificate })
    }
}

fn check(
    search: Search,
    source: Source,
    is_sat: bool,
    limits: &Limits,
) -> Result<Result<Certificate, String>, String> {
    let Some(evidence) = search.into_evidence() else {
        return Ok(Err("there is nothing to check".into()));
    };
    let certificate = Certificate { source, evidence };
    match check_certificate(&certificate, Budget::until(limits.deadline))
        .map_err(|it| it.to_string())
    {
        Ok(shown) if shown.is_satisfiable() == Some(is_sat) => Ok(Ok(certificate)),
        Ok(_) => Err("its certificate shows something else".into()),
        Err(cause) if Budget::is_exhaustion(&cause) => Ok(Err(cause)),
        Err(cause) => Err(format!("the checker rejected its certificate: {cause}")),
    }
}

impl Iterator for Enumeration {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        while self.waiting.is_none() && !self.unfinished_line.ends_with('\n') {
            match self.event() {
                Some(Event::Output(text)) => self.unfinished_line.push_str(&text),
                Some(Event::Answer(answer)) => self.waiting = Some(answer),
                None => break,
            }
        }
        if !self.unfinished_line.is_empty() {
            let line = std::mem::take(&mut self.unfinished_line);
            return Some(Step::Line(line.strip_suffix('\n').unwrap_or(&line).into()));
        }
        let answer = self.waiting.take()?;
        self.count += 1;
        Some(Step::Answer(self.count, answer))
    }
}
