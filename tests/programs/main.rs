//! Runs `setcert` and `setcert-check` as a user does.

mod answers;
mod api;
mod audit;
mod causes;
mod checker;
mod encodings;
mod endings;
mod exchange;
mod explain;
mod first_release;
mod fixpoint;
mod format_1;
mod format_2;
mod help;
mod large_models;
mod lemmas;
mod limits;
mod lsp;
#[cfg(unix)]
mod manual;
mod prompt;
mod sandbox;
mod setlog;
mod simulate;
mod slips;
mod smtlib;
mod solve;
mod testing;
mod types;
mod verify;
mod warnings;
