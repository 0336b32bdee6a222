//! The members of each class of sets, one for each class of elements.

use crate::egraph::{Class, EGraph};
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Term, Terms};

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
    pub members: Vec<Membership>,
    pub newest: u64,
    /// The products and intervals of the class, whose members need not all be listed.
    pub lazy: Vec<Term>,
}

#[derive(Default)]
pub struct Index {
    buckets: FxHashMap<Class, Bucket>,
    stamps: FxHashMap<(Class, Class), u64>,
    /// How many memberships and lazy sets are taken in, and when.
    taken: (usize, usize, u64),
    is_stale: bool,
}

static NO_MEMBERS: Bucket = Bucket { members: Vec::new(), newest: 0, lazy: Vec::new() };

impl Index {
    pub fn bucket(&self, set: Class) -> &Bucket {
        self.buckets.get(&set).unwrap_or(&NO_MEMBERS)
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

    pub fn invalidate(&mut self) {
        self.is_stale = true;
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
            self.buckets.retain(|_, bucket| {
                let was_used = !bucket.members.is_empty();
                bucket.members.clear();
                bucket.lazy.clear();
                bucket.newest = 0;
                was_used
            });
            self.stamps.clear();
            self.taken = (0, 0, 0);
        }
        let new = &memberships[self.taken.0..];
        for membership in new {
            let (element, set) = (graph.class(membership.element), graph.class(membership.set));
            self.stamps.entry((element, set)).or_insert_with(|| {
                let touched = graph.touched(set).max(touched(terms, graph, element, STAMP_DEPTH));
                let stamp = membership.stamp.max(touched);
                let bucket = self.buckets.entry(set).or_default();
                bucket.members.push(Membership { stamp, ..*membership });
                bucket.newest = bucket.newest.max(stamp);
                stamp
            });
        }
        for &set in &lazy[self.taken.1..] {
            self.buckets.entry(graph.class(set)).or_default().lazy.push(set);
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
