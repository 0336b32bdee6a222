//! Substitution, and binding and opening variables. What is substituted is always closed.

use super::terms::FIRST_PARAMETER;
use super::{Op, Term, Terms};
use crate::budget::draw;
use hashbrown::{HashMap, HashSet};

/// Results for terms that are shared, so that the work follows the graph and not the tree.
#[derive(Default)]
struct Memo {
    visits: usize,
    results: Option<HashMap<(Term, u32), Term>>,
}

/// Small terms are rebuilt faster than they are looked up.
const VISITS_BEFORE_MEMO: usize = 200;

impl Terms {
    /// Puts `values` for the free de Bruijn indices of `body`, of which there must be no more.
    pub fn instantiate(&mut self, body: Term, values: &[Term]) -> Term {
        self.instantiate_with(body, |_, index| values[index])
    }

    fn instantiate_with(&mut self, body: Term, value: impl Fn(&Terms, usize) -> Term) -> Term {
        self.rebuild(body, 0, &mut Memo::default(), &|terms, term, depth| match terms.op(term) {
            _ if terms.loose(term) <= depth => Some(term),
            Op::Bound(index) => Some(value(terms, (index - depth) as usize)),
            _ => None,
        })
    }

    /// Like `instantiate`, for a small `body` in another arena that has the same symbols. The
    /// indices below `depth` stay.
    #[inline(always)]
    pub(crate) fn copy_instance(
        &mut self,
        home: &Terms,
        body: Term,
        depth: u32,
        values: &[Term],
    ) -> Term {
        let copy = match home.op(body) {
            Op::Bound(index) if index >= depth => values[(index - depth) as usize],
            Op::True | Op::Empty | Op::Nil => body.atom(),
            _ => self.copy_parts(home, body, depth, values),
        };
        copy.negated_if(body.is_negated())
    }

    fn copy_parts(&mut self, home: &Terms, body: Term, depth: u32, values: &[Term]) -> Term {
        if let Some(integer) = home.as_int(body) {
            return self.int(integer.clone());
        }
        let (op, parts) = (home.op(body), home.args(body));
        self.make_with(op, parts.len(), |terms, position| {
            terms.copy_instance(home, parts[position], depth + op.binds(), values)
        })
    }

    /// Builds a term from what `part` gives for each position. Few parts need no allocation.
    #[inline(always)]
    fn make_with(
        &mut self,
        op: Op,
        arity: usize,
        mut part: impl FnMut(&mut Terms, usize) -> Term,
    ) -> Term {
        let (mut few, mut many) = ([Term::TRUE; 4], Vec::new());
        let parts = few.get_mut(..arity).unwrap_or_else(|| {
            many.resize(arity, Term::TRUE);
            &mut many
        });
        for (position, slot) in parts.iter_mut().enumerate() {
            *slot = part(self, position);
        }
        self.make(op, parts)
    }

    /// Replaces each variable or witness for which `value` gives a term.
    pub fn substitute(&mut self, term: Term, value: &impl Fn(Term) -> Option<Term>) -> Term {
        self.substitute_with(term, |_, unknown| value(unknown))
    }

    fn substitute_with(
        &mut self,
        term: Term,
        value: impl Fn(&Terms, Term) -> Option<Term>,
    ) -> Term {
        self.rebuild(term, 0, &mut Memo::default(), &|terms, term, _| match terms.op(term) {
            _ if !terms.has_unknowns(term) => Some(term),
            Op::Var(_) | Op::Witness(_) => Some(value(terms, term).unwrap_or(term)),
            _ => None,
        })
    }

    /// Turns `variables` into the free de Bruijn indices of a closed term.
    pub fn bind(&mut self, variables: &[Term], body: Term) -> Term {
        let many: Option<HashMap<Term, usize>> =
            (variables.len() > 16).then(|| variables.iter().copied().zip(0..).collect());
        let position = |term| match &many {
            Some(positions) => positions.get(&term).copied(),
            None => variables.iter().rposition(|&variable| variable == term),
        };
        self.rebuild(body, 0, &mut Memo::default(), &|terms, term, depth| match position(term) {
            Some(position) => Some(terms.make(Op::Bound(depth + position as u32), &[])),
            None => (!terms.has_unknowns(term) || terms.args(term).is_empty()).then_some(term),
        })
    }

    pub fn exists(&mut self, variables: &[Term], body: Term) -> Term {
        if variables.is_empty() {
            return body;
        }
        let body = self.bind(variables, body);
        self.make(Op::Exists(variables.len() as u32), &[body])
    }

    /// Fresh variables for those of a closed `Exists` or `Ris`, and its arguments in terms of them.
    pub fn open(&mut self, binder: Term) -> (Vec<Term>, Vec<Term>) {
        let variables: Vec<Term> = (0..self.op(binder).binds()).map(|_| self.fresh()).collect();
        let parts = self.args(binder).to_vec();
        let parts = parts.into_iter().map(|part| self.instantiate(part, &variables)).collect();
        (variables, parts)
    }

    /// The witness of each variable of a closed `Exists`.
    pub fn witnesses(&mut self, exists: Term) -> Vec<Term> {
        (0..self.op(exists).binds()).map(|it| self.make(Op::Witness(it), &[exists])).collect()
    }

    /// What a closed, defined literal stands for.
    pub fn unfold(&mut self, literal: Term) -> Option<Term> {
        let body = self.definition(literal)?.body;
        let meaning = match self.op(literal) {
            Op::Claim(_) => self.instantiate_with(body, |terms, index| terms.arg(literal, index)),
            _ => self.substitute_with(body, |terms, unknown| {
                let Op::Var(number) = terms.op(unknown) else { return None };
                terms.args(literal).get(number.checked_sub(FIRST_PARAMETER)? as usize).copied()
            }),
        };
        Some(meaning.negated_if(literal.is_negated()))
    }

    /// The variables and witnesses of a term, each once.
    pub fn unknowns(&self, term: Term) -> Vec<Term> {
        let mut found = Vec::new();
        self.visit_open_parts(term, |part| {
            found.extend(self.args(part).is_empty().then_some(part))
        });
        found
    }

    /// Visits each part that has a variable or a witness in it, once, from left to right.
    pub(super) fn visit_open_parts(&self, term: Term, mut visit: impl FnMut(Term)) {
        let (mut seen, mut pending) = (HashSet::new(), vec![term.atom()]);
        while let Some(part) = pending.pop() {
            if self.has_unknowns(part) && seen.insert(part) {
                draw(1 + self.args(part).len() as u64);
                visit(part);
                pending.extend(self.args(part).iter().rev().map(|argument| argument.atom()));
            }
        }
    }

    /// Rebuilds `term` from the top down, except where `replace` gives the result for a part.
    #[inline(always)]
    fn rebuild(
        &mut self,
        term: Term,
        depth: u32,
        memo: &mut Memo,
        replace: &impl Fn(&mut Terms, Term, u32) -> Option<Term>,
    ) -> Term {
        let result = match replace(self, term.atom(), depth) {
            Some(result) => result,
            None => self.rebuild_parts(term.atom(), depth, memo, replace),
        };
        result.negated_if(term.is_negated())
    }

    fn rebuild_parts(
        &mut self,
        atom: Term,
        depth: u32,
        memo: &mut Memo,
        replace: &impl Fn(&mut Terms, Term, u32) -> Option<Term>,
    ) -> Term {
        memo.visits += 1;
        let remember = memo.visits > VISITS_BEFORE_MEMO;
        if let Some(&result) = memo.results.as_ref().and_then(|it| it.get(&(atom, depth))) {
            return result;
        }
        let op = self.op(atom);
        let result = self.make_with(op, self.args(atom).len(), |terms, position| {
            terms.rebuild(terms.arg(atom, position), depth + op.binds(), memo, replace)
        });
        if remember {
            memo.results.get_or_insert_default().insert((atom, depth), result);
        }
        result
    }
}
