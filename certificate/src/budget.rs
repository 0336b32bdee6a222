//! The one budget of time, memory and work, on which everything that a job does draws.
//!
//! A search asks [`Limits::reached`], and stops with a reason of its own. Code that has no way to
//! fail, such as building or printing a term, calls [`draw`], which unwinds to the enclosing
//! [`Limits::enforce`]. Work that is stopped gives no result, so no verdict rests on this file.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub const OUT_OF_TIME: &str = "the time limit was reached";
pub const OUT_OF_MEMORY: &str = "the memory limit was reached";
pub const OUT_OF_WORK: &str = "the limit on work was reached";

const WORK_BETWEEN_POLLS: u64 = 20_000;
/// How long a search has to notice the deadline itself, and to keep what it has found.
const GRACE: Duration = Duration::from_millis(250);

#[derive(Clone, Debug)]
pub struct Limits {
    pub deadline: Option<Instant>,
    pub memory_bytes: usize,
    pub interrupt: Option<Arc<AtomicBool>>,
}

/// Why work was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted(pub &'static str);

/// Limits that are in force, with the value of the work counter at which they end.
type Scope = (Limits, u64);

thread_local! {
    /// The value of the work counter at the next poll, and the units that are left until then.
    static NEXT_POLL: Cell<u64> = const { Cell::new(WORK_BETWEEN_POLLS) };
    static LEFT: Cell<u64> = const { Cell::new(WORK_BETWEEN_POLLS) };
    static SCOPES: RefCell<Vec<Scope>> = const { RefCell::new(Vec::new()) };
}

impl Default for Limits {
    fn default() -> Self {
        Limits { deadline: None, memory_bytes: 2 << 30, interrupt: None }
    }
}

impl Limits {
    /// Why to stop. The estimate of the memory in use serves where no allocator counts it.
    pub fn reached(&self, estimated_bytes: usize) -> Option<&'static str> {
        let counted = setcert_allocator::bytes_held();
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Some("interrupted")
        } else if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            Some(OUT_OF_TIME)
        } else {
            let bytes = if counted > 0 { counted } else { estimated_bytes };
            (bytes > self.memory_bytes).then_some(OUT_OF_MEMORY)
        }
    }

    /// The same limits, but for a deadline that is at most `time` away.
    pub fn within(&self, time: Duration) -> Limits {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(time)).min();
        Limits { deadline, ..self.clone() }
    }

    /// Runs `work`, and stops it soon after it passes these limits.
    pub fn enforce<T>(&self, work: impl FnOnce() -> T) -> Result<T, Exhausted> {
        self.enforce_work(u64::MAX, work)
    }

    /// The same, with a limit on the units of work, which is the same on every machine.
    pub fn enforce_work<T>(&self, units: u64, work: impl FnOnce() -> T) -> Result<T, Exhausted> {
        let lenient = Limits {
            deadline: self.deadline.and_then(|deadline| deadline.checked_add(GRACE)),
            memory_bytes: self.memory_bytes.saturating_add(self.memory_bytes / 8),
            interrupt: None,
        };
        SCOPES.with_borrow_mut(|scopes| scopes.push((lenient, spent().saturating_add(units))));
        let outcome = catch_unwind(AssertUnwindSafe(work));
        SCOPES.with_borrow_mut(Vec::pop);
        outcome.map_err(|cause| *cause.downcast().unwrap_or_else(|panic| resume_unwind(panic)))
    }
}

/// The units of work that this thread has drawn. One is about a visit to a term or a value.
pub fn spent() -> u64 {
    NEXT_POLL.get() - LEFT.get()
}

#[inline]
pub fn draw(units: u64) {
    match LEFT.get().checked_sub(units) {
        Some(left) => LEFT.set(left),
        None => poll(units),
    }
}

#[cold]
fn poll(units: u64) {
    NEXT_POLL.set(spent().saturating_add(units).saturating_add(WORK_BETWEEN_POLLS));
    LEFT.set(WORK_BETWEEN_POLLS);
    let reached =
        |(limits, end): &Scope| limits.reached(0).or((spent() > *end).then_some(OUT_OF_WORK));
    let cause = SCOPES.with_borrow(|scopes| scopes.iter().find_map(reached));
    // A program that cannot unwind is left with the limits that the searches heed themselves.
    if let Some(cause) = cause.filter(|_| cfg!(panic = "unwind")) {
        resume_unwind(Box::new(Exhausted(cause)));
    }
}
