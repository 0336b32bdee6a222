//! The commands.

use crate::Result;
use crate::expression::{Expr, Function, Origin};
use crate::model::{Definition, Model};
use crate::reader::{Form, Kind, quote_symbol, quote_text};
use crate::scope::{Meaning, Scope};
use crate::sort::Sort;
use crate::translation::Translator;
use rustc_hash::FxHashMap;
use setcert_certificate::logic::Value;

/// The most elements of one value that `get-model` writes, and that a summary does.
const MAX_WRITTEN: usize = 100_000;
const MAX_SUMMARISED: usize = 1_000;

pub enum Outcome {
    /// With the value of each variable of the goal.
    Sat(Vec<(String, Value)>),
    Unsat,
    Unknown(String),
}

/// Decides the text of a goal, with types on.
pub type Solve<'a> = dyn FnMut(String) -> Outcome + 'a;

pub enum Response {
    Success,
    Text(String),
    /// `sat`, `unsat` or `unknown`.
    Verdict(&'static str),
    Exit,
}

struct Frame {
    /// How many levels one `push` has made.
    levels: usize,
    declared: usize,
    assertions: usize,
}

#[derive(Default)]
pub struct Script {
    pub prints_success: bool,
    keeps_declarations: bool,
    scope: Scope,
    assertions: Vec<Expr>,
    frames: Vec<Frame>,
    model: Option<Model>,
    reason: Option<String>,
}

impl Script {
    pub fn execute(&mut self, command: &Form, solve: &mut Solve) -> Result<Response> {
        let (name, arguments) =
            command.as_call().ok_or_else(|| command.error("expected a command in parentheses"))?;
        let text = match (name, arguments) {
            ("exit", []) => return Ok(Response::Exit),
            ("set-logic", [_]) | ("set-info", [_] | [_, _]) => return Ok(Response::Success),
            ("set-option", [option, value]) => return Ok(self.set_option(option.symbol()?, value)),
            ("check-sat", []) => return self.check(command, &[], solve),
            ("check-sat-assuming", [assumptions]) => {
                return self.check(command, assumptions.list()?, solve);
            }
            ("echo", [text @ Form { kind: Kind::Text(_), .. }]) => text.to_string(),
            ("get-info", [key]) => self.information(key)?,
            ("get-model", []) => self.definitions(command)?,
            ("get-value", [terms]) => self.values(command, terms.list()?, solve)?,
            _ => {
                self.change(command, name, arguments)?;
                if !name.starts_with("de") {
                    self.model = None;
                }
                return Ok(Response::Success);
            }
        };
        Ok(Response::Text(text))
    }

    /// Options that tune a solver are accepted, since there is nothing to tune.
    fn set_option(&mut self, option: &str, value: &Form) -> Response {
        let is_on = value.as_symbol() == Some("true");
        match option {
            ":print-success" => self.prints_success = is_on,
            ":global-declarations" => self.keeps_declarations = is_on,
            ":regular-output-channel" => return Response::Text("unsupported".into()),
            _ => {}
        }
        Response::Success
    }

    fn information(&self, key: &Form) -> Result<String> {
        let value = match key.symbol()? {
            ":name" => quote_text("setcert"),
            ":version" => quote_text(env!("CARGO_PKG_VERSION")),
            ":authors" => quote_text("the setcert developers"),
            ":error-behavior" => "immediate-exit".into(),
            ":assertion-stack-levels" => self.levels().to_string(),
            ":reason-unknown" => quote_text(
                self.reason.as_ref().ok_or_else(|| key.error("the last answer was not unknown"))?,
            ),
            _ => return Ok("unsupported".into()),
        };
        Ok(format!("({key} {value})"))
    }

    fn levels(&self) -> usize {
        self.frames.iter().map(|frame| frame.levels).fold(0, usize::saturating_add)
    }

    /// The commands that change the declarations or the assertions.
    fn change(&mut self, command: &Form, name: &str, arguments: &[Form]) -> Result<()> {
        let count = || arguments.first().map_or(Ok(1), Form::count);
        match (name, arguments) {
            ("assert", [formula]) => {
                self.assertions.push(self.scope.term_of_sort(formula, &Sort::Bool)?)
            }
            ("declare-const", [name, sort]) => self.declare_function(name, &[], sort)?,
            ("declare-fun", [name, parameters, sort]) => {
                self.declare_function(name, parameters.list()?, sort)?
            }
            ("define-const", [name, sort, body]) => {
                self.define_function(name, Vec::new(), sort, body)?
            }
            ("define-fun", [name, parameters, sort, body]) => {
                let parameters = self.scope.parameters(parameters)?;
                self.define_function(name, parameters, sort, body)?;
            }
            ("declare-sort", [name] | [name, _]) => {
                let arity = arguments.get(1).map_or(Ok(0), Form::count)?;
                self.scope.declare(name, Meaning::DeclaredSort { arity })?;
            }
            ("define-sort", [name, parameters, body]) => {
                let names =
                    parameters.list()?.iter().map(Form::symbol).collect::<Result<Vec<_>>>()?;
                self.scope
                    .sort(body, &names.iter().map(|&name| (name, Sort::Int)).collect::<Vec<_>>())?;
                let parameters = names.into_iter().map(String::from).collect();
                self.scope
                    .declare(name, Meaning::DefinedSort { parameters, body: body.clone() })?;
            }
            ("push", [] | [_]) => {
                let (declared, assertions) = (self.scope.declared.len(), self.assertions.len());
                self.frames.push(Frame { levels: count()?, declared, assertions });
            }
            ("pop", [] | [_]) if count()? > self.levels() => {
                return Err(
                    command.error(format!("only {} levels have been pushed", self.levels()))
                );
            }
            ("pop", [] | [_]) => self.pop(count()?),
            ("reset-assertions", []) => {
                self.frames = vec![Frame { levels: 1, declared: 0, assertions: 0 }];
                self.pop(1);
            }
            ("reset", []) => *self = Script::default(),
            _ if COMMANDS.contains(&name) => {
                return Err(command.error(format!("{name} does not take these arguments")));
            }
            _ => return Err(command.unsupported(&format!("the command {name}"))),
        }
        Ok(())
    }

    fn pop(&mut self, mut levels: usize) {
        while levels > 0
            && let Some(mut frame) = self.frames.pop()
        {
            self.assertions.truncate(frame.assertions);
            if !self.keeps_declarations {
                self.scope.forget_from(frame.declared.min(self.scope.declared.len()));
            }
            let popped = levels.min(frame.levels);
            (levels, frame.levels) = (levels - popped, frame.levels - popped);
            self.frames.extend((frame.levels > 0).then_some(frame));
        }
    }

    fn declare_function(&mut self, name: &Form, parameters: &[Form], result: &Form) -> Result<()> {
        let function = Function {
            origin: Origin::Declared(name.symbol()?.into()),
            parameters: parameters
                .iter()
                .map(|it| self.scope.sort(it, &[]))
                .collect::<Result<_>>()?,
            result: self.scope.sort(result, &[])?,
        };
        self.scope.declare(name, Meaning::Function(function.into()))
    }

    fn define_function(
        &mut self,
        name: &Form,
        parameters: Vec<(String, Sort)>,
        result: &Form,
        body: &Form,
    ) -> Result<()> {
        let result = self.scope.sort(result, &[])?;
        let variables = parameters
            .iter()
            .map(|(name, sort)| (name.as_str(), self.scope.expressions.variable(sort.clone())));
        let variables: Vec<(&str, Expr)> = variables.collect();
        let term = self.scope.term_with(&variables, body)?;
        self.scope.expect_sort(body, term, &result)?;
        let meaning = match parameters.is_empty() {
            true => Meaning::Term(term),
            false => Meaning::Macro { parameters, body: body.clone() },
        };
        self.scope.declare(name, meaning)
    }

    fn check(
        &mut self,
        command: &Form,
        assumptions: &[Form],
        solve: &mut Solve,
    ) -> Result<Response> {
        let assumptions = assumptions.iter().map(|it| self.scope.term_of_sort(it, &Sort::Bool));
        let assumptions = assumptions.collect::<Result<Vec<_>>>()?;
        let mut translator = Translator::new(&self.scope.expressions, None);
        self.assertions.iter().chain(&assumptions).for_each(|&formula| translator.assert(formula));
        translator.refusal.as_ref().map_or(Ok(()), |it| Err(command.unsupported(it)))?;
        (self.model, self.reason) = (None, None);
        Ok(Response::Verdict(match solve(translator.goal()) {
            Outcome::Sat(values) => {
                let mut values: FxHashMap<String, Value> = values.into_iter().collect();
                let functions = translator.functions.into_iter();
                let values = functions
                    .filter_map(|(function, name)| Some((function, values.remove(&name)?)));
                self.model = Some(Model::new(values.collect()));
                "sat"
            }
            Outcome::Unsat => "unsat",
            Outcome::Unknown(reason) => {
                self.reason = Some(reason);
                "unknown"
            }
        }))
    }

    fn expect_model(&self, command: &Form) -> Result<()> {
        match &self.model {
            None => Err(command.error("there is no model: this must follow an answer of sat")),
            Some(model) if model.extent() > MAX_WRITTEN => {
                Err(command.error(format!("the model has a set of over {MAX_WRITTEN} elements")))
            }
            Some(_) => Ok(()),
        }
    }

    /// Each declared function, with the parameters and the body that the last model gives it.
    fn meanings(&mut self, limit: usize) -> Vec<(&str, &Sort, Option<Definition>)> {
        let Some(model) = &mut self.model else { return Vec::new() };
        let functions = self.scope.declared.iter().filter_map(|(name, meaning)| match &**meaning {
            Meaning::Function(it) => Some((name.as_str(), &it.result, model.definition(it, limit))),
            _ => None,
        });
        functions.collect()
    }

    /// The last model, as a name and a value for each declared function.
    pub fn summary(&mut self) -> Vec<(String, String)> {
        let value = |definition| match definition {
            Some((parameters, body)) if parameters == "()" => body,
            Some((parameters, body)) => format!("(lambda {parameters} {body})"),
            None => format!("... over {MAX_SUMMARISED} elements"),
        };
        self.meanings(MAX_SUMMARISED).into_iter().map(|it| (it.0.into(), value(it.2))).collect()
    }

    fn definitions(&mut self, command: &Form) -> Result<String> {
        self.expect_model(command)?;
        let lines =
            self.meanings(MAX_WRITTEN).into_iter().filter_map(|(name, sort, definition)| {
                let (parameters, body) = definition?;
                Some(format!("(define-fun {} {parameters} {sort} {body})\n", quote_symbol(name)))
            });
        Ok(format!("(\n{})", lines.collect::<String>()))
    }

    /// Solves for the terms' values, with each function fixed as the model has it.
    fn values(&mut self, command: &Form, forms: &[Form], solve: &mut Solve) -> Result<String> {
        self.expect_model(command)?;
        let terms = forms.iter().map(|form| self.scope.term(form)).collect::<Result<Vec<_>>>()?;
        let mut translator = Translator::new(&self.scope.expressions, self.model.as_ref());
        let names: Vec<String> = terms.iter().map(|&term| translator.observe(term)).collect();
        translator.refusal.as_ref().map_or(Ok(()), |it| Err(command.unsupported(it)))?;
        let (goal, choices) = (translator.goal(), translator.functions);
        let (values, model) = match (solve(goal), &mut self.model) {
            (Outcome::Sat(values), Some(model)) => (values, model),
            (Outcome::Unknown(reason), _) => {
                return Err(command.error(format!("the values are unknown: {reason}")));
            }
            _ => return Err(command.error("the model gives these terms no values")),
        };
        let values: FxHashMap<String, Value> = values.into_iter().collect();
        choices.into_iter().for_each(|(choice, name)| model.set(choice, values[&name].clone()));
        let pairs = forms.iter().zip(terms).zip(names).map(|((form, term), name)| {
            format!("({form} {})", model.show(&values[&name], &self.scope.expressions[term].sort))
        });
        Ok(format!("({})", pairs.collect::<Vec<_>>().join(" ")))
    }
}

#[rustfmt::skip]
const COMMANDS: [&str; 21] = [
    "assert", "check-sat", "check-sat-assuming", "declare-const", "declare-fun", "declare-sort",
    "define-const", "define-fun", "define-sort", "echo", "exit", "get-info", "get-model",
    "get-value", "pop", "push", "reset", "reset-assertions", "set-info", "set-logic", "set-option",
];
