//! The conflict-driven prover: it refutes a formula of the kernel's logic, or finds a model.
//!
//! This crate is internal to setcert and has no stable API. It recurses over terms, so it needs a
//! stack of the checker's `STACK_BYTES`.

mod arithmetic;
mod bodies;
mod core;
mod data;
mod egraph;
mod finite;
mod key;
mod matching;
mod model;
mod regular;
mod sat;
mod search;
mod strategy;
mod tableau;
mod task;
mod term_map;
mod theories;
mod theory;
mod validation;

pub use setcert_certificate::budget::Limits;
pub use task::Decision;

use setcert_certificate::budget::Exhausted;
use setcert_certificate::logic::{Term, Terms};
use setcert_certificate::problem::Problem;
use task::Task;
use validation::Hints;

/// How many atoms or clauses most goals stay within. Tables start with room for these.
const SMALL_GOAL: usize = 64;

/// Decides `goal`. Its unknowns must all be among `variables`, whose values a model gives.
pub fn decide(terms: &mut Terms, goal: Term, variables: &[Term], limits: &Limits) -> Decision {
    let task =
        Task { goal, claim: goal, variables, names: &[], limits, nesting: 0, evaluated: None };
    within_limits(&task, terms)
}

/// Decides a problem's goal. The reason for `Unknown` uses the names of its variables.
pub fn decide_problem(problem: &mut Problem, limits: &Limits) -> Decision {
    let Problem { terms, goal, variables: names, .. } = problem;
    let variables: Vec<Term> = names.iter().map(|(_, variable)| *variable).collect();
    let task = Task {
        goal: *goal,
        claim: *goal,
        variables: &variables,
        names,
        limits,
        nesting: 0,
        evaluated: None,
    };
    within_limits(&task, terms)
}

fn within_limits(task: &Task, terms: &mut Terms) -> Decision {
    let decide = || strategy::decide(task, terms, &mut Hints::new(strategy::decide));
    task.limits.enforce(decide).unwrap_or_else(|Exhausted(limit)| Decision::Unknown(limit.into()))
}
