//! Constraints: each is its sort condition, and its claim or the claim's negation.

use super::{Conditions, Elaborator, Mode, Outcome};
use crate::logic::{Op, Sort, Term};
use crate::syntax::Ast;

impl<'a> Elaborator<'a> {
    /// `name` is that of the constraint's positive form, or of a comparison.
    pub(super) fn constraint(
        &mut self,
        name: &str,
        arguments: impl IntoIterator<Item = &'a Ast>,
        positive: bool,
    ) -> Outcome<Term> {
        let mut conditions =
            Conditions { formulas: Vec::with_capacity(8), ..Conditions::default() };
        let is_comparison = matches!(name, "is" | "=:=" | "=\\=" | "=<" | "<" | ">=" | ">");
        let mut values = Vec::with_capacity(3);
        for argument in arguments {
            values.push(if is_comparison || (name, values.len()) == ("size", 1) {
                self.number(argument, &mut conditions)?
            } else {
                self.term(argument, &mut conditions)?
            });
        }
        let claim = match is_comparison {
            true => self.comparison(name, [values[0], values[1]]),
            false => self.claim(name, &values, &mut conditions),
        };
        Ok(self.provided(conditions, claim.negated_if(!positive)))
    }

    /// The claim of a constraint. Its sort condition joins `conditions`.
    pub(super) fn claim(
        &mut self,
        name: &str,
        values: &[Term],
        conditions: &mut Conditions,
    ) -> Term {
        let op = match name {
            "=" => Op::Eq,
            "in" => {
                conditions.formulas.push(self.terms.is(Sort::Set, values[1]));
                Op::In
            }
            "set" => Op::Is(Sort::Set),
            "integer" => Op::Is(Sort::Integer),
            "string" => Op::Is(Sort::String),
            "pair" => Op::IsPair,
            _ => {
                let table = self.language.table;
                let constraint = table.constraints[name];
                if self.mode != Mode::Row {
                    let tests = table.terms.conjuncts(constraint.sorts);
                    conditions
                        .formulas
                        .extend(tests.map(|it| table.instantiate(&mut self.terms, it, values)));
                }
                Op::Claim(constraint.name)
            }
        };
        self.terms.make(op, values)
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
