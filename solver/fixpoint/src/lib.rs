//! Least models of definite programs with stratified negation.
//!
//! Two engines give evidence: tables of calls and answers, and for large models, diagrams of ground
//! tuples. The symbolic engine runs beside them, for models that neither can hold. It follows Besson,
//! Jensen and Turpin, "Computing the Least Fix-point Semantics of Definite Logic Programs Using BDDs".
//! Nothing here is trusted: a [`Finding`] counts as checked only once the checker has accepted its
//! evidence.

mod analysis;
mod derivation;
mod engines;
mod ground;
mod limits;
mod race;
mod symbolic;
mod tabling;
mod trace;
mod turns;

pub use race::evaluate;
pub use tabling::MAX_TABLE_ENTRIES;

use dashu_int::UBig;
use setcert_certificate::definite::Definite;
use setcert_certificate::format::Evidence;
use std::time::Duration;

/// What to find out about a program's goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    Decide,
    /// Count the solutions, and list up to this many of the most general ones.
    Survey {
        listed: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engines {
    /// The symbolic engine joins in only if the others take long.
    All,
    /// The symbolic engine starts at once, and has a moment to finish, so that its progress is seen.
    AllAtOnce,
    Symbolic,
    Tables,
    Ground,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub engines: Engines,
    pub timeout: Duration,
    /// Roughly how many bytes the diagrams may take.
    pub memory: usize,
}

/// One step of the symbolic engine that found new atoms.
#[derive(Clone, Debug)]
pub struct Iteration {
    pub predicate: String,
    /// Counts the predicate's iterations from 1.
    pub number: usize,
    /// How many ground atoms are new, unless they have variables.
    pub added: Option<UBig>,
    pub nodes: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Sat {
        model: Vec<(String, String)>,
        /// Each derived atom of a user's predicate, after its premises.
        derivation: Vec<String>,
        /// The derivation's deepest recursion, from its base case on: for reachability, the states.
        trace: Vec<String>,
    },
    Unsat,
    Solutions {
        /// `None` if there are infinitely many.
        count: Option<UBig>,
        /// The values of the goal's variables in each of the most general solutions.
        listed: Vec<Vec<String>>,
        is_complete: bool,
    },
    Unknown(String),
    /// A bug: two engines contradict each other.
    Disagreement,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub outcome: Outcome,
    /// Absent if only the symbolic engine could hold the model.
    pub evidence: Option<Evidence>,
}

/// Whether the clauses can be run with ground calls and answers alone, as diagrams need.
pub fn runs_on_ground_atoms(program: Definite) -> bool {
    ground::Planned::new(program).is_some()
}
