//! The parts of each row of the rule table.

use setcert_certificate::syntax::{Ast, Error, Kind, parse_table};

use crate::formula::free_variables;

pub const GENERATED: &str =
    "(** Generated from checker/rules.slog by `cargo run -p setcert-coq`. Do not edit. *)\n";

pub enum Row<'a> {
    Definition {
        name: &'a str,
        parameters: Vec<&'a str>,
        given: Option<&'a Ast>,
        body: &'a Ast,
    },
    /// A `rule` or a `lemma`.
    Law {
        name: &'a str,
        whole: &'a Ast,
        given: Option<&'a Ast>,
        left: &'a Ast,
        right: &'a Ast,
        is_equivalence: bool,
    },
}

pub fn rows(table: &str, mut visit: impl FnMut(Row) -> Result<(), Error>) -> Result<(), Error> {
    parse_table(table)?.iter().try_for_each(|row| {
        visit(match row.as_call() {
            Some(("define", [row])) => definition(row)?,
            Some(("rule", [row])) => law(row, true)?,
            Some(("lemma", [row])) => law(row, false)?,
            _ => return Err(Error::new(row.span, "expected `define`, `rule` or `lemma`")),
        })
    })
}

fn definition(row: &Ast) -> Result<Row<'_>, Error> {
    let (head, body) = operands(row, "as")?;
    let (head, given) = split_given(head);
    let (name, arguments) = named(head)?;
    let parameters = free_variables(head);
    if parameters.len() != arguments.len()
        || !arguments.iter().all(|a| matches!(a.kind, Kind::Var(_)))
    {
        return Err(Error::new(head.span, "expected distinct variables as parameters"));
    }
    if free_variables(row) != parameters {
        return Err(Error::new(row.span, "a variable of this definition is not a parameter"));
    }
    Ok(Row::Definition { name, parameters, given, body })
}

fn law(whole: &Ast, is_equivalence: bool) -> Result<Row<'_>, Error> {
    let (head, body) = operands(whole, "::")?;
    let (left, right) = operands(body, if is_equivalence { "<=>" } else { "==>" })?;
    let (head, given) = split_given(head);
    let (name, []) = named(head)? else {
        return Err(Error::new(head.span, "expected a name without arguments"));
    };
    Ok(Row::Law { name, whole, given, left, right, is_equivalence })
}

fn split_given(head: &Ast) -> (&Ast, Option<&Ast>) {
    match head.as_call() {
        Some(("given", [head, condition])) => (head, Some(condition)),
        _ => (head, None),
    }
}

fn operands<'a>(ast: &'a Ast, operator: &str) -> Result<(&'a Ast, &'a Ast), Error> {
    match ast.as_call() {
        Some((name, [left, right])) if name == operator => Ok((left, right)),
        _ => Err(Error::new(ast.span, format!("expected `{operator}`"))),
    }
}

fn named(ast: &Ast) -> Result<(&str, &[Ast]), Error> {
    ast.as_call()
        .filter(|(name, _)| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'))
        .ok_or_else(|| Error::new(ast.span, "expected a name of letters, digits and underscores"))
}
