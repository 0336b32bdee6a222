//! Runs the engines on a source text, and checks their certificates.

use crate::goals::{Value, as_file};
use setcert_certificate::format::{Certificate, Evidence, Model, Proof, Question, Source};
use setcert_certificate::logic::Terms;
use setcert_certificate::pool::Pool;
use setcert_certificate::problem::Problem;
use setcert_check::Established;
use setcert_check::internal::{Budget, Evaluator, check_certificate, read_goal, table};
use setcert_prover::{Decision, Limits, decide_problem};
use setcert_rewriter::{Event, Options, Search};
use std::time::{Duration, Instant};

pub fn limits(patience: Duration) -> Limits {
    Limits { deadline: Some(Instant::now() + patience), memory_bytes: 256 << 20, interrupt: None }
}

pub fn budget(patience: Duration) -> Budget {
    Budget::until(limits(patience).deadline)
}

/// The source must read.
pub fn problem(source: &Source) -> Problem {
    let Question::Goal(goal) = &source.question else { unreachable!("only goals are solved") };
    read_goal(goal, source).unwrap_or_else(|cause| panic!("{cause}\n{}", as_file(source)))
}

pub fn certificate(source: &Source, mut proof: Proof, terms: &Terms) -> Certificate {
    let pool = Pool::export(&mut proof, terms, table());
    Certificate { source: source.clone(), evidence: Evidence::Logical { pool, proof } }
}

/// The prover's proof, in the terms of `problem`.
pub fn prove(problem: &mut Problem, patience: Duration) -> Option<Proof> {
    match decide_problem(problem, &limits(patience)) {
        Decision::Unsat(steps) => Some(Proof::Refutation(steps)),
        Decision::Sat { model, .. } => Some(Proof::Model(model)),
        Decision::Unknown(_) => None,
    }
}

/// The number of ground solutions and the rewriter's derivation, if it finds them all.
pub fn enumerate(source: &Source, patience: Duration) -> Option<(usize, Certificate)> {
    let mut search =
        Search::new(problem(source), Options { is_ground: true, limits: limits(patience) });
    let count = search.by_ref().filter(|event| matches!(event, Event::Answer(_))).count();
    let evidence = search.is_complete().then(|| search.into_evidence())??;
    Some((count, Certificate { source: source.clone(), evidence }))
}

/// What an engine's own certificate establishes, from its bytes. `None` if checking did not end.
pub fn confirm(certificate: &Certificate, patience: Duration) -> Option<Established> {
    let read = Certificate::decode(&certificate.encode().unwrap()).unwrap();
    match check_certificate(&read, budget(patience)) {
        Ok(established) => Some(established),
        Err(rejection) if Budget::is_exhaustion(&rejection.to_string()) => None,
        Err(rejection) => {
            panic!(
                "the solver's certificate is rejected: {rejection}\n{}",
                as_file(&certificate.source)
            )
        }
    }
}

/// The model's values by name, unless they are too large for brute force.
pub fn values(problem: &mut Problem, model: &Model) -> Option<Vec<(String, Value)>> {
    let mut budget = Budget::default();
    let mut evaluator = Evaluator::without_hints(&mut problem.terms, &mut budget);
    let named = problem.variables.iter().zip(&model.values);
    named
        .map(|((name, _), term)| {
            Some((name.clone(), Value::from_checked(&evaluator.ground_value(*term).ok()?)?))
        })
        .collect()
}
