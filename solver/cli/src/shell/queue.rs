//! Deals groups of items to threads. A group stays with one thread until another has nothing left.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

pub struct Queue {
    pub count: usize,
    groups: Vec<Group>,
    /// The first group that no thread has started.
    next: AtomicUsize,
}

struct Group {
    positions: Range<usize>,
    taken: AtomicUsize,
}

impl Group {
    fn rest(&self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(|| {
            self.positions.clone().nth(self.taken.fetch_add(1, Ordering::Relaxed))
        })
    }
}

impl Queue {
    pub fn new(sizes: impl IntoIterator<Item = usize>) -> Queue {
        let mut count = 0;
        let group = |size| {
            count += size;
            Group { positions: count - size..count, taken: AtomicUsize::new(0) }
        };
        let groups = sizes.into_iter().map(group).collect();
        Queue { count, groups, next: AtomicUsize::new(0) }
    }

    /// The positions for one thread. Between them, the threads get each position once.
    pub fn share(&self) -> impl Iterator<Item = usize> {
        let own = std::iter::from_fn(|| self.groups.get(self.next.fetch_add(1, Ordering::Relaxed)));
        own.chain(&self.groups).flat_map(Group::rest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thread_helps_with_a_group_only_when_no_other_is_left() {
        let queue = Queue::new([4, 2, 1]);
        let (mut slow, mut quick) = (queue.share(), queue.share());
        assert_eq!(slow.next(), Some(0));
        assert_eq!(Vec::from_iter(quick.by_ref().take(4)), [4, 5, 6, 1]);
        assert_eq!([slow.next(), quick.next()], [Some(2), Some(3)]);
        assert_eq!([slow.next(), quick.next()], [None, None]);
    }
}
