//! One conflict-driven search, which can be paused and resumed.
//!
//! Every rule is applied as a clause. A clause propagates for good, but only those that are
//! *active* on the present branch must be satisfied, and only the literals chosen to satisfy them
//! are *relevant*: they alone are unfolded, instantiated and kept true in a model.

mod branch;
mod choice;
mod counting;
mod expansion;
mod extremes;
mod final_check;
mod instances;
mod integers;
mod intervals;
mod lazy_sets;
mod lemmas;
mod listings;
mod model;
mod quantifier;
mod regions;
mod registration;
mod sizes;
mod sums;
mod witnesses;

use crate::Decision;
use crate::arithmetic::Arithmetic;
use crate::arithmetic::simplex::Conflict;
use crate::egraph::EGraph;
use crate::key::KeyMap;
use crate::matching::{Index, Planner};
use crate::sat::{ClauseId, Duty, Learned, Origin, Reason, Sat};
use crate::strategy::Task;
use crate::term_map::TermMap;
use crate::validation::Hints;
use branch::{Branch, Checkpoint};
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::Step;
use smallvec::smallvec;

const CONFLICTS_PER_RESTART: u64 = 100;
const WORK_BETWEEN_CLOCK_READINGS: u64 = 5_000;

/// What a search does beyond the plain rules. Each is costly, and ends some endless searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Plain,
    /// Witnesses of witnesses are drawn from this many values.
    Bounded(usize),
    /// Sets have least and greatest members.
    Extremes,
    /// Every relation has a size.
    Sizes,
}

pub enum Stop {
    Decided(Decision),
    /// This search can do no more, for this reason.
    GaveUp(String),
    /// A bounded search has no model.
    Exhausted,
    Paused,
    Limit(&'static str),
}

pub struct Search<'a> {
    task: &'a Task<'a>,
    pub mode: Mode,
    /// Lent to the search while it runs, as are the hints.
    terms: Terms,
    hints: Hints,
    /// Terms below this index were there before any search.
    input_terms: usize,
    sat: Sat,
    graph: EGraph,
    arithmetic: Arithmetic,
    planner: Planner,
    index: Index,
    branch: Branch,
    checkpoints: Vec<Checkpoint>,
    /// The clause of each step taken so far, or `None` if it is trivially true.
    lemmas: KeyMap<Option<ClauseId>>,
    conflict: Option<ClauseId>,
    /// Literals to decide next, on this level only.
    wishes: Vec<Term>,
    /// How much of the trail the theories have taken in.
    assumed: usize,
    /// Counts changes to the branch, so that a check can tell whether it did anything.
    progress: u64,
    work: u64,
    pub history: History,
    schedule: instances::Schedule,
    regions: regions::Known,
    generations: TermMap<Option<u32>>,
    was_witnessed: TermMap<bool>,
    /// How often each number has had the value of another class.
    collisions: TermMap<u32>,
    pool: Vec<Term>,
}

/// What has happened on any branch.
#[derive(Default)]
pub struct History {
    /// Whether the search shows signs of not ending.
    pub may_diverge: bool,
    pub has_many_witnesses: bool,
    deepest_witness: Option<Term>,
    has_crowded_set: bool,

    pub conflicts: u64,
    next_restart: u64,
    restarts: u64,
    pinned_factors: u32,
    unfoldings: u32,
    counterexamples: u32,
}

impl<'a> Search<'a> {
    pub fn new(task: &'a Task<'a>, mode: Mode, input_terms: usize) -> Self {
        Search {
            task,
            mode,
            terms: Terms::vacant(),
            hints: Hints::default(),
            input_terms,
            sat: Sat::default(),
            graph: EGraph::default(),
            arithmetic: Arithmetic::default(),
            planner: Planner::default(),
            index: Index::default(),
            branch: Branch::new(),
            checkpoints: Vec::new(),
            lemmas: KeyMap::with_capacity_and_hasher(crate::SMALL_GOAL, Default::default()),
            conflict: None,
            wishes: Vec::new(),
            assumed: 0,
            progress: 0,
            work: 0,
            history: History { next_restart: CONFLICTS_PER_RESTART, ..History::default() },
            schedule: instances::Schedule::default(),
            regions: regions::Known::default(),
            generations: TermMap::default(),
            was_witnessed: TermMap::default(),
            collisions: TermMap::default(),
            pool: Vec::new(),
        }
    }

    /// A count of elementary steps, which is the same on every run.
    fn spent(&self) -> u64 {
        self.work + self.sat.work + self.graph.work + self.arithmetic.simplex.work
    }

    /// An estimate of the memory in use, the terms aside.
    pub fn bytes(&self) -> usize {
        self.sat.bytes() + self.lemmas.len() * 48 + self.graph.len() * 350 + self.arithmetic.bytes()
    }

    /// Searches for about `work` more steps, while other searches hold `other_bytes`.
    pub fn run(
        &mut self,
        terms: &mut Terms,
        hints: &mut Hints,
        work: u64,
        other_bytes: usize,
    ) -> Stop {
        std::mem::swap(&mut self.terms, terms);
        std::mem::swap(&mut self.hints, hints);
        let stop = self.search(self.spent().saturating_add(work), other_bytes);
        std::mem::swap(&mut self.terms, terms);
        std::mem::swap(&mut self.hints, hints);
        stop
    }

    fn search(&mut self, pause_at: u64, other_bytes: usize) -> Stop {
        if self.lemmas.is_empty() {
            self.lemma(Step::Goal);
        }
        let mut next_reading = 0;
        loop {
            self.work += 1;
            if self.spent() >= next_reading {
                next_reading = self.spent() + WORK_BETWEEN_CLOCK_READINGS;
                let bytes = other_bytes + self.bytes() + self.terms.weight() * 10;
                match self.task.limits.reached(bytes) {
                    Some(limit) => return Stop::Limit(limit),
                    None if self.spent() > pause_at => return Stop::Paused,
                    None => {}
                }
            }
            if let Some(conflict) = self.conflict.take() {
                if let Some(empty) = self.learn(conflict) {
                    let steps = self.sat.refutation(empty);
                    return steps.map_or(Stop::Exhausted, |it| Stop::Decided(Decision::Unsat(it)));
                }
                continue;
            }
            match self.propagate() {
                Err(conflict) => self.conflict = Some(conflict),
                Ok(false) => {}
                Ok(true) if self.restart() || self.grant_wish() => {}
                Ok(true) if self.round_is_due() && self.instantiate() => {}
                Ok(true) if self.list_intervals() || self.bound_listings() || self.choose() => {}
                Ok(true) => {
                    if let Some(stop) = self.final_check() {
                        return stop;
                    }
                }
            }
        }
    }

    /// Draws some consequences, and says whether there were none left to draw.
    fn propagate(&mut self) -> Result<bool, ClauseId> {
        self.sat.propagate()?;
        if self.assumed < self.sat.trail.len() || !self.graph.is_closed() {
            return self.inform_theories().map(|()| false);
        }
        if let Some(&literal) = self.branch.relevant.get(self.branch.counters.expanded) {
            self.branch.counters.expanded += 1;
            self.expand(literal);
            return Ok(false);
        }
        self.arithmetic.simplex.step().map_err(|conflict| self.farkas(conflict))
    }

    fn inform_theories(&mut self) -> Result<(), ClauseId> {
        while let Some(&literal) = self.sat.trail.get(self.assumed) {
            self.assumed += 1;
            match (self.terms.op(literal), self.terms.args(literal)) {
                (Op::Le, _) => {
                    let outcome = self.arithmetic.assume(&self.terms, literal);
                    outcome.map_err(|conflict| self.farkas(conflict))?;
                }
                _ if self.graph.find(literal.atom()).is_none() => {}
                // Terms that an equation joins must both have their rules in force.
                (Op::Eq, &[left, right]) if !literal.is_negated() => {
                    if self.graph.class(left) != self.graph.class(right) {
                        self.make_relevant(literal);
                    }
                    self.graph.assume(&self.terms, literal);
                }
                _ => self.graph.assume(&self.terms, literal),
            }
            for position in 0..self.sat.waiting(literal).len() {
                let clause = self.sat.waiting(literal)[position];
                if self.sat.clause(clause).duty == Duty::Open {
                    self.justify(clause);
                }
            }
        }
        if let Err(clash) = self.graph.close(&self.terms) {
            let (literals, step) = self.graph.explain_conflict(&self.terms, clash);
            return Err(self.sat.store(literals, Origin::Step(step)));
        }
        for (literal, reason) in self.graph.implied.drain(..) {
            if !self.sat.is_assigned(literal) {
                self.sat.assign(literal, reason);
            }
        }
        Ok(())
    }

    fn farkas(&mut self, conflict: Conflict<Term>) -> ClauseId {
        let literals = conflict.iter().map(|entry| !entry.0).collect();
        self.sat.store(literals, Origin::Step(Step::Farkas(conflict)))
    }

    /// Learns from a conflict, and returns the empty clause if that follows.
    fn learn(&mut self, conflict: ClauseId) -> Option<ClauseId> {
        self.history.conflicts += 1;
        let mut explain = |literal, reason| match reason {
            Reason::Conjunct(conjunction, position) => {
                (smallvec![!conjunction, literal], Step::Conjunct { conjunction, position })
            }
            _ => self.graph.explain(&self.terms, literal, reason),
        };
        match self.sat.analyse(conflict, &mut explain) {
            Learned::Empty(clause) => Some(clause),
            Learned::Asserting { clause, literal, level } => {
                self.backtrack(level);
                self.sat.assign(literal, Reason::Clause(clause));
                None
            }
        }
    }

    fn restart(&mut self) -> bool {
        let history = &mut self.history;
        if history.conflicts < history.next_restart || self.sat.level() == 0 {
            return false;
        }
        history.restarts += 1;
        history.next_restart = history.conflicts + CONFLICTS_PER_RESTART * luby(history.restarts);
        let kept_clauses = 4_000 + 20 * history.restarts as usize;

        self.backtrack(0);
        self.sat.forget(kept_clauses);

        true
    }
}

/// 1, 1, 2, 1, 1, 2, 4, ..., from position 1.
fn luby(position: u64) -> u64 {
    let half = 1 << position.ilog2();
    if position == 2 * half - 1 { half } else { luby(position - half + 1) }
}
