//! Translates a row's formulas and terms into the vocabulary of `Operators.v`.
//!
//! Every result is atomic or in parentheses, so no precedence of Coq's can change its meaning.
//! Whatever is not known here is an error, never a constructor.

use std::collections::HashSet;

use setcert_certificate::syntax::{Ast, Error, Kind};

#[derive(Default)]
pub struct Translator {
    /// The name and arity of each constraint defined so far.
    defined: HashSet<(String, usize)>,
}

impl Translator {
    pub fn define(&mut self, name: &str, arity: usize) {
        self.defined.insert((name.to_owned(), arity));
    }

    pub fn formula(&self, ast: &Ast) -> Result<String, Error> {
        let (name, arguments) = match &ast.kind {
            Kind::And(parts) => return self.chain(parts, " /\\ "),
            Kind::Or(parts) => return self.chain(parts, " \\/ "),
            _ => ast.as_call().ok_or_else(|| Error::new(ast.span, "expected a formula"))?,
        };
        Ok(match (name, arguments) {
            ("true", []) => "True".to_owned(),
            ("false", []) => "False".to_owned(),
            ("not", [body]) => format!("(~ {})", self.formula(body)?),
            ("exists" | "foreach", [bound, body]) => self.quantifier(name, bound, body)?,
            ("=", [x, y]) => format!("({} = {})", value(x)?, value(y)?),
            ("neq", [x, y]) => format!("({} <> {})", value(x)?, value(y)?),
            ("in", [_, _]) => call("mem", arguments)?,
            ("nin", [_, _]) => format!("(~ {})", call("mem", arguments)?),
            ("set" | "integer" | "string" | "pair", [_]) => call(&format!("is_{name}"), arguments)?,
            ("=<", [x, y]) => infix(x, "<=", y)?,
            ("<", [x, y]) => infix(x, "<", y)?,
            (">=", [x, y]) => infix(y, "<=", x)?,
            (">", [x, y]) => infix(y, "<", x)?,
            ("=:=", [x, y]) => infix(x, "=", y)?,
            ("=\\=", [x, y]) => infix(x, "<>", y)?,
            _ if self.defined.contains(&(name.to_owned(), arguments.len())) => {
                call(&format!("claim_{name}"), arguments)?
            }
            _ => {
                return Err(Error::new(
                    ast.span,
                    format!("unknown constraint {name:?}/{}", arguments.len()),
                ));
            }
        })
    }

    fn chain(&self, parts: &[Ast], connective: &str) -> Result<String, Error> {
        let parts: Result<Vec<_>, _> = parts.iter().map(|part| self.formula(part)).collect();
        Ok(format!("({})", parts?.join(connective)))
    }

    fn quantifier(&self, name: &str, bound: &Ast, body: &Ast) -> Result<String, Error> {
        let (variables, domain) = bound_variables(bound);
        let names = variables.iter().map(variable).collect::<Result<Vec<_>, _>>()?;
        let body = self.formula(body)?;
        let Some(domain) = domain else {
            return match name {
                "exists" => Ok(format!("({}{body})", binder("exists", &names))),
                _ => Err(Error::new(bound.span, "expected `X in A`")),
            };
        };
        if free_variables(domain).iter().any(|free| names.contains(free)) {
            return Err(Error::new(
                domain.span,
                "the domain mentions the variable that ranges over it",
            ));
        }
        let (keyword, connective) =
            if name == "exists" { ("exists", "/\\") } else { ("forall", "->") };
        Ok(format!("({}{} {connective} {body})", binder(keyword, &names), self.formula(bound)?))
    }
}

/// `forall X Y : value, `, or nothing if there are no variables.
pub fn binder(keyword: &str, variables: &[&str]) -> String {
    if variables.is_empty() {
        String::new()
    } else {
        format!("{keyword} {} : value, ", variables.join(" "))
    }
}

/// The free variables, in the order in which they first appear.
pub fn free_variables(tree: &Ast) -> Vec<&str> {
    let (mut free, mut scopes) = (Vec::new(), Vec::<(&Ast, Vec<&str>)>::new());
    tree.walk(&mut |ast| {
        if let Some(("exists" | "foreach", [bound, _])) = ast.as_call() {
            scopes.push((ast, bound_variables(bound).0.iter().flat_map(variable).collect()));
        }
        let Kind::Var(name) = &ast.kind else { return };
        let name = name.as_str();
        let is_bound =
            scopes.iter().any(|(scope, names)| names.contains(&name) && contains(scope, ast));
        if !is_bound && !free.contains(&name) {
            free.push(name);
        }
    });
    free
}

fn contains(tree: &Ast, node: &Ast) -> bool {
    let mut found = false;
    tree.walk(&mut |part| found |= std::ptr::eq(part, node));
    found
}

/// What a quantifier's first argument binds, and its domain if it has one.
pub fn bound_variables(bound: &Ast) -> (&[Ast], Option<&Ast>) {
    match (&bound.kind, bound.as_call()) {
        (_, Some(("in", [variable, domain]))) => (std::slice::from_ref(variable), Some(domain)),
        (Kind::List(variables, None), _) => (variables, None),
        _ => (std::slice::from_ref(bound), None),
    }
}

fn variable(ast: &Ast) -> Result<&str, Error> {
    match &ast.kind {
        Kind::Var(name) if name != "_" => Ok(name),
        _ => Err(Error::new(ast.span, "expected a named variable")),
    }
}

/// A term of Coq's type `value`.
fn value(ast: &Ast) -> Result<String, Error> {
    if let Some(number) = arithmetic(ast)? {
        return Ok(format!("(vint {number})"));
    }
    match (&ast.kind, ast.as_call()) {
        (Kind::Var(_), _) => Ok(variable(ast)?.to_owned()),
        (Kind::List(items, None), _) if items.len() == 2 => call("vpair", items),
        (Kind::List(items, tail), _) => listed("vcons", items, tail.as_deref(), "vnil"),
        (Kind::Set(items, tail), _) => listed("insert", items, tail.as_deref(), "empty"),
        (_, Some(("int", [low, high]))) => {
            Ok(format!("(interval {} {})", integer(low)?, integer(high)?))
        }
        (
            _,
            Some((
                name @ ("domain" | "range" | "converse" | "identity" | "closure"),
                arguments @ [_],
            )),
        )
        | (
            _,
            Some((
                name @ ("union" | "inter" | "minus" | "cp" | "image" | "compose"),
                arguments @ [_, _],
            )),
        )
        | (
            _,
            Some((
                name @ ("keep_domain" | "drop_domain" | "keep_range" | "drop_range"),
                arguments @ [_, _],
            )),
        ) => call(name, arguments),
        _ => Err(Error::new(ast.span, "this term has no counterpart in Coq")),
    }
}

/// A term of Coq's type `Z`.
fn integer(ast: &Ast) -> Result<String, Error> {
    match arithmetic(ast)? {
        Some(number) => Ok(number),
        None => Ok(format!("(num {})", value(ast)?)),
    }
}

/// The term as a `Z`, if its form makes it an integer.
fn arithmetic(ast: &Ast) -> Result<Option<String>, Error> {
    Ok(Some(match (&ast.kind, ast.as_call()) {
        (Kind::Int(number), _) if *number < 0.into() => format!("({number})"),
        (Kind::Int(number), _) => number.to_string(),
        (_, Some((operator @ ("+" | "-" | "*" | "mod"), [x, y]))) => infix(x, operator, y)?,
        (_, Some(("div", [x, y]))) => infix(x, "/", y)?,
        (_, Some(("-", [x]))) => format!("(0 - {})", integer(x)?),
        (_, Some((name @ ("card" | "total" | "tally" | "rank"), arguments @ [_])))
        | (_, Some((name @ "occurs", arguments @ [_, _]))) => call(name, arguments)?,
        _ => return Ok(None),
    }))
}

fn infix(left: &Ast, operator: &str, right: &Ast) -> Result<String, Error> {
    Ok(format!("({} {operator} {})", integer(left)?, integer(right)?))
}

fn call(name: &str, arguments: &[Ast]) -> Result<String, Error> {
    let arguments: Result<Vec<_>, _> = arguments.iter().map(value).collect();
    Ok(format!("({name} {})", arguments?.join(" ")))
}

fn listed(link: &str, items: &[Ast], tail: Option<&Ast>, end: &str) -> Result<String, Error> {
    let tail = tail.map_or_else(|| Ok(end.to_owned()), value)?;
    items.iter().rev().try_fold(tail, |rest, item| Ok(format!("({link} {} {rest})", value(item)?)))
}
