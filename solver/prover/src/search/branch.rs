//! What holds on the present branch only, and going back to an earlier level.

use super::Search;
use super::counting::Trial;
use super::quantifier::Quantifier;
use crate::SMALL_GOAL;
use crate::key::Key;
use crate::matching::{Membership, Point};
use crate::sat::{ClauseId, Duty};
use crate::term_map::TermMap;
use rustc_hash::FxHashSet;
use setcert_certificate::logic::Term;
use std::ops::{Index, IndexMut};

/// The kinds of relevant literal and registered term that the checks go through.
#[derive(Clone, Copy)]
pub enum List {
    /// Atoms `In` that are false.
    NonMembers,
    /// Equations that are false.
    Disequations,
    /// Atoms `Is` that are true.
    SortTests,
    Existentials,
    Witnessed,
    RecursiveCalls,
    /// Terms that a set operator builds.
    Sets,
    /// Products and intervals.
    LazySets,
    /// Intervals that some variable ranges over.
    DemandedIntervals,
    /// The sets whose sizes matter.
    Counted,
    /// Terms that have a value in the simplex.
    Numbers,
    /// Terms for which it matters what they are equal to.
    Compared,
    NonlinearProducts,
    Totals,
}

const LISTS: usize = List::Totals as usize + 1;

/// What a literal or a term is on this branch.
#[derive(Clone, Copy)]
pub enum Role {
    Relevant = 1,
    Registered = 2,
    Compared = 4,
    Number = 8,
    Demanded = 16,
    /// For an existential, a disequation or a call: nothing more is to be done.
    Settled = 32,
    Counted = 64,
    /// An interval between neighbouring points, which the goal does not have.
    Segment = 128,
    /// A set that names a Venn region.
    Region = 256,
}

#[derive(Clone, Copy, Default)]
pub struct Counters {
    /// How many of the relevant literals are expanded.
    pub expanded: usize,
    /// The clauses of `open` before this one are justified.
    pub first_open: usize,
    pub first_unsettled: usize,
    /// The sets of the memberships before this one are known to be sets.
    pub sorted_memberships: usize,
    /// The time of the last round of instantiation that was complete.
    pub last_round: u64,
    /// Whether an instance was left out because its terms are too deep.
    pub has_deferred: bool,
}

#[derive(Default)]
pub struct Branch {
    pub counters: Counters,
    pub relevant: Vec<Term>,
    pub open: Vec<ClauseId>,
    pub memberships: Vec<Membership>,
    pub quantifiers: Vec<Quantifier>,
    pub points: Vec<Point>,
    pub trial: Option<Trial>,
    lists: [Vec<Term>; LISTS],
    roles: TermMap<u16>,
    done: FxHashSet<Key>,
    undo: Vec<Undo>,
}

enum Undo {
    Role(Term, Role),
    Duty(ClauseId, Duty),
    Done(Key),
}

pub struct Checkpoint {
    counters: Counters,
    lengths: [usize; 6],
    lists: [usize; LISTS],
    graph: usize,
    simplex: usize,
}

impl Index<List> for Branch {
    type Output = Vec<Term>;

    fn index(&self, list: List) -> &Vec<Term> {
        &self.lists[list as usize]
    }
}

impl IndexMut<List> for Branch {
    fn index_mut(&mut self, list: List) -> &mut Vec<Term> {
        &mut self.lists[list as usize]
    }
}

impl Branch {
    pub fn new() -> Branch {
        Branch {
            relevant: Vec::with_capacity(SMALL_GOAL),
            memberships: Vec::with_capacity(SMALL_GOAL / 4),
            quantifiers: Vec::with_capacity(SMALL_GOAL / 4),
            undo: Vec::with_capacity(2 * SMALL_GOAL),
            ..Branch::default()
        }
    }

    pub fn has(&self, term: Term, role: Role) -> bool {
        self.roles[term] & role as u16 != 0
    }

    /// Gives a term a role, and says whether that is new.
    pub fn give(&mut self, term: Term, role: Role) -> bool {
        let roles = &mut self.roles[term];
        let is_new = *roles & role as u16 == 0;
        if is_new {
            *roles |= role as u16;
            self.undo.push(Undo::Role(term, role));
        }
        is_new
    }

    pub fn is_done(&self, key: Key) -> bool {
        self.done.contains(&key)
    }

    /// Says whether this is the first time on the branch that `key` comes up.
    pub fn once(&mut self, key: Key) -> bool {
        let is_new = self.done.insert(key);
        if is_new {
            self.undo.push(Undo::Done(key));
        }
        is_new
    }
}

impl Search<'_> {
    pub(super) fn set_duty(&mut self, clause: ClauseId, duty: Duty) {
        self.branch.undo.push(Undo::Duty(clause, self.sat.clause(clause).duty));
        self.sat.set_duty(clause, duty);
    }

    /// Every consequence must have been drawn.
    pub(super) fn open_level(&mut self) {
        let Branch {
            counters, relevant, open, memberships, quantifiers, points, undo, lists, ..
        } = &self.branch;
        self.checkpoints.push(Checkpoint {
            counters: *counters,
            lengths: [
                relevant.len(),
                open.len(),
                memberships.len(),
                quantifiers.len(),
                points.len(),
                undo.len(),
            ],
            lists: lists.each_ref().map(Vec::len),
            graph: self.graph.checkpoint(),
            simplex: self.arithmetic.simplex.checkpoint(),
        });
        self.sat.open_level();
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(checkpoint) = self.checkpoints.drain(level..).next() else { return };
        let [relevant, open, memberships, quantifiers, points, undo] = checkpoint.lengths;
        self.sat.backtrack(level);
        self.graph.backtrack(&self.terms, checkpoint.graph);
        self.arithmetic.simplex.backtrack(checkpoint.simplex);
        self.index.invalidate();
        self.wishes.clear();
        self.conflict = None;
        self.assumed = self.sat.trail.len();
        let branch = &mut self.branch;
        branch.counters = checkpoint.counters;
        branch.relevant.truncate(relevant);
        branch.open.truncate(open);
        branch.memberships.truncate(memberships);
        branch.quantifiers.truncate(quantifiers);
        branch.points.truncate(points);
        branch.trial.take_if(|trial| trial.outer_level >= level);
        for (list, length) in branch.lists.iter_mut().zip(checkpoint.lists) {
            list.truncate(length);
        }
        for entry in branch.undo.drain(undo..).rev() {
            match entry {
                Undo::Role(term, role) => branch.roles[term] &= !(role as u16),
                Undo::Duty(clause, duty) => self.sat.set_duty(clause, duty),
                Undo::Done(key) => _ = branch.done.remove(&key),
            }
        }
    }
}
