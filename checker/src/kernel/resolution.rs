//! Chains of resolution.

use super::{Derived, Kernel};
use setcert_certificate::step::StepId;

impl Kernel<'_> {
    /// Each premise after the first must clash with the clause so far in exactly one literal.
    pub(super) fn resolve(&mut self, premises: &[StepId]) -> Derived {
        let mut literals = std::mem::take(&mut self.spare);
        for (position, &StepId(premise)) in premises.iter().enumerate() {
            let clause = self
                .proved
                .get(premise as usize)
                .ok_or_else(|| format!("step {premise} does not come before this one"))?;
            let clause = &self.literals[clause.0.clone()];
            self.budget.spend(clause.len() as u64 + 1)?;
            // The clash is found first, so that a premise cannot clash with itself.
            let mut clashes =
                clause.iter().filter(|&&literal| self.is_present[(!literal).signed_index()]);
            let pivot = clashes.next().copied();
            if position > 0 && (pivot.is_none() || clashes.next().is_some()) {
                return Err(format!(
                    "step {premise} does not clash with the clause so far in exactly one literal"
                ));
            }
            if let Some(pivot) = pivot {
                self.is_present[(!pivot).signed_index()] = false;
            }
            for &literal in clause.iter().filter(|&&literal| Some(literal) != pivot) {
                self.is_present[literal.signed_index()] = true;
                literals.push(literal);
            }
        }
        if premises.is_empty() {
            return Err("there is nothing to resolve".into());
        }
        literals.retain(|literal| std::mem::take(&mut self.is_present[literal.signed_index()]));
        Ok(literals)
    }
}
