//! Checks the number of a goal's solutions in a least model, on sets held as decision diagrams.
//!
//! Each relation is bounded from both sides. Its answers are closed under the clauses, so they
//! include the model's. Its stages follow from earlier ones, so they lie within the model. A negation
//! reads the opposite bound, which is sound by induction on the strata. Where the goal's two bounds
//! meet, they are its solutions. `coq/theories/LeastModel.v` proves this.

mod store;

mod rule;
mod tuples;

pub use rule::{Call, Rules};
pub use store::{Operation, Store};

use crate::budget::Budget;
use crate::tables::{Listing, Solutions, read_program};
use setcert_certificate::definite::Definite;
use setcert_certificate::definite::diagrams::{Diagrams, EMPTY, Mode, Relation, Set, UNIT};
use setcert_certificate::format::Source;
use tuples::Imported;

/// Lists up to `listed` of the goal's solutions.
pub fn check_diagrams(
    goal: &str,
    source: &Source,
    evidence: &Diagrams,
    listed: usize,
    budget: Budget,
) -> Result<(Solutions, Listing), String> {
    let mut program = read_program(goal, source)?;
    let mut store = Store::default();
    store.budget = budget;
    let mut bounds = read_relations(evidence, &program, &mut store)?;
    let goal = program.goal();
    let is_goal =
        |it: &Relation| it.predicate == goal && it.modes.iter().all(|it| *it == Mode::Output);
    if !evidence.relations.first().is_some_and(is_goal) || bounds[0].calls != UNIT {
        return Err("the first relation is not the goal's".into());
    }
    for (number, relation) in evidence.stages.iter().map(|it| *it as usize).enumerate() {
        let derived = fire(&bounds, relation, Side::Lower, &mut store);
        let derived = derived.map_err(|cause| format!("stage {number}: {cause}"))?;
        bounds[relation].lower = store.apply(Operation::Union, bounds[relation].lower, derived)?;
    }
    for (number, relation) in bounds.iter().enumerate() {
        let derived = fire(&bounds, number, Side::Upper, &mut store);
        let derived = derived.map_err(|cause| format!("relation {number}: {cause}"))?;
        if store.apply(Operation::Difference, derived, relation.upper)? != EMPTY {
            return Err(format!("relation {number}: its clauses give an answer that it lacks"));
        }
    }
    let solutions = bounds[0].upper;
    if solutions != bounds[0].lower {
        return Err("the goal has an answer that no stage derives".into());
    }
    let (count, terms) = (store.count(solutions)?, &mut program.terms);
    let tuples = store.list(solutions, listed, terms)?;
    let shown = tuples.iter().map(|it| it.iter().map(|value| terms.show(*value)).collect());
    let listing = (shown.collect(), count <= listed.into());
    Ok((Solutions::Exactly(count), listing))
}

/// What is known of a relation, for its calls.
pub struct Bounds {
    rules: Rules,
    pub calls: Set,
    lower: Set,
    pub upper: Set,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Lower,
    Upper,
}

pub fn read_relations(
    evidence: &Diagrams,
    program: &Definite,
    store: &mut Store,
) -> Result<Vec<Bounds>, String> {
    let (relations, symbols) = (&evidence.relations, &program.terms.symbols);
    let arity = |it: &Relation| Some(symbols.get(it.predicate.0 as usize)?.1);
    if let Some(number) = relations.iter().position(|it| arity(it) != Some(it.modes.len())) {
        return Err(format!("relation {number}: expected a mode for each argument"));
    }
    let sets = Imported::new(evidence, &program.terms, store)?;
    let mut read = |relation: &Relation| {
        let columns = |wanted: &[Mode]| -> Vec<u32> {
            (0..).zip(&relation.modes).filter(|it| wanted.contains(it.1)).map(|it| it.0).collect()
        };
        Ok(Bounds {
            calls: sets.get(relation.calls, &columns(&[Mode::Input]))?,
            lower: EMPTY,
            upper: sets.get(relation.answers, &columns(&[Mode::Input, Mode::Output]))?,
            rules: Rules::new(relation, relations, program, store)?,
        })
    };
    let named =
        |(number, it)| read(it).map_err(|cause: String| format!("relation {number}: {cause}"));
    relations.iter().enumerate().map(named).collect()
}

/// What a relation's clauses give from the bounds on one side.
fn fire(bounds: &[Bounds], relation: usize, side: Side, store: &mut Store) -> Result<Set, String> {
    let Bounds { rules, calls, .. } = bounds.get(relation).ok_or("there is no such relation")?;
    rules.fire(store, *calls, &mut |store, call, inputs| {
        let callee = &bounds[call.relation];
        if (side == Side::Lower) != call.is_negated {
            return Ok(callee.lower);
        }
        // The upper bound says nothing about other calls.
        match store.apply(Operation::Difference, inputs, callee.calls)? {
            EMPTY => Ok(callee.upper),
            _ => Err(format!("it makes a call that relation {} lacks", call.relation)),
        }
    })
}
