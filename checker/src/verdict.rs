//! From a certificate to what it establishes: read its source text, then check its evidence.

use crate::budget::Budget;
use crate::derivation::replay;
use crate::kernel::Kernel;
use crate::model::check_model;
use crate::table::table;
use crate::tables::{Solutions, check_tables};
use crate::text::{quoted, unreadable};
use setcert_certificate::format::{Certificate, Evidence, Proof, Question, Source};
use setcert_certificate::machine::{Claim, Machine};
use setcert_certificate::pool::Pool;
use setcert_certificate::problem::Problem;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Document, parse_term};
use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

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

/// Checks a certificate on the caller's stack, which must have `STACK_BYTES`.
pub fn check_certificate(
    certificate: &Certificate,
    mut budget: Budget,
) -> Result<Established, Rejection> {
    let source = &certificate.source;
    match (&source.question, &certificate.evidence) {
        (Question::Goal(goal), Evidence::Logical { pool, proof: proof @ Proof::Derivation(_) }) => {
            let mut problem = read_goal(goal, source)?;
            let Proof::Derivation(tree) = import(&mut problem, pool, proof, &mut budget)? else {
                return Err(String::from("expected a derivation").into());
            };
            let answers = replay(problem, &tree, budget)?;
            let heading = match (answers.is_empty(), tree.is_complete) {
                (true, _) => "unsat",
                (false, true) => "sat, with these answers and no others",
                (false, false) => "sat, with these answers and perhaps others",
            };
            let satisfiable = Some(!answers.is_empty());
            let lines = [vec![format!("{heading}: {}", quoted(goal))], answers].concat();
            Ok(Established { satisfiable, statement: lines.join("\n  ") })
        }
        (Question::Goal(goal), Evidence::Logical { pool, proof }) => {
            let satisfiable = check_proof(read_goal(goal, source)?, pool, proof, &mut budget)?;
            let statement = [if satisfiable { "sat: " } else { "unsat: " }, &quoted(goal)].concat();
            Ok(Established { satisfiable: Some(satisfiable), statement })
        }
        (Question::LeastModel(goal), Evidence::Tables(tables)) => {
            let solutions = check_tables(goal, source, tables, budget)?;
            let statement = format!("{solutions} in the least model: {}", quoted(goal));
            Ok(Established { satisfiable: Some(solutions != Solutions::Exactly(0)), statement })
        }
        (Question::Obligation(name), Evidence::Logical { pool, proof }) => {
            let (problem, claim, needs_model) = read_obligation(name, source)?;
            let satisfiable = check_proof(problem, pool, proof, &mut budget)?;
            let statement = format!(
                "{} {}: {claim} is {}",
                quoted(name),
                if satisfiable == needs_model { "holds" } else { "fails" },
                if satisfiable { "satisfiable" } else { "unsatisfiable" }
            );
            Ok(Established { satisfiable: Some(satisfiable), statement })
        }
        _ => Err(Rejection("the evidence is of the wrong kind for the question".into())),
    }
}

/// Certificates that follow one another often carry the same clauses, which are then read once.
fn read_document(source: &Source) -> Result<Rc<Document>, String> {
    thread_local!(static LAST: RefCell<Rc<Document>> = RefCell::default());
    LAST.with_borrow_mut(|last| {
        if !last.files.iter().map(|file| &file.text).eq(&source.items) {
            *last = Rc::new(source.document().map_err(unreadable)?);
        }
        Ok(last.clone())
    })
}

pub fn read_goal(goal: &str, source: &Source) -> Result<Problem, String> {
    let document = read_document(source)?;
    let goal = parse_term(goal, 0).map_err(unreadable)?;
    Problem::new(&goal, source.types, &Program::new(&document), table()).map_err(unreadable)
}

/// The obligation's problem and claim, and whether it holds when these are satisfiable.
pub fn read_obligation(name: &str, source: &Source) -> Result<(Problem, Claim, bool), String> {
    let document = read_document(source)?;
    let program = Program::new(&document);
    let machine = Machine::new(&program).map_err(unreadable)?;
    let obligations = machine.obligations().map_err(unreadable)?;
    let found = obligations.iter().find(|obligation| obligation.name == name && source.types);
    let obligation = found.ok_or_else(|| format!("the source text has no obligation {name}"))?;
    let claim = machine.claim(obligation);
    let problem = machine.formula(&claim, table()).map_err(unreadable)?;
    Ok((problem, claim, obligation.needs_model()))
}

/// Whether the proof shows the problem satisfiable, or else unsatisfiable.
pub(crate) fn check_proof(
    mut problem: Problem,
    pool: &Pool,
    proof: &Proof,
    budget: &mut Budget,
) -> Result<bool, String> {
    match import(&mut problem, pool, proof, budget)? {
        Proof::Refutation(steps) => {
            Kernel::new(&mut problem.terms, problem.goal, budget).refute(&steps).map(|()| false)
        }
        Proof::Model(model) => check_model(&mut problem, &model, budget).map(|()| true),
        Proof::Derivation(tree) => {
            replay(problem, &tree, budget.clone()).map(|answers| !answers.is_empty())
        }
    }
}

fn import(
    problem: &mut Problem,
    pool: &Pool,
    proof: &Proof,
    budget: &mut Budget,
) -> Result<Proof, String> {
    if problem.is_explosive {
        budget.shorten();
    }
    if problem.effect.is_some() {
        return Err("the goal reaches a predicate that has no logical meaning".into());
    }
    let mut proof = proof.clone();
    pool.import(&mut proof, &mut problem.terms, table())?;
    Ok(proof)
}
