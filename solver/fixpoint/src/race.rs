//! Runs the two engines side by side, under one time limit.
//!
//! Small tables win, because they can be checked. So the result does not depend on which thread
//! is faster.

use crate::engines::{Failure, compute, tabulate};
use crate::limits::{Interrupt, Stop};
use crate::symbolic::Reporter;
use crate::{Engines, Finding, Iteration, Options, Outcome, Query};
use setcert_certificate::definite::Definite;
use std::sync::mpsc::{Sender, channel};
use std::time::{Duration, Instant};

const STACK_BYTES: usize = 256 << 20;
/// How long finished tables wait for the symbolic engine to confirm them, and how long an
/// interrupted engine has to say what was growing.
const GRACE: Duration = Duration::from_millis(250);

type Attempt = Result<Finding, Failure>;

enum Message {
    Iteration(Iteration),
    Tables(Attempt),
    Symbolic(Attempt),
}

/// Answers a query about the program's goal. `progress` hears of each symbolic iteration.
pub fn evaluate(
    program: &Definite,
    query: Query,
    options: Options,
    mut progress: Option<&mut dyn FnMut(Iteration)>,
) -> Finding {
    let (started, interrupt, (sender, receiver)) =
        (Instant::now(), Interrupt::default(), channel());
    if options.engines != Engines::Symbolic {
        let (program, interrupt) = (program.clone(), interrupt.clone());
        spawn(sender.clone(), move |_| Message::Tables(tabulate(program, query, &interrupt)));
    }
    if options.engines != Engines::Tables {
        let (program, interrupt, is_watched) =
            (program.clone(), interrupt.clone(), progress.is_some());
        spawn(sender.clone(), move |sender| {
            let reporter = || is_watched.then(|| reporter(sender.clone()));
            Message::Symbolic(compute(&program, query, options.memory, &interrupt, reporter))
        });
    }
    drop(sender);

    let (mut tables, mut symbolic, mut limit) = (None, None, options.timeout);
    let mut timed_out = false;
    loop {
        let left = limit.checked_sub(started.elapsed());
        match left.and_then(|left| receiver.recv_timeout(left).ok()) {
            Some(Message::Iteration(iteration)) => {
                progress.iter_mut().for_each(|report| report(iteration.clone()))
            }
            Some(Message::Symbolic(attempt)) => symbolic = Some(attempt),
            Some(Message::Tables(attempt)) => {
                if attempt.is_ok() {
                    limit = limit.min(started.elapsed() + GRACE);
                }
                tables = Some(attempt);
            }
            None if timed_out || started.elapsed() < limit || matches!(tables, Some(Ok(_))) => {
                break;
            }
            None => {
                interrupt.raise();
                (timed_out, limit) = (true, started.elapsed() + GRACE);
            }
        }
    }
    interrupt.raise();
    let without_evidence = |outcome| Finding { outcome, evidence: None };
    match (tables, symbolic) {
        (Some(Ok(one)), Some(Ok(other))) if !agree(&one.outcome, &other.outcome) => {
            without_evidence(Outcome::Disagreement)
        }
        (Some(Ok(finding)), _) | (_, Some(Ok(finding))) => finding,
        (tables, symbolic) => {
            let failures: Vec<_> =
                [symbolic, tables].into_iter().filter_map(|attempt| attempt?.err()).collect();
            without_evidence(Outcome::Unknown(reason(&failures, timed_out)))
        }
    }
}

/// The thread is not joined: one BDD operation cannot be interrupted, and may outlast the limit.
fn spawn(sender: Sender<Message>, work: impl FnOnce(&Sender<Message>) -> Message + Send + 'static) {
    // If the thread cannot start, its sender is dropped, and the other engine works alone.
    let _ = std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || sender.send(work(&sender)).is_ok());
}

fn reporter(sender: Sender<Message>) -> Reporter {
    Box::new(move |iteration| drop(sender.send(Message::Iteration(iteration))))
}

fn agree(one: &Outcome, other: &Outcome) -> bool {
    match (one, other) {
        (Outcome::Solutions { count, .. }, Outcome::Solutions { count: other, .. }) => {
            count == other
        }
        _ => std::mem::discriminant(one) == std::mem::discriminant(other),
    }
}

fn reason(failures: &[Failure], timed_out: bool) -> String {
    let floundered = failures.iter().find(|failure| matches!(failure.stop, Stop::Floundered(_)));
    let limit = match floundered.or(failures.first()).map(|failure| &failure.stop) {
        Some(Stop::Floundered(predicate)) => {
            return format!(
                "the negation of {predicate} is reached with an unbound variable, and holds for \
                 only some of its values; bind the variable first, or hide it in a helper predicate"
            );
        }
        _ if timed_out => "the time limit",
        Some(Stop::Interrupted) => "the time limit",
        Some(Stop::Memory) => "the memory limit",
        Some(Stop::TermSize) => "the memory limit on the size of terms",
        Some(Stop::NoDerivation) => return "no ground derivation was found for the goal".into(),
        Some(Stop::Uncheckable) => {
            return "a derivation was found, but its negated premises are too large to check"
                .into();
        }
        None => return "the engines stopped without a result".into(),
    };
    match failures.iter().find_map(|failure| failure.growing.as_ref()) {
        Some(predicate) => format!("{limit} was reached while {predicate} was still growing"),
        None => format!("{limit} was reached"),
    }
}
