//! The values of expressions, with the conditions under which they have one.

use super::{Conditions, Elaborator, Mode, Outcome};
use crate::expressions::Expressions;
use crate::forms::Shape;
use crate::logic::{Op, Sort, Term};
use crate::syntax::{Ast, Error};
use dashu_int::IBig;
use dashu_int::ops::BitTest;

/// The greatest exponent of an unknown, and the most bits that a power of a constant may have.
const MAX_EXPONENT: usize = 64;
const MAX_POWER_BITS: usize = 1 << 18;

impl<'a> Elaborator<'a> {
    /// The shape of a term that is evaluated where it stands.
    pub(super) fn evaluated(&mut self, ast: &'a Ast) -> Option<Shape<'a>> {
        let shape = self.language.shape(ast);
        if self.mode == Mode::Row {
            return shape.filter(|shape| matches!(shape, Shape::Arithmetic(..)));
        }
        let is_replaced =
            || ast.as_call().and_then(|it| self.language.own_clause(it.0, it.1.len()));
        if shape.is_none() && is_replaced().is_none() {
            return None;
        }
        // Most texts have no such term, and never pay for this.
        let roots = (&self.roots.0[..], &self.roots.1[..]);
        let read = || Expressions::new(self.language, self.types, roots, &[], &mut drop);
        let is_evaluated = self.expressions.get_or_insert_with(read).is_evaluated(ast);
        self.is_reread |= is_evaluated;
        shape.filter(|_| is_evaluated)
    }

    /// A term in a place that requires an integer.
    pub(super) fn number(&mut self, ast: &'a Ast, conditions: &mut Conditions) -> Outcome<Term> {
        if let Some(shape @ Shape::Arithmetic(..)) = self.language.shape(ast) {
            return self.value(ast, shape, conditions);
        }
        let operand = self.term(ast, conditions)?;
        conditions.formulas.push(self.terms.is(Sort::Integer, operand));
        Ok(operand)
    }

    pub(super) fn value(
        &mut self,
        ast: &Ast,
        shape: Shape<'a>,
        conditions: &mut Conditions,
    ) -> Outcome<Term> {
        let (name, operands) = match shape {
            Shape::Call(name, arguments) => return self.result(name, arguments, conditions),
            Shape::Arithmetic(name, operands) => (name, operands),
        };
        let zero = self.terms.int(0);
        let mut sides = [zero, zero];
        for (side, operand) in sides[2 - operands.len()..].iter_mut().zip(operands) {
            *side = self.number(operand, conditions)?;
        }
        if matches!(name, "div" | "mod" | "//" | "rem") {
            conditions.formulas.push(!self.terms.make(Op::Eq, &[sides[1], zero]));
        }
        self.is_reread |= matches!(name, "abs" | "min" | "max" | "/" | "//" | "rem" | "**" | "^");
        Ok(match name {
            "+" => self.terms.make(Op::Add, &sides),
            "-" => self.terms.make(Op::Sub, &sides),
            "*" => self.terms.make(Op::Mul, &sides),
            "div" => self.terms.make(Op::Div, &sides),
            "mod" => self.terms.make(Op::Mod, &sides),
            "min" | "max" => self.extreme(name == "max", sides, conditions),
            "abs" => {
                let negative = self.terms.make(Op::Sub, &sides);
                self.extreme(true, [sides[1], negative], conditions)
            }
            "/" => self.exact_quotient(sides, conditions),
            "//" => self.truncated_quotient(sides, conditions),
            "rem" => {
                let factors = [sides[1], self.truncated_quotient(sides, conditions)];
                let parts = [sides[0], self.terms.make(Op::Mul, &factors)];
                self.terms.make(Op::Sub, &parts)
            }
            _ => self.power(sides, conditions).ok_or_else(|| {
                Error::new(ast.span, "the exponent must be a constant, and not a very large one")
            })?,
        })
    }

    /// A call is a new variable, which its constraint defines.
    fn result(
        &mut self,
        name: &str,
        arguments: &'a [Ast],
        outer: &mut Conditions,
    ) -> Outcome<Term> {
        let mut own = Conditions::default();
        let mut values = self.terms_of(arguments, &mut own)?;
        let result = *values.push_mut(self.terms.fresh());
        let claim = self.claim(name, &values, &mut own);
        let conditions = self.section.as_mut().unwrap_or(outer);
        conditions.formulas.extend(own.formulas.into_iter().chain([claim]));
        conditions.collections.extend(own.collections.into_iter().chain([result]));
        Ok(result)
    }

    fn extreme(
        &mut self,
        is_greatest: bool,
        sides: [Term; 2],
        conditions: &mut Conditions,
    ) -> Term {
        if let [Some(left), Some(right)] = sides.map(|side| self.constant(side)) {
            return self.terms.int(if is_greatest { left.max(right) } else { left.min(right) });
        }
        let result = *conditions.collections.push_mut(self.terms.fresh());
        let cases = [sides, [sides[1], sides[0]]].map(|[chosen, other]| {
            let order = if is_greatest { [other, chosen] } else { [chosen, other] };
            let both =
                [self.terms.make(Op::Le, &order), self.terms.make(Op::Eq, &[result, chosen])];
            self.terms.and(&both)
        });
        conditions.formulas.extend([self.terms.is(Sort::Integer, result), self.terms.or(&cases)]);
        result
    }

    fn exact_quotient(&mut self, sides: [Term; 2], conditions: &mut Conditions) -> Term {
        let (zero, remainder) = (self.terms.int(0), self.terms.make(Op::Mod, &sides));
        conditions.formulas.push(!self.terms.make(Op::Eq, &[sides[1], zero]));
        conditions.formulas.push(self.terms.make(Op::Eq, &[remainder, zero]));
        self.terms.make(Op::Div, &sides)
    }

    /// Rounding toward zero is `max(floor, min(ceiling, 0))`.
    fn truncated_quotient(&mut self, sides: [Term; 2], conditions: &mut Conditions) -> Term {
        let (zero, floor) = (self.terms.int(0), self.terms.make(Op::Div, &sides));
        let mirrored = [self.terms.make(Op::Sub, &[zero, sides[0]]), sides[1]];
        let ceiling = [zero, self.terms.make(Op::Div, &mirrored)];
        let ceiling = self.terms.make(Op::Sub, &ceiling);
        let capped = self.extreme(false, [ceiling, zero], conditions);
        self.extreme(true, [floor, capped], conditions)
    }

    fn power(&mut self, [base, exponent]: [Term; 2], conditions: &mut Conditions) -> Option<Term> {
        let exponent = isize::try_from(self.constant(exponent)?).ok()?;
        let (count, one) = (exponent.unsigned_abs(), self.terms.int(1));
        let power = match self.constant(base) {
            Some(base) if base.bit_len().max(1).checked_mul(count)? <= MAX_POWER_BITS => {
                self.terms.int(base.pow(count))
            }
            None if count <= MAX_EXPONENT => std::iter::repeat_n(base, count)
                .reduce(|product, factor| self.terms.make(Op::Mul, &[product, factor]))
                .unwrap_or(one),
            _ => return None,
        };
        Some(if exponent < 0 { self.exact_quotient([one, power], conditions) } else { power })
    }

    /// The value of a term that has only integers, `+`, `-` and `*`.
    fn constant(&self, term: Term) -> Option<IBig> {
        let value = match (self.terms.op(term), self.terms.args(term)) {
            _ if self.terms.has_unknowns(term) => return None,
            (Op::Add, &[left, right]) => self.constant(left)? + self.constant(right)?,
            (Op::Sub, &[left, right]) => self.constant(left)? - self.constant(right)?,
            (Op::Mul, &[left, right]) => self.constant(left)? * self.constant(right)?,
            _ => self.terms.as_int(term)?.clone(),
        };
        crate::budget::draw(1 + value.bit_len() as u64);
        Some(value)
    }
}
