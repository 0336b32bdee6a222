//! Runs `setcert` and `setcert-check` as a user does.

mod answers;
mod checker;
mod fixpoint;
mod prompt;
mod sandbox;
mod solve;
