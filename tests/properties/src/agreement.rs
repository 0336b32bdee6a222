//! Every certificate that an engine writes is accepted, and no verdict contradicts brute force.

use crate::choices::Choices;
use crate::goals::{Goal, as_file};
use crate::solving::{certificate, confirm, enumerate, problem, prove, values};
use setcert_certificate::format::Proof;
use setcert_check::internal::on_large_stack;
use std::time::Duration;

/// A goal with more solutions is not enumerated.
const MAX_ENUMERATED: usize = 24;

/// Which engines came to a result that could be compared.
#[derive(Clone, Copy, Debug, Default)]
pub struct Compared {
    /// `None` if the goal is beyond brute force.
    pub has_solution: Option<bool>,
    pub bounded: bool,
    pub unbounded: bool,
    pub enumerated: bool,
}

/// An engine that takes longer than `patience` is left out.
pub fn check(bytes: &[u8], patience: Duration) -> Compared {
    on_large_stack(|| compare(&Goal::chosen(&mut Choices::new(bytes)), patience)).unwrap()
}

fn compare(goal: &Goal, patience: Duration) -> Compared {
    let Some(count) = goal.count_solutions(MAX_ENUMERATED + 1) else { return Compared::default() };
    let [bounded, unbounded] =
        [true, false].map(|it| decides(goal, it, count > 0, patience).is_some());
    let enumerated = count <= MAX_ENUMERATED && enumerates(goal, count, patience).is_some();
    Compared { has_solution: Some(count > 0), bounded, unbounded, enumerated }
}

fn decides(goal: &Goal, with_bounds: bool, has_solution: bool, patience: Duration) -> Option<()> {
    let source = goal.source(with_bounds);
    let mut problem = problem(&source);
    let proof = prove(&mut problem, patience)?;
    let shown = confirm(&certificate(&source, proof.clone(), &problem.terms), patience)?;
    assert_eq!(shown.is_satisfiable(), Some(matches!(proof, Proof::Model(_))));
    let is_right = match proof {
        Proof::Model(model) => goal.holds_at(&values(&mut problem, &model)?, with_bounds)?,
        _ => !has_solution,
    };
    assert!(is_right, "brute force contradicts the checked `{shown}`\n{}", as_file(&source));
    Some(())
}

fn enumerates(goal: &Goal, expected: usize, patience: Duration) -> Option<()> {
    let source = goal.source(true);
    let (count, certificate) = enumerate(&source, patience)?;
    assert_eq!(count, expected, "the rewriter's count of solutions\n{}", as_file(&source));
    assert_eq!(confirm(&certificate, patience)?.is_satisfiable(), Some(count > 0));
    Some(())
}
