//! One solution of a recursive program, even where a depth-first search would never get to it.

use crate::{Event, Options, Search, SolvedForm};
use setcert_certificate::problem::Problem;
use setcert_prover::Limits;

const PLAIN_STEPS: u64 = 30_000;
const BOUNDED_STEPS: u64 = 10_000;
const FIRST_CALLS: u32 = 4;

/// A ground solution if one is found, and the search that ended the matter. That search is
/// complete if there is no solution, and otherwise has a gap. `output` gets what the goal prints.
///
/// A plain search takes turns with one whose bound on depth doubles each time it runs out.
pub fn first_solution(
    problem: &Problem,
    limits: &Limits,
    output: &mut dyn FnMut(String),
) -> (Option<SolvedForm>, Search) {
    let start = |max_calls, memory_bytes| {
        let limits = Limits { memory_bytes, ..limits.clone() };
        let mut search = Search::new(problem.clone(), Options { is_ground: true, limits });
        search.max_calls = max_calls;
        search
    };
    let mut run = |search: &mut Search, steps| {
        search.allow_steps(steps);
        search.find_map(|event| match event {
            Event::Answer(solution) => Some(solution),
            Event::Output(text) => {
                output(text);
                None
            }
        })
    };
    if problem.effect.is_some() {
        let mut search = start(u32::MAX, limits.memory_bytes);
        return (run(&mut search, u64::MAX), search);
    }
    let memory = limits.memory_bytes / 2;
    let (mut plain, mut bounded) = (start(u32::MAX, memory), start(FIRST_CALLS, memory));
    loop {
        let solution = run(&mut plain, PLAIN_STEPS);
        if solution.is_some() || plain.is_complete() || plain.is_over() && bounded.is_over() {
            return (solution, plain);
        }
        let solution = run(&mut bounded, BOUNDED_STEPS);
        if solution.is_some() || bounded.is_complete() {
            return (solution, bounded);
        }
        if bounded.is_over() && bounded.needs_more_calls() {
            bounded = start(bounded.max_calls.saturating_mul(2), memory);
        }
    }
}
