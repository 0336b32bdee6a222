//! Connectives, definitions, quantifiers and the rows of the table.

use super::{Derived, Kernel};
use crate::table::table;
use setcert_certificate::logic::{Op, Term};
use setcert_certificate::table::Rule;

impl Kernel<'_> {
    pub(super) fn conjunct(&mut self, conjunction: Term, position: u32) -> Derived {
        let conjuncts = self.parts(conjunction, "a conjunction", |op| op == Op::And)?;
        let conjunct = conjuncts.get(position as usize).ok_or("there is no such conjunct")?;
        Ok(self.implication(conjunction, *conjunct))
    }

    pub(super) fn conjunction(&mut self, conjunction: Term) -> Derived {
        self.parts(conjunction, "a conjunction", |op| op == Op::And)?;
        Ok(self.implication(!conjunction, !conjunction))
    }

    pub(super) fn unfold(&mut self, literal: Term) -> Derived {
        let meaning = self
            .terms
            .unfold(literal)
            .ok_or_else(|| format!("{} has no definition", self.show(literal)))?;
        Ok(self.implication(literal, meaning))
    }

    pub(super) fn instance(&mut self, exists: Term, values: &[Term]) -> Derived {
        let instance = self.body_at(exists, values)?;
        Ok(self.implication(!exists, !instance))
    }

    pub(super) fn witness(&mut self, exists: Term) -> Derived {
        self.budget.spend(self.terms.op(exists).binds().into())?;
        let witnesses = self.terms.witnesses(exists);
        let instance = self.body_at(exists, &witnesses)?;
        Ok(self.implication(exists, instance))
    }

    pub(super) fn rule(&mut self, rule: &Rule, backwards: bool, values: &[Term]) -> Derived {
        if backwards && !rule.is_equivalence {
            return Err("a lemma holds from left to right only".into());
        }
        self.expect_values(values, rule.variables.len())?;
        let mut literals = std::mem::take(&mut self.spare);
        table().clause(self.terms, rule, backwards, values, |literal| literals.push(literal));
        Ok(literals)
    }

    fn body_at(&mut self, exists: Term, values: &[Term]) -> Result<Term, String> {
        let body =
            self.parts(exists, "an existential formula", |op| matches!(op, Op::Exists(_)))?[0];
        self.expect_values(values, self.terms.op(exists).binds() as usize)?;
        Ok(self.terms.instantiate(body, values))
    }

    pub(super) fn implication(&mut self, premise: Term, conclusion: Term) -> Vec<Term> {
        let mut literals = std::mem::take(&mut self.spare);
        literals.push(!premise);
        literals.extend(self.terms.disjuncts(conclusion));
        literals
    }
}
