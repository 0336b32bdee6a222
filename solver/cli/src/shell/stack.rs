//! A large stack for the main thread. A new thread would take longer to start than most goals do.

use super::Failure;
use setcert_check::internal::STACK_BYTES;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind, set_hook, take_hook};

/// Runs `work` on a stack of `STACK_BYTES`. No other thread may be at work yet.
pub fn enlarged<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    // `stacker` panics where the system refuses the memory, and that is no bug to be shown as one.
    let mut hook = Some(take_hook());
    set_hook(Box::new(|_| {}));
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        stacker::grow(STACK_BYTES, || {
            hook.take().into_iter().for_each(set_hook);
            work()
        })
    }));
    let Some(hook) = hook else { return outcome.unwrap_or_else(|panic| resume_unwind(panic)) };
    set_hook(hook);
    let megabytes = STACK_BYTES >> 20;
    Err(Failure::new(format!("the system refuses {megabytes} MB of address space for the stack")))
}
