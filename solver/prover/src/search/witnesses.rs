//! Witnesses for existentials, given as late as possible: a present member may do.

use super::branch::{List, Role};
use super::{Mode, Search};
use crate::key::Key;
use crate::matching::{Matcher, Values};
use rustc_hash::FxHashSet;
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::Step;

/// A chain of witnesses this long suggests a loop.
pub const LONG_CHAIN: u32 = 4;
/// A branch's first witnesses are nearly always needed, and cost less than finding out.
const EAGER_WITNESSES: usize = 2;
const MANY_EXISTENTIALS: usize = 20;
const MAX_VISITS: u32 = 500;
const MAX_MATCHING_WORK: u64 = 20_000;

impl Search<'_> {
    /// The length of the longest chain of witnesses behind a term.
    pub(super) fn generation(&mut self, term: Term) -> u32 {
        if term.index() < self.input_terms || !self.terms.has_unknowns(term) {
            return 0;
        }
        self.generations[term].unwrap_or_else(|| {
            let parts = 0..self.terms.stored_args(term).len();
            let within = parts.map(|at| self.generation(self.terms.arg(term, at))).max();
            let is_witness = matches!(self.terms.op(term), Op::Witness(_));
            *self.generations[term].insert(within.unwrap_or(0) + u32::from(is_witness))
        })
    }

    /// Whether a bounded search does without this term, so that its branches are finite.
    pub(super) fn is_out_of_reach(&mut self, term: Term) -> bool {
        let Mode::Bounded(size) = self.mode else { return false };
        let is_deep =
            self.terms.op(term).is_constructor() && self.terms.depth(term) as usize > 2 * size + 2;
        term.index() >= self.input_terms
            && (is_deep || self.generation(term) as usize > 2 * size + 2)
    }

    pub(super) fn add_existential(&mut self, exists: Term) {
        if self.is_out_of_reach(exists) {
            return self.suppose(vec![!exists]);
        }
        let is_input = self.branch.counters.last_round == 0 || exists == self.task.goal;
        if is_input
            || self.branch[List::Witnessed].len() < EAGER_WITNESSES
            || self.was_witnessed[exists]
            || !self.planner.plan(&mut self.terms, exists).ranges_over_sets()
                && self.generation(exists) < 3 * LONG_CHAIN
        {
            self.witness(exists);
        } else {
            self.branch[List::Existentials].push(exists);
        }
    }

    fn witness(&mut self, exists: Term) {
        self.branch.give(exists, Role::Settled);
        self.branch[List::Witnessed].push(exists);
        self.was_witnessed[exists] = true;
        self.history.has_many_witnesses |=
            self.branch[List::Existentials].len() > MANY_EXISTENTIALS;
        self.lemma(Step::Witness(exists));
        let generation = self.generation(exists);

        if self.history.deepest_witness.is_none_or(|deepest| self.generation(deepest) < generation)
        {
            self.history.deepest_witness = Some(exists);
            self.history.may_diverge |= generation >= LONG_CHAIN;
        }
        if let Mode::Bounded(size) = self.mode
            && self.branch.counters.last_round > 0
            && self.planner.plan(&mut self.terms, exists).ranges_over_sets()
        {
            while self.pool.len() < size {
                self.pool.push(self.terms.fresh());
            }
            for witness in self.terms.witnesses(exists) {
                let cases =
                    self.pool.iter().map(|&value| self.terms.make(Op::Eq, &[witness, value]));
                let cases = cases.collect();
                self.suppose(cases);
            }
        }
    }

    /// Gives witnesses to a few of the oldest existentials that need them, from the position
    /// `first` on and up to a generation.
    pub(super) fn give_witnesses(&mut self, first: usize, max_generation: u32) {
        let mut allowance = 1 + self.branch[List::Witnessed].len() / 4;
        let mut witnessed = None;
        for position in
            first.max(self.branch.counters.first_unsettled)..self.branch[List::Existentials].len()
        {
            let exists = self.branch[List::Existentials][position];
            if self.branch.has(exists, Role::Settled) {
                let first = &mut self.branch.counters.first_unsettled;
                *first += usize::from(*first == position);
            } else if self.generation(exists) <= max_generation && !self.is_satisfied(exists) {
                // A second witness for the same need would keep a loop going even in a finite set.
                let witnessed = witnessed.get_or_insert_with(|| self.witnessed_up_to_equality());
                if !witnessed.insert(self.up_to_equality(exists)) {
                    self.branch.give(exists, Role::Settled);
                    continue;
                }
                self.witness(exists);
                allowance -= 1;
                if allowance == 0 {
                    return;
                }
            }
        }
    }

    fn witnessed_up_to_equality(&mut self) -> FxHashSet<Key> {
        self.work += 4 * self.branch[List::Witnessed].len() as u64;
        self.branch[List::Witnessed].iter().map(|&exists| self.up_to_equality(exists)).collect()
    }

    /// The same for formulas that differ only in equal terms, down to some depth.
    fn up_to_equality(&self, formula: Term) -> Key {
        fn key(search: &Search, term: Term, visits: &mut u32) -> Key {
            let (op, parts) = (search.terms.op(term), search.terms.args(term));
            *visits += 1;
            match (!op.is_formula())
                .then(|| search.graph.find_congruent(&search.terms, term))
                .flatten()
            {
                Some(class) => Key::of(class),
                None if parts.is_empty() || *visits > MAX_VISITS => Key::of("term").term(term),
                None => {
                    let parts = parts.iter().map(|&part| key(search, part, visits));
                    let head = Key::of((op, term.is_negated()));
                    if op == Op::Eq {
                        head.key(Key::unordered(parts))
                    } else {
                        parts.fold(head, Key::key)
                    }
                }
            }
        }
        key(self, formula, &mut 0)
    }

    /// Gives witnesses to the existentials that only seemed to be satisfied.
    pub(super) fn force_witnesses(&mut self) {
        for exists in self.branch[List::Existentials].clone() {
            if !self.branch.has(exists, Role::Settled) {
                self.witness(exists);
            }
        }
    }

    /// Whether present members satisfy the body, in the model that the branch suggests.
    fn is_satisfied(&mut self, exists: Term) -> bool {
        let plan = self.planner.plan(&mut self.terms, exists);
        let mut matcher = Matcher {
            terms: &mut self.terms,
            graph: &self.graph,
            index: &self.index,
            placeholders: &self.planner.placeholders,
            is_registered: &|term| self.branch.has(term, Role::Registered),
            since: 0,
            values: Values::from_elem(exists, plan.slots),
            demanded: Vec::new(),
            wanted: Vec::new(),
            work: 0,
            max_work: MAX_MATCHING_WORK,
        };
        let mut candidates = Vec::new();
        matcher.run(&plan, 0, &mut |_, values| {
            candidates.extend_from_slice(values);
            true
        });
        self.work += matcher.work;
        candidates.chunks(plan.variables.max(1)).any(|values| {
            self.work += 10;
            let instance = self.terms.instantiate(self.terms.arg(exists, 0), values);
            let holds = self.seems(instance) == Some(true);
            let lasts =
                |part: Term| !part.is_negated() && matches!(self.terms.op(part), Op::In | Op::Eq);
            if holds && self.terms.conjuncts(instance).all(lasts) {
                self.branch.give(exists, Role::Settled);
            }
            holds
        })
    }

    /// The truth of a formula in the model that the branch suggests, where that is plain to see.
    fn seems(&mut self, formula: Term) -> Option<bool> {
        if self.branch.has(formula, Role::Relevant) {
            return Some(self.sat.holds(formula));
        }
        let class =
            |position| self.graph.find_congruent(&self.terms, self.terms.arg(formula, position));
        let holds = match self.terms.op(formula) {
            Op::True => true,
            Op::And => {
                let mut all = Some(true);
                for position in 0..self.terms.args(formula).len() {
                    match self.seems(self.terms.arg(formula, position)) {
                        Some(false) => return Some(formula.is_negated()),
                        part => all = all.and(part),
                    }
                }
                all?
            }
            Op::In => {
                let (element, set) = (class(0)?, class(1)?);
                let is_listed = self.index.bucket(set).lazy.is_empty()
                    && self.branch.has(self.terms.arg(formula, 1), Role::Registered)
                    && self.branch.has(self.terms.arg(formula, 0), Role::Compared);
                Some(self.index.contains(element, set)).filter(|&holds| holds || is_listed)?
            }
            Op::Is(sort) => self.sort_of(class(0)?)? == sort,
            Op::IsPair => self.pair_parts(self.terms.arg(formula, 0)).map(|_| true)?,
            Op::Eq if class(0).is_some() && class(0) == class(1) => true,
            op @ (Op::Eq | Op::Le) => {
                let sides = [0, 1].map(|position| self.terms.arg(formula, position));
                match sides.map(|side| self.number_of(side)) {
                    _ if op == Op::Eq
                        && sides.iter().all(|&it| self.branch.has(it, Role::Compared)) =>
                    {
                        false
                    }
                    [Some(left), Some(right)] => left == right || op == Op::Le && left < right,
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(holds != formula.is_negated())
    }

    /// Names the sets through which the longest chain of witnesses goes round.
    pub fn witness_loop(&mut self, terms: &mut Terms) -> Option<String> {
        let (mut domains, mut exists) = (Vec::new(), self.history.deepest_witness?);
        if self.generations[exists]? < 2 * LONG_CHAIN {
            return None;
        }
        let start = loop {
            let domain = self.planner.plan(terms, exists).domain();
            if let Some(start) = domains.iter().position(|&other| Some(other) == domain) {
                break start;
            }
            domains.extend(domain);
            let unknowns = terms.unknowns(exists).into_iter();
            let witnesses = unknowns.filter(|&unknown| matches!(terms.op(unknown), Op::Witness(_)));
            exists = terms.arg(witnesses.max_by_key(|&witness| self.generations[witness])?, 0);
        };
        let cycle = domains[start..=start].iter().chain(domains[start..].iter().rev());
        let cycle: Vec<String> = cycle.map(|&set| self.task.show(terms, set)).collect();
        Some(cycle.join(" -> "))
    }
}
