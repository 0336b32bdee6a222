//! Declared types, as formulas that say which values belong to them.

use super::{Conditions, Elaborator, Mode, Outcome};
use crate::logic::{Op, Sort, Term};
use crate::program::{MAX_TYPE_DEPTH, Signature};
use crate::syntax::{Ast, Error, Kind};

/// How many parts types may expand to in one problem.
const MAX_TYPE_EXPANSIONS: u32 = 1_000_000;

impl<'a> Elaborator<'a> {
    /// `dec(X,Type)` or `dec([X,Y],Type)`.
    pub(super) fn declaration(&mut self, variables: &'a Ast, declared: &'a Ast) -> Outcome<Term> {
        let (mut conditions, known) = (Conditions::default(), self.shared.len());
        let only_declared = std::mem::take(&mut self.only_declared);
        let values = self.terms_of(variables.one_or_many(), &mut conditions)?;
        self.only_declared = only_declared;
        if self.mode == Mode::Clause && self.calls.caller.is_none() {
            self.only_declared.extend(self.shared_from(known));
        }
        if !self.types {
            return Ok(Term::TRUE);
        }
        let typed = self.all_typed(values.into_iter().zip(std::iter::repeat(declared)), 0)?;
        Ok(self.provided(conditions, typed))
    }

    /// That `values` have the types declared for a predicate's arguments, if there are any,
    /// but for those at the positions `untyped`.
    pub(super) fn argument_types(
        &mut self,
        signature: Signature<'a>,
        values: &[Term],
        untyped: &[usize],
    ) -> Outcome<Term> {
        let Some(&(position, types)) = self.language.program.predicate_types.get(&signature) else {
            return Ok(Term::TRUE);
        };
        self.reached.push(position);
        let typed = values.iter().copied().zip(types).enumerate();
        self.all_typed(typed.filter(|it| !untyped.contains(&it.0)).map(|it| it.1), 0)
    }

    fn all_typed(
        &mut self,
        typed: impl Iterator<Item = (Term, &'a Ast)>,
        depth: u32,
    ) -> Outcome<Term> {
        let parts = typed
            .map(|(value, declared)| self.has_type(value, declared, depth + 1))
            .collect::<Outcome<Vec<_>>>()?;
        Ok(self.terms.and(&parts))
    }

    fn has_type(&mut self, value: Term, declared: &'a Ast, depth: u32) -> Outcome<Term> {
        self.type_expansions += 1;
        if depth > MAX_TYPE_DEPTH || self.type_expansions > MAX_TYPE_EXPANSIONS {
            return Err(Error::new(
                declared.span,
                "this type is defined in terms of itself, or is too large",
            ));
        }
        let (name, arguments) = match &declared.kind {
            Kind::Var(_) => return Ok(Term::TRUE),
            Kind::List(parts, None) => return self.has_shape(value, None, parts, depth),
            Kind::Compound(name, arguments) => (name.as_str(), &arguments[..]),
            _ => return Err(Error::new(declared.span, "expected a type")),
        };
        match (name, arguments) {
            ("int", []) => Ok(self.terms.is(Sort::Integer, value)),
            ("str", []) => Ok(self.terms.is(Sort::String, value)),
            (_, []) => match self.language.program.type_names.get(name) {
                Some(&(position, meaning)) => {
                    self.reached.push(position);
                    self.has_type(value, meaning, depth + 1)
                }
                None => {
                    let parts = [self.terms.compound(name, &[]), self.terms.fresh()];
                    let constant = self.terms.compound(":", &parts);
                    let equation = self.terms.make(Op::Eq, &[value, constant]);
                    Ok(self.terms.exists(&parts[1..], equation))
                }
            },
            ("enum" | "sum", [Ast { kind: Kind::List(constructors, None), .. }]) => {
                let mut cases = Vec::new();
                for constructor in constructors {
                    let (name, parts) = constructor.as_call().ok_or_else(|| {
                        Error::new(constructor.span, "expected an atom or a constructor")
                    })?;
                    cases.push(self.has_shape(value, Some(name), parts, depth)?);
                }
                Ok(self.terms.or(&cases))
            }
            ("set", [_]) | ("rel", [_, _]) => {
                let parts: Vec<Term> = arguments.iter().map(|_| self.terms.fresh()).collect();
                let (element, shape) = match parts[..] {
                    [only] => (only, Term::TRUE),
                    _ => (self.terms.list(&parts, Term::NIL), self.terms.claim("rel", &[value])),
                };
                let stray = [
                    self.terms.make(Op::In, &[element, value]),
                    !self.all_typed(parts.iter().copied().zip(arguments), depth)?,
                ];
                let stray = self.terms.and(&stray);
                let whole =
                    [self.terms.is(Sort::Set, value), shape, !self.terms.exists(&parts, stray)];
                Ok(self.terms.and(&whole))
            }
            _ => Err(Error::new(
                declared.span,
                "expected a type: int, str, a name, enum([...]), sum([...]), a tuple, set(T) or rel(T,U)",
            )),
        }
    }

    /// That `value` is a compound of this name, or else a tuple, with parts of these types.
    fn has_shape(
        &mut self,
        value: Term,
        name: Option<&str>,
        types: &'a [Ast],
        depth: u32,
    ) -> Outcome<Term> {
        let parts: Vec<Term> = types.iter().map(|_| self.terms.fresh()).collect();
        let shape = match name {
            Some(name) => self.terms.compound(name, &parts),
            None => self.terms.list(&parts, Term::NIL),
        };
        let both = [
            self.terms.make(Op::Eq, &[value, shape]),
            self.all_typed(parts.iter().copied().zip(types), depth)?,
        ];
        let both = self.terms.and(&both);
        Ok(self.terms.exists(&parts, both))
    }
}
