//! The values that an open branch suggests.

use super::branch::{Branch, Mark};
use super::members::Members;
use crate::model::plain_name;
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Set, Sort, Term, Terms, Value};

const MAX_WEIGHT: u64 = 1_000;

pub struct Builder<'a> {
    pub terms: &'a mut Terms,
    pub branch: &'a Branch,
    pub members: &'a Members,
    /// The terms from this index on are not the goal's.
    pub input_terms: usize,
    /// A term whose value is being built has none yet.
    pub values: FxHashMap<Term, Option<Value>>,
    pub atoms: usize,
}

impl Builder<'_> {
    /// There is none if it would be a part of itself.
    pub fn value(&mut self, term: Term) -> Option<Value> {
        if let Some(known) = self.values.get(&term) {
            return known.clone();
        }
        self.values.insert(term, None);
        let value = self.build(term).filter(|it| it.weight() <= MAX_WEIGHT);
        self.values.insert(term, value.clone());
        value
    }

    fn build(&mut self, term: Term) -> Option<Value> {
        let (op, is_registered) = (self.terms.op(term), self.branch.has(term, Mark::Seen));
        if let Some((_, other)) = self.branch.solution(self.terms, term) {
            return self.value(other);
        } else if op.is_constructor() {
            let parts = self.all(self.terms.args(term).to_vec())?;
            return Value::construct(self.terms, term, parts);
        }
        let is_set = self.branch.holds(self.terms.is(Sort::Set, term));
        let elements = match self.terms.args(term) {
            _ if is_registered => {
                let members = self.members.of(self.branch, term);
                members.map(|member| self.terms.arg(member, 0)).collect()
            }
            [elements @ .., Term::EMPTY] if op == Op::Listed => elements.to_vec(),
            [] if is_set => Vec::new(),
            [] => return Some(self.fresh()),
            _ => return None,
        };
        Some(Set::new(self.all(elements)?, Vec::new()).into())
    }

    fn all(&mut self, terms: Vec<Term>) -> Option<Vec<Value>> {
        terms.into_iter().map(|term| self.value(term)).collect()
    }

    fn fresh(&mut self) -> Value {
        loop {
            let name = plain_name(self.atoms);
            self.atoms += 1;
            if self.terms.compound(&name, &[]).index() >= self.input_terms {
                return Value::compound(&name, Vec::new());
            }
        }
    }
}
