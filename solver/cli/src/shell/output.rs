//! Results, on standard output. Each is written whole and at once, so a reader sees it in time.

use super::{Failure, Status, progress, stderr};
use console::Style;
use serde_json::Value;
use setcert_certificate::syntax::{Document, Span};
use setcert_check::internal::printable;
use std::cell::Cell;
use std::io::{ErrorKind, IsTerminal, Write};
use std::time::Duration;

thread_local!(static IS_QUIET: Cell<bool> = const { Cell::new(false) });

pub(super) fn set_quiet(is_quiet: bool) {
    IS_QUIET.set(is_quiet);
}

/// Prints a result. Under `--quiet`, only one with another status than success is shown.
pub fn result(
    status: Status,
    print: impl FnOnce() -> Result<(), Failure>,
) -> Result<Status, Failure> {
    let was_quiet = IS_QUIET.replace(IS_QUIET.get() && status == Status::Success);
    let printed = print();
    IS_QUIET.set(was_quiet);
    printed.map(|()| status)
}

/// How a verdict is coloured on a terminal.
#[derive(Clone, Copy, Debug)]
pub enum Tone {
    Good,
    Bad,
    Open,
}

/// Prints text, with control characters escaped, and a newline.
pub fn line(text: &str) -> Result<(), Failure> {
    write(printable(text))
}

/// Prints a line whose middle part stands out.
pub fn verdict(before: &str, tone: Tone, word: &str, after: &str) -> Result<(), Failure> {
    let colour = std::io::stdout().is_terminal() && stderr::colour_is_allowed();
    let style = Style::new().bold().force_styling(colour);
    let style = match tone {
        Tone::Good => style.green(),
        Tone::Bad => style.red(),
        Tone::Open => style.yellow(),
    };
    write(format!("{}{}{}", printable(before), style.apply_to(printable(word)), printable(after)))
}

pub fn json(object: &Value) -> Result<(), Failure> {
    // JSON allows these two raw, and some readers of lines do not.
    write(object.to_string().replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029"))
}

/// The pairs as a JSON object, in their order.
pub fn object(pairs: &[(String, String)]) -> Value {
    pairs.iter().cloned().collect()
}

/// A part of the input, as JSON.
pub fn part(document: &Document, span: Span) -> Value {
    let place = document.locate(span);
    serde_json::json!({"part": document.text(span), "file": place.file, "line": place.line})
}

/// Prints each variable with its value.
pub fn model(pairs: &[(String, String)]) -> Result<(), Failure> {
    pairs.iter().try_for_each(|(name, value)| line(&format!("  {name} = {value}")))
}

/// Prints rows in aligned columns. A long cell pushes its own row aside, and no other.
pub fn table<const N: usize>(indent: &str, rows: &[[&str; N]]) -> Result<(), Failure> {
    const WIDEST: usize = 48;
    let width = |column: usize| {
        let widths = rows.iter().map(|row| console::measure_text_width(row[column]));
        widths.filter(|width| *width <= WIDEST).max().unwrap_or(0)
    };
    let widths: [usize; N] = std::array::from_fn(width);
    rows.iter().try_for_each(|row| {
        let pad = |(cell, width): (&&str, usize)| {
            console::pad_str(cell, width, console::Alignment::Left, None).into_owned()
        };
        let cells: Vec<String> = row.iter().zip(widths).map(pad).collect();
        line(format!("{indent}{}", cells.join("  ")).trim_end())
    })
}

/// Adds the fields that end a result: its times, and its certificate's path if one was written.
pub fn add_record(object: &mut Value, solve: Duration, check: Duration, path: Option<String>) {
    object["solve_ms"] = milliseconds(solve).into();
    object["check_ms"] = milliseconds(check).into();
    if let Some(path) = path {
        object["certificate"] = path.into();
    }
}

/// To the nearest microsecond, so that a sum of many short times is not too small.
pub fn milliseconds(time: Duration) -> f64 {
    (time.as_secs_f64() * 1e6).round() / 1000.0
}

fn write(mut text: String) -> Result<(), Failure> {
    if IS_QUIET.get() {
        return Ok(());
    }
    text.push('\n');
    let written = progress::suspend(|| std::io::stdout().write_all(text.as_bytes()));
    written.map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::new(format!("cannot write to standard output: {error}")),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_rounded_and_not_cut() {
        assert_eq!([1_400, 1_600].map(|it| milliseconds(Duration::from_nanos(it))), [0.001, 0.002]);
    }
}
