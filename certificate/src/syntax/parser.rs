//! An operator-precedence parser for terms, clauses, directives and goals.

use super::lexer::{Lexer, Token};
use super::operators::{ANY, ARGUMENT, Fixity, Operator, Operators};
use super::{Ast, Error, Kind, Span};
use crate::budget::draw;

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
    Operators::default().term(text, file)
}

/// Reads the clauses, directives and goals of a text, and obeys none of them.
pub fn parse_items(text: &str, file: u32) -> Result<Vec<Item>, Error> {
    Operators::default().items(text, file)
}

/// Reads the rows of the rule table, which has operators of its own.
pub fn parse_table(text: &str) -> Result<Vec<Ast>, Error> {
    let (mut operators, mut rows) = (Operators::default(), Vec::new());
    operators.in_table = true;
    let mut parser = Parser::new(text, 0, 0, &operators)?;
    while parser.token != Token::End {
        rows.push(parser.term(ANY)?.ast);
        parser.close(Token::Mark('.'), "an operator or a full stop")?;
    }
    Ok(rows)
}

impl Operators {
    /// Reads one term, whose spans are in the file of this number.
    pub fn term(&self, text: &str, file: u32) -> Result<Ast, Error> {
        let mut parser = Parser::new(text, file, 0, self)?;
        parser.eat(Token::Name("?-"))?;
        let term = parser.term(ARGUMENT)?.ast;
        parser.eat(Token::Mark('.'))?;
        parser.close(Token::End, "an operator or the end of the goal")?;
        Ok(term)
    }

    pub(super) fn items(&self, text: &str, file: u32) -> Result<Vec<Item>, Error> {
        let mut items = Vec::<Item>::new();
        while let Some(item) = self.item(text, file, items.last().map_or(0, |it| it.span.end))? {
            items.push(item);
        }
        Ok(items)
    }

    /// Reads the first item from the byte `from` on, and nothing after its full stop.
    pub(super) fn item(&self, text: &str, file: u32, from: u32) -> Result<Option<Item>, Error> {
        let mut parser = Parser::new(text, file, from as usize, self)?;
        let start = parser.span;
        let kind = if parser.token == Token::End {
            return Ok(None);
        } else if parser.eat(Token::Name("?-"))? {
            ItemKind::Goal(parser.term(ARGUMENT)?.ast)
        } else if parser.eat(Token::Name(":-"))? {
            ItemKind::Directive(parser.term(ARGUMENT)?.ast)
        } else {
            let head = parser.term(ARGUMENT)?.ast;
            let body = parser.eat(Token::Name(":-"))?.then(|| parser.term(ARGUMENT)).transpose()?;
            ItemKind::Clause { head, body: body.map(|body| body.ast) }
        };
        match parser.token {
            Token::Mark('.') => {
                Ok(Some(Item { kind, span: Span { end: parser.span.end, ..start } }))
            }
            _ => Err(parser.expected("an operator or a full stop")),
        }
    }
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
    /// Directly inside braces, `/` and `\` start the tail.
    in_braces: bool,
}

fn too_deep(span: Span) -> Error {
    let cause = "nested too deeply, or a list or a chain of operators in it is too long";
    Error::new(span, format!("this term is {cause} (the limit is {MAX_DEPTH})"))
}

impl<'a> Parser<'a> {
    fn new(
        text: &'a str,
        file: u32,
        position: usize,
        operators: &'a Operators,
    ) -> Result<Self, Error> {
        let mut lexer = Lexer { text, file, position, operators, in_prolog: false };
        let (token, span) = lexer.next()?;
        Ok(Self { lexer, token, span, previous_end: 0, nesting: 0, in_braces: false })
    }

    fn advance(&mut self) -> Result<Token<'a>, Error> {
        let (token, span) = self.lexer.next()?;
        draw(u64::from(span.end - span.start));
        self.previous_end = std::mem::replace(&mut self.span, span).end;
        Ok(std::mem::replace(&mut self.token, token))
    }

    #[inline(always)]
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
    #[inline(always)]
    fn close(&mut self, token: Token, what: &str) -> Result<(), Error> {
        if self.eat(token)? { Ok(()) } else { Err(self.expected(what)) }
    }

    /// The next token, if it is an operator of this fixity.
    fn operator(&self, fixity: Fixity) -> Option<(&'a str, Operator)> {
        let name = match self.token {
            Token::Name("/" | "\\") if self.in_braces => return None,
            Token::Name(name) => name,
            Token::Mark(',') => ",",
            _ => return None,
        };
        Some((name, self.lexer.operators.find(name, fixity)?))
    }

    /// Reads what stands between brackets, where the brackets further out have no say.
    fn enclosed<T>(&mut self, in_braces: bool, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.in_braces, in_braces);
        let result = read(self);
        self.in_braces = outer;
        result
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
        loop {
            let fits = |(_, it): &(&str, Operator)| it.priority <= limit && priority <= it.left;
            let (infix, postfix) =
                (self.operator(Fixity::Infix), || self.operator(Fixity::Postfix));
            let Some((name, operator)) = infix.or_else(postfix).filter(fits) else { break };
            let mut parts = Parts::default().with(left);
            self.advance()?;
            while infix.is_some()
                && (parts.asts.len() == 1
                    || matches!(name, "&" | "or" | "with") && self.eat(Token::Name(name))?)
            {
                parts = parts.with(self.term(operator.right)?);
            }
            (left, priority) =
                (self.apply(start, name, parts, infix.is_some())?, operator.priority);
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
            Token::Name("prolog_call") if opens_arguments => self.prolog_call(start),
            Token::Name(name) if opens_arguments => self.call(start, name),
            Token::Quoted(name) if opens_arguments => self.call(start, &name),
            Token::Name(name) => {
                match (&self.token, self.lexer.operators.find(name, Fixity::Prefix)) {
                    (Token::Int(value), _) if name == "-" && self.span.start == start.end => {
                        let negative = Kind::Int(-value);
                        self.advance()?;
                        self.node(start, negative, 0)
                    }
                    (_, Some(operator)) if self.starts_term() && !self.at_infix() => {
                        let parts = Parts::default().with(self.term(operator.right.min(limit))?);
                        let tree = self.apply(start, name, parts, false)?;
                        return Ok((tree, operator.priority.min(limit)));
                    }
                    _ => self.apply(start, name, Parts::default(), false),
                }
            }
            Token::Quoted(name) => self.node(start, Kind::Compound(name, Vec::new()), 0),
            Token::Var(name) => self.node(start, Kind::Var(name.into()), 0),
            Token::Str(text) => self.node(start, Kind::Str(text), 0),
            Token::Int(value) => self.node(start, Kind::Int(value), 0),
            Token::Codes(text) => {
                let code = |c: char| Ast { kind: Kind::Int(u32::from(c).into()), span: start };
                self.node(start, Kind::List(text.chars().map(code).collect(), None), text.len())
            }
            Token::Mark('[') => self.enclosed(false, |this| this.list(start)),
            Token::Mark('{') => self.enclosed(true, |this| this.set(start)),
            Token::Mark(_) | Token::End => self.enclosed(false, |this| this.parenthesised(start)),
        };
        Ok((tree?, 0))
    }

    fn starts_term(&self) -> bool {
        match self.token {
            Token::Mark(mark) => matches!(mark, '(' | '[' | '{'),
            // A stray `&` is nearly always a slip, which is best reported where it is.
            Token::Name("&") => self.lexer.rest().starts_with(['(', ',', ')', ']', '}']),
            Token::Name("/" | "\\") => !self.in_braces,
            Token::Name(":-" | "?-") | Token::End => false,
            _ => true,
        }
    }

    /// Whether the next token can only be an infix operator.
    fn at_infix(&self) -> bool {
        self.operator(Fixity::Infix).is_some_and(|(name, _)| !matches!(name, "-" | "+"))
            && !self.lexer.rest().starts_with('(')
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
        let arguments = self.enclosed(false, |this| this.sequence(0))?;
        self.close(Token::Mark(')'), "an operator, `,` or `)`")?;
        self.apply(start, name, arguments, false)
    }

    /// No Prolog is run, so what does not read here is passed over, up to the closing bracket.
    fn prolog_call(&mut self, start: Span) -> Result<Tree, Error> {
        let in_prolog = std::mem::replace(&mut self.lexer.in_prolog, true);
        let (lexer, nesting) = (self.lexer.clone(), self.nesting);
        let read = self.advance().and_then(|_| self.enclosed(false, |this| this.sequence(0)));
        let arguments = match read {
            Ok(arguments) if self.token == Token::Mark(')') => arguments,
            _ => {
                (self.lexer, self.nesting, self.token) = (lexer, nesting, Token::Mark('('));
                let mut depth = 0;
                while self.token != Token::End && (depth, &self.token) != (1, &Token::Mark(')')) {
                    match self.advance()? {
                        Token::Mark('(') => depth += 1,
                        Token::Mark(')') => depth -= 1,
                        _ => {}
                    }
                }
                Parts::default().with(self.node(start, Kind::Var("_".into()), 0)?)
            }
        };
        self.lexer.in_prolog = in_prolog;
        self.close(Token::Mark(')'), "`)`")?;
        self.apply(start, "prolog_call", arguments, false)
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
        let has_tail = match self.token {
            Token::Mark(mark) => mark == bar,
            _ => self.in_braces && matches!(self.token, Token::Name("/" | "\\")),
        };
        let tail =
            has_tail.then(|| self.advance().and_then(|_| self.term(ARGUMENT))).transpose()?;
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
            let goal = self.enclosed(false, |this| this.term(ARGUMENT))?;
            self.close(Token::Mark('}'), "an operator or `}`")?;
            let kind = Kind::Comprehension(Box::new(variable.ast), Box::new(goal.ast));
            return self.node(start, kind, goal.height);
        }
        let (mut parts, mut tail) = self.elements(['/', '}'], 0)?;
        // Prolog does not see brackets, so `{(a/B)}` has a tail too.
        if let (Some(last), None) = (parts.asts.last_mut(), &tail)
            && self.lexer.text[last.span.start as usize..].starts_with('(')
            && let Kind::Compound(name, sides) = &mut last.kind
            && (name.as_str(), sides.len()) == ("/", 2)
        {
            tail = sides.pop().map(Box::new);
            *last = sides.remove(0);
        }
        self.node(start, Kind::Set(parts.asts, tail), parts.height)
    }
}
