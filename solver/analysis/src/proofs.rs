//! What a refutation draws on.

use hashbrown::HashSet;
use setcert_certificate::format::Proof;
use setcert_certificate::logic::Term;
use setcert_certificate::pool::Pool;
use setcert_certificate::problem::Problem;
use setcert_certificate::step::Step;
use setcert_check::internal::table;

/// A certificate's proof in the terms of its problem, with each `Given` written out as a `Conjunct`.
pub fn imported(pool: &Pool, proof: &Proof, problem: &mut Problem) -> Result<Proof, String> {
    let mut proof = proof.clone();
    pool.import(&mut proof, &mut problem.terms, table())?;
    if let Proof::Refutation(steps) = &mut proof {
        for step in steps {
            if let Step::Given(position) = *step {
                *step = Step::Conjunct { conjunction: problem.goal, position };
            }
        }
    }
    Ok(proof)
}

/// The conjuncts of the goal that an imported refutation takes from it.
pub fn conjuncts_taken(problem: &Problem, steps: &[Step]) -> Vec<Term> {
    let place = |step: &Step| match *step {
        Step::Conjunct { conjunction, position } if conjunction == problem.goal => Some(position),
        _ => None,
    };
    let places: HashSet<u32> = steps.iter().filter_map(place).collect();
    let all = (0..).zip(problem.terms.conjuncts(problem.goal));
    all.filter(|(place, it)| *it == problem.goal || places.contains(place)).map(|it| it.1).collect()
}
