//! The declarations and assertions in force, and the commands that change them.

use crate::Result;
use crate::expression::{Expr, Function, Op, Origin};
use crate::reader::{Form, Kind};
use crate::scope::{Meaning, Scope, SortMeaning};
use crate::sort::Sort;
use std::rc::Rc;

pub struct Assertion {
    pub formula: Expr,
    pub form: Form,
    /// The `Lambda`, and its text, if it is `(= f (lambda ...))`.
    pub lambda: Option<(Expr, Form)>,
}

impl Assertion {
    pub fn label(&self) -> Option<&Form> {
        self.form.as_call().filter(|it| it.0 == "!").and_then(|it| Form::label(it.1))
    }
}

struct Frame {
    /// How many levels one `push` has made.
    levels: usize,
    declared: usize,
    assertions: usize,
    lacks_assertion: bool,
}

#[derive(Default)]
pub struct Stack {
    pub scope: Scope,
    pub assertions: Vec<Assertion>,
    /// Whether an assertion that would be in force was refused.
    pub lacks_assertion: bool,
    frames: Vec<Frame>,
}

impl Stack {
    pub fn levels(&self) -> usize {
        self.frames.iter().map(|frame| frame.levels).fold(0, usize::saturating_add)
    }

    /// Says whether the command is one of these.
    pub fn change(
        &mut self,
        command: &Form,
        name: &str,
        arguments: &[Form],
        keeps_names: bool,
    ) -> Result<bool> {
        let count = || arguments.first().map_or(Ok(1), Form::count);
        let no_parameters = Form { kind: Kind::List(Vec::new()), span: command.span };
        match (name, arguments) {
            ("assert", [formula]) => self.assert(formula)?,
            ("declare-const", [name, sort]) => drop(self.declare(name, Vec::new(), sort)?),
            ("declare-fun", [name, parameters, sort]) => {
                let parameters =
                    parameters.list()?.iter().map(|it| self.scope.names.sorts.read(it));
                let parameters = parameters.collect::<Result<_>>()?;
                self.declare(name, parameters, sort)?;
            }
            ("define-const", [name, sort, body]) => {
                self.define(name, &no_parameters, sort, body)?
            }
            ("define-fun", [name, parameters, sort, body]) => {
                self.define(name, parameters, sort, body)?
            }
            ("define-fun-rec", [_, _, _, body]) => {
                self.define_recursively(command, &[(&arguments[..3], body)])?
            }
            ("define-funs-rec", [heads, bodies]) if heads.list()?.len() == bodies.list()?.len() => {
                let pairs =
                    heads.list()?.iter().zip(bodies.list()?).map(|it| Ok((it.0.list()?, it.1)));
                self.define_recursively(command, &pairs.collect::<Result<Vec<_>>>()?)?
            }
            ("declare-sort", [name] | [name, _]) => {
                let arity = arguments.get(1).map_or(Ok(0), Form::count)?;
                self.scope.names.declare_sort(name, SortMeaning::Declared { arity })?;
            }
            ("define-sort", [name, parameters, body]) => {
                let parameters = parameters.symbols()?;
                let trial: Vec<_> =
                    parameters.iter().map(|name| (name.as_str(), Sort::Int)).collect();
                self.scope.names.sorts.read_with(body, &trial)?;
                self.scope
                    .names
                    .declare_sort(name, SortMeaning::Defined { parameters, body: body.clone() })?;
            }
            ("declare-datatype", [name, body]) => {
                self.scope.names.declare_datatypes(&[(name, body)])?
            }
            ("declare-datatypes", [heads, bodies]) => self.declare_datatypes(heads, bodies)?,
            ("push", [] | [_]) => {
                let (declared, assertions) =
                    (self.scope.names.declared.len(), self.assertions.len());
                self.frames.push(Frame {
                    levels: count()?,
                    declared,
                    assertions,
                    lacks_assertion: self.lacks_assertion,
                });
            }
            ("pop", [] | [_]) if count()? > self.levels() => {
                return Err(
                    command.error(format!("only {} levels have been pushed", self.levels()))
                );
            }
            ("pop", [] | [_]) => self.pop(count()?, keeps_names),
            ("reset-assertions", []) => {
                self.frames =
                    vec![Frame { levels: 1, declared: 0, assertions: 0, lacks_assertion: false }];
                self.pop(1, keeps_names);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn pop(&mut self, mut levels: usize, keeps_names: bool) {
        while levels > 0
            && let Some(mut frame) = self.frames.pop()
        {
            let popped = levels.min(frame.levels);
            if popped > 0 {
                self.assertions.truncate(frame.assertions);
                self.lacks_assertion = frame.lacks_assertion;
                self.scope.names.forget_from(if keeps_names { usize::MAX } else { frame.declared });
            }
            (levels, frame.levels) = (levels - popped, frame.levels - popped);
            self.frames.extend((frame.levels > 0).then_some(frame));
        }
    }

    fn assert(&mut self, form: &Form) -> Result<()> {
        let bare =
            form.as_call().filter(|it| it.0 == "!").and_then(|it| it.1.first()).unwrap_or(form);
        let (formula, lambda) = match bare.as_call() {
            Some(("=", [name, lambda] | [lambda, name]))
                if let (Some(_), Some(("lambda", [parameters, body]))) =
                    (name.as_symbol(), lambda.as_call()) =>
            {
                let (formula, term) = self.equation(name, parameters, body)?;
                (formula, Some((term, lambda.clone())))
            }
            _ => (self.scope.term_of_sort(form, &Sort::Bool)?, None),
        };
        self.assertions.push(Assertion { formula, form: form.clone(), lambda });
        Ok(())
    }

    /// That the function has this body at all arguments, and the `Lambda` of that body.
    fn equation(&mut self, name: &Form, parameters: &Form, form: &Form) -> Result<(Expr, Expr)> {
        let (variables, body) = self.scope.under(parameters, |scope| scope.term(form))?;
        let applied = self.scope.application(name, &variables)?;
        self.scope.expect_sort(form, body, &self.scope.terms[applied].sort)?;
        let terms = &mut self.scope.terms;
        let equation = terms.formula(Op::Equal, &[applied, body]);
        let lambda =
            if variables.is_empty() { body } else { terms.binder(Op::Lambda, &variables, body) };
        Ok((terms.binder(Op::Forall, &variables, equation), lambda))
    }

    fn declare(
        &mut self,
        name: &Form,
        mut parameters: Vec<Sort>,
        mut result: &Form,
    ) -> Result<Rc<Function>> {
        let sorts = &mut self.scope.names.sorts;
        while let Some(("->", [more @ .., last])) = result.as_call() {
            parameters.extend(more.iter().map(|it| sorts.read(it)).collect::<Result<Vec<_>>>()?);
            result = last;
        }
        let origin = Origin::Declared(name.symbol()?.into());
        let function = Rc::new(Function { origin, parameters, result: sorts.read(result)? });
        self.scope.names.declare(name, Meaning::Function(function.clone()))?;
        Ok(function)
    }

    fn define(&mut self, name: &Form, parameters: &Form, result: &Form, body: &Form) -> Result<()> {
        if let (Some(("->", [.., result])), Some(("lambda", [inner, body])), []) =
            (result.as_call(), body.as_call(), parameters.list()?)
        {
            return self.define(name, inner, result, body);
        }
        let result = self.scope.names.sorts.read(result)?;
        let (variables, term) =
            self.scope.under(parameters, |scope| scope.term_of_sort(body, &result))?;
        let meaning = match variables.is_empty() {
            true => Meaning::Term(term),
            false => Meaning::Macro(self.scope.terms.binder(Op::Lambda, &variables, term)),
        };
        self.scope.names.declare(name, meaning)
    }

    /// Each has a name, parameters and a sort, and then a body. The standard makes them axioms.
    fn define_recursively(&mut self, command: &Form, functions: &[(&[Form], &Form)]) -> Result<()> {
        for (head, body) in functions {
            let [name, parameters, result] = head else {
                return Err(body.error("expected a name, parameters and a sort for this body"));
            };
            let variables = self.scope.under(parameters, |_| Ok(()))?.0;
            self.declare(name, self.scope.terms.sorts(&variables), result)?;
        }
        for (head, body) in functions {
            let formula = self.equation(&head[0], &head[1], body)?.0;
            self.assertions.push(Assertion { formula, form: command.clone(), lambda: None });
        }
        Ok(())
    }

    fn declare_datatypes(&mut self, heads: &Form, bodies: &Form) -> Result<()> {
        let (names, forms) = (heads.list()?, bodies.list()?);
        if names.is_empty() {
            // Before version 2.6, each name stood with its constructors.
            let split = |form: &Form| {
                let (name, rest) = form.head_and_rest()?;
                Ok((name.clone(), Form { kind: Kind::List(rest.to_vec()), span: form.span }))
            };
            let owned = forms.iter().map(split).collect::<Result<Vec<_>>>()?;
            return self
                .scope
                .names
                .declare_datatypes(&Vec::from_iter(owned.iter().map(|it| (&it.0, &it.1))));
        } else if names.len() != forms.len() {
            return Err(bodies.error("expected a list of constructors for each datatype"));
        }
        let pairs = names.iter().zip(forms).map(|(head, body)| Ok((head.head_and_rest()?.0, body)));
        self.scope.names.declare_datatypes(&pairs.collect::<Result<Vec<_>>>()?)
    }
}
