//! The clauses that a goal reaches, as conjunctions of literals.

use super::{Symbol, Term, Terms};
use crate::source::{Question, Source};
use crate::syntax::{Document, Error, Span};
use hashbrown::{HashMap, HashSet};

#[derive(Clone, Copy, Debug)]
pub struct Literal {
    pub predicate: Symbol,
    pub atom: Term,
    pub is_negated: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub predicate: Symbol,
    pub head: Term,
    pub body: Vec<Literal>,
    /// Its variables are numbered below this.
    pub variables: usize,
}

/// A definite program with stratified negation. The goal, `=`, each disjunction and each negated
/// formula are predicates of their own, whose names start with `$`.
#[derive(Clone, Default)]
pub struct Definite {
    pub terms: Terms,
    pub clauses: Vec<Clause>,
    /// The goal's named variables, which are the arguments of its predicate.
    pub names: Vec<String>,
    /// The positions of the document's items that the goal reaches, in order.
    pub(super) reached: Vec<usize>,
    by_predicate: HashMap<Symbol, Vec<u32>>,
    /// Clauses by predicate, argument, and that argument's symbol in the head if it has one.
    by_argument: HashMap<(Symbol, usize, Option<Symbol>), Vec<u32>>,
}

impl Definite {
    pub fn goal(&mut self) -> Symbol {
        self.terms.symbol("$goal".into(), self.names.len())
    }

    /// The text that a certificate for this program and its goal carries.
    pub fn source(&self, goal: &str, document: &Document) -> Source {
        Source::select(Question::LeastModel(goal.into()), &self.reached, false, document)
    }

    pub(super) fn add(&mut self, clause: Clause) {
        let (number, predicate) = (self.clauses.len() as u32, clause.predicate);
        self.by_predicate.entry(predicate).or_default().push(number);
        for (index, argument) in self.terms.arguments(clause.head).iter().enumerate() {
            let key = (predicate, index, self.terms.root(*argument));
            self.by_argument.entry(key).or_default().push(number);
        }
        self.clauses.push(clause);
    }

    pub fn clauses_of(&self, predicate: Symbol) -> &[u32] {
        self.by_predicate.get(&predicate).map_or(&[], Vec::as_slice)
    }

    /// Includes every clause whose head unifies with the atom.
    pub fn candidates(&self, atom: Term) -> Vec<u32> {
        let Some(predicate) = self.terms.root(atom) else { return Vec::new() };
        let filed = |key| self.by_argument.get(&key).map_or(&[][..], Vec::as_slice);
        let by_argument =
            self.terms.arguments(atom).iter().enumerate().filter_map(|(index, term)| {
                let symbol = self.terms.root(*term)?;
                Some([filed((predicate, index, Some(symbol))), filed((predicate, index, None))])
            });
        let fewest = by_argument.min_by_key(|[same, open]| same.len() + open.len());
        fewest.unwrap_or([self.clauses_of(predicate), &[]]).concat()
    }

    pub(super) fn refuse_recursion_through_negation(&self) -> Result<(), Error> {
        for clause in &self.clauses {
            for negated in clause.body.iter().filter(|literal| literal.is_negated) {
                let (mut seen, mut pending) = (HashSet::new(), vec![negated.predicate]);
                while let Some(predicate) = pending.pop() {
                    if predicate == clause.predicate {
                        let message = "recursion through this negation has no meaning";
                        return Err(Error::new(negated.span, message));
                    }
                    let clauses = self.clauses_of(predicate).iter();
                    let calls = clauses.flat_map(|number| &self.clauses[*number as usize].body);
                    pending.extend(calls.map(|call| call.predicate).filter(|p| seen.insert(*p)));
                }
            }
        }
        Ok(())
    }
}
