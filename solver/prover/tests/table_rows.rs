//! Evaluates both sides of every row of the table on seeded ground values.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use setcert_certificate::format::Hint;
use setcert_certificate::logic::{Set, Term, Terms, Value};
use setcert_certificate::table::{Rule, Table};
use setcert_check::internal::{Budget, Evaluator, table};
use setcert_prover::{Decision, Limits, decide};

const TRIES: usize = 1_500;

/// Values that suit a variable of this name, and now and then any value.
fn values_for(name: &str) -> BoxedStrategy<Value> {
    let integer = || prop_oneof![3 => 0..2i64, 2 => -3..5i64].prop_map(|it| Value::Int(it.into()));
    let pair =
        move || (integer(), integer()).prop_map(|(first, second)| Value::pair(first, second));
    let set_of = |element: BoxedStrategy<Value>| {
        proptest::collection::vec(element, 0..4)
            .prop_map(|it| Value::from(Set::new(it, vec![])))
            .boxed()
    };
    let (set, relation) = (set_of(integer().boxed()), set_of(pair().boxed()));
    let simple = prop_oneof![
        integer(),
        pair(),
        set.clone(),
        relation.clone(),
        Just(Value::compound("a", vec![])),
        Just(Value::Str("a".into())),
    ];
    let any = prop_oneof![3 => simple.clone(), 1 => set_of(simple.boxed())];
    let usual = match name {
        "A" | "B" | "C" => set,
        "R" | "S" | "T" | "F" | "G" | "H" => relation,
        "Z" => prop_oneof![integer(), pair()].boxed(),
        _ => integer().boxed(),
    };
    prop_oneof![6 => usual, 1 => any].boxed()
}

/// The prover's hint for a quantifier that cannot be gone through. The evaluator checks it.
fn hint(terms: &mut Terms, exists: Term) -> Result<Hint, String> {
    let variables: Vec<Term> = (0..terms.op(exists).binds()).map(|_| terms.fresh()).collect();
    let body = terms.instantiate(terms.arg(exists, 0), &variables);
    match decide(terms, body, &variables, &Limits::default()) {
        Decision::Sat { model, .. } => Ok(Hint::Witnesses(model.values)),
        _ => match decide(terms, exists, &[], &Limits::default()) {
            Decision::Unsat(steps) => Ok(Hint::Refutation(steps)),
            other => Err(format!("{other:?}")),
        },
    }
}

/// The truth of a row's condition and sides.
fn evaluate(terms: &mut Terms, row: &Rule, values: &[Value]) -> [Option<bool>; 3] {
    let values: Vec<Term> = values.iter().map(|value| value.to_term(terms)).collect();
    [row.condition, row.left, row.right].map(|part| {
        let formula = terms.instantiate(part, &values);
        let mut oracle = |terms: &mut Terms, exists, _: &mut Budget| hint(terms, exists);
        Evaluator::new(terms, &mut Budget::default(), &mut oracle).holds(formula).ok()
    })
}

/// How often the left side held, or values on which the row is false.
fn try_row(table: &Table, row: &Rule) -> Result<usize, String> {
    let mut runner = TestRunner::new(Config { rng_seed: RngSeed::Fixed(7), ..Config::default() });
    let strategy: Vec<_> = row.variables.iter().map(|name| values_for(name)).collect();
    let (mut terms, mut uses) = (table.terms.clone(), 0);
    for _ in 0..TRIES {
        let values = strategy.new_tree(&mut runner).unwrap().current();
        match evaluate(&mut terms, row, &values) {
            [Some(false), ..] => {}
            [_, Some(left), Some(right)] if left == right || right && !row.is_equivalence => {
                uses += usize::from(left || row.right == Term::FALSE);
            }
            truths => return Err(format!("{} is {truths:?} at {values:?}", row.name)),
        }
    }
    Ok(uses)
}

#[test]
fn every_row_is_true_on_ground_values() {
    for row in &table().rules {
        assert!(
            try_row(table(), row).unwrap() > 0,
            "no values made the left side of {} true",
            row.name
        );
    }
}

#[test]
fn ground_values_expose_a_false_row() {
    let false_rows = "lemma a :: X in union(A,B) ==> X in A. rule b :: X in A <=> X in union(A,B).
        lemma c :: true ==> card(int(K,M)) =:= M - K + 1.";
    let table = Table::read(false_rows).unwrap();
    assert!(table.rules.iter().all(|row| try_row(&table, row).is_err()));
}
