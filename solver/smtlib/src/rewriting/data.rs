//! Numbers, datatypes and arrays.

use super::Rewriter;
use crate::expression::{Expr, Op};
use crate::sort::{NULL, SOME, Sort};
use crate::value::{Value, cells};
use dashu_int::IBig;

impl Rewriter<'_> {
    pub(super) fn arithmetic(&mut self, op: &Op, operands: &[Expr]) -> Option<Expr> {
        if *op == Op::Unwrap {
            let (op, fields) = self.parts_of(operands[0]);
            let is_known = matches!(op, Op::Construct(_));
            return is_known
                .then(|| fields.first().copied().unwrap_or_else(|| self.terms.numeral(0)));
        }
        let small = |&it: &Expr| match &self.terms[it].op {
            Op::Numeral(value) => i64::try_from(value).ok().map(IBig::from),
            _ => None,
        };
        let numbers: Vec<IBig> = operands.iter().map(small).collect::<Option<_>>()?;
        Some(match op {
            Op::Less => self.terms.truth(numbers[0] < numbers[1]),
            Op::AtMost => self.terms.truth(numbers[0] <= numbers[1]),
            Op::Add => self.terms.numeral(numbers.into_iter().sum::<IBig>()),
            Op::Subtract => self.terms.numeral(numbers.into_iter().reduce(|a, b| a - b)?),
            _ => self.terms.numeral(numbers.into_iter().product::<IBig>()),
        })
    }

    /// The parts of a comprehension of `x + t` or `k * x`, with the element as its variable. Then
    /// a member is recognised without a search for `x`.
    pub(super) fn by_element(
        &mut self,
        variables: &[Expr],
        [test, element]: [Expr; 2],
    ) -> Option<Vec<Expr>> {
        let (op, operands) = self.parts_of(element);
        let (&[variable], &[left, right]) = (variables, &operands[..]) else { return None };
        let other = if left == variable { right } else { (right == variable).then_some(left)? };
        let member = self.terms.variable(Sort::Int);
        let source = match (&op, &self.terms[other].op) {
            (Op::Add, _) if !self.mentions(other, variables) => {
                self.terms.make(Op::Subtract, &[member, other], Sort::Int)
            }
            (Op::Multiply, Op::Numeral(factor)) if *factor > IBig::ZERO => {
                self.terms.make(Op::Quotient, &[member, other, member], Sort::Int)
            }
            _ => return None,
        };
        let mut tests = vec![self.substitute(test, variables, &[source])];
        if op == Op::Multiply {
            let sides = [
                self.terms.make(Op::Remainder, &[member, other, member], Sort::Int),
                self.terms.numeral(0),
            ];
            tests.push(self.equal(sides[0], sides[1]));
        }
        Some(vec![member, self.and(&tests), member])
    }

    pub fn field(&mut self, whole: Expr, constructor: usize, position: usize) -> Expr {
        if self.terms[whole].op == Op::Construct(constructor) {
            return self.terms[whole].arguments[position];
        }
        self.by_cases(whole, &|this, case| this.field(case, constructor, position)).unwrap_or_else(
            || {
                let field = self.terms.field(whole, constructor, position);
                match (&self.terms[whole].op, &self.terms[field].arguments[..]) {
                    (Op::Construct(_), &[_, otherwise]) => otherwise,
                    _ => field,
                }
            },
        )
    }

    pub(super) fn fields(&mut self, row: Expr) -> Vec<Expr> {
        (0..self.terms[row].sort.arguments().len()).map(|at| self.field(row, 0, at)).collect()
    }

    pub(super) fn is(&mut self, constructor: usize, whole: Expr) -> Expr {
        let node = &self.terms[whole];
        match node.op {
            Op::Construct(own) => self.terms.truth(own == constructor),
            _ if node.sort.constructors().len() < 2 => self.terms.truth(true),
            _ if constructor == SOME && node.sort.nullable().is_some() => {
                let is_null = self.is(NULL, whole);
                self.not(is_null)
            }
            _ => self
                .by_cases(whole, &|this, case| this.is(constructor, case))
                .unwrap_or_else(|| self.terms.formula(Op::Is(constructor), &[whole])),
        }
    }

    pub(super) fn array(&mut self, op: &Op, arguments: &[Expr], sort: &Sort) -> Option<Expr> {
        let array = if *op == Op::Read { &self.terms[arguments[0]].sort.clone() } else { sort };
        let Some(cells) = cells(array) else {
            return (*op == Op::Read).then(|| self.read(arguments[0], arguments[1], sort))?;
        };
        let mut elements = Vec::new();
        for (at, cell) in cells.iter().enumerate() {
            let [whole, index, ..] = *arguments else {
                elements.push(arguments[0]);
                continue;
            };
            let cell = self.terms.literal(cell, &array.arguments()[0])?;
            let (is_here, old) = (self.equal(index, cell), self.field(whole, 0, at));
            elements.push(match (arguments.get(2), elements.last()) {
                (Some(&new), _) => self.ite(is_here, new, old),
                (None, Some(&earlier)) => self.ite(is_here, old, earlier),
                (None, None) => old,
            });
        }
        match op {
            Op::Read => elements.pop().or_else(|| self.only_value(sort)),
            _ => Some(self.terms.make(Op::Construct(0), &elements, sort.clone())),
        }
    }

    fn only_value(&mut self, sort: &Sort) -> Option<Expr> {
        self.terms.literal(&Value::default_of(sort), sort)
    }

    fn read(&mut self, array: Expr, index: Expr, sort: &Sort) -> Option<Expr> {
        match self.parts_of(array) {
            (Op::ConstantArray, usual) => Some(usual[0]),
            (Op::Store, parts) => {
                let is_here = self.equal(parts[1], index);
                let earlier = self.build(Op::Read, &[parts[0], index], sort.clone());
                Some(self.ite(is_here, parts[2], earlier))
            }
            _ => None,
        }
    }
}
