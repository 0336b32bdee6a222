//! Runs the search for evidence and the symbolic engine side by side, under one time limit.
//!
//! Evidence wins, because it can be checked. So the result does not depend on which thread is faster.

use crate::engines::{Failure, compute};
use crate::limits::{Interrupt, Stop};
use crate::symbolic::Reporter;
use crate::turns::find_evidence;
use crate::{Engines, Finding, Iteration, Options, Outcome, Query};
use setcert_certificate::budget::Limits;
use setcert_certificate::definite::Definite;
use std::sync::mpsc::{Sender, channel};
use std::time::{Duration, Instant};

const STACK_BYTES: usize = 256 << 20;
/// How long the search for evidence has the machine to itself.
const HEAD_START: Duration = Duration::from_millis(250);
/// How long finished evidence may wait for the symbolic engine, and how long an interrupted engine
/// has to say what was growing.
const GRACE: Duration = Duration::from_millis(250);

enum Message {
    Iteration(Iteration),
    TablesFailed(Failure),
    Evidence(Option<Finding>),
    Symbolic(Result<Finding, Failure>),
}

/// What the threads have reported so far.
#[derive(Default)]
struct Reports {
    tables: Option<Failure>,
    evidence: Option<Option<Finding>>,
    symbolic: Option<Result<Finding, Failure>>,
}

/// Answers a query about the program's goal. `progress` hears of each symbolic iteration.
pub fn evaluate(
    program: &Definite,
    query: Query,
    Options { engines, timeout, memory }: Options,
    mut progress: Option<&mut dyn FnMut(Iteration)>,
) -> Finding {
    let (started, interrupt, (sender, receiver)) =
        (Instant::now(), Interrupt::default(), channel());
    if engines != Engines::Symbolic {
        let (program, interrupt) = (program.clone(), interrupt.clone());
        // The other half is for the symbolic engine, and then for the checker.
        let limits = Limits { memory_bytes: memory / 2, ..Limits::default() }.within(timeout);
        spawn(sender.clone(), move |sender| {
            let failed = |failure| drop(sender.send(Message::TablesFailed(failure)));
            let limits = (&limits, &interrupt);
            Message::Evidence(find_evidence(&program, query, engines, limits, failed))
        });
    }
    let mut first = None;
    if engines == Engines::All {
        first = receiver.recv_timeout(HEAD_START.min(timeout / 2)).ok();
    }
    if !matches!(engines, Engines::Tables | Engines::Ground)
        && !matches!(first, Some(Message::Evidence(Some(_))))
    {
        let (program, interrupt, is_watched) =
            (program.clone(), interrupt.clone(), progress.is_some());
        spawn(sender.clone(), move |sender| {
            let reporter = || is_watched.then(|| reporter(sender.clone()));
            Message::Symbolic(compute(&program, query, memory, &interrupt, reporter))
        });
    }
    drop(sender);

    let (mut reports, mut limit, mut timed_out) = (Reports::default(), timeout, false);
    while !reports.has_derivation() {
        let left = limit.checked_sub(started.elapsed());
        match first.take().or_else(|| receiver.recv_timeout(left?).ok()) {
            Some(Message::Iteration(iteration)) => {
                progress.iter_mut().for_each(|report| report(iteration.clone()))
            }
            Some(Message::TablesFailed(failure)) => reports.tables = Some(failure),
            Some(Message::Symbolic(attempt)) => reports.symbolic = Some(attempt),
            Some(Message::Evidence(finding)) => {
                if finding.is_some() {
                    let grace = if engines == Engines::AllAtOnce { GRACE } else { Duration::ZERO };
                    limit = limit.min(started.elapsed() + grace);
                }
                reports.evidence = Some(finding);
            }
            None if timed_out || started.elapsed() < limit || reports.has_result() => break,
            None => {
                interrupt.raise();
                (timed_out, limit) = (true, started.elapsed() + GRACE);
            }
        }
    }
    interrupt.raise();
    reports.conclude(timed_out)
}

impl Reports {
    fn has_result(&self) -> bool {
        matches!(self.evidence, Some(Some(_))) || matches!(self.symbolic, Some(Ok(_)))
    }

    /// Once the tables have failed, only the symbolic engine can give one.
    fn has_derivation(&self) -> bool {
        self.tables.is_some()
            && matches!(self.symbolic, Some(Ok(Finding { evidence: Some(_), .. })))
    }

    fn conclude(self, timed_out: bool) -> Finding {
        let without_evidence = |outcome| Finding { outcome, evidence: None };
        match (self.evidence.flatten(), self.symbolic) {
            (Some(one), Some(Ok(other))) if !agree(&one.outcome, &other.outcome) => {
                without_evidence(Outcome::Disagreement)
            }
            (Some(finding), _) | (_, Some(Ok(finding))) => finding,
            (None, symbolic) => {
                let failures = symbolic.and_then(Result::err).into_iter().chain(self.tables);
                let failures: Vec<_> = failures.collect();
                without_evidence(Outcome::Unknown(reason(&failures, timed_out)))
            }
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
