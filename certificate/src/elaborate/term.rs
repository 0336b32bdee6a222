//! Terms and arithmetic expressions, with the conditions under which they are well formed.

use super::{Conditions, Elaborator, Mode, Outcome};
use crate::logic::{Op, Sort, Term};
use crate::syntax::{Ast, Error, Kind};

fn arithmetic_op(name: &str, arity: usize) -> Option<Op> {
    match (name, arity) {
        ("+", 1 | 2) => Some(Op::Add),
        ("-", 1 | 2) => Some(Op::Sub),
        ("*", 2) => Some(Op::Mul),
        ("div", 2) => Some(Op::Div),
        ("mod", 2) => Some(Op::Mod),
        _ => None,
    }
}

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
        asts.iter().map(|ast| self.term(ast, conditions)).collect()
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
            ("int", [low, high], _) => (
                Op::Interval,
                vec![self.expression(low, conditions)?, self.expression(high, conditions)?],
            ),
            ("cp", [left, right], _) => {
                (Op::Product, vec![self.set(left, conditions)?, self.set(right, conditions)?])
            }
            ("ris", _, _) if !arguments.is_empty() => {
                return self.under_negation(|this| this.ris(ast, arguments, conditions));
            }
            (_, _, Some(&(_, op))) => (op, self.terms_of(arguments, conditions)?),
            _ if is_row && arithmetic_op(name, arguments.len()).is_some() => {
                return self.expression(ast, conditions);
            }
            _ => (Op::Compound(self.terms.symbol(name)), self.terms_of(arguments, conditions)?),
        };
        Ok(self.terms.make(op, &parts))
    }

    /// A term in a place where arithmetic is evaluated.
    pub(super) fn expression(
        &mut self,
        ast: &'a Ast,
        conditions: &mut Conditions,
    ) -> Outcome<Term> {
        let operation = ast
            .as_call()
            .and_then(|(name, operands)| Some((arithmetic_op(name, operands.len())?, operands)));
        let Some((op, operands)) = operation else {
            if let Some(("/", [_, _])) = ast.as_call() {
                return Err(Error::new(ast.span, "integer division is written `div`"));
            }
            let operand = self.term(ast, conditions)?;
            conditions.formulas.push(self.terms.is(Sort::Integer, operand));
            return Ok(operand);
        };
        let zero = self.terms.int(0);
        let mut sides = [zero, zero];
        for (side, operand) in sides[2 - operands.len()..].iter_mut().zip(operands) {
            *side = self.expression(operand, conditions)?;
        }
        if matches!(op, Op::Div | Op::Mod) {
            conditions.formulas.push(!self.terms.make(Op::Eq, &[sides[1], zero]));
        }
        Ok(self.terms.make(op, &sides))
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
        let holds = self.under_negation(|this| this.formula(goal, true))?;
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
