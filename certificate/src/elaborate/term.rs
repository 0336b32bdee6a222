//! Terms, with the conditions under which they are well formed.

use super::{Conditions, Elaborator, Mode, Outcome};
use crate::expressions::VALUE;
use crate::logic::{Op, Sort, Term};
use crate::syntax::{Ast, Error, Kind};

impl<'a> Elaborator<'a> {
    pub(super) fn term(&mut self, ast: &'a Ast, conditions: &mut Conditions) -> Outcome<Term> {
        Ok(match &ast.kind {
            Kind::Var(name) => self.variable(name),
            Kind::Int(value) => self.terms.int(value.clone()),
            Kind::Str(text) => {
                let text = self.terms.symbol(text);
                self.terms.make(Op::Str(text), &[])
            }
            Kind::List(elements, tail) => {
                let elements = self.terms_of(elements, conditions)?;
                let tail =
                    tail.as_ref().map_or(Ok(Term::NIL), |tail| self.term(tail, conditions))?;
                self.terms.list(&elements, tail)
            }
            Kind::Set(elements, tail) => {
                let elements = self.terms_of(elements, conditions)?;
                let tail =
                    tail.as_ref().map_or(Ok(Term::EMPTY), |tail| self.set(tail, conditions))?;
                self.terms.listed(&elements, tail)
            }
            Kind::Comprehension(variable, goal) => self.collection(variable, goal, conditions)?,
            Kind::Compound(name, arguments) => {
                return self.compound(ast, name, arguments, conditions);
            }
            Kind::And(_) | Kind::Or(_) => {
                return Err(Error::new(ast.span, "expected a term, found a formula"));
            }
        })
    }

    pub(super) fn terms_of(
        &mut self,
        asts: &'a [Ast],
        conditions: &mut Conditions,
    ) -> Outcome<Vec<Term>> {
        let mut terms = Vec::with_capacity(asts.len());
        for ast in asts {
            terms.push(self.term(ast, conditions)?);
        }
        Ok(terms)
    }

    pub(super) fn set(&mut self, ast: &'a Ast, conditions: &mut Conditions) -> Outcome<Term> {
        let set = self.term(ast, conditions)?;
        conditions.formulas.push(self.terms.is(Sort::Set, set));
        Ok(set)
    }

    fn compound(
        &mut self,
        ast: &'a Ast,
        name: &str,
        arguments: &'a [Ast],
        conditions: &mut Conditions,
    ) -> Outcome<Term> {
        let is_row = self.mode == Mode::Row;
        let function = Op::FUNCTIONS
            .iter()
            .find(|(known, op)| is_row && *known == name && op.accepts_arity(arguments.len()));
        let (op, parts) = match (name, arguments, function) {
            ("int", [low, high], _) => {
                (Op::Interval, vec![self.number(low, conditions)?, self.number(high, conditions)?])
            }
            ("cp", [left, right], _) => {
                (Op::Product, vec![self.set(left, conditions)?, self.set(right, conditions)?])
            }
            ("ris", _, _) if !arguments.is_empty() => {
                return self.under_negation(|this| this.ris(ast, arguments, conditions));
            }
            (_, _, Some(&(_, op))) => (op, self.terms_of(arguments, conditions)?),
            (VALUE, [value], _) => return self.term(value, conditions),
            _ => match self.evaluated(ast) {
                Some(shape) => return self.value(ast, shape, conditions),
                None => {
                    (Op::Compound(self.terms.symbol(name)), self.terms_of(arguments, conditions)?)
                }
            },
        };
        Ok(self.terms.make(op, &parts))
    }

    /// `{X : G}` is a variable, with the condition that its members are exactly those `X`.
    fn collection(
        &mut self,
        variable: &'a Ast,
        goal: &'a Ast,
        conditions: &mut Conditions,
    ) -> Outcome<Term> {
        let outer = self.locals.len();
        self.declare(variable)?;
        let holds =
            self.outside_section(|this| this.under_negation(|this| this.formula(goal, true)))?;
        let (element, set) = (self.leave(outer), self.terms.fresh());
        let [only] = element[..] else {
            return Err(Error::new(variable.span, "expected one variable"));
        };
        let is_member = self.terms.make(Op::In, &[only, set]);
        conditions.collections.push(set);
        conditions.formulas.push(self.terms.is(Sort::Set, set));
        for difference in [[is_member, !holds], [holds, !is_member]] {
            let difference = self.terms.and(&difference);
            conditions.formulas.push(!self.terms.exists(&element, difference));
        }
        Ok(set)
    }
}
