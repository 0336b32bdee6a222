//! Deciding a state machine's obligations, and saying why each holds or fails.

mod breach;
mod counterexample;
pub mod goal;

pub use breach::Breach;
pub use counterexample::Counterexample;

use crate::certify::{Verdict, decide_and_certify};
use crate::shell::{Common, diagnostics};
use crate::typing::Inference;
use setcert_certificate::format::{Certificate, Evidence, Proof};
use setcert_certificate::logic::{Op, Term};
use setcert_certificate::machine::{Machine, Obligation, RoleKind};
use setcert_certificate::problem::Problem;
use setcert_certificate::step::Step;
use setcert_certificate::syntax::Error;
use setcert_check::internal::table;
use std::time::{Duration, Instant};

/// Each named variable with its value, in the input syntax.
pub type Values = Vec<(String, String)>;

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

/// Reports each type mismatch with both its places. There is a result only if there is none.
pub fn check_types<'a>(machine: &'a Machine<'a>) -> Option<Inference<'a>> {
    let (inference, document) = (Inference::of_machine(machine), machine.program.document);
    for mismatch in &inference.mismatches {
        diagnostics::error(document, &mismatch.error);
        mismatch.sources.iter().for_each(|source| diagnostics::related(document, source));
    }
    inference.mismatches.is_empty().then_some(inference)
}

/// Reads every role once, so that a fault in one is reported once and before any verdict.
pub fn read_roles(machine: &Machine, obligations: &[Obligation]) -> Result<(), Error> {
    let mut read: Vec<(RoleKind, &str)> = Vec::new();
    for obligation in obligations {
        let roles = [Some(obligation.subject), obligation.invariant].into_iter().flatten();
        let known = read.len();
        for role in roles.map(|role| (role.kind, role.name)) {
            if !read.contains(&role) {
                read.push(role);
            }
        }
        if read.len() > known
            && let Some(effect) = machine.problem(obligation, table())?.0.effect
        {
            let message = "this has no logical meaning, so a specification cannot use it";
            return Err(Error::new(effect, message));
        }
    }
    Ok(())
}

pub fn decide(
    machine: &Machine,
    obligation: &Obligation,
    common: &Common,
) -> Result<Outcome, Error> {
    let started = Instant::now();
    let (problem, source) = machine.problem(obligation, table())?;
    let hypotheses = hypotheses(machine, &problem);
    let (unsolved, limits) = (problem.clone(), common.limits(started));
    let decided = decide_and_certify(problem, source, &limits, started).into_text();
    let mut uses = None;
    let (finding, certificate) = match decided.verdict {
        Verdict::Sat(_, certificate) if obligation.needs_model() => {
            (Finding::Holds, Some(certificate))
        }
        Verdict::Sat(values, certificate) => {
            let counterexample = Counterexample::new(machine, obligation, values, common);
            (Finding::Fails(Some(Box::new(counterexample))), Some(certificate))
        }
        Verdict::Unsat(certificate) => {
            uses = used(&hypotheses, unsolved, &certificate);
            let fails = obligation.needs_model();
            (if fails { Finding::Fails(None) } else { Finding::Holds }, Some(certificate))
        }
        Verdict::Unknown(reason) => (Finding::Unknown(reason), None),
        Verdict::Bug(cause) => (Finding::Bug(cause), None),
    };
    let (solve_time, check_time) = (decided.solve_time, decided.check_time);
    Ok(Outcome { finding, certificate, uses, solve_time, check_time })
}

/// The conjuncts of the goal that assume an axiom or an invariant, with its name.
fn hypotheses(machine: &Machine, problem: &Problem) -> Vec<(Term, String)> {
    let terms = &problem.terms;
    let named = |conjunct: Term| {
        let Op::Call(name) = terms.op(conjunct) else { return None };
        let signature = (terms.name(name), terms.args(conjunct).len());
        let mut roles =
            machine.roles_of(RoleKind::Axiom).chain(machine.roles_of(RoleKind::Invariant));
        let role = roles.find(|role| role.signature() == signature && !conjunct.is_negated())?;
        Some((conjunct, role.name.to_string()))
    };
    terms.conjuncts(problem.goal).filter_map(named).collect()
}

fn used(
    hypotheses: &[(Term, String)],
    mut problem: Problem,
    certificate: &Certificate,
) -> Option<Vec<String>> {
    let Evidence::Logical { pool, proof } = &certificate.evidence else { return None };
    let mut proof = proof.clone();
    pool.import(&mut proof, &mut problem.terms, table()).ok()?;
    let Proof::Refutation(steps) = proof else { return None };
    let taken = conjuncts_taken(&problem, &steps);
    Some(hypotheses.iter().filter(|it| taken.contains(&it.0)).map(|it| it.1.clone()).collect())
}

/// The conjuncts of the goal that a refutation takes from it.
pub fn conjuncts_taken(problem: &Problem, steps: &[Step]) -> Vec<Term> {
    let (terms, goal) = (&problem.terms, problem.goal);
    let is_taken = |&(place, conjunct): &(u32, Term)| {
        conjunct == goal || steps.contains(&Step::Conjunct { conjunction: goal, position: place })
    };
    (0..).zip(terms.conjuncts(goal)).filter(is_taken).map(|(_, conjunct)| conjunct).collect()
}
