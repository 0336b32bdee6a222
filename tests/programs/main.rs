//! Runs `setcert` and `setcert-check` as a user does.

mod checker;
mod fixpoint;
mod sandbox;
mod solve;
