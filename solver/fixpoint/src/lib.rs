//! Least models of definite programs with stratified negation.
//!
//! The symbolic engine follows Besson, Jensen and Turpin, "Computing the Least Fix-point Semantics
//! of Definite Logic Programs Using BDDs". Beside it, a second thread writes out the tables that
//! the checker needs, for as long as they stay small. Nothing here is trusted: a [`Finding`] counts
//! as checked only once the checker has accepted its evidence.

mod analysis;
mod derivation;
mod engines;
mod limits;
mod race;
mod symbolic;
mod tabling;
mod trace;

pub use race::evaluate;
pub use tabling::MAX_TABLE_ENTRIES;

use dashu_int::UBig;
use setcert_certificate::definite::Tabulation;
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
    Both,
    Symbolic,
    Tables,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub engines: Engines,
    pub timeout: Duration,
    /// Roughly how many bytes the BDDs may take.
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
    /// A bug: the two engines contradict each other.
    Disagreement,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub outcome: Outcome,
    /// Absent if the tables are too large to write out.
    pub evidence: Option<Tabulation>,
}
