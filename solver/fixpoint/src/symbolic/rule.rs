//! A clause, prepared for evaluation on sets.

use super::space::{Cell, Space};
use super::tuples::{Columns, Pattern};
use crate::limits::Stop;
use hashbrown::HashMap;
use setcert_certificate::definite::{Clause, Definite, FILLER, Literal, Node, Symbol, Term, Terms};
use std::collections::{BTreeSet, VecDeque};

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

/// Numbers the variables in the order of the cells where they first occur, so that matching an
/// atom hardly reorders its diagram.
pub fn columns(terms: &Terms, clause: &Clause) -> Columns {
    let mut columns = Columns::new();
    for atom in std::iter::once(clause.head).chain(clause.body.iter().map(|literal| literal.atom)) {
        // Each entry holds the terms at one path, by column.
        let mut paths = VecDeque::from([terms.arguments(atom).to_vec()]);
        while let Some(row) = paths.pop_front() {
            let mut children: Vec<Vec<Term>> = Vec::new();
            for term in row.into_iter().filter(|term| terms.variables(*term) > 0) {
                if let Node::Var(variable) = terms.node(term) {
                    let fresh = columns.len();
                    columns.entry(*variable).or_insert(fresh);
                }
                children.resize(children.len().max(terms.arguments(term).len()), Vec::new());
                children
                    .iter_mut()
                    .zip(terms.arguments(term))
                    .for_each(|(row, child)| row.push(*child));
            }
            paths.extend(children);
        }
    }
    columns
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
