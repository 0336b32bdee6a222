//! A solver for finite sets, relations and integers whose verdicts come with checked certificates.
//!
//! [`solve`] decides a goal in the language of {log}, and a [`Solver`] adds clauses and limits,
//! and [verifies](Solver::verify) a state machine.
//! No verdict is returned until the checker has accepted its certificate. [`check`] replays a
//! certificate later; a program that does only that needs just the crate `setcert-check`.
//!
//! ```
//! let outcome = setcert::solve("un(A,B,C) & nsubset(A,C)")?;
//! assert_eq!(outcome.verdict(), setcert::Verdict::Unsat);
//!
//! let certificate = outcome.certificate().expect("a decided goal has one");
//! let established = setcert::check(certificate)?;
//! assert_eq!(established.to_string(), "unsat: un(A,B,C) & nsubset(A,C)");
//! assert!(setcert::check(&certificate[..certificate.len() - 1]).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod api;
#[cfg(feature = "terminal")]
mod commands;
#[cfg(feature = "terminal")]
mod shell;

pub use api::{
    Diagnostic, Error, Obligation, Outcome, Solver, Status, Value, Verdict, Verification, solve,
};
pub use setcert_check::{Established, Rejection, check};

// For the program's `main` alone. It is no part of the API.
#[cfg(feature = "terminal")]
#[doc(hidden)]
pub use commands::main as run_program;
