//! A map from terms that costs four bytes for each term that it does not hold.

use setcert_certificate::logic::Term;
use std::ops::{Index, IndexMut};

/// A literal shares its entry with its negation. A term without an entry has the default.
pub struct TermMap<T> {
    /// One more than the position of each term's entry, or 0.
    positions: Vec<u32>,
    entries: Vec<T>,
    default: T,
}

impl<T: Default> Default for TermMap<T> {
    fn default() -> Self {
        TermMap { positions: Vec::new(), entries: Vec::new(), default: T::default() }
    }
}

impl<T> TermMap<T> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.entries.iter_mut()
    }
}

impl<T> Index<Term> for TermMap<T> {
    type Output = T;

    fn index(&self, term: Term) -> &T {
        let position = self.positions.get(term.index()).map_or(0, |&position| position as usize);
        self.entries.get(position.wrapping_sub(1)).unwrap_or(&self.default)
    }
}

impl<T: Default> IndexMut<Term> for TermMap<T> {
    #[inline]
    fn index_mut(&mut self, term: Term) -> &mut T {
        match self.positions.get(term.index()) {
            None | Some(0) => self.insert(term),
            Some(&position) => &mut self.entries[position as usize - 1],
        }
    }
}

impl<T: Default> TermMap<T> {
    #[inline(never)]
    fn insert(&mut self, term: Term) -> &mut T {
        if term.index() >= self.positions.len() {
            self.positions.resize(term.index() + 256, 0);
            self.entries.reserve(crate::SMALL_GOAL.saturating_sub(self.len()));
        }
        self.positions[term.index()] = self.entries.len() as u32 + 1;
        self.entries.push_mut(T::default())
    }
}
