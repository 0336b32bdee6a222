//! One statement for each row.

use setcert_certificate::syntax::{Ast, Error};

use crate::formula::{Translator, binder, free_variables};
use crate::rows::{GENERATED, Row, rows};

const IMPORTS: &str = "\
From Setcert Require Import Tableau.
From Setcert Require Textbook.
";

/// The whole of `Statements.v` for a table.
pub fn statements(table: &str) -> Result<String, Error> {
    let mut file = File::default();
    rows(table, |row| file.add(row))?;
    let fields: String =
        file.rows.iter().map(|name| format!("  holds_{name} : row_{name};\n")).collect();
    Ok(format!("{GENERATED}\n{IMPORTS}{}\nRecord every_row : Prop := {{\n{fields}}}.\n", file.text))
}

#[derive(Default)]
struct File {
    translator: Translator,
    rows: Vec<String>,
    text: String,
}

impl File {
    fn add(&mut self, row: Row) -> Result<(), Error> {
        match row {
            // An abbreviation for the claim, and the statement that it has its textbook meaning.
            Row::Definition { name, parameters, given, body } => {
                let (condition, claim) = (self.premise(given)?, self.translator.formula(body)?);
                let list = parameters.join(" ");
                self.text +=
                    &format!("\nDefinition claim_{name} ({list} : value) : Prop :=\n  {claim}.\n");
                self.text +=
                    &format!("#[export] Hint Unfold claim_{name} Textbook.{name} : claims.\n");
                self.translator.define(name, parameters.len());
                let meaning =
                    format!("{condition}(Textbook.{name} {list} <-> claim_{name} {list})");
                self.state(format!("define_{name}"), &parameters, &meaning);
            }
            Row::Law { name, whole, given, left, right, is_equivalence } => {
                let (condition, link) =
                    (self.premise(given)?, if is_equivalence { "<->" } else { "->" });
                let (left, right) =
                    (self.translator.formula(left)?, self.translator.formula(right)?);
                let body = format!("{condition}({left} {link} {right})");
                self.state(name.to_owned(), &free_variables(whole), &body);
            }
        }
        Ok(())
    }

    fn premise(&self, given: Option<&Ast>) -> Result<String, Error> {
        given.map_or(Ok(String::new()), |it| Ok(format!("{} -> ", self.translator.formula(it)?)))
    }

    fn state(&mut self, name: String, variables: &[&str], body: &str) {
        self.text += &format!(
            "\nDefinition row_{name} : Prop :=\n  {}{body}.\n",
            binder("forall", variables)
        );
        self.rows.push(name);
    }
}
