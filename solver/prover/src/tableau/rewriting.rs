//! Equal elements. An equation eliminates an unknown, and literals are rewritten to do without it.

use super::branch::{Branch, Mark, Outcome};
use super::members::take;
use crate::core::literals_of;
use crate::matching::rows;
use crate::sat::Literals;
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::{Merge, Step};

/// Why terms are equal to their normal forms.
#[derive(Default)]
struct Equalities {
    assumed: Vec<Term>,
    merges: Vec<Merge>,
}

const CONTRADICTION: (Term, Term) = (Term::TRUE, Term::FALSE);

impl Equalities {
    /// Sets are not looked into: equal ones share their members instead.
    fn normal(&mut self, terms: &mut Terms, branch: &mut Branch, term: Term) -> Outcome<Term> {
        let op = terms.op(term);
        if let Some((equation, other)) = branch.solution(terms, term) {
            branch.spend(1)?;
            self.assumed.push(equation);
            return self.normal(terms, branch, other);
        }
        if !matches!(op, Op::Cons | Op::Compound(_)) || !terms.has_unknowns(term) {
            return Ok(term);
        }
        let (mut parts, known) = (Literals::from_slice(terms.args(term)), self.assumed.len());
        branch.spend(parts.len() / 2)?;
        for part in &mut parts {
            *part = self.normal(terms, branch, *part)?;
        }
        if self.assumed.len() == known {
            return Ok(term);
        }
        let image = terms.make(op, &parts);
        self.merges.push(Merge::Congruent(term, image));
        Ok(image)
    }

    fn refute(mut self, branch: &mut Branch, literals: &[Term], clash: (Term, Term)) -> Outcome {
        self.assumed.extend(literals);
        let clause: Literals = self.assumed.iter().map(|&literal| !literal).collect();
        branch.add(&clause, || Step::Equality { assumed: self.assumed, merges: self.merges, clash })
    }
}

/// Replaces a membership, an equation or a test for a pair by its normal form. Says whether it was
/// not normal.
pub fn rewrite(terms: &mut Terms, branch: &mut Branch, literal: Term) -> Outcome<bool> {
    if !branch.has_equations {
        return Ok(false);
    }
    let (atom, op, mut proof) = (literal.atom(), terms.op(literal), Equalities::default());
    let mut parts = Literals::from_slice(terms.args(atom));
    for part in &mut parts[..if op == Op::Eq { 2 } else { 1 }] {
        *part = proof.normal(terms, branch, *part)?;
    }
    if proof.assumed.is_empty() {
        return Ok(false);
    }
    branch.mark(atom, Mark::Done);
    match terms.make(op, &parts).negated_if(literal.is_negated()) {
        Term::TRUE => {}
        Term::FALSE if op == Op::IsPair => deny_pair(terms, branch, atom, parts[0])?,
        Term::FALSE if literal.is_negated() => {
            proof.merges.push(Merge::Reflexive(atom));
            proof.refute(branch, &[literal], CONTRADICTION)?
        }
        Term::FALSE => proof.refute(branch, &[literal], (parts[0], parts[1]))?,
        image => {
            if branch.has(atom, Mark::Introduced) {
                branch.mark(image, Mark::Introduced);
            }
            proof.merges.push(Merge::Congruent(atom, image.atom()));
            proof.refute(branch, &[literal, !image], CONTRADICTION)?
        }
    }
    Ok(true)
}

/// What is no pair differs from this pair.
fn deny_pair(terms: &mut Terms, branch: &mut Branch, test: Term, pair: Term) -> Outcome {
    let (rule, values) = (rows().named("pair_parts"), terms.args(test).to_vec());
    let step = Step::Rule { rule, backwards: true, values };
    let literals = literals_of(terms, Term::TRUE, &step);
    branch.add(&literals, || step)?;
    let exists = literals.iter().find(|&&it| matches!(terms.op(it), Op::Exists(_)));
    let Some((exists, parts)) = exists.zip(terms.as_pair(pair)) else { return Ok(()) };
    take(terms, branch, Step::Instance { exists: exists.atom(), values: vec![parts.0, parts.1] })
}

/// Takes apart an equation between normal terms. Says whether it eliminates an unknown.
pub fn solve(terms: &mut Terms, branch: &mut Branch, equation: Term) -> Outcome<bool> {
    let [older, newer] = [0, 1].map(|side| terms.arg(equation, side));
    for (unknown, value) in [(newer, older), (older, newer)] {
        if matches!(terms.op(unknown), Op::Var(_) | Op::Witness(_))
            && !occurs(terms, branch, unknown, value)?
        {
            branch.change(unknown).literal = equation;
            branch.has_equations = true;
            return Ok(true);
        }
    }
    if !terms.op(older).is_constructor() || terms.op(older) != terms.op(newer) {
        return Ok(false);
    }
    for position in 0..terms.args(older).len() {
        let sides = [older, newer].map(|side| terms.arg(side, position));
        let mut proof =
            Equalities { assumed: Vec::new(), merges: vec![Merge::Injective(older, newer)] };
        match terms.make(Op::Eq, &sides) {
            Term::TRUE => {}
            Term::FALSE => proof.refute(branch, &[equation], sides.into())?,
            part => {
                proof.merges.push(Merge::Reflexive(part));
                proof.refute(branch, &[equation, !part], CONTRADICTION)?
            }
        }
    }
    Ok(false)
}

fn occurs(terms: &Terms, branch: &mut Branch, unknown: Term, term: Term) -> Outcome<bool> {
    if terms.op(term).is_constructor() && terms.has_unknowns(term) {
        branch.spend(1)?;
        for &part in terms.args(term) {
            if occurs(terms, branch, unknown, part)? {
                return Ok(true);
            }
        }
    }
    Ok(term == unknown)
}
