//! From a certificate to what it establishes: read its source text, then check its evidence.

use crate::budget::Budget;
use crate::derivation::replay;
use crate::diagrams::check_diagrams;
use crate::kernel::Kernel;
use crate::model::{Assignment, check_model};
use crate::reading::{Asked, read};
use crate::table::table;
use crate::tables::{Listing, Solutions, check_tables};
use crate::text::{PROVE_AGAIN, one_line, quoted};
use setcert_certificate::format::{Certificate, Evidence, Proof, Question, Source};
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
        return examine_against(read(source)?, certificate, budget);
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

/// Checks a certificate's evidence against the formula of its question.
pub(crate) fn examine_against(
    asked: Asked,
    certificate: &Certificate,
    budget: Budget,
) -> Result<Finding, String> {
    let is_reread = asked.problem.is_reread;
    examine_proof(asked, certificate, budget).map_err(|cause| {
        if is_reread && !Budget::is_exhaustion(&cause) { cause + PROVE_AGAIN } else { cause }
    })
}

fn examine_proof(
    Asked { mut problem, claim, assumed }: Asked,
    Certificate { source, evidence }: &Certificate,
    mut budget: Budget,
) -> Result<Finding, String> {
    let (Question::Goal(text) | Question::Obligation(text), Evidence::Logical { pool, proof }) =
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
    let (heading, answers, model) = match proof {
        Proof::Refutation(steps) => {
            Kernel::new(&mut problem.terms, problem.goal, &mut budget).refute(&steps)?;
            ("unsat", Vec::new(), None)
        }
        Proof::Model(model) => {
            ("sat", Vec::new(), Some(check_model(&mut problem, &model, &mut budget)?))
        }
        Proof::Derivation(tree) => match (replay(problem, &tree, budget)?, tree.is_complete) {
            ((answers, _), _) if answers.is_empty() => ("unsat", answers, None),
            ((answers, first), true) => ("sat, with these answers and no others", answers, first),
            ((answers, first), false) => {
                ("sat, with these answers and perhaps others", answers, first)
            }
        },
    };
    let satisfiable = heading != "unsat";
    let fails = claim.as_ref().is_some_and(|(_, needs_model)| satisfiable != *needs_model);
    let statement = match claim {
        Some((claim, _)) => format!(
            "{} {}: {claim} is {}",
            one_line(text),
            if fails { "fails" } else { "holds" },
            if satisfiable { "satisfiable" } else { "unsatisfiable" }
        ),
        None => answers
            .iter()
            .fold([heading, ": ", &quoted(text)].concat(), |all, it| all + "\n  " + it),
    };
    let established = Established { satisfiable: Some(satisfiable), statement };
    Ok(Finding { established, model, fails, assumed })
}
