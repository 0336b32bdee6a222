//! The results of verifying a state machine.

use super::error::{Diagnostic, Error};
use super::value::Value;
use setcert_analysis::read_machine;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::Document;
use setcert_certify::Limits;
use setcert_machines::concerns::{concerns, is_implied};
use setcert_machines::verification::{Finding, Subject, Verifier};

/// What [`Solver::verify`](crate::Solver::verify) has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// In the order in which `setcert verify` prints them.
    pub obligations: Vec<Obligation>,
    /// What the machine probably does not mean, and what its obligations pass over.
    pub warnings: Vec<Diagnostic>,
}

/// One claim about a machine, such as that an operation keeps an invariant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Obligation {
    /// Such as `lend_pi_oneBorrower`.
    pub name: String,
    /// The checker has accepted a certificate of this, unless it is unknown.
    pub status: Status,
    /// Values of its variables at which it fails, if there are such.
    pub counterexample: Vec<(String, Value)>,
    /// The bytes of a `.cert` file, unless the status is unknown.
    pub certificate: Option<Vec<u8>>,
}

/// Whether an obligation holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It does.
    Holds,
    /// It does not.
    Fails,
    /// Nothing is claimed.
    Unknown,
}

impl Verification {
    /// Whether every obligation holds, so that every reachable state satisfies every invariant.
    pub fn holds(&self) -> bool {
        self.obligations.iter().all(|it| it.status == Status::Holds)
    }

    /// `limits` are for a piece of work that starts now.
    pub(super) fn of(document: &Document, limits: impl Fn() -> Limits) -> Result<Self, Error> {
        let (program, placed) =
            (Program::new(document), |error: setcert_certificate::syntax::Error| {
                Error::placed(document, &error.into())
            });
        let (machine, mut found) = limits()
            .enforce(|| read_machine(&program))
            .map_err(|it| Error::unplaced(it.0.into()))?;
        Diagnostic::all(document, &found)?;
        let subjects =
            machine.as_ref().map(Subject::all).transpose().map_err(placed)?.unwrap_or_default();
        let machine = machine.as_ref().filter(|_| !subjects.is_empty());
        let machine = machine
            .ok_or_else(|| Error::unplaced("the clauses declare no state machine".into()))?;
        let (verifier, mut obligations, mut holding) =
            (Verifier::new(machine, Some(0)), Vec::new(), Vec::new());
        for subject in &subjects {
            let outcome = verifier.decide(subject, &limits()).map_err(placed)?;
            let (status, values) = match outcome.finding {
                Finding::Holds => (Status::Holds, Vec::new()),
                Finding::Fails(counterexample) => (Status::Fails, counterexample.values),
                Finding::Impossible(_) => (Status::Fails, Vec::new()),
                Finding::Unknown(_) => (Status::Unknown, Vec::new()),
                Finding::Bug(cause) => {
                    return Err(Error::unplaced(format!(
                        "a bug in setcert left no verdict: {cause}"
                    )));
                }
            };
            holding.extend(subject.obligation().filter(|_| status == Status::Holds));
            let certificate =
                outcome.certificate.map(|it| it.encode()).transpose().map_err(Error::unplaced)?;
            let counterexample =
                values.into_iter().map(|(name, value)| (name, Value::read(&value))).collect();
            obligations.push(Obligation {
                name: subject.name().into(),
                status,
                counterexample,
                certificate,
            });
        }
        let limits = limits();
        for concern in concerns(machine, &holding) {
            let unfinished = || {
                vec![setcert_analysis::Diagnostic::warning(
                    Default::default(),
                    "the time limit left a check for warnings undone",
                )]
            };
            let new = concern.examine(machine, &limits).unwrap_or_else(unfinished).into_iter();
            let new: Vec<_> =
                new.filter(|it| !is_implied(it, &found) && !found.contains(it)).collect();
            found.extend(new);
        }
        Ok(Verification { obligations, warnings: Diagnostic::all(document, &found)? })
    }
}
