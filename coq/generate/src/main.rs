//! Rewrites `coq/theories/Statements.v` from the rule table.

use std::{fs, process::ExitCode};

use setcert_coq::{STATEMENTS_PATH, TABLE, describe, statements};

fn main() -> ExitCode {
    let written = statements(TABLE)
        .map_err(|error| format!("checker/rules.slog:{}", describe(TABLE, &error)))
        .and_then(|text| {
            fs::write(STATEMENTS_PATH, text).map_err(|error| format!("{STATEMENTS_PATH}: {error}"))
        });
    match written {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
