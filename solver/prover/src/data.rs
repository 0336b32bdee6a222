//! Goals that are mostly data. Evaluating a long listed set is far cheaper than searching in it.

use crate::task::{Decision, Task};
use crate::validation::Hints;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::logic::{Op, Term, Terms, Value};
use setcert_certificate::step::{Step, StepId};
use setcert_check::internal::{Budget, Evaluator};
use std::time::Instant;

const LONG_LISTING: usize = 200;
const MAX_VARIABLES: usize = 100;

fn has_long_listing(terms: &Terms, goal: Term) -> bool {
    let (mut pending, mut seen) = (vec![goal], FxHashSet::default());
    while let Some(term) = pending.pop() {
        if terms.op(term) == Op::Listed && terms.args(term).len() > LONG_LISTING {
            return true;
        }
        let body = terms.definition(term).map(|definition| definition.body);
        pending
            .extend(terms.args(term).iter().chain(&body).filter(|part| seen.insert(part.atom())));
    }
    false
}

/// Works out the set of all solutions, if equations and memberships give each variable its values.
pub fn evaluate(task: &Task, terms: &mut Terms, hints: &mut Hints) -> Option<Decision> {
    let is_data = terms.weight() > 20 * LONG_LISTING && has_long_listing(terms, task.goal);
    if !is_data || task.claim != task.goal || !(1..=MAX_VARIABLES).contains(&task.variables.len()) {
        return None;
    }
    let tuple = terms.list(task.variables, Term::NIL);
    let parts = [task.goal, tuple].map(|part| terms.bind(task.variables, part));
    let solutions = terms.make(Op::Ris(task.variables.len() as u32), &parts);
    let now = Instant::now();
    let budget = &mut Budget::until(task.limits.deadline.map(|end| now + (end - now) / 2));
    let solutions = Evaluator::without_hints(terms, budget).ground_value(solutions).ok()?;
    let Some(solution) = solutions.members().others().first() else {
        return refutation_by_evaluation(task, terms);
    };
    let cells = std::iter::successors(solution.as_cons(), |[_, rest]| rest.as_cons());
    let values: FxHashMap<Term, Value> =
        task.variables.iter().copied().zip(cells.map(|[value, _]| value.clone())).collect();
    hints.validate(task, terms, &values, &mut 0).ok()
}

fn refutation_by_evaluation(task: &Task, terms: &mut Terms) -> Option<Decision> {
    let exists = terms.exists(task.variables, task.goal);
    let instance = Step::Instance { exists, values: task.variables.into() };
    let mut steps = vec![Step::Goal, Step::Evaluate(!exists), instance];
    let conjuncts: Vec<Term> = terms.conjuncts(task.goal).collect();
    // Disjunctions and opposite conjuncts would spoil this chain, and are left to the search.
    let is_spread = |it: Term| it.is_negated() && terms.op(it) == Op::And;
    let spoils = |&it: &Term| conjuncts.len() > 1 && is_spread(it) || conjuncts.contains(&!it);
    if !terms.has_unknowns(task.goal) || conjuncts.iter().any(spoils) {
        return None;
    }
    if conjuncts.len() > 1 {
        let conjunct = |position| Step::Conjunct { conjunction: task.goal, position };
        steps.extend((0..conjuncts.len() as u32).map(conjunct));
    }
    let chain = (2..steps.len() as u32).chain([0, 1]);
    steps.push(Step::Resolve(chain.map(StepId).collect()));
    Some(Decision::Unsat(steps))
}
