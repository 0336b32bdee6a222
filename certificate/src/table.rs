//! The rule table, as formulas.

use crate::elaborate::read_rows;
use crate::format::{Model, Proof};
use crate::logic::{Definition, Op, Symbol, Term, Terms};
use crate::pool::Pool;
use crate::step::RuleId;
use crate::syntax::{Error, parse_table};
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

/// The terms, the formulas of the rules and then the constraints, the rules, and the constraints.
type Encoded = (Pool, Proof, Vec<Rule>, Vec<(String, usize)>);

impl Table {
    pub fn read(text: &str) -> Result<Table, Error> {
        read_rows(&parse_table(text)?)
    }

    /// The table as it has been read, without the terms that only reading needed.
    pub fn encode(mut self) -> Result<Vec<u8>, String> {
        let mut constraints: Vec<_> = self.constraints.drain().collect();
        constraints.sort_by_key(|(_, constraint)| constraint.name.0);
        let mut values: Vec<Term> =
            self.rules.iter().flat_map(|it| [it.condition, it.left, it.right]).collect();
        for (name, constraint) in &constraints {
            let claim = self.terms.claim(name, &vec![Term::EMPTY; constraint.arity]);
            let definition = self.terms.definition(claim).ok_or("a constraint has no claim")?;
            values.extend([constraint.sorts, definition.body]);
        }
        let mut formulas = Proof::Model(Model { values, hints: Vec::new() });
        let pool = Pool::export(&mut formulas, &self.terms, &self);
        let signatures = constraints.into_iter().map(|(name, it)| (name, it.arity)).collect();
        let encoded: Encoded = (pool, formulas, self.rules, signatures);
        bincode::serde::encode_to_vec(encoded, bincode::config::standard())
            .map_err(|it| it.to_string())
    }

    pub fn decode(bytes: &[u8]) -> Option<Table> {
        let (encoded, _) =
            bincode::serde::borrow_decode_from_slice(bytes, bincode::config::standard()).ok()?;
        let (pool, Proof::Model(formulas), rules, signatures): Encoded = encoded else {
            return None;
        };
        let mut table = Table { rules, ..Table::default() };
        let loaded = pool.load_all(&mut table.terms).ok()?;
        let mut formulas =
            formulas.values.iter().map(|it| loaded[it.index()].negated_if(it.is_negated()));
        for rule in &mut table.rules {
            [rule.condition, rule.left, rule.right] =
                [formulas.next()?, formulas.next()?, formulas.next()?];
        }
        for (text, arity) in signatures {
            let (name, sorts, body) =
                (table.terms.symbol(&text), formulas.next()?, formulas.next()?);
            table.terms.define(Op::Claim(name), arity, Definition { body, is_recursive: false });
            table.constraints.insert(text, Constraint { name, arity, sorts });
        }
        table.start = table.terms.definitions_only();
        Some(table)
    }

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

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.0 as usize]
    }

    pub fn find_rule(&self, name: &str) -> Option<RuleId> {
        self.rules.iter().position(|rule| rule.name == name).map(|position| RuleId(position as u32))
    }
}
