//! The reader's errors, with what was probably meant.

use crate::diagnostic::Diagnostic;
use crate::words::start_of;
use setcert_certificate::program::{Program, Signature};
use setcert_certificate::syntax::{Document, Error, Span, infix, quote_atom};
use setcert_check::internal::table;

/// What people bring along from Prolog, Z, B and TLA+: its text, what replaces it if that is one
/// word, and the advice. Longer texts come first.
#[rustfmt::skip]
const HABITS: [(&str, &str, &str); 48] = [
    ("\\subseteq", "", "write `subset(A,B)`"), ("\\notin", "nin", "write `nin`"),
    ("\\cup", "", "write `un(A,B)`"), ("\\cap", "", "write `inters(A,B)`"), ("\\in", "in", "write `in`"),
    ("|->", "", "the pair `a |-> b` is written `[a,b]`"), ("↦", "", "the pair `a ↦ b` is written `[a,b]`"),
    ("<=>", "", "write two implications: `(A implies B) & (B implies A)`"),
    ("==>", "implies", "write `implies`"),
    ("\\/", "or", "write `or` between formulas, and `un(A,B)` for a union"),
    ("/\\", "&", "write `&` between formulas, and `inters(A,B)` for an intersection"),
    ("..", "", "the integers from 1 to 5 are written `int(1,5)`"),
    (":=", "", "the value after an operation has its own name, as in `X_ = X + 1`"),
    ("\\=", "neq", NOT_EQUAL), ("!=", "neq", NOT_EQUAL), ("<>", "neq", NOT_EQUAL), ("/=", "neq", NOT_EQUAL),
    ("≠", "neq", NOT_EQUAL), ("<=", "=<", "write `=<` for \"at most\""), ("≤", "=<", "write `=<`"),
    ("≥", ">=", "write `>=`"), ("==", "=", "write `=`, or `=:=` to compare numbers"),
    ("=>", "implies", "write `implies`, or `>=` for \"at least\""), ("->", "implies", "write `implies`"),
    ("⇒", "implies", "write `implies`"), ("&&", "&", AND), ("and", "&", AND), ("∧", "&", AND),
    ("||", "or", OR), ("∨", "or", OR), (";", "or", OR), ("\\+", "neg", NOT), ("¬", "neg ", NOT), ("~", "neg ", NOT),
    ("∈", "in", "write `in`"), ("∉", "nin", "write `nin`"), ("∅", "{}", "write `{}`"),
    ("∪", "", "write `un(A,B)`"), ("∩", "", "write `inters(A,B)`"), ("⊆", "", "write `subset(A,B)`"),
    ("<:", "", "write `subset(A,B)`"), ("⊂", "", "write `ssubset(A,B)`"), ("×", "", "write `cp(A,B)`, or `*` for numbers"),
    ("∀", "", "write `foreach(X in A, Formula)`"), ("∃", "", "write `exists(X in A, Formula)`"),
    ("#", "", "write `size(A)` for a size, and `neq` for \"not equal\""),
    (",", "&", "goals are joined by `&`, not by a comma, and a pair is `[X,Y]`"),
    ("(", "", "arguments follow a lower-case name, with no space before `(`"),
];
const NOT_EQUAL: &str = "write `neq` for \"not equal\"";
const AND: &str = "write `&` for \"and\"";
const OR: &str = "write `or` between alternatives";
const NOT: &str = "write `neg` for \"not\"";

/// The built-in names that are not rows of the table.
#[rustfmt::skip]
const KEYWORDS: [Signature; 12] = [
    ("foreach", 2), ("foreach", 4), ("exists", 2), ("exists", 4), ("forall", 2), ("let", 3),
    ("neg", 1), ("dec", 2), ("set", 1), ("integer", 1), ("pair", 1), ("neq", 2),
];

/// Prolog's tests on terms, whose results depend on the order of the text.
const TERM_TESTS: [&str; 13] = [
    "==",
    "\\==",
    "\\=",
    "@<",
    "@>",
    "@=<",
    "@>=",
    "=..",
    "ground",
    "functor",
    "arg",
    "atom",
    "copy_term",
];

/// Other languages' names for our constraints.
#[rustfmt::skip]
pub(crate) const SYNONYMS: [(&str, &str); 24] = [
    ("card", "size"), ("cardinality", "size"), ("length", "size"), ("len", "size"), ("count", "size"),
    ("union", "un"), ("cup", "un"), ("inter", "inters"), ("intersection", "inters"), ("cap", "inters"),
    ("minus", "diff"), ("difference", "diff"), ("domain", "dom"), ("range", "ran"), ("inverse", "inv"),
    ("image", "rimg"), ("override", "oplus"), ("closure", "tclosure"), ("min", "smin"), ("max", "smax"),
    ("not", "neg"), ("subseteq", "subset"), ("disjoint", "disj"), ("function", "pfun"),
];

/// The advice for one of Prolog's connectives.
pub(crate) fn habit(text: &str) -> Option<&'static str> {
    HABITS.iter().find(|habit| habit.0 == text).map(|habit| habit.2)
}

/// An error of the reader, with advice and a repair where there is a likely one.
pub fn explained(error: Error, document: &Document) -> Diagnostic {
    let subject = error.message.strip_suffix(" is not defined").and_then(|it| it.rsplit_once('/'));
    let name = subject
        .and_then(|(name, arity)| Some((document.parse_goal(name).ok()?, arity.parse().ok()?)));
    match name.as_ref().and_then(|(name, arity)| Some((name.as_call()?.0, *arity))) {
        Some(signature) => undefined(error.into(), signature, document),
        None => misread(error.into(), document),
    }
}

fn advised(mut error: Diagnostic, advice: &str) -> Diagnostic {
    error.message = format!("{}: {advice}", error.message);
    error
}

fn misread(error: Diagnostic, document: &Document) -> Diagnostic {
    let is_lexical = ["is not an operator", "unexpected character", "no closing", ", found "];
    let span = error.span;
    let text = document.files.get(span.file as usize).map_or("", |file| &file.text);
    let Some((before, rest)) = text.split_at_checked(span.start as usize) else { return error };
    if !is_lexical.iter().any(|part| error.message.contains(part))
        || error.message.ends_with("a formula")
    {
        return error;
    }
    let name = &before[before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()..];
    if rest.starts_with('\'') && name.starts_with(char::is_uppercase) {
        let advice = format!("the value of {name} after an operation is written {name}_");
        return advised(error, &advice).with_fix(start_of(span, 1), "_");
    } else if rest.starts_with(['\u{2018}', '\u{2019}', '\u{201c}', '\u{201d}']) {
        return advised(error, "curly quotes are not quotes here: type ' or \"");
    }
    // The reader may have taken the first part of a foreign symbol for one of ours.
    let line = before.rsplit('\n').next().unwrap_or("");
    let earlier = line.char_indices().rev().take(8).map(|(at, _)| before.len() - line.len() + at);
    for start in [before.len()].into_iter().chain(earlier).collect::<Vec<_>>().into_iter().rev() {
        let is_next = |(habit, ..): &&(&str, &str, &str)| {
            let is_near = before.get(start + habit.len()..).is_none_or(|gap| gap.trim().is_empty());
            let is_whole = *habit != "and" || document.text(span) == "and";
            text[start..].starts_with(habit)
                && is_whole
                && (start == before.len() || is_near && habit.len() > 1)
        };
        if let Some(&(habit, ours, advice)) = HABITS.iter().find(is_next) {
            let (error, place) = (advised(error, advice), Span { start: start as u32, ..span });
            return if ours.is_empty() {
                error
            } else {
                error.with_fix(start_of(place, habit.len()), ours)
            };
        }
    }
    if before.trim_end().ends_with("not") {
        advised(error, NOT)
    } else if infix(document.text(span)).is_some() && !error.message.starts_with("expected a term")
    {
        advised(error, "this operator cannot follow the one before it without `&` or parentheses")
    } else {
        with_open_quote(error, before)
    }
}

/// A quote may run over several lines, so a forgotten one shows only later.
fn with_open_quote(error: Diagnostic, before: &str) -> Diagnostic {
    let mut lines = before.split_inclusive('\n').rev().scan(before.len(), |end, line| {
        *end -= line.len();
        Some((*end, line.split('%').next().unwrap_or(line)))
    });
    let open = |(start, line): (usize, &str)| {
        let quote = ['\'', '"'].into_iter().find(|it| line.matches(*it).count() % 2 == 1)?;
        Some(start + line.find(quote)?)
    };
    match lines.by_ref().skip(1).take(50).find_map(open) {
        Some(start) => {
            let place = start_of(Span { start: start as u32, ..error.span }, 1);
            error.with_note(place, "this quote has no closing one on its line")
        }
        None => error,
    }
}

fn undefined(mut error: Diagnostic, (name, arity): Signature, document: &Document) -> Diagnostic {
    if TERM_TESTS.contains(&name) {
        error.message = format!(
            "{name}/{arity} is one of Prolog's tests on terms, whose result depends on the order of the text, and is not supported"
        );
    }
    if let Some(advice) = habit(name) {
        return advised(error, advice);
    } else if TERM_TESTS.contains(&name) {
        return error;
    }
    let program = Program::new(document);
    let constraints = table().constraints.iter().map(|(name, it)| (name.as_str(), it.arity));
    let meant = SYNONYMS.iter().find(|it| it.0 == name).map_or(name, |it| it.1);
    let start = |name: &str| name.chars().take(40).collect::<String>();
    let nearest = program.signatures().chain(constraints).chain(KEYWORDS).min_by_key(
        |&(other, its_arity)| {
            let distance = strsim::levenshtein(&start(meant), &start(other));
            (other != name, distance, arity.abs_diff(its_arity), other, its_arity)
        },
    );
    let Some((other, its_arity)) = nearest else { return error };
    if other == name {
        error.message += &format!(", but {}/{its_arity} is", quote_atom(other));
        return error;
    }
    error.message += &format!("; the nearest name is {}/{its_arity}", quote_atom(other));
    let place = start_of(error.span, name.len());
    if document.text(place) == name && its_arity == arity {
        error.with_fix(place, quote_atom(other))
    } else {
        error
    }
}
