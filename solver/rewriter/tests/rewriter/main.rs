//! The rewriter against the prover and brute force, its rows, and the checker's replay.

mod agreement;
mod forgeries;
mod rows;
mod support;
