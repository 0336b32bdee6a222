//! Writing to standard error, in colour where that is wanted.

use super::progress;
use console::Style;
use setcert_check::internal::printable;
use std::io::{IsTerminal, Write};

pub(super) fn unplaced(level: &str, message: &str) -> String {
    format!("{}: {}", style(level, has_colour()).apply_to(level), printable(message))
}

/// With standard error gone there is nobody to tell, and the exit status still says it.
pub(super) fn emit(text: &str) {
    let _ = progress::suspend(|| std::io::stderr().write_all(format!("{text}\n").as_bytes()));
}

pub(super) fn colour_is_allowed() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

pub(super) fn has_colour() -> bool {
    std::io::stderr().is_terminal() && colour_is_allowed()
}

pub(super) fn style(level: &str, colour: bool) -> Style {
    let style = Style::new().bold().force_styling(colour);
    match level {
        "warning" => style.yellow(),
        "note" => style.cyan(),
        _ => style.red(),
    }
}
