//! The commands that show a model.

use super::stack::Stack;
use crate::Result;
use crate::evaluation::{Evaluated, Evaluator};
use crate::expression::{Function, Op};
use crate::model::Model;
use crate::reader::{Form, quote_symbol};
use crate::scope::Meaning;
use crate::sort::Sort;
use std::rc::Rc;

/// The most elements of one value that a summary writes.
const MAX_SUMMARISED: usize = 1_000;

/// The parameters and the body of a `define-fun`, unless the value has over `limit` elements.
fn definition(
    stack: &Stack,
    (model, evaluator): (&Model, &mut Evaluator),
    function: &Function,
    limit: usize,
) -> Evaluated<Option<(String, String)>> {
    if function.parameters.is_empty() || model.too_large.contains(function) {
        let value = evaluator.apply(function, Vec::new())?;
        return Ok((value.extent() <= limit).then(|| ("()".into(), value.show(&function.result))));
    }
    let mut lambdas = stack.assertions.iter().filter_map(|it| it.lambda.as_ref());
    let written = lambdas.find(|it| model.defined.get(function) == Some(&it.0));
    Ok(match written.and_then(|it| it.1.as_call()) {
        Some((_, [parameters, body])) => Some((parameters.to_string(), body.to_string())),
        _ => model
            .tables
            .get(function)
            .is_none_or(|it| it.len() <= limit)
            .then(|| model.show_table(function)),
    })
}

/// The declared functions. One that is given by a `lambda` comes after those that it mentions.
fn functions<'a>(stack: &'a Stack, model: &Model) -> Vec<(&'a str, &'a Rc<Function>)> {
    fn height(stack: &Stack, model: &Model, function: &Function) -> usize {
        let Some(&lambda) = model.defined.get(function).filter(|_| !function.parameters.is_empty())
        else {
            return 0;
        };
        let mentioned =
            stack.scope.terms.parts(&[lambda]).into_iter().filter_map(|it| {
                match &stack.scope.terms[it].op {
                    Op::Apply(other) => Some(height(stack, model, other)),
                    _ => None,
                }
            });
        1 + mentioned.max().unwrap_or(0)
    }
    let declared = stack.scope.names.declared.iter().filter_map(|(name, meaning)| match meaning {
        Some(Meaning::Function(function)) => Some((name.as_str(), function)),
        _ => None,
    });
    let mut functions: Vec<_> = declared.collect();
    functions.sort_by_cached_key(|it| height(stack, model, it.1));
    functions
}

pub fn summary(stack: &Stack, model: &Model) -> Vec<(String, String)> {
    let mut evaluator = Evaluator::new(&stack.scope.terms, model);
    let entry = |(name, function): (&str, &Rc<Function>)| {
        let value = match definition(stack, (model, &mut evaluator), function, MAX_SUMMARISED) {
            Ok(Some((parameters, body))) if parameters == "()" => body,
            Ok(Some((parameters, body))) => format!("(lambda {parameters} {body})"),
            _ => format!("... over {MAX_SUMMARISED} elements"),
        };
        (name.into(), value)
    };
    functions(stack, model).into_iter().map(entry).collect()
}

pub fn definitions(stack: &Stack, model: &Model, command: &Form) -> Result<String> {
    let (mut evaluator, mut text) =
        (Evaluator::new(&stack.scope.terms, model), String::from("(\n"));
    for (name, function) in functions(stack, model) {
        let found = definition(stack, (model, &mut evaluator), function, usize::MAX);
        let (parameters, body) = found.map_err(|cause| command.error(cause.0))?.unwrap_or_default();
        text += &format!(
            "(define-fun {} {parameters} {} {body})\n",
            quote_symbol(name),
            function.result
        );
    }
    Ok(text + ")")
}

pub fn values(stack: &mut Stack, model: &Model, forms: &[Form]) -> Result<String> {
    stack.scope.admits_abstract_values = true;
    let terms = forms.iter().map(|form| stack.scope.term(form)).collect::<Result<Vec<_>>>();
    stack.scope.admits_abstract_values = false;
    let (mut evaluator, mut pairs) = (Evaluator::new(&stack.scope.terms, model), Vec::new());
    for (form, term) in forms.iter().zip(terms?) {
        let value = evaluator.value(term).map_err(|cause| form.error(cause.0))?;
        pairs.push(format!("({form} {})", value.show(&stack.scope.terms[term].sort)));
    }
    Ok(format!("({})", pairs.join(" ")))
}

pub fn assignment(stack: &Stack, model: &Model, command: &Form) -> Result<String> {
    let (mut evaluator, mut pairs) = (Evaluator::new(&stack.scope.terms, model), Vec::new());
    for (name, meaning) in &stack.scope.names.declared {
        if let Some(Meaning::Label(term)) = *meaning
            && stack.scope.terms[term].sort == Sort::Bool
        {
            let holds = evaluator.holds(term).map_err(|cause| command.error(cause.0))?;
            pairs.push(format!("({} {holds})", quote_symbol(name)));
        }
    }
    Ok(format!("({})", pairs.join(" ")))
}
