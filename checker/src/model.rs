//! Checks a model: evaluation, with the kernel's replay of each refutation among its hints.

use crate::budget::Budget;
use crate::evaluate::Evaluator;
use crate::kernel::Kernel;
use hashbrown::HashMap;
use setcert_certificate::format::{Hint, Model};
use setcert_certificate::logic::{Term, Terms, Value};
use setcert_certificate::problem::Problem;

/// The value of each named variable.
pub type Assignment = Vec<(String, Value)>;

pub(crate) fn check_model(
    problem: &mut Problem,
    model: &Model,
    budget: &mut Budget,
) -> Result<Assignment, String> {
    let variables: Vec<Term> = problem.variables.iter().map(|variable| variable.1).collect();
    let values = evaluate(&mut problem.terms, problem.goal, &variables, model, budget)?;
    let values = values.map_err(|it| format!("the model makes {} false", problem.show(it, 200)))?;
    let named = problem.variables.iter().zip(values).filter(|((name, _), _)| name != "_");
    Ok(named.map(|((name, _), value)| (name.clone(), value)).collect())
}

/// The values that the model gives to `variables`, or a conjunct of `formula` that they make false.
pub(crate) fn evaluate(
    terms: &mut Terms,
    formula: Term,
    variables: &[Term],
    model: &Model,
    budget: &mut Budget,
) -> Result<Result<Vec<Value>, Term>, String> {
    if model.values.len() != variables.len() {
        return Err(format!(
            "the model has {} values for {} variables",
            model.values.len(),
            variables.len()
        ));
    }
    let hints: HashMap<Term, &Hint> =
        model.hints.iter().map(|(formula, hint)| (*formula, hint)).collect();
    let mut oracle = |terms: &mut Terms, formula, budget: &mut Budget| match hints.get(&formula) {
        Some(Hint::Refutation(steps)) => {
            Kernel::new(terms, formula, budget).refute(steps).map(|()| Hint::Refutation(Vec::new()))
        }
        Some(&hint) => Ok(hint.clone()),
        None => Err("the model lacks a hint for a quantifier that cannot be evaluated".into()),
    };
    let mut evaluator = Evaluator::new(terms, budget, &mut oracle);
    let mut values = Vec::with_capacity(variables.len());
    for (&variable, &term) in variables.iter().zip(&model.values) {
        let value = values.push_mut(evaluator.ground_value(term)?).clone();
        evaluator.assign(variable, value);
    }
    Ok(evaluator.first_false_conjunct(formula)?.map_or(Ok(values), Err))
}
