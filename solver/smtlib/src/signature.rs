//! The theories' operators: which sorts each takes, and what it stands for.

use crate::expression::{Expr, Expressions, Op, Origin};
use crate::sort::Sort;

/// `distinct` on more terms than this would take too much memory.
pub const MAX_DISTINCT: usize = 2_000;

#[rustfmt::skip]
const OPERATORS: [&str; 39] = [
    "true", "false", "not", "and", "or", "=>", "xor", "=", "distinct", "ite", "+", "-", "*", "div",
    "mod", "abs", "<", "<=", ">", ">=", "tuple", "tuple.unit", "set.singleton", "set.insert",
    "set.member", "set.subset", "set.union", "set.inter", "set.minus", "set.card", "set.complement",
    "set.choose", "set.is_empty", "set.is_singleton", "rel.join", "rel.transpose", "rel.product",
    "rel.iden", "rel.tclosure",
];

pub fn is_operator(name: &str) -> bool {
    OPERATORS.contains(&name)
}

impl Expressions {
    /// The application of an operator, or `None` if it does not take these arguments.
    pub fn operator(&mut self, name: &str, arguments: &[Expr]) -> Option<Expr> {
        let sorts = self.sorts(arguments);
        let common = sorts.first().filter(|&first| sorts.iter().all(|sort| sort == first));
        match (name, arguments, common) {
            ("true" | "false", [], _) => Some(self.formula(Op::Truth(name == "true"), &[])),
            ("tuple" | "tuple.unit", _, _) if name == "tuple" || arguments.is_empty() => {
                Some(self.make(Op::Tuple, arguments, Sort::Tuple(sorts.into())))
            }
            ("ite", [_, _, _], _) if sorts[0] == Sort::Bool && sorts[1] == sorts[2] => {
                Some(self.make(Op::Ite, arguments, sorts[1].clone()))
            }
            ("=", [_, _, ..], Some(_)) => Some(self.chain(Op::Equal, arguments)),
            ("distinct", [_, _, ..], Some(_)) => {
                let pairs =
                    (0..arguments.len()).flat_map(|at| (0..at).map(move |other| [other, at]));
                let unequal = pairs.map(|pair| self.unequal(pair.map(|at| arguments[at])));
                let unequal: Vec<Expr> = unequal.collect();
                Some(self.formula(Op::And, &unequal))
            }
            _ if name.starts_with("set.") => self.set_operator(name, arguments, &sorts),
            _ if name.starts_with("rel.") => self.relational_operator(name, arguments, &sorts),
            (_, _, Some(Sort::Bool)) => self.connective(name, arguments),
            (_, _, Some(Sort::Int)) => self.arithmetic(name, arguments),
            _ => None,
        }
    }

    fn unequal(&mut self, sides: [Expr; 2]) -> Expr {
        let equation = self.formula(Op::Equal, &sides);
        self.formula(Op::Not, &[equation])
    }

    fn chain(&mut self, op: Op, arguments: &[Expr]) -> Expr {
        let links: Vec<Expr> =
            arguments.windows(2).map(|it| self.formula(op.clone(), it)).collect();
        if let [only] = links[..] { only } else { self.formula(Op::And, &links) }
    }

    fn connective(&mut self, name: &str, arguments: &[Expr]) -> Option<Expr> {
        Some(match (name, arguments) {
            ("not", [_]) => self.formula(Op::Not, arguments),
            ("and", _) => self.formula(Op::And, arguments),
            ("or", _) => self.formula(Op::Or, arguments),
            ("=>", [premises @ .., conclusion]) if !premises.is_empty() => {
                let cases = premises.iter().map(|&premise| self.formula(Op::Not, &[premise]));
                let cases: Vec<Expr> = cases.chain([*conclusion]).collect();
                self.formula(Op::Or, &cases)
            }
            ("xor", [_, _, ..]) => arguments.iter().copied().reduce(|a, b| self.unequal([a, b]))?,
            _ => return None,
        })
    }

    fn arithmetic(&mut self, name: &str, arguments: &[Expr]) -> Option<Expr> {
        let infix = |this: &mut Self, symbol, operands: &[Expr]| {
            this.make(Op::Infix(symbol), operands, Sort::Int)
        };
        Some(match (name, arguments) {
            ("-", &[operand]) => match &self[operand].op {
                Op::Numeral(value) => self.numeral(-value),
                _ => {
                    let zero = self.numeral(0);
                    infix(self, "-", &[zero, operand])
                }
            },
            ("+", _) => infix(self, "+", arguments),
            ("-", _) => infix(self, "-", arguments),
            ("*", _) => infix(self, "*", arguments),
            ("div", [_, _, ..]) | ("mod", [_, _]) => {
                let (op, name) =
                    if name == "div" { (Op::Quotient, "div") } else { (Op::Remainder, "mod") };
                arguments.iter().copied().reduce(|dividend, divisor| {
                    let by_zero = self.apply(Origin::Unspecified(name), &[dividend], Sort::Int);
                    self.make(op.clone(), &[dividend, divisor, by_zero], Sort::Int)
                })?
            }
            ("abs", &[operand]) => {
                let (zero, negated) = (self.numeral(0), self.arithmetic("-", arguments)?);
                let is_negative = self.formula(Op::Infix("<"), &[operand, zero]);
                self.make(Op::Ite, &[is_negative, negated, operand], Sort::Int)
            }
            ("<", [_, _, ..]) => self.chain(Op::Infix("<"), arguments),
            ("<=", [_, _, ..]) => self.chain(Op::Infix("=<"), arguments),
            (">", [_, _, ..]) => self.chain(Op::Infix(">"), arguments),
            (">=", [_, _, ..]) => self.chain(Op::Infix(">="), arguments),
            _ => return None,
        })
    }

    fn set_operator(&mut self, name: &str, arguments: &[Expr], sorts: &[Sort]) -> Option<Expr> {
        let (set, others) = sorts.split_last()?;
        if let ("set.singleton", &[element]) = (name, arguments) {
            let empty = self.make(Op::Empty, &[], set.clone().set());
            return Some(self.make(Op::Insert, &[element, empty], set.clone().set()));
        }
        let element = set.element()?;
        let [are_elements, are_sets] =
            [element, set].map(|it| others.iter().all(|sort| sort == it));
        Some(match (name, arguments) {
            ("set.insert", [_, _, ..]) if are_elements => {
                self.make(Op::Insert, arguments, set.clone())
            }
            ("set.member", [_, _]) if are_elements => self.formula(Op::Member, arguments),
            ("set.subset", [_, _]) if are_sets => self.formula(Op::Subset, arguments),
            ("set.union", [_, _, ..]) if are_sets => {
                arguments.iter().copied().reduce(|left, right| self.union(left, right))?
            }
            ("set.inter" | "set.minus", [_, _, ..]) if are_sets => {
                let op = Op::Constraint(if name == "set.inter" { "inters" } else { "diff" });
                arguments
                    .iter()
                    .copied()
                    .reduce(|a, b| self.make(op.clone(), &[a, b], set.clone()))?
            }
            ("set.card", [_]) => self.make(Op::Constraint("size"), arguments, Sort::Int),
            ("set.complement", &[operand]) => {
                let universe = self.apply(Origin::Universe, &[], set.clone());
                self.make(Op::Constraint("diff"), &[universe, operand], set.clone())
            }
            ("set.choose", &[operand]) => {
                let choice = self.apply(Origin::Unspecified("choose"), arguments, element.clone());
                self.make(Op::Choose, &[choice, operand], element.clone())
            }
            ("set.is_empty", &[operand]) => {
                let empty = self.make(Op::Empty, &[], set.clone());
                self.formula(Op::Equal, &[operand, empty])
            }
            ("set.is_singleton", [_]) => {
                let sides = [self.operator("set.card", arguments)?, self.numeral(1)];
                self.formula(Op::Equal, &sides)
            }
            _ => return None,
        })
    }

    /// A union with a singleton is a listed set, which is cheaper.
    fn union(&mut self, left: Expr, right: Expr) -> Expr {
        let sort = self[left].sort.clone();
        for (single, other) in [(right, left), (left, right)] {
            if let (Op::Insert, &[element, tail]) = (&self[single].op, &self[single].arguments[..])
                && self[tail].op == Op::Empty
            {
                return self.make(Op::Insert, &[element, other], sort);
            }
        }
        self.make(Op::Constraint("un"), &[left, right], sort)
    }

    fn relational_operator(
        &mut self,
        name: &str,
        arguments: &[Expr],
        sorts: &[Sort],
    ) -> Option<Expr> {
        let columns: Vec<&[Sort]> = sorts.iter().map(Sort::columns).collect::<Option<_>>()?;
        let (op, result) = match (name, &columns[..]) {
            ("rel.transpose", [all]) => (Op::Transpose, all.iter().rev().cloned().collect()),
            ("rel.product", [left, right]) => (Op::Product, [*left, *right].concat()),
            ("rel.join", [[left @ .., last], [first, right @ ..]])
                if last == first && left.len() + right.len() > 0 =>
            {
                (Op::Join, [left, right].concat())
            }
            ("rel.iden", [[only]]) => (Op::Constraint("id"), vec![only.clone(); 2]),
            ("rel.tclosure", [both @ [from, to]]) if from == to => (Op::Closure, both.to_vec()),
            _ => return None,
        };
        Some(self.make(op, arguments, Sort::relation(&result)))
    }
}
