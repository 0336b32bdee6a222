//! Queries on the least model of a definite program.

use setcert_certificate::budget::{Exhausted, Limits};
use setcert_certificate::definite::Definite;
use setcert_certificate::format::{Certificate, Evidence};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Error};
use setcert_check::internal::{Budget, Solutions, check_tables};
use setcert_fixpoint::{Engines, Finding, Iteration, Options, Outcome, Query, evaluate};
use std::time::{Duration, Instant};

/// An outcome that the checker has not rejected. It is checked if it has a certificate.
pub struct Answer {
    pub outcome: Outcome,
    pub certificate: Option<Certificate>,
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
    query: Query,
    limits: &Limits,
    listener: Option<&mut dyn FnMut(Iteration)>,
) -> Result<Answer, Fault> {
    let started = Instant::now();
    let unknown = |Exhausted(limit), prefix: &str| Outcome::Unknown(format!("{prefix}{limit}"));
    let definite = match limits.enforce(|| Definite::new(goal, program)) {
        Ok(definite) => definite.map_err(Fault::Input)?,
        Err(limit) => {
            let (solve_time, check_time) = (started.elapsed(), Duration::ZERO);
            return Ok(Answer {
                outcome: unknown(limit, ""),
                certificate: None,
                solve_time,
                check_time,
            });
        }
    };
    let timeout = limits.deadline.map_or(Duration::from_secs(1 << 31), |end| end - Instant::now());
    let options = Options { engines: Engines::Both, timeout, memory: limits.memory_bytes };
    let Finding { mut outcome, evidence } = evaluate(&definite, query, options, listener);
    if outcome == Outcome::Disagreement {
        return Err(Fault::Bug("the tables and the diagrams contradict each other".into()));
    }
    let (solve_time, mut certificate) = (started.elapsed(), None);
    if let Some(tables) = evidence {
        let goal = program.document.text(goal.span);
        let source = definite.source(goal, program.document);
        let listed = if let Query::Survey { listed } = query { listed } else { 0 };
        match limits.enforce(|| {
            check_tables(goal, &source, &tables, listed, Budget::until(limits.deadline))
        }) {
            Ok(Ok((solutions, seen))) if confirms(&solutions, &outcome) => {
                // What is listed as checked is what the checker saw.
                if let Outcome::Solutions { listed, is_complete, .. } = &mut outcome {
                    (*listed, *is_complete) = seen;
                }
                certificate = Some(Certificate { source, evidence: Evidence::Tables(tables) });
            }
            Ok(Ok((solutions, _))) => {
                return Err(Fault::Bug(format!(
                    "its certificate shows something else: {solutions}"
                )));
            }
            Ok(Err(cause)) if Budget::is_exhaustion(&cause) => {
                outcome = Outcome::Unknown(format!("while checking, {cause}"))
            }
            Ok(Err(cause)) => {
                return Err(Fault::Bug(format!("the checker rejected its certificate: {cause}")));
            }
            Err(limit) => outcome = unknown(limit, "while checking, "),
        }
    }
    Ok(Answer { outcome, certificate, solve_time, check_time: started.elapsed() - solve_time })
}

fn confirms(solutions: &Solutions, outcome: &Outcome) -> bool {
    match (solutions, outcome) {
        (Solutions::Include(checked), Outcome::Sat { model, .. }) => checked == model,
        (Solutions::Exactly(checked), Outcome::Solutions { count, .. }) => {
            *count == Some((*checked).into())
        }
        (Solutions::Exactly(0), Outcome::Unsat)
        | (Solutions::Infinite, Outcome::Solutions { count: None, .. }) => true,
        _ => false,
    }
}
