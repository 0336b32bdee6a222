//! Any bytes as a certificate: a rejection, or a verdict that the prover cannot overturn.

use crate::choices::{Choices, seeded_bytes};
use crate::forgery::honest_least_model;
use crate::goals::{Goal, as_file};
use crate::solving::{budget, certificate, confirm, enumerate, problem, prove};
use setcert_certificate::format::{Certificate, Question};
use setcert_check::internal::{check_certificate, on_large_stack};
use std::time::Duration;

/// Says whether the certificate was accepted.
pub fn check(bytes: &[u8], patience: Duration) -> bool {
    let Ok(read) = Certificate::decode(bytes) else { return false };
    assert_eq!(Certificate::decode(&read.encode().unwrap()).as_ref(), Ok(&read));
    let replay = || {
        let Ok(shown) = check_certificate(&read, budget(patience)) else { return false };
        if let Question::Goal(_) = read.source.question
            && let mut problem = problem(&read.source)
            && let Some(proof) = prove(&mut problem, patience)
            && let Some(other) =
                confirm(&certificate(&read.source, proof, &problem.terms), patience)
        {
            assert_eq!(shown.is_satisfiable(), other.is_satisfiable(), "{}", as_file(&read.source));
        }
        true
    };
    on_large_stack(replay).unwrap()
}

/// An honest certificate to start from. The seeds take turns among the kinds of evidence.
pub fn sample(seed: u64, patience: Duration) -> Option<Vec<u8>> {
    let bytes = seeded_bytes(seed);
    let make = || match (seed % 8, Goal::new(&bytes)) {
        (0, _) => honest_least_model(&mut Choices::new(&bytes), patience),
        (1 | 2, goal) if goal.count_solutions(5)? < 5 => {
            Some(enumerate(&goal.source(true), patience)?.1)
        }
        (_, goal) => {
            let source = goal.source(seed % 2 == 1);
            let mut problem = problem(&source);
            Some(certificate(&source, prove(&mut problem, patience)?, &problem.terms))
        }
    };
    on_large_stack(make).unwrap().map(|it| it.encode().unwrap())
}
