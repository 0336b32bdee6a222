//! When a search must stop.

use setcert_check::internal::Budget;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

#[derive(Clone, Debug)]
pub struct Limits {
    pub deadline: Option<Instant>,
    pub memory_bytes: usize,
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { deadline: None, memory_bytes: 2 << 30, interrupt: None }
    }
}

impl Limits {
    /// Why to stop, given an estimate of the memory in use.
    pub(crate) fn reached(&self, bytes: usize) -> Option<&'static str> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Some("interrupted")
        } else if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            Some(Budget::OUT_OF_TIME)
        } else {
            (bytes > self.memory_bytes).then_some("the memory limit was reached")
        }
    }
}
