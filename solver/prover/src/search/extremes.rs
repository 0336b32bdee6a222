//! Values are well founded and sets are finite: ranks, and least and greatest members.

use super::Search;
use super::branch::List;
use crate::key::Key;
use rustc_hash::FxHashSet;
use setcert_certificate::logic::{Op, Sort, Term};
use setcert_certificate::step::Step;

impl Search<'_> {
    pub(super) fn rank_parts(&mut self, tree: Term) {
        for position in 0..self.terms.args(tree).len() as u32 {
            self.lemma(Step::Rank { tree, position });
        }
    }

    /// Gives each set of the goal that has members its extreme ones.
    pub(super) fn take_extremes(&mut self) {
        let mut seen = FxHashSet::default();
        let mut needs_ranks = false;
        for membership in self.branch.memberships.clone() {
            let (element, class) = (membership.element, self.graph.class(membership.set));
            let set = self.graph.oldest(class);
            let is_integer = self.sort_of(self.graph.class(element)) == Some(Sort::Integer);
            let is_plain = matches!(self.terms.op(set), Op::Var(_) | Op::Witness(_) | Op::Listed);
            if !is_plain || self.generation(set) > 1 || !self.terms.has_unknowns(set) {
                continue;
            }
            needs_ranks |= !is_integer;
            if seen.insert((class, is_integer)) && self.branch.once(Key::of(is_integer).term(set)) {
                let kind = if is_integer { "integer" } else { "rank" };
                self.row(&format!("least_{kind}"), &[element, set]);
                self.row(&format!("greatest_{kind}"), &[element, set]);
            }
        }
        if needs_ranks {
            self.rank_everything();
        }
    }

    fn rank_everything(&mut self) {
        for term in self.branch[List::Compared].clone() {
            let class = self.graph.class(term);
            if let Some(tree) = self.graph.constructor(&self.terms, class) {
                self.rank_parts(tree);
            }
            for member in self.index.members(class).to_vec() {
                self.row("rank_member", &[member.element, member.set]);
            }
        }
    }
}
