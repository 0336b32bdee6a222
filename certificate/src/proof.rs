//! The three kinds of evidence about a formula.

use crate::derivation::Derivation;
use crate::model::{Model, Reference, visit_steps};
use crate::step::Step;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Proof {
    /// Steps, of which the last gives the empty clause.
    Refutation(Vec<Step>),
    Model(Model),
    Derivation(Derivation),
}

impl Proof {
    pub fn visit(&mut self, visit: &mut impl FnMut(Reference)) {
        match self {
            Proof::Refutation(steps) => visit_steps(steps, visit),
            Proof::Model(model) => model.visit(visit),
            Proof::Derivation(derivation) => derivation.visit(visit),
        }
    }
}
