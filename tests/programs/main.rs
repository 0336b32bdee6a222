//! Runs `setcert` and `setcert-check` as a user does.

mod fixpoint;
mod sandbox;
