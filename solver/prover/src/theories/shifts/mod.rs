//! Shifted and reversed indices, as in the tail, concatenation and reversal of sequences.
//!
//! Matching carries a member forward through `ris([I,X] in S,...,J is I + N)`. To show that an index
//! `J` is there, this goes the other way, and asks `S` for `J - N`.

mod alignment;

use crate::arithmetic::Sum;
use crate::core::{Core, List, Mode, ScopedList, Shift, as_shift};
use crate::key::Key;
use crate::theory::{Outcome, Theory};
use dashu_int::IBig;
use setcert_certificate::logic::{Op, Term};

/// Indices of later generations are not followed.
const LAST_GENERATION: u32 = 4;
const MAX_VISITS: u32 = 200;

#[derive(Default)]
pub struct Shifts {
    shifts: ScopedList<Shift>,
}

pub enum Check {
    Align,
    Follow,
}

impl Theory for Shifts {
    type Check = Check;

    fn register(&mut self, core: &mut Core, term: Term, op: Op) {
        if matches!(op, Op::Ris(_))
            && let Some(shift) = as_shift(core, term)
            && (shift.moves() || matches!(core.mode, Mode::Induction(_)))
        {
            self.shifts.push(core.level(), shift);
        }
    }

    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        let is_seq = matches!(op, Op::Claim(name) if core.terms.name(name) == "seq");
        if is_seq && literal.is_negated() {
            core.row("card_gap", &[core.terms.arg(literal, 0)]);
        }
        is_seq && literal.is_negated()
    }

    fn backtrack(&mut self, level: usize) {
        self.shifts.backtrack(level);
    }

    fn check(&mut self, core: &mut Core, check: Check) -> Outcome {
        match check {
            _ if self.shifts.is_empty() && !matches!(core.mode, Mode::Induction(_)) => {}
            Check::Align => alignment::align(core),
            Check::Follow => self.follow_missing(core),
        }
        Ok(())
    }
}

impl Shifts {
    fn follow_missing(&self, core: &mut Core) {
        let mut missing = core.branch[List::NonMembers].clone();
        for exists in core.branch[List::Universals].clone() {
            missing.extend(
                core.terms
                    .conjuncts(core.terms.arg(exists, 0))
                    .filter(|&it| !it.is_negated() && core.terms.op(it) == Op::In),
            );
        }
        core.work += missing.len() as u64;
        for atom in missing {
            let [element, set] = [0, 1].map(|at| core.terms.arg(atom, at));
            let parts = core.terms.as_pair(element).or_else(|| core.pair_parts(element));
            let index = parts.map_or(element, |it| it.0);
            if core.terms.is_closed(index)
                && core.graph.find(set).is_some()
                && core.graph.find(index).is_none_or(|it| core.may_be_integer(it))
                && core.generation(index) <= LAST_GENERATION
                && core.branch.once(Key::of("followed").terms(&[index, set]))
            {
                let index = Sum::of(&mut core.arithmetic, &core.terms, index);
                self.follow(core, set, &index, &mut Vec::new(), false, &mut 0);
            }
        }
    }

    /// Offers an index to the intervals from which a set could have it.
    fn follow(
        &self,
        core: &mut Core,
        set: Term,
        index: &Sum,
        path: &mut Vec<Term>,
        is_shifted: bool,
        visits: &mut u32,
    ) {
        let Some(class) = core.graph.find(set) else { return };
        *visits += 1;
        if is_shifted {
            let domain = core.graph.lookup(Op::Domain, &[class]).unwrap_or(class);
            let mut intervals = core.index.bucket(domain).lazy.clone();
            intervals.retain(|&it| core.terms.op(it) == Op::Interval);
            let index = index.term(&mut core.terms);
            if let Some(&interval) = intervals.first() {
                core.offer(index, interval);
                return;
            }
        }
        if *visits > MAX_VISITS || path.iter().any(|&it| core.is_same(it, set)) {
            return;
        }
        path.push(set);
        for term in core.synonyms(set) {
            let parts = core.terms.args(term).to_vec();
            let sources = match core.terms.op(term) {
                Op::Union | Op::Inter => &parts[..],
                Op::Domain | Op::Minus | Op::KeepRange | Op::DropRange | Op::Compose => &parts[..1],
                Op::Listed | Op::KeepDomain | Op::DropDomain => &parts[parts.len() - 1..],
                _ => &[],
            };
            for &source in sources {
                self.follow(core, source, index, path, is_shifted, visits);
            }
            for shift in self.shifts.iter().filter(|it| it.set == term) {
                let distance = index.clone().plus(&IBig::NEG_ONE, &shift.offset);
                let origin = Sum::default().plus(&shift.sign, &distance);
                self.follow(core, shift.source, &origin, path, true, visits);
            }
        }
        path.pop();
    }
}
