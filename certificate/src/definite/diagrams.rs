//! Evidence about a least model that is too large to list: sets of ground tuples as decision diagrams.
//!
//! A tuple of terms is the set of its [`Letter`]s, and a diagram holds a set of such sets, as in
//! Minato, "Zero-Suppressed BDDs for Set Manipulation in Combinatorial Problems".

use super::Symbol;
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Diagrams {
    pub letters: Vec<Letter>,
    /// The one at position `n` is the set `n + 2`, and comes after its two branches.
    pub decisions: Vec<Decision>,
    /// The first is the goal's.
    pub relations: Vec<Relation>,
    /// Each names a relation, and stands for what its clauses give from the stages before it.
    pub stages: Vec<u32>,
}

/// A place in a tuple of terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Cell {
    /// The positions of the arguments that lead there, the innermost first.
    pub path: Vec<u32>,
    pub column: u32,
}

/// Says that a symbol stands at a cell.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Letter {
    pub cell: Cell,
    pub symbol: Symbol,
}

/// A set of tuples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Set(pub u32);

pub const EMPTY: Set = Set(0);
/// Holds just the tuple with no letters.
pub const UNIT: Set = Set(1);

/// The tuples of `with`, each with the letter added, and those of `without`. The letter is less
/// than any in the two branches, and `with` is not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Decision {
    pub letter: u32,
    pub with: Set,
    pub without: Set,
}

/// A predicate, called in one way. An argument's position is its column.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Relation {
    pub predicate: Symbol,
    pub modes: Vec<Mode>,
    /// Tuples of inputs.
    pub calls: Set,
    /// Tuples of inputs and outputs. They include each atom of the model whose inputs are called.
    pub answers: Set,
    /// One for each clause of the predicate.
    pub plans: Vec<Plan>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Mode {
    Input,
    Output,
    /// The caller has a variable here that it needs nowhere else, so the tuples leave it out.
    Unused,
}

/// How a clause is evaluated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// The clause's variables, by their column in a set of substitutions.
    pub variables: Vec<u32>,
    /// The position of each literal, with the relation in which it is looked up.
    pub body: Vec<(u32, u32)>,
}

impl Cell {
    pub fn root(column: u32) -> Cell {
        Cell { path: Vec::new(), column }
    }

    pub fn child(&self, position: usize) -> Cell {
        Cell { path: [&[position as u32], &self.path[..]].concat(), column: self.column }
    }
}

/// A cell comes before its children, and the same path of all columns makes neighbours.
impl Ord for Cell {
    fn cmp(&self, other: &Cell) -> Ordering {
        (self.path.len(), &self.path, self.column).cmp(&(
            other.path.len(),
            &other.path,
            other.column,
        ))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Cell) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
