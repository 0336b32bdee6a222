//! Runs `setcert` and `setcert-check` as a user does.

mod answers;
mod api;
mod audit;
mod checker;
mod encodings;
mod endings;
mod explain;
mod fixpoint;
mod format_1;
mod format_2;
mod help;
mod lemmas;
mod limits;
mod prompt;
mod sandbox;
mod simulate;
mod slips;
mod smtlib;
mod solve;
mod types;
mod verify;
mod warnings;
