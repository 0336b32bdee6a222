//! The rule table, as formulas.

use crate::logic::{Op, Sort, Symbol, Term, Terms};
use crate::step::RuleId;
use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

#[derive(Default)]
pub struct Table {
    /// The arena of the rows. Their formulas reach another through [`Table::instantiate`].
    pub terms: Terms,
    /// The definitions alone, with which every problem starts.
    pub(crate) start: Terms,
    pub rules: Vec<Rule>,
    pub constraints: HashMap<String, Constraint>,
}

/// A `rule` or a `lemma`. Its variables are free de Bruijn indices in its formulas.
#[derive(Serialize, Deserialize)]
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
    /// A formula of a row, with `values` for its variables, in a problem's arena.
    pub fn instantiate(&self, terms: &mut Terms, formula: Term, values: &[Term]) -> Term {
        terms.copy_instance(&self.terms, formula, 0, values)
    }

    /// Visits the literals of the clause that says that an instance of a rule holds.
    pub fn clause(
        &self,
        terms: &mut Terms,
        rule: &Rule,
        backwards: bool,
        values: &[Term],
        mut visit: impl FnMut(Term),
    ) {
        for side in
            [!rule.condition, rule.left.negated_if(!backwards), rule.right.negated_if(backwards)]
        {
            for case in self.terms.disjuncts(side) {
                let case = self.instantiate(terms, case, values);
                terms.disjuncts(case).for_each(&mut visit);
            }
        }
    }

    /// The sort that a constraint's sort condition asks of one of its arguments.
    pub fn sort_of(&self, constraint: &str, position: usize) -> Option<Sort> {
        let terms = &self.terms;
        terms.conjuncts(self.constraints.get(constraint)?.sorts).find_map(|test| {
            match terms.op(test) {
                Op::Is(sort) if terms.op(terms.arg(test, 0)) == Op::Bound(position as u32) => {
                    Some(sort)
                }
                _ => None,
            }
        })
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.0 as usize]
    }

    pub fn find_rule(&self, name: &str) -> Option<RuleId> {
        self.rules.iter().position(|rule| rule.name == name).map(|position| RuleId(position as u32))
    }
}
