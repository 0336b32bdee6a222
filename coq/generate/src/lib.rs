//! Turns the rows of the rule table into a Coq file with one statement for each.

mod formula;

use setcert_certificate::syntax::{Ast, Error, Kind, parse_table};

use formula::{Translator, binder, free_variables};

/// The text that the checker loads.
pub const TABLE: &str = setcert_check::internal::RULES;

pub const STATEMENTS_PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../theories/Statements.v");

const HEADER: &str = "\
(** Generated from checker/rules.slog by `cargo run -p setcert-coq`. Do not edit. *)

From Setcert Require Import Tableau.
From Setcert Require Textbook.
";

/// The whole of `Statements.v` for a table.
pub fn statements(table: &str) -> Result<String, Error> {
    let mut file = File::default();
    for row in &parse_table(table)? {
        match row.as_call() {
            Some(("define", [row])) => file.definition(row)?,
            Some(("rule", [row])) => file.law(row, "<=>", "<->")?,
            Some(("lemma", [row])) => file.law(row, "==>", "->")?,
            _ => return Err(Error::new(row.span, "expected `define`, `rule` or `lemma`")),
        }
    }
    let fields: String =
        file.rows.iter().map(|name| format!("  holds_{name} : row_{name};\n")).collect();
    Ok(format!("{HEADER}{}\nRecord every_row : Prop := {{\n{fields}}}.\n", file.text))
}

/// `line:column: message`
pub fn describe(table: &str, error: &Error) -> String {
    let before = table.get(..error.span.start as usize).unwrap_or(table);
    let line = before.matches('\n').count() + 1;
    let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
    format!("{line}:{column}: {}", error.message)
}

#[derive(Default)]
struct File {
    translator: Translator,
    rows: Vec<String>,
    text: String,
}

impl File {
    /// An abbreviation for the claim, and the statement that it has its textbook meaning.
    fn definition(&mut self, row: &Ast) -> Result<(), Error> {
        let (head, body) = operands(row, "as")?;
        let (head, condition) = self.given(head)?;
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
        let claim = self.translator.formula(body)?;
        let list = parameters.join(" ");
        self.text += &format!("\nDefinition claim_{name} ({list} : value) : Prop :=\n  {claim}.\n");
        self.text += &format!("#[export] Hint Unfold claim_{name} Textbook.{name} : claims.\n");
        self.translator.define(name, parameters.len());
        let meaning = format!("{condition}(Textbook.{name} {list} <-> claim_{name} {list})");
        self.state(format!("define_{name}"), &parameters, &meaning);
        Ok(())
    }

    /// A `rule` or a `lemma`, for all values of its free variables.
    fn law(&mut self, row: &Ast, arrow: &str, connective: &str) -> Result<(), Error> {
        let (head, body) = operands(row, "::")?;
        let (left, right) = operands(body, arrow)?;
        let (head, condition) = self.given(head)?;
        let (name, []) = named(head)? else {
            return Err(Error::new(head.span, "expected a name without arguments"));
        };
        let (left, right) = (self.translator.formula(left)?, self.translator.formula(right)?);
        self.state(
            name.to_owned(),
            &free_variables(row),
            &format!("{condition}({left} {connective} {right})"),
        );
        Ok(())
    }

    /// Splits off an optional condition, as the premise of an implication.
    fn given<'a>(&self, head: &'a Ast) -> Result<(&'a Ast, String), Error> {
        match head.as_call() {
            Some(("given", [head, condition])) => {
                Ok((head, format!("{} -> ", self.translator.formula(condition)?)))
            }
            _ => Ok((head, String::new())),
        }
    }

    fn state(&mut self, name: String, variables: &[&str], body: &str) {
        self.text += &format!(
            "\nDefinition row_{name} : Prop :=\n  {}{body}.\n",
            binder("forall", variables)
        );
        self.rows.push(name);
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
