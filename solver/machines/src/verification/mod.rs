//! Deciding a state machine's obligations, and saying why each holds or fails.

mod breach;
mod counterexample;

pub use breach::Breach;
pub use counterexample::Counterexample;

use setcert_analysis::proofs::conjuncts_taken;
use setcert_certificate::format::{Certificate, Evidence, Proof, Question};
use setcert_certificate::logic::Op;
use setcert_certificate::machine::{Family, Machine, Obligation, RoleKind};
use setcert_certificate::problem::Problem;
use setcert_certificate::syntax::Error;
use setcert_certify::{Asker, Certified, Limits, Verdict, decide_and_certify};
use setcert_check::internal::table;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// How many families are kept, so that threads at work on neighbouring operations each find theirs.
const KEPT_FAMILIES: usize = 8;

pub enum Finding {
    Holds,
    /// An obligation that asks for a model fails without a counterexample.
    Fails(Option<Box<Counterexample>>),
    Unknown(String),
    Bug(String),
}

pub struct Outcome {
    pub finding: Finding,
    pub certificate: Option<Certificate>,
    /// The axioms and invariants that its refutation draws on, if it has one.
    pub uses: Option<Vec<String>>,
    pub solve_time: Duration,
    pub check_time: Duration,
}

impl Finding {
    pub fn word(&self) -> &'static str {
        match self {
            Finding::Holds => "holds",
            Finding::Fails(_) => "fails",
            Finding::Unknown(_) | Finding::Bug(_) => "unknown",
        }
    }
}

/// Decides the obligations of one machine. Threads may share it.
pub struct Verifier<'a> {
    pub machine: &'a Machine<'a>,
    families: Mutex<Vec<Arc<Family>>>,
}

impl<'a> Verifier<'a> {
    pub fn new(machine: &'a Machine<'a>) -> Self {
        Verifier { machine, families: Mutex::default() }
    }

    fn family(&self, obligation: &Obligation<'a>) -> Result<Arc<Family>, Error> {
        let kept = || self.families.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().iter().rev().find(|family| family.has(&obligation.name)).cloned();
        known.map_or_else(
            || {
                let (family, mut kept) =
                    (Arc::new(self.machine.family(obligation, table())?), kept());
                let surplus = kept.len().saturating_sub(KEPT_FAMILIES);
                kept.drain(..surplus);
                Ok(kept.push_mut(family).clone())
            },
            Ok,
        )
    }

    pub fn decide(&self, obligation: &Obligation<'a>, limits: &Limits) -> Result<Outcome, Error> {
        let (started, machine, mut uses) = (Instant::now(), self.machine, None);
        let decided = limits.enforce(|| {
            let family = self.family(obligation)?;
            let problem = || {
                family
                    .member(&obligation.name)
                    .expect("a family has the obligation that it was read for")
                    .0
            };
            let source = family.base.source(
                Question::Obligation(obligation.name.clone()),
                true,
                machine.program.document,
            );
            let decided = decide_and_certify(problem(), source, limits, started).into_text();
            if let Verdict::Unsat(certificate) = &decided.verdict {
                uses = used(machine, problem(), certificate);
            }
            Ok(decided)
        });
        let Certified { verdict, solve_time, check_time } =
            decided.unwrap_or_else(|limit| Ok(Certified::stopped(limit, started)))?;
        let (finding, certificate) = match (verdict, obligation.needs_model()) {
            (Verdict::Sat(_, certificate), true) | (Verdict::Unsat(certificate), false) => {
                (Finding::Holds, Some(certificate))
            }
            (Verdict::Sat(values, certificate), false) => {
                let counterexample = Counterexample::new(
                    machine,
                    obligation,
                    values,
                    &Asker::new(machine.program, limits),
                );
                (Finding::Fails(Some(Box::new(counterexample))), Some(certificate))
            }
            (Verdict::Unsat(certificate), true) => (Finding::Fails(None), Some(certificate)),
            (Verdict::Unknown(reason), _) => (Finding::Unknown(reason), None),
            (Verdict::Bug(cause), _) => (Finding::Bug(cause), None),
        };
        Ok(Outcome { finding, certificate, uses, solve_time, check_time })
    }
}

/// The axioms and invariants that a refutation takes from its goal.
fn used(machine: &Machine, mut problem: Problem, certificate: &Certificate) -> Option<Vec<String>> {
    let Evidence::Logical { pool, proof } = &certificate.evidence else { return None };
    let mut proof = proof.clone();
    pool.import(&mut proof, &mut problem.terms, table()).ok()?;
    let (Proof::Refutation(steps), terms) = (proof, &problem.terms) else { return None };
    let named = |conjunct| {
        let Op::Call(name) = terms.op(conjunct) else { return None };
        let signature = (terms.name(name), terms.args(conjunct).len());
        let mut roles =
            machine.roles_of(RoleKind::Axiom).chain(machine.roles_of(RoleKind::Invariant));
        Some(
            roles
                .find(|role| role.signature() == signature && !conjunct.is_negated())?
                .name
                .to_string(),
        )
    };
    Some(conjuncts_taken(&problem, &steps).into_iter().filter_map(named).collect())
}
