//! The checker's share of the budget, and its stack, so that no file can keep it busy or exhaust its stack.

use setcert_certificate::budget::{OUT_OF_MEMORY, OUT_OF_TIME, OUT_OF_WORK, draw};
use std::time::Instant;

/// A stack with room for the deepest term that the reader or a certificate may hold.
pub const STACK_BYTES: usize = 256 << 20;

/// The units of work for one certificate. One is about a visit to a term or a value.
const MAX_WORK: u64 = 2_000_000_000;
const WORK_OF_SHORT_TRY: u64 = 10_000_000;
const WORK_BETWEEN_CLOCK_READINGS: u64 = 10_000;

#[derive(Clone, Debug, Default)]
pub struct Budget {
    spent: u64,
    next_clock_reading: u64,
    deadline: Option<Instant>,
}

impl Budget {
    pub const OUT_OF_TIME: &str = OUT_OF_TIME;
    const OUT_OF_WORK: &str = "the checker's limit on work was reached";

    /// Whether a rejection says only that checking did not end, and nothing against the evidence.
    pub fn is_exhaustion(cause: &str) -> bool {
        [OUT_OF_TIME, OUT_OF_MEMORY, OUT_OF_WORK, Self::OUT_OF_WORK]
            .iter()
            .any(|it| cause.ends_with(it))
    }

    pub fn until(deadline: Option<Instant>) -> Budget {
        Budget { deadline, ..Budget::default() }
    }

    pub(crate) fn shorten(&mut self) {
        self.spent = self.spent.max(MAX_WORK - WORK_OF_SHORT_TRY);
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), String> {
        draw(work);
        self.spent = self.spent.saturating_add(work);
        if self.spent < self.next_clock_reading { Ok(()) } else { self.check_limits() }
    }

    #[cold]
    fn check_limits(&mut self) -> Result<(), String> {
        if self.spent > MAX_WORK {
            return Err(Self::OUT_OF_WORK.into());
        }
        if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            return Err(Self::OUT_OF_TIME.into());
        }
        self.next_clock_reading = self.spent + WORK_BETWEEN_CLOCK_READINGS;
        Ok(())
    }
}

pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| format!("cannot start a thread: {error}"))?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
