//! Models, with the hints that settle their unrestricted quantifiers.

use crate::logic::Term;
use crate::step::Step;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Model {
    /// A ground term for each variable of the goal, in order of first occurrence.
    pub values: Vec<Term>,
    /// Settles each ground `Exists` that evaluation cannot go through by itself.
    pub hints: Vec<(Term, Hint)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Hint {
    Witnesses(Vec<Term>),
    Refutation(Vec<Step>),
}

/// A part of a proof that refers to something outside it.
pub enum Reference<'a> {
    Term(&'a mut Term),
    Rule(&'a mut crate::step::RuleId),
}

impl Model {
    pub fn visit(&mut self, visit: &mut impl FnMut(Reference)) {
        self.values.iter_mut().for_each(|value| visit(Reference::Term(value)));
        for (formula, hint) in &mut self.hints {
            visit(Reference::Term(formula));
            match hint {
                Hint::Witnesses(values) => {
                    values.iter_mut().for_each(|value| visit(Reference::Term(value)))
                }
                Hint::Refutation(steps) => visit_steps(steps, visit),
            }
        }
    }
}

pub fn visit_steps(steps: &mut [Step], visit: &mut impl FnMut(Reference)) {
    for step in steps {
        step.visit_terms(&mut |term| visit(Reference::Term(term)));
        if let Step::Rule { rule, .. } = step {
            visit(Reference::Rule(rule));
        }
    }
}
