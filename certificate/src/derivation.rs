//! Derivation trees, which show what all the answers of a goal are.
//!
//! The order of the fields and variants is part of the certificate format.

use crate::logic::Term;
use crate::model::{Model, Reference, visit_steps};
use crate::step::{RuleId, Step};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Derivation {
    /// The nodes, each before its children. The checker knows how many children a node has.
    pub nodes: Vec<Node>,
    /// Claims that no branch is abandoned or left open, so that there are no other answers.
    pub is_complete: bool,
}

/// A constraint, by the order in which the constraints of its branch were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Slot(pub u32);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Node {
    /// Replaces a constraint by an equivalent one.
    Rewrite(Slot, Rewrite),
    /// Rewrites one conjunct under an `Exists`, negated or not, and spreads that over its cases.
    Inside(Slot, u32, Rewrite),
    /// Gives an `Exists` fresh variables.
    Open(Slot),
    /// An equation gives this variable, which is one of its sides, a value.
    Bind(Slot, Term),
    /// One child for each case of a disjunction.
    Split(Slot),
    /// Two children: one where the formula holds, and one where it does not.
    Cases(Term),
    /// A leaf: the constraint is false.
    Fail(Slot),
    /// A leaf: these constraints contradict each other.
    Refute(Vec<Slot>, Vec<Step>),
    /// A leaf: what is left is an answer, and the model shows that it has a solution.
    Answer(Box<Model>),
    /// A leaf of which nothing is claimed.
    Abandon,
}

/// An equivalence. It applies to a negated formula too, and then gives the negation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Rewrite {
    /// Only what precedes every rewrite: substitution, and the evaluation of ground parts.
    Simplify,
    /// An instance of a row, from left to right.
    Rule(RuleId, Vec<Term>),
    Unfold,
    /// An equation between two terms with the same constructor is one for each argument.
    Decompose,
    /// No value is a part of itself.
    Cycle,
    /// The cases of membership in a listed or an intensional set.
    Members,
    /// Under an `Exists` only: an equation gives this variable of it a value.
    Eliminate(Term),
}

impl Derivation {
    pub fn visit(&mut self, visit: &mut impl FnMut(Reference)) {
        for node in &mut self.nodes {
            match node {
                Node::Rewrite(_, rewrite) | Node::Inside(_, _, rewrite) => match rewrite {
                    Rewrite::Rule(rule, values) => {
                        visit(Reference::Rule(rule));
                        values.iter_mut().for_each(|value| visit(Reference::Term(value)));
                    }
                    Rewrite::Eliminate(variable) => visit(Reference::Term(variable)),
                    Rewrite::Simplify
                    | Rewrite::Unfold
                    | Rewrite::Decompose
                    | Rewrite::Cycle
                    | Rewrite::Members => {}
                },
                Node::Bind(_, term) | Node::Cases(term) => visit(Reference::Term(term)),
                Node::Refute(_, steps) => visit_steps(steps, visit),
                Node::Answer(model) => model.visit(visit),
                Node::Open(_) | Node::Split(_) | Node::Fail(_) | Node::Abandon => {}
            }
        }
    }
}
