//! Turns the rows of the rule table into Coq: a statement for each, and the same rows as data.

mod embedding;
mod formula;
mod rows;
mod statements;

use setcert_certificate::syntax::Error;

pub use statements::statements;

/// The text that the checker loads.
pub const TABLE: &str = setcert_check::internal::RULES;

/// The path and the text of each generated file.
pub fn files(table: &str) -> Result<[(String, String); 3], Error> {
    let path = |name| format!("{}/../{name}.v", env!("CARGO_MANIFEST_DIR"));
    Ok([
        (path("theories/Statements"), statements(table)?),
        (path("kernel/Claims"), embedding::claims(table)?),
        (path("kernel/RowData"), embedding::row_data(table)?),
    ])
}

/// `line:column: message`
pub fn describe(table: &str, error: &Error) -> String {
    let before = table.get(..error.span.start as usize).unwrap_or(table);
    let line = before.matches('\n').count() + 1;
    let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
    format!("{line}:{column}: {}", error.message)
}
