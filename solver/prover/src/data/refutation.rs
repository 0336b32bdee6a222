//! From the evaluation of some conjuncts of the goal to a refutation of it.

use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::{Step, StepId};

/// The steps whose clauses say that these conjuncts, with `unknowns`, cannot all hold.
pub fn denial(terms: &mut Terms, unknowns: &[Term], conjuncts: &[Term]) -> Vec<Step> {
    let body = terms.and(conjuncts);
    let exists = terms.exists(unknowns, body);
    let instance =
        (!unknowns.is_empty()).then(|| Step::Instance { exists, values: unknowns.into() });
    [Step::Evaluate(!exists)].into_iter().chain(instance).collect()
}

/// Refutes the goal, given that the conjuncts at `positions` cannot all hold.
pub fn refutation(
    terms: &mut Terms,
    goal: Term,
    unknowns: &[Term],
    positions: &[usize],
) -> Vec<Step> {
    let all: Vec<Term> = terms.conjuncts(goal).collect();
    let conjuncts: Vec<Term> = positions.iter().map(|&at| all[at]).collect();
    let steps = denial(terms, unknowns, &conjuncts);
    let mut chain: Vec<StepId> = (0..steps.len() as u32).rev().map(StepId).collect();
    let mut proof = Proof { terms, steps, known: FxHashMap::default() };
    let whole = proof.add(Step::Goal);
    for &position in positions.iter().filter(|_| all.len() > 1) {
        // Each is a unit first, so that a conjunct and its negation are resolved away one by one.
        let implication = proof.conjunct(goal, position);
        chain.push(proof.add(Step::Resolve(vec![implication, whole])));
    }
    chain.extend((all.len() == 1).then_some(whole));
    proof.add(Step::Resolve(chain));
    proof.steps
}

struct Proof<'a> {
    terms: &'a Terms,
    steps: Vec<Step>,
    known: FxHashMap<(Term, usize), StepId>,
}

impl Proof<'_> {
    fn add(&mut self, step: Step) -> StepId {
        self.steps.push(step);
        StepId(self.steps.len() as u32 - 1)
    }

    /// That a conjunction implies a conjunct, as one literal even if it is a disjunction.
    fn conjunct(&mut self, conjunction: Term, position: usize) -> StepId {
        if let Some(&known) = self.known.get(&(conjunction, position)) {
            return known;
        }
        let mut step = self.add(Step::Conjunct { conjunction, position: position as u32 });
        let conjunct = self.terms.arg(conjunction, position);
        if conjunct.is_negated() && self.terms.op(conjunct) == Op::And {
            let cases = (0..self.terms.args(conjunct).len()).map(|at| self.conjunct(!conjunct, at));
            let chain = [step].into_iter().chain(cases).collect();
            step = self.add(Step::Resolve(chain));
        }
        self.known.insert((conjunction, position), step);
        step
    }
}
