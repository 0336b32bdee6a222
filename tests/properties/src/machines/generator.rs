//! Machines from a stream of choices.

use super::model::{Clause, MODES, Model, Number, Set, State, Test};
use crate::choices::Choices;

pub fn model(choices: &mut Choices) -> Model {
    let start = State {
        number: choices.below(2) as i64,
        mode: 0,
        set: (0..choices.below(2) as i64).collect(),
    };
    let mut invariants: Vec<Test> = (0..1 + choices.below(2)).map(|_| invariant(choices)).collect();
    // One that the start breaks is found by any reading, so most are made to hold there.
    invariants.retain(|it| it.holds(&start, 0) || choices.one_in(8));
    if invariants.is_empty() {
        invariants.push(Test::Compare("neq", Number::State, Number::Constant(3)));
    }
    let operation = |_| (0..1 + choices.below(2)).map(|_| clause(choices, &invariants)).collect();
    let operations = (0..2).map(operation).collect();
    Model { start, invariants, operations, is_typed: choices.one_in(2) }
}

fn invariant(choices: &mut Choices) -> Test {
    let limit = Number::Constant(1 + choices.below(3) as i64);
    match choices.below(7) {
        0 => Test::Compare("neq", Number::State, limit),
        1 => Test::Compare("=<", Number::State, limit),
        2 => Test::Compare("=<", Number::Size(Set::State.into()), limit),
        3 => Test::Mode(false, 1 + choices.below(2)),
        4 => Test::Bounded(Set::State, limit),
        5 => Test::Member(false, limit, Set::State),
        _ => test(choices, false, 1),
    }
}

fn clause(choices: &mut Choices, invariants: &[Test]) -> Clause {
    let step = Number::Binary(
        choices.of(&["+", "+", "-"]),
        Number::State.into(),
        Number::Constant(1).into(),
    );
    let number = match choices.below(4) {
        0 => Some(step),
        1 => Some(number(choices, true, 2)),
        _ => None,
    };
    let mut guards: Vec<Test> = (0..choices.below(3)).map(|_| test(choices, true, 1)).collect();
    // A guard that nearly keeps an invariant makes machines that are correct, or wrong in one step.
    if let (Some(next), Test::Compare(relation, Number::State, Number::Constant(limit))) =
        (&number, &invariants[0])
        && !choices.one_in(3)
    {
        guards.push(Test::Compare(
            relation,
            next.clone(),
            Number::Constant(limit + i64::from(choices.one_in(4))),
        ));
    }
    let modes = (0..choices.of(&[0, 0, 0, 1, 2]))
        .map(|_| choices.of(&[0, 0, 1, 1, 2, MODES.len()]))
        .collect();
    Clause { guards, number, modes, set: choices.one_in(3).then(|| set(choices, true, 2)) }
}

fn number(choices: &mut Choices, has_input: bool, depth: usize) -> Number {
    let inner = |choices: &mut Choices| Box::new(number(choices, has_input, depth - 1));
    match choices.below(if depth == 0 { 3 } else { 9 }) {
        0 => Number::State,
        1 if has_input => Number::Input,
        1 | 2 => Number::Constant(choices.below(5) as i64 - 1),
        3 => Number::Size(set(choices, has_input, depth - 1).into()),
        4 => Number::Greatest(set(choices, has_input, depth - 1).into()),
        5 => Number::Abs(inner(choices)),
        6 => {
            let name = choices.of(&["div", "mod", "//", "rem", "/"]);
            let dividend = Number::Binary("+", Number::State.into(), inner(choices));
            Number::Binary(name, dividend.into(), Number::Constant(choices.of(&[2, -2, 3])).into())
        }
        _ => Number::Binary(choices.of(&["+", "-", "min", "max"]), inner(choices), inner(choices)),
    }
}

fn set(choices: &mut Choices, has_input: bool, depth: usize) -> Set {
    let inner = |choices: &mut Choices| Box::new(set(choices, has_input, depth - 1));
    match choices.below(if depth == 0 { 2 } else { 5 }) {
        0 => Set::State,
        1 => Set::Listed((0..choices.below(3) as i64).collect()),
        2 | 3 => Set::With(number(choices, has_input, depth - 1), inner(choices)),
        _ => Set::Binary(choices.of(&["un", "inters", "diff"]), inner(choices), inner(choices)),
    }
}

fn test(choices: &mut Choices, has_input: bool, depth: usize) -> Test {
    let number = |choices: &mut Choices| number(choices, has_input, 1);
    let relation = choices.of(&["<", "=<", ">", "=", "neq", "=:=", "=\\="]);
    match choices.below(6 + depth) {
        0 | 1 => Test::Compare(relation, number(choices), number(choices)),
        2 => Test::Mode(choices.one_in(2), choices.below(MODES.len())),
        3 => Test::Member(choices.one_in(2), number(choices), set(choices, has_input, 1)),
        4 => Test::Denied(relation, number(choices), number(choices)),
        5 => Test::Bounded(set(choices, has_input, 1), number(choices)),
        _ => Test::Either(test(choices, has_input, 0).into(), test(choices, has_input, 0).into()),
    }
}
