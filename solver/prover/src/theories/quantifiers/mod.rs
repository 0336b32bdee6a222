//! Rounds of instantiation: each quantifier in force, on the members that are new to it.

mod quantifier;

use crate::core::{Core, List, Role, Scoped, ScopedList};
use crate::matching::{Bucket, Matcher, Values, rows};
use crate::theory::{Outcome, Theory};
use quantifier::{Quantifier, Rule};
use setcert_certificate::logic::{Op, Sort, Term, Terms};
use setcert_certificate::step::Step;

/// So that an endless supply of instances leaves room for decisions.
const MAX_ROUNDS_WITHOUT_DECISION: u32 = 50;

struct Schedule {
    /// Rules that build terms are not applied to values deeper than this, give or take a margin.
    depth_limit: u32,
    /// What one round may do. Each grows whenever it is reached.
    max_work: u64,
    max_instances: usize,
    next_round: u64,
    last_decision: u64,
    rounds_since_decision: u32,
}

impl Default for Schedule {
    fn default() -> Self {
        Schedule {
            depth_limit: 0,
            max_work: 1 << 20,
            max_instances: 500,
            next_round: 0,
            last_decision: 0,
            rounds_since_decision: 0,
        }
    }
}

impl Schedule {
    fn note_round(&mut self, decisions: u64) {
        let is_first = std::mem::replace(&mut self.last_decision, decisions) < decisions;
        self.rounds_since_decision = if is_first { 1 } else { self.rounds_since_decision + 1 };
    }

    fn allow_deeper_terms(&mut self) {
        self.depth_limit += 2.max(self.depth_limit / 4);
    }
}

#[derive(Default)]
pub struct Quantifiers {
    in_force: ScopedList<Quantifier>,
    /// Whether an instance was left out because its terms are too deep.
    has_deferred: Scoped<bool>,
    schedule: Schedule,
}

pub enum Check {
    DueRound,
    Round,
    FullRound,
    Deepen,
}

impl Theory for Quantifiers {
    type Check = Check;

    fn register(&mut self, core: &mut Core, term: Term, op: Op) {
        if op.sort() == Some(Sort::Set) {
            self.add_membership_rules(core, term);
        }
    }

    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        let is_covered =
            || core.branch.has(literal, Role::Covered) && !core.branch.has(literal, Role::Declined);
        if matches!(op, Op::Exists(_)) && literal.is_negated() && !is_covered() {
            self.add_universal(core, literal.atom());
        }
        false
    }

    fn demand(&mut self, core: &mut Core, set: Term, op: Op) {
        if op == Op::Product {
            self.add_quantifier(core, set, Rule::Row(&rows().of(op)[0]));
        }
    }

    fn backtrack(&mut self, level: usize) {
        self.in_force.backtrack(level);
        self.has_deferred.backtrack(level);
    }

    fn check(&mut self, core: &mut Core, check: Check) -> Outcome {
        match check {
            Check::DueRound => {
                if self.round_is_due(core) {
                    self.instantiate_since(core, core.branch.counters.last_round)
                }
            }
            Check::Round => self.instantiate_since(core, core.branch.counters.last_round),
            Check::FullRound => self.instantiate_since(core, 0),
            Check::Deepen => {
                if self.has_deferred.get() {
                    self.schedule.allow_deeper_terms();
                    self.instantiate_since(core, 0);
                    core.progress += 1;
                }
            }
        }
        Ok(())
    }
}

impl Quantifiers {
    fn add_quantifier(&mut self, core: &mut Core, subject: Term, rule: Rule) {
        if let Rule::RisIntro(plan) | Rule::Universal(plan) = &rule {
            core.branch.points.extend(&plan.points);
            core.branch[List::Unrestricted].extend(plan.has_gaps.then_some(subject));
            for (term, is_compared) in plan.closed_terms() {
                if is_compared { core.register_compared(term) } else { core.register(term) }
            }
        }
        core.progress += 1;
        core.graph.clock += 1;
        let mut quantifier = Quantifier { subject, rule, born: core.graph.clock, domains: None };
        quantifier.domains = quantifier.find_domains(&core.terms);
        self.in_force.push(core.level(), quantifier);
    }

    fn add_universal(&mut self, core: &mut Core, exists: Term) {
        let plan = core.planner.plan(&mut core.terms, exists);
        self.add_quantifier(core, exists, Rule::Universal(plan));
    }

    fn add_membership_rules(&mut self, core: &mut Core, set: Term) {
        match core.terms.op(set) {
            Op::Listed => {
                self.add_quantifier(core, set, Rule::ListedCases);
                if core.terms.args(set).last() != Some(&Term::EMPTY) {
                    self.add_quantifier(core, set, Rule::ListedTail);
                }
            }
            Op::Ris(_) => {
                let plan = core.planner.plan(&mut core.terms, set);
                self.add_quantifier(core, set, Rule::RisElim);
                self.add_quantifier(core, set, Rule::RisIntro(plan));
            }
            op => {
                for row in &rows().of(op)[usize::from(op == Op::Product)..] {
                    self.add_quantifier(core, set, Rule::Row(row));
                }
            }
        }
    }

    /// A round costs as much as the branch is large, so decisions get as much work in between.
    fn round_is_due(&self, core: &Core) -> bool {
        (core.level() == 0 || core.spent() >= self.schedule.next_round)
            && (self.schedule.last_decision < core.history.decisions
                || self.schedule.rounds_since_decision < MAX_ROUNDS_WITHOUT_DECISION)
            && core.graph.clock > core.branch.counters.last_round
    }

    fn instantiate_since(&mut self, core: &mut Core, since: u64) {
        let (clock, start) = (core.graph.clock, core.spent());
        core.update_index();
        let round = self.find_instances(core, since);
        self.schedule.note_round(core.history.decisions);
        self.schedule.next_round = core.spent() + (core.spent() - start).saturating_sub(200) / 2;
        let has_deferred = round.has_deferred || since > 0 && self.has_deferred.get();
        self.has_deferred.set(core.level(), has_deferred);
        core.history.may_diverge |= round.has_deferred;
        core.branch.counters.last_round = if round.is_complete { clock } else { since };
        if !round.is_complete {
            core.progress += 1;
            core.index.invalidate();
        }
        for step in round.steps {
            core.lemma(step);
        }
        round.wanted.into_iter().for_each(|set| core.register(set));
        round.demanded.into_iter().for_each(|set| core.demand(set));
        core.ended_round = Some(since);
    }

    fn find_instances(&mut self, core: &mut Core, since: u64) -> Round {
        let Quantifiers { in_force, schedule, .. } = self;
        let Core { terms, graph, index, branch, planner, clauses, .. } = core;
        let mut readers = index.readers(graph, in_force.len(), |it| in_force[it].domains);
        if since == 0 {
            readers = (0..in_force.len()).collect();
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
        let is_last = since == 0 && branch.counters.last_round > 0;
        let mut round = Round::default();
        round.is_complete = readers.iter().all(|&position| {
            let quantifier = &in_force[position];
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
                        && value.index() >= core.input_terms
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
                let is_needed = !clauses.is_active(&step);
                round.steps.extend(is_needed.then_some(step));
                round.steps.len() < schedule.max_instances
            });
            for set in matcher.demanded.drain(..) {
                let is_obvious = set == quantifier.subject
                    || matcher.terms.op(set) == Op::Product
                        && quantifier.asks_for_pairs(matcher.terms);
                // A function on a product gets all its values last. Proofs need but few.
                let can_wait = matcher.terms.op(quantifier.subject) == Op::Domain
                    && matcher.terms.op(set) == Op::Product
                    && !is_last;
                if !is_obvious && !can_wait && !branch.has(set, Role::Demanded) {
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
        core.work += matcher.work / 2 + readers.len() as u64 / 4;
        round.wanted = matcher.wanted;
        round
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
