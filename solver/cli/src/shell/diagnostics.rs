//! Errors and warnings, on standard error, as `FILE:LINE:COLUMN` with the source line.

use super::stderr::{emit, has_colour, style, unplaced};
use super::{Failure, Status};
use console::measure_text_width;
use setcert_analysis::{Diagnostic, Severity, explained};
use setcert_certificate::syntax::{Document, Error, Span};
use setcert_check::internal::printable;
use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};

/// How many characters of a long line are shown on each side of the place.
const WINDOW: usize = 60;
/// Generated files can have one slip on every line.
const MAX_WARNINGS_SHOWN: usize = 200;

static DENIES_WARNINGS: AtomicBool = AtomicBool::new(false);
static HAS_WARNED: AtomicBool = AtomicBool::new(false);

/// Reports each diagnostic once, however many goals reach its place.
pub struct Reporter<'a> {
    document: &'a Document,
    seen: HashSet<(Span, String)>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Reporter<'a> {
    pub fn new(document: &'a Document) -> Self {
        Reporter { document, seen: HashSet::new(), warnings: Vec::new() }
    }

    /// The status is that of bad input if one is an error.
    pub fn report(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Status {
        let mut status = Status::Success;
        for diagnostic in diagnostics {
            if diagnostic.is_error() {
                status = Status::BadInput;
            } else if !self.seen.insert((diagnostic.span, diagnostic.message.clone())) {
                continue;
            }
            match self.warnings.len() {
                count if count < MAX_WARNINGS_SHOWN || diagnostic.is_error() => {
                    emit(&rendered(self.document, &diagnostic))
                }
                MAX_WARNINGS_SHOWN => note("note: further warnings are not shown"),
                _ => {}
            }
            if diagnostic.severity == Severity::Warning {
                HAS_WARNED.store(true, Ordering::Relaxed);
                self.warnings.push(diagnostic);
            }
        }
        status
    }
}

pub(super) fn deny_warnings() {
    DENIES_WARNINGS.store(true, Ordering::Relaxed);
}

/// The status of a finished run, under `--deny-warnings`.
pub fn denying_warnings(status: Status) -> Status {
    if !DENIES_WARNINGS.load(Ordering::Relaxed) || !HAS_WARNED.load(Ordering::Relaxed) {
        return status;
    }
    emit(&unplaced("error", "there are warnings, and --deny-warnings was given"));
    status.max(Status::Fails)
}

/// Reports a warning that has no place in the input.
pub fn warning(message: &str) {
    HAS_WARNED.store(true, Ordering::Relaxed);
    emit(&unplaced("warning", message));
}

/// Reports an error of the reader, after which the run goes on.
pub fn error(document: &Document, error: &Error) -> Status {
    Reporter::new(document).report([explained(error.clone(), document)])
}

/// An error of the reader that ends the run.
pub fn failure(document: &Document, error: &Error) -> Failure {
    Failure::Message(rendered(document, &explained(error.clone(), document)))
}

fn rendered(
    document: &Document,
    Diagnostic { severity, span, message, notes, .. }: &Diagnostic,
) -> String {
    let all = [(severity.word(), span, message)]
        .into_iter()
        .chain(notes.iter().map(|it| ("note", &it.0, &it.1)));
    let show = |(level, span, message): (_, &Span, &String)| {
        placed(level, document, &Error::new(*span, message), has_colour())
    };
    all.map(show).collect::<Vec<_>>().join("\n")
}

/// Reports a fault of setcert's own, which leaves `subject` without a verdict.
pub fn bug(subject: &str, cause: &str) -> Status {
    let message = format!("{subject} has no verdict: {cause}\nThis is a bug in setcert.");
    emit(&unplaced("internal error", &message));
    Status::Bug
}

/// Reports a line that has no place in the input, such as progress.
pub fn note(message: &str) {
    emit(&printable(message));
}

fn placed(level: &str, document: &Document, error: &Error, colour: bool) -> String {
    let place = document.locate(error.span);
    let letters: Vec<char> = place.source_line.chars().collect();
    let start = (place.column - 1).min(letters.len());
    let (first, last) = (start.saturating_sub(WINDOW), (start + WINDOW).min(letters.len()));
    let end = (start + document.text(error.span).chars().count()).min(last);
    let show = |letters: &[char]| printable(&String::from_iter(letters).replace('\t', "    "));
    let dots = |is_cut| if is_cut { "..." } else { "" };

    let before = format!("{}{}", dots(first > 0), show(&letters[first..start]));
    let rest = format!("{}{}", show(&letters[start..last]), dots(last < letters.len()));
    let carets = "^".repeat(measure_text_width(&show(&letters[start..end])).max(1));
    let (line, style) = (place.line.to_string(), style(level, colour));
    format!(
        "{}:{line}:{}: {}: {}\n {line} | {before}{rest}\n {} | {}{}",
        printable(&place.file.replace('\n', "\\n")),
        place.column,
        style.apply_to(level),
        printable(&error.message),
        " ".repeat(line.len()),
        " ".repeat(measure_text_width(&before)),
        style.apply_to(carets),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use setcert_certificate::syntax::SourceFile;

    fn render(text: &str, culprit: &str) -> String {
        let mut document = Document::default();
        document.files.push(SourceFile { name: "f".into(), text: text.into(), is_library: false });
        let start = text.find(culprit).unwrap() as u32;
        let span = Span { file: 0, start, end: start + culprit.len() as u32 };
        placed("error", &document, &Error::new(span, "bad"), false)
    }

    #[test]
    fn carets_stand_under_the_place() {
        assert_eq!(
            render("a.\n\t'集' = oops.\n", "oops"),
            "f:2:8: error: bad\n 2 |     '集' = oops.\n   |            ^^^^"
        );
    }

    #[test]
    fn a_long_line_is_cut_around_the_place() {
        let text = render(&format!("{0}oops{0}", "a".repeat(5000)), "oops");
        let lines: Vec<_> = text.lines().collect();
        assert!(text.len() < 300 && text.starts_with("f:1:5001:"), "{text}");
        assert_eq!(lines[1].find("oops"), lines[2].find('^'));
    }

    #[test]
    fn control_characters_do_not_reach_the_terminal() {
        let text = render("\u{1b}[2J oops", "oops");
        assert!(!text.contains('\u{1b}') && text.contains("\\u{1b}[2J"), "{text}");
    }
}
