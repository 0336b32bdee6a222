//! Evaluating a candidate model, and finding the hints that the checker will need for it.

use crate::Decision;
use crate::strategy::Task;
use rustc_hash::FxHashMap;
use setcert_certificate::format::{Hint, Model};
use setcert_certificate::logic::{Term, Terms, Value};
use setcert_check::internal::{Budget, Evaluator};

/// How many hints may wait for one another.
const MAX_NESTING: u32 = 400;

/// The hint for each ground `Exists` that has been asked about, or why there is none.
#[derive(Default)]
pub struct Hints(FxHashMap<Term, Result<Hint, String>>);

impl Task<'_> {
    pub fn validate(
        &self,
        terms: &mut Terms,
        hints: &mut Hints,
        values: &FxHashMap<Term, Value>,
        work: &mut u64,
    ) -> Result<Decision, String> {
        let values: Vec<Value> = self.variables.iter().map(|it| values[it].clone()).collect();
        let (mut used, mut budget) = (Vec::new(), Budget::until(self.limits.deadline));
        let oracle = &mut |terms: &mut Terms, exists, _: &mut Budget| {
            let hint = self.hint(terms, hints, exists)?;
            used.push((exists, hint.clone()));
            Ok(hint)
        };
        let mut evaluator = Evaluator::new(terms, &mut budget, oracle);
        for (&variable, value) in self.variables.iter().zip(&values) {
            evaluator.assign(variable, value.clone());
        }
        let false_conjunct = evaluator.first_false_conjunct(self.claim);
        *work += budget.spent() / 16;
        if let Some(conjunct) = false_conjunct? {
            return Err(format!("the last candidate makes {} false", self.show(terms, conjunct)));
        }
        let ground = values.iter().map(|value| value.to_term(terms)).collect();
        Ok(Decision::Sat { model: Model { values: ground, hints: used }, values })
    }

    /// Ground values that satisfy the body of a ground `Exists`.
    pub fn example(&self, terms: &mut Terms, hints: &mut Hints, exists: Term) -> Option<Vec<Term>> {
        match self.hint(terms, hints, exists) {
            Ok(Hint::Witnesses(values)) => Some(values),
            _ => None,
        }
    }

    fn hint(&self, terms: &mut Terms, hints: &mut Hints, exists: Term) -> Result<Hint, String> {
        if let Some(known) = hints.0.get(&exists) {
            return known.clone();
        }
        let too_deep = "the model rests on too long a chain of unrestricted quantifiers";
        if self.nesting >= MAX_NESTING {
            return Err(too_deep.into());
        }
        // A formula whose hint needs that same hint has none.
        hints.0.insert(exists, Err(too_deep.into()));
        let variables = terms.witnesses(exists);
        let claim = terms.instantiate(terms.arg(exists, 0), &variables);
        let nesting = self.nesting + 1;
        let task = Task { goal: exists, claim, variables: &variables, nesting, ..*self };
        let hint = match task.decide(terms, hints) {
            Decision::Unsat(steps) => Ok(Hint::Refutation(steps)),
            Decision::Sat { model, .. } => Ok(Hint::Witnesses(model.values)),
            Decision::Unknown(reason) => Err(reason),
        };
        hints.0.insert(exists, hint.clone());
        hint
    }
}
