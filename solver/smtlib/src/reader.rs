//! S-expressions, read no further than their end, so that another program can wait for the answer.

use crate::Result;
use dashu_int::IBig;
use setcert_certificate::syntax::{Error, Span, decode};
use std::fmt;
use std::io::BufRead;

const MAX_DEPTH: usize = 20_000;
pub const MAX_DIGITS: usize = 100_000;
const MAX_MEGABYTES: usize = 64;
/// How many characters the theory of strings has.
pub const ALPHABET: u32 = 0x30000;

#[derive(Clone)]
pub struct Form {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone)]
pub enum Kind {
    Numeral(IBig),
    Text(String),
    Symbol(String),
    /// With its colon.
    Keyword(String),
    /// A decimal or a bit vector.
    OtherLiteral(String),
    List(Vec<Form>),
}

impl Form {
    pub fn as_symbol(&self) -> Option<&str> {
        if let Kind::Symbol(name) = &self.kind { Some(name) } else { None }
    }

    pub fn symbol(&self) -> Result<&str> {
        self.as_symbol().ok_or_else(|| self.error("expected a symbol"))
    }

    pub fn keyword(&self) -> Result<&str> {
        if let Kind::Keyword(name) = &self.kind {
            Ok(name)
        } else {
            Err(self.error("expected a keyword"))
        }
    }

    pub fn symbols(&self) -> Result<Vec<String>> {
        self.list()?.iter().map(|it| Ok(it.symbol()?.into())).collect()
    }

    /// A symbol alone counts as a list of it.
    pub fn head_and_rest(&self) -> Result<(&Form, &[Form])> {
        let Kind::List(items) = &self.kind else { return Ok((self, &[])) };
        items.split_first().ok_or_else(|| self.error("expected a name"))
    }

    /// What follows `:named` among the attributes of a term.
    pub fn label(attributes: &[Form]) -> Option<&Form> {
        let is_named = |it: &Form| matches!(&it.kind, Kind::Keyword(name) if name == ":named");
        attributes.get(attributes.iter().position(is_named)? + 1)
    }

    pub fn list(&self) -> Result<&[Form]> {
        if let Kind::List(items) = &self.kind {
            Ok(items)
        } else {
            Err(self.error("expected a list"))
        }
    }

    /// The symbol that starts a list, and the rest.
    pub fn as_call(&self) -> Option<(&str, &[Form])> {
        let Kind::List(items) = &self.kind else { return None };
        let (head, rest) = items.split_first()?;
        Some((head.as_symbol()?, rest))
    }

    /// The name and the other half of `(name form)`.
    pub fn binding(&self) -> Result<(&str, &Form)> {
        match self.as_call() {
            Some((name, [form])) => Ok((name, form)),
            _ => Err(self.error("expected a name and one more item, in parentheses")),
        }
    }

    pub fn count(&self) -> Result<usize> {
        let count =
            if let Kind::Numeral(value) = &self.kind { value.try_into().ok() } else { None };
        count.ok_or_else(|| self.error("expected a small numeral"))
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(self.span, message)
    }

    pub fn unsupported(&self, name: &str) -> Error {
        self.error(format!("{name} is not supported"))
    }
}

fn is_symbol_letter(letter: char) -> bool {
    letter.is_alphanumeric() || "~!@$%^&*_-+=<>.?/:#".contains(letter)
}

/// The words that are syntax within a term.
#[rustfmt::skip]
const RESERVED: [&str; 13] = [
    "!", "_", "as", "let", "exists", "forall", "match", "par", "BINARY", "DECIMAL", "HEXADECIMAL",
    "NUMERAL", "STRING",
];

/// The standard's commands, whose names are reserved too.
#[rustfmt::skip]
pub const COMMANDS: [&str; 31] = [
    "assert", "check-sat", "check-sat-assuming", "declare-const", "declare-datatype",
    "declare-datatypes", "declare-fun", "declare-sort", "define-const", "define-fun",
    "define-fun-rec", "define-funs-rec", "define-sort", "echo", "exit", "get-assertions",
    "get-assignment", "get-info", "get-model", "get-option", "get-proof", "get-unsat-assumptions",
    "get-unsat-core", "get-value", "pop", "push", "reset", "reset-assertions", "set-info",
    "set-logic", "set-option",
];

pub fn quote_symbol(name: &str) -> String {
    let is_plain =
        name.chars().all(|it| it.is_ascii() && is_symbol_letter(it) && !":#".contains(it))
            && name.starts_with(|first: char| !first.is_ascii_digit())
            && !RESERVED.contains(&name)
            && !COMMANDS.contains(&name);
    if is_plain { name.into() } else { format!("|{name}|") }
}

pub fn quote_text(text: &str) -> String {
    let letter = |letter: char| match letter {
        '"' => "\"\"".into(),
        ' '..='~' if letter != '\\' => letter.to_string(),
        _ => format!("\\u{{{:x}}}", u32::from(letter) % ALPHABET),
    };
    format!("\"{}\"", text.chars().map(letter).collect::<String>())
}

/// Replaces each `\u{h...}` and `\uhhhh` by its character, as the theory of strings says.
pub fn unescape(mut text: &str) -> String {
    let mut result = String::new();
    while let Some((before, after)) = text.split_once("\\u") {
        let braced = after.strip_prefix('{').and_then(|rest| {
            let end = rest.bytes().take(6).position(|byte| byte == b'}')?;
            Some((&rest[..end], &rest[end + 1..]))
        });
        let escape = braced.or(after.split_at_checked(4)).and_then(|(digits, rest)| {
            let code = u32::from_str_radix(digits, 16).ok().filter(|&code| code < ALPHABET)?;
            // A surrogate is no Rust character, so it takes a place above SMT-LIB's alphabet.
            let letter = char::from_u32(code).or(char::from_u32(code + ALPHABET))?;
            (!digits.starts_with('+')).then_some((letter.to_string(), rest))
        });
        let (letters, rest) = escape.unwrap_or(("\\u".into(), after));
        result.extend([before, &letters]);
        text = rest;
    }
    result + text
}

impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.kind {
            Kind::Numeral(value) => write!(out, "{value}"),
            Kind::Text(text) => write!(out, "\"{}\"", text.replace('"', "\"\"")),
            Kind::Symbol(name) => out.write_str(&quote_symbol(name)),
            Kind::Keyword(text) | Kind::OtherLiteral(text) => out.write_str(text),
            Kind::List(items) => {
                out.write_str("(")?;
                for (position, item) in items.iter().enumerate() {
                    // A reserved word that starts a list is syntax, unless it was written in bars.
                    let is_bare =
                        |name: &str| (item.span.end - item.span.start) as usize == name.len();
                    match item.as_symbol() {
                        Some(name) if position == 0 && is_bare(name) => out.write_str(name)?,
                        _ => write!(out, "{}{item}", if position == 0 { "" } else { " " })?,
                    }
                }
                out.write_str(")")
            }
        }
    }
}

pub struct Reader<'a> {
    /// All that has been read, to which spans refer.
    pub text: String,
    position: usize,
    source: Box<dyn BufRead + 'a>,
}

impl<'a> Reader<'a> {
    pub fn new(source: impl BufRead + 'a) -> Self {
        Reader { text: String::new(), position: 0, source: Box::new(source) }
    }

    /// The next command, or `None` at the end of the input.
    pub fn command(&mut self) -> Result<Option<Form>> {
        self.skip_blanks()?.map(|_| self.form(0)).transpose()
    }

    /// Drops what is left of the text that has arrived.
    pub fn recover(&mut self) {
        self.position = self.text.len();
    }

    fn error(&self, start: usize, message: impl Into<String>) -> Error {
        Error::new(self.span(start), message)
    }

    fn span(&self, start: usize) -> Span {
        Span { file: 0, start: start as u32, end: self.position as u32 }
    }

    fn refill(&mut self) -> std::result::Result<(), String> {
        let mut bytes = self.source.fill_buf().map_err(|error| error.to_string())?.to_vec();
        self.source.consume(bytes.len());
        // A character may be cut in two, and another encoding shows only in the whole.
        if std::str::from_utf8(&bytes).is_err() || bytes.contains(&0) {
            let mut rest = std::io::Read::take(&mut self.source, (MAX_MEGABYTES << 20) as u64 + 1);
            let is_wide = bytes.contains(&0);
            let read = match is_wide {
                true => std::io::Read::read_to_end(&mut rest, &mut bytes),
                false => rest.read_until(b'\n', &mut bytes),
            };
            read.map_err(|error| error.to_string())?;
        }
        if self.text.len() + bytes.len() > MAX_MEGABYTES << 20 {
            return Err(format!("it is larger than {MAX_MEGABYTES} MB"));
        }
        match String::from_utf8(bytes) {
            Ok(text) if !text.contains('\0') => {
                self.text.push_str(text.trim_start_matches('\u{feff}'))
            }
            Ok(text) => self.text.push_str(&decode(text.as_bytes())?),
            Err(other) => self.text.push_str(&decode(other.as_bytes())?),
        }
        Ok(())
    }

    fn peek(&mut self) -> Result<Option<char>> {
        if self.position == self.text.len() {
            self.refill()
                .map_err(|it| self.error(self.position, format!("cannot read on: {it}")))?;
        }
        Ok(self.text[self.position..].chars().next())
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> Result<&str> {
        let start = self.position;
        while let Some(letter) = self.peek()?.filter(|&letter| test(letter)) {
            self.position += letter.len_utf8();
        }
        Ok(&self.text[start..self.position])
    }

    fn skip_blanks(&mut self) -> Result<Option<char>> {
        loop {
            self.take_while(char::is_whitespace)?;
            match self.peek()? {
                Some(';') => self.take_while(|letter| letter != '\n' && letter != '\r')?,
                next => return Ok(next),
            };
        }
    }

    /// The text between the quote that is next and the one that closes it.
    fn quoted(&mut self, quote: char) -> Result<String> {
        let start = self.position;
        self.position += 1;
        let text = self.take_while(|letter| letter != quote)?.replace("\r\n", "\n");
        self.peek()?.ok_or_else(|| self.error(start, format!("this {quote} is never closed")))?;
        self.position += 1;
        Ok(text)
    }

    fn form(&mut self, depth: usize) -> Result<Form> {
        let start = self.position;
        let kind = match self.peek()? {
            Some('(') if depth >= MAX_DEPTH => {
                return Err(self.error(start, format!("this is nested more than {MAX_DEPTH} deep")));
            }
            Some('(') => {
                self.position += 1;
                let mut items = Vec::new();
                while self
                    .skip_blanks()?
                    .ok_or_else(|| self.error(start, "this ( is never closed"))?
                    != ')'
                {
                    items.push(self.form(depth + 1)?);
                }
                self.position += 1;
                Kind::List(items)
            }
            Some('|') => Kind::Symbol(self.quoted('|')?),
            Some('"') => {
                let mut text = self.quoted('"')?;
                while self.peek()? == Some('"') {
                    text.extend(["\"", &self.quoted('"')?]);
                }
                Kind::Text(text)
            }
            Some(first) if is_symbol_letter(first) => {
                let word = self.take_while(is_symbol_letter)?.to_string();
                match word.bytes().all(|byte| byte.is_ascii_digit()) {
                    true if word.len() > MAX_DIGITS => {
                        return Err(
                            self.error(start, format!("this has more than {MAX_DIGITS} digits"))
                        );
                    }
                    true => Kind::Numeral(word.parse().unwrap_or_default()),
                    false if first.is_ascii_digit() || first == '#' => Kind::OtherLiteral(word),
                    false if first == ':' => Kind::Keyword(word),
                    false => Kind::Symbol(word),
                }
            }
            other => {
                self.position += other.map_or(0, char::len_utf8);
                return Err(self.error(
                    start,
                    match other {
                        Some(')') => "this ) closes nothing".into(),
                        Some('“' | '”' | '‘' | '’') => {
                            "this is a curly quote: write a straight one".into()
                        }
                        _ => format!("unexpected character {:?}", other.unwrap_or(' ')),
                    },
                ));
            }
        };
        Ok(Form { kind, span: self.span(start) })
    }
}
