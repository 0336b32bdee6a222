//! Queries on the least model of a definite program.

use setcert_certificate::budget::{Exhausted, Limits};
use setcert_certificate::definite::Definite;
use setcert_certificate::format::{Certificate, Evidence};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Error};
use setcert_check::internal::{Budget, Solutions, check_least_model};
use setcert_fixpoint::{
    Engines, Finding, Iteration, MAX_TABLE_ENTRIES, Options, Outcome, Query, evaluate,
    runs_on_ground_atoms,
};
use std::time::{Duration, Instant};

/// An outcome that the checker has not rejected. It is checked if it has a certificate.
pub struct Answer {
    pub outcome: Outcome,
    /// Or why there is none.
    pub certificate: Result<Certificate, String>,
    pub solve_time: Duration,
    pub check_time: Duration,
}

pub enum Fault {
    Input(Error),
    Bug(String),
}

pub fn query_least_model(
    goal: &Ast,
    program: &Program,
    (query, engines): (Query, Engines),
    limits: &Limits,
    listener: Option<&mut dyn FnMut(Iteration)>,
) -> Result<Answer, Fault> {
    let started = Instant::now();
    let definite = match limits.enforce(|| Definite::new(goal, program)) {
        Ok(definite) => definite.map_err(Fault::Input)?,
        Err(Exhausted(limit)) => {
            let (solve_time, check_time) = (started.elapsed(), Duration::ZERO);
            return Ok(Answer {
                outcome: Outcome::Unknown(limit.into()),
                certificate: Err(limit.into()),
                solve_time,
                check_time,
            });
        }
    };
    let timeout = limits.deadline.map_or(Duration::from_secs(1 << 31), |end| end - Instant::now());
    let options = Options { engines, timeout, memory: limits.memory_bytes };
    let Finding { mut outcome, evidence } = evaluate(&definite, query, options, listener);
    if outcome == Outcome::Disagreement {
        return Err(Fault::Bug("two engines contradict each other".into()));
    }
    let solve_time = started.elapsed();
    let certificate = match evidence {
        Some(evidence) => {
            let goal = program.document.text(goal.span);
            let source = definite.source(goal, program.document);
            check(goal, Certificate { source, evidence }, query, &mut outcome, limits)?
        }
        None => Err(match limits.enforce(|| runs_on_ground_atoms(definite)) {
            Ok(false) => too_large("diagrams cannot hold its calls or answers that have variables"),
            _ => too_large("its diagrams could not be written out within the limits"),
        }),
    };
    Ok(Answer { outcome, certificate, solve_time, check_time: started.elapsed() - solve_time })
}

fn too_large(diagrams: &str) -> String {
    format!("its tables pass their limits ({MAX_TABLE_ENTRIES} calls and answers), and {diagrams}")
}

/// Gives the certificate back if the checker accepts it, or else the limit at which checking stopped.
fn check(
    goal: &str,
    certificate: Certificate,
    query: Query,
    outcome: &mut Outcome,
    limits: &Limits,
) -> Result<Result<Certificate, String>, Fault> {
    let (Certificate { source, evidence }, budget) = (&certificate, Budget::until(limits.deadline));
    let listed = if let Query::Survey { listed } = query { listed } else { 0 };
    let limit = match limits.enforce(|| check_least_model(goal, source, evidence, listed, budget)) {
        Ok(Ok((solutions, seen))) if confirms(&solutions, outcome) => {
            // What is listed as checked is what the checker saw.
            if let Outcome::Solutions { listed, is_complete, .. } = outcome {
                (*listed, *is_complete) = seen;
            }
            return Ok(Ok(certificate));
        }
        Ok(Ok((solutions, _))) => {
            return Err(Fault::Bug(format!("its certificate shows something else: {solutions}")));
        }
        Ok(Err(cause)) if Budget::is_exhaustion(&cause) => cause,
        Ok(Err(cause)) => {
            return Err(Fault::Bug(format!("the checker rejected its certificate: {cause}")));
        }
        Err(Exhausted(limit)) => limit.into(),
    };
    let reason = format!("while checking, {limit}");
    // A model that needs diagrams is reported unchecked, as it is where they cannot be written out.
    if !matches!(evidence, Evidence::Diagrams(_)) {
        *outcome = Outcome::Unknown(reason.clone());
    }
    Ok(Err(reason))
}

fn confirms(solutions: &Solutions, outcome: &Outcome) -> bool {
    match (solutions, outcome) {
        (Solutions::Include(checked), Outcome::Sat { model, .. }) => checked == model,
        (Solutions::Exactly(checked), Outcome::Solutions { count, .. }) => {
            count.as_ref() == Some(checked)
        }
        (Solutions::Exactly(checked), Outcome::Unsat) => checked.is_zero(),
        (Solutions::Infinite, Outcome::Solutions { count: None, .. }) => true,
        _ => false,
    }
}
