//! Scripts against stand-ins for the solver.

use setcert_certificate::budget::{self, Limits};
use setcert_certificate::logic::Value;
use setcert_smtlib::{Checked, Goal, Outcome, Reader, Response, Script};
use std::time::{Duration, Instant};

/// The answer to the script's last command, which is a check under these limits.
fn check(text: &str, limits: &Limits, solve: &mut dyn FnMut(Goal) -> Outcome) -> Checked {
    let (mut reader, mut script) = (Reader::new(text.as_bytes()), Script::default());
    while let Some(command) = reader.command().unwrap() {
        let limits = if command.to_string() == "(check-sat)" { limits } else { &Limits::default() };
        let response = script.execute(&command, limits, &mut |goal, _| solve(goal));
        if let Response::Checked(checked) = response.unwrap() {
            return checked;
        }
    }
    panic!("there is no check in {text}");
}

fn distinct(count: usize) -> String {
    let declarations: String = (0..count).map(|at| format!("(declare-const x{at} Int)")).collect();
    let names: String = (0..count).map(|at| format!(" x{at}")).collect();
    format!("{declarations} (assert (distinct{names})) (check-sat)")
}

#[test]
fn distinct_costs_work_and_text_in_proportion_to_its_terms() {
    let cost = |count| {
        let (before, mut bytes) = (budget::spent(), 0);
        check(&distinct(count), &Limits::default(), &mut |goal| {
            bytes = goal.text.len() as u64;
            Outcome::Unknown(String::new())
        });
        [budget::spent() - before, bytes]
    };
    for (small, large) in cost(500).into_iter().zip(cost(2_000)) {
        assert!(small > 500 && large < 5 * small, "{small} grows to {large}");
    }
}

#[test]
fn a_translation_stops_soon_after_its_deadline() {
    let past = Limits {
        deadline: Instant::now().checked_sub(Duration::from_secs(1)),
        ..Limits::default()
    };
    let checked = check(&distinct(2_000), &past, &mut |_| panic!("the translation went on"));
    assert_eq!(checked.reason.as_deref(), Some(budget::OUT_OF_TIME));
}

#[test]
fn a_model_of_the_goal_that_is_none_of_the_script_gives_no_verdict() {
    for (value, word) in [(3, "sat"), (2, "unknown")] {
        let mut solve = |_| Outcome::Sat(vec![("V0_x".into(), Value::Int(value.into()))]);
        let text = "(declare-const x Int) (assert (> x 2)) (check-sat)";
        assert_eq!(check(text, &Limits::default(), &mut solve).word, word);
    }
}
