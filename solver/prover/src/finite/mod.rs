//! Models of goals whose variables all have finitely many values, by propositional search.
//!
//! A set is a literal for each possible member, and any other variable one for each possible value.
//! A set that nothing bounds is drawn from a few atoms, which finds small models of specifications.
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

/// For one unit of a search's work: the units of translation, and the inverse of the conflicts.
/// Where the goal's own bounds hold, the finder is the best hope and gets most of the time.
const BOUNDED_SHARE: [u64; 2] = [100, 40];
const SCOPED_SHARE: [u64; 2] = [4, 600];
const MAX_SCOPE: usize = 3;

pub struct Finder {
    /// How many atoms a set is drawn from if the goal gives it no bound.
    scope: usize,
    is_scoped: bool,
    state: State,
}

enum State {
    /// The translation has been given up at this much work.
    Untranslated(u64),
    /// With the value of each variable of the task, if the goal has it.
    Solving(Box<Circuit>, Vec<Option<Symbolic>>),
    Ended,
}

impl Finder {
    pub fn new() -> Finder {
        Finder { scope: 1, is_scoped: false, state: State::Untranslated(0) }
    }

    /// Whether it is searching all the models that the goal can have.
    pub fn is_solving(&self) -> bool {
        !self.is_scoped && matches!(self.state, State::Solving(..))
    }

    fn share(&self) -> [u64; 2] {
        if self.is_scoped { SCOPED_SHARE } else { BOUNDED_SHARE }
    }

    pub fn run(
        &mut self,
        task: &Task,
        terms: &mut Terms,
        hints: &mut Hints,
        work: u64,
    ) -> Option<Decision> {
        if matches!(self.state, State::Untranslated(last) if work >= 2 * last) {
            let units = work.saturating_mul(self.share()[0]);
            self.state = match task.limits.enforce_work(units, || self.translate(task, terms)) {
                Ok(Some(state)) => state,
                Ok(None) => State::Ended,
                Err(_) => State::Untranslated(work),
            };
        }
        let conflicts = work / self.share()[1];
        let State::Solving(circuit, values) = &mut self.state else { return None };
        let value = |circuit: &Circuit, it: &Option<Symbolic>| {
            it.as_ref().map_or(Value::Nil, |it| it.value(circuit))
        };
        let decision = circuit.solve(conflicts)?.then(|| {
            let values =
                task.variables.iter().copied().zip(values.iter().map(|it| value(circuit, it)));
            hints.validate(task, terms, &values.collect(), &mut 0).ok()
        });
        self.scope += 1;
        self.state = if self.is_scoped && self.scope <= MAX_SCOPE {
            State::Untranslated(0)
        } else {
            State::Ended
        };
        decision?
    }

    fn translate(&mut self, task: &Task, terms: &mut Terms) -> Option<State> {
        let mut facts = bounds::facts(terms, task.claim)?;
        let mut translator = Translator::new(terms, Circuit::new(task.limits));
        self.is_scoped = bounds::give_values(&mut translator, &facts, self.scope)?;
        // What simple facts settle needs no clauses in the others.
        facts.sort_by_key(|&fact| translator.terms.depth(fact));
        let is_translated =
            facts.into_iter().try_for_each(|fact| translator.assert(fact)).is_some();
        let values = task.variables.iter().map(|it| translator.values.get(it).cloned()).collect();
        (is_translated || translator.circuit.is_refuted())
            .then(|| State::Solving(Box::new(translator.circuit), values))
    }
}
