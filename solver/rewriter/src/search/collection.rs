//! `{X : G}`, which the reader turns into a set `S` and two constraints: each member of `S`
//! satisfies `G`, and each solution of `G` is in `S`.
//!
//! The second lists the solutions in `S` and leaves its tail open. The tail is then either empty,
//! or has a member; and that one fails the first constraint, after one more pass through `G`.

use super::{Outcome, Search};
use crate::agenda::{Heritage, Task};
use setcert_certificate::derivation::{Node, Slot};
use setcert_certificate::logic::{Op, Term};

impl Search {
    /// If `formula` is the second of such constraints, plans to close the set after it.
    pub(super) fn notice_collection(&mut self, slot: Slot, formula: Term) {
        let conjuncts = self.negated_conjuncts(formula);
        let (Some(&outside), Some(before)) = (conjuncts.last(), slot.0.checked_sub(1)) else {
            return;
        };
        if self.store.terms.op(outside) == Op::In && outside.is_negated() {
            // The constraint before may have been replaced, and is then not the first of the two.
            let before = self.store.constraint(Slot(before)).unwrap_or(Term::TRUE);
            if self.negated_conjuncts(before).first() == Some(&!outside) {
                let set = self.store.terms.arg(outside, 1);
                if self.store.number(set).is_some() {
                    self.agenda.push(Task::Collect(set), Heritage::default());
                }
            }
        }
    }

    pub(super) fn close_collection(&mut self, set: Term, heritage: Heritage) -> Outcome<()> {
        let set = self.store.normal(set)?;
        let terms = &mut self.store.terms;
        let tail = match (terms.op(set), terms.args(set)) {
            (Op::Listed, &[.., tail]) => tail,
            _ => set,
        };
        if !matches!(terms.op(tail), Op::Var(_)) {
            return Ok(());
        }
        let element = terms.make(Op::Bound(0), &[]);
        let is_member = terms.make(Op::In, &[element, tail]);
        let has_member = terms.make(Op::Exists(1), &[is_member]);
        self.advance(Node::Cases(!has_member), heritage)
    }

    /// The conjuncts under a negated `Exists` of one variable.
    fn negated_conjuncts(&self, formula: Term) -> Vec<Term> {
        let terms = &self.store.terms;
        if terms.op(formula) == Op::Exists(1) && formula.is_negated() {
            terms.conjuncts(terms.arg(formula, 0)).collect()
        } else {
            Vec::new()
        }
    }
}
