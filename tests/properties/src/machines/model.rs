//! Small state machines, and an interpreter for them that shares no code with the product and knows
//! nothing of obligations. A state has an integer `N`, an atom `M` and a set of integers `S`.

use std::collections::{BTreeSet, HashSet};

pub const MODES: [&str; 3] = ["a", "b", "c"];
/// What an operation's input `K` ranges over.
pub const INPUTS: [i64; 3] = [0, 1, 2];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub number: i64,
    /// A position in `MODES`, or past its end for a value of no declared type.
    pub mode: usize,
    pub set: BTreeSet<i64>,
}

impl State {
    /// From the printed values of `N`, `M` and `S`.
    pub fn read(values: &[(String, String)]) -> State {
        let elements = values[2].1.trim_matches(['{', '}']).split_terminator(',');
        State {
            number: values[0].1.parse().unwrap(),
            mode: MODES.iter().position(|it| *it == values[1].1).unwrap_or(MODES.len()),
            set: elements.map(|it| it.parse().unwrap()).collect(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Number {
    State,
    Input,
    Constant(i64),
    Size(Box<Set>),
    /// Has no value on the empty set.
    Greatest(Box<Set>),
    Abs(Box<Number>),
    Binary(&'static str, Box<Number>, Box<Number>),
}

#[derive(Clone, Debug)]
pub enum Set {
    State,
    With(Number, Box<Set>),
    Listed(Vec<i64>),
    Binary(&'static str, Box<Set>, Box<Set>),
}

#[derive(Clone, Debug)]
pub enum Test {
    Compare(&'static str, Number, Number),
    Member(bool, Number, Set),
    Mode(bool, usize),
    /// Every element of the set is at most the number.
    Bounded(Set, Number),
    Either(Box<Test>, Box<Test>),
    /// `neg` of a comparison, which is false too where a side has no value.
    Denied(&'static str, Number, Number),
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub guards: Vec<Test>,
    pub number: Option<Number>,
    /// Any of these.
    pub modes: Vec<usize>,
    pub set: Option<Set>,
}

#[derive(Clone, Debug)]
pub struct Model {
    pub start: State,
    pub invariants: Vec<Test>,
    pub operations: Vec<Vec<Clause>>,
    /// Whether `M` is declared to be one of `MODES`.
    pub is_typed: bool,
}

fn floor_division(left: i64, right: i64) -> Option<i64> {
    (right != 0).then(|| (left as f64 / right as f64).floor() as i64)
}

fn compare(relation: &str, left: i64, right: i64) -> bool {
    match relation {
        "<" => left < right,
        "=<" => left <= right,
        ">" => left > right,
        "neq" | "=\\=" => left != right,
        _ => left == right,
    }
}

impl Number {
    fn value(&self, state: &State, input: i64) -> Option<i64> {
        Some(match self {
            Number::State => state.number,
            Number::Input => input,
            Number::Constant(value) => *value,
            Number::Size(set) => set.value(state, input)?.len() as i64,
            Number::Greatest(set) => *set.value(state, input)?.last()?,
            Number::Abs(inner) => inner.value(state, input)?.abs(),
            Number::Binary(name, left, right) => {
                let (left, right) = (left.value(state, input)?, right.value(state, input)?);
                match *name {
                    "+" => left + right,
                    "-" => left - right,
                    "min" => left.min(right),
                    "max" => left.max(right),
                    "div" => floor_division(left, right)?,
                    "mod" => left - right * floor_division(left, right)?,
                    "//" => left.checked_div(right)?,
                    "rem" => left.checked_rem(right)?,
                    _ => left.checked_div(right).filter(|_| left % right == 0)?,
                }
            }
        })
    }
}

impl Set {
    fn value(&self, state: &State, input: i64) -> Option<BTreeSet<i64>> {
        Some(match self {
            Set::State => state.set.clone(),
            Set::Listed(elements) => elements.iter().copied().collect(),
            Set::With(element, rest) => {
                &rest.value(state, input)? | &[element.value(state, input)?].into()
            }
            Set::Binary(name, left, right) => {
                let (left, right) = (left.value(state, input)?, right.value(state, input)?);
                match *name {
                    "un" => &left | &right,
                    "inters" => &left & &right,
                    _ => &left - &right,
                }
            }
        })
    }
}

impl Test {
    pub fn holds(&self, state: &State, input: i64) -> bool {
        let number = |it: &Number| it.value(state, input);
        let outcome = || {
            Some(match self {
                Test::Compare(relation, left, right) => {
                    compare(relation, number(left)?, number(right)?)
                }
                Test::Denied(relation, left, right) => {
                    !compare(relation, number(left)?, number(right)?)
                }
                Test::Member(is_in, element, set) => {
                    set.value(state, input)?.contains(&number(element)?) == *is_in
                }
                Test::Mode(is_equal, mode) => (state.mode == *mode) == *is_equal,
                Test::Bounded(set, limit) => set
                    .value(state, input)?
                    .iter()
                    .all(|element| number(limit).is_some_and(|it| *element <= it)),
                Test::Either(one, other) => one.holds(state, input) || other.holds(state, input),
            })
        };
        outcome() == Some(true)
    }
}

/// What a search of the first steps has found.
pub struct Exploration {
    /// For each invariant, the fewest steps after which a state breaks it.
    pub broken_after: Vec<Option<usize>>,
    pub leaves_a_type: bool,
}

impl Model {
    /// The states after one operation, those outside the declared type among them.
    pub fn successors(&self, state: &State, operation: usize) -> Vec<State> {
        let mut found = Vec::new();
        for (clause, input) in
            self.operations[operation].iter().flat_map(|it| INPUTS.map(|input| (it, input)))
        {
            let number =
                clause.number.as_ref().map_or(Some(state.number), |it| it.value(state, input));
            let set =
                clause.set.as_ref().map_or(Some(state.set.clone()), |it| it.value(state, input));
            if let (Some(number), Some(set), true) =
                (number, set, clause.guards.iter().all(|it| it.holds(state, input)))
            {
                let modes = if clause.modes.is_empty() { &[state.mode][..] } else { &clause.modes };
                found.extend(modes.iter().map(|&mode| State { number, mode, set: set.clone() }));
            }
        }
        found
    }

    pub fn explore(&self, steps: usize) -> Exploration {
        let mut found =
            Exploration { broken_after: vec![None; self.invariants.len()], leaves_a_type: false };
        let (mut seen, mut layer) = (HashSet::from([self.start.clone()]), vec![self.start.clone()]);
        for depth in 0..=steps {
            for (invariant, first) in self.invariants.iter().zip(&mut found.broken_after) {
                *first =
                    first.or(layer.iter().any(|state| !invariant.holds(state, 0)).then_some(depth));
            }
            let operations = 0..if depth < steps { self.operations.len() } else { 0 };
            layer = operations
                .flat_map(|it| layer.iter().flat_map(move |state| self.successors(state, it)))
                .collect();
            found.leaves_a_type |=
                self.is_typed && layer.iter().any(|state| state.mode >= MODES.len());
            layer.retain(|state| {
                (!self.is_typed || state.mode < MODES.len()) && seen.insert(state.clone())
            });
        }
        found
    }
}
