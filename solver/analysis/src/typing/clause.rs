//! The types in one clause or goal.

use super::Types;
use super::declared::{Reading, built_in};
use super::graph::{Constructor, Origin, Shape, Type};
use crate::diagnostic::Diagnostic;
use crate::scopes::occurrences;
use setcert_certificate::forms::{Form, Ris, Shape as Expression};
use setcert_certificate::logic::Effect;
use setcert_certificate::syntax::{Ast, Kind, Span};
use std::collections::{HashMap, HashSet};

type Checked<T = ()> = Result<T, Diagnostic>;

pub struct Clause<'i, 'a> {
    inference: &'i mut Types<'a>,
}

impl<'i, 'a> Clause<'i, 'a> {
    /// Checks a clause whose arguments have these types. A goal has none.
    pub fn check(
        inference: &'i mut Types<'a>,
        (head, types): (&'a [Ast], &[Type]),
        body: Option<&'a Ast>,
    ) -> Checked {
        let all: Vec<_> = head.iter().chain(body).flat_map(occurrences).collect();
        let free: HashSet<&str> = all
            .iter()
            .filter(|it| it.binder.is_none() && !it.is_in_dec)
            .map(|it| it.name)
            .collect();
        let declared = all.iter().filter(|it| it.binder.is_none() && !free.contains(it.name));
        // A `dec` outside a quantifier types its bound variable.
        let (declared, mut by_binder): (HashSet<&str>, _) =
            (declared.map(|it| it.name).collect(), HashMap::new());
        for found in &all {
            let binder = found.binder.filter(|_| !declared.contains(found.name));
            let its_type =
                by_binder.entry((found.name, binder.or((found.name == "_").then_some(found.span))));
            inference
                .variables
                .insert(found.span, *its_type.or_insert_with(|| inference.graph.open()));
        }
        let mut clause = Clause { inference };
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
        match self.inference.language.form(ast) {
            Form::And(parts)
            | Form::Or(parts)
            | Form::Effect(Effect::Naf | Effect::Once, parts) => self.formulas(parts),
            Form::Dec { .. } | Form::Truth(_) | Form::Effect(..) | Form::NoFormula => Ok(()),
            Form::Neg(inner) | Form::Same(inner) => self.formula(inner),
            Form::Implies { premise: one, conclusion: other, .. }
            | Form::Let { section: one, body: other, .. } => {
                self.formula(one).and_then(|()| self.formula(other))
            }
            Form::Quantifier { arguments, .. } => {
                self.formulas(arguments[0].one_or_many())?;
                self.formulas(&arguments[1..])
            }
            Form::Definition(left, right) => {
                let value = self.term(right)?;
                self.expect(left, value)
            }
            Form::Comparison(_, left, right) => {
                self.number(left, ast.span)?;
                self.number(right, ast.span)
            }
            Form::Constraint { name, arguments, .. } => {
                self.constraint(ast.span, name, arguments.len(), arguments).map(drop)
            }
            Form::Call(name, arguments) => {
                let types = self.inference.instance((name, arguments.len()));
                self.arguments(arguments, &types)
            }
        }
    }

    /// Checks the arguments that are there, and gives the type of the constraint's last.
    fn constraint(
        &mut self,
        span: Span,
        name: &str,
        arity: usize,
        arguments: &'a [Ast],
    ) -> Checked<Type> {
        let types = self
            .inference
            .read_types(built_in(name, arity).unwrap_or_default(), &mut Reading::built_in(span));
        self.arguments(arguments, &types)?;
        Ok(types.last().copied().unwrap_or_else(|| self.inference.graph.open()))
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

    /// A place where `user` requires an integer.
    fn number(&mut self, ast: &'a Ast, user: Span) -> Checked {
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
            Kind::Var(_) if self.inference.variables.contains_key(&ast.span) => {
                return Ok(self.inference.variables[&ast.span]);
            }
            Kind::Compound(..)
                if self.inference.expressions.is_evaluated(ast)
                    && self.inference.language.shape(ast).is_some() =>
            {
                return self.expression(ast);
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

    fn expression(&mut self, ast: &'a Ast) -> Checked<Type> {
        match self.inference.language.shape(ast) {
            Some(Expression::Call(name, arguments)) => {
                self.constraint(ast.span, name, arguments.len() + 1, arguments)
            }
            _ => {
                ast.as_call()
                    .unwrap_or_default()
                    .1
                    .iter()
                    .try_for_each(|it| self.number(it, ast.span))?;
                Ok(self.inference.graph.add(Shape::Int, Origin::BuiltIn, ast.span))
            }
        }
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
            ("ris", _)
                if let Some(Ris { binder, filter, pattern, section, .. }) = Ris::new(arguments) =>
            {
                [binder]
                    .into_iter()
                    .chain(section)
                    .chain([filter])
                    .try_for_each(|it| self.formula(it))?;
                let control = binder.as_call().and_then(|(_, sides)| sides.first());
                Shape::Set(self.term(pattern.or(control).unwrap_or(binder))?)
            }
            _ => Shape::Open(vec![Constructor { name, parts: self.terms(arguments)?, span }]),
        })
    }
}
