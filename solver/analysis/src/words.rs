//! Small things that messages share.

use setcert_certificate::syntax::{Document, Span};

/// The start of a text, on one line.
pub fn excerpt(text: &str) -> String {
    const LETTERS: usize = 100;
    let mut letters =
        text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1);
    let start: String = letters.by_ref().take(LETTERS).collect();
    if letters.next().is_some() { start + "..." } else { start }
}

/// `FILE:LINE:COLUMN: text`
pub fn located(document: &Document, span: Span) -> String {
    let place = document.locate(span);
    format!("{}:{}:{}: {}", place.file, place.line, place.column, excerpt(document.text(span)))
}

pub fn equations(values: &[(String, String)]) -> String {
    values.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn encloses(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}

/// The first bytes of a span.
pub fn start_of(span: Span, bytes: usize) -> Span {
    Span { end: span.start + bytes as u32, ..span }
}

/// The nearest of `names`, if it is a slip of the fingers away.
pub fn misspelling_of<'a>(name: &str, names: &[&'a str]) -> Option<&'a str> {
    let allowed = if name.starts_with('_') || name.len() > 100 {
        0
    } else {
        (name.chars().count() / 3).min(2)
    };
    let distance = |other: &&str| strsim::osa_distance(name, other);
    names
        .iter()
        .copied()
        .filter(|other| (1..=allowed).contains(&distance(other)))
        .min_by_key(distance)
}
