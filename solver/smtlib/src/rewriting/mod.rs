//! From a term to an equivalent one that the goal language can say, and the prover likes.
//!
//! Definitions and calls are unfolded, negation is pushed inward, and a claim about a query on
//! tables becomes a quantifier over the tables' rows.

mod data;
mod guards;
mod logic;
mod operators;
mod sets;
mod transitivity;

use crate::expression::{Expr, Expressions, Function, Op};
use crate::sort::Sort;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::budget;
use std::rc::Rc;

const MAX_DEPTH: u32 = 40_000;

pub struct Rewriter<'a> {
    pub terms: &'a mut Expressions,
    defined: &'a FxHashMap<Rc<Function>, Expr>,
    /// If given, the only sets to which a `forall` may be restricted.
    pub finite_sets: Option<FxHashSet<Expr>>,
    /// The sets to which a `forall` has been restricted, which the script may mean to be infinite.
    pub guards: Vec<Expr>,
    pub is_too_deep: bool,
    bindings: FxHashMap<Expr, Expr>,
    /// Identifies the present bindings. The result for a closed term is kept under 0.
    scope: u64,
    scopes: u64,
    known: FxHashMap<Expr, (u64, Expr)>,
    /// The results of calls, negations and memberships.
    results: FxHashMap<(Op, Vec<Expr>), Expr>,
    shapes: FxHashMap<Expr, sets::Shape>,
}

impl<'a> Rewriter<'a> {
    pub fn new(terms: &'a mut Expressions, defined: &'a FxHashMap<Rc<Function>, Expr>) -> Self {
        let (finite_sets, guards, is_too_deep, bindings, known, results, shapes) =
            Default::default();
        let (scope, scopes) = (1, 1);
        Rewriter {
            terms,
            defined,
            finite_sets,
            guards,
            is_too_deep,
            bindings,
            scope,
            scopes,
            known,
            results,
            shapes,
        }
    }

    pub fn parts_of(&self, term: Expr) -> (Op, Rc<[Expr]>) {
        (self.terms[term].op.clone(), self.terms[term].arguments.clone())
    }

    pub fn rewrite(&mut self, term: Expr) -> Expr {
        budget::draw(1);
        let scope = if self.terms[term].free.is_empty() { 0 } else { self.scope };
        if let Some(&(_, result)) = self.known.get(&term).filter(|known| known.0 == scope) {
            return result;
        }
        let mut result = self.rebuild(term);
        if self.terms[result].depth > MAX_DEPTH {
            self.is_too_deep = true;
            result = self.terms.variable(self.terms[result].sort.clone());
        }
        self.known.insert(term, (scope, result));
        result
    }

    /// Rewrites with terms for variables, or for tuples of them.
    pub fn substitute(&mut self, body: Expr, patterns: &[Expr], values: &[Expr]) -> Expr {
        let mut pending: Vec<_> = patterns.iter().copied().zip(values.iter().copied()).collect();
        let mut hidden = Vec::new();
        while let Some((pattern, value)) = pending.pop() {
            // It is in its final form, and rewriting it again would rename its variables.
            if self.terms[value].free.is_empty() {
                self.known.entry(value).or_insert((0, value));
            }
            match self.parts_of(pattern) {
                (Op::Bound(_), _) => hidden.push((pattern, self.bindings.insert(pattern, value))),
                (_, fields) => pending.extend(
                    fields.iter().enumerate().map(|(at, &it)| (it, self.field(value, 0, at))),
                ),
            }
        }
        self.scopes += 1;
        let outer = std::mem::replace(&mut self.scope, self.scopes);
        let result = self.rewrite(body);
        self.scope = outer;
        for (variable, value) in hidden {
            match value {
                Some(value) => self.bindings.insert(variable, value),
                None => self.bindings.remove(&variable),
            };
        }
        result
    }

    fn remembered(&mut self, op: Op, parts: &[Expr], make: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let key = (op, parts.to_vec());
        if let Some(&known) = self.results.get(&key) {
            return known;
        }
        let result = make(self);
        self.results.insert(key, result);
        result
    }

    pub fn call(&mut self, lambda: Expr, arguments: &[Expr]) -> Expr {
        let parts = self.terms[lambda].arguments.clone();
        self.remembered(Op::Call, &[&[lambda], arguments].concat(), |this| {
            this.substitute(parts[arguments.len()], &parts, arguments)
        })
    }

    fn rewrite_all(&mut self, terms: &[Expr]) -> Vec<Expr> {
        terms.iter().map(|&term| self.rewrite(term)).collect()
    }

    /// Each binder gets new variables, so that none is ever captured.
    fn renamed(&mut self, variables: &[Expr]) -> Vec<Expr> {
        variables.iter().map(|&it| self.terms.variable(self.terms[it].sort.clone())).collect()
    }

    fn rebuild(&mut self, term: Expr) -> Expr {
        let (op, parts) = self.parts_of(term);
        match (&op, &parts[..]) {
            (Op::Bound(_), _) => self.bindings.get(&term).copied().unwrap_or(term),
            (Op::Apply(it), []) if let Some(&body) = self.defined.get(it) => self.rewrite(body),
            (Op::Lambda, _) | (_, []) => term,
            (Op::All, &[pattern, body, set]) => {
                let set = self.rewrite(set);
                self.all(set, &|this, member| this.substitute(body, &[pattern], &[member]))
            }
            (Op::Filter | Op::Map, &[pattern, body, set]) => {
                let set = self.rewrite(set);
                self.image(op, set, &|this, member| this.substitute(body, &[pattern], &[member]))
            }
            (Op::Forall, [variables @ .., body]) => {
                let renamed = self.renamed(variables);
                let body = self.substitute(*body, variables, &renamed);
                self.forall(&renamed, body)
            }
            (Op::Comprehension, [variables @ .., test, element]) => {
                let renamed = self.renamed(variables);
                let rest = [*test, *element].map(|it| self.substitute(it, variables, &renamed));
                let parts =
                    self.by_element(&renamed, rest).unwrap_or([&renamed[..], &rest].concat());
                self.terms.make(op, &parts, self.terms[term].sort.clone())
            }
            _ => {
                let arguments = self.rewrite_all(&parts);
                self.build(op, &arguments, self.terms[term].sort.clone())
            }
        }
    }

    /// An operator on arguments that are rewritten already.
    pub fn build(&mut self, op: Op, arguments: &[Expr], sort: Sort) -> Expr {
        let simpler = match (&op, arguments) {
            (Op::Apply(it), _) => self.defined.get(it).map(|&lambda| self.call(lambda, arguments)),
            (Op::Call, [lambda, arguments @ ..]) => Some(self.call(*lambda, arguments)),
            (Op::Not, &[formula]) => Some(self.not(formula)),
            (Op::And | Op::Or, _) => Some(self.junction(op == Op::And, arguments)),
            (Op::Ite, &[condition, yes, no]) => Some(self.ite(condition, yes, no)),
            (Op::Equal, &[left, right]) => Some(self.equal(left, right)),
            (Op::Distinct, _) => Some(self.distinct(arguments)),
            (&Op::Field(constructor, at), _) => Some(self.field(arguments[0], constructor, at)),
            (&Op::Is(constructor), &[whole]) => Some(self.is(constructor, whole)),
            (Op::Member, &[element, set]) => Some(self.member(element, set)),
            (Op::Subset, &[part, whole]) => Some(self.subset(part, whole)),
            (Op::Add | Op::Subtract | Op::Multiply | Op::Less | Op::AtMost | Op::Unwrap, _) => {
                self.arithmetic(&op, arguments)
            }
            (Op::Read | Op::Store | Op::ConstantArray, _) => self.array(&op, arguments, &sort),
            _ => self.set_operator(&op, arguments, &sort),
        };
        simpler.unwrap_or_else(|| self.terms.make(op, arguments, sort))
    }
}
