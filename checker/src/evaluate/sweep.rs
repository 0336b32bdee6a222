//! A variable that ranges over long runs of integers.
//!
//! Where a formula only compares the variable and looks it up in sets, its truth changes at a few
//! edges alone, and one integer speaks for all up to the next edge.

use super::quantifier::Pass;
use super::{Evaluator, Outcome, floor_divide};
use dashu_int::IBig;
use setcert_certificate::logic::{Op, Set, Term, Value};

/// A run this short is gone through one by one.
const SHORT_RUN: u8 = 16;

impl Evaluator<'_> {
    /// Solves `rest` for each integer of `runs` as the value of `variable`.
    pub(super) fn sweep(
        &mut self,
        variable: Term,
        runs: &[(IBig, IBig)],
        rest: &[Term],
        pass: &mut Pass,
    ) -> Outcome<bool> {
        let mut edges = Vec::new();
        let mut is_piecewise = runs.iter().any(|(low, high)| high - low > SHORT_RUN.into())
            && pass.pattern.is_none_or(|pattern| pattern == variable);
        let formula = if is_piecewise { self.terms.and(rest) } else { Term::TRUE };
        is_piecewise = is_piecewise
            && self.unbound(formula).iter().all(|&other| other == variable)
            && self.edges(formula, variable, &mut edges)?;
        if !is_piecewise {
            return self.each(variable, Set::new([], runs.to_vec()).elements(), rest, pass);
        }
        edges.sort();
        for (low, high) in runs {
            let mut start = low.clone();
            while start <= *high {
                let next = edges.get(edges.partition_point(|edge| *edge <= start));
                let end = next.map_or(high.clone(), |edge| high.clone().min(edge - 1));
                if self.at(variable, start.clone(), |this| this.truth(formula))? {
                    if pass.pattern.is_none() {
                        return Ok(true);
                    }
                    pass.runs.push((start, end.clone()));
                }
                start = end + 1;
            }
        }
        Ok(false)
    }

    fn at<T>(
        &mut self,
        variable: Term,
        integer: IBig,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        self.with_scope(&[variable], |this| {
            this.bound.insert(variable, Value::Int(integer));
            work(this)
        })
    }

    /// Adds each integer at which the formula's truth may differ from that at the integer before.
    /// Returns false if there may be others.
    fn edges(&mut self, formula: Term, variable: Term, edges: &mut Vec<IBig>) -> Outcome<bool> {
        if self.is_ready(formula) {
            return Ok(true);
        }
        match (self.terms.op(formula), self.terms.args(formula).to_vec().as_slice()) {
            (Op::And, parts) => {
                for &part in parts {
                    if !self.nested(|this| this.edges(part, variable, edges))? {
                        return Ok(false);
                    }
                }
            }
            (Op::Is(_) | Op::IsPair, &[tested]) if tested == variable => {}
            (Op::In, &[element, set]) if element == variable && self.is_ready(set) => {
                let set = self.value(set)?;
                self.budget.spend(8 * set.weight())?;
                edges.extend(
                    set.members().runs().iter().flat_map(|(low, high)| [low.clone(), high + 1]),
                );
            }
            (Op::Le | Op::Eq, &[left, right])
                if self.is_linear(left)? && self.is_linear(right)? =>
            {
                let mut gap = |at| {
                    self.at(variable, at, |this| {
                        Ok(this.value(left)?.number() - this.value(right)?.number())
                    })
                };
                let offset = gap(IBig::ZERO)?;
                let crossing = floor_divide(&-&offset, &(gap(IBig::ONE)? - &offset));
                edges.extend([&crossing + 1, crossing]);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Whether a term is linear in the one variable that is unbound.
    fn is_linear(&mut self, term: Term) -> Outcome<bool> {
        let parts = self.terms.args(term).to_vec();
        let varying: Vec<Term> = parts.into_iter().filter(|&part| !self.is_ready(part)).collect();
        match self.terms.op(term) {
            Op::Var(_) => return Ok(true),
            Op::Add | Op::Sub => {}
            Op::Mul if varying.len() < 2 => {}
            _ => return Ok(self.is_ready(term)),
        }
        varying
            .into_iter()
            .try_fold(true, |so_far, part| Ok(so_far && self.nested(|this| this.is_linear(part))?))
    }
}
