//! What must hold of setcert on any input. Each `check` takes bytes, and panics on a finding.
//!
//! The fuzz targets feed these from libFuzzer, and the tests from a seeded generator.

pub mod agreement;
pub mod certificates;
mod choices;
pub mod forgery;
pub mod goals;
pub mod machines;
pub mod readers;
mod solving;
pub mod specimens;

pub use choices::seeded_bytes;
