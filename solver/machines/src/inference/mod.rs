//! Finds the invariants that a machine lacks. They are only proposed here: the ordinary
//! obligations prove them afterwards.
//!
//! Each counterexample to induction starts in a state that the simplest clause which holds in all
//! known good states can exclude. If there is no such clause, the state after it is good too.

mod signature;

mod facts;
mod moves;
mod sampling;
mod template;

mod rows;

mod separation;

mod wording;

mod learner;

mod pool;

use crate::{parallel, traces};
use learner::{Clause, Learner};
use pool::{Attempt, Candidate, Duty, Pool};
use sampling::{Printed, Sampler, state_in};
use setcert_certificate::machine::{Machine, RoleKind};
use setcert_certify::{Asker, Limits};
use signature::Signature;
use std::collections::HashSet;
use std::time::{Duration, Instant};

/// The variables and literals that a clause may have together: at first, and at most.
const FIRST_BUDGET: usize = 9;
const LAST_BUDGET: usize = 13;
const FIRST_WALKS: u64 = 12;
/// Each new clause is tested on all sampled states, so more would slow the search, and fill the memory.
const MAX_STATES: usize = 40_000;
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Invariant {
    pub name: String,
    pub clause: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The machine's own invariants follow.
    Proved,
    /// A run breaks one of them within this many steps.
    Unsafe(usize),
    /// The time is up, or no clause of the forms that are tried will do.
    Open,
}

struct Search<'a> {
    sampler: &'a Sampler<'a>,
    learner: Learner,
    pool: Pool<'a>,
    reachable: Vec<Printed>,
    /// Clauses about which the prover could say nothing.
    banned: HashSet<Clause>,
    budget: usize,
    patience: Duration,
    walks: u64,
    threads: usize,
}

/// Unless the ending is `Proved`, the invariants are those that have been proved all the same.
pub fn infer<'a>(
    machine: &'a Machine<'a>,
    limits: &Limits,
    threads: usize,
    progress: &dyn Fn(&str),
) -> (Vec<Invariant>, Ending) {
    let signature = Signature::new(machine);
    let sampler = Sampler::new(machine, &signature, Asker::new(machine.program, limits));
    let reachable =
        parallel::map(&Vec::from_iter(0..FIRST_WALKS), threads, |seed| sampler.walk(None, *seed))
            .concat();
    let Ok(learner) = limits.enforce(|| Learner::new(machine, &reachable)) else {
        return (Vec::new(), Ending::Open);
    };
    let (pool, banned) = (Pool::new(machine), HashSet::new());
    let mut search = Search {
        sampler: &sampler,
        learner,
        pool,
        reachable,
        banned,
        budget: FIRST_BUDGET,
        patience: PATIENCE,
        walks: FIRST_WALKS,
        threads,
    };
    let ending = limits.enforce(|| search.run(progress)).unwrap_or(Ending::Open);
    let found = match ending {
        Ending::Proved => {
            let _ = limits.enforce(|| search.prune());
            search.pool.needed(search.pool.own_invariants())
        }
        Ending::Unsafe(_) => Vec::new(),
        Ending::Open => search
            .pool
            .proved()
            .into_iter()
            .filter(|it| !search.learner.shapes().contains(&it.clause))
            .collect(),
    };
    let mut taken = machine.program.signatures().map(|it| it.0.to_string()).collect();
    let named =
        |it: &Candidate| pool::named(&search.learner.formula(&it.clause), machine, &mut taken);
    (
        found.into_iter().map(named).map(|(name, clause)| Invariant { name, clause }).collect(),
        ending,
    )
}

impl Search<'_> {
    fn run(&mut self, progress: &dyn Fn(&str)) -> Ending {
        self.learn(self.reachable.clone());
        for shape in self.learner.shapes() {
            self.pool.add(shape.clone(), &self.learner.formula(&shape));
        }
        // Time is shared out, so that neither sampling nor the search for a trace starves.
        let (started, mut sampling, mut tracing) = (Instant::now(), Duration::ZERO, Duration::ZERO);
        while !self.sampler.asker.is_exhausted() {
            let shapes = self.learner.shapes();
            let roots = self
                .pool
                .candidates
                .iter()
                .filter(|it| shapes.contains(&it.clause))
                .map(|it| it.name.clone());
            let assumed = self.pool.needed(roots.chain(self.pool.own_invariants()).collect());
            progress(&format!(
                "{} candidate invariants, {} reachable states",
                assumed.len(),
                self.reachable.len()
            ));
            let limits = || self.sampler.asker.limits.within(self.patience);
            let Some(attempts) = self.pool.attempt(
                &assumed,
                |duty| !self.pool.proofs.contains_key(duty),
                self.threads,
                &limits,
            ) else {
                break;
            };
            let assumed: HashSet<Clause> = assumed.iter().map(|it| it.clause.clone()).collect();
            let (mut is_stuck, mut is_done) = (false, true);
            let (proved, open): (Vec<_>, Vec<_>) =
                attempts.into_iter().partition(|it| matches!(it.1, Attempt::Proved(_)));
            // Learning takes one core, so another walks meanwhile.
            let (sampler, known, first, now) =
                (self.sampler, self.reachable.clone(), self.walks, Instant::now());
            let is_shared = self.threads > 1 && known.len() < MAX_STATES;
            let walks = parallel::meanwhile(
                |number| is_shared.then(|| sampler.walk_on(&known, first + number)),
                || {
                    for (duty, attempt) in proved.into_iter().chain(open) {
                        is_done &= matches!(attempt, Attempt::Proved(_));
                        is_stuck |= !self.heed(duty, attempt, &assumed);
                    }
                },
            );
            if is_done {
                return Ending::Proved;
            }
            sampling += now.elapsed() * u32::from(is_shared);
            self.take_in(walks);
            let is_due = started.elapsed() > 6 * PATIENCE + 16 * tracing;
            if is_due || is_stuck && tracing <= started.elapsed() / 4 {
                let (now, time) = (
                    Instant::now(),
                    PATIENCE.max(started.elapsed() / if is_stuck { 4 } else { 16 }),
                );
                if let Some(length) = self.length_of_a_trace(time) {
                    return Ending::Unsafe(length);
                }
                tracing += now.elapsed();
            }
            if is_stuck && self.budget == LAST_BUDGET {
                break;
            } else if is_stuck {
                self.budget += 1;
                self.learner.forget();
                self.learn(self.reachable.clone());
            }
            while sampling < started.elapsed() / 3
                && self.reachable.len() < MAX_STATES
                && !self.sampler.asker.is_exhausted()
            {
                let now = Instant::now();
                self.sample();
                sampling += now.elapsed();
            }
        }
        Ending::Open
    }

    /// Says whether the search can go on with clauses of the present size.
    fn heed(&mut self, duty: Duty, attempt: Attempt, assumed: &HashSet<Clause>) -> bool {
        let candidate =
            self.pool.candidates.iter().find(|it| it.name == duty.0).map(|it| it.clause.clone());
        let is_own = self.pool.own_invariants().contains(&duty.0);
        let values = match attempt {
            _ if candidate.is_none() && !is_own => return true,
            Attempt::Proved(uses) => {
                self.pool.proofs.insert(duty, uses);
                return true;
            }
            Attempt::Refuted(values) => Some(values),
            Attempt::Unknown => None,
        };
        let values = if duty.2 {
            values.and_then(|it| self.sampler.completed(&duty.1, &it))
        } else {
            values
        };
        let state = |is_after| state_in(values.as_ref()?, &self.sampler.signature.names, is_after);
        let (before, after) = (state(false), state(true));
        let Some(sample) = before.as_ref().and_then(|it| self.learner.sample(it)) else {
            self.patience += self.patience / 8;
            self.ban(&duty.0, candidate);
            return true;
        };
        if !duty.2 {
            let mut known = self.pool.candidates.iter().filter(|it| !assumed.contains(&it.clause));
            let known =
                known.find(|it| !self.learner.holds(&it.clause, &sample)).map(|it| it.name.clone());
            let is_allowed =
                |clause: &Clause| !assumed.contains(clause) && !self.banned.contains(clause);
            let helper = known.or_else(|| {
                let clause = self.learner.separate(&sample, self.budget, is_allowed)?;
                Some(self.pool.add(clause.clone(), &self.learner.formula(&clause)))
            });
            if let Some(helper) = helper {
                self.pool.helpers.entry(duty).or_default().push(helper);
                return true;
            }
        }
        if !is_own {
            self.reachable.extend(before.clone().filter(|_| duty.2));
            self.learn(before.into_iter().chain(after).collect());
            // It must not come back, even where its formula and its table disagree on a strange state.
            if self.pool.candidates.iter().any(|it| it.name == duty.0) {
                self.ban(&duty.0, candidate);
            }
        }
        !is_own
    }

    fn ban(&mut self, name: &str, candidate: Option<Clause>) {
        if let Some(clause) = candidate {
            self.banned.insert(clause);
            self.pool.remove(name);
        }
    }

    /// Takes in good states, and drops the candidates that they refute.
    fn learn(&mut self, states: Vec<Printed>) {
        for state in states {
            let Some(sample) =
                self.learner.is_new(&state).then(|| self.learner.sample(&state)).flatten()
            else {
                continue;
            };
            let refuted =
                self.pool.candidates.iter().filter(|it| !self.learner.holds(&it.clause, &sample));
            refuted
                .map(|it| it.name.clone())
                .collect::<Vec<_>>()
                .iter()
                .for_each(|name| self.pool.remove(name));
            self.learner.add_good(sample);
        }
    }

    fn sample(&mut self) {
        let seeds = Vec::from_iter(self.walks..self.walks + self.threads as u64);
        let (sampler, known) = (self.sampler, &self.reachable);
        self.take_in(parallel::map(&seeds, self.threads, |seed| sampler.walk_on(known, *seed)));
    }

    fn take_in(&mut self, walks: Vec<Vec<Printed>>) {
        self.walks += walks.len() as u64;
        self.reachable.extend(walks.concat());
        self.learn(walks.concat());
    }

    fn length_of_a_trace(&self, time: Duration) -> Option<usize> {
        const DEPTH: usize = 40;
        let machine = self.sampler.machine;
        let is_open = |name: &str| {
            machine.roles.iter().any(|role| {
                matches!(role.kind, RoleKind::Initial | RoleKind::Operation)
                    && !self.pool.proofs.contains_key(&(
                        name.to_string(),
                        role.name.to_string(),
                        role.kind == RoleKind::Initial,
                    ))
            })
        };
        let open: Vec<_> =
            machine.roles_of(RoleKind::Invariant).filter(|it| is_open(it.name)).collect();
        let limits = self.sampler.asker.limits.within(time);
        parallel::map(&open, self.threads, |it| traces::search(machine, it, DEPTH, &limits))
            .into_iter()
            .find_map(|reach| match reach {
                traces::Reach::Reached(trace) => Some(trace.moments.len() - 1),
                _ => None,
            })
    }

    /// Drops each candidate, the longest first, that the others can do without.
    fn prune(&mut self) {
        let mut order: Vec<_> = self
            .pool
            .needed(self.pool.own_invariants())
            .iter()
            .map(|it| (it.text.len(), it.name.clone()))
            .collect();
        order.sort_unstable();
        for (_, name) in order.into_iter().rev() {
            let mut others = self.pool.needed(self.pool.own_invariants());
            let count = others.len();
            others.retain(|it| it.name != name);
            let uses_it =
                |duty: &Duty| self.pool.proofs.get(duty).is_some_and(|uses| uses.contains(&name));
            let limits = || self.sampler.asker.limits.within(self.patience);
            let attempts = (others.len() < count)
                .then(|| self.pool.attempt(&others, uses_it, self.threads, &limits))
                .flatten();
            let proof = |(duty, attempt)| {
                if let Attempt::Proved(uses) = attempt { Some((duty, uses)) } else { None }
            };
            if let Some(proofs) =
                attempts.and_then(|it| it.into_iter().map(proof).collect::<Option<Vec<_>>>())
            {
                self.pool.proofs.extend(proofs);
            }
        }
    }
}
