//! Constraints: each is its sort condition, and its claim or the claim's negation.

use super::{Conditions, Elaborator, Mode, Outcome};
use crate::logic::{Op, Sort, Term};
use crate::syntax::{Ast, Kind};

impl<'a> Elaborator<'a> {
    /// The meaning of a built-in constraint, or `None` if there is none of this name and arity.
    pub(super) fn constraint(
        &mut self,
        name: &str,
        arguments: &'a [Ast],
        positive: bool,
    ) -> Outcome<Option<Term>> {
        let mut conditions =
            Conditions { formulas: Vec::with_capacity(8), ..Conditions::default() };
        let claim = match (self.claim(name, arguments, &mut conditions)?, name.strip_prefix('n')) {
            (Some(claim), _) => Some(claim),
            (None, Some("eq")) => self.claim("=", arguments, &mut conditions)?.map(|claim| !claim),
            (None, Some(base)) if base.starts_with(char::is_lowercase) && base != "is" => {
                self.claim(base, arguments, &mut conditions)?.map(|claim| !claim)
            }
            (None, _) => None,
        };
        Ok(claim.map(|claim| self.provided(conditions, claim.negated_if(!positive))))
    }

    fn claim(
        &mut self,
        name: &str,
        arguments: &'a [Ast],
        conditions: &mut Conditions,
    ) -> Outcome<Option<Term>> {
        let is_set_term = |ast: &Ast| {
            matches!(ast.as_call(), Some(("ris", _))) || matches!(ast.kind, Kind::Comprehension(..))
        };
        let op = match (name, arguments) {
            ("=", [_, _]) => Op::Eq,
            ("is", [_, right]) if is_set_term(right) => Op::Eq,
            ("is" | "=:=" | "=\\=" | "=<" | "<" | ">=" | ">", [left, right]) => {
                let sides =
                    [self.expression(left, conditions)?, self.expression(right, conditions)?];
                return Ok(Some(self.comparison(name, sides)));
            }
            ("in", [_, _]) => Op::In,
            ("set", [_]) => Op::Is(Sort::Set),
            ("integer", [_]) => Op::Is(Sort::Integer),
            ("string", [_]) if self.mode == Mode::Row => Op::Is(Sort::String),
            ("pair", [_]) => Op::IsPair,
            _ => match self.table.constraints.get(name) {
                Some(constraint) if constraint.arity == arguments.len() => {
                    Op::Claim(constraint.name)
                }
                _ => return Ok(None),
            },
        };
        let mut values = Vec::with_capacity(arguments.len());
        for (position, argument) in arguments.iter().enumerate() {
            let is_cardinality = (name, position) == ("size", 1);
            values.push(if is_cardinality {
                self.expression(argument, conditions)?
            } else {
                self.term(argument, conditions)?
            });
        }
        match op {
            Op::In => conditions.formulas.push(self.terms.is(Sort::Set, values[1])),
            Op::Claim(_) if self.mode != Mode::Row => {
                let tests = self.table.terms.conjuncts(self.table.constraints[name].sorts);
                let tests =
                    tests.map(|test| self.table.instantiate(&mut self.terms, test, &values));
                conditions.formulas.extend(tests);
            }
            _ => {}
        }
        Ok(Some(self.terms.make(op, &values)))
    }

    fn comparison(&mut self, name: &str, [left, right]: [Term; 2]) -> Term {
        match name {
            "=<" | ">" => self.terms.make(Op::Le, &[left, right]).negated_if(name == ">"),
            ">=" | "<" => self.terms.make(Op::Le, &[right, left]).negated_if(name == "<"),
            // A row has no sort conditions, so its operands may be equal as numbers only.
            _ if self.mode == Mode::Row => {
                let both =
                    [self.comparison("=<", [left, right]), self.comparison(">=", [left, right])];
                self.terms.and(&both).negated_if(name == "=\\=")
            }
            _ => self.terms.make(Op::Eq, &[left, right]).negated_if(name == "=\\="),
        }
    }
}
