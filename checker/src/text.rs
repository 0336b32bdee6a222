//! Users' text in what the checker says.

use setcert_certificate::syntax::Error;

pub(crate) fn unreadable(error: Error) -> String {
    format!("the source text does not read: {}", error.message)
}

/// Marks the later lines of a text, so that none can pass for a result.
pub(crate) fn quoted(text: &str) -> String {
    text.replace('\n', "\n  | ")
}

/// Text that a terminal shows as it is: control and direction characters are escaped.
pub fn printable(text: &str) -> String {
    let is_active = |letter: char| {
        letter.is_control() && !matches!(letter, '\n' | '\t')
            || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_active(letter) { shown.extend(letter.escape_unicode()) } else { shown.push(letter) }
    }
    shown
}
