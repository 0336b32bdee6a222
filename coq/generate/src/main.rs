//! Rewrites the generated Coq files from the rule table.

use std::{fs, process::ExitCode};

use setcert_coq::{TABLE, describe, files};

fn main() -> ExitCode {
    let written = files(TABLE)
        .map_err(|error| format!("checker/rules.slog:{}", describe(TABLE, &error)))
        .and_then(|files| {
            files.iter().try_for_each(|(path, text)| {
                fs::write(path, text).map_err(|error| format!("{path}: {error}"))
            })
        });
    match written {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
