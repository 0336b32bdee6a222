//! Rounds of instantiation: each quantifier in force, on the members that are new to it.

use super::branch::{List, Role};
use super::{Search, lemmas};
use crate::matching::{Bucket, Guard, Matcher, Pattern, Plan, Row, rows};
use crate::sat::Duty;
use setcert_certificate::logic::{Op, Sort, Term, Terms};
use setcert_certificate::step::Step;
use std::rc::Rc;

/// So that an endless supply of instances leaves room for decisions.
const MAX_ROUNDS_WITHOUT_DECISION: u32 = 50;
/// The longest interval with constant limits that is enumerated before counting is tried.
const SHORT_INTERVAL: usize = 16;

pub struct Quantifier {
    /// The set that the rule is about, or the `Exists` that is false.
    pub subject: Term,
    pub rule: Rule,
    born: u64,
    /// The sets that it ranges over, if there are at most two and nothing else gives it values.
    domains: Option<[Term; 2]>,
}

pub enum Rule {
    Row(&'static Row),
    ListedCases,
    ListedTail,
    RisElim,
    RisIntro(Rc<Plan>),
    Universal(Rc<Plan>),
}

pub struct Schedule {
    /// Rules that build terms are not applied to values deeper than this, give or take a margin.
    depth_limit: u32,
    /// What one round may do. Each grows whenever it is reached.
    max_work: u64,
    max_instances: usize,
    next_round: u64,
    rounds_since_decision: u32,
}

impl Default for Schedule {
    fn default() -> Self {
        Schedule {
            depth_limit: 0,
            max_work: 1 << 20,
            max_instances: 500,
            next_round: 0,
            rounds_since_decision: 0,
        }
    }
}

impl Schedule {
    pub fn note_decision(&mut self) {
        self.rounds_since_decision = 0;
    }

    pub fn allow_deeper_terms(&mut self) {
        self.depth_limit += 2.max(self.depth_limit / 4);
    }
}

impl Quantifier {
    fn plan(&self) -> &Plan {
        match &self.rule {
            Rule::Row(row) => &row.plan,
            Rule::RisIntro(plan) | Rule::Universal(plan) => plan,
            _ => &rows().each_member,
        }
    }

    /// Fills in the slots that the subject gives, and returns them.
    fn prepare(&self, terms: &Terms, values: &mut Vec<Term>) -> u64 {
        let (last, parts) = (self.plan().slots.saturating_sub(1), terms.args(self.subject));
        values.clear();
        values.resize(last + 1, self.subject);
        match &self.rule {
            Rule::RisIntro(_) | Rule::Universal(_) => 0,
            Rule::Row(row) => {
                row.parameters.iter().zip(parts).fold(1 << last, |given, (&slot, &part)| {
                    values[slot] = part;
                    given | 1 << slot
                })
            }
            Rule::ListedTail => {
                values[last] = parts[parts.len() - 1];
                1 << last
            }
            Rule::ListedCases | Rule::RisElim => 1 << last,
        }
    }

    fn find_domains(&self, terms: &Terms) -> Option<[Term; 2]> {
        let mut values = Vec::new();
        let given = self.prepare(terms, &mut values);
        let domain = |guard: &Guard| match guard {
            Guard::Member { set, element } if element.slots == element.binds => match set.pattern {
                Pattern::Closed(set) => Some(set),
                Pattern::Slot(slot) if set.is_known(given) => Some(values[slot]),
                _ => None,
            },
            _ => None,
        };
        match &self.plan().routes[..] {
            [route] if route.len() <= 2 => Some([domain(route.first()?)?, domain(route.last()?)?]),
            _ => None,
        }
    }

    fn step(&self, values: &[Term]) -> Step {
        let set = self.subject;
        match self.rule {
            Rule::Row(row) => {
                Step::Rule { rule: row.rule, backwards: false, values: values.into() }
            }
            Rule::ListedCases => Step::ListedCases { set, element: values[0] },
            Rule::ListedTail => Step::ListedTail { set, element: values[0] },
            Rule::RisElim => Step::RisElim { set, element: values[0] },
            Rule::RisIntro(_) => Step::RisIntro { set, values: values.into() },
            Rule::Universal(_) => Step::Instance { exists: set, values: values.into() },
        }
    }

    /// For a rule that can build terms, how far past the limit its values may go.
    fn depth_margin(&self, terms: &Terms) -> Option<u32> {
        match (&self.rule, terms.op(self.subject)) {
            (Rule::Row(row), op @ (Op::Product | Op::Identity)) => {
                std::ptr::eq(*row, &rows().of(op)[0]).then_some(0)
            }
            (Rule::RisIntro(_) | Rule::Universal(_), _) => Some(6),
            _ => None,
        }
    }

    /// Whether this says that all members are pairs, as they are in any product.
    fn asks_for_pairs(&self, terms: &Terms) -> bool {
        let is_pair_test = |&part: &Term| part.is_negated() && terms.op(part) == Op::IsPair;
        let body = terms.args(self.subject).first().map_or(&[][..], |&body| terms.args(body));
        matches!(self.rule, Rule::Universal(_)) && body.len() == 2 && is_pair_test(&body[1])
    }
}

impl Search<'_> {
    fn add_quantifier(&mut self, subject: Term, rule: Rule) {
        if let Rule::RisIntro(plan) | Rule::Universal(plan) = &rule {
            self.branch.points.extend(&plan.points);
            for (term, is_compared) in plan.closed_terms() {
                if is_compared { self.register_compared(term) } else { self.register(term) }
            }
        }
        self.progress += 1;
        self.graph.clock += 1;
        let mut quantifier = Quantifier { subject, rule, born: self.graph.clock, domains: None };
        quantifier.domains = quantifier.find_domains(&self.terms);
        self.branch.quantifiers.push(quantifier);
    }

    pub(super) fn add_universal(&mut self, exists: Term) {
        let plan = self.planner.plan(&mut self.terms, exists);
        self.add_quantifier(exists, Rule::Universal(plan));
    }

    pub(super) fn add_membership_rules(&mut self, set: Term) {
        match self.terms.op(set) {
            Op::Listed => {
                self.add_quantifier(set, Rule::ListedCases);
                if self.terms.args(set).last() != Some(&Term::EMPTY) {
                    self.add_quantifier(set, Rule::ListedTail);
                }
            }
            Op::Ris(_) => {
                let plan = self.planner.plan(&mut self.terms, set);
                self.add_quantifier(set, Rule::RisElim);
                self.add_quantifier(set, Rule::RisIntro(plan));
            }
            op => {
                for row in &rows().of(op)[usize::from(op == Op::Product)..] {
                    self.add_quantifier(set, Rule::Row(row));
                }
            }
        }
    }

    /// From now on, the members of this product or interval are all needed.
    pub(super) fn demand(&mut self, set: Term) {
        if !self.branch.give(set, Role::Demanded) {
            return;
        }
        if self.terms.op(set) == Op::Product {
            return self.add_quantifier(set, Rule::Row(&rows().of(Op::Product)[0]));
        }
        self.progress += 1;
        self.branch[List::DemandedIntervals].push(set);
        let limits = [0, 1].map(|position| self.terms.arg(set, position));
        match limits.map(|limit| self.terms.as_int(limit)) {
            [Some(low), Some(high)] if high - low < SHORT_INTERVAL.into() => {
                for offset in 0..usize::try_from(high - low + 1).unwrap_or(0) {
                    let element = self.shifted(limits[0], offset.into());
                    self.offer(element, set);
                }
            }
            _ => limits.into_iter().for_each(|limit| _ = self.offer(limit, set)),
        }
    }

    pub(super) fn update_index(&mut self) {
        let (memberships, lazy) = (&self.branch.memberships, &self.branch[List::LazySets]);
        self.work += self.index.update(&self.terms, &self.graph, memberships, lazy) as u64;
    }

    /// A round costs as much as the branch is large, so decisions get as much work in between.
    pub(super) fn round_is_due(&self) -> bool {
        (self.sat.level() == 0 || self.spent() >= self.schedule.next_round)
            && self.schedule.rounds_since_decision < MAX_ROUNDS_WITHOUT_DECISION
            && self.graph.clock > self.branch.counters.last_round
    }

    /// A round on what is new. Says whether it added anything.
    pub(super) fn instantiate(&mut self) -> bool {
        self.instantiate_since(self.branch.counters.last_round)
    }

    pub(super) fn instantiate_since(&mut self, since: u64) -> bool {
        let (before, clock, start) = (self.progress, self.graph.clock, self.spent());
        self.update_index();
        self.branch.counters.has_deferred &= since > 0;
        let round = self.find_instances(since);
        self.schedule.rounds_since_decision += 1;
        self.schedule.next_round = self.spent() + (self.spent() - start).saturating_sub(200) / 2;
        self.branch.counters.has_deferred |= round.has_deferred;
        self.history.may_diverge |= round.has_deferred;
        self.branch.counters.last_round = if round.is_complete { clock } else { since };
        if !round.is_complete {
            self.progress += 1;
            self.index.invalidate();
        }
        for step in round.steps {
            self.lemma(step);
        }
        round.wanted.into_iter().for_each(|set| self.register(set));
        round.demanded.into_iter().for_each(|set| self.demand(set));
        self.fill_lazy_sets();
        self.separate_sets();
        if self.graph.last_union > since {
            self.share_equalities();
        }
        self.progress > before
    }

    fn find_instances(&mut self, since: u64) -> Round {
        let Search { terms, graph, index, branch, planner, lemmas, sat, schedule, .. } = self;
        let mut readers =
            index.readers(graph, branch.quantifiers.len(), |it| branch.quantifiers[it].domains);
        if since == 0 {
            readers = (0..branch.quantifiers.len()).collect();
        }
        let mut matcher = Matcher {
            terms,
            graph,
            index,
            placeholders: &planner.placeholders,
            is_registered: &|term| branch.has(term, Role::Registered),
            since,
            values: Vec::new(),
            demanded: Vec::new(),
            wanted: Vec::new(),
            work: 0,
            max_work: schedule.max_work,
        };
        let mut round = Round::default();
        round.is_complete = readers.iter().all(|&position| {
            let quantifier = &branch.quantifiers[position];
            matcher.since = if quantifier.born > since { 0 } else { since };
            let buckets =
                quantifier.domains.map(|sets| sets.map(|set| index.bucket(graph.class(set))));
            let is_idle =
                |bucket: &&Bucket| bucket.newest <= matcher.since && bucket.lazy.is_empty();
            if buckets.is_some_and(|buckets| buckets.iter().all(is_idle)) {
                return true;
            }
            let given = quantifier.prepare(matcher.terms, &mut matcher.values);
            let limit = quantifier.depth_margin(matcher.terms).map(|it| it + schedule.depth_limit);
            let is_complete = matcher.run(quantifier.plan(), given, &mut |terms, values| {
                let is_deep = |(slot, &value): (usize, &Term)| {
                    given >> slot & 1 == 0
                        && value.index() >= self.input_terms
                        && limit.is_some_and(|limit| terms.depth(value) > limit)
                };
                if values.iter().enumerate().any(is_deep) {
                    round.has_deferred = true;
                    return true;
                }
                if matches!(quantifier.rule, Rule::ListedCases) {
                    let set = quantifier.subject;
                    if is_listed(terms, set, values[0], &mut round.listed) {
                        return true;
                    }
                }
                let step = quantifier.step(values);
                let is_needed = lemmas.get(&lemmas::key(&step)).is_none_or(|clause| {
                    clause.is_some_and(|clause| sat.clause(clause).duty == Duty::Inactive)
                });
                round.steps.extend(is_needed.then_some(step));
                round.steps.len() < schedule.max_instances
            });
            for set in matcher.demanded.drain(..) {
                let is_obvious = set == quantifier.subject
                    || matcher.terms.op(set) == Op::Product
                        && quantifier.asks_for_pairs(matcher.terms);
                if !is_obvious && !branch.has(set, Role::Demanded) {
                    round.demanded.push(set);
                }
            }
            is_complete
        });
        if matcher.work > schedule.max_work {
            schedule.max_work *= 2;
        }
        if round.steps.len() >= schedule.max_instances {
            schedule.max_instances += schedule.max_instances / 4;
        }
        self.work += matcher.work / 2 + readers.len() as u64 / 4;
        round.wanted = matcher.wanted;
        round
    }

    /// Checks each element that is not to be in a product or an interval against it.
    fn fill_lazy_sets(&mut self) {
        if self.branch[List::LazySets].is_empty() {
            return;
        }
        self.work += self.branch[List::NonMembers].len() as u64 / 2;
        for position in 0..self.branch[List::NonMembers].len() {
            let [element, set] =
                [0, 1].map(|at| self.terms.arg(self.branch[List::NonMembers][position], at));
            for lazy in self.index.bucket(self.graph.class(set)).lazy.clone() {
                self.offer(element, lazy);
            }
        }
        // The value of a product is built from those of its factors, which must then be listed.
        for product in self.branch[List::LazySets].clone() {
            if self.terms.op(product) == Op::Product {
                let factors =
                    [0, 1].map(|position| self.graph.class(self.terms.arg(product, position)));
                let inner = factors.map(|factor| self.index.bucket(factor).lazy.clone()).concat();
                for set in inner {
                    if self.terms.op(set) == Op::Product {
                        self.demand(set);
                    }
                }
            }
        }
    }

    /// Applies the rule that would make `element` a member of a product or an interval.
    pub(super) fn offer(&mut self, element: Term, set: Term) -> bool {
        let [left, right] = [0, 1].map(|position| self.terms.arg(set, position));
        if self.terms.op(set) == Op::Interval {
            return self.row("interval_intro", &[element, left, right]);
        }
        let parts = self.pair_parts(element);
        parts
            .is_some_and(|(first, second)| self.row("product_intro", &[first, left, second, right]))
    }

    /// Applies extensionality to the sets that are to differ.
    fn separate_sets(&mut self) {
        self.work += self.branch[List::Disequations].len() as u64 / 4;
        for position in 0..self.branch[List::Disequations].len() {
            let equation = self.branch[List::Disequations][position];
            if self.branch.has(equation, Role::Settled) {
                continue;
            }
            let sides = [0, 1].map(|position| self.terms.arg(equation, position));
            let sorts = sides.map(|side| self.sort_of(self.graph.class(side)));
            if sorts == [Some(Sort::Set); 2] {
                self.row("extensionality", &sides);
            }
            if sorts.iter().all(Option::is_some) {
                self.branch.give(equation, Role::Settled);
            }
        }
    }
}

#[derive(Default)]
struct Round {
    steps: Vec<Step>,
    demanded: Vec<Term>,
    wanted: Vec<Term>,
    is_complete: bool,
    has_deferred: bool,
    /// The last listed set that was looked at, with its elements in order.
    listed: (Option<Term>, Vec<Term>),
}

fn is_listed(
    terms: &Terms,
    set: Term,
    element: Term,
    last: &mut (Option<Term>, Vec<Term>),
) -> bool {
    if last.0.replace(set) != Some(set) {
        last.1 = terms.args(set).split_last().map_or(Vec::new(), |parts| parts.1.to_vec());
        last.1.sort_unstable();
    }
    last.1.binary_search(&element).is_ok()
}
