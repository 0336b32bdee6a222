//! The rule table from its text, and the bytes in which the checker's build keeps it.

use crate::elaborate::read_rows;
use crate::logic::{Definition, Op, Term};
use crate::model::Model;
use crate::pool::Pool;
use crate::proof::Proof;
use crate::syntax::{Error, parse_table};
use crate::table::{Constraint, Rule, Table};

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
}
