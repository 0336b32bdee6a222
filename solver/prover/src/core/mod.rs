//! The core of a search: clauses, congruence, linear bounds and the proof log. It knows no theory.
//!
//! Every rule is applied as a clause. A clause propagates for good, but only those that are
//! *active* on the present branch must be satisfied, and only the literals chosen to satisfy them
//! are *relevant*: they alone are unfolded, instantiated and kept true in a model.
//!
//! A theory reads the core through `queries`, and answers through `sink` and `relevance`.

mod branch;
mod choice;
mod clauses;
mod derivation;
mod queries;
mod relevance;
mod scoped;
mod shift;
mod sink;

pub use branch::{List, News, Role, Trial};
pub use choice::choose;
pub use clauses::{counting_literals, literals_of};
pub use derivation::{Derivation, derive};
pub use scoped::{Scoped, ScopedList};
pub use shift::{Shift, as_shift};

use crate::arithmetic::simplex::Conflict;
use crate::arithmetic::{self, Arithmetic};
use crate::bodies::Bodies;
use crate::egraph::EGraph;
use crate::matching::{Index, Planner};
use crate::sat::{ClauseId, Duty, Learned, Origin, Reason};
use crate::task::Task;
use crate::term_map::TermMap;
use branch::{Branch, Checkpoint};
use clauses::Clauses;
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::Step;
use smallvec::smallvec;

/// A backjump that would undo more memberships than this goes back one level instead.
const FAR_JUMP: usize = 100;
const CONFLICTS_PER_RESTART: u64 = 100;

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
    /// Sets are compared with their images.
    Maps,
    /// Counterexamples are least: in each way that the branch suggests, or in the one of this number.
    Induction(Option<usize>),
}

pub struct Core<'a> {
    pub task: &'a Task<'a>,
    pub mode: Mode,
    /// Lent to the search while it runs.
    pub terms: Terms,
    /// Terms below this index were there before any search.
    pub input_terms: usize,
    pub clauses: Clauses,
    pub graph: EGraph,
    pub arithmetic: Arithmetic,
    pub planner: Planner,
    pub bodies: Bodies,
    pub index: Index,
    pub branch: Branch,
    pub history: History,
    /// Counts changes to the branch, so that a check can tell whether it did anything.
    pub progress: u64,
    pub work: u64,
    /// If a round of instantiation has just ended, the time since which it looked.
    pub ended_round: Option<u64>,
    /// The lowest level that the core has gone back to, and the theories not yet.
    pub retreat: Option<usize>,
    checkpoints: Vec<(Checkpoint, usize, arithmetic::Checkpoint)>,
    conflict: Option<ClauseId>,
    /// Literals to decide next, on this level only.
    wishes: Vec<Term>,
    /// How much of the trail the congruence closure and the simplex have taken in.
    assumed: usize,
    generations: TermMap<Option<u32>>,
    openings: queries::Openings,
    /// A literal of each atom that is known to hold on every branch, though it may not be assigned.
    settled: TermMap<Option<Term>>,
}

/// What has happened on any branch.
#[derive(Default)]
pub struct History {
    /// Whether the search shows signs of not ending.
    pub may_diverge: bool,
    pub has_many_witnesses: bool,
    pub deepest_witness: Option<Term>,
    pub conflicts: u64,
    pub decisions: u64,
    /// The most quantifiers that have been evaluated as joins at one time.
    pub joins: usize,
    /// The most inductions that a branch has suggested.
    pub inductions: usize,
    /// Whether a branch has spoken of pairs, remainders, or sets beyond Boolean algebra.
    pub may_have_maps: bool,
    /// The last product of unknowns for which values had to be tried.
    pub pinned_product: Option<Term>,
    next_restart: u64,
    restarts: u64,
}

/// What one step of propagation came to.
pub enum Propagation {
    Continues,
    /// The theories are to hear of this.
    News(News),
    Settled,
    /// The empty clause follows: by these steps, or else from something that was only supposed.
    Refuted(Option<Vec<Step>>),
}

impl<'a> Core<'a> {
    pub fn new(task: &'a Task<'a>, mode: Mode, input_terms: usize) -> Self {
        Core {
            task,
            mode,
            terms: Terms::vacant(),
            input_terms,
            clauses: Clauses::default(),
            graph: EGraph::default(),
            arithmetic: Arithmetic::default(),
            planner: Planner::default(),
            bodies: Bodies::default(),
            index: Index::default(),
            branch: Branch::new(),
            history: History { next_restart: CONFLICTS_PER_RESTART, ..History::default() },
            progress: 0,
            work: 0,
            ended_round: None,
            retreat: None,
            checkpoints: Vec::new(),
            conflict: None,
            wishes: Vec::new(),
            assumed: 0,
            openings: Default::default(),
            generations: TermMap::default(),
            settled: TermMap::default(),
        }
    }

    /// A count of elementary steps, which is the same on every run.
    pub fn spent(&self) -> u64 {
        self.work
            + self.clauses.sat.work
            + self.graph.work
            + self.arithmetic.simplex.work
            + self.arithmetic.differences.work
    }

    /// An estimate of the memory in use, the terms aside.
    pub fn bytes(&self) -> usize {
        self.clauses.bytes() + self.graph.len() * 350 + self.arithmetic.bytes()
    }

    /// Learns from a conflict, or else draws some consequences.
    pub fn propagate(&mut self) -> Propagation {
        if let Some(conflict) = self.conflict.take() {
            return match self.learn(conflict) {
                Some(empty) => Propagation::Refuted(self.clauses.sat.refutation(empty)),
                None => Propagation::Continues,
            };
        }
        self.draw_consequences().unwrap_or_else(|conflict| {
            self.conflict = Some(conflict);
            Propagation::Continues
        })
    }

    fn draw_consequences(&mut self) -> Result<Propagation, ClauseId> {
        self.clauses.sat.propagate()?;
        if self.assumed < self.clauses.sat.trail.len()
            || !self.graph.is_closed()
            || !self.arithmetic.differences.implied.is_empty()
        {
            return self.take_in_trail().map(|()| Propagation::Continues);
        }
        if let Some(&literal) = self.branch.relevant.get(self.branch.counters.expanded) {
            self.branch.counters.expanded += 1;
            let is_news = self.expand(literal);
            return Ok(if is_news {
                Propagation::News(News::Literal(literal))
            } else {
                Propagation::Continues
            });
        }
        let (is_root, is_assigned) = (self.level() == 0, |it| self.clauses.sat.is_assigned(it));
        let outcome = self.arithmetic.step(&self.terms, is_root, &is_assigned);
        let is_feasible = outcome.map_err(|conflict| self.farkas(conflict))?;
        Ok(if is_feasible { Propagation::Settled } else { Propagation::Continues })
    }

    fn take_in_trail(&mut self) -> Result<(), ClauseId> {
        while let Some(&literal) = self.clauses.sat.trail.get(self.assumed) {
            self.assumed += 1;
            match (self.terms.op(literal), self.terms.args(literal)) {
                (Op::Le, _) => {
                    let outcome = self
                        .arithmetic
                        .assume(&self.terms, literal, &|it| self.clauses.sat.is_assigned(it));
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
            for position in 0..self.clauses.sat.waiting(literal).len() {
                let clause = self.clauses.sat.waiting(literal)[position];
                if self.clauses.sat.clause(clause).duty == Duty::Open {
                    self.justify(clause);
                }
            }
        }
        if let Err(clash) = self.graph.close(&self.terms) {
            let (literals, step) = self.graph.explain_conflict(&self.terms, clash);
            return Err(self.clauses.sat.store(literals, Origin::Step(step)));
        }
        let bounded =
            self.arithmetic.differences.implied.drain(..).map(|it| (it.0, Reason::Bounds(it.1)));
        for (literal, reason) in self.graph.implied.drain(..).chain(bounded) {
            if !self.clauses.sat.is_assigned(literal) {
                self.clauses.sat.assign(literal, reason);
            }
        }
        Ok(())
    }

    fn farkas(&mut self, conflict: Conflict<Term>) -> ClauseId {
        let literals = conflict.iter().map(|entry| !entry.0).collect();
        self.clauses.sat.store(literals, Origin::Step(Step::Farkas(conflict)))
    }

    /// Learns from a conflict, and returns the empty clause if that follows.
    fn learn(&mut self, conflict: ClauseId) -> Option<ClauseId> {
        self.history.conflicts += 1;
        let mut explain = |literal, reason| match reason {
            Reason::Conjunct(conjunction, position) => {
                (smallvec![!conjunction, literal], Step::Conjunct { conjunction, position })
            }
            Reason::Bounds(facts) => {
                let sum = self.arithmetic.explain(literal, facts);
                (sum.iter().map(|entry| !entry.0).collect(), Step::Farkas(sum))
            }
            _ => self.graph.explain(&self.terms, literal, reason),
        };
        match self.clauses.sat.analyse(conflict, &mut explain) {
            Learned::Empty(clause) => Some(clause),
            Learned::Asserting { clause, literal, level, from } => {
                // Instances are lost with their level, and finding many again costs more than a
                // late propagation does.
                let size = |level: usize| self.checkpoints[level].0.memberships();
                let is_far = level > 0 && size(from - 1) - size(level) > FAR_JUMP;
                let level = if is_far { from - 1 } else { level };
                self.backtrack(level);
                self.clauses.sat.assign(literal, Reason::Clause(clause));
                None
            }
        }
    }

    pub fn restart(&mut self) -> bool {
        let history = &mut self.history;
        if history.conflicts < history.next_restart || self.clauses.sat.level() == 0 {
            return false;
        }
        history.restarts += 1;
        history.next_restart = history.conflicts + CONFLICTS_PER_RESTART * luby(history.restarts);
        let kept_clauses = 4_000 + 20 * history.restarts as usize;

        self.backtrack(0);
        self.clauses.sat.forget(kept_clauses);

        true
    }

    /// Every consequence must have been drawn.
    fn open_level(&mut self) {
        let simplex = self.arithmetic.checkpoint();
        self.checkpoints.push((self.branch.checkpoint(), self.graph.checkpoint(), simplex));
        self.clauses.sat.open_level();
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some((branch, graph, simplex)) = self.checkpoints.drain(level..).next() else { return };
        self.clauses.sat.backtrack(level);
        self.graph.backtrack(&self.terms, graph);
        self.arithmetic.backtrack(simplex);
        self.branch.backtrack(level, branch, &mut self.clauses.sat);
        self.index.invalidate();
        self.wishes.clear();
        self.conflict = None;
        self.assumed = self.clauses.sat.trail.len();
        self.retreat = Some(self.retreat.map_or(level, |other| other.min(level)));
    }
}

/// 1, 1, 2, 1, 1, 2, 4, ..., from position 1.
fn luby(position: u64) -> u64 {
    let half = 1 << position.ilog2();
    if position == 2 * half - 1 { half } else { luby(position - half + 1) }
}
