//! Equations that follow from each case of a disjunction by transitivity. Without them, a chain of
//! such disjunctions is gone through one path at a time.

use crate::core::{Core, Derivation, derive};
use crate::theory::{Outcome, Theory};
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::{Merge, Step};

const MAX_CASES: usize = 16;
const MAX_EQUATIONS: usize = 16;

#[derive(Default)]
pub struct Equalities;

pub enum Check {}

impl Theory for Equalities {
    type Check = Check;

    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        let terms = &core.terms;
        let has_equations =
            |count: usize| move |case: Term| equations(terms, case).nth(count - 1).is_some();
        let is_promising = |&(disjunction, _): &(Term, Step)| {
            terms.args(disjunction).len() <= MAX_CASES
                && terms.disjuncts(disjunction).all(has_equations(1))
                && terms.disjuncts(disjunction).any(has_equations(2))
        };
        if op == Op::And {
            for (disjunction, step) in
                disjunctions(terms, literal).filter(is_promising).collect::<Vec<_>>()
            {
                common_equations(core, disjunction, &step);
            }
        }
        false
    }

    fn check(&mut self, _: &mut Core, check: Check) -> Outcome {
        match check {}
    }
}

/// The disjunctions that a literal states, each with the step that spreads it out.
fn disjunctions(terms: &Terms, literal: Term) -> impl Iterator<Item = (Term, Step)> {
    let step = move |position| match literal.is_negated() {
        true => Step::Conjunction(literal.atom()),
        false => Step::Conjunct { conjunction: literal, position },
    };
    let all = terms.conjuncts(literal).zip(0..);
    all.filter(|it| it.0.is_negated() && terms.op(it.0) == Op::And)
        .map(move |it| (it.0, step(it.1)))
}

/// The first equations among the conjuncts, with their positions.
fn equations(terms: &Terms, case: Term) -> impl Iterator<Item = (u32, Term)> {
    let all = (0..).zip(terms.conjuncts(case)).take(4 * MAX_EQUATIONS);
    all.filter(|it| terms.op(it.1) == Op::Eq && !it.1.is_negated()).take(MAX_EQUATIONS)
}

/// The sides of a case's equations, each with a label that is the same for equal ones.
fn labels(terms: &Terms, case: Term) -> Vec<(Term, Term)> {
    let sides = equations(terms, case).flat_map(|it| terms.args(it.1));
    let mut labels: Vec<(Term, Term)> = sides.map(|&side| (side, side)).collect();
    for position in (0..labels.len()).step_by(2) {
        let (from, to) = (labels[position].1, labels[position + 1].1);
        labels.iter_mut().filter(|it| it.1 == from).for_each(|it| it.1 = to);
    }
    labels
}

fn common_equations(core: &mut Core, disjunction: Term, spread: &Step) {
    let cases: Vec<Term> = core.terms.disjuncts(disjunction).collect();
    let all: Vec<_> = cases.iter().map(|&case| labels(&core.terms, case)).collect();
    let signature = |side: Term| -> Option<Vec<Term>> {
        all.iter().map(|labels| labels.iter().find(|it| it.0 == side).map(|it| it.1)).collect()
    };
    let mut sides: Vec<_> = all[0].iter().filter_map(|it| Some((signature(it.0)?, it.0))).collect();
    sides.sort_unstable();
    sides.dedup();
    for pair in sides.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        let equation = core.terms.make(Op::Eq, &[pair[0].1, pair[1].1]);
        if core.terms.op(equation) == Op::Eq {
            let proofs = cases
                .iter()
                .filter(|&&case| case != equation)
                .map(|&case| implies(&core.terms, case, equation));
            let chain = [Derivation::Step(spread.clone())].into_iter().chain(proofs);
            let proof = Derivation::Chain(chain.collect());
            derive(core, proof);
        }
    }
}

fn implies(terms: &Terms, case: Term, equation: Term) -> Derivation {
    let conjunct = |(position, _)| Derivation::Step(Step::Conjunct { conjunction: case, position });
    if let Some(same) = equations(terms, case).find(|it| it.1 == equation) {
        return conjunct(same);
    }
    let assumed = equations(terms, case).map(|it| it.1).chain([!equation]).collect();
    let step = Step::Equality {
        assumed,
        merges: vec![Merge::Reflexive(equation)],
        clash: (Term::TRUE, Term::FALSE),
    };
    let conjuncts = equations(terms, case).filter(|it| it.1 != case).map(conjunct);
    Derivation::Chain([Derivation::Step(step)].into_iter().chain(conjuncts).collect())
}
