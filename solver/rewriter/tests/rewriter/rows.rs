//! Each rewriting row on random ground values, where its two sides must have the same truth.

use crate::support::problem;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use setcert_certificate::logic::{Term, Terms};
use setcert_certificate::table::Rule;
use setcert_check::internal::{Budget, Evaluator, on_large_stack, table};
use setcert_prover::{Decision, Limits, decide};

const INSTANCES: usize = 600;
const SETS: &str = "[{},{},{1},{2},{1,2},{1,2},{0,1,2},{a,1},{[1,2]},a]";
const INTEGERS: &str = "[0,1,1,2,2,3,a]";
const ELEMENTS: &str = "[0,1,1,2,2,a,[1,2],{1}]";

/// The prover takes the quantifiers that evaluation cannot go through.
fn holds(terms: &mut Terms, formula: Term) -> bool {
    if let Ok(holds) = Evaluator::without_hints(terms, &mut Budget::default()).holds(formula) {
        return holds;
    }
    match decide(terms, formula, &[], &Limits::default()) {
        Decision::Sat { .. } => true,
        Decision::Unsat(_) => false,
        Decision::Unknown(reason) => panic!("{reason}"),
    }
}

/// How many instances make both sides false, both true, and the sides differ.
fn tally(rule: &Rule, right: Term) -> [usize; 3] {
    let problem = problem(&format!("V in {{[{SETS},{INTEGERS},{ELEMENTS}]}}"));
    let mut terms = problem.terms;
    let items = |terms: &Terms, list| -> Vec<Term> {
        let cells = std::iter::successors(Some(list), |&cell| terms.args(cell).get(1).copied());
        cells.filter_map(|cell| terms.args(cell).first().copied()).collect()
    };
    let pools = items(&terms, terms.arg(terms.arg(problem.goal, 1), 0));
    let pools: Vec<_> = pools.into_iter().map(|pool| items(&terms, pool)).collect();
    let (mut runner, mut counts) = (TestRunner::deterministic(), [0; 3]);
    for _ in 0..INSTANCES {
        let pick = |name: &String| {
            let pool = &pools[match name.as_str() {
                "A" | "B" | "C" => 0,
                "X" | "Y" | "Z" => 2,
                _ => 1,
            }];
            pool[(0..pool.len()).new_tree(&mut runner).unwrap().current()]
        };
        let values: Vec<Term> = rule.variables.iter().map(pick).collect();
        let [condition, left, right] = [rule.condition, rule.left, right].map(|side| {
            let instance = table().instantiate(&mut terms, side, &values);
            holds(&mut terms, instance)
        });
        counts[if left == right { usize::from(left) } else { 2 }] += usize::from(condition);
    }
    counts
}

#[test]
fn every_equivalence_holds_on_ground_values() {
    on_large_stack(|| {
        for rule in table().rules.iter().filter(|rule| rule.is_equivalence) {
            let [both_false, both_true, different] = tally(rule, rule.right);
            assert_eq!(different, 0, "{}", rule.name);
            assert!(both_true > 0 || rule.right == Term::FALSE, "{} is never true", rule.name);
            assert!(both_false > 0 || rule.right == Term::TRUE, "{} is never false", rule.name);
        }
    })
    .unwrap();
}

#[test]
fn set_unification_with_only_its_first_case_is_found_out() {
    let rule = table().rule(table().find_rule("unify_sets").unwrap());
    let first_case = table().terms.disjuncts(rule.right).next().unwrap();
    assert!(on_large_stack(|| tally(rule, first_case)[2]).unwrap() > 0);
}
