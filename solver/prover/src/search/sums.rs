//! Sums of sets, worked out one member at a time.

use super::Search;
use super::branch::List;
use crate::key::Key;
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Term};

impl Search<'_> {
    /// Applies the rules for each sum that is not that of the members of its set.
    pub(super) fn correct_totals(&mut self) {
        if self.branch[List::Totals].is_empty() {
            return;
        }
        if self.merge_summed_sets() {
            return;
        }
        let numbers = self.class_numbers();
        for total in self.branch[List::Totals].clone() {
            let set = self.terms.arg(total, 0);
            let class = self.graph.class(set);
            let members: Vec<Term> =
                self.index.members(class).iter().map(|it| it.element).collect();
            let mut actual = Some(IBig::ZERO);
            for &member in &members {
                let number = numbers.get(&self.graph.class(member));
                actual = actual.zip(number).map(|(sum, &number)| sum + self.value(number));
            }
            if self.index.bucket(class).lazy.is_empty() && actual == Some(self.value(total)) {
                continue;
            }
            if self.relate_total(set) {
                continue;
            }
            match members.first() {
                _ if self
                    .index
                    .bucket(class)
                    .lazy
                    .iter()
                    .any(|&it| self.terms.op(it) == Op::Interval) => {}
                Some(&member) if self.branch.once(Key::of("peeled").term(total)) => {
                    self.row("total_member", &[member, set]);
                }
                Some(_) => {}
                None => {
                    self.row("total_positive", &[set]);
                    let zero = self.terms.int(0);
                    for sides in [[total, zero], [zero, total]] {
                        let bound = self.terms.make(Op::Le, &sides);
                        self.wish(bound);
                    }
                }
            }
            if self.branch[List::Totals].len() > 40 {
                self.history.may_diverge = true;
            }
        }
    }

    /// Splits on the equality of sets that have the same members and different sums.
    fn merge_summed_sets(&mut self) -> bool {
        let (before, mut first) = (self.progress, FxHashMap::default());
        for total in self.branch[List::Totals].clone() {
            let members = self.index.members(self.graph.class(self.terms.arg(total, 0))).iter();
            let members = Key::unordered(members.map(|it| Key::of(self.graph.class(it.element))));
            let other = *first.entry(members).or_insert(total);
            if self.value(other) != self.value(total) {
                let sets = [other, total].map(|total| self.terms.arg(total, 0));
                let equation = self.terms.make(Op::Eq, &sets);
                self.wish(equation);
            }
        }
        self.progress > before
    }

    /// Ties the sum of a set to those of the sets that the goal builds it from or compares it with.
    fn relate_total(&mut self, set: Term) -> bool {
        let (before, class) = (self.progress, self.graph.class(set));
        for term in self.branch[List::Sets].clone() {
            let (op, parts) = (self.terms.op(term), self.terms.args(term).to_vec());
            let is_of_goal = parts.iter().all(|part| part.index() < self.input_terms);
            if self.graph.class(term) != class || op != Op::Interval && !is_of_goal {
                continue;
            }
            match op {
                Op::Interval => {
                    self.row("total_interval", &parts);
                    let is_short = self.value(parts[1]) < self.value(parts[0]);
                    if is_short {
                        self.row("total_positive", &[set]);
                    }
                }
                Op::Union => _ = self.row("total_union", &parts),
                Op::Inter | Op::Minus => _ = self.row("total_split", &parts),
                _ => {}
            }
        }
        let subset = Op::Claim(self.terms.symbol("subset"));
        for total in self.branch[List::Totals].clone() {
            let other = self.terms.arg(total, 0);
            for pair in [[set, other], [other, set]] {
                let classes = pair.map(|set| self.graph.class(set));
                if classes[0] != classes[1] && self.graph.truth(subset, &classes) == Some(true) {
                    self.row("total_subset", &pair);
                }
            }
        }
        self.progress > before
    }
}
