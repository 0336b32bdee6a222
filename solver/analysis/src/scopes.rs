//! Which variable each occurrence in a clause belongs to.

use setcert_certificate::syntax::{Ast, Kind, Span};

#[derive(Clone, Copy)]
pub struct Occurrence<'a> {
    pub name: &'a str,
    pub span: Span,
    /// The place where a quantifier, a `let` or a set term declares it. Others are the clause's.
    pub binder: Option<Span>,
    /// The innermost formula around it that is said of every element of a set.
    pub repeated_in: Option<Span>,
    pub is_in_dec: bool,
}

/// The occurrences of variables in a formula or a term, from left to right.
pub fn occurrences(ast: &Ast) -> Vec<Occurrence<'_>> {
    let mut walk = Walk::default();
    walk.visit(ast);
    walk.found
}

pub fn free_variables(ast: &Ast) -> Vec<&str> {
    occurrences(ast).iter().filter(|it| it.binder.is_none()).map(|it| it.name).collect()
}

#[derive(Default)]
struct Walk<'a> {
    locals: Vec<(&'a str, Span)>,
    repeated_in: Option<Span>,
    is_in_dec: bool,
    found: Vec<Occurrence<'a>>,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, ast: &'a Ast) {
        setcert_certificate::budget::draw(1 + self.locals.len() as u64 / 8);
        let outer = (self.locals.len(), self.repeated_in, self.is_in_dec);
        match &ast.kind {
            Kind::Var(name) => {
                let is_it =
                    |local: &&(&str, Span)| local.0 == name && (name != "_" || local.1 == ast.span);
                let binder = self.locals.iter().rev().find(is_it).map(|local| local.1);
                let Walk { repeated_in, is_in_dec, .. } = *self;
                self.found.push(Occurrence {
                    name,
                    span: ast.span,
                    binder,
                    repeated_in,
                    is_in_dec,
                });
            }
            Kind::Int(_) | Kind::Str(_) => {}
            Kind::And(parts) | Kind::Or(parts) => self.each(parts),
            Kind::List(parts, tail) | Kind::Set(parts, tail) => {
                parts.iter().chain(tail.as_deref()).for_each(|part| self.visit(part))
            }
            Kind::Comprehension(element, goal) => {
                self.declare(element);
                self.visit(goal);
            }
            Kind::Compound(name, arguments) => self.call(ast, name, arguments),
        }
        self.locals.truncate(outer.0);
        (self.repeated_in, self.is_in_dec) = (outer.1, outer.2);
    }

    fn call(&mut self, ast: &Ast, name: &str, arguments: &'a [Ast]) {
        match (name, arguments) {
            ("dec", [variables, _]) => {
                self.is_in_dec = true;
                self.visit(variables);
            }
            ("let", [variables, rest @ ..]) if rest.len() == 2 => {
                self.declare(variables);
                self.each(rest);
            }
            (
                "foreach" | "forall" | "nforeach" | "exists" | "nexists" | "ris",
                [first, rest @ ..],
            ) if !rest.is_empty() => {
                for binder in first.one_or_many() {
                    match binder.as_call() {
                        Some(("in", [control, domain])) => {
                            self.visit(domain);
                            self.declare(control);
                        }
                        _ => self.declare(binder),
                    }
                }
                if !matches!(name, "exists" | "nforeach") {
                    self.repeated_in = Some(ast.span);
                }
                match rest {
                    [parameters, rest @ ..]
                        if matches!(parameters.kind, Kind::List(..))
                            || name != "ris" && rest.len() == 2 =>
                    {
                        self.declare(parameters);
                        self.each(rest);
                    }
                    _ => self.each(rest),
                }
            }
            _ => self.each(arguments),
        }
    }

    fn each(&mut self, parts: &'a [Ast]) {
        parts.iter().for_each(|part| self.visit(part));
    }

    fn declare(&mut self, pattern: &'a Ast) {
        pattern.walk(&mut |part| self.locals.extend(part.as_variable().map(|it| (it, part.span))));
        self.visit(pattern);
    }
}
