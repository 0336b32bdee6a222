//! An operator-precedence parser for terms, clauses, directives and goals.

use super::lexer::{Lexer, Token};
use super::operators::{ANY, ARGUMENT, POSTFIX_BANG, infix, prefix};
use super::{Ast, Error, Kind, Span};
use crate::budget::draw;
use dashu_int::IBig;

/// No tree is deeper than this, where a list counts as nested cells. Recursing that deep needs a
/// large stack.
pub const MAX_DEPTH: usize = 10_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub kind: ItemKind,
    /// The whole item, with its full stop.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ItemKind {
    Clause { head: Ast, body: Option<Ast> },
    Directive(Ast),
    Goal(Ast),
}

/// Reads one term, which may follow `?-` and end with a full stop.
pub fn parse_term(text: &str, file: u32) -> Result<Ast, Error> {
    let mut parser = Parser::new(text, file, false)?;
    parser.eat(Token::Name("?-"))?;
    let term = parser.term(ANY)?.ast;
    parser.eat(Token::Mark('.'))?;
    parser.close(Token::End, "an operator or the end of the goal")?;
    Ok(term)
}

/// Reads the clauses, directives and goals of a file.
pub fn parse_items(text: &str, file: u32) -> Result<Vec<Item>, Error> {
    Parser::new(text, file, false)?.sentences(|parser| {
        let start = parser.span;
        let kind = if parser.eat(Token::Name("?-"))? {
            ItemKind::Goal(parser.term(ANY)?.ast)
        } else if parser.eat(Token::Name(":-"))? {
            ItemKind::Directive(parser.term(ANY)?.ast)
        } else {
            let head = parser.term(ANY)?.ast;
            let body = parser.eat(Token::Name(":-"))?.then(|| parser.term(ANY)).transpose()?;
            ItemKind::Clause { head, body: body.map(|body| body.ast) }
        };
        Ok(Item { kind, span: Span { end: parser.span.end, ..start } })
    })
}

/// Reads the rows of the rule table, which has operators of its own.
pub fn parse_table(text: &str) -> Result<Vec<Ast>, Error> {
    Parser::new(text, 0, true)?.sentences(|parser| Ok(parser.term(ANY)?.ast))
}

struct Tree {
    ast: Ast,
    height: usize,
}

/// The children of a node that is being read, and the greatest height among them.
#[derive(Default)]
struct Parts {
    asts: Vec<Ast>,
    height: usize,
}

impl Parts {
    fn with(mut self, part: Tree) -> Self {
        self.height = self.height.max(part.height);
        self.asts.push(part.ast);
        self
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    /// The next token, and its place.
    token: Token<'a>,
    span: Span,
    previous_end: u32,
    nesting: usize,
    in_table: bool,
}

fn too_deep(span: Span) -> Error {
    let cause = "nested too deeply, or a list or a chain of operators in it is too long";
    Error::new(span, format!("this term is {cause} (the limit is {MAX_DEPTH})"))
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, file: u32, in_table: bool) -> Result<Self, Error> {
        let mut lexer = Lexer { text, file, position: 0 };
        let (token, span) = lexer.next()?;
        Ok(Self { lexer, token, span, previous_end: 0, nesting: 0, in_table })
    }

    fn advance(&mut self) -> Result<Token<'a>, Error> {
        let (token, span) = self.lexer.next()?;
        draw(u64::from(span.end - span.start));
        self.previous_end = std::mem::replace(&mut self.span, span).end;
        Ok(std::mem::replace(&mut self.token, token))
    }

    #[inline]
    fn eat(&mut self, token: Token) -> Result<bool, Error> {
        Ok(self.token == token && self.advance().map(|_| true)?)
    }

    fn expected(&self, what: &str) -> Error {
        let text = &self.lexer.text[self.span.start as usize..self.span.end as usize];
        let (found, span) = match self.token {
            Token::End => {
                let end = self.previous_end;
                ("the end of the text".into(), Span { start: end, end, ..self.span })
            }
            Token::Quoted(_) | Token::Str(_) => ("quoted text".into(), self.span),
            _ => (format!("`{}`", text.chars().take(40).collect::<String>()), self.span),
        };
        Error::new(span, format!("expected {what}, found {found}"))
    }

    /// Consumes the token that must follow a complete term.
    fn close(&mut self, token: Token, what: &str) -> Result<(), Error> {
        if self.eat(token)? {
            return Ok(());
        }
        let mut error = self.expected(what);
        error.message += match self.token {
            Token::Mark(',') => ": goals are joined by `&`, not by a comma, and a pair is `[X,Y]`",
            Token::Mark('/') => ": `/` only marks the rest of a set, and division is `div`",
            Token::Mark('(') => ": arguments follow a lower-case name, with no space before `(`",
            Token::Name(name) if infix(name, self.in_table).is_some() => {
                ": this operator cannot follow the one before it without `&` or parentheses"
            }
            _ => "",
        };
        Err(error)
    }

    fn sentences<T>(mut self, read: fn(&mut Self) -> Result<T, Error>) -> Result<Vec<T>, Error> {
        let mut sentences = Vec::new();
        while self.token != Token::End {
            sentences.push(read(&mut self)?);
            self.close(Token::Mark('.'), "an operator or a full stop")?;
        }
        Ok(sentences)
    }

    /// A node that runs from `start` to the last token read, above children of height `below`.
    fn node(&self, start: Span, kind: Kind, below: usize) -> Result<Tree, Error> {
        let span = Span { end: self.previous_end, ..start };
        if below >= MAX_DEPTH {
            return Err(too_deep(start));
        }
        Ok(Tree { ast: Ast { kind, span }, height: below + 1 })
    }

    /// Applies a name to operands. An operator means the same when it is written as a call.
    fn apply(&self, start: Span, name: &str, parts: Parts, is_infix: bool) -> Result<Tree, Error> {
        let Parts { mut asts, height } = parts;
        let is_operator = is_infix || asts.len() == 2;
        let kind = match name {
            "&" if is_operator => Kind::And(asts),
            "or" if is_operator => Kind::Or(asts),
            "with" if is_operator => {
                asts.reverse();
                let tail = asts.pop().map(Box::new);
                Kind::Set(asts, tail)
            }
            _ => Kind::Compound(name.into(), asts),
        };
        self.node(start, kind, height)
    }

    fn term(&mut self, limit: u16) -> Result<Tree, Error> {
        self.nesting += 1;
        if self.nesting > MAX_DEPTH {
            return Err(too_deep(self.span));
        }
        let start = self.span;
        let (mut left, mut priority) = self.operand(limit)?;
        while let Token::Name(name) = self.token {
            if name == "!" && priority < POSTFIX_BANG && POSTFIX_BANG <= limit {
                self.advance()?;
                left = self.apply(start, name, Parts::default().with(left), false)?;
                priority = POSTFIX_BANG;
                continue;
            }
            let operator = infix(name, self.in_table);
            let Some(operator) = operator.filter(|op| op.priority <= limit && priority <= op.left)
            else {
                break;
            };
            let mut parts = Parts::default().with(left);
            while (parts.asts.len() == 1 || matches!(name, "&" | "or" | "with"))
                && self.eat(Token::Name(name))?
            {
                parts = parts.with(self.term(operator.right)?);
            }
            (left, priority) = (self.apply(start, name, parts, true)?, operator.priority);
        }
        self.nesting -= 1;
        Ok(left)
    }

    /// Reads a term up to its first infix operator, and gives its priority.
    fn operand(&mut self, limit: u16) -> Result<(Tree, u16), Error> {
        let start = self.span;
        let opens_arguments = self.lexer.rest().starts_with('(');
        if !self.starts_term() {
            return Err(self.expected("a term"));
        }
        let tree = match self.advance()? {
            Token::Name(name) if opens_arguments => self.call(start, name),
            Token::Quoted(name) if opens_arguments => self.call(start, &name),
            Token::Name(name) => match (&self.token, prefix(name, self.in_table)) {
                (&Token::Digits(digits), _) if name == "-" && self.span.start == start.end => {
                    self.advance()?;
                    self.integer(start, digits, -1)
                }
                (_, Some((priority, operand))) if self.starts_term() && !self.at_infix() => {
                    let parts = Parts::default().with(self.term(operand.min(limit))?);
                    return Ok((self.apply(start, name, parts, false)?, priority.min(limit)));
                }
                _ => self.apply(start, name, Parts::default(), false),
            },
            Token::Quoted(name) => self.node(start, Kind::Compound(name, Vec::new()), 0),
            Token::Var(name) => self.node(start, Kind::Var(name.into()), 0),
            Token::Str(text) => self.node(start, Kind::Str(text), 0),
            Token::Digits(digits) => self.integer(start, digits, 1),
            Token::Mark('[') => self.list(start),
            Token::Mark('{') => self.set(start),
            Token::Mark(_) | Token::End => self.parenthesised(start),
        };
        Ok((tree?, 0))
    }

    fn starts_term(&self) -> bool {
        match self.token {
            Token::Mark(mark) => matches!(mark, '(' | '[' | '{'),
            // A stray `&` is nearly always a slip, which is best reported where it is.
            Token::Name("&") => self.lexer.rest().starts_with(['(', ',', ')', ']', '}']),
            Token::Name(":-" | "?-") | Token::End => false,
            _ => true,
        }
    }

    /// Whether the next token can only be an infix operator.
    fn at_infix(&self) -> bool {
        matches!(self.token, Token::Name(name) if name != "-" && infix(name, self.in_table).is_some())
            && !self.lexer.rest().starts_with('(')
    }

    fn integer(&self, start: Span, digits: &str, sign: i8) -> Result<Tree, Error> {
        let value: IBig = digits.parse().map_err(|_| Error::new(start, "expected an integer"))?;
        self.node(start, Kind::Int(value * sign), 0)
    }

    fn parenthesised(&mut self, start: Span) -> Result<Tree, Error> {
        let mut tree = self.term(ANY)?;
        self.close(Token::Mark(')'), "an operator or `)`")?;
        tree.ast.span = Span { end: self.previous_end, ..start };
        Ok(tree)
    }

    /// Terms between commas. Each lies `step` levels deeper than the one before it.
    fn sequence(&mut self, step: usize) -> Result<Parts, Error> {
        let mut parts = Parts::default();
        loop {
            let Tree { ast, height } = self.term(ARGUMENT)?;
            let height = height + step * parts.asts.len();
            parts = parts.with(Tree { ast, height });
            if !self.eat(Token::Mark(','))? {
                return Ok(parts);
            }
        }
    }

    fn call(&mut self, start: Span, name: &str) -> Result<Tree, Error> {
        self.advance()?;
        let arguments = self.sequence(0)?;
        self.close(Token::Mark(')'), "an operator, `,` or `)`")?;
        self.apply(start, name, arguments, false)
    }

    /// The elements of a list or a set, and its tail.
    fn elements(
        &mut self,
        [bar, bracket]: [char; 2],
        step: usize,
    ) -> Result<(Parts, Option<Box<Ast>>), Error> {
        if self.eat(Token::Mark(bracket))? {
            return Ok((Parts::default(), None));
        }
        let mut parts = self.sequence(step)?;
        let tail = self.eat(Token::Mark(bar))?.then(|| self.term(ARGUMENT)).transpose()?;
        if let Some(tail) = &tail {
            parts.height = parts.height.max(tail.height + step * (parts.asts.len() - 1));
        }
        if self.eat(Token::Mark(bracket))? {
            return Ok((parts, tail.map(|tail| Box::new(tail.ast))));
        }
        Err(self.expected(&match tail {
            Some(_) => format!("`{bracket}` after the one term that follows `{bar}`"),
            None => format!("an operator, `,`, `{bar}` or `{bracket}`"),
        }))
    }

    fn list(&mut self, start: Span) -> Result<Tree, Error> {
        let (parts, tail) = self.elements(['|', ']'], 1)?;
        self.node(start, Kind::List(parts.asts, tail), parts.height)
    }

    fn set(&mut self, start: Span) -> Result<Tree, Error> {
        if matches!(self.token, Token::Var(_)) && self.lexer.clone().next()?.0 == Token::Name(":") {
            let (variable, _) = self.operand(0)?;
            self.advance()?;
            let goal = self.term(ANY)?;
            self.close(Token::Mark('}'), "an operator or `}`")?;
            let kind = Kind::Comprehension(Box::new(variable.ast), Box::new(goal.ast));
            return self.node(start, kind, goal.height);
        }
        let (parts, tail) = self.elements(['/', '}'], 0)?;
        self.node(start, Kind::Set(parts.asts, tail), parts.height)
    }
}
