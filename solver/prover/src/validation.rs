//! Evaluating a candidate model, and finding the hints that the checker will need for it.

use crate::task::{Decision, Task};
use rustc_hash::FxHashMap;
use setcert_certificate::format::{Hint, Model};
use setcert_certificate::logic::{Term, Terms, Value};
use setcert_check::internal::{Budget, Evaluator};

/// How many hints may wait for one another.
const MAX_NESTING: u32 = 400;

/// Decides the goal that a hint is about.
type Prover = fn(&Task, &mut Terms, &mut Hints) -> Decision;

pub struct Hints {
    /// The hint for each ground `Exists` that has been asked about, or why there is none.
    known: FxHashMap<Term, Result<Hint, String>>,
    decide: Prover,
}

impl Hints {
    pub fn new(decide: Prover) -> Hints {
        Hints { known: FxHashMap::default(), decide }
    }

    pub fn validate(
        &mut self,
        task: &Task,
        terms: &mut Terms,
        values: &FxHashMap<Term, Value>,
        work: &mut u64,
    ) -> Result<Decision, String> {
        let value =
            |it| task.evaluated.and_then(|known| known.values.get(it)).unwrap_or(&values[it]);
        let values: Vec<Value> = task.variables.iter().map(value).cloned().collect();
        let (mut used, mut budget) = (Vec::new(), Budget::until(task.limits.deadline));
        let oracle = &mut |terms: &mut Terms, exists, _: &mut Budget| {
            let hint = self.hint(task, terms, exists)?;
            used.push((exists, hint.clone()));
            Ok(hint)
        };
        let mut evaluator = Evaluator::new(terms, &mut budget, oracle);
        for (&variable, value) in task.variables.iter().zip(&values) {
            evaluator.assign(variable, value.clone());
        }
        let false_conjunct = evaluator.first_false_conjunct(task.claim);
        *work += budget.spent() / 16;
        if let Some(conjunct) = false_conjunct? {
            return Err(format!("the last candidate makes {} false", task.show(terms, conjunct)));
        }
        let ground = values.iter().map(|value| value.to_term(terms)).collect();
        Ok(Decision::Sat { model: Model { values: ground, hints: used }, values })
    }

    /// Ground values that satisfy the body of a ground `Exists`.
    pub fn example(&mut self, task: &Task, terms: &mut Terms, exists: Term) -> Option<Vec<Term>> {
        match self.hint(task, terms, exists) {
            Ok(Hint::Witnesses(values)) => Some(values),
            _ => None,
        }
    }

    fn hint(&mut self, task: &Task, terms: &mut Terms, exists: Term) -> Result<Hint, String> {
        if let Some(known) = self.known.get(&exists) {
            return known.clone();
        }
        let too_deep = "the model rests on too long a chain of unrestricted quantifiers";
        if task.nesting >= MAX_NESTING {
            return Err(too_deep.into());
        }
        // A formula whose hint needs that same hint has none.
        self.known.insert(exists, Err(too_deep.into()));
        let variables = terms.witnesses(exists);
        let claim = terms.instantiate(terms.arg(exists, 0), &variables);
        let nesting = task.nesting + 1;
        let task =
            Task { goal: exists, claim, variables: &variables, nesting, evaluated: None, ..*task };
        let hint = match (self.decide)(&task, terms, self) {
            Decision::Unsat(steps) => Ok(Hint::Refutation(steps)),
            Decision::Sat { model, .. } => Ok(Hint::Witnesses(model.values)),
            Decision::Unknown(reason) => Err(reason),
        };
        self.known.insert(exists, hint.clone());
        hint
    }
}
