//! The rule table, as formulas.

use crate::elaborate::read_rows;
use crate::logic::{Symbol, Term, Terms};
use crate::step::RuleId;
use crate::syntax::{Error, parse_table};
use hashbrown::HashMap;

#[derive(Default)]
pub struct Table {
    /// The arena of the rows, with which every problem starts.
    pub terms: Terms,
    pub rules: Vec<Rule>,
    pub constraints: HashMap<String, Constraint>,
}

/// A `rule` or a `lemma`. Its variables are free de Bruijn indices in its formulas.
pub struct Rule {
    pub name: String,
    /// The variables that a step gives values to, in order of first occurrence.
    pub variables: Vec<String>,
    pub condition: Term,
    pub left: Term,
    pub right: Term,
    pub is_equivalence: bool,
}

/// A `define` row. Its claim is a definition in the arena.
#[derive(Clone, Copy)]
pub struct Constraint {
    pub name: Symbol,
    pub arity: usize,
    pub sorts: Term,
}

impl Table {
    pub fn read(text: &str) -> Result<Table, Error> {
        read_rows(&parse_table(text)?)
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.0 as usize]
    }

    pub fn find_rule(&self, name: &str) -> Option<RuleId> {
        self.rules.iter().position(|rule| rule.name == name).map(|position| RuleId(position as u32))
    }
}
