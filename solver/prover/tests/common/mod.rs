use setcert_certificate::format::{Certificate, Evidence, Proof, Question, Source};
use setcert_certificate::pool::Pool;
use setcert_check::internal::{on_large_stack, read_goal, table};
use setcert_prover::{Decision, Limits, decide_problem};

/// Whether the goal is satisfiable, as the checker confirms from the bytes of its certificate, or
/// the reason for not knowing.
pub fn certified(clauses: &[&str], goal: &str, limits: &Limits) -> Result<bool, String> {
    let solve = || {
        let items = clauses.iter().map(|clause| clause.to_string()).collect();
        let source = Source { question: Question::Goal(goal.into()), items, types: true };
        let mut problem =
            read_goal(goal, &source).unwrap_or_else(|error| panic!("{goal}: {error}"));
        let mut proof = match decide_problem(&mut problem, limits) {
            Decision::Unsat(steps) => Proof::Refutation(steps),
            Decision::Sat { model, .. } => Proof::Model(model),
            Decision::Unknown(reason) => return Err(reason),
        };
        let pool = Pool::export(&mut proof, &problem.terms, table());
        Ok(Certificate { source, evidence: Evidence::Logical { pool, proof } }.encode().unwrap())
    };
    let bytes = on_large_stack(solve).unwrap()?;
    let established =
        setcert_check::check(&bytes).unwrap_or_else(|error| panic!("{goal}: {error}"));
    Ok(established.is_satisfiable().unwrap())
}
