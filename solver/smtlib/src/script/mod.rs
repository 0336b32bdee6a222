//! The commands.

mod models;
mod options;
mod stack;

use crate::Result;
use crate::deciding::{Answer, Goal, Outcome, Premise, Verdict, check};
use crate::model::Model;
use crate::reader::{COMMANDS, Form, Kind, quote_text};
use crate::sort::Sort;
use options::Options;
use setcert_certificate::budget::Limits;
use setcert_certificate::syntax::Error;
use stack::Stack;
use std::time::Duration;

const MAX_TERMS: usize = 3_000_000;
const LACKS_ASSERTION: &str = "an assertion was refused, and the others are satisfiable without it";

/// Decides a goal within the limits.
pub type Solver<'a> = dyn FnMut(Goal, &Limits) -> Outcome + 'a;

pub struct Checked {
    /// `sat`, `unsat` or `unknown`. The first two are the outcome of the last goal.
    pub word: &'static str,
    pub reason: Option<String>,
    pub notes: Vec<String>,
}

pub enum Response {
    Success,
    Text(String),
    Checked(Checked),
    /// The last answer does not have what is asked for. Tools ask regardless, so it is no fault.
    Unavailable(Error),
    Exit,
}

/// What the last check has left, while the assertions stay as they were.
#[derive(Default)]
enum Last {
    #[default]
    Nothing,
    Sat(Box<Model>),
    /// With the names and the assumptions that the refutation uses.
    Unsat {
        core: Vec<String>,
        assumptions: Vec<String>,
    },
    Unknown(String),
}

#[derive(Default)]
pub struct Script {
    options: Options,
    stack: Stack,
    last: Last,
    /// How many terms there were before the last check made its own.
    lasting_terms: Option<usize>,
}

fn list(items: &[String]) -> String {
    format!("({})", items.join(" "))
}

impl Script {
    pub fn prints_success(&self) -> bool {
        self.options.is_on(":print-success")
    }

    /// After an error, the script is as if the command had not been given.
    pub fn execute(
        &mut self,
        command: &Form,
        limits: &Limits,
        solver: &mut Solver,
    ) -> Result<Response> {
        let (name, arguments) =
            command.as_call().ok_or_else(|| command.error("expected a command in parentheses"))?;
        if let Some(count) = self.lasting_terms.take() {
            self.stack.scope.terms.truncate(count);
        }
        let (declared, asserted) =
            (self.stack.scope.names.declared.len(), self.stack.assertions.len());
        let response = match (name, arguments) {
            ("check-sat", []) => self.check(command, &[], limits, solver),
            ("check-sat-assuming", [assumptions]) => {
                self.check(command, assumptions.list()?, limits, solver)
            }
            _ => {
                limits.enforce(|| self.perform(command, name, arguments)).unwrap_or_else(|cause| {
                    self.stack.scope.leave_all();
                    Err(command.error(cause.0))
                })
            }
        };
        if response.is_err() {
            self.stack.scope.names.forget_from(declared);
            self.stack.assertions.truncate(asserted);
            self.stack.lacks_assertion |= name == "assert";
        }
        response
    }

    /// The last model, as a name and a value for each declared function.
    pub fn summary(&self) -> Vec<(String, String)> {
        if let Last::Sat(model) = &self.last {
            models::summary(&self.stack, model)
        } else {
            Vec::new()
        }
    }

    fn perform(&mut self, command: &Form, name: &str, arguments: &[Form]) -> Result<Response> {
        let unsupported = || Response::Text("unsupported".into());
        let needs =
            |option: &str| match self.options.is_on(option) {
                true => Ok(()),
                false => Err(command
                    .error(format!("{name} needs (set-option {option} true) before the check"))),
            };
        let text = match (name, arguments, &self.last) {
            ("exit", [], _) => return Ok(Response::Exit),
            ("set-logic", [_], _) | ("set-info", [_] | [_, _], _) => return Ok(Response::Success),
            ("set-option", [option, value], _) => {
                return Ok(if self.options.set(option.keyword()?, value)? {
                    Response::Success
                } else {
                    unsupported()
                });
            }
            ("reset", [], _) => {
                // The driver that asked for `success` waits for it once more.
                let waits = self.prints_success();
                *self = Script::default();
                return Ok(if waits {
                    Response::Text("success".into())
                } else {
                    Response::Success
                });
            }
            ("get-option", [option], _) => {
                self.options.get(option.keyword()?).unwrap_or("unsupported").into()
            }
            ("echo", [text @ Form { kind: Kind::Text(_), .. }], _) => text.to_string(),
            ("get-info", [key], _) => self.information(key)?,
            ("get-assertions", [], _) => {
                list(&Vec::from_iter(self.stack.assertions.iter().map(|it| it.form.to_string())))
            }
            ("get-model", [], Last::Sat(model)) => {
                models::definitions(&self.stack, model, command)?
            }
            ("get-value", [terms], Last::Sat(model)) => {
                models::values(&mut self.stack, model, terms.list()?)?
            }
            ("get-assignment", [], Last::Sat(model)) => {
                models::assignment(&self.stack, model, command)?
            }
            ("get-unsat-core", [], Last::Unsat { core, .. }) => {
                needs(":produce-unsat-cores").map(|()| list(core))?
            }
            ("get-unsat-assumptions", [], Last::Unsat { assumptions, .. }) => {
                needs(":produce-unsat-assumptions").map(|()| list(assumptions))?
            }
            (
                "get-model" | "get-assignment" | "get-unsat-core" | "get-unsat-assumptions",
                [],
                last,
            )
            | ("get-value", [_], last) => {
                let (what, word) =
                    if name.contains("unsat") { ("refutation", "unsat") } else { ("model", "sat") };
                let error = command
                    .error(format!("there is no {what}: this must follow an answer of {word}"));
                return if matches!(last, Last::Nothing) {
                    Err(error)
                } else {
                    Ok(Response::Unavailable(error))
                };
            }
            ("declare-codatatypes" | "declare-codatatype" | "declare-heap", ..) => {
                return Err(command.unsupported(&format!("the command {name}")));
            }
            _ if name == "get-proof" || !COMMANDS.contains(&name) => {
                // Such as a misspelt `assert`.
                self.stack.lacks_assertion |= !name.starts_with("get-");
                return Ok(unsupported());
            }
            _ if self.stack.scope.terms.len() > MAX_TERMS => {
                return Err(command.error(format!("the script has over {MAX_TERMS} terms")));
            }
            _ => {
                if !self.stack.change(
                    command,
                    name,
                    arguments,
                    self.options.is_on(":global-declarations"),
                )? {
                    return Err(command.error(format!("{name} does not take these arguments")));
                } else if !name.starts_with("de") || name.ends_with("-rec") {
                    self.last = Last::Nothing;
                }
                return Ok(Response::Success);
            }
        };
        Ok(Response::Text(text))
    }

    fn information(&self, key: &Form) -> Result<String> {
        let value = match (key.keyword()?, &self.last) {
            (":name", _) => quote_text("setcert"),
            (":version", _) => quote_text(env!("CARGO_PKG_VERSION")),
            (":authors", _) => quote_text("the setcert developers"),
            (":error-behavior", _) => "continued-execution".into(),
            (":assertion-stack-levels", _) => self.stack.levels().to_string(),
            (":reason-unknown", Last::Unknown(reason)) => quote_text(reason),
            (":reason-unknown", _) => return Err(key.error("the last answer was not unknown")),
            _ => return Ok("unsupported".into()),
        };
        Ok(format!("({key} {value})"))
    }

    fn check(
        &mut self,
        command: &Form,
        assumptions: &[Form],
        limits: &Limits,
        solver: &mut Solver,
    ) -> Result<Response> {
        let [tracks_names, tracks_assumptions] =
            [":produce-unsat-cores", ":produce-unsat-assumptions"].map(|it| self.options.is_on(it));
        let premises = self.stack.assertions.iter().map(|it| Premise {
            formula: it.formula,
            is_tracked: tracks_names && it.label().is_some(),
            lambda: it.lambda.as_ref().map(|it| it.0),
        });
        let mut premises: Vec<Premise> = premises.collect();
        for assumption in assumptions {
            let formula = self.stack.scope.term_of_sort(assumption, &Sort::Bool)?;
            premises.push(Premise { formula, is_tracked: tracks_assumptions, lambda: None });
        }
        let limits = match self.options.number(":tlimit-per") {
            0 => limits.clone(),
            milliseconds => limits.within(Duration::from_millis(milliseconds)),
        };
        let terms = &mut self.stack.scope.terms;
        (self.last, self.lasting_terms) = (Last::Nothing, Some(terms.len()));
        let Answer { mut verdict, mut notes } = limits
            .enforce(|| check(terms, &premises, &mut |goal| solver(goal, &limits)))
            .unwrap_or_else(|cause| {
                Ok(Answer { verdict: Verdict::Unknown(cause.0.into()), notes: Vec::new() })
            })
            .map_err(|what| command.unsupported(&what))?;
        if self.stack.lacks_assertion && matches!(verdict, Verdict::Sat(_)) {
            // Only a driver that reads the response to each command knows what it has asked.
            match self.prints_success() {
                true => notes.push(LACKS_ASSERTION.into()),
                false => verdict = Verdict::Unknown(LACKS_ASSERTION.into()),
            }
        }
        let (word, reason, last) = match verdict {
            Verdict::Sat(model) => ("sat", None, Last::Sat(model)),
            Verdict::Unsat(used) => ("unsat", None, self.refutation(used, assumptions)),
            Verdict::Unknown(reason) => ("unknown", Some(reason.clone()), Last::Unknown(reason)),
        };
        self.last = last;
        Ok(Response::Checked(Checked { word, reason, notes }))
    }

    fn refutation(&self, mut used: Vec<usize>, assumptions: &[Form]) -> Last {
        used.sort_unstable();
        let assertions = &self.stack.assertions;
        let names = used.iter().filter_map(|&at| assertions.get(at)?.label());
        let assumed =
            used.iter().filter_map(|at| assumptions.get(at.checked_sub(assertions.len())?));
        Last::Unsat {
            core: names.map(Form::to_string).collect(),
            assumptions: assumed.map(Form::to_string).collect(),
        }
    }
}
