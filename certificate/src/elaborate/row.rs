//! The rows of the rule table.

use super::{Conditions, Elaborator, Mode, Outcome};
use crate::logic::{Definition, Op, Term};
use crate::program::Program;
use crate::syntax::{Ast, Document, Error};
use crate::table::{Constraint, Rule, Table};

enum Row {
    Constraint(String, Constraint),
    Rule(Rule),
}

pub(crate) fn read_rows(rows: &[Ast]) -> Outcome<Table> {
    let (document, mut table) = (Document::default(), Table::default());
    let program = Program::new(&document);
    for row in rows {
        let terms = std::mem::take(&mut table.terms);
        let (row, terms) = {
            let mut reader = Elaborator::new(terms, &program, &table, false);
            (reader.row(row)?, reader.terms)
        };
        table.terms = terms;
        match row {
            Row::Constraint(name, constraint) => drop(table.constraints.insert(name, constraint)),
            Row::Rule(rule) => table.rules.push(rule),
        }
    }
    table.start = table.terms.definitions_only();
    Ok(table)
}

impl<'a> Elaborator<'a> {
    fn row(&mut self, row: &'a Ast) -> Outcome<Row> {
        let malformed = || Error::new(row.span, "expected a define, rule or lemma row");
        let Some((keyword, [content])) = row.as_call() else { return Err(malformed()) };
        let Some((separator, [heading, body])) = content.as_call() else { return Err(malformed()) };
        let (head, given) = match heading.as_call() {
            Some(("given", [head, given])) => (head, Some(given)),
            _ => (heading, None),
        };
        let (name, parameters) = head.as_call().ok_or_else(malformed)?;
        self.start_scope(Mode::Row);
        self.terms_of(parameters, &mut Conditions::default())?;
        let given = given.map_or(Ok(Term::TRUE), |given| self.formula(given, true))?;
        match (keyword, separator, body.as_call()) {
            ("define", "as", _) => {
                let (body, variables) = (self.formula(body, true)?, self.shared_from(0));
                if variables.len() != parameters.len() {
                    return Err(malformed());
                }
                let (symbol, body) = (self.terms.symbol(name), self.terms.bind(&variables, body));
                self.terms.define(
                    Op::Claim(symbol),
                    variables.len(),
                    Definition { body, is_recursive: false },
                );
                let sorts = self.terms.bind(&variables, given);
                Ok(Row::Constraint(
                    name.into(),
                    Constraint { name: symbol, arity: variables.len(), sorts },
                ))
            }
            ("rule", "::", Some(("<=>", [left, right]))) => {
                self.rule(name, given, left, right, true)
            }
            ("lemma", "::", Some(("==>", [left, right]))) => {
                self.rule(name, given, left, right, false)
            }
            _ => Err(malformed()),
        }
    }

    fn rule(
        &mut self,
        name: &str,
        given: Term,
        left: &'a Ast,
        right: &'a Ast,
        is_equivalence: bool,
    ) -> Outcome<Row> {
        let (left, right) = (self.formula(left, true)?, self.formula(right, true)?);
        let placeholders = self.shared_from(0);
        let [condition, left, right] =
            [given, left, right].map(|formula| self.terms.bind(&placeholders, formula));
        let variables = self.shared.iter().map(|shared| shared.0.to_string()).collect();
        Ok(Row::Rule(Rule { name: name.into(), variables, condition, left, right, is_equivalence }))
    }
}
