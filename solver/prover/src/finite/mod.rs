//! Models of goals whose variables all have finitely many values, by propositional search.
//!
//! A set is a literal for each possible member, and any other variable one for each possible value.
//! This finds models only: a goal that has none is left to the search, which logs a proof.

mod bounds;
mod circuit;
mod plan;
mod symbolic;
mod translate;

use crate::task::{Decision, Task};
use crate::validation::Hints;
use circuit::Circuit;
use setcert_certificate::logic::{Terms, Value};
use symbolic::Symbolic;
use translate::Translator;

/// What one unit of a search's work is worth, in units of translation and in time.
const TRANSLATION_FOR_WORK: u64 = 100;
const WORK_FOR_CONFLICT: u64 = 40;

pub enum Finder {
    /// The translation has been given up at this much work.
    Untranslated(u64),
    /// With the value of each variable of the task, if the goal has it.
    Solving(Box<Circuit>, Vec<Option<Symbolic>>),
    Ended,
}

impl Finder {
    pub fn new() -> Finder {
        Finder::Untranslated(0)
    }

    pub fn is_solving(&self) -> bool {
        matches!(self, Finder::Solving(..))
    }

    /// Goes on for a few times as long as a search takes for `work`.
    pub fn run(
        &mut self,
        task: &Task,
        terms: &mut Terms,
        hints: &mut Hints,
        work: u64,
    ) -> Option<Decision> {
        if matches!(*self, Finder::Untranslated(last) if work >= 3 * last) {
            *self = match task
                .limits
                .enforce_work(work.saturating_mul(TRANSLATION_FOR_WORK), || translate(task, terms))
            {
                Ok(finder) => finder.unwrap_or(Finder::Ended),
                Err(_) => Finder::Untranslated(work),
            };
        }
        let Finder::Solving(circuit, values) = self else { return None };
        let value = |circuit: &Circuit, it: &Option<Symbolic>| {
            it.as_ref().map_or(Value::Nil, |it| it.value(circuit))
        };
        let decision = circuit.solve(work / WORK_FOR_CONFLICT)?.then(|| {
            let values =
                task.variables.iter().copied().zip(values.iter().map(|it| value(circuit, it)));
            hints.validate(task, terms, &values.collect(), &mut 0).ok()
        });
        *self = Finder::Ended;
        decision?
    }
}

fn translate(task: &Task, terms: &mut Terms) -> Option<Finder> {
    let mut facts = bounds::facts(terms, task.claim)?;
    let mut translator = Translator::new(terms, Circuit::new(task.limits));
    bounds::give_values(&mut translator, &facts)?;
    // What simple facts settle needs no clauses in the others.
    facts.sort_by_key(|&fact| translator.terms.depth(fact));
    facts.into_iter().try_for_each(|fact| translator.assert(fact))?;
    let values = task.variables.iter().map(|it| translator.values.get(it).cloned()).collect();
    Some(Finder::Solving(Box::new(translator.circuit), values))
}
