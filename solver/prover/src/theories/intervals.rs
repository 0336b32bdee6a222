//! The members of intervals: named integers, and enumeration.

use crate::core::{Core, List, Mode, Role};
use crate::theory::{Outcome, Theory};
use dashu_int::IBig;
use rustc_hash::FxHashSet;
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Term};

/// The longest interval with constant limits that is enumerated before counting is tried.
const SHORT_INTERVAL: usize = 16;

/// The longest interval that is enumerated when counting gives no model.
const MAX_ENUMERATED: usize = 100_000;

const MANY_DISEQUATIONS: usize = 20;

const MAX_LISTED_INTERVAL: usize = 32;

#[derive(Default)]
pub struct Intervals;

pub enum Check {
    ListShort,
    Fill,
    Enumerate,
}

impl Theory for Intervals {
    type Check = Check;

    fn demand(&mut self, core: &mut Core, set: Term, op: Op) {
        if op != Op::Interval {
            return;
        }
        let limits = [0, 1].map(|position| core.terms.arg(set, position));
        match limits.map(|limit| core.terms.as_int(limit)) {
            [Some(low), Some(high)] if high - low < SHORT_INTERVAL.into() => {
                for offset in 0..usize::try_from(high - low + 1).unwrap_or(0) {
                    let element = core.shifted(limits[0], offset.into());
                    core.offer(element, set);
                }
            }
            _ => limits.into_iter().for_each(|limit| _ = core.offer(limit, set)),
        }
    }

    fn check(&mut self, core: &mut Core, check: Check) -> Outcome {
        match check {
            Check::ListShort => list_intervals(core),
            Check::Fill => fill_intervals(core),
            Check::Enumerate => enumerate_intervals(core),
        }
        Ok(())
    }
}

/// Lists the short intervals if the goal is mostly about which values differ, since equations
/// with constants then propagate far better than bounds.
fn list_intervals(core: &mut Core) {
    let disequations = &core.branch[List::Disequations];
    if core.level() > 0 || core.history.conflicts > 0 || disequations.len() < MANY_DISEQUATIONS {
        return;
    }
    let mut sides = disequations.iter().flat_map(|&equation| core.terms.args(equation));
    if sides.all(|&side| core.terms.args(side).is_empty()) {
        for interval in core.intervals() {
            let limits = [0, 1].map(|at| core.terms.as_int(core.terms.arg(interval, at)));
            if matches!(limits, [Some(low), Some(high)] if high - low < MAX_LISTED_INTERVAL.into())
            {
                core.pin_ground(interval);
            }
        }
    }
}

/// Makes each named integer a member of the listed intervals in which its value lies.
fn fill_intervals(core: &mut Core) {
    let mut intervals = core.intervals();
    intervals
        .retain(|&it| core.branch.has(it, Role::Demanded) || core.branch.has(it, Role::Counted));
    if intervals.is_empty() {
        return;
    }
    let mut numbers = core.compared_numbers();
    // These searches ask for the neighbours that they need, which have neighbours without end.
    if matches!(core.mode, Mode::Induction(_) | Mode::Maps) {
        numbers.retain(|it| !matches!(core.terms.op(it.1), Op::Add | Op::Sub | Op::Mul));
    }
    for interval in intervals {
        let ([low, high], class) = (core.limits(interval), core.graph.class(interval));
        core.work += numbers.len() as u64;
        draw(numbers.len() as u64);
        for (value, term) in &numbers {
            if (&low..=&high).contains(&value)
                && !core.index.contains(core.graph.class(*term), class)
            {
                core.offer(*term, interval);
            }
        }
    }
}

/// Names some of the integers that an interval has beyond its named members.
fn enumerate_intervals(core: &mut Core) {
    let taken: FxHashSet<IBig> = core.compared_numbers().into_iter().map(|it| it.0).collect();
    let mut intervals = core.branch[List::DemandedIntervals].clone();
    intervals.sort_by_cached_key(|&interval| {
        let [low, high] = core.limits(interval);
        high - low
    });
    for interval in intervals {
        let (before, [low, high]) = (core.progress, core.limits(interval));
        let length = usize::try_from(high - &low + 1).unwrap_or(0).min(MAX_ENUMERATED);
        let missing = (0..length).filter(|&offset| !taken.contains(&(&low + offset)));
        for offset in missing.take(taken.len().max(16)) {
            let element = core.shifted(core.terms.arg(interval, 0), offset.into());
            core.offer(element, interval);
        }
        if core.progress > before {
            return;
        }
    }
}
