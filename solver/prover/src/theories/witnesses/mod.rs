//! Witnesses for existentials, given as late as possible: a present member may do.

mod satisfied;

use crate::core::{Core, List, Mode, Role, Scoped, ScopedList, Trial};
use crate::key::Key;
use crate::term_map::TermMap;
use crate::theory::{Outcome, Theory};
use rustc_hash::FxHashSet;
use satisfied::is_satisfied;
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::Step;

/// A chain of witnesses this long suggests a loop.
pub const LONG_CHAIN: u32 = 4;

/// A branch's first witnesses are nearly always needed, and cost less than finding out.
const EAGER_WITNESSES: usize = 2;

const MANY_EXISTENTIALS: usize = 20;

const MAX_VISITS: u32 = 500;

#[derive(Default)]
pub struct Witnesses {
    /// The existentials that did not get witnesses at once.
    waiting: ScopedList<Term>,
    /// Those before this one need nothing more.
    first_unsettled: Scoped<usize>,
    witnessed: ScopedList<Term>,
    /// Whether it has had witnesses on any branch.
    was_witnessed: TermMap<bool>,
    /// The values of the witnesses of a bounded search.
    pool: Vec<Term>,
}

pub enum Check {
    OfTrial,
    Early,
    All,
    Force,
}

impl Theory for Witnesses {
    type Check = Check;

    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        if matches!(op, Op::Exists(_)) && !literal.is_negated() {
            self.add_existential(core, literal);
        }
        false
    }

    fn backtrack(&mut self, level: usize) {
        self.waiting.backtrack(level);
        self.first_unsettled.backtrack(level);
        self.witnessed.backtrack(level);
    }

    fn check(&mut self, core: &mut Core, check: Check) -> Outcome {
        match check {
            Check::OfTrial => {
                if let Some(&Trial { outer_level, witness, .. }) = core.branch.trial.as_ref() {
                    let last_generation = core.generation(witness) + 1;
                    self.give_witnesses(core, self.waiting.len_at(outer_level), last_generation);
                }
            }
            Check::Early => {
                let last_generation = if core.mode == Mode::Sizes { 0 } else { LONG_CHAIN / 2 };
                self.give_witnesses(core, 0, last_generation);
            }
            Check::All => self.give_witnesses(core, 0, u32::MAX),
            Check::Force => self.force_witnesses(core),
        }
        Ok(())
    }
}

impl Witnesses {
    fn add_existential(&mut self, core: &mut Core, exists: Term) {
        if core.branch.has(exists, Role::Settled) {
            return;
        }
        if core.is_out_of_reach(exists) {
            return core.suppose(vec![!exists]);
        }
        let is_input = core.branch.counters.last_round == 0 || exists == core.task.goal;
        let is_on_trial = core.branch.trial.as_ref().is_some_and(|trial| trial.exists == exists);
        if is_input
            || is_on_trial
            || core.branch.has(exists, Role::Urgent)
            || self.witnessed.len() < EAGER_WITNESSES
            || self.was_witnessed[exists]
            || !core.planner.plan(&mut core.terms, exists).ranges_over_sets()
                && core.generation(exists)
                    < if matches!(core.mode, Mode::Extremes | Mode::Induction(_)) {
                        LONG_CHAIN / 2
                    } else {
                        3 * LONG_CHAIN
                    }
        {
            self.witness(core, exists);
        } else {
            self.waiting.push(core.level(), exists);
        }
    }

    fn witness(&mut self, core: &mut Core, exists: Term) {
        core.branch.give(exists, Role::Settled);
        self.witnessed.push(core.level(), exists);
        self.was_witnessed[exists] = true;
        core.history.has_many_witnesses |= self.waiting.len() > MANY_EXISTENTIALS;
        let mut generation = core.generation(exists);
        if generation > 0 {
            // A nest of existentials counts as one, and its outer one has set this generation.
            let first = core.terms.make(Op::Witness(0), &[exists]);
            generation = generation.min(core.generation(first).saturating_sub(1));
        }
        let is_nest = |it| matches!(core.terms.op(it), Op::And | Op::Exists(_));
        if core.terms.conjuncts(core.terms.arg(exists, 0)).any(is_nest) {
            for inner in core.urgent_lemma(Step::Witness(exists)) {
                core.set_generation(inner, generation + 1);
            }
        } else {
            core.lemma(Step::Witness(exists));
        }

        if core.history.deepest_witness.is_none_or(|deepest| core.generation(deepest) < generation)
        {
            core.history.deepest_witness = Some(exists);
            core.history.may_diverge |= generation >= LONG_CHAIN;
        }
        if let Mode::Bounded(size) = core.mode
            && core.branch.counters.last_round > 0
            && core.planner.plan(&mut core.terms, exists).ranges_over_sets()
        {
            while self.pool.len() < size {
                self.pool.push(core.terms.fresh());
            }
            for witness in core.terms.witnesses(exists) {
                let cases =
                    self.pool.iter().map(|&value| core.terms.make(Op::Eq, &[witness, value]));
                let cases = cases.collect();
                core.suppose(cases);
            }
        }
    }

    /// Gives witnesses to a few of the oldest existentials that need them, from the position
    /// `first` on and up to a generation.
    fn give_witnesses(&mut self, core: &mut Core, first: usize, max_generation: u32) {
        let mut allowance = 1 + self.witnessed.len() / 4;
        let mut witnessed = None;
        for position in first.max(self.first_unsettled.get())..self.waiting.len() {
            let exists = self.waiting[position];
            if core.branch.has(exists, Role::Settled) {
                if self.first_unsettled.get() == position {
                    self.first_unsettled.set(core.level(), position + 1);
                }
            } else if core.generation(exists) <= max_generation && !is_satisfied(core, exists) {
                // A second witness for the same need would keep a loop going even in a finite set.
                let witnessed =
                    witnessed.get_or_insert_with(|| self.witnessed_up_to_equality(core));
                if !witnessed.insert(up_to_equality(core, exists)) {
                    core.branch.give(exists, Role::Settled);
                    continue;
                }
                self.witness(core, exists);
                reuse_value(core, exists);
                allowance -= 1;
                if allowance == 0 {
                    return;
                }
            }
        }
    }

    fn witnessed_up_to_equality(&mut self, core: &mut Core) -> FxHashSet<Key> {
        core.work += 4 * self.witnessed.len() as u64;
        self.witnessed.iter().map(|&exists| up_to_equality(core, exists)).collect()
    }

    /// Gives witnesses to the existentials that only seemed to be satisfied.
    fn force_witnesses(&mut self, core: &mut Core) {
        for position in 0..self.waiting.len() {
            let exists = self.waiting[position];
            if !core.branch.has(exists, Role::Settled) {
                self.witness(core, exists);
            }
        }
    }
}

/// A function's value that nothing has asked for is first taken to be one that it has already.
fn reuse_value(core: &mut Core, exists: Term) {
    let body = core.terms.arg(exists, 0);
    if core.terms.op(body) == Op::In
        && !body.is_negated()
        && core.branch[List::Counted].is_empty()
        && let &[pair, function] = core.terms.args(body)
        && let Some((input, result)) = core.terms.as_pair(pair)
        && core.terms.is_closed(input)
        && core.terms.op(result) == Op::Bound(0)
        && core.claims("pfun", function)
        && let Some(first) = core.index.members(core.graph.class(function)).first()
        && let Some((_, value)) = core.pair_parts(first.element)
    {
        let witness = core.terms.make(Op::Witness(0), &[exists]);
        let equation = core.terms.make(Op::Eq, &[witness, value]);
        core.wish(equation);
    }
}

/// The same for formulas that differ only in equal terms, down to some depth.
fn up_to_equality(core: &Core, formula: Term) -> Key {
    fn key(core: &Core, term: Term, visits: &mut u32) -> Key {
        let (op, parts) = (core.terms.op(term), core.terms.args(term));
        *visits += 1;
        match (!op.is_formula()).then(|| core.graph.find_congruent(&core.terms, term)).flatten() {
            Some(class) => Key::of(class),
            None if parts.is_empty() || *visits > MAX_VISITS => Key::of("term").term(term),
            None => {
                let parts = parts.iter().map(|&part| key(core, part, visits));
                let head = Key::of((op, term.is_negated()));
                if op == Op::Eq {
                    head.key(Key::unordered(parts))
                } else {
                    parts.fold(head, Key::key)
                }
            }
        }
    }
    key(core, formula, &mut 0)
}

/// Names the sets through which the longest chain of witnesses goes round.
pub fn witness_loop(core: &mut Core, terms: &mut Terms) -> Option<String> {
    let (mut domains, mut exists) = (Vec::new(), core.history.deepest_witness?);
    if core.known_generation(exists)? < 2 * LONG_CHAIN {
        return None;
    }
    let start = loop {
        let domain = core.planner.plan(terms, exists).domain();
        if let Some(start) = domains.iter().position(|&other| Some(other) == domain) {
            break start;
        }
        domains.extend(domain);
        let unknowns = terms.unknowns(exists).into_iter();
        let witnesses = unknowns.filter(|&unknown| matches!(terms.op(unknown), Op::Witness(_)));
        exists = terms.arg(witnesses.max_by_key(|&witness| core.known_generation(witness))?, 0);
    };
    let cycle = domains[start..=start].iter().chain(domains[start..].iter().rev());
    let cycle: Vec<String> = cycle.map(|&set| core.task.show(terms, set)).collect();
    Some(cycle.join(" -> "))
}
