//! From a certificate to what it establishes: read its source text, then check its evidence.

use crate::budget::Budget;
use crate::derivation::replay;
use crate::diagrams::check_diagrams;
use crate::kernel::Kernel;
use crate::model::{Assignment, check_model};
use crate::reading::{Asked, with_reading};
use crate::table::table;
use crate::tables::{Listing, Solutions, check_tables};
use crate::text::{PROVE_AGAIN, one_line, quoted};
use setcert_certificate::format::{Certificate, Evidence, Proof, Question, Source};
use setcert_certificate::problem::Problem;
use std::fmt;
use std::rc::Rc;

const WRONG_KIND: &str = "the evidence is of the wrong kind for the question";

/// What an accepted certificate shows. Its `Display` says so in a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Established {
    pub(crate) satisfiable: Option<bool>,
    pub(crate) statement: String,
}

impl Established {
    /// Whether the goal has a solution, if that is what the certificate is about.
    pub fn is_satisfiable(&self) -> Option<bool> {
        self.satisfiable
    }
}

impl fmt::Display for Established {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.statement)
    }
}

/// Why a certificate is not accepted: the step, where there is one, and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection(String);

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Rejection {}

impl From<String> for Rejection {
    fn from(cause: String) -> Self {
        Rejection(cause)
    }
}

/// All that the checker has seen in a certificate that it accepts.
#[derive(Debug)]
pub struct Finding {
    pub established: Established,
    /// A solution, unless there is none or it is one of a least model.
    pub model: Option<Assignment>,
    /// Whether it shows that an obligation fails.
    pub fails: bool,
    pub assumed: Rc<[String]>,
}

/// Checks a certificate on the caller's stack, which must have `STACK_BYTES`.
pub fn check_certificate(
    certificate: &Certificate,
    budget: Budget,
) -> Result<Established, Rejection> {
    Ok(examine(certificate, budget)?.established)
}

/// The same, with all that was found.
pub fn examine(certificate: &Certificate, budget: Budget) -> Result<Finding, String> {
    let source = &certificate.source;
    let Question::LeastModel(goal) = &source.question else {
        return with_reading(source, |asked| examine_against(asked, certificate, budget));
    };
    let (solutions, _) = check_least_model(goal, source, &certificate.evidence, 0, budget)?;
    let statement = format!("{solutions} in the least model: {}", quoted(goal));
    let established =
        Established { satisfiable: Some(solutions != Solutions::Exactly(0u8.into())), statement };
    Ok(Finding { established, model: None, fails: false, assumed: Rc::default() })
}

/// Lists up to `listed` of the goal's answers, if the evidence has them all.
pub fn check_least_model(
    goal: &str,
    source: &Source,
    evidence: &Evidence,
    listed: usize,
    budget: Budget,
) -> Result<(Solutions, Listing), String> {
    match evidence {
        Evidence::Tables(tables) => check_tables(goal, source, tables, listed, budget),
        Evidence::Diagrams(diagrams) => check_diagrams(goal, source, diagrams, listed, budget),
        Evidence::Logical { .. } => Err(WRONG_KIND.into()),
    }
}

/// What the evidence about a formula shows.
pub struct Shown {
    pub is_satisfiable: bool,
    /// A solution, unless there is none or its values cannot be worked out.
    pub model: Option<Assignment>,
    /// The answers of a derivation, and whether there are no others.
    answers: Option<(Vec<String>, bool)>,
}

/// Checks the certificate of a goal or an obligation, for a caller that has its own words for it.
pub fn confirm(certificate: &Certificate, budget: Budget) -> Result<Shown, String> {
    with_reading(&certificate.source, |asked| check_proof(&mut asked.problem, certificate, budget))
}

/// Checks a certificate's evidence against the formula of its question.
pub(crate) fn examine_against(
    asked: &mut Asked,
    certificate: &Certificate,
    budget: Budget,
) -> Result<Finding, String> {
    let Shown { is_satisfiable, model, answers } =
        check_proof(&mut asked.problem, certificate, budget)?;
    let (Question::Goal(text) | Question::Obligation(text) | Question::LeastModel(text)) =
        &certificate.source.question;
    let claim = asked.claim(text);
    let fails = claim.as_ref().is_some_and(|(_, needs_model)| is_satisfiable != *needs_model);
    let statement = match (claim, answers) {
        (Some((claim, _)), _) => format!(
            "{} {}: {claim} is {}",
            one_line(text),
            if fails { "fails" } else { "holds" },
            if is_satisfiable { "satisfiable" } else { "unsatisfiable" }
        ),
        (None, Some((answers, is_complete))) if is_satisfiable => {
            let others = if is_complete { "no" } else { "perhaps" };
            let heading = format!("sat, with these answers and {others} others: {}", quoted(text));
            answers.iter().fold(heading, |all, it| all + "\n  " + it)
        }
        (None, _) => format!("{}: {}", if is_satisfiable { "sat" } else { "unsat" }, quoted(text)),
    };
    let established = Established { satisfiable: Some(is_satisfiable), statement };
    Ok(Finding { established, model, fails, assumed: asked.assumed.clone() })
}

fn check_proof(
    problem: &mut Problem,
    certificate: &Certificate,
    budget: Budget,
) -> Result<Shown, String> {
    replay_proof(problem, certificate, budget).map_err(|cause| {
        let may_be_old = problem.is_reread && !Budget::is_exhaustion(&cause);
        if may_be_old { cause + PROVE_AGAIN } else { cause }
    })
}

fn replay_proof(
    problem: &mut Problem,
    Certificate { source, evidence }: &Certificate,
    mut budget: Budget,
) -> Result<Shown, String> {
    let (Question::Goal(_) | Question::Obligation(_), Evidence::Logical { pool, proof }) =
        (&source.question, evidence)
    else {
        return Err(WRONG_KIND.into());
    };
    if problem.is_explosive {
        budget.shorten();
    }
    if problem.effect.is_some() {
        return Err("the goal reaches a predicate that has no logical meaning".into());
    }
    let mut proof = proof.clone();
    pool.import(&mut proof, &mut problem.terms, table())?;
    Ok(match proof {
        Proof::Refutation(steps) => {
            Kernel::new(&mut problem.terms, problem.goal, &mut budget).refute(&steps)?;
            Shown { is_satisfiable: false, model: None, answers: None }
        }
        Proof::Model(model) => {
            let model = Some(check_model(problem, &model, &mut budget)?);
            Shown { is_satisfiable: true, model, answers: None }
        }
        Proof::Derivation(tree) => {
            let (answers, model) = replay(problem.clone(), &tree, budget)?;
            let is_satisfiable = !answers.is_empty();
            Shown { is_satisfiable, model, answers: Some((answers, tree.is_complete)) }
        }
    })
}
