//! A clause, prepared for evaluation on sets.

use super::space::{Cell, Space};
use super::tuples::{Columns, Pattern};
use crate::analysis::columns;
use crate::limits::Stop;
use hashbrown::HashMap;
use setcert_certificate::definite::{Definite, FILLER, Literal, Symbol};
use std::collections::BTreeSet;

pub struct Rule {
    pub clause: u32,
    pub predicate: Symbol,
    pub columns: Columns,
    pub head: Pattern,
    pub body: Vec<(Literal, Pattern)>,
    /// The last position in the body that needs each variable. The head comes after the body.
    last_uses: HashMap<u32, usize>,
}

impl Rule {
    pub fn new(space: &mut Space, program: &Definite, number: u32) -> Result<Rule, Stop> {
        let (terms, clause) = (&program.terms, &program.clauses[number as usize]);
        let head = space.pattern(terms, terms.arguments(clause.head))?;
        let mut body = Vec::new();
        for literal in &clause.body {
            body.push((*literal, space.pattern(terms, terms.arguments(literal.atom))?));
        }
        let patterns = body.iter().map(|(_, pattern)| pattern).chain([&head]).enumerate();
        let last_uses = patterns
            .flat_map(|(at, pattern)| pattern.occurrences.keys().map(move |v| (*v, at)))
            .collect();
        Ok(Rule {
            clause: number,
            predicate: clause.predicate,
            columns: columns(terms, clause),
            head,
            body,
            last_uses,
        })
    }

    /// The columns to keep after a position, if any can be dropped there and the head is not next.
    pub fn projection(&self, position: usize) -> Option<HashMap<Cell, Cell>> {
        let is_useful =
            position + 1 < self.body.len() && self.last_uses.values().any(|at| *at == position);
        let kept = self.last_uses.iter().filter(|(_, at)| **at > position);
        is_useful.then(|| {
            kept.map(|(variable, _)| Cell::root(self.columns[variable])).map(|c| (c, c)).collect()
        })
    }
}

/// The symbols that can occur in an argument, with their arities, and the widest tuple.
pub fn signature(program: &Definite) -> (Vec<(Symbol, usize)>, usize) {
    let (terms, mut symbols, mut width) = (&program.terms, BTreeSet::from([(FILLER, 0)]), 0);
    for clause in &program.clauses {
        width = width.max(columns(terms, clause).len());
        for atom in clause.body.iter().map(|literal| literal.atom).chain([clause.head]) {
            let mut pending = terms.arguments(atom).to_vec();
            width = width.max(pending.len());
            while let Some(term) = pending.pop() {
                symbols
                    .extend(terms.root(term).map(|symbol| (symbol, terms.arguments(term).len())));
                pending.extend(terms.arguments(term));
            }
        }
    }
    (symbols.into_iter().collect(), width)
}
