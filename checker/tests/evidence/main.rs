//! Evidence of each kind, written out in full: what is accepted, and what is rejected and why.

mod audit;
#[cfg(feature = "program")]
mod command;
mod derivations;
mod diagrams;
mod format;
mod meanings;
mod models;
mod pools;
mod reading;
mod support;
mod tables;
