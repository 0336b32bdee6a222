//! One solution of a recursive program, even where a depth-first search would never get to it.

use crate::{Event, Options, Search, SolvedForm};
use setcert_certificate::problem::Problem;
use setcert_prover::Limits;

const FIRST_STEPS: u64 = 50_000;
const FIRST_CALLS: u32 = 4;

/// A ground solution if one is found, and the search that ended the matter. That search is
/// complete if there is no solution, and otherwise has a gap. `output` gets what the goal prints.
///
/// A plain search and one with a growing bound on depth take turns, with ever more steps.
pub fn first_solution(
    problem: &Problem,
    limits: &Limits,
    output: &mut dyn FnMut(String),
) -> (Option<SolvedForm>, Search) {
    let mut run = |max_steps, max_calls| {
        let mut search =
            Search::new(problem.clone(), Options { is_ground: true, limits: limits.clone() });
        (search.max_steps, search.max_calls) = (max_steps, max_calls);
        let solution = search.find_map(|event| match event {
            Event::Answer(solution) => Some(solution),
            Event::Output(text) => {
                output(text);
                None
            }
        });
        (solution, search)
    };
    if problem.effect.is_some() {
        return run(u64::MAX, u32::MAX);
    }
    let (mut steps, mut calls, mut is_plain_worthwhile) = (FIRST_STEPS, FIRST_CALLS, true);
    loop {
        if is_plain_worthwhile {
            let (solution, search) = run(steps, u32::MAX);
            if solution.is_some() || search.is_complete() {
                return (solution, search);
            }
            is_plain_worthwhile = search.is_out_of_steps();
        }
        loop {
            let (solution, search) = run(steps, calls);
            if solution.is_none() && search.is_out_of_steps() {
                break;
            }
            if solution.is_some() || !search.needs_more_calls() {
                return (solution, search);
            }
            calls = calls.saturating_mul(2);
        }
        steps = steps.saturating_mul(4);
    }
}
