//! Models that are too long to search for, but regular: a function is tried as a few standard
//! sequences, of the lengths that the goal's numerals suggest.

use crate::task::{Decision, Task};
use crate::validation::Hints;
use rustc_hash::FxHashSet;
use setcert_certificate::logic::{Op, Term, Terms};
use std::ops::RangeInclusive;

/// The search finds shorter models by itself.
const LENGTHS: RangeInclusive<usize> = 8..=5_000;
const MAX_FUNCTIONS: usize = 2;
const MAX_NUMERALS: usize = 2;
const WORK_FOR_MEMBER: u64 = 2_000;

/// The value at an index, for a length: rising, constant, falling, and rising and then falling.
const SHAPES: [fn(usize, usize) -> usize; 4] = [
    |index, _| index,
    |_, _| 1,
    |index, length| length + 1 - index,
    |index, length| index.min(length + 1 - index),
];

pub fn model(
    task: &Task,
    terms: &mut Terms,
    hints: &mut Hints,
    decide: fn(&Task, &mut Terms, &mut Hints) -> Decision,
) -> Option<Decision> {
    let functions = functions(task, terms);
    let numerals = if functions.is_empty() { Vec::new() } else { numerals(terms, task.goal) };
    for length in numerals.into_iter().flat_map(|it| [it, it + 1]) {
        for (&function, shape) in functions.iter().flat_map(|it| SHAPES.map(|shape| (it, shape))) {
            let pair = |index| {
                let parts = [index, shape(index, length)].map(|it| terms.int(it));
                terms.list(&parts, Term::NIL)
            };
            let pairs: Vec<Term> = (1..=length).map(pair).collect();
            let (value, size) = (terms.listed(&pairs, Term::EMPTY), terms.int(length));
            let mut conjuncts = vec![terms.make(Op::Eq, &[function, value])];
            conjuncts.extend(
                stated_length(task, terms, function).map(|it| terms.make(Op::Eq, &[it, size])),
            );
            conjuncts.push(task.goal);
            let goal = terms.and(&conjuncts);
            let trial =
                Task { goal, claim: goal, nesting: task.nesting + 1, evaluated: None, ..*task };
            let work = WORK_FOR_MEMBER * length as u64;
            if let Ok(Decision::Sat { values, .. }) =
                task.limits.enforce_work(work, || decide(&trial, terms, hints))
            {
                let values = task.variables.iter().copied().zip(values).collect();
                return hints.validate(task, terms, &values, &mut 0).ok();
            }
        }
    }
    None
}

fn is_claim(terms: &Terms, literal: Term, names: &[&str]) -> bool {
    !literal.is_negated()
        && matches!(terms.op(literal), Op::Claim(it) if names.contains(&terms.name(it)))
}

fn functions(task: &Task, terms: &Terms) -> Vec<Term> {
    let claims =
        terms.conjuncts(task.goal).filter(|&it| is_claim(terms, it, &["pfun", "arr", "seq"]));
    let subjects = claims.map(|it| terms.arg(it, 0));
    subjects.filter(|&it| matches!(terms.op(it), Op::Var(_))).take(MAX_FUNCTIONS).collect()
}

fn stated_length(task: &Task, terms: &Terms, function: Term) -> Option<Term> {
    let mut claims = terms.conjuncts(task.goal).filter(|&it| is_claim(terms, it, &["arr"]));
    claims.find(|&it| terms.arg(it, 0) == function).map(|it| terms.arg(it, 1))
}

/// The largest numerals outside listed sets that could be lengths.
fn numerals(terms: &Terms, goal: Term) -> Vec<usize> {
    let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![goal]);
    while let Some(term) = pending.pop() {
        if seen.insert(term.atom()) && terms.op(term) != Op::Listed {
            pending.extend(terms.args(term));
            let numeral = terms.as_int(term).and_then(|it| usize::try_from(it).ok());
            found.extend(numeral.filter(|it| LENGTHS.contains(it)));
        }
    }
    found.sort_unstable();
    found.into_iter().rev().take(MAX_NUMERALS).collect()
}
