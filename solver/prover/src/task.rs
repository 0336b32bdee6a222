//! What is to be decided, and the answer.

use rustc_hash::FxHashMap;
use setcert_certificate::budget::Limits;
use setcert_certificate::format::Model;
use setcert_certificate::logic::{Printer, Term, Terms, Value};
use setcert_certificate::step::Step;

/// The prover's answer. Nothing in it has been checked.
#[derive(Debug)]
pub enum Decision {
    Unsat(Vec<Step>),
    Sat { model: Model, values: Vec<Value> },
    Unknown(String),
}

/// What evaluation has settled before the search.
#[derive(Default)]
pub struct Evaluated {
    /// The variables that can have only one value.
    pub values: FxHashMap<Term, Value>,
    /// The conjuncts of the goal that hold at those values, and that the search is to leave alone.
    pub holding: Vec<Term>,
    /// The steps that give those values to the variables that other conjuncts have.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub goal: Term,
    /// What a model must make true: the goal, or its body if it is an `Exists` to be hinted.
    pub claim: Term,
    pub variables: &'a [Term],
    pub names: &'a [(String, Term)],
    pub limits: &'a Limits,
    /// How many tasks wait for this one.
    pub nesting: u32,
    pub evaluated: Option<&'a Evaluated>,
}

impl Task<'_> {
    pub fn show(&self, terms: &Terms, term: Term) -> String {
        let name = |term| self.names.iter().find(|it| it.1 == term).map(|it| it.0.clone());
        Printer::print(terms, term, &name, 120)
    }
}
