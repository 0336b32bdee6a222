//! The command line. Each subcommand is a file here, with its `Arguments` and its `run`.

mod answers;
mod completions;
mod explain;
mod fixpoint;
mod lsp;
mod prompt;
mod simulate;
mod smtlib;
mod solve;
mod tests;
mod verify;

use crate::shell::{Failure, Status, diagnostics, interrupt, stack};
use clap::{Parser, Subcommand};
use std::process::ExitCode;

const EXAMPLES_AND_STATUS: &str = "\
Examples:
  setcert solve -e 'un(A,B,C) & nsubset(A,C)'
  setcert answers -e 'un(A,B,{1,2}) & disj(A,B)'
  setcert verify spec.slog --certificates proofs
  setcert-check proofs --problem spec.slog

Output to a terminal has colour, unless NO_COLOR is set.

Exit status:
  0   every goal is decided and every obligation holds
  1   an obligation fails, a certificate is rejected, or --deny-warnings met a warning
  2   bad usage or bad input
  3   something stayed unknown
  70  a bug: the checker rejected setcert's own certificate";

/// Decides goals about finite sets, relations and integers, with checked certificates.
///
/// With no command, starts the interactive prompt.
#[derive(Parser)]
#[command(name = "setcert", version, after_help = EXAMPLES_AND_STATUS)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Decide goals
    Solve(solve::Arguments),
    /// Enumerate all the answers of a goal
    Answers(answers::Arguments),
    /// Decide the obligations of a state machine
    Verify(verify::Arguments),
    /// Run a scenario of a state machine
    Simulate(simulate::Arguments),
    /// Generate tests for the operations of a state machine
    Tests(tests::Arguments),
    /// Show a certificate as a proof that a person can read
    Explain(explain::Arguments),
    /// Query the least model of a definite program
    Fixpoint(fixpoint::Arguments),
    /// Serve an editor, over standard input and output
    Lsp(lsp::Arguments),
    /// Print a script with which a shell completes the command line
    Completions(completions::Arguments),
}

fn run(command: Option<Command>) -> Result<Status, Failure> {
    match command {
        Some(Command::Solve(arguments)) => solve::run(arguments),
        Some(Command::Answers(arguments)) => answers::run(arguments),
        Some(Command::Verify(arguments)) => verify::run(arguments),
        Some(Command::Simulate(arguments)) => simulate::run(arguments),
        Some(Command::Tests(arguments)) => tests::run(arguments),
        Some(Command::Explain(arguments)) => explain::run(arguments),
        Some(Command::Fixpoint(arguments)) => fixpoint::run(arguments),
        Some(Command::Lsp(_)) => lsp::run(),
        Some(Command::Completions(arguments)) => completions::run(arguments),
        None => prompt::run(),
    }
}

/// Runs the `setcert` program on the arguments of this process.
pub fn main() -> ExitCode {
    let CommandLine { command } = CommandLine::parse();
    interrupt::install();
    stack::enlarged(|| run(command))
        .map(diagnostics::denying_warnings)
        .map_or_else(Failure::report, ExitCode::from)
}
