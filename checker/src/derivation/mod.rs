//! The replay of a derivation tree, one node at a time.

mod normal;
mod rewrite;
mod store;

pub use store::Store;

use crate::budget::Budget;
use crate::evaluate::Evaluator;
use crate::model::Assignment;
use hashbrown::HashMap;
use setcert_certificate::derivation::{Derivation, Node};
use setcert_certificate::format::Model;
use setcert_certificate::logic::{Op, Printer, Sort, Term, unused};
use setcert_certificate::problem::Problem;

/// The most bytes that are shown of one term.
const MAX_SHOWN: usize = 10_000;

/// Checks the tree, and returns the answer at each leaf that has one, and a solution of the first.
pub(crate) fn replay(
    problem: Problem,
    derivation: &Derivation,
    budget: Budget,
) -> Result<(Vec<String>, Option<Assignment>), String> {
    let (variables, mut first) = (problem.variables.clone(), None);
    let (mut store, mut answers) = (Store::new(problem, budget), Vec::new());
    for (number, node) in derivation.nodes.iter().enumerate() {
        let mut apply = || {
            match node {
                Node::Answer(model) => {
                    if answers.is_empty() {
                        first = solution(&mut store, &variables, model).ok();
                    }
                    answers.push(describe(&mut store, &variables)?)
                }
                Node::Abandon if derivation.is_complete => {
                    return Err("a branch is abandoned in a tree that claims all answers".into());
                }
                _ => {}
            }
            store.apply(node)
        };
        apply().map_err(|cause| format!("node {number}: {cause}"))?;
    }
    match (derivation.is_complete, store.is_finished(), answers.is_empty()) {
        (true, false, _) => Err("a branch is left out of a tree that claims all answers".into()),
        (false, _, true) => {
            Err("the tree has no answer, and does not claim that none exists".into())
        }
        _ => Ok((answers, first)),
    }
}

/// The named variables' values at a leaf, under its model. What is left open gets a value of its sort.
fn solution(
    store: &mut Store,
    variables: &[(String, Term)],
    model: &Model,
) -> Result<Assignment, String> {
    let constrained = store.conjunction(&store.live())?.1;
    let mut known: HashMap<Term, Term> =
        constrained.into_iter().zip(model.values.clone()).collect();
    let mut bindings = Vec::new();
    for (name, variable) in variables.iter().filter(|(name, _)| name != "_") {
        let term = store.normal(*variable)?;
        for open in store.variables_of(term) {
            let value = match store.sort(open) {
                Some(Sort::Set) => Term::EMPTY,
                Some(Sort::Tree) => Term::NIL,
                Some(Sort::String) => {
                    let empty = store.terms.symbol("");
                    store.terms.make(Op::Str(empty), &[])
                }
                Some(Sort::Integer) | None => store.terms.int(0),
            };
            known.entry(open).or_insert(value);
        }
        bindings.push((name, term));
    }
    let mut evaluator = Evaluator::without_hints(&mut store.terms, &mut store.budget);
    for (variable, term) in known {
        let value = evaluator.ground_value(term)?;
        evaluator.assign(variable, value);
    }
    bindings.into_iter().map(|(name, term)| Ok((name.clone(), evaluator.value_of(term)?))).collect()
}

/// The bindings of the named variables, and the constraints that are left.
fn describe(store: &mut Store, variables: &[(String, Term)]) -> Result<String, String> {
    let (mut bindings, mut constraints) = (Vec::new(), Vec::new());
    for (name, variable) in variables.iter().filter(|(name, _)| name != "_") {
        let value = store.normal(*variable)?;
        constraints.extend(store.sort_tests(value));
        bindings.extend((value != *variable).then_some((name, value)));
    }
    constraints.push(store.conjunction(&store.live())?.0);
    let constraints = store.terms.and(&constraints);
    let is_taken = |name: &str| variables.iter().any(|variable| variable.0 == name);
    let name = |term: Term| {
        let Op::Var(number) = store.terms.op(term) else { return None };
        let own = variables.get(number as usize).map(|(name, _)| name.clone());
        own.filter(|name| name != "_")
            .or_else(|| Some(unused(format!("_{}", term.index()), is_taken)))
    };
    let show = |term| Printer::print(&store.terms, term, &name, MAX_SHOWN);
    let mut parts: Vec<String> =
        bindings.into_iter().map(|(name, value)| format!("{name} = {}", show(value))).collect();
    if constraints != Term::TRUE || parts.is_empty() {
        parts.push(show(constraints));
    }
    Ok(parts.join(", "))
}
