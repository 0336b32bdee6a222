//! A solver for finite sets, relations and integers whose verdicts come with checked certificates.
//!
//! The modules hidden from this documentation serve the `setcert` program and have no stable API.

#[doc(hidden)]
pub mod certify;
#[doc(hidden)]
pub mod commands;
mod explain;
mod lint;
#[doc(hidden)]
pub mod shell;
mod typing;
mod verification;
