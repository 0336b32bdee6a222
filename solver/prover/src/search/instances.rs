//! Rounds of instantiation: each quantifier in force, on the members that are new to it.

use super::branch::{List, Role};
use super::quantifier::{Quantifier, Rule};
use super::{Search, lemmas};
use crate::matching::{Bucket, Matcher, Values, rows};
use crate::sat::Duty;
use setcert_certificate::logic::{Op, Sort, Term, Terms};
use setcert_certificate::step::Step;

/// So that an endless supply of instances leaves room for decisions.
const MAX_ROUNDS_WITHOUT_DECISION: u32 = 50;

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

impl Search<'_> {
    pub(super) fn add_quantifier(&mut self, subject: Term, rule: Rule) {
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
            values: Values::new(),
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

    /// Applies extensionality to the sets that are to differ.
    fn separate_sets(&mut self) {
        self.work += self.branch[List::Disequations].len() as u64 / 4;
        for position in 0..self.branch[List::Disequations].len() {
            let equation = self.branch[List::Disequations][position];
            if self.branch.has(equation, Role::Settled) {
                continue;
            }
            let sides = [0, 1].map(|position| self.terms.arg(equation, position));
            let sort = |side: usize| self.sort_of(self.graph.class(sides[side]));
            let Some(sorts) = sort(0).and_then(|left| Some([left, sort(1)?])) else { continue };
            if sorts == [Sort::Set; 2] {
                self.row("extensionality", &sides);
            }
            self.branch.give(equation, Role::Settled);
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
