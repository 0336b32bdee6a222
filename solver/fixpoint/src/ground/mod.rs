//! The least model on diagrams of ground tuples, for programs whose calls and answers can be ground.
//!
//! It drives the checker's own store, so that there is one definition of what a clause does to a
//! set. What it adds is the search: the plans, the calls and the order of the stages.

mod export;
mod plans;
mod saturation;
mod shapes;

use crate::analysis::Analysis;
use crate::limits::Interrupt;
use crate::{Finding, Outcome, Query};
use saturation::Saturation;
use setcert_certificate::budget::{Exhausted, Limits, OUT_OF_WORK};
use setcert_certificate::definite::Definite;
use setcert_certificate::definite::diagrams::{EMPTY, Relation, Set};
use setcert_certificate::format::Evidence;

/// Widened calls are nearly always the quicker, so exact ones get this fraction of their work.
const EXACT_SHARE: u64 = 4;

/// A program's relations, and how they call each other.
pub struct Planned {
    program: Definite,
    relations: Vec<Relation>,
    is_structural: Vec<bool>,
    /// Each relation's component, and each component's relations.
    components: Vec<usize>,
    members: Vec<Vec<usize>>,
    /// For each relation, those in its component that call it.
    recursive_callers: Vec<Vec<usize>>,
}

impl Planned {
    /// `None` if some call or answer would have a variable.
    pub fn new(mut program: Definite) -> Option<Planned> {
        let (goal, analysis) = (program.goal(), Analysis::new(&program));
        let relations = plans::plan(&program, goal, &analysis)?;
        let components: Vec<_> =
            relations.iter().map(|relation| analysis.component(relation.predicate)).collect();
        let mut members = vec![Vec::new(); analysis.components.len()];
        let mut recursive_callers = vec![Vec::new(); relations.len()];
        for (caller, relation) in relations.iter().enumerate() {
            members[components[caller]].push(caller);
            for &(_, callee) in relation.plans.iter().flat_map(|plan| &plan.body) {
                if components[callee as usize] == components[caller] {
                    recursive_callers[callee as usize].push(caller);
                }
            }
        }
        let is_structural = plans::structural(&program, &relations);
        Some(Planned { program, relations, is_structural, components, members, recursive_callers })
    }

    fn component_of(&self, relation: usize) -> &[usize] {
        &self.members[self.components[relation]]
    }
}

/// Two saturations that take turns, since widened calls may be the only ones that are too many.
pub struct Ground<'a> {
    planned: &'a Planned,
    limits: &'a Limits,
    query: Query,
    widened: Option<Saturation<'a>>,
    exact: Option<Saturation<'a>>,
}

impl<'a> Ground<'a> {
    pub fn new(
        planned: &'a Planned,
        query: Query,
        limits: &'a Limits,
        stop: &'a Interrupt,
    ) -> Self {
        let [widened, exact] = [true, false].map(|it| Some(Saturation::new(planned, stop, it)));
        Ground { planned, limits, query, widened, exact }
    }

    /// Whether more work could still give a result.
    pub fn is_open(&self) -> bool {
        self.widened.is_some() || self.exact.is_some()
    }

    /// Goes on for about this much work. A goal that has a solution gets no result here, since
    /// its evidence is a derivation.
    pub fn advance(&mut self, work: u64) -> Option<Finding> {
        for (may_widen, work) in [(true, work), (false, work / EXACT_SHARE)] {
            let slot = if may_widen { &mut self.widened } else { &mut self.exact };
            let Some(saturation) = slot else { continue };
            let ended = self.limits.enforce_work(work, || saturation.run());
            let is_exact = may_widen && !saturation.has_widened();
            match ended {
                Ok(Ok(solutions)) => {
                    let finding = || conclude(self.planned, saturation, solutions, self.query);
                    let finding = self.limits.enforce(finding).ok().flatten();
                    (self.widened, self.exact) = (None, None);
                    return finding;
                }
                Err(Exhausted(OUT_OF_WORK)) if is_exact => break,
                Err(Exhausted(OUT_OF_WORK)) => {}
                _ if is_exact => (self.widened, self.exact) = (None, None),
                _ => *slot = None,
            }
        }
        None
    }
}

fn conclude(
    planned: &Planned,
    saturation: &mut Saturation,
    solutions: Set,
    query: Query,
) -> Option<Finding> {
    let outcome = match query {
        Query::Decide => (solutions == EMPTY).then_some(Outcome::Unsat)?,
        Query::Survey { listed: limit } => {
            let (store, mut terms) = (&mut saturation.store, planned.program.terms.clone());
            let count = store.count(solutions).ok()?;
            let tuples = store.list(solutions, limit, &mut terms).ok()?;
            let listed = tuples.iter().map(|it| it.iter().map(|it| terms.show(*it)).collect());
            let is_complete = count <= limit.into();
            Outcome::Solutions { count: Some(count), listed: listed.collect(), is_complete }
        }
    };
    Some(Finding { outcome, evidence: Some(Evidence::Diagrams(saturation.evidence())) })
}
