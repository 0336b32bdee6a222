//! The lemmas that a goal gets when its model is none of the script.

use super::instances::{Choice, false_instances};
use super::relaxation::Relaxation;
use crate::expression::{Expr, Op, Origin};
use crate::model::Model;
use crate::sort::Sort;
use crate::value::Value;

/// In the first round and every so many, instances at any terms are taken even if matching has found some.
const THOROUGH_EVERY: usize = 4;

impl Relaxation<'_> {
    /// Every term of the goal and of the deferred quantifiers.
    pub fn parts(&self) -> Vec<Expr> {
        self.rewriter.terms.parts(&self.roots())
    }

    fn roots(&self) -> Vec<Expr> {
        let bodies = self.deferred.iter().map(|it| it.body);
        self.formulas.iter().map(|it| it.0).chain(bodies).collect()
    }

    /// Adds what follows from the script and may rule out this model. Says whether there was any.
    pub fn refine(&mut self, model: &Model, round: usize) -> bool {
        let (before, parts) = (self.formulas.len(), self.parts());
        for &part in &parts {
            if self.rewriter.terms[part].op == Op::Fold && self.rewriter.terms[part].free.is_empty()
            {
                self.unfold(part);
            }
        }
        if self.deferred.is_empty() {
            return self.formulas.len() > before;
        }
        let is_thorough = round == 1 || round.is_multiple_of(THOROUGH_EVERY);
        self.instantiate(model, is_thorough);
        if self.formulas.len() == before {
            self.instantiate(model, true);
        }
        if self.formulas.len() == before {
            parts.iter().for_each(|&part| self.name_difference(part));
        }
        self.formulas.len() > before
    }

    fn instantiate(&mut self, model: &Model, is_thorough: bool) {
        for (position, choice) in
            false_instances(self.rewriter.terms, model, &self.deferred, &self.roots(), is_thorough)
        {
            let quantifier = &self.deferred[position];
            let (proxy, variables, body) =
                (quantifier.proxy, quantifier.variables.clone(), quantifier.body);
            let values = match choice {
                Choice::Terms(terms) => terms,
                Choice::Values(values) => {
                    let sorted =
                        values.iter().zip(self.rewriter.terms.sorts(&variables)).enumerate();
                    let term = |(at, (value, sort)): (usize, (&Value, Sort))| {
                        let literal = self.rewriter.terms.literal(value, &sort);
                        literal.unwrap_or_else(|| self.witness(proxy, at, sort))
                    };
                    sorted.map(term).collect()
                }
            };
            let instance = self.rewriter.substitute(body, &variables, &values);
            let lemma = self.rewriter.implies(proxy, instance);
            self.add_lemma(lemma);
        }
    }

    /// Gives a term to the member that makes a claim about sets false, so that instances can have it.
    fn name_difference(&mut self, claim: Expr) {
        let (op, parts) = self.rewriter.parts_of(claim);
        let (Op::Equal | Op::Subset | Op::All, Some(&set), []) =
            (&op, parts.last(), &self.rewriter.terms[claim].free[..])
        else {
            return;
        };
        let Some(element) = self.rewriter.terms[set].sort.element().cloned() else { return };
        let witness = self.witness(claim, 0, element);
        let rewriter = &mut self.rewriter;
        let is_within = rewriter.member(witness, set);
        let holds_there = match op {
            Op::All => {
                let holds = rewriter.substitute(parts[1], &parts[..1], &[witness]);
                rewriter.implies(is_within, holds)
            }
            _ => {
                let is_in_first = rewriter.member(witness, parts[0]);
                if op == Op::Equal {
                    rewriter.equal(is_in_first, is_within)
                } else {
                    rewriter.implies(is_in_first, is_within)
                }
            }
        };
        let lemma = rewriter.implies(holds_there, claim);
        self.add_lemma(lemma);
    }

    /// One step of a fold: on the member that it takes last, and the fold of the others.
    fn unfold(&mut self, fold: Expr) {
        let rewriter = &mut self.rewriter;
        let [step, start, set] = [0, 1, 2].map(|at| rewriter.terms[fold].arguments[at]);
        let (sort, result) = (rewriter.terms[set].sort.clone(), rewriter.terms[fold].sort.clone());
        let (element, empty) =
            (sort.arguments()[0].clone(), rewriter.terms.listed(&[], sort.clone()));
        let choice = rewriter.terms.apply(Origin::Order(step), &[set], element.clone());
        let last = rewriter.terms.make(Op::Choose, &[choice, set], element);
        let taken = rewriter.terms.listed(&[last], sort.clone());
        let rest = rewriter.build(Op::Minus, &[set, taken], sort);
        let [of_rest, of_none] = [rest, empty]
            .map(|it| rewriter.terms.make(Op::Fold, &[step, start, it], result.clone()));
        let whole = rewriter.call(step, &[last, of_rest]);
        let cases = [rewriter.equal(set, empty), rewriter.equal(fold, whole)];
        for lemma in [rewriter.equal(of_none, start), rewriter.or(&cases)] {
            self.add_lemma(lemma);
        }
    }
}
