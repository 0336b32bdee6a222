//! Membership in listed and intensional sets, whose rules have no fixed shape.

use super::{Derived, Kernel};
use setcert_certificate::logic::{Op, Term};

impl Kernel<'_> {
    fn listed(&self, set: Term) -> Result<(&[Term], Term), String> {
        let parts = self.parts(set, "a listed set", |op| op == Op::Listed)?;
        Ok((&parts[..parts.len() - 1], parts[parts.len() - 1]))
    }

    fn membership(&mut self, element: Term, set: Term) -> Result<Term, String> {
        self.expect_values(&[element], 1)?;
        Ok(self.terms.make(Op::In, &[element, set]))
    }

    pub(super) fn listed_member(&mut self, set: Term, position: u32) -> Derived {
        let element =
            *self.listed(set)?.0.get(position as usize).ok_or("there is no such element")?;
        Ok(vec![self.membership(element, set)?])
    }

    pub(super) fn listed_tail(&mut self, set: Term, element: Term) -> Derived {
        let tail = self.listed(set)?.1;
        Ok(vec![!self.membership(element, tail)?, self.membership(element, set)?])
    }

    pub(super) fn listed_cases(&mut self, set: Term, element: Term) -> Derived {
        let (listed, tail) = self.listed(set).map(|(listed, tail)| (listed.to_vec(), tail))?;
        self.budget.spend(listed.len() as u64)?;
        let mut clause = vec![!self.membership(element, set)?];
        clause.extend(listed.into_iter().map(|other| self.terms.make(Op::Eq, &[element, other])));
        if tail != Term::EMPTY {
            clause.push(self.membership(element, tail)?);
        }
        Ok(clause)
    }

    /// The formula and the pattern of a `Ris`.
    fn ris(&self, set: Term) -> Result<(Term, Term), String> {
        let parts = self.parts(set, "an intensional set", |op| matches!(op, Op::Ris(_)))?;
        Ok((parts[0], parts[1]))
    }

    pub(super) fn ris_intro(&mut self, set: Term, values: &[Term]) -> Derived {
        let (formula, pattern) = self.ris(set)?;
        self.expect_values(values, self.terms.op(set).binds() as usize)?;
        // Without this, {X : X nin X} would be a set.
        let mut work = 0;
        if self.finite_sets.insert(set) && !self.terms.is_finite(set, &mut work) {
            return Err(format!("{} could be infinite", self.show(set)));
        }
        self.budget.spend(work)?;
        let (formula, element) =
            (self.terms.instantiate(formula, values), self.terms.instantiate(pattern, values));
        let is_member = self.membership(element, set)?;
        Ok(self.implication(!is_member, !formula))
    }

    pub(super) fn ris_elim(&mut self, set: Term, element: Term) -> Derived {
        let (formula, pattern) = self.ris(set)?;
        let (is_member, variables) = (self.membership(element, set)?, self.terms.op(set).binds());
        let origin = if variables == 1 && self.terms.op(pattern) == Op::Bound(0) {
            self.terms.instantiate(formula, &[element])
        } else {
            let both = [formula, self.terms.make(Op::Eq, &[element, pattern])];
            let both = self.terms.and(&both);
            self.terms.make(Op::Exists(variables), &[both])
        };
        Ok(self.implication(is_member, origin))
    }

    /// The formula's first conjunct is `Control in Domain`, and equations carry that to the pattern.
    pub(super) fn ris_size(&mut self, set: Term) -> Derived {
        self.ris(set)?;
        let (variables, parts) = self.terms.open(set);
        let conjuncts: Vec<Term> = self.terms.conjuncts(parts[0]).collect();
        let first = conjuncts.first().copied().unwrap_or(Term::TRUE);
        let source = self.parts(first, "a membership as the first conjunct", |op| op == Op::In)?;
        let (control, domain) = (source[0], source[1]);
        let mut open: hashbrown::HashSet<Term> = variables.into_iter().collect();
        let is_fixed = |open: &hashbrown::HashSet<Term>, term| {
            self.terms.unknowns(term).iter().all(|unknown| !open.contains(unknown))
        };
        self.expect(domain, "a domain without the set's variables", is_fixed(&open, domain))?;
        self.terms.remove_parts(control, &mut open);
        for &equation in conjuncts
            .iter()
            .filter(|&&conjunct| !conjunct.is_negated() && self.terms.op(conjunct) == Op::Eq)
        {
            for side in [0, 1] {
                if is_fixed(&open, self.terms.arg(equation, side)) {
                    self.terms.remove_parts(self.terms.arg(equation, 1 - side), &mut open);
                }
            }
        }
        self.expect(
            parts[1],
            "a pattern that each member of the domain fixes",
            is_fixed(&open, parts[1]),
        )?;
        let sizes = [set, domain].map(|set| self.terms.make(Op::Card, &[set]));
        Ok(vec![self.terms.make(Op::Le, &sizes)])
    }
}
