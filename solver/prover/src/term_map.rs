//! A map from terms that costs four bytes for each term that it does not hold.

use setcert_certificate::logic::Term;
use std::ops::{Index, IndexMut};

/// A literal shares its entry with its negation. A term without an entry has the default.
pub struct TermMap<T> {
    positions: Vec<u32>,
    /// The default comes first.
    entries: Vec<T>,
}

impl<T: Default> Default for TermMap<T> {
    fn default() -> Self {
        TermMap { positions: Vec::new(), entries: vec![T::default()] }
    }
}

impl<T> TermMap<T> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.entries[1..].iter_mut()
    }
}

impl<T> Index<Term> for TermMap<T> {
    type Output = T;

    fn index(&self, term: Term) -> &T {
        &self.entries[self.positions.get(term.index()).map_or(0, |&position| position as usize)]
    }
}

impl<T: Default> IndexMut<Term> for TermMap<T> {
    fn index_mut(&mut self, term: Term) -> &mut T {
        if term.index() >= self.positions.len() {
            self.positions.resize(term.index() + 256, 0);
        }
        let position = &mut self.positions[term.index()];
        if *position == 0 {
            *position = self.entries.len() as u32;
            if self.entries.len() == 1 {
                self.entries.reserve(crate::SMALL_GOAL);
            }
            self.entries.push(T::default());
        }
        &mut self.entries[*position as usize]
    }
}
