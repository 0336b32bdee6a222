//! A program and a script as they were written against the first release. They must never need a
//! change.

use crate::sandbox::Sandbox;
use crate::verify::{TANK, changed};
use serde_json::json;
use setcert::{Error, Established, Outcome, Rejection, Solver, Verdict};
use std::time::Duration;

fn is_shareable<T: Clone + std::fmt::Debug + Send + Sync + std::panic::UnwindSafe + 'static>() {}

#[test]
fn a_rust_program_still_builds_and_runs() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let _ = [
        is_shareable::<Solver>,
        is_shareable::<Outcome>,
        is_shareable::<Error>,
        is_shareable::<Verdict>,
    ];
    let solver: Solver = Solver::default()
        .clauses("two(S) :- size(S,2).")
        .timeout(Duration::from_secs(30))
        .memory_bytes(1 << 30);
    let outcome: Outcome = solver.solve("two(S) & subset(S,{a,b})")?;
    let model: Vec<(&str, &str)> = outcome.model().collect();
    assert_eq!(
        (outcome.verdict(), outcome.value("S"), outcome.reason()),
        (Verdict::Sat, Some("{a,b}"), None)
    );
    assert_eq!(model, [("S", "{a,b}")]);
    let checked: Result<Established, Rejection> = setcert::check(outcome.certificate().unwrap());
    assert_eq!(checked?.is_satisfiable(), Some(true));
    assert!(setcert_check::check(b"no certificate").is_err());
    let errors: [Result<Outcome, Error>; 2] = [setcert::solve("X in"), setcert::solve("X in")];
    let [one, other] = errors.map(Result::unwrap_err);
    assert!(one == other && one.to_string().starts_with("<goal>:1:"));
    Ok(())
}

#[test]
fn a_script_still_finds_its_flags_fields_files_and_statuses() {
    let broken = changed(TANK, "Level_ = Top &", "Level_ >= Top &");
    let program = "e(a,b). e(b,c). p(X,Y) :- e(X,Y). p(X,Z) :- e(X,Y) & p(Y,Z).";
    let script = "(declare-const x Int) (assert (< x x)) (check-sat)";
    let sandbox = Sandbox::with(&[
        ("tank.slog", TANK),
        ("broken.slog", &broken),
        ("graph.slog", program),
        ("x.smt2", script),
    ]);
    let common =
        ["--json", "--timeout", "30", "--memory", "1000", "--jobs", "1", "--certificates", "out"];
    #[rustfmt::skip]
    let commands = [
        (&["solve", "-e", "X in {1}"][..], 0, json!({"goal": 1, "verdict": "sat", "checked": true, "model": {"X": "1"}, "certificate": "out/goal-1.cert"})),
        (&["solve", "x.smt2"], 0, json!({"verdict": "unsat", "checked": true})),
        (&["answers", "-e", "X in {1}"], 0, json!({"answer": 1})),
        (&["fixpoint", "graph.slog", "--count", "p/2"], 0, json!({"value": "3", "checked": true})),
        (&["simulate", "tank.slog", "dry(Top:8) >> fill(By:2)"], 0, json!({"step": 0, "name": "dry", "status": "fired", "state": {"Level": "0", "Alarm": "off"}, "breaks": []})),
        (&["verify", "broken.slog", "--only", "fill_pi_within"], 1, json!({"obligation": "fill_pi_within", "status": "fails", "checked": true})),
        (&["verify", "tank.slog", "--only", "fill_pi_within", "--report", "page.html"], 0, json!({"status": "holds", "uses": ["within"]})),
        (&["explain", "out/fill_pi_within.cert"], 0, json!({"checked": true})),
    ];
    for (arguments, status, fields) in commands {
        let first =
            sandbox.setcert(&[arguments, &common].concat()).exits(status).objects().remove(0);
        fields
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, value)| assert_eq!(&first[key], value, "{arguments:?}"));
    }
    sandbox.setcert(&["verify", "tank.slog", "--certificates", "proofs"]).exits(0);
    sandbox
        .check(&["proofs", "--problem", "tank.slog"])
        .exits(0)
        .prints("11 accepted, 0 rejected or missing");
    sandbox.setcert(&["solve", "-e", "X in"]).exits(2);
}
