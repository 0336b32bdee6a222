//! Checks a model: evaluation, with the kernel's replay of each refutation among its hints.

use crate::budget::Budget;
use crate::evaluate::Evaluator;
use crate::kernel::Kernel;
use hashbrown::HashMap;
use setcert_certificate::format::{Hint, Model};
use setcert_certificate::logic::{Term, Terms};
use setcert_certificate::problem::Problem;

pub(crate) fn check_model(
    problem: &mut Problem,
    model: &Model,
    budget: &mut Budget,
) -> Result<(), String> {
    let variables: Vec<Term> = problem.variables.iter().map(|variable| variable.1).collect();
    match first_falsified(&mut problem.terms, problem.goal, &variables, model, budget)? {
        Some(conjunct) => Err(format!("the model makes {} false", problem.show(conjunct, 200))),
        None => Ok(()),
    }
}

/// A conjunct of `formula` that is false where `variables` have the model's values.
pub(crate) fn first_falsified(
    terms: &mut Terms,
    formula: Term,
    variables: &[Term],
    model: &Model,
    budget: &mut Budget,
) -> Result<Option<Term>, String> {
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
    for (&variable, &term) in variables.iter().zip(&model.values) {
        let value = evaluator.ground_value(term)?;
        evaluator.assign(variable, value);
    }
    evaluator.first_false_conjunct(formula)
}
