//! Splits text into tokens.

use super::{Error, Span};

const MAX_DIGITS: usize = 100_000;

/// Longer symbols come first, so that `X=-1` is read as `X = -1` and `=<` as one symbol.
const SYMBOLS: [&str; 19] = [
    "=:=", "=\\=", "<=>", "==>", ":-", "?-", "::", "=<", ">=", ">>", "=", "<", ">", "&", "+", "-",
    "*", ":", "!",
];

/// What people bring along from other languages, and what to write instead.
const FOREIGN: [(&str, &str); 11] = [
    ("\\=", "write `neq` for \"not equal\""),
    ("!=", "write `neq` for \"not equal\""),
    ("<>", "write `neq` for \"not equal\""),
    ("<=", "write `=<` for \"at most\""),
    ("==", "write `=`, or `=:=` to compare numbers"),
    ("=>", "write `implies`, or `>=` for \"at least\""),
    ("->", "write `implies`"),
    ("&&", "write `&` for \"and\""),
    ("\\+", "write `neg` for \"not\""),
    ("\\", "the rest of a set follows `/`, as in `{a / S}`"),
    (";", "write `or` between alternatives"),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'a> {
    /// An unquoted atom or a symbol. Only these can be operators.
    Name(&'a str),
    Quoted(String),
    Var(&'a str),
    Digits(&'a str),
    Str(String),
    /// One of `()[]{},|/.`
    Mark(char),
    End,
}

#[derive(Clone)]
pub struct Lexer<'a> {
    pub text: &'a str,
    pub file: u32,
    pub position: usize,
}

pub fn starts_atom(c: char) -> bool {
    c.is_alphabetic() && !c.is_uppercase()
}

pub fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\u{300}'..='\u{36f}')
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
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' | '/' | '.' => {
                self.position += 1;
                Ok(Token::Mark(first))
            }
            '&' if !self.rest().starts_with("&&") => Ok(Token::Name(self.take(1))),
            '0'..='9' => self.digits(),
            '\'' => self.quoted(first).map(Token::Quoted),
            '"' => self.quoted(first).map(Token::Str),
            _ if starts_atom(first) => Ok(Token::Name(self.take_while(continues_name))),
            _ if first == '_' || first.is_alphabetic() => {
                Ok(Token::Var(self.take_while(continues_name)))
            }
            _ => self.symbol(first).map(Token::Name),
        }
    }

    fn digits(&mut self) -> Result<Token<'a>, String> {
        let digits = self.take_while(|c| c.is_ascii_digit());
        if let [b'.', b'0'..=b'9', ..] = self.rest().as_bytes() {
            self.position += 1;
            self.take_while(|c| c.is_ascii_digit());
            return Err("floating-point numbers are not supported, only integers".into());
        }
        if digits.len() > MAX_DIGITS {
            return Err(format!("an integer may have at most {MAX_DIGITS} digits"));
        }
        Ok(Token::Digits(digits))
    }

    fn symbol(&mut self, first: char) -> Result<&'a str, String> {
        let rest = self.rest();
        let length =
            SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)).map_or(0, |s| s.len());
        let foreign =
            FOREIGN.iter().find(|(text, _)| text.len() > length && rest.starts_with(text));
        if let Some((text, advice)) = foreign {
            return Err(format!("`{}` is not an operator: {advice}", self.take(text.len())));
        }
        if length > 0 {
            return Ok(self.take(length));
        }
        self.take_char();
        Err(match first {
            '\u{2018}'..='\u{201f}' => "curly quotes are not quotes here: type ' or \"".into(),
            _ => format!("unexpected character {first:?} (U+{:04X})", first as u32),
        })
    }

    fn quoted(&mut self, quote: char) -> Result<String, String> {
        self.position += 1;
        let mut content = String::new();
        loop {
            match self.take_char() {
                None | Some('\n') => return Err(format!("this quote has no closing {quote}")),
                Some('\\') if self.eat("\n") => {}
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
