//! The conflict-driven prover: it refutes a formula of the kernel's logic, or finds a model.
//!
//! This crate is internal to setcert and has no stable API. It recurses over terms, so it needs a
//! stack of the checker's `STACK_BYTES`.

mod arithmetic;
mod data;
mod egraph;
mod key;
mod limits;
mod matching;
mod sat;
mod search;
mod strategy;
mod term_map;
mod validation;

pub use limits::Limits;

use setcert_certificate::format::Model;
use setcert_certificate::logic::{Term, Terms, Value};
use setcert_certificate::problem::Problem;
use setcert_certificate::step::Step;
use strategy::Task;
use validation::Hints;

/// How many atoms or clauses most goals stay within. Tables start with room for these.
const SMALL_GOAL: usize = 64;

/// The prover's answer. Nothing in it has been checked.
#[derive(Debug)]
pub enum Decision {
    Unsat(Vec<Step>),
    Sat { model: Model, values: Vec<Value> },
    Unknown(String),
}

/// Decides `goal`. Its unknowns must all be among `variables`, whose values a model gives.
pub fn decide(terms: &mut Terms, goal: Term, variables: &[Term], limits: &Limits) -> Decision {
    let task = Task { goal, claim: goal, variables, names: &[], limits, nesting: 0 };
    task.decide(terms, &mut Hints::default())
}

/// Decides a problem's goal. The reason for `Unknown` uses the names of its variables.
pub fn decide_problem(problem: &mut Problem, limits: &Limits) -> Decision {
    let Problem { terms, goal, variables: names, .. } = problem;
    let variables: Vec<Term> = names.iter().map(|(_, variable)| *variable).collect();
    let task = Task { goal: *goal, claim: *goal, variables: &variables, names, limits, nesting: 0 };
    task.decide(terms, &mut Hints::default())
}
