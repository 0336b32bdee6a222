//! Guessing what functions give at the arguments that a goal does not mention.

use crate::evaluation::Evaluator;
use crate::expression::{Expr, Expressions, Op, Origin};
use crate::model::{Model, Table};
use crate::value::Value;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The model, with each function giving elsewhere what it gives most often in the goal's terms. A
/// quantifier with infinitely many instances can hold only through such a result.
pub fn completed(terms: &Expressions, model: &Model, parts: &[Expr]) -> Model {
    let (mut evaluator, mut seen) =
        (Evaluator::new(terms, model), FxHashMap::<_, Table>::default());
    for &part in parts.iter().filter(|&&it| terms[it].free.is_empty()) {
        if let (Op::Apply(function), arguments @ [_, ..]) =
            (&terms[part].op, &terms[part].arguments[..])
            && matches!(function.origin, Origin::Declared(_))
            && let Ok(arguments) = arguments.iter().map(|&it| evaluator.value(it)).collect()
            && let Ok(result) = evaluator.value(part)
        {
            seen.entry(function.clone()).or_default().insert(arguments, result);
        }
    }
    let mut completed = model.clone();
    for (function, table) in seen {
        let mut counts = BTreeMap::<&Value, usize>::new();
        table.values().for_each(|result| *counts.entry(result).or_default() += 1);
        let usual = counts.into_iter().max_by_key(|it| it.1).map(|it| it.0.clone());
        completed.usual.extend(usual.map(|it| (function.clone(), it)));
        completed.tables.entry(function).or_default().extend(table);
    }
    completed
}
