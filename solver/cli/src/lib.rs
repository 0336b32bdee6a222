//! A solver for finite sets, relations and integers whose verdicts come with checked certificates.
//!
//! The modules hidden from this documentation serve the `setcert` program and have no stable API.

#[doc(hidden)]
pub mod certify;
#[doc(hidden)]
pub mod commands;
#[doc(hidden)]
pub mod lint;
#[doc(hidden)]
pub mod shell;
#[doc(hidden)]
pub mod verification;
