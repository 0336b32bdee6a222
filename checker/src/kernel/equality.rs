//! Equality: congruence, injectivity and clash, with transitivity by union-find.

use super::{Derived, Kernel};
use hashbrown::HashMap;
use setcert_certificate::logic::{Op, Term};
use setcert_certificate::step::Merge;

/// Terms known to be equal. A formula is equal to `true` or `false` when it is known to be so.
struct Classes(HashMap<Term, Term>);

impl Classes {
    fn root(&mut self, mut term: Term) -> Term {
        while let Some(&parent) = self.0.get(&term) {
            let Some(&grandparent) = self.0.get(&parent) else { return parent };
            self.0.insert(term, grandparent);
            term = grandparent;
        }
        term
    }

    fn same(&mut self, left: Term, right: Term) -> bool {
        self.root(left) == self.root(right)
    }

    fn join(&mut self, left: Term, right: Term) {
        let (left, right) = (self.root(left), self.root(right));
        if left != right {
            self.0.insert(left, right);
        }
    }
}

impl Kernel<'_> {
    pub(super) fn equality(
        &mut self,
        assumed: &[Term],
        merges: &[Merge],
        (left, right): (Term, Term),
    ) -> Derived {
        let mut classes = Classes(HashMap::with_capacity(2 * assumed.len() + merges.len()));
        for &literal in assumed {
            self.expect(literal, "a formula", self.terms.op(literal).is_formula())?;
            classes.join(literal.atom(), Term::TRUE.negated_if(literal.is_negated()));
            if let (Op::Eq, false) = (self.terms.op(literal), literal.is_negated()) {
                classes.join(self.terms.arg(literal, 0), self.terms.arg(literal, 1));
            }
        }
        for &merge in merges {
            let work = self.merge(merge, &mut classes)?;
            self.budget.spend(work as u64 + 1)?;
        }
        self.expect_equal(left, right, &mut classes)?;
        if (left, right) != (Term::TRUE, Term::FALSE) && !self.terms.clash(left, right) {
            return Err(format!("{} and {} do not clash", self.show(left), self.show(right)));
        }
        Ok(assumed.iter().map(|&literal| !literal).collect())
    }

    /// Returns the number of arguments that it looked at.
    fn merge(&self, merge: Merge, classes: &mut Classes) -> Result<usize, String> {
        match merge {
            Merge::Congruent(left, right) => {
                let is_transparent =
                    |op| !matches!(op, Op::Exists(_) | Op::Ris(_) | Op::Witness(_));
                let (these, those) =
                    self.alike(left, right, "an operator that binds nothing", is_transparent)?;
                let is_swapped = self.terms.op(left) == Op::Eq
                    && classes.same(these[0], those[1])
                    && classes.same(these[1], those[0]);
                if !is_swapped {
                    these
                        .iter()
                        .zip(those)
                        .try_for_each(|(&this, &that)| self.expect_equal(this, that, classes))?;
                }
                classes.join(left, right);
                Ok(these.len())
            }
            Merge::Injective(left, right) => {
                let (these, those) =
                    self.alike(left, right, "a constructor", Op::is_constructor)?;
                self.expect_equal(left, right, classes)?;
                these.iter().zip(those).for_each(|(&this, &that)| classes.join(this, that));
                Ok(these.len())
            }
            Merge::Reflexive(equation) => {
                let sides = self.parts(equation, "an equation", |op| op == Op::Eq)?;
                self.expect_equal(sides[0], sides[1], classes)?;
                classes.join(equation, Term::TRUE);
                Ok(sides.len())
            }
            Merge::Sorted { test, example } => {
                let tested = self.parts(test, "a sort test", |op| matches!(op, Op::Is(_)))?;
                self.expect_equal(tested[0], example, classes)?;
                let sort =
                    self.terms.op(example).sort().ok_or_else(|| {
                        format!("the sort of {} does not show", self.show(example))
                    })?;
                classes.join(test, Term::FALSE.negated_if(self.terms.op(test) == Op::Is(sort)));
                Ok(tested.len())
            }
        }
    }

    /// The arguments of two terms with the same operator and arity.
    fn alike(
        &self,
        left: Term,
        right: Term,
        wanted: &str,
        test: impl Fn(Op) -> bool,
    ) -> Result<(&[Term], &[Term]), String> {
        let these = self.parts(left, wanted, test)?;
        let those = self.parts(right, "the same operator twice", |op| op == self.terms.op(left))?;
        self.expect(right, "the same number of arguments twice", these.len() == those.len())?;
        Ok((these, those))
    }

    fn expect_equal(&self, left: Term, right: Term, classes: &mut Classes) -> Result<(), String> {
        if classes.same(left, right) {
            return Ok(());
        }
        Err(format!("{} and {} are not known to be equal", self.show(left), self.show(right)))
    }
}
