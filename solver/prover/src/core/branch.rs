//! What holds on the present branch only, and going back to an earlier level.

use crate::SMALL_GOAL;
use crate::key::Key;
use crate::matching::{Membership, Point};
use crate::sat::{ClauseId, Duty, Sat};
use crate::term_map::TermMap;
use rustc_hash::FxHashSet;
use setcert_certificate::logic::Term;
use std::ops::{Index, IndexMut};

/// The kinds of relevant literal and registered term that several theories go through.
#[derive(Clone, Copy)]
pub enum List {
    /// Atoms `In` that are false.
    NonMembers,
    /// Equations that are false.
    Disequations,
    /// Existentials that are false.
    Universals,
    /// The false existentials and intensional sets whose instances matching cannot all find.
    Unrestricted,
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
}

const LISTS: usize = List::Compared as usize + 1;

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
    /// An existential that is not to be matched when it is false, since a theory answers for it.
    Covered = 512,
    /// That theory has handed it back.
    Declined = 1024,
    /// An existential that gets its witnesses as soon as it is relevant.
    Urgent = 2048,
    /// A literal that needs no unfolding, since it was evaluated before the search.
    Evaluated = 4096,
}

#[derive(Clone, Copy)]
pub enum News {
    /// A literal has become relevant.
    Literal(Term),
    /// A set, or a number that is not linear in others, has been registered.
    Term(Term),
    /// All members of a product or an interval have come to be needed.
    Demand(Term),
}

/// An existential that is supposed on a level of its own, to see what its witness can be.
pub struct Trial {
    pub outer_level: usize,
    pub exists: Term,
    pub witness: Term,
    /// Literals to decide first.
    pub preferences: Vec<Term>,
}

#[derive(Clone, Copy, Default)]
pub struct Counters {
    /// How many of the relevant literals are expanded.
    pub expanded: usize,
    /// The clauses of `open` before this one are justified.
    pub first_open: usize,
    /// The time of the last round of instantiation that was complete.
    pub last_round: u64,
}

#[derive(Default)]
pub struct Branch {
    pub counters: Counters,
    pub relevant: Vec<Term>,
    pub open: Vec<ClauseId>,
    pub memberships: Vec<Membership>,
    /// What the theories have yet to hear of.
    pub news: Vec<News>,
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
    lengths: [usize; 5],
    lists: [usize; LISTS],
}

impl Checkpoint {
    pub fn memberships(&self) -> usize {
        self.lengths[2]
    }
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

    pub(super) fn set_duty(&mut self, sat: &mut Sat, clause: ClauseId, duty: Duty) {
        self.undo.push(Undo::Duty(clause, sat.clause(clause).duty));
        sat.set_duty(clause, duty);
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        let Branch { counters, relevant, open, memberships, points, undo, lists, .. } = self;
        Checkpoint {
            counters: *counters,
            lengths: [relevant.len(), open.len(), memberships.len(), points.len(), undo.len()],
            lists: lists.each_ref().map(Vec::len),
        }
    }

    pub(super) fn backtrack(&mut self, level: usize, checkpoint: Checkpoint, sat: &mut Sat) {
        let [relevant, open, memberships, points, undo] = checkpoint.lengths;
        self.counters = checkpoint.counters;
        self.relevant.truncate(relevant);
        self.open.truncate(open);
        self.memberships.truncate(memberships);
        self.points.truncate(points);
        self.news.clear();
        self.trial.take_if(|trial| trial.outer_level >= level);
        for (list, length) in self.lists.iter_mut().zip(checkpoint.lists) {
            list.truncate(length);
        }
        for entry in self.undo.drain(undo..).rev() {
            match entry {
                Undo::Role(term, role) => self.roles[term] &= !(role as u16),
                Undo::Duty(clause, duty) => sat.set_duty(clause, duty),
                Undo::Done(key) => _ = self.done.remove(&key),
            }
        }
    }
}
