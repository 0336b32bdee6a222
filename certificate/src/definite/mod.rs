//! Programs over free first-order terms, and the evidence for what their least models hold.

mod clauses;
pub mod diagrams;
mod terms;
mod translate;

pub use clauses::{Clause, Definite, Literal};
pub use terms::{CONS, FILLER, MAX_TERM_DEPTH, NIL, Node, Symbol, Term, Terms};

use serde::{Deserialize, Serialize};

/// Its terms are positions in `terms`. Symbols and clauses are numbered as in the [`Definite`]
/// program of the certificate's source.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tabulation {
    /// Each node's arguments come before it.
    pub terms: Vec<Node>,
    pub tables: Vec<Table>,
    /// If there are steps, the last one derives the goal, and the tables settle their negations.
    /// If there are none, one of the tables is the goal's.
    pub derivation: Vec<Instance>,
}

/// The instances of `call` in the model are exactly the instances of its answers. Variables are
/// numbered in order of first occurrence, in each atom by itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub call: Term,
    /// Each with its rank: it follows by one clause from answers of lower rank.
    pub answers: Vec<(Term, u32)>,
}

/// A clause, and a ground value for each of its variables.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    pub clause: u32,
    pub values: Vec<Term>,
}
