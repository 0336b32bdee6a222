//! The totals of relations: first by how the goal builds them, and then one pair at a time.

use crate::core::{Core, List, ScopedList};
use crate::key::Key;
use crate::matching::Point;
use crate::theory::{Outcome, Theory};
use dashu_int::IBig;
use setcert_certificate::logic::{Op, Term};

/// So many totals suggest that pairs are being taken off without end.
const MANY_TOTALS: usize = 30;

#[derive(Default)]
pub struct Totals {
    totals: ScopedList<Term>,
}

pub enum Check {
    Relate,
    Correct,
}

impl Theory for Totals {
    type Check = Check;

    fn register(&mut self, core: &mut Core, term: Term, op: Op) {
        if op == Op::Tally {
            core.register(core.terms.arg(term, 0));
            self.totals.push(core.level(), term);
        }
    }

    fn backtrack(&mut self, level: usize) {
        self.totals.backtrack(level);
    }

    fn check(&mut self, core: &mut Core, check: Check) -> Outcome {
        let mut wrong = self.totals.to_vec();
        wrong.retain(|&total| named_total(core, total) != Some(core.value(total)));
        core.history.may_diverge |= self.totals.len() > MANY_TOTALS;
        match check {
            _ if wrong.is_empty() => {}
            Check::Relate => self.relate(core, &wrong),
            Check::Correct => wrong.into_iter().for_each(|total| take_pair(core, total)),
        }
        Ok(())
    }
}

impl Totals {
    /// Each stage runs when those before it have nothing new.
    fn relate(&self, core: &mut Core, wrong: &[Term]) {
        let before = core.progress;
        let sets: Vec<Term> = self.totals.iter().map(|&it| core.terms.arg(it, 0)).collect();
        sets.iter().for_each(|&set| follow_construction(core, set));
        if core.progress > before {
            return;
        }
        for &total in wrong {
            let set = core.terms.arg(total, 0);
            bound_by_size(core, set);
            if core.pairs_in(set).is_empty() {
                take_pair(core, total);
            }
        }
        if core.progress > before {
            return;
        }
        core.wish_alike_sets_equal(self.totals.iter().copied());
        if core.progress > before {
            return;
        }
        let mut stated = sets;
        stated.retain(|&set| is_stated(core, set));
        for (position, &set) in stated.iter().enumerate() {
            for &other in &stated[..position] {
                compare(core, set, other);
            }
        }
    }
}

/// Whether the goal itself takes the total of this set.
fn is_stated(core: &mut Core, set: Term) -> bool {
    set.index() < core.input_terms || matches!(core.terms.op(set), Op::Witness(_))
}

/// The total of the named members, if each has a number.
fn named_total(core: &mut Core, total: Term) -> Option<IBig> {
    let (set, numbers) = (core.terms.arg(total, 0), core.class_numbers());
    let mut sum = IBig::ZERO;
    for (_, amount) in core.pairs_in(set) {
        sum += core.value(*numbers.get(&core.graph.class(amount))?);
    }
    Some(sum)
}

fn follow_construction(core: &mut Core, set: Term) {
    for term in core.synonyms(set) {
        if !core.branch.once(Key::of("totalled").term(term)) {
            continue;
        }
        match (core.terms.op(term), core.terms.args(term).to_vec().as_slice()) {
            (Op::Union, parts) => _ = core.row("tally_union", parts),
            (Op::Inter | Op::Minus, &[whole, part]) if is_stated(core, part) => {
                core.row("tally_split", &[whole, part]);
            }
            (Op::KeepDomain | Op::DropDomain, &[keys, whole]) => {
                core.row("tally_by_domain", &[whole, keys]);
            }
            (Op::KeepRange | Op::DropRange, parts) => _ = core.row("tally_by_range", parts),
            (Op::Listed, [first, rest @ .., tail]) => {
                let rest = core.terms.listed(rest, *tail);
                if let Some((key, amount)) = core.terms.as_pair(*first).or(core.pair_parts(*first))
                {
                    core.row("tally_new", &[key, amount, rest]);
                    core.row("tally_old", &[*first, rest]);
                }
            }
            _ => {}
        }
    }
}

/// A bound on each amount, which a quantifier compares them with, bounds the total.
fn bound_by_size(core: &mut Core, set: Term) {
    if !is_stated(core, set) {
        return;
    }
    let mut limits = Vec::new();
    let is_counted = !core.branch[List::Counted].is_empty();
    for (variables, property) in core.properties_of_pairs(set) {
        limits.extend(
            is_counted.then(|| closed_limits(core, property, &variables)).into_iter().flatten(),
        );
    }
    let points = core.branch.points.clone().into_iter().filter(|_| is_counted);
    for Point(limit, offset) in points {
        limits.extend([offset - 1, offset].map(|it| core.shifted(limit, it.into())));
    }
    for limit in limits {
        core.row("tally_above", &[set, limit]);
        core.row("tally_below", &[set, limit]);
    }
    core.row("tally_negative", &[set]);
}

/// The terms without these variables that a formula equates with, or puts around, another.
fn closed_limits(core: &Core, formula: Term, variables: &[Term]) -> Vec<Term> {
    let parts = core.terms.args(formula).iter().copied();
    match core.terms.op(formula) {
        Op::And => parts.flat_map(|it| closed_limits(core, it, variables)).collect(),
        Op::Eq => parts.filter(|&it| !core.mentions(it, variables)).collect(),
        Op::In if core.terms.op(core.terms.arg(formula, 1)) == Op::Interval => {
            let limits = core.terms.args(core.terms.arg(formula, 1)).iter().copied();
            limits.filter(|&it| !core.mentions(it, variables)).collect()
        }
        _ => Vec::new(),
    }
}

/// Two totals differ by what each relation has alone, and functions differ at some input.
fn compare(core: &mut Core, set: Term, other: Term) {
    if core.is_same(set, other) {
        return;
    }
    let classes = [set, other].map(|it| core.graph.class(it));
    let domains = classes.map(|it| core.graph.lookup(Op::Domain, &[it]));
    if domains[0].is_some() && domains[0] == domains[1] {
        core.row("tally_pointwise", &[set, other]);
        core.row("tally_pointwise", &[other, set]);
    }
    let mut members = core.index.members(classes[0]).iter();
    if members.any(|it| core.index.contains(core.graph.class(it.element), classes[1]))
        || [classes, [classes[1], classes[0]]].iter().any(|pair| {
            let subset = Op::Claim(core.terms.symbol("subset"));
            core.graph.truth(subset, pair) == Some(true)
        })
    {
        core.row("tally_compare", &[set, other]);
    }
}

/// Takes one pair off a relation, or gives it one.
fn take_pair(core: &mut Core, total: Term) {
    let set = core.terms.arg(total, 0);
    let mut pairs = core.pairs_in(set);
    pairs.sort_by_cached_key(|it| core.generation(it.0) + core.generation(it.1));
    match pairs.first() {
        Some(&(key, amount)) => {
            if core.branch.once(Key::of("peeled").term(total)) {
                core.row("tally_member", &[key, amount, set]);
            }
        }
        None if core.value(total) > IBig::ZERO => _ = core.row("tally_positive", &[set]),
        None => _ = core.row("tally_negative", &[set]),
    }
}
