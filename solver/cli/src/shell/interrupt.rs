//! Ctrl-C ends the program between file writes. Inside [`catching`] it only stops the search.

use super::progress;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, RwLock};

/// What a shell shows for a program that SIGINT ended.
const INTERRUPTED: i32 = 130;

static STOP: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static IS_CAUGHT: AtomicBool = AtomicBool::new(false);
static WRITING: RwLock<()> = RwLock::new(());

pub fn install() {
    // Without the handler Ctrl-C still ends the program, and no file is partial under its name.
    let _ = ctrlc::set_handler(|| {
        // A second Ctrl-C ends even a search that does not heed the first.
        if IS_CAUGHT.load(Ordering::SeqCst) && !STOP.swap(true, Ordering::SeqCst) {
            return;
        }
        let _no_more_writes = WRITING.write();
        progress::clear();
        std::process::exit(INTERRUPTED);
    });
}

/// The flag that tells searches to stop.
pub fn flag() -> Arc<AtomicBool> {
    STOP.clone()
}

/// Runs `work`, during which Ctrl-C raises [`flag`] and the program goes on.
pub fn catching<T>(work: impl FnOnce() -> T) -> T {
    IS_CAUGHT.store(true, Ordering::SeqCst);
    let result = work();
    IS_CAUGHT.store(false, Ordering::SeqCst);
    STOP.store(false, Ordering::SeqCst);
    result
}

/// While the result lives, Ctrl-C waits.
pub(super) fn postpone_exit() -> impl Sized {
    WRITING.read()
}
