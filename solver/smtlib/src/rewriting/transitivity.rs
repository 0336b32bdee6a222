//! The equations that follow from each case of a disjunction.

use super::Rewriter;
use crate::expression::{Expr, Op};

/// The most conjuncts of a case that is looked at.
const MAX_CONJUNCTS: usize = 16;

impl Rewriter<'_> {
    /// A search that only learns about the equations it was given tries every path through a
    /// chain of such disjunctions.
    pub fn common_equations(&mut self, disjunction: Expr) -> Vec<Expr> {
        let cases = self.operands(Op::Or, disjunction);
        let mut pairs = cases.iter().map(|&case| self.equal_pairs(case));
        let mut common = pairs.next().filter(|_| cases.len() > 1).unwrap_or_default();
        while !common.is_empty()
            && let Some(others) = pairs.next()
        {
            common.retain(|pair| others.contains(pair));
        }
        common.into_iter().map(|[left, right]| self.equal(left, right)).collect()
    }

    fn equal_pairs(&self, conjunction: Expr) -> Vec<[Expr; 2]> {
        let mut classes = Vec::<Vec<Expr>>::new();
        for conjunct in self.operands(Op::And, conjunction).into_iter().take(MAX_CONJUNCTS) {
            if self.terms[conjunct].op == Op::Equal {
                let sides = &self.terms[conjunct].arguments;
                let joined =
                    classes.extract_if(.., |class| sides.iter().any(|it| class.contains(it)));
                let class = joined.flatten().chain(sides.iter().copied()).collect();
                classes.push(class);
            }
        }
        let pairs = classes.iter().flat_map(|class| {
            class.iter().flat_map(|&left| class.iter().map(move |&right| [left, right]))
        });
        let mut pairs: Vec<_> = pairs.filter(|[left, right]| left < right).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }
}
