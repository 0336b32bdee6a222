//! The members of each class of sets, one for each class of elements.

use crate::egraph::{Class, EGraph};
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Term, Terms};
use smallvec::SmallVec;
use std::collections::hash_map::Entry;

/// How far into an element a change is looked for. The last, full round finds deeper ones.
const STAMP_DEPTH: u32 = 4;

#[derive(Clone, Copy)]
pub struct Membership {
    pub element: Term,
    pub set: Term,
    /// When this, or a class that it speaks of, was last new.
    pub stamp: u64,
}

#[derive(Default)]
pub struct Bucket {
    pub members: SmallVec<[Membership; 2]>,
    pub newest: u64,
    /// The version of the index in which it last changed.
    pub version: u64,
    /// The products and intervals of the class, whose members need not all be listed.
    pub lazy: Vec<Term>,
    /// The positions of the quantifiers that range over the class.
    readers: SmallVec<[usize; 4]>,
}

#[derive(Default)]
pub struct Index {
    /// For each class, one more than the position of its bucket, or 0.
    positions: Vec<u32>,
    /// The buckets in use come first, with their classes. The others keep their memory.
    buckets: Vec<Bucket>,
    classes: Vec<Class>,
    stamps: FxHashMap<(Class, Class), u64>,
    /// How many memberships and lazy sets are taken in, and when.
    taken: (usize, usize, u64),
    is_stale: bool,
    version: u64,
    rebuilt_at: u64,
    /// The classes that have gained something since `readers` was last asked.
    changed: Vec<Class>,
    /// The quantifiers that range over no fixed classes, and how many are taken in altogether.
    unplaced: Vec<usize>,
    quantifiers: usize,
}

static NO_MEMBERS: Bucket = Bucket {
    members: SmallVec::new_const(),
    newest: 0,
    version: 0,
    lazy: Vec::new(),
    readers: SmallVec::new_const(),
};

impl Index {
    pub fn bucket(&self, set: Class) -> &Bucket {
        match self.positions.get(set.index()) {
            None | Some(0) => &NO_MEMBERS,
            Some(&position) => &self.buckets[position as usize - 1],
        }
    }

    fn bucket_mut(&mut self, set: Class) -> &mut Bucket {
        if set.index() >= self.positions.len() {
            self.positions.resize(set.index() + 64, 0);
            self.classes.reserve(16);
            self.buckets.reserve(16);
            self.stamps.reserve(24);
        }
        if self.positions[set.index()] == 0 {
            self.classes.push(set);
            self.positions[set.index()] = self.classes.len() as u32;
            self.buckets.resize_with(self.buckets.len().max(self.classes.len()), Bucket::default);
        }
        &mut self.buckets[self.positions[set.index()] as usize - 1]
    }

    pub fn members(&self, set: Class) -> &[Membership] {
        &self.bucket(set).members
    }

    pub fn stamp(&self, element: Class, set: Class) -> Option<u64> {
        self.stamps.get(&(element, set)).copied()
    }

    pub fn contains(&self, element: Class, set: Class) -> bool {
        self.stamps.contains_key(&(element, set))
    }

    /// Grows with each change.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// The last version in which classes may have changed, and not only gained members.
    pub fn rebuilt_at(&self) -> u64 {
        self.rebuilt_at
    }

    pub fn invalidate(&mut self) {
        self.is_stale = true;
    }

    /// The positions of the quantifiers for which something may have changed since the last call,
    /// given the sets that each ranges over.
    pub fn readers(
        &mut self,
        graph: &EGraph,
        count: usize,
        domains: impl Fn(usize) -> Option<[Term; 2]>,
    ) -> Vec<usize> {
        self.changed.sort_unstable();
        self.changed.dedup();
        let mut readers = Vec::with_capacity(self.unplaced.len() + 32);
        readers.extend_from_slice(&self.unplaced);
        self.changed
            .iter()
            .for_each(|&class| readers.extend_from_slice(&self.bucket(class).readers));
        self.changed.clear();
        readers.sort_unstable();
        readers.dedup();
        for position in std::mem::replace(&mut self.quantifiers, count)..count {
            readers.push(position);
            match domains(position).map(|sets| sets.map(|set| graph.class(set))) {
                Some(classes) => {
                    classes.into_iter().for_each(|it| self.bucket_mut(it).readers.push(position))
                }
                None => self.unplaced.push(position),
            }
        }
        readers
    }

    /// Catches up with the branch, and returns the work that this took.
    pub fn update(
        &mut self,
        terms: &Terms,
        graph: &EGraph,
        memberships: &[Membership],
        lazy: &[Term],
    ) -> usize {
        if std::mem::take(&mut self.is_stale) || graph.last_union > self.taken.2 {
            for (class, bucket) in self.classes.drain(..).zip(&mut self.buckets) {
                self.positions[class.index()] = 0;
                bucket.members.clear();
                bucket.lazy.clear();
                bucket.readers.clear();
                bucket.newest = 0;
            }
            self.stamps.clear();
            self.version += 1;
            self.rebuilt_at = self.version;
            self.taken = (0, 0, 0);
            self.changed.clear();
            self.unplaced.clear();
            self.quantifiers = 0;
        }
        let new = &memberships[self.taken.0..];
        self.version += u64::from(!new.is_empty() || lazy.len() > self.taken.1);
        let version = self.version;
        for membership in new {
            let (element, set) = (graph.class(membership.element), graph.class(membership.set));
            if let Entry::Vacant(entry) = self.stamps.entry((element, set)) {
                let touched = graph.touched(set).max(touched(terms, graph, element, STAMP_DEPTH));
                let stamp = *entry.insert(membership.stamp.max(touched));
                self.changed.push(set);
                let bucket = self.bucket_mut(set);
                bucket.members.push(Membership { stamp, ..*membership });
                (bucket.newest, bucket.version) = (bucket.newest.max(stamp), version);
            }
        }
        for &set in &lazy[self.taken.1..] {
            self.changed.push(graph.class(set));
            let bucket = self.bucket_mut(graph.class(set));
            bucket.lazy.push(set);
            bucket.version = version;
        }
        self.taken = (memberships.len(), lazy.len(), graph.clock);
        new.len()
    }
}

fn touched(terms: &Terms, graph: &EGraph, class: Class, depth: u32) -> u64 {
    let tree = graph.constructor(terms, class).filter(|_| depth > 0);
    let parts = tree.map_or(&[][..], |tree| terms.args(tree)).iter().take(8);
    let within = parts.map(|&part| touched(terms, graph, graph.class(part), depth - 1));
    within.fold(graph.touched(class), u64::max)
}
