//! A counterexample, sorted into parameters, state before, inputs and state after.

use super::breach::Breach;
use crate::traces::Reach;
use crate::values::change;
use setcert_analysis::build;
use setcert_certificate::machine::Machine;
use setcert_certificate::syntax::Ast;
use setcert_certify::{Asker, Values};

pub struct Counterexample {
    pub values: Values,
    pub parameters: Values,
    /// Each state variable's name, its value, and how that changes if it does.
    pub state: Vec<(String, String, Option<String>)>,
    /// Inputs and outputs.
    pub others: Values,
    /// Whether there is a state before and a state after.
    pub is_transition: bool,
    pub breach: Option<Breach>,
    /// Whether a run from an initial state breaks the same invariant.
    pub reach: Reach,
    /// For a listed condition, the axioms and invariants with which it would hold.
    pub missing: Vec<String>,
    /// Whether a search for further invariants has been made, and has left it standing.
    pub has_resisted_inference: bool,
}

impl Counterexample {
    /// `denied` is the call of the invariant or the theorem that is false of these values.
    pub fn new(
        machine: &Machine,
        denied: Option<Ast>,
        is_step: bool,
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
                    let after =
                        after.filter(|after| *after != before).map(|after| change(&before, &after));
                    Some((name.to_string(), before, after))
                }
                (None, after) => Some((name.to_string(), "(any)".into(), after)),
            })
            .collect();
        let breach = denied.and_then(|denied| {
            let (name, arguments) = denied.as_call()?;
            let value = |argument: &Ast| build::value(&find(argument.as_variable()?)?);
            let arguments: Vec<Ast> = arguments.iter().map(value).collect::<Option<_>>()?;
            Breach::find(name, &arguments, asker)
        });
        Counterexample {
            parameters: parameters.collect(),
            others: values.iter().filter(|it| !machine.owns(&it.0)).cloned().collect(),
            is_transition: is_step || state.iter().any(|row| row.2.is_some()),
            state,
            breach,
            reach: Reach::Unknown,
            missing: Vec::new(),
            has_resisted_inference: false,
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
