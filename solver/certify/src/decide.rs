//! From a problem to a verdict that the checker has accepted.

use setcert_certificate::budget::Exhausted;
use setcert_certificate::format::{Certificate, Evidence, Proof, Source};
use setcert_certificate::logic::Term;
use setcert_certificate::pool::Pool;
use setcert_certificate::problem::{MAX_UNFOLDED_CALLS, Problem};
use setcert_certificate::step::Step;
use setcert_check::internal::{self as checker, Assignment, Budget, table};
use setcert_prover::{Decision, Limits, decide_problem};
use setcert_rewriter::first_solution;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

/// Each named variable with its value, in the input syntax.
pub type Values = Vec<(String, String)>;

/// `M` is the form of a model. Values cannot leave their thread, so [`Certified::map_model`]
/// turns them into something that can.
pub enum Verdict<M> {
    Sat(M, Certificate),
    Unsat(Certificate),
    Unknown(String),
    /// The prover failed, or the checker rejected its certificate. There is no verdict.
    Bug(String),
}

pub struct Certified<M = Assignment> {
    pub verdict: Verdict<M>,
    pub solve_time: Duration,
    pub check_time: Duration,
}

impl<M> Verdict<M> {
    pub fn certificate(&self) -> Option<&Certificate> {
        match self {
            Verdict::Sat(_, certificate) | Verdict::Unsat(certificate) => Some(certificate),
            Verdict::Unknown(_) | Verdict::Bug(_) => None,
        }
    }
}

impl<M> Certified<M> {
    /// The result of work that a limit has stopped.
    pub fn stopped(Exhausted(limit): Exhausted, started: Instant) -> Self {
        let (solve_time, check_time) = (started.elapsed(), Duration::ZERO);
        Certified { verdict: Verdict::Unknown(limit.into()), solve_time, check_time }
    }

    pub fn map_model<N>(self, map: impl FnOnce(M) -> N) -> Certified<N> {
        let verdict = match self.verdict {
            Verdict::Sat(model, certificate) => Verdict::Sat(map(model), certificate),
            Verdict::Unsat(certificate) => Verdict::Unsat(certificate),
            Verdict::Unknown(reason) => Verdict::Unknown(reason),
            Verdict::Bug(cause) => Verdict::Bug(cause),
        };
        Certified { verdict, solve_time: self.solve_time, check_time: self.check_time }
    }
}

impl Certified {
    /// With the model's values in the input syntax.
    pub fn into_text(self) -> Certified<Values> {
        self.map_model(|model| {
            model.into_iter().map(|(name, value)| (name, value.to_string())).collect()
        })
    }
}

/// Decides the problem, and has the checker replay the proof from the text of `source`.
/// `started` is when reading the problem began, which counts as solving.
///
/// The caller's stack must have `STACK_BYTES`.
pub fn decide_and_certify(
    problem: Problem,
    source: Source,
    limits: &Limits,
    started: Instant,
) -> Certified {
    let claim = search(problem, source, limits);
    let solve_time = started.elapsed();
    let verdict = guarded(limits, || confirm(claim, Budget::until(limits.deadline)));
    Certified { verdict, solve_time, check_time: started.elapsed() - solve_time }
}

/// Whether the checker accepts a refutation. A model is not checked, since nothing is said of it.
pub(crate) fn is_refuted(problem: Problem, source: Source, limits: &Limits) -> bool {
    let claim @ Verdict::Unsat(_) = search(problem, source, limits) else { return false };
    let verdict = guarded(limits, || confirm(claim, Budget::until(limits.deadline)));
    matches!(verdict, Verdict::Unsat(_))
}

/// The prover's model, which is not checked, and so may only steer a search.
pub fn guess(mut problem: Problem, limits: &Limits) -> Option<Values> {
    let limits = &limits_for(&problem, limits);
    let decision = catch_unwind(AssertUnwindSafe(|| decide_problem(&mut problem, limits)));
    let Ok(Decision::Sat { values, .. }) = decision else { return None };
    let named = problem.variables.iter().zip(values).filter(|((name, _), _)| name != "_");
    Some(named.map(|((name, _), value)| (name.clone(), value.to_string())).collect())
}

/// The verdict is not yet checked.
fn search(problem: Problem, source: Source, limits: &Limits) -> Verdict<()> {
    let (is_explosive, search_limits) = (problem.is_explosive, &limits_for(&problem, limits));
    let mut claim = guarded(search_limits, || match problem.is_recursive {
        true => derive_or_prove(&problem, &source, search_limits),
        false => prove(problem, source, search_limits),
    });
    if let (Verdict::Unknown(reason), true) = (&mut claim, is_explosive) {
        *reason = too_many_calls();
    }
    claim
}

/// A checked model of `source`, from a problem that asks for more than it does.
pub(crate) fn another_model(
    problem: Problem,
    source: Source,
    limits: &Limits,
) -> Option<Verdict<Assignment>> {
    let verdict = guarded(limits, || match prove(problem, source, limits) {
        claim @ Verdict::Sat(..) => confirm(claim, Budget::until(limits.deadline)),
        _ => Verdict::Unknown(String::new()),
    });
    matches!(verdict, Verdict::Sat(..)).then_some(verdict)
}

/// Shortens the time of a search that unfolding could keep busy for ever.
pub(crate) fn limits_for(problem: &Problem, limits: &Limits) -> Limits {
    const SHORT_TRY: Duration = Duration::from_secs(2);
    if problem.is_explosive { limits.within(SHORT_TRY) } else { limits.clone() }
}

pub(crate) fn too_many_calls() -> String {
    format!("its predicates unfold to more than the limit of {MAX_UNFOLDED_CALLS} calls")
}

/// A panic or a limit costs one goal its verdict, and the others go on.
fn guarded<M>(limits: &Limits, work: impl FnOnce() -> Verdict<M>) -> Verdict<M> {
    match catch_unwind(AssertUnwindSafe(|| limits.enforce(work))) {
        Ok(outcome) => outcome.unwrap_or_else(|Exhausted(limit)| Verdict::Unknown(limit.into())),
        Err(_) => Verdict::Bug("the work on it panicked".into()),
    }
}

/// The verdict is not yet checked.
fn prove(mut problem: Problem, source: Source, limits: &Limits) -> Verdict<()> {
    let mut proof = match decide_problem(&mut problem, limits) {
        Decision::Unsat(steps) => Proof::Refutation(without_goal(steps, problem.goal)),
        Decision::Sat { model, .. } => Proof::Model(model),
        Decision::Unknown(reason) => return Verdict::Unknown(reason),
    };
    let (pool, is_sat) =
        (Pool::export(&mut proof, &problem.terms, table()), matches!(proof, Proof::Model(_)));
    let certificate = Certificate { source, evidence: Evidence::Logical { pool, proof } };
    if is_sat { Verdict::Sat((), certificate) } else { Verdict::Unsat(certificate) }
}

/// Naming the goal would put all of it into the certificate, for the checker to build again.
fn without_goal(mut steps: Vec<Step>, goal: Term) -> Vec<Step> {
    for step in &mut steps {
        if let Step::Conjunct { conjunction, position } = *step
            && conjunction == goal
        {
            *step = Step::Given(position);
        }
    }
    steps
}

/// The rewriter runs programs, and most end soon. The prover can refute a goal on which it does
/// not end, so that gets a turn in between.
fn derive_or_prove(problem: &Problem, source: &Source, limits: &Limits) -> Verdict<()> {
    const TURN: Duration = Duration::from_secs(2);
    let turn = || {
        let now = Instant::now();
        let share = limits.deadline.map_or(TURN, |end| end.saturating_duration_since(now) / 4);
        Limits { deadline: Some(now + share.min(TURN)), ..limits.clone() }
    };
    let mut verdict = derive(problem, source, turn());
    if matches!(verdict, Verdict::Unknown(_)) {
        verdict = prove(problem.clone(), source.clone(), &turn());
    }
    if matches!(verdict, Verdict::Unknown(_)) {
        verdict = derive(problem, source, limits.clone());
    }
    verdict
}

/// The verdict is not yet checked.
fn derive(problem: &Problem, source: &Source, limits: Limits) -> Verdict<()> {
    let (answer, search) = first_solution(problem, &limits, &mut drop);
    let gap = search.gap().unwrap_or("the search ended early").to_string();
    let certificate =
        search.into_evidence().map(|evidence| Certificate { source: source.clone(), evidence });
    match (answer, certificate) {
        (Some(_), Some(certificate)) => Verdict::Sat((), certificate),
        (None, Some(certificate)) => Verdict::Unsat(certificate),
        (_, None) => Verdict::Unknown(format!("the program is recursive, and {gap}")),
    }
}

/// The model comes from the checker, so the one that is shown is the one that was checked.
fn confirm(claim: Verdict<()>, budget: Budget) -> Verdict<Assignment> {
    let (is_sat, certificate) = match claim {
        Verdict::Sat((), certificate) => (true, certificate),
        Verdict::Unsat(certificate) => (false, certificate),
        Verdict::Unknown(reason) => return Verdict::Unknown(reason),
        Verdict::Bug(cause) => return Verdict::Bug(cause),
    };
    match checker::confirm(&certificate, budget) {
        Ok(shown) if shown.is_satisfiable != is_sat => {
            Verdict::Bug("its certificate shows the opposite".into())
        }
        Ok(shown) => match shown.model {
            Some(model) => Verdict::Sat(model, certificate),
            None if is_sat => {
                Verdict::Unknown("it has a solution whose values cannot be worked out".into())
            }
            None => Verdict::Unsat(certificate),
        },
        Err(cause) => rejected(&cause),
    }
}

fn rejected<M>(cause: &str) -> Verdict<M> {
    if Budget::is_exhaustion(cause) {
        Verdict::Unknown(format!("while checking, {cause}"))
    } else {
        Verdict::Bug(format!("the checker rejected its certificate: {cause}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use setcert_certificate::format::Question;
    use setcert_check::internal::{on_large_stack, read_goal};

    #[test]
    fn a_proof_of_another_goal_gives_no_verdict() {
        let source = |goal: &str| Source {
            question: Question::Goal(goal.into()),
            items: Vec::new(),
            types: false,
        };
        for (proved, claimed) in [("X in {}", "X in {a}"), ("X in {a}", "X in {}")] {
            let is_bug = on_large_stack(|| {
                let problem = read_goal(proved, &source(proved)).unwrap();
                let result = decide_and_certify(
                    problem,
                    source(claimed),
                    &Limits::default(),
                    Instant::now(),
                );
                matches!(result.verdict, Verdict::Bug(cause) if cause.contains("rejected"))
            });
            assert_eq!(is_bug, Ok(true), "{proved}");
        }
    }

    #[test]
    fn a_certificate_holds_no_conjunct_that_its_proof_leaves_alone() {
        let terms_held = |idle: usize| {
            let goal: String = (0..idle).map(|it| format!("Y{it} in S{it} & ")).collect();
            let goal = goal + "X in A & X nin A";
            let source =
                Source { question: Question::Goal(goal.clone()), items: Vec::new(), types: false };
            let problem = read_goal(&goal, &source).unwrap();
            let result = decide_and_certify(problem, source, &Limits::default(), Instant::now());
            match result.verdict {
                Verdict::Unsat(Certificate {
                    evidence: Evidence::Logical { pool, .. }, ..
                }) => pool.nodes.len(),
                _ => panic!("{goal} is not refuted"),
            }
        };
        assert_eq!(terms_held(300), terms_held(0));
    }
}
