//! A progress bar, drawn only on a terminal and only once a run has gone on for a while.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use setcert_check::internal::printable;
use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

const DELAY: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);
const TEMPLATE: &str = "{spinner} {elapsed} [{bar:24}] {pos}/{len} {wide_msg}";

/// The bar on the screen, which other output must step around.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn shown() -> MutexGuard<'static, Option<ProgressBar>> {
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The bar goes away when this is dropped.
pub struct Progress {
    bar: ProgressBar,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start(total: usize) -> Self {
        let bar = ProgressBar::with_draw_target(Some(total as u64), ProgressDrawTarget::hidden());
        let painter = std::io::stderr().is_terminal().then(|| paint(bar.clone())).flatten();
        Progress { bar, painter }
    }

    pub fn advance(&self) {
        self.bar.inc(1);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((alive, painter)) = self.painter.take() {
            drop(alive);
            let _ = painter.join();
            clear();
        }
    }
}

fn paint(bar: ProgressBar) -> Option<(Sender<()>, JoinHandle<()>)> {
    let (alive, ended) = channel();
    let goes_on = move |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    let style = ProgressStyle::with_template(TEMPLATE).ok()?.progress_chars("=> ");
    let painter = std::thread::Builder::new().spawn(move || {
        if goes_on(DELAY) {
            bar.set_style(style);
            shown().insert(bar.clone()).set_draw_target(ProgressDrawTarget::stderr());
            while goes_on(REFRESH) {
                bar.tick();
            }
        }
    });
    Some((alive, painter.ok()?))
}

/// Puts a message beside the bar, if one is on the screen.
pub fn narrate(message: &str) {
    shown().iter().for_each(|bar| bar.set_message(printable(message)));
}

/// Takes the bar off the screen while `write` runs.
pub(super) fn suspend<T>(write: impl FnOnce() -> T) -> T {
    let bar = shown().clone();
    match bar {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

pub(super) fn clear() {
    if let Some(bar) = shown().take() {
        bar.finish_and_clear();
    }
}
