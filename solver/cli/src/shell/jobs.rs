//! Works on independent items in parallel, and reports their results in input order.

use super::progress::Progress;
use super::queue::Queue;
use super::{Common, Failure, Status, interrupt};
use setcert_check::internal::STACK_BYTES;
use std::collections::BTreeMap;
use std::sync::atomic::Ordering;
use std::sync::mpsc::channel;

/// Calls `work` on each item, on `--jobs` threads under a progress bar. `report` gets each result
/// on this thread as soon as all earlier ones are reported. Both get the item's position.
pub fn run<T: Sync, R: Send>(
    common: &Common,
    items: &[T],
    work: impl Fn(usize, &T) -> R + Sync,
    report: impl FnMut(usize, R) -> Result<Status, Failure>,
) -> Result<Status, Failure> {
    run_in_groups(common, items, |_, _| false, work, report)
}

/// The same, for items of which neighbours may be cheaper on one thread than on several.
pub fn run_in_groups<T: Sync, R: Send>(
    common: &Common,
    items: &[T],
    are_related: impl Fn(&T, &T) -> bool,
    work: impl Fn(usize, &T) -> R + Sync,
    mut report: impl FnMut(usize, R) -> Result<Status, Failure>,
) -> Result<Status, Failure> {
    let threads = if items.len() > 1 { common.jobs().min(items.len()) } else { 1 };
    let (progress, mut status) = (Progress::start(items.len()), Status::Success);
    let work = |position| {
        setcert_allocator::restart();
        let result = work(position, &items[position]);
        progress.advance();
        result
    };
    let queue = Queue::new(items.chunk_by(are_related).map(<[T]>::len));
    in_order(threads, &queue, work, |position, result| {
        let reported = report(position, result);
        // The run is over, so searches under way need not use up their time.
        status =
            status.max(reported.inspect_err(|_| interrupt::flag().store(true, Ordering::SeqCst))?);
        Ok(())
    })?;
    Ok(status)
}

fn in_order<R: Send>(
    threads: usize,
    queue: &Queue,
    work: impl Fn(usize) -> R + Sync,
    mut report: impl FnMut(usize, R) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let work = &work;
    std::thread::scope(|scope| {
        let (sender, results) = channel();
        for _ in 0..if threads > 1 { threads } else { 0 } {
            let sender = sender.clone();
            // The system may refuse a thread. The others, or else this one, do its share.
            let _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(
                scope,
                move || {
                    queue
                        .share()
                        .try_for_each(|position| sender.send((position, work(position))).ok())
                },
            );
        }
        drop(sender);
        let mut early = BTreeMap::new();
        (0..queue.count).try_for_each(|position| {
            while !early.contains_key(&position) {
                early.extend([results.recv().unwrap_or_else(|_| (position, work(position)))]);
            }
            early.remove(&position).map_or(Ok(()), |result| report(position, result))
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::atomic::AtomicUsize;

    #[test]
    fn results_keep_their_order_when_the_first_comes_last() {
        let (done, mut seen) = (AtomicUsize::new(0), Vec::new());
        let work = |position| {
            while position == 0 && done.load(Ordering::SeqCst) < 9 {
                std::thread::yield_now();
            }
            done.fetch_add(1, Ordering::SeqCst);
            position * 2
        };
        let report = |position, result| {
            seen.push((position, result));
            Ok(())
        };
        assert_eq!(in_order(3, &Queue::new([4, 1, 5]), work, report), Ok(()));
        assert_eq!(seen, (0..10).map(|at| (at, at * 2)).collect::<Vec<_>>());
    }

    #[test]
    fn one_job_stays_on_this_thread_and_stops_at_a_failure() {
        let (here, done) = (std::thread::current().id(), AtomicUsize::new(0));
        let work = |_| {
            assert_eq!(std::thread::current().id(), here);
            done.fetch_add(1, Ordering::SeqCst)
        };
        assert_eq!(
            in_order(1, &Queue::new([1; 10]), work, |_, _| Err(Failure::ClosedPipe)),
            Err(Failure::ClosedPipe)
        );
        assert_eq!(done.into_inner(), 1);
    }
}
