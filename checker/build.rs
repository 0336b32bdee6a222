//! Reads the rule table once, since that would take longer than most goals do.

use setcert_certificate::table::Table;
use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = include_str!("rules.slog");
    let table = Table::read(text).map_err(|error| {
        let line = text[..error.span.start as usize].lines().count();
        format!("rules.slog:{line}: {}", error.message)
    })?;
    println!("cargo::rerun-if-changed=rules.slog");
    Ok(std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join("table"), table.encode()?)?)
}
