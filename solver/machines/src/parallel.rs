//! Independent questions, on several threads.

use setcert_check::internal::STACK_BYTES;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The results, in the order of the items. The caller's thread is one of the `threads`.
pub fn map<T: Sync, R: Send>(items: &[T], threads: usize, work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let share = || {
        let positions = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        positions.map_while(|at| Some((at, work(items.get(at)?)))).collect::<Vec<_>>()
    };
    let mut results = std::thread::scope(|scope| {
        let spawn =
            |_| std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, share).ok();
        let others: Vec<_> = (1..threads.min(items.len())).filter_map(spawn).collect();
        let own = share();
        let joined = others
            .into_iter()
            .flat_map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        own.into_iter().chain(joined).collect::<Vec<_>>()
    });
    results.sort_by_key(|it| it.0);
    results.into_iter().map(|it| it.1).collect()
}

/// Does `main`, and meanwhile `side` at 0, 1, 2 and so on, for as long as that gives a result.
pub(crate) fn meanwhile<R: Send>(
    side: impl Fn(u64) -> Option<R> + Sync,
    main: impl FnOnce(),
) -> Vec<R> {
    // The channel closes when `main` ends, also if a limit unwinds it.
    let (running, ended) = std::sync::mpsc::channel::<()>();
    let side = &side;
    let repeat = move || {
        let is_running = |_: &u64| ended.try_recv() == Err(std::sync::mpsc::TryRecvError::Empty);
        (0..).take_while(is_running).map_while(side).collect()
    };
    std::thread::scope(move |scope| {
        let thread =
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, repeat);
        let running = running;
        main();
        drop(running);
        thread.ok().and_then(|it| it.join().ok()).unwrap_or_default()
    })
}
