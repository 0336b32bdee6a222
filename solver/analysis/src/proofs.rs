//! What a refutation draws on.

use hashbrown::HashSet;
use setcert_certificate::logic::Term;
use setcert_certificate::problem::Problem;
use setcert_certificate::step::Step;

/// The conjuncts of the goal that a refutation takes from it.
pub fn conjuncts_taken(problem: &Problem, steps: &[Step]) -> Vec<Term> {
    let place = |step: &Step| match *step {
        Step::Conjunct { conjunction, position } if conjunction == problem.goal => Some(position),
        _ => None,
    };
    let places: HashSet<u32> = steps.iter().filter_map(place).collect();
    let all = (0..).zip(problem.terms.conjuncts(problem.goal));
    all.filter(|(place, it)| *it == problem.goal || places.contains(place)).map(|it| it.1).collect()
}
