//! The types in one clause or goal.

use super::declared::{Reading, built_in};
use super::graph::{Constructor, Origin, Shape, Type};
use super::{Inference, Mismatch};
use crate::lint::scopes::occurrences;
use setcert_certificate::syntax::{Ast, Kind, Span};
use std::collections::HashMap;

type Checked<T = ()> = Result<T, Mismatch>;

pub struct Clause<'i, 'a> {
    inference: &'i mut Inference<'a>,
    /// The type of the variable at each occurrence.
    variables: HashMap<Span, Type>,
}

impl<'i, 'a> Clause<'i, 'a> {
    /// Checks a clause whose arguments have these types. A goal has none.
    pub fn check(
        inference: &'i mut Inference<'a>,
        (head, types): (&'a [Ast], &[Type]),
        body: Option<&'a Ast>,
    ) -> Checked {
        let (mut by_binder, mut variables) = (HashMap::new(), HashMap::new());
        for found in head.iter().chain(body).flat_map(occurrences) {
            let binder = found.binder.or((found.name == "_").then_some(found.span));
            let its_type = by_binder.entry((found.name, binder));
            variables.insert(found.span, *its_type.or_insert_with(|| inference.graph.open()));
        }
        let mut clause = Clause { inference, variables };
        clause.arguments(head, types)?;
        body.map_or(Ok(()), |body| {
            // Declarations come first, so that the blame falls on the use and not on them.
            let mut outcome = Ok(());
            body.walk(&mut |part| {
                if let (Some(("dec", [names, declared])), Ok(())) = (part.as_call(), &outcome) {
                    outcome = clause.declaration(names, declared);
                }
            });
            outcome.and_then(|()| clause.formula(body))
        })
    }

    fn declaration(&mut self, names: &'a Ast, declared: &'a Ast) -> Checked {
        let types =
            self.inference.read_types(std::slice::from_ref(declared), &mut Reading::declared());
        names.one_or_many().iter().try_for_each(|name| self.expect(name, types[0]))
    }

    fn formula(&mut self, ast: &'a Ast) -> Checked {
        let (name, arguments) = match &ast.kind {
            Kind::And(parts) | Kind::Or(parts) => return self.formulas(parts),
            Kind::Compound(name, arguments) => (name.as_str(), &arguments[..]),
            _ => return Ok(()),
        };
        match (name, arguments) {
            ("dec", [_, _]) => Ok(()),
            ("neg" | "naf" | "!" | "call" | "solve", [inner]) | ("delay", [inner, _]) => {
                self.formula(inner)
            }
            ("implies" | "nimplies", [_, _]) | ("let", [_, _, _]) => self.formulas(arguments),
            ("foreach" | "forall" | "exists" | "nforeach" | "nexists", [binders, rest @ ..]) => {
                self.formulas(binders.one_or_many())?;
                self.formulas(rest)
            }
            ("is", [left, right]) if is_set_term(right) => {
                let set = self.term(right)?;
                self.expect(left, set)
            }
            ("is" | "=:=" | "=\\=" | "<" | "=<" | ">" | ">=", [left, right]) => {
                self.number(left, ast.span)?;
                self.number(right, ast.span)
            }
            _ => {
                let types = match built_in(name, arguments.len()) {
                    Some(types) => {
                        self.inference.read_types(types, &mut Reading::built_in(ast.span))
                    }
                    None => self.inference.instance((name, arguments.len())),
                };
                if let ("size" | "nsize", [set, count]) = (name, arguments) {
                    self.expect(set, types[0])?;
                    return self.number(count, ast.span);
                }
                self.arguments(arguments, &types)
            }
        }
    }

    fn formulas(&mut self, parts: &'a [Ast]) -> Checked {
        parts.iter().try_for_each(|part| self.formula(part))
    }

    fn arguments(&mut self, arguments: &'a [Ast], types: &[Type]) -> Checked {
        arguments
            .iter()
            .zip(types)
            .try_for_each(|(argument, wanted)| self.expect(argument, *wanted))
    }

    fn expect(&mut self, ast: &'a Ast, wanted: Type) -> Checked {
        let found = self.term(ast)?;
        self.inference.unify(found, wanted, ast.span)
    }

    /// A place where `user` evaluates arithmetic.
    fn number(&mut self, ast: &'a Ast, user: Span) -> Checked {
        if let Some(("+" | "-" | "*" | "div" | "mod", operands @ ([_] | [_, _]))) = ast.as_call() {
            return operands.iter().try_for_each(|operand| self.number(operand, user));
        }
        let int = self.inference.graph.add(Shape::Int, Origin::BuiltIn, user);
        self.expect(ast, int)
    }

    /// Checks that `ast` is a set, and gives the type of its elements.
    fn element_of(&mut self, ast: &'a Ast, user: Span) -> Checked<Type> {
        let element = self.inference.graph.open();
        let set = self.inference.graph.add(Shape::Set(element), Origin::BuiltIn, user);
        self.expect(ast, set).map(|()| element)
    }

    fn terms(&mut self, parts: &'a [Ast]) -> Checked<Vec<Type>> {
        parts.iter().map(|part| self.term(part)).collect()
    }

    fn term(&mut self, ast: &'a Ast) -> Checked<Type> {
        let shape = match &ast.kind {
            Kind::Var(_) if self.variables.contains_key(&ast.span) => {
                return Ok(self.variables[&ast.span]);
            }
            Kind::Int(_) => Shape::Int,
            Kind::Str(_) => Shape::Str,
            Kind::List(parts, None) if !parts.is_empty() => Shape::Tuple(self.terms(parts)?),
            Kind::Set(elements, tail) => {
                let element = match tail {
                    Some(tail) => self.element_of(tail, ast.span)?,
                    None => self.inference.graph.open(),
                };
                elements.iter().try_for_each(|part| self.expect(part, element))?;
                Shape::Set(element)
            }
            Kind::Comprehension(element, goal) => {
                self.formula(goal)?;
                Shape::Set(self.term(element)?)
            }
            Kind::Compound(name, arguments) => self.compound(ast.span, name, arguments)?,
            // The language has no type for lists of any length.
            Kind::Var(_) | Kind::List(..) | Kind::And(_) | Kind::Or(_) => Shape::Open(Vec::new()),
        };
        Ok(self.inference.graph.add(shape, Origin::Literal, ast.span))
    }

    fn compound(&mut self, span: Span, name: &'a str, arguments: &'a [Ast]) -> Checked<Shape<'a>> {
        Ok(match (name, arguments) {
            (":", [Ast { kind: Kind::Compound(basic, none), .. }, _]) if none.is_empty() => {
                Shape::Basic(basic)
            }
            ("int", [low, high]) => {
                self.number(low, span)?;
                self.number(high, span)?;
                Shape::Set(self.inference.graph.add(Shape::Int, Origin::Literal, span))
            }
            ("cp", [left, right]) => {
                let pair = vec![self.element_of(left, span)?, self.element_of(right, span)?];
                Shape::Set(self.inference.graph.add(Shape::Tuple(pair), Origin::BuiltIn, span))
            }
            ("ris", [binder, rest @ ..]) => {
                let has_parameters =
                    rest.first().is_some_and(|it| matches!(it.kind, Kind::List(..)));
                let rest = &rest[usize::from(has_parameters)..];
                for formula in [Some(binder), rest.get(2), rest.first()].into_iter().flatten() {
                    self.formula(formula)?;
                }
                let control = binder.as_call().and_then(|(_, sides)| sides.first());
                Shape::Set(self.term(rest.get(1).or(control).unwrap_or(binder))?)
            }
            _ => Shape::Open(vec![Constructor { name, parts: self.terms(arguments)?, span }]),
        })
    }
}

fn is_set_term(ast: &Ast) -> bool {
    matches!(ast.as_call(), Some(("ris", _))) || matches!(ast.kind, Kind::Comprehension(..))
}
