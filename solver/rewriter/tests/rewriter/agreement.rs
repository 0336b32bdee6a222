//! Random goals over a small universe, whose solutions brute force finds with its own semantics.

use crate::support::{answers, is_satisfiable};
use proptest::prelude::*;
use setcert_check::internal::on_large_stack;
use std::collections::BTreeSet;
use std::fmt;

const UNIVERSE: &str = "X in {1,2,3} & Y in {1,2,3} & subset(A,{1,2,3}) & subset(B,{1,2})";

type Set = BTreeSet<i64>;

struct World {
    elements: [i64; 2],
    sets: [Set; 2],
}

#[derive(Clone, Copy, Debug)]
enum Element {
    Variable(usize),
    Constant(i64),
}

#[derive(Clone, Debug)]
enum SetTerm {
    Variable(usize),
    Empty,
    With(Element, Box<SetTerm>),
    Interval(Element, Element),
    Above(Box<SetTerm>, Element),
}

#[derive(Clone, Debug)]
enum Goal {
    Compare(&'static str, Element, Element),
    In(Element, SetTerm),
    Binary(&'static str, SetTerm, SetTerm),
    Ternary(&'static str, SetTerm, SetTerm, SetTerm),
    Size(SetTerm, Element),
    Below(&'static str, SetTerm, Element),
    Neg(Box<Goal>),
    Join(&'static str, Box<Goal>, Box<Goal>),
}

impl Element {
    fn value(self, world: &World) -> i64 {
        match self {
            Element::Variable(number) => world.elements[number],
            Element::Constant(value) => value,
        }
    }
}

impl SetTerm {
    fn value(&self, world: &World) -> Set {
        match self {
            SetTerm::Variable(number) => world.sets[*number].clone(),
            SetTerm::Empty => Set::new(),
            SetTerm::With(first, rest) => &rest.value(world) | &[first.value(world)].into(),
            SetTerm::Interval(low, high) => (low.value(world)..=high.value(world)).collect(),
            SetTerm::Above(set, limit) => set.value(world).split_off(&(limit.value(world) + 1)),
        }
    }
}

impl Goal {
    fn holds(&self, world: &World) -> bool {
        match self {
            Goal::Compare("=", x, y) => x.value(world) == y.value(world),
            Goal::Compare(_, x, y) => x.value(world) < y.value(world),
            Goal::In(x, set) => set.value(world).contains(&x.value(world)),
            Goal::Binary("=", a, b) => a.value(world) == b.value(world),
            Goal::Binary("subset", a, b) => a.value(world).is_subset(&b.value(world)),
            Goal::Binary(_, a, b) => a.value(world).is_disjoint(&b.value(world)),
            Goal::Ternary("un", a, b, c) => &a.value(world) | &b.value(world) == c.value(world),
            Goal::Ternary(_, a, b, c) => &a.value(world) & &b.value(world) == c.value(world),
            Goal::Size(set, size) => set.value(world).len() as i64 == size.value(world),
            Goal::Below("foreach", set, x) => set.value(world).iter().all(|&z| z < x.value(world)),
            Goal::Below(_, set, x) => set.value(world).iter().any(|&z| z < x.value(world)),
            Goal::Neg(goal) => !goal.holds(world),
            Goal::Join("&", left, right) => left.holds(world) && right.holds(world),
            Goal::Join(_, left, right) => left.holds(world) || right.holds(world),
        }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Element::Variable(number) => out.write_str(["X", "Y"][*number]),
            Element::Constant(value) => write!(out, "{value}"),
        }
    }
}

impl fmt::Display for SetTerm {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            SetTerm::Variable(number) => out.write_str(["A", "B"][*number]),
            SetTerm::Empty => out.write_str("{}"),
            SetTerm::With(first, rest) => write!(out, "{{{first} / {rest}}}"),
            SetTerm::Interval(low, high) => write!(out, "int({low},{high})"),
            SetTerm::Above(set, limit) => write!(out, "ris(Z in {set}, Z > {limit})"),
        }
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Goal::Compare(name, x, y) => write!(out, "{x} {name} {y}"),
            Goal::In(x, set) => write!(out, "{x} in {set}"),
            Goal::Binary("=", a, b) => write!(out, "{a} = {b}"),
            Goal::Binary(name, a, b) => write!(out, "{name}({a},{b})"),
            Goal::Ternary(name, a, b, c) => write!(out, "{name}({a},{b},{c})"),
            Goal::Size(set, size) => write!(out, "size({set},{size})"),
            Goal::Below(name, set, x) => write!(out, "{name}(Z in {set}, Z < {x})"),
            Goal::Neg(goal) => write!(out, "neg({goal})"),
            Goal::Join(name, left, right) => write!(out, "({left} {name} {right})"),
        }
    }
}

fn element() -> impl Strategy<Value = Element> {
    prop_oneof![(0..2usize).prop_map(Element::Variable), (0..4i64).prop_map(Element::Constant)]
}

fn set() -> impl Strategy<Value = SetTerm> {
    let leaf = prop_oneof![
        6 => (0..2usize).prop_map(SetTerm::Variable),
        2 => Just(SetTerm::Empty),
        1 => (element(), element()).prop_map(|(low, high)| SetTerm::Interval(low, high)),
    ];
    leaf.prop_recursive(2, 3, 1, |set| {
        prop_oneof![
            6 => (element(), set.clone()).prop_map(|(x, set)| SetTerm::With(x, set.into())),
            1 => (set, element()).prop_map(|(set, x)| SetTerm::Above(set.into(), x)),
        ]
    })
}

fn goal() -> impl Strategy<Value = Goal> {
    let one_of = |names: &'static [&'static str]| prop::sample::select(names);
    let atom = prop_oneof![
        1 => (one_of(&["=", "<"]), element(), element()).prop_map(|(n, x, y)| Goal::Compare(n, x, y)),
        1 => (element(), set()).prop_map(|(x, set)| Goal::In(x, set)),
        4 => (one_of(&["=", "=", "subset", "disj"]), set(), set()).prop_map(|(n, a, b)| Goal::Binary(n, a, b)),
        2 => (one_of(&["un", "un", "inters"]), set(), set(), set()).prop_map(|(n, a, b, c)| Goal::Ternary(n, a, b, c)),
        1 => (set(), element()).prop_map(|(set, size)| Goal::Size(set, size)),
        1 => (one_of(&["foreach", "exists"]), set(), element()).prop_map(|(n, a, x)| Goal::Below(n, a, x)),
    ];
    atom.prop_recursive(2, 4, 2, move |goal| {
        prop_oneof![
            1 => goal.clone().prop_map(|goal| Goal::Neg(goal.into())),
            2 => (one_of(&["&", "&", "or"]), goal.clone(), goal).prop_map(|(n, l, r)| Goal::Join(n, l.into(), r.into())),
        ]
    })
}

fn by_brute_force(goal: &Goal) -> BTreeSet<String> {
    let subset = |bits: i64| (1..=3).filter(|element| bits >> (element - 1) & 1 == 1).collect();
    let show = |set: &Set| format!("{set:?}").replace(' ', "");
    let worlds = (0..9 * 8 * 4).map(|code| World {
        elements: [code % 3 + 1, code / 3 % 3 + 1],
        sets: [subset(code / 9 % 8), subset(code / 72)],
    });
    let solutions = worlds.filter(|world| goal.holds(world));
    let text =
        |World { elements: [x, y], sets: [a, b] }| format!("{} {} {x} {y}", show(&a), show(&b));
    solutions.map(text).collect()
}

fn by_rewriting(goal: &str) -> BTreeSet<String> {
    let text = |mut bindings: Vec<(String, String)>| {
        bindings.retain(|(name, _)| !name.starts_with('_'));
        bindings.sort();
        bindings.into_iter().map(|(_, value)| value).collect::<Vec<_>>().join(" ")
    };
    answers(goal, true).0.into_iter().map(|answer| text(answer.bindings)).collect()
}

fn agree(goal: &Goal) {
    let (expected, bounded) = (by_brute_force(goal), format!("{goal} & {UNIVERSE}"));
    assert_eq!(by_rewriting(&bounded), expected, "{bounded}");
    assert_ne!(is_satisfiable(&bounded), Some(expected.is_empty()), "{bounded}");

    // The solved forms of the goal without its bounds, read back from their text.
    let (forms, mut found) = (answers(&goal.to_string(), false).0, BTreeSet::new());
    for form in forms {
        assert_ne!(
            is_satisfiable(&form.to_string()),
            Some(false),
            "{goal} has the spurious answer {form}"
        );
        let locals: Vec<String> = (1..20).map(|number| format!("_N{number}")).collect();
        found.extend(by_rewriting(&format!("{UNIVERSE} & exists([{}],{form})", locals.join(","))));
    }
    assert_eq!(found, expected, "the solved forms of {goal}");
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_rewriter_the_prover_and_brute_force_agree(goal in goal()) {
        on_large_stack(|| agree(&goal)).unwrap();
    }
}
