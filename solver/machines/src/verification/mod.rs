//! Deciding a state machine's obligations, and saying why each holds or fails.

mod breach;
mod conditions;
mod subject;

mod counterexample;

pub use breach::Breach;
pub use counterexample::Counterexample;
pub use subject::Subject;

use crate::traces::{self, Reach};
use crate::{frame, guards};
use hashbrown::HashMap;
use setcert_analysis::proofs::{conjuncts_taken, imported};
use setcert_certificate::format::{Certificate, Evidence, Proof, Question};
use setcert_certificate::logic::Op;
use setcert_certificate::machine::{Family, Machine, Obligation, Purpose, RoleKind};
use setcert_certificate::problem::Problem;
use setcert_certificate::syntax::{Error, Span};
use setcert_certify::{Asker, Certified, Limits, Values, Verdict, decide_and_certify, tidied};
use setcert_check::internal::table;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread::ThreadId;
use std::time::{Duration, Instant};

/// The steps of a trace that nobody has asked for, and the time for all such.
const BRIEF_DEPTH: usize = 6;
const BRIEF_LOOK: Duration = Duration::from_secs(2);

pub enum Finding {
    Holds,
    Fails(Box<Counterexample>),
    /// An obligation that asks for a model has none. These guards keep an operation from firing.
    Impossible(Vec<Span>),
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

impl Outcome {
    /// The part of the text that a failure is about, if that is known.
    pub fn place(&self) -> Option<Span> {
        match &self.finding {
            Finding::Fails(counterexample) => counterexample.breach.as_ref().map(|it| it.part),
            Finding::Impossible(guards) => guards.first().copied(),
            _ => None,
        }
    }
}

impl Finding {
    pub fn word(&self) -> &'static str {
        match self {
            Finding::Holds => "holds",
            Finding::Fails(_) | Finding::Impossible(_) => "fails",
            Finding::Unknown(_) | Finding::Bug(_) => "unknown",
        }
    }
}

/// Decides the obligations of one machine. Threads may share it.
pub struct Verifier<'a> {
    pub machine: &'a Machine<'a>,
    /// The one that each thread used last.
    families: Mutex<HashMap<ThreadId, Arc<Family>>>,
    /// How many steps a trace may have. Without it, a brief look is taken.
    depth: Option<usize>,
    reaches: HashMap<&'a str, OnceLock<Reach>>,
    end_of_brief_looks: OnceLock<Instant>,
}

impl<'a> Verifier<'a> {
    pub fn new(machine: &'a Machine<'a>, depth: Option<usize>) -> Self {
        let reaches = machine
            .roles_of(RoleKind::Invariant)
            .map(|role| (role.name, OnceLock::new()))
            .collect();
        Verifier {
            machine,
            families: Mutex::default(),
            depth,
            reaches,
            end_of_brief_looks: OnceLock::new(),
        }
    }

    fn family(&self, obligation: &Obligation<'a>) -> Result<Arc<Family>, Error> {
        let kept = || self.families.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().values().find(|family| family.has(&obligation.name)).cloned();
        let family = match known {
            Some(family) => family,
            None => Arc::new(self.machine.family(obligation, table())?),
        };
        kept().insert(std::thread::current().id(), family.clone());
        Ok(family)
    }

    /// The verdict on the obligation's claim, and what a refutation uses. `is_tidy` asks for a
    /// small model.
    pub(crate) fn certify(
        &self,
        obligation: &Obligation<'a>,
        limits: &Limits,
        is_tidy: bool,
    ) -> Result<(Certified<Values>, Option<Vec<String>>), Error> {
        let (started, machine) = (Instant::now(), self.machine);
        let decided = limits.enforce(|| {
            let (family, name) = (self.family(obligation)?, &obligation.name);
            let problem = || member(&family, name);
            let source = family.base.source(
                Question::Obligation(name.clone()),
                true,
                machine.program.document,
            );
            let mut decided = decide_and_certify(problem(), source, limits, started);
            let mut uses = None;
            match &decided.verdict {
                Verdict::Unsat(certificate) => uses = used(machine, problem(), certificate),
                Verdict::Sat(..) if is_tidy => {
                    decided.verdict = tidied(&problem(), decided.verdict, limits)
                }
                _ => {}
            }
            Ok((decided.into_text(), uses))
        });
        decided.unwrap_or_else(|limit| Ok((Certified::stopped(limit, started), None)))
    }

    pub fn decide(&self, subject: &Subject<'a>, limits: &Limits) -> Result<Outcome, Error> {
        let (machine, program) = (self.machine, self.machine.program);
        let mut asker = Asker::new(program, limits);
        let (Certified { verdict, solve_time, check_time }, uses) = match subject {
            Subject::Obligation(obligation) => {
                self.certify(obligation, limits, !obligation.needs_model())?
            }
            Subject::Condition(goal, needs_model) => {
                asker.types = program.goals().1;
                (Asker { is_tidy: !needs_model, ..asker.clone() }.decide_written(goal)?, None)
            }
        };
        let (finding, certificate) = match (verdict, subject.needs_model()) {
            (Verdict::Sat(_, certificate), true) | (Verdict::Unsat(certificate), false) => {
                (Finding::Holds, Some(certificate))
            }
            (Verdict::Sat(values, certificate), false) => {
                let denied =
                    subject.obligation().and_then(|it| machine.claim(it).denied().cloned());
                let is_step =
                    subject.obligation().is_some_and(|it| it.purpose == Purpose::Preserves);
                let mut counterexample =
                    Counterexample::new(machine, denied, is_step, values, &asker);
                match subject {
                    Subject::Obligation(obligation) => {
                        counterexample.reach = self.reach(obligation, limits)
                    }
                    Subject::Condition(goal, _) => {
                        counterexample.missing =
                            conditions::missing_hypotheses(goal, machine, &asker)
                    }
                }
                (Finding::Fails(Box::new(counterexample)), Some(certificate))
            }
            (Verdict::Unsat(certificate), true) => (
                Finding::Impossible(
                    subject.obligation().map(|it| self.blocking(it, &asker)).unwrap_or_default(),
                ),
                Some(certificate),
            ),
            (Verdict::Unknown(reason), _) => (Finding::Unknown(reason), None),
            (Verdict::Bug(cause), _) => (Finding::Bug(cause), None),
        };
        Ok(Outcome { finding, certificate, uses, solve_time, check_time })
    }

    /// Whether a run breaks the obligation's invariant. That is searched once for each invariant.
    fn reach(&self, obligation: &Obligation<'a>, limits: &Limits) -> Reach {
        let Some(invariant) = obligation.invariant else { return Reach::Unknown };
        let (depth, limits) = match self.depth {
            Some(depth) => (depth, limits.clone()),
            None => (
                BRIEF_DEPTH,
                limits.within(
                    *self.end_of_brief_looks.get_or_init(|| Instant::now() + BRIEF_LOOK)
                        - Instant::now(),
                ),
            ),
        };
        match self.reaches[invariant.name]
            .get_or_init(|| traces::search(self.machine, invariant, depth, &limits))
        {
            Reach::Reached(trace) => {
                let own = trace.ending_with(obligation.subject, self.machine, invariant, &limits);
                Reach::Reached(own.map_or_else(|| trace.clone(), Box::new))
            }
            other => other.clone(),
        }
    }

    fn blocking(&self, obligation: &Obligation<'a>, asker: &Asker) -> Vec<Span> {
        let (machine, operation) = (self.machine, obligation.subject);
        if obligation.purpose != Purpose::OperationSat {
            return Vec::new();
        }
        let context =
            [frame::assumptions(machine), frame::types_after(machine, operation)].concat();
        guards::blocking(&operation.call(str::to_string), &context, &asker.within(BRIEF_LOOK))
    }
}

fn member(family: &Family, name: &str) -> Problem {
    let Problem { terms, variables, reached, context, .. } = &family.base;
    let (terms, variables) = (terms.with_room(), variables.clone());
    let (reached, context) = (reached.clone(), context.clone());
    let mut problem = Problem { terms, variables, reached, context, ..family.base };
    family.pose(name, &mut problem).expect("a family has what it was read for");
    problem
}

/// The axioms and invariants that a refutation takes from its goal.
fn used(machine: &Machine, mut problem: Problem, certificate: &Certificate) -> Option<Vec<String>> {
    let Evidence::Logical { pool, proof } = &certificate.evidence else { return None };
    let proof = imported(pool, proof, &mut problem).ok()?;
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
