//! Substitution, and binding and opening variables. What is substituted is always closed.

use super::{Op, Term, Terms};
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
        self.rebuild(body, 0, &mut Memo::default(), &|terms, term, depth| match terms.op(term) {
            _ if terms.loose(term) <= depth => Some(term),
            Op::Bound(index) => Some(values[(index - depth) as usize]),
            _ => None,
        })
    }

    /// Replaces each variable or witness for which `value` gives a term.
    pub fn substitute(&mut self, term: Term, value: &impl Fn(Term) -> Option<Term>) -> Term {
        self.rebuild(term, 0, &mut Memo::default(), &|terms, term, _| match terms.op(term) {
            _ if !terms.has_unknowns(term) => Some(term),
            Op::Var(_) | Op::Witness(_) => Some(value(term).unwrap_or(term)),
            _ => None,
        })
    }

    /// Turns `variables` into the free de Bruijn indices of a closed term.
    pub fn bind(&mut self, variables: &[Term], body: Term) -> Term {
        let positions: HashMap<Term, u32> = variables.iter().copied().zip(0..).collect();
        self.rebuild(
            body,
            0,
            &mut Memo::default(),
            &|terms, term, depth| match positions.get(&term) {
                Some(position) => Some(terms.make(Op::Bound(depth + position), &[])),
                None => (!terms.has_unknowns(term) || terms.args(term).is_empty()).then_some(term),
            },
        )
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

    /// What a closed, defined literal stands for.
    pub fn unfold(&mut self, literal: Term) -> Option<Term> {
        let body = self.definition(literal)?.body;
        let arguments = self.args(literal).to_vec();
        Some(self.instantiate(body, &arguments).negated_if(literal.is_negated()))
    }

    /// The variables and witnesses of a term, each once.
    pub fn unknowns(&self, term: Term) -> Vec<Term> {
        let (mut found, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![term.atom()]);
        while let Some(term) = pending.pop() {
            if self.has_unknowns(term) && seen.insert(term) {
                match self.args(term) {
                    [] => found.push(term),
                    arguments => {
                        pending.extend(arguments.iter().rev().map(|argument| argument.atom()))
                    }
                }
            }
        }
        found
    }

    /// Rebuilds `term` from the top down, except where `replace` gives the result for a part.
    fn rebuild(
        &mut self,
        term: Term,
        depth: u32,
        memo: &mut Memo,
        replace: &impl Fn(&mut Terms, Term, u32) -> Option<Term>,
    ) -> Term {
        let (atom, negated) = (term.atom(), term.is_negated());
        if let Some(result) = replace(self, atom, depth) {
            return result.negated_if(negated);
        }
        memo.visits += 1;
        let remember = memo.visits > VISITS_BEFORE_MEMO;
        if let Some(result) = memo.results.as_ref().and_then(|it| it.get(&(atom, depth))) {
            return result.negated_if(negated);
        }
        let op = self.op(atom);
        let mut part = |terms: &mut Terms, position| {
            terms.rebuild(terms.arg(atom, position), depth + op.binds(), memo, replace)
        };
        let result = match self.args(atom).len() {
            1 => {
                let parts = [part(self, 0)];
                self.make(op, &parts)
            }
            2 => {
                let parts = [part(self, 0), part(self, 1)];
                self.make(op, &parts)
            }
            arity => {
                let parts: Vec<Term> = (0..arity).map(|position| part(self, position)).collect();
                self.make(op, &parts)
            }
        };
        if remember {
            memo.results.get_or_insert_default().insert((atom, depth), result);
        }
        result.negated_if(negated)
    }
}
