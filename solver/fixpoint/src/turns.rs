//! The search for evidence: tables and ground diagrams take turns, each with more room than before.
//!
//! So a small model does not wait for diagrams, nor a large one for tables. Turns are measured in
//! work, so that a run can be repeated exactly.

use crate::engines::{Failure, tabulate};
use crate::ground::{Ground, Planned};
use crate::limits::{Interrupt, Stop};
use crate::tabling::MAX_TABLE_ENTRIES;
use crate::{Engines, Finding, Query};
use setcert_certificate::budget::Limits;
use setcert_certificate::definite::Definite;

/// The entries that the tables may have, and then the work that the diagrams may do.
const EARLY_TURNS: [(usize, u64); 2] = [(2_000, 4_000_000), (30_000, 12_000_000)];
const FIRST_LATE_TURN: u64 = 128_000_000;

/// Tells `tables_failed` if the tables give up, and goes on with the diagrams alone.
pub fn find_evidence(
    program: &Definite,
    query: Query,
    engines: Engines,
    (limits, interrupt): (&Limits, &Interrupt),
    tables_failed: impl FnOnce(Failure),
) -> Option<Finding> {
    let planned = std::cell::LazyCell::new(|| {
        let plan = || limits.enforce(|| Planned::new(program.clone())).ok()?;
        (engines != Engines::Tables).then(plan)?
    });
    let mut ground = std::cell::LazyCell::new(|| {
        planned.as_ref().map(|planned| Ground::new(planned, query, limits, interrupt))
    });
    if engines != Engines::Ground {
        let mut turns = EARLY_TURNS.into_iter();
        let failure = loop {
            let (room, work) = turns.next().unwrap_or((MAX_TABLE_ENTRIES, 0));
            match tabulate(program.clone(), query, room, interrupt) {
                Ok(finding) => return Some(finding),
                Err(failure) if failure.stop != Stop::Memory || work == 0 => break failure,
                Err(_) => {}
            }
            match ground.as_mut().filter(|ground| ground.is_open()).map(|it| it.advance(work)) {
                Some(Some(finding)) => return Some(finding),
                Some(None) => {}
                None => turns.by_ref().for_each(drop),
            }
        };
        tables_failed(failure);
    }
    let (ground, mut work) = (ground.as_mut()?, FIRST_LATE_TURN);
    while ground.is_open() {
        if let Some(finding) = ground.advance(work) {
            return Some(finding);
        }
        work = work.saturating_mul(2);
    }
    None
}
