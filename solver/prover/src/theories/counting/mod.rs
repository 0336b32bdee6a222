//! Cardinality: the sizes must be made of the named members and copies of nameless ones.
//!
//! When they cannot be, a linear program gives the weights of a counting step. Its witness is then
//! tried on a level of its own: it either shows one more region, and is taken back, or is refuted,
//! and the step bounds the sizes.

mod census;
mod listings;
mod program;
mod segments;
mod sizes;
mod trial;

use crate::arithmetic::Rational;
use crate::core::{Core, Role, counting_literals};
use crate::key::Key;
use crate::model::{Copies, Region, Sketch};
use crate::theory::{Outcome, Theory};
use census::{Census, census, column, context, with_named};
use dashu_int::IBig;
use program::Program;
use rustc_hash::FxHashMap;
use segments::cut_into_segments;
use setcert_certificate::logic::{Op, Term};
use setcert_certificate::step::Step;
use sizes::{is_counting, relate_sizes};
use std::rc::Rc;
use trial::Probe;

/// The most nameless members that are given names, one by one, when copies make no model.
const MAX_NAMED: usize = 300;

#[derive(Default)]
pub struct Counting {
    /// The regions found under each combination of constraints on sets.
    by_context: FxHashMap<Key, Vec<Rc<Region>>>,
    /// The counting steps that have been tried: the existential of each, with its weights.
    lemmas: Vec<(Term, Vec<(Term, IBig)>)>,
    exact: Program,
    rough: Program,
    probe: Option<Probe>,
    /// What the last count found.
    copies: Copies,
    has_crowded_set: bool,
}

pub enum Check {
    BoundListings,
    EndTrial,
    Count,
    NameMember,
}

impl Theory for Counting {
    type Check = Check;

    fn register(&mut self, core: &mut Core, term: Term, op: Op) {
        match (op, core.terms.args(term)) {
            (Op::Card, &[set]) if core.is_size_of_single(term) => {
                core.register(set);
                core.row("card_single", &[core.terms.arg(set, 0)]);
            }
            (Op::Card, &[set]) => {
                core.row("card_natural", &[set]);
                core.count(set);
            }
            (Op::Occurs, &[element, set]) => {
                core.row("occurs_bounds", &[element, set]);
                core.row("occurs_member", &[element, set]);
                core.row_backwards("occurs_member", &[element, set]);
            }
            _ => {}
        }
    }

    fn add_to_model(&mut self, _: &mut Core, sketch: &mut Sketch) {
        sketch.copies.append(&mut self.copies);
    }

    fn check(&mut self, core: &mut Core, check: Check) -> Outcome {
        match check {
            Check::BoundListings => self.bound_listings(core),
            Check::EndTrial => self.end_trial(core),
            Check::Count => self.copies = self.count_members(core),
            Check::NameMember => name_member(core),
        }
        Ok(())
    }
}

impl Counting {
    /// The copies that make the sizes add up. Meaningless if this has made progress.
    fn count_members(&mut self, core: &mut Core) -> Copies {
        let before = core.progress;
        if !is_counting(core) {
            return Copies::new();
        }
        relate_sizes(core);
        for position in 0..self.lemmas.len() {
            let (exists, weights) = &self.lemmas[position];
            let is_about_branch = |(set, _): &(Term, IBig)| match core.terms.op(*set) {
                Op::Listed => core.branch.has(core.terms.arg(*set, 0), Role::Registered),
                _ => core.branch.has(*set, Role::Counted),
            };
            if core.holds(!*exists)
                && weights.iter().all(is_about_branch)
                && core.branch.once(Key::of("counted").term(*exists))
            {
                core.lemma(Step::Count(self.lemmas[position].1.clone()));
            }
        }
        if core.progress > before {
            return Copies::new();
        }
        let (census, context) = (census(core), context(core));
        let mut regions = self.by_context.get(&context).cloned().unwrap_or_default();
        regions.iter().flat_map(|region| &region.met).for_each(|&set| core.register(set));
        if core.progress > before {
            return Copies::new();
        }
        if let Some(weights) = self.rough_weights(core, &census, &regions) {
            self.start_trial(core, weights, context, true);
            return Copies::new();
        }
        regions.retain(|region| region.shape.can_be_copied());
        let columns: Vec<Vec<usize>> = regions.iter().map(|it| column(core, it, &census)).collect();
        let counts = match self.exact.distribute(&columns, &census.missing, &mut core.work) {
            Ok(counts) => counts,
            Err(weights) => {
                let weights = with_named(core, &census, &weights);
                self.start_trial(core, weights, context, false);
                return Copies::new();
            }
        };
        if census.missing.iter().any(|missing| !missing.is_zero()) {
            cut_into_segments(core);
        }
        if core.progress == before
            && let Some(fractional) = counts.iter().position(|count| !count.is_int())
        {
            name_region(core, &census, &columns[fractional]);
        }
        let copies = regions.into_iter().zip(counts.iter().map(Rational::floor));
        copies.filter(|(_, count)| !count.is_zero()).collect()
    }

    /// Weights that refute the sizes even if named members could be copied. Such a step holds
    /// whichever sets those are in, and so saves going through the cases.
    fn rough_weights(
        &mut self,
        core: &mut Core,
        census: &Census,
        regions: &[Rc<Region>],
    ) -> Option<Vec<(Term, IBig)>> {
        let mut sizes = census.missing.clone();
        census.named.iter().flat_map(|it| &it.1).for_each(|&set| sizes[set] += 1);
        let mut columns: Vec<Vec<usize>> = census.named.iter().map(|it| it.1.clone()).collect();
        if columns.is_empty() {
            return None;
        }
        columns.sort_unstable();
        columns.dedup();
        columns.extend(regions.iter().map(|region| column(core, region, census)));
        let weights = self.rough.distribute(&columns, &sizes, &mut core.work).err()?;
        Some(census.sets.iter().copied().zip(weights).filter(|it| !it.1.is_zero()).collect())
    }
}

/// Counts a region as a set of its own, so that its size is a whole number.
fn name_region(core: &mut Core, census: &Census, inside: &[usize]) {
    let mut region = census.sets[inside[0]];
    for (position, &set) in census.sets.iter().enumerate() {
        if position != inside[0] && !core.branch.has(set, Role::Region) {
            let op = if inside.contains(&position) { Op::Inter } else { Op::Minus };
            region = core.terms.make(op, &[region, set]);
        }
    }
    core.branch.give(region, Role::Region);
    core.register_size(region);
}

/// Asks a set with nameless members to have none, or else to name one.
fn name_member(core: &mut Core) {
    let census = census(core);
    let lacking = (0..census.sets.len()).filter(|&set| census.missing[set] > IBig::ZERO);
    let Some(set) = lacking.min_by_key(|&set| &census.missing[set]) else { return };
    if census.named.len() > MAX_NAMED {
        return;
    }
    let mut weights = vec![IBig::ZERO; census.sets.len()];
    weights[set] = IBig::NEG_ONE;
    let weights = with_named(core, &census, &weights);
    let [has_no_more, _] = counting_literals(&mut core.terms, &weights);
    weights.iter().for_each(|(set, _)| core.register_size(*set));
    core.lemma(Step::Count(weights));
    core.wish(has_no_more);
}
