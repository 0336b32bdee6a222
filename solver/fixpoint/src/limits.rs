//! Why an engine stops early, and how it is told to.

use crate::analysis::user_name;
use setcert_certificate::definite::{Symbol, Terms};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Interrupted,
    /// The tables or the diagrams outgrew their room.
    Memory,
    /// The terms outgrew what the engine can hold.
    TermSize,
    /// A negated call of this predicate holds for some values of its variables and not for others.
    Floundered(String),
    /// The model holds the goal, but no ground derivation was found for it.
    NoDerivation,
    /// The goal has a derivation, but the tables for its negated premises are too large.
    Uncheckable,
}

impl From<oxidd::error::OutOfMemory> for Stop {
    fn from(_: oxidd::error::OutOfMemory) -> Self {
        Stop::Memory
    }
}

/// Raised by the thread that waits for an engine, and polled by the engine.
#[derive(Clone, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn poll(&self) -> Result<(), Stop> {
        if self.0.load(Ordering::Relaxed) { Err(Stop::Interrupted) } else { Ok(()) }
    }
}

impl Stop {
    pub fn floundered(terms: &Terms, predicate: Symbol) -> Self {
        Stop::Floundered(user_name(terms, predicate).unwrap_or("an equation or a formula".into()))
    }
}
