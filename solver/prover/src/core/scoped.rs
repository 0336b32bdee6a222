//! State of a theory that holds on the present branch only.

use std::ops::Deref;

/// A list that loses, on going back to a level, what was added on later ones.
pub struct ScopedList<T> {
    items: Vec<T>,
    /// Each level past the first that has added something, with the length before it did.
    starts: Vec<(usize, usize)>,
}

impl<T> Default for ScopedList<T> {
    fn default() -> Self {
        ScopedList { items: Vec::new(), starts: Vec::new() }
    }
}

impl<T> Deref for ScopedList<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> ScopedList<T> {
    pub fn push(&mut self, level: usize, item: T) {
        if level > self.starts.last().map_or(0, |start| start.0) {
            self.starts.push((level, self.items.len()));
        }
        self.items.push(item);
    }

    /// How many items are from `level` or before.
    pub fn len_at(&self, level: usize) -> usize {
        let later = self.starts.partition_point(|start| start.0 <= level);
        self.starts.get(later).map_or(self.items.len(), |start| start.1)
    }

    pub fn backtrack(&mut self, level: usize) {
        while let Some((_, length)) = self.starts.pop_if(|start| start.0 > level) {
            self.items.truncate(length);
        }
    }
}

/// A value that is, on going back to a level, what it was there.
#[derive(Default)]
pub struct Scoped<T> {
    value: T,
    /// Each level past the first that has changed it, with the value before it did.
    earlier: Vec<(usize, T)>,
}

impl<T: Copy> Scoped<T> {
    pub fn get(&self) -> T {
        self.value
    }

    pub fn set(&mut self, level: usize, value: T) {
        if level > self.earlier.last().map_or(0, |entry| entry.0) {
            self.earlier.push((level, self.value));
        }
        self.value = value;
    }

    pub fn backtrack(&mut self, level: usize) {
        while let Some((_, value)) = self.earlier.pop_if(|entry| entry.0 > level) {
            self.value = value;
        }
    }
}
