//! The values of terms.

use super::sets::{self, MAX_VALUE_WEIGHT, TOO_LARGE};
use super::{Evaluator, Halt, Outcome};
use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid};
use setcert_certificate::logic::{MAX_TERM_DEPTH, Op, Set, Sort, Term, Value};
use std::rc::Rc;

const SHALLOW: u32 = 4;
const MAX_INTEGER_BITS: usize = 1 << 20;

pub(crate) fn within_size(integer: IBig) -> Result<IBig, String> {
    if integer.bit_len() > MAX_INTEGER_BITS {
        Err("an integer is past the limit on size".into())
    } else {
        Ok(integer)
    }
}

fn within_limits(value: Value) -> Outcome<Value> {
    if value.weight() > MAX_VALUE_WEIGHT || value.rank() > MAX_TERM_DEPTH {
        Err(TOO_LARGE)
    } else {
        Ok(value)
    }
}

/// Rounds toward minus infinity. Division by zero gives zero.
pub(crate) fn floor_divide(dividend: &IBig, divisor: &IBig) -> IBig {
    match divisor.cmp(&IBig::ZERO) {
        std::cmp::Ordering::Equal => IBig::ZERO,
        std::cmp::Ordering::Greater => dividend.div_euclid(divisor),
        std::cmp::Ordering::Less => (-dividend).div_euclid(-divisor),
    }
}

impl Evaluator<'_> {
    pub(super) fn argument(&mut self, term: Term, position: usize) -> Outcome<Value> {
        self.value(self.terms.arg(term, position))
    }

    pub(super) fn arguments(&mut self, term: Term) -> Outcome<Vec<Value>> {
        let mut values = Vec::with_capacity(self.terms.args(term).len());
        for position in 0..self.terms.args(term).len() {
            values.push(self.argument(term, position)?);
        }
        Ok(values)
    }

    /// The variables of a term other than the goal's.
    pub(super) fn placeholders(&mut self, term: Term) -> Rc<[Term]> {
        let find = || {
            self.terms
                .unknowns(term)
                .into_iter()
                .filter(|unknown| !self.fixed.contains_key(unknown))
                .collect()
        };
        self.placeholders.entry(term.atom()).or_insert_with(find).clone()
    }

    pub(super) fn value(&mut self, term: Term) -> Outcome<Value> {
        // The rows of a table are built faster than they are looked up.
        match self.terms.op(term) {
            Op::Int(_) | Op::Nil => return self.compute(term),
            Op::Cons if self.terms.depth(term) <= SHALLOW => {
                self.budget.spend(4)?;
                return within_limits(Value::cons(
                    self.argument(term, 0)?,
                    self.argument(term, 1)?,
                ));
            }
            _ => {}
        }
        if let Some(value) = self.bound.get(&term).or_else(|| self.fixed.get(&term)) {
            return Ok(value.clone());
        }
        let compute = |this: &mut Self| this.nested(|this| this.compute(term));
        let value = match self.terms.op(term).sort() {
            Some(Sort::Set) => {
                self.once(term, |this| compute(this).map(Err))?.err().ok_or(TOO_LARGE)?
            }
            _ => compute(self)?,
        };
        let value = within_limits(value)?;
        if !self.terms.has_unknowns(term)
            || self.terms.op(term).sort() == Some(Sort::Set) && self.placeholders(term).is_empty()
        {
            self.fixed.insert(term, value.clone());
        }
        Ok(value)
    }

    fn compute(&mut self, term: Term) -> Outcome<Value> {
        let op = self.terms.op(term);
        match op {
            Op::Ris(_) => return self.ris(term),
            Op::Card => return self.size(self.terms.arg(term, 0)).map(Value::Int),
            _ => {}
        }
        let parts = self.arguments(term)?;
        let work = |part: &Value| match part {
            _ if op.is_constructor() => 1,
            Value::Int(_) => part.weight().pow(2),
            other => 8 * other.weight(),
        };
        self.budget.spend(parts.iter().map(work).sum())?;
        let integer = match (op, &parts[..]) {
            (Op::Add, _) => parts.iter().map(Value::number).sum(),
            (Op::Sub, [left, right]) => left.number() - right.number(),
            (Op::Mul, [left, right]) => left.number() * right.number(),
            (Op::Div, [left, right]) => floor_divide(&left.number(), &right.number()),
            (Op::Mod, [left, right]) => {
                left.number() - right.number() * floor_divide(&left.number(), &right.number())
            }
            (Op::Total, [set]) => set
                .members()
                .runs()
                .iter()
                .map(|(low, high)| (low + high) * (high - low + 1) / 2)
                .sum(),
            (Op::Tally, [set]) => sets::pairs(set.members().others()).map(|it| it.1.number()).sum(),
            (Op::Closure, [set]) => {
                return sets::closure(set.members(), self.budget).map(Value::from);
            }
            (Op::Occurs, [element, set]) => u8::from(set.members().contains(element)).into(),
            (Op::Rank, [value]) => value.rank().into(),
            _ if op.sort() == Some(Sort::Set) => {
                let set = Value::from(sets::apply(op, &parts)?);
                self.budget.spend(8 * set.weight())?;
                return Ok(set);
            }
            _ => {
                return Value::construct(self.terms, term, parts)
                    .ok_or_else(|| Halt::Failed("a variable has no value".into()));
            }
        };
        Ok(Value::Int(within_size(integer)?))
    }

    /// A product is not built just to be counted.
    fn size(&mut self, set: Term) -> Outcome<IBig> {
        if self.terms.op(set) != Op::Product {
            let value = self.value(set)?;
            self.budget.spend(value.members().runs().len() as u64)?;
            return Ok(value.members().size());
        }
        let mut factor = |position| self.nested(|this| this.size(this.terms.arg(set, position)));
        Ok(within_size(factor(0)? * factor(1)?)?)
    }

    /// Nor is it built to look for one element.
    pub(super) fn is_member(&mut self, element: &Value, set: Term) -> Outcome<bool> {
        self.budget.spend(element.weight())?;
        if self.terms.op(set) != Op::Product {
            return Ok(Set::contains(self.value(set)?.members(), element));
        }
        let Some((first, second)) = element.as_pair() else { return Ok(false) };
        let mut has = |part, position| {
            self.nested(|this| this.is_member(part, this.terms.arg(set, position)))
        };
        Ok(has(first, 0)? && has(second, 1)?)
    }
}
