//! Normal forms: bindings are substituted, known sorts are used, and ground parts are evaluated.

use super::Store;
use crate::evaluate::Evaluator;
use setcert_certificate::logic::{MAX_TERM_DEPTH, Op, Sort, Term};

impl Store {
    /// Fails on a variable that this branch does not have, so that such a one stays fresh.
    pub fn normal(&mut self, term: Term) -> Result<Term, String> {
        self.scratch.clear();
        self.normal_at(term, 0)
    }

    /// The sort of a normal form, if it is known.
    pub fn sort(&self, term: Term) -> Option<Sort> {
        match self.terms.op(term) {
            Op::Var(number) => self.variables.get(number as usize)?.sort,
            op => op.sort(),
        }
    }

    /// In the order of their numbers, which is the same in every arena.
    pub fn variables_of(&self, term: Term) -> Vec<Term> {
        let mut variables = self.terms.unknowns(term);
        variables.sort_by_key(|&variable| self.number(variable));
        variables
    }

    pub fn number(&self, variable: Term) -> Option<usize> {
        if let Op::Var(number) = self.terms.op(variable) { Some(number as usize) } else { None }
    }

    fn normal_at(&mut self, term: Term, depth: u32) -> Result<Term, String> {
        let too_deep = || format!("a term is nested more than {MAX_TERM_DEPTH} deep");
        let atom = term.atom();
        if let Some(&Some(known)) = self.normal_forms.get(atom.index()) {
            return Ok(known.negated_if(term.is_negated()));
        }
        // A level of a term may pass through a binding or two on the way.
        if depth > 3 * MAX_TERM_DEPTH {
            return Err(too_deep());
        }
        self.budget.spend(1)?;
        let result = match self.terms.op(atom) {
            Op::Var(number) => match self.variables.get(number as usize) {
                Some(variable) => {
                    variable.value.map_or(Ok(atom), |value| self.normal_at(value, depth + 1))?
                }
                None => return Err("a term has a variable that is not on this branch".into()),
            },
            Op::Witness(_) => return Err("a constraint cannot hold a witness".into()),
            op => {
                let first = self.scratch.len();
                for position in 0..self.terms.args(atom).len() {
                    let part = self.normal_at(self.terms.arg(atom, position), depth + 1)?;
                    self.scratch.push(part);
                }
                let parts = &self.scratch[first..];
                let is_same = parts == self.terms.args(atom);
                let rebuilt = if is_same { atom } else { self.terms.make(op, parts) };
                self.scratch.truncate(first);
                if self.terms.depth(rebuilt) > MAX_TERM_DEPTH {
                    return Err(too_deep());
                }
                self.reduce(rebuilt.atom())?.negated_if(rebuilt.is_negated())
            }
        };
        self.remember(atom, result);
        Ok(result.negated_if(term.is_negated()))
    }

    /// Simplifies a term whose arguments are normal.
    fn reduce(&mut self, term: Term) -> Result<Term, String> {
        if let Some(&Some(known)) = self.normal_forms.get(term.index()) {
            return Ok(known);
        }
        let sort_at = |position| self.sort(self.terms.arg(term, position));
        let result = match self.terms.op(term) {
            Op::Is(sort) if sort_at(0).is_some() => {
                Term::FALSE.negated_if(sort_at(0) == Some(sort))
            }
            Op::Eq if sort_at(0).zip(sort_at(1)).is_some_and(|(left, right)| left != right) => {
                Term::FALSE
            }
            _ if self.terms.has_unknowns(term) || !self.terms.is_closed(term) => term,
            Op::Call(_) | Op::NegCall(_) | Op::Exists(_) if !self.is_plain => term,
            Op::True | Op::And | Op::Effect(_) | Op::Product => term,
            op if op.is_constructor() => term,
            _ => self.evaluate(term)?,
        };
        self.remember(term, result);
        Ok(result)
    }

    /// What is too large to evaluate, or needs a hint, stays as it is.
    fn evaluate(&mut self, term: Term) -> Result<Term, String> {
        let is_formula = self.terms.op(term).is_formula();
        let mut evaluator = Evaluator::without_hints(&mut self.terms, &mut self.budget);
        let result = if is_formula {
            evaluator.holds(term).map(|holds| Term::FALSE.negated_if(holds))
        } else {
            evaluator.ground_value(term).map(|value| value.to_term(&mut self.terms))
        };
        self.budget.spend(1)?;
        Ok(result.unwrap_or(term))
    }

    fn remember(&mut self, term: Term, normal: Term) {
        if !self.terms.has_unknowns(term) {
            self.normal_forms.resize(self.terms.count(), None);
            self.normal_forms[term.index()] = Some(normal);
        }
    }
}
