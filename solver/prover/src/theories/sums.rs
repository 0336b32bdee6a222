//! Sums of sets, worked out one member at a time.

use crate::core::{Core, List, ScopedList};
use crate::key::Key;
use crate::theory::{Outcome, Theory};
use dashu_int::IBig;
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Term};

#[derive(Default)]
pub struct Sums {
    totals: ScopedList<Term>,
}

pub enum Check {
    Correct,
}

impl Theory for Sums {
    type Check = Check;

    fn register(&mut self, core: &mut Core, term: Term, op: Op) {
        if op == Op::Total {
            let set = core.terms.arg(term, 0);
            core.register(set);
            core.row("total_negative", &[set]);
            self.totals.push(core.level(), term);
        }
    }

    fn backtrack(&mut self, level: usize) {
        self.totals.backtrack(level);
    }

    fn check(&mut self, core: &mut Core, _: Check) -> Outcome {
        self.correct_totals(core);
        Ok(())
    }
}

impl Sums {
    /// Applies the rules for each sum that is not that of the members of its set.
    fn correct_totals(&mut self, core: &mut Core) {
        if self.totals.is_empty() {
            return;
        }
        if core.wish_alike_sets_equal(self.totals.iter().copied()) {
            return;
        }
        let numbers = core.class_numbers();
        for &total in self.totals.iter() {
            let set = core.terms.arg(total, 0);
            let class = core.graph.class(set);
            let members: Vec<Term> =
                core.index.members(class).iter().map(|it| it.element).collect();
            let mut actual = Some(IBig::ZERO);
            for &member in &members {
                let number = numbers.get(&core.graph.class(member));
                actual = actual.zip(number).map(|(sum, &number)| sum + core.value(number));
            }
            if core.index.bucket(class).lazy.is_empty() && actual == Some(core.value(total)) {
                continue;
            }
            if self.relate_total(core, set) {
                continue;
            }
            match members.first() {
                _ if core
                    .index
                    .bucket(class)
                    .lazy
                    .iter()
                    .any(|&it| core.terms.op(it) == Op::Interval) => {}
                Some(&member) if core.branch.once(Key::of("peeled").term(total)) => {
                    core.row("total_member", &[member, set]);
                }
                Some(_) => {}
                None => {
                    core.row("total_positive", &[set]);
                    let zero = core.terms.int(0);
                    for sides in [[total, zero], [zero, total]] {
                        let bound = core.terms.make(Op::Le, &sides);
                        core.wish(bound);
                    }
                }
            }
            if self.totals.len() > 40 {
                core.history.may_diverge = true;
            }
        }
    }

    /// Ties the sum of a set to those of the sets that the goal builds it from or compares it with.
    fn relate_total(&self, core: &mut Core, set: Term) -> bool {
        let (before, class) = (core.progress, core.graph.class(set));
        draw((core.branch[List::Sets].len() + self.totals.len()) as u64);
        for term in core.branch[List::Sets].clone() {
            let (op, parts) = (core.terms.op(term), core.terms.args(term).to_vec());
            let is_of_goal = parts.iter().all(|part| part.index() < core.input_terms);
            if core.graph.class(term) != class || op != Op::Interval && !is_of_goal {
                continue;
            }
            match op {
                Op::Interval => {
                    core.row("total_interval", &parts);
                    let is_short = core.value(parts[1]) < core.value(parts[0]);
                    if is_short {
                        core.row("total_positive", &[set]);
                    }
                }
                Op::Union => _ = core.row("total_union", &parts),
                Op::Inter | Op::Minus => _ = core.row("total_split", &parts),
                _ => {}
            }
        }
        let subset = Op::Claim(core.terms.symbol("subset"));
        for &total in self.totals.iter() {
            let other = core.terms.arg(total, 0);
            for pair in [[set, other], [other, set]] {
                let classes = pair.map(|set| core.graph.class(set));
                if classes[0] != classes[1] && core.graph.truth(subset, &classes) == Some(true) {
                    core.row("total_subset", &pair);
                }
            }
        }
        core.progress > before
    }
}
