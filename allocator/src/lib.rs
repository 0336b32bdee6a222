//! Counts the bytes that each thread holds, so that a limit on memory rests on no estimate.
//!
//! This crate is internal to setcert and has no stable API. It has the project's only `unsafe` code.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;

thread_local! {
    /// Memory that another thread frees stays in the count, and may make that thread's negative.
    static HELD: Cell<isize> = const { Cell::new(0) };
}

/// What this thread has allocated and not freed since [`restart`]. It is 0 unless the program's
/// allocator is [`Counting`].
pub fn bytes_held() -> usize {
    HELD.get().max(0) as usize
}

/// Starts the count of a new job.
pub fn restart() {
    HELD.set(0);
}

#[inline]
fn count(change: isize) {
    HELD.set(HELD.get().wrapping_add(change));
}

pub struct Counting<A>(pub A);

// SAFETY: each call goes to the inner allocator unchanged, and counting neither allocates nor unwinds.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Counting<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { self.0.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { self.0.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { self.0.dealloc(block, layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { self.0.realloc(block, layout, size) }
    }
}
