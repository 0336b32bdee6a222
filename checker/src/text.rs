//! Users' text in what the checker says.

use setcert_certificate::syntax::Error;

/// Ends the rejection of a certificate whose text an earlier release read otherwise.
pub(crate) const PROVE_AGAIN: &str =
    "; if an earlier release wrote it, the reading of its text has been corrected: prove it again";

pub(crate) fn unreadable(error: Error) -> String {
    format!("the source text does not read: {}{PROVE_AGAIN}", error.message)
}

/// A name, in which no line can pass for a result.
pub(crate) fn one_line(name: &str) -> String {
    name.replace('\n', "\\n")
}

/// Marks the later lines of a text, so that none can pass for a result.
pub(crate) fn quoted(text: &str) -> String {
    text.replace('\n', "\n  | ")
}

/// Text that a terminal shows as it is: control characters, line separators and
/// changes of direction are escaped.
pub fn printable(text: &str) -> String {
    let is_active = |letter: char| {
        letter.is_control() && !matches!(letter, '\n' | '\t')
            || matches!(letter, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_active(letter) { shown.extend(letter.escape_unicode()) } else { shown.push(letter) }
    }
    shown
}
