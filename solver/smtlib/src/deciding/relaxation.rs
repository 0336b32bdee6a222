//! Weakening a formula until it has no unrestricted quantifier that the prover would have to use.

use crate::expression::{Expr, Op, Origin};
use crate::rewriting::Rewriter;
use crate::sort::Sort;
use rustc_hash::{FxHashMap, FxHashSet};

/// Where a formula stands: where it is claimed, where it is denied, or both.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Claimed,
    Denied,
    Both,
}

/// A quantifier for which a Boolean constant stands, and which is known only by its instances.
pub struct Deferred {
    pub proxy: Expr,
    pub variables: Vec<Expr>,
    pub body: Expr,
}

pub struct Relaxation<'a> {
    pub rewriter: Rewriter<'a>,
    /// Each with the position of its premise, if that is tracked.
    pub formulas: Vec<(Expr, Option<usize>)>,
    pub deferred: Vec<Deferred>,
    /// Whether the formulas say all that was added.
    pub is_exact: bool,
    known: FxHashMap<(Expr, Place), Expr>,
    lemmas: FxHashSet<Expr>,
}

impl<'a> Relaxation<'a> {
    pub fn new(rewriter: Rewriter<'a>) -> Self {
        let (formulas, deferred, known, lemmas) = Default::default();
        Relaxation { rewriter, formulas, deferred, is_exact: true, known, lemmas }
    }

    /// Takes a rewritten formula.
    pub fn add(&mut self, formula: Expr, premise: Option<usize>) {
        let relaxed = self.relax(formula, Place::Claimed);
        if self.rewriter.terms[relaxed].op != Op::Truth(true) {
            self.formulas.push((relaxed, premise));
        }
    }

    pub fn add_lemma(&mut self, lemma: Expr) {
        if self.lemmas.insert(lemma) {
            self.add(lemma, None);
        }
    }

    pub fn witness(&mut self, term: Expr, number: usize, sort: Sort) -> Expr {
        self.rewriter.terms.apply(Origin::Proxy(term, number + 1), &[], sort)
    }

    fn relax(&mut self, term: Expr, place: Place) -> Expr {
        if !self.rewriter.terms[term].is_quantified {
            return term;
        } else if let Some(&known) = self.known.get(&(term, place)) {
            return known;
        }
        let relaxed = self.relax_anew(term, place);
        self.known.insert((term, place), relaxed);
        relaxed
    }

    fn relax_anew(&mut self, term: Expr, place: Place) -> Expr {
        let (op, parts) = self.rewriter.parts_of(term);
        let node = &self.rewriter.terms[term];
        let (sort, is_closed) = (node.sort.clone(), node.free.is_empty());
        let inner = match (&op, &parts[..], place) {
            (Op::Lambda, ..) => return term,
            (Op::Forall, [variables @ .., body], _) if is_closed => {
                return self.closed(term, variables, *body, place);
            }
            (Op::All, &[pattern, body, set], _)
                if is_closed && (place != Place::Claimed || !self.is_existential(body, true)) =>
            {
                let (is_member, variables) =
                    (self.rewriter.member(pattern, set), self.rewriter.terms[pattern].free.clone());
                let body = self.rewriter.implies(is_member, body);
                return self.closed(term, &variables, body, place);
            }
            (Op::Forall, _, Place::Denied) | (Op::And | Op::Or | Op::All, ..) => place,
            (Op::Forall | Op::Comprehension, ..) => return self.opaque(term),
            (Op::Not, _, Place::Claimed) => Place::Denied,
            (Op::Not, _, Place::Denied) => Place::Claimed,
            _ => Place::Both,
        };
        let relax = |&part: &Expr| {
            let is_formula = self.rewriter.terms[part].sort == Sort::Bool;
            self.relax(part, if is_formula { inner } else { Place::Both })
        };
        let parts: Vec<Expr> = parts.iter().map(relax).collect();
        self.rewriter.terms.make(op, &parts, sort)
    }

    /// Whether each quantifier in the formula asks only for witnesses.
    fn is_existential(&self, formula: Expr, is_claimed: bool) -> bool {
        setcert_certificate::budget::draw(1);
        let node = &self.rewriter.terms[formula];
        match (&node.op, &node.arguments[..]) {
            _ if !node.is_quantified => true,
            (Op::Not, &[inner]) => self.is_existential(inner, !is_claimed),
            (Op::And | Op::Or | Op::All, parts) => {
                parts.iter().all(|&it| self.is_existential(it, is_claimed))
            }
            (Op::Forall, &[.., body]) => !is_claimed && self.is_existential(body, false),
            _ => false,
        }
    }

    fn proxy(&mut self, term: Expr) -> Expr {
        self.is_exact = false;
        let terms = &mut *self.rewriter.terms;
        terms.apply(Origin::Proxy(term, 0), &terms[term].free.clone(), terms[term].sort.clone())
    }

    fn opaque(&mut self, term: Expr) -> Expr {
        let proxy = self.proxy(term);
        if self.rewriter.terms[term].free.is_empty() {
            // The set may be infinite, which the goal's variable for it cannot be.
            self.rewriter.guards.push(term);
            let meaning = self.rewriter.equal(proxy, term);
            self.add_lemma(meaning);
        }
        proxy
    }

    fn closed(&mut self, term: Expr, variables: &[Expr], body: Expr, place: Place) -> Expr {
        if place == Place::Claimed {
            let proxy = self.proxy(term);
            self.deferred.push(Deferred { proxy, variables: variables.to_vec(), body });
            return proxy;
        }
        let sorts = self.rewriter.terms.sorts(variables).into_iter().enumerate();
        let witnesses: Vec<Expr> = sorts.map(|(at, sort)| self.witness(term, at, sort)).collect();
        let at_witnesses = self.rewriter.substitute(body, variables, &witnesses);
        if place == Place::Denied {
            return self.relax(at_witnesses, place);
        }
        let proxy = self.closed(term, variables, body, Place::Claimed);
        let lemma = self.rewriter.implies(at_witnesses, proxy);
        self.add_lemma(lemma);
        proxy
    }
}
