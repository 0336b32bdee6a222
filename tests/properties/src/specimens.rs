//! Honest and forged certificates of generated goals, for two checkers to be compared on.

use crate::choices::{Choices, seeded_bytes};
use crate::forgery::{free_step, mutate};
use crate::goals::Goal;
use crate::solving::{certificate, problem, prove};
use setcert_certificate::format::{Certificate, Proof};
use setcert_check::internal::on_large_stack;
use std::time::Duration;

const FORGERIES_OF_EACH_KIND: usize = 6;

/// Each with the name of its kind. There are none if the prover does not decide the goal.
pub fn of_a_goal(seed: u64, patience: Duration) -> Vec<(&'static str, Certificate)> {
    // The goal would leave the forgeries too few choices from one seed.
    let bytes = [seed, !seed].map(seeded_bytes).concat();
    on_large_stack(|| make(&mut Choices::new(&bytes), patience)).unwrap().unwrap_or_default()
}

fn make(choices: &mut Choices, patience: Duration) -> Option<Vec<(&'static str, Certificate)>> {
    let goal = Goal::chosen(choices);
    let with_bounds = choices.one_in(2);
    let source = goal.source(with_bounds);
    let mut problem = problem(&source);
    let proof = prove(&mut problem, patience)?;
    let honest = certificate(&source, proof.clone(), &problem.terms);

    let neighbour = goal.negated_at(choices.below(goal.conjunct_count())).source(with_bounds);
    let mut made = vec![("borrowed", Certificate { source: neighbour, ..honest.clone() })];
    for _ in 0..FORGERIES_OF_EACH_KIND {
        made.extend(mutate(&honest, choices).filter(|it| *it != honest).map(|it| ("changed", it)));
        // No step cites one that stands just before the last, so it alone decides the outcome.
        if let Proof::Refutation(steps) = &proof {
            let (mut steps, position) = (steps.clone(), steps.len() - 1);
            steps.insert(position, free_step(&mut problem, position, choices));
            made.push(("padded", certificate(&source, Proof::Refutation(steps), &problem.terms)));
        }
    }
    made.push(("honest", honest));
    Some(made)
}
