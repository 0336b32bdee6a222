//! Splits text into tokens.

use super::operators::Operators;
use super::{Error, Span};
use dashu_int::IBig;

const MAX_DIGITS: usize = 100_000;

/// The symbols that start with a byte, the longest first, so that `X=-1` is read as `X = -1` and `=<`
/// as one symbol. After them come other languages', which must not be read as two of ours.
fn symbols(initial: u8) -> [&'static [&'static str]; 2] {
    match initial {
        b'&' => [&["&"], &["&&"]],
        b'=' => [&["=:=", "=\\=", "==>", "=..", "=<", "==", "="], &["=>"]],
        b'<' => [&["<=>", "<<", "<"], &["<>", "<="]],
        b'>' => [&[">=", ">>", ">"], &[]],
        b'\\' => [&["\\==", "\\=", "\\+", "\\"], &["\\/"]],
        b'@' => [&["@=<", "@>=", "@<", "@>"], &[]],
        b':' => [&[":-", "::", ":"], &[]],
        b'?' => [&["?-"], &[]],
        b'-' => [&["->", "-"], &[]],
        b'*' => [&["**", "*"], &[]],
        b'/' => [&["//", "/"], &["/\\"]],
        b'!' => [&["!"], &["!="]],
        b'+' => [&["+"], &[]],
        b'^' => [&["^"], &[]],
        b';' => [&[";"], &[]],
        _ => [&[], &[]],
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'a> {
    /// An unquoted atom or a symbol. Only these can be operators.
    Name(&'a str),
    Quoted(String),
    Var(&'a str),
    Int(IBig),
    /// The text between backquotes, which stands for the list of its codes.
    Codes(String),
    Str(String),
    /// One of `()[]{},|.`
    Mark(char),
    End,
}

#[derive(Clone)]
pub struct Lexer<'a> {
    pub text: &'a str,
    pub file: u32,
    pub position: usize,
    pub operators: &'a Operators,
    /// Inside `prolog_call`, any run of symbol characters is a name.
    pub in_prolog: bool,
}

pub fn starts_atom(c: char) -> bool {
    c.is_alphabetic() && !c.is_uppercase()
}

pub fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\u{300}'..='\u{36f}')
}

fn is_symbolic(c: char) -> bool {
    "+-*/\\^<>=~:.?@#&$".contains(c)
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

impl<'a> Lexer<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn span_from(&self, start: usize) -> Span {
        Span { file: self.file, start: start as u32, end: self.position as u32 }
    }

    fn take(&mut self, length: usize) -> &'a str {
        self.position += length;
        &self.text[self.position - length..self.position]
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest().find(|c| !belongs(c)).unwrap_or(self.rest().len()))
    }

    fn take_char(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.position += c.len_utf8())
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest().starts_with(text) && !self.take(text.len()).is_empty()
    }

    pub fn next(&mut self) -> Result<(Token<'a>, Span), Error> {
        loop {
            let start = self.position;
            match self.rest().chars().next() {
                None => return Ok((Token::End, self.span_from(start))),
                Some(c) if is_space(c) => self.position += c.len_utf8(),
                Some('%') => _ = self.take_while(|c| c != '\n' && c != '\r'),
                Some('/') if self.eat("/*") => {
                    let unclosed = || Error::new(self.span_from(start), "this comment has no `*/`");
                    self.position += self.rest().find("*/").ok_or_else(unclosed)? + 2;
                }
                Some(first) => {
                    let token = self.token(first);
                    let span = self.span_from(start);
                    return token
                        .map(|token| (token, span))
                        .map_err(|cause| Error::new(span, cause));
                }
            }
        }
    }

    fn token(&mut self, first: char) -> Result<Token<'a>, String> {
        match first {
            _ if self.in_prolog && is_symbolic(first) => {
                Ok(Token::Name(self.take_while(is_symbolic)))
            }
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => {
                self.position += 1;
                Ok(Token::Mark(first))
            }
            '0'..='9' => self.number().map(Token::Int),
            '`' => self.quoted(first).map(Token::Codes),
            '\'' => self.quoted(first).map(Token::Quoted),
            '"' => self.quoted(first).map(Token::Str),
            _ if starts_atom(first) => Ok(Token::Name(self.take_while(continues_name))),
            _ if first == '_' || first.is_alphabetic() => {
                Ok(Token::Var(self.take_while(continues_name)))
            }
            _ => self.symbol(first),
        }
    }

    fn number(&mut self) -> Result<IBig, String> {
        if self.eat("0'") {
            let code = match self.take_char() {
                Some('\\') => self.escape(),
                Some('\'') => self.eat("'").then_some('\''),
                other => other,
            };
            return code.map(|c| u32::from(c).into()).ok_or("expected a character after 0'".into());
        }
        let decimal = self.digits(10)?;
        let (mark, radix) = match (u32::try_from(&decimal), self.rest().as_bytes()) {
            (Ok(0), [b'x', ..]) => ("x", 16),
            (Ok(0), [b'o', ..]) => ("o", 8),
            (Ok(0), [b'b', ..]) => ("b", 2),
            (Ok(radix @ 2..=36), [b'\'', ..]) => ("'", radix),
            (_, [b'.' | b'r' | b'e', b'0'..=b'9', ..]) if !self.in_prolog => {
                self.position += 1;
                self.take_while(continues_name);
                return Err("floating-point and rational numbers are not supported".into());
            }
            _ => return Ok(decimal),
        };
        let has_digits = self.rest()[1..].starts_with(|c: char| c.is_digit(radix));
        if has_digits && self.eat(mark) { self.digits(radix) } else { Ok(decimal) }
    }

    /// Groups of digits, with `_` between them.
    fn digits(&mut self, radix: u32) -> Result<IBig, String> {
        let (start, is_digit) = (self.position, |c: char| c.is_digit(radix));
        self.take_while(is_digit);
        while self.rest().strip_prefix('_').is_some_and(|rest| rest.starts_with(is_digit)) {
            self.position += 1;
            self.take_while(is_digit);
        }
        match IBig::from_str_radix(&self.text[start..self.position.min(start + MAX_DIGITS)], radix)
        {
            Ok(value) if self.position - start <= MAX_DIGITS => Ok(value),
            _ => Err(format!("an integer may have at most {MAX_DIGITS} digits")),
        }
    }

    fn symbol(&mut self, first: char) -> Result<Token<'a>, String> {
        let rest = self.rest();
        let is_next = |symbol: &&str| rest.bytes().take(symbol.len()).eq(symbol.bytes());
        let [own, foreign] = symbols(rest.as_bytes()[0]).map(|it| it.iter().copied().find(is_next));
        let length = self.operators.names().filter(is_next).chain(own).map(str::len).max();
        match (foreign, length) {
            (Some(foreign), _) if Some(foreign.len()) > length => {
                Err(format!("`{}` is not an operator", self.take(foreign.len())))
            }
            (_, Some(length)) => Ok(Token::Name(self.take(length))),
            _ if self.eat(".") => Ok(Token::Mark('.')),
            _ => {
                self.take_char();
                Err(format!("unexpected character {first:?} (U+{:04X})", first as u32))
            }
        }
    }

    fn quoted(&mut self, quote: char) -> Result<String, String> {
        self.position += 1;
        let mut content = String::new();
        loop {
            match self.take_char() {
                None => return Err(format!("this quote has no closing {quote}")),
                Some('\\') if self.eat("\n") => {}
                Some('\\') if self.eat("c") => _ = self.take_while(char::is_whitespace),
                Some('\\') => content.push(self.escape().ok_or(
                    "unknown escape sequence in this quote: write `\\\\` for a backslash",
                )?),
                Some(c) if c != quote => content.push(c),
                Some(_) if self.rest().starts_with(quote) => content.extend(self.take_char()),
                Some(_) => return Ok(content),
            }
        }
    }

    /// The character that the text after a backslash stands for.
    fn escape(&mut self) -> Option<char> {
        let code = |digits, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
        let is_hex = self.eat("x");
        if is_hex || self.rest().starts_with(|c: char| c.is_digit(8)) {
            let radix = if is_hex { 16 } else { 8 };
            let digits = self.take_while(|c| c.is_digit(radix));
            self.eat("\\");
            return code(digits, radix);
        }
        match self.take_char()? {
            c @ ('\\' | '\'' | '"' | '`') => Some(c),
            c @ ('u' | 'U') => {
                let length = self.rest().get(..if c == 'u' { 4 } else { 8 })?.len();
                code(self.take(length), 16)
            }
            c => "\x07\x08\x1b\x0c\n\r \t\x0b".chars().nth("abefnrstv".find(c)?),
        }
    }
}
