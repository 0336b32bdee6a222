//! Sorts exclude one another, and a pair has parts.

use crate::core::{Core, Scoped, ScopedList};
use crate::theory::{Outcome, Theory};
use setcert_certificate::logic::{Op, Sort, Term};

#[derive(Default)]
pub struct Sorts {
    /// Atoms `Is` that are true.
    tests: ScopedList<Term>,
    /// The sets of the memberships before this one are known to be sets.
    sorted_memberships: Scoped<usize>,
}

pub enum Check {
    Separate,
}

impl Theory for Sorts {
    type Check = Check;

    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        match (op, core.terms.args(literal)) {
            (Op::Is(_), _) if !literal.is_negated() => self.tests.push(core.level(), literal),
            (Op::IsPair, &[term]) if literal.is_negated() => {
                _ = core.row_backwards("pair_parts", &[term])
            }
            (Op::IsPair, &[term]) if core.pair_parts(term).is_none() => {
                _ = core.row("pair_parts", &[term])
            }
            _ => {}
        }
        false
    }

    fn backtrack(&mut self, level: usize) {
        self.tests.backtrack(level);
        self.sorted_memberships.backtrack(level);
    }

    fn check(&mut self, core: &mut Core, _: Check) -> Outcome {
        self.separate_sorts(core);
        Ok(())
    }
}

impl Sorts {
    /// No value has two sorts, and one that has members is a set.
    fn separate_sorts(&mut self, core: &mut Core) {
        for &test in self.tests.iter() {
            let term = core.terms.arg(test, 0);
            let (other, row) = match core.terms.op(test) {
                Op::Is(Sort::Set) => (Sort::Integer, "set_not_integer"),
                Op::Is(Sort::Integer) => (Sort::String, "string_not_integer"),
                _ => (Sort::Set, "set_not_string"),
            };
            if core.graph.truth(Op::Is(other), &[core.graph.class(term)]) == Some(true) {
                core.row(row, &[term]);
            }
        }
        for position in self.sorted_memberships.get()..core.branch.memberships.len() {
            let membership = core.branch.memberships[position];
            if core.sort_of(core.graph.class(membership.set)) != Some(Sort::Set) {
                core.row("member_of_set", &[membership.element, membership.set]);
            }
        }
        self.sorted_memberships.set(core.level(), core.branch.memberships.len());
    }
}
