//! A counterexample, sorted into parameters, state before, inputs and state after.

use super::breach::Breach;
use setcert_analysis::build;
use setcert_certificate::machine::{Machine, Obligation, Purpose};
use setcert_certificate::syntax::Ast;
use setcert_certify::{Asker, Values};

pub struct Counterexample {
    pub values: Values,
    pub parameters: Values,
    /// Each state variable's name, its value, and its value afterwards if that differs.
    pub state: Vec<(String, String, Option<String>)>,
    /// Inputs and outputs.
    pub others: Values,
    /// Whether there is a state before and a state after.
    pub is_transition: bool,
    pub breach: Option<Breach>,
}

impl Counterexample {
    pub fn new<'a>(
        machine: &Machine<'a>,
        obligation: &Obligation<'a>,
        values: Values,
        asker: &Asker,
    ) -> Self {
        let find = |name: &str| values.iter().find(|it| it.0 == name).map(|it| it.1.clone());
        let parameters =
            machine.parameters.iter().filter_map(|name| Some((name.to_string(), find(name)?)));
        let state: Vec<_> = (machine.variables.iter())
            .filter_map(|name| match (find(name), find(&format!("{name}_"))) {
                (None, None) => None,
                (Some(before), after) => {
                    let after = after.filter(|after| *after != before);
                    Some((name.to_string(), before, after))
                }
                (None, after) => Some((name.to_string(), "(any)".into(), after)),
            })
            .collect();
        let breach = machine.claim(obligation).denied.and_then(|denied| {
            let (name, arguments) = denied.as_call()?;
            let value = |argument: &Ast| build::value(&find(argument.as_variable()?)?);
            let arguments: Vec<Ast> = arguments.iter().map(value).collect::<Option<_>>()?;
            Breach::find(name, &arguments, asker)
        });
        Counterexample {
            parameters: parameters.collect(),
            others: values.iter().filter(|it| !machine.owns(&it.0)).cloned().collect(),
            is_transition: obligation.purpose == Purpose::Preserves
                || state.iter().any(|row| row.2.is_some()),
            state,
            breach,
            values,
        }
    }

    /// The table's rows, headings first: the kind of variable, its name, and one or two values.
    pub fn rows(&self) -> Vec<[&str; 4]> {
        let mut rows = vec![if self.is_transition {
            ["", "", "before", "after"]
        } else {
            ["", "", "value", ""]
        }];
        rows.extend(self.parameters.iter().map(|(name, value)| ["parameter", name, value, ""]));
        let same = if self.is_transition { "(same)" } else { "" };
        for (name, before, after) in &self.state {
            rows.push(["state", name, before, after.as_deref().unwrap_or(same)]);
        }
        rows.extend(self.others.iter().map(|(name, value)| ["argument", name, value, ""]));
        rows
    }
}
