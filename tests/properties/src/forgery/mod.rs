//! The forger: whatever evidence the checker accepts, what it then states is true.
//!
//! A forgery starts from honest evidence, for the goal or for a neighbour with the other verdict,
//! so that it gets past the first steps.

mod diagrams;
mod least_models;
mod mutation;
mod steps;

pub(crate) use least_models::honest as honest_least_model;
pub(crate) use mutation::mutate;
pub(crate) use steps::free_step;

use crate::choices::Choices;
use crate::goals::{Goal, as_file};
use crate::solving::{budget, certificate, enumerate, problem, prove, values};
use setcert_certificate::format::{Certificate, Evidence, Proof, Source};
use setcert_check::internal::{check_certificate, on_large_stack, table};
use std::time::Duration;

const FORGERIES_PER_GOAL: usize = 12;
const MAX_ENUMERATED: usize = 12;

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub rejected: usize,
    /// Changed or invented evidence for something true.
    pub accepted: usize,
}

impl Tally {
    fn note(&mut self, is_accepted: bool) {
        *(if is_accepted { &mut self.accepted } else { &mut self.rejected }) += 1;
    }
}

pub fn check(bytes: &[u8], patience: Duration) -> Tally {
    let forge = || {
        let (choices, mut tally) = (&mut Choices::new(bytes), Tally::default());
        match choices.below(9) {
            7.. => least_models::forge(choices, patience, &mut tally),
            0..=2 => steps::forge(&Goal::chosen(choices), choices, patience, &mut tally),
            kind => forge_proofs(&Goal::chosen(choices), kind > 4, choices, patience, &mut tally),
        };
        tally
    };
    on_large_stack(forge).unwrap()
}

/// The question that [`check`] forges evidence for.
pub fn source(bytes: &[u8]) -> Source {
    let choices = &mut Choices::new(bytes);
    match choices.below(9) {
        7.. => least_models::Graph::chosen(choices).source(),
        _ => Goal::chosen(choices).source(true),
    }
}

fn forge_proofs(
    goal: &Goal,
    by_rewriting: bool,
    choices: &mut Choices,
    patience: Duration,
    tally: &mut Tally,
) -> Option<()> {
    let count = goal.count_solutions(MAX_ENUMERATED + 1)?;
    let origin = match choices.one_in(3) {
        true => goal.clone(),
        false => goal.negated_at(choices.below(goal.conjunct_count())),
    };
    let evidence = if by_rewriting && origin.count_solutions(MAX_ENUMERATED + 1)? <= MAX_ENUMERATED
    {
        enumerate(&origin.source(true), patience)?.1.evidence
    } else {
        let mut problem = problem(&origin.source(true));
        certificate(&origin.source(true), prove(&mut problem, patience)?, &problem.terms).evidence
    };
    let honest = Certificate { source: goal.source(true), evidence };
    for _ in 0..FORGERIES_PER_GOAL {
        let Some(forged) = mutation::mutate(&honest, choices) else { continue };
        let verdict = check_certificate(&forged, budget(patience));
        tally.note(verdict.is_ok());
        if let Ok(shown) = verdict {
            let is_true = shown.is_satisfiable() == Some(count > 0)
                && model_holds(goal, &forged) != Some(false)
                && ground_answers(goal, &shown.to_string()).is_none_or(|listed| listed >= count);
            assert!(is_true, "a forgery is accepted: {shown}\n{}", as_file(&forged.source));
        }
        if choices.is_spent() {
            break;
        }
    }
    Some(())
}

fn model_holds(goal: &Goal, accepted: &Certificate) -> Option<bool> {
    let Evidence::Logical { pool, proof } = &accepted.evidence else { return None };
    let (mut problem, mut proof) = (problem(&accepted.source), proof.clone());
    pool.import(&mut proof, &mut problem.terms, table()).unwrap();
    let Proof::Model(model) = proof else { return None };
    goal.holds_at(&values(&mut problem, &model)?, true)
}

/// How many answers a statement gives as all there are, if each is a single solution.
fn ground_answers(goal: &Goal, statement: &str) -> Option<usize> {
    let answers: Vec<_> =
        statement.strip_prefix("sat, with these answers and no others")?.lines().skip(1).collect();
    let is_ground = |answer: &&str| {
        answer.matches(|c: char| c.is_uppercase() || c == '_').count() == goal.variables.len()
            && goal.variables.iter().all(|it| answer.contains(&format!(" {} = ", it.name)))
    };
    answers.iter().all(is_ground).then_some(answers.len())
}
