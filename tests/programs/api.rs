//! The Rust interface of the `setcert` crate.

use crate::sandbox::Sandbox;
use setcert::{Solver, Verdict};
use std::time::Duration;

#[test]
fn the_checker_program_accepts_a_certificate_with_its_clauses() {
    let solver = Solver::new().clauses("small(S) :- subset(S,{1,2}).").clauses(":- consult_lib.");
    let outcome = solver.solve("small(S) & member(X,[3,4]) & X in S").unwrap();
    assert_eq!((outcome.verdict(), outcome.model().count()), (Verdict::Unsat, 0));
    let sandbox = Sandbox::with(&[]);
    sandbox.write("goal.cert", outcome.certificate().unwrap());
    sandbox.check(&["goal.cert"]).exits(0).prints("accepted: unsat: small(S)");
}

#[test]
fn a_limit_gives_unknown_with_a_reason_and_no_certificate() {
    let endless = Solver::new().clauses("up(N) :- M is N + 1 & up(M).");
    let outcome = endless.timeout(Duration::from_millis(1)).solve("up(0)").unwrap();
    assert_eq!((outcome.verdict(), outcome.certificate()), (Verdict::Unknown, None));
    assert!(outcome.reason().unwrap().contains("time limit"), "{outcome:?}");
}

#[test]
fn the_longest_timeout_is_no_limit() {
    let outcome = Solver::new().timeout(Duration::MAX).solve("X in {a}").unwrap();
    assert_eq!((outcome.value("X"), outcome.value("Y")), (Some("a"), None));
}

#[test]
fn types_count_once_they_are_on() {
    let goal = "dec(Z,enum([t,f])) & Z neq t & Z neq f";
    assert_eq!(setcert::solve(goal).unwrap().verdict(), Verdict::Sat);
    let typed = Solver::new().clauses(":- type_check.");
    assert_eq!(typed.solve(goal).unwrap().verdict(), Verdict::Unsat);
}

#[test]
fn an_error_names_its_text_line_and_column() {
    let error = Solver::new().clauses("p.").clauses("q.\nr(].").solve("p").unwrap_err();
    assert!(error.to_string().starts_with("<clauses 2>:2:3: "), "{error}");
    let error = setcert::solve("X = 1 & write(X)").unwrap_err();
    assert!(error.to_string().starts_with("<goal>:1:9: this call has no logical"), "{error}");
}

#[test]
fn a_deep_goal_needs_no_stack_of_the_caller() {
    let goal = format!("X = {}a{}", "f(".repeat(400), ")".repeat(400));
    let solve_and_check = move || {
        let outcome = setcert::solve(&goal).unwrap();
        setcert::check(outcome.certificate().unwrap()).unwrap().is_satisfiable()
    };
    let thread = std::thread::Builder::new().stack_size(32 << 10).spawn(solve_and_check);
    assert_eq!(thread.unwrap().join().unwrap(), Some(true));
}

#[test]
fn a_machine_is_verified_with_values_and_diagnostics_as_data() {
    let holding = Solver::new().clauses(crate::verify::TANK).verify().unwrap();
    assert!(holding.holds() && holding.warnings.is_empty());
    assert!(
        holding
            .obligations
            .iter()
            .all(|it| setcert::check(it.certificate.as_ref().unwrap()).is_ok())
    );
    let failing = Solver::new().clauses(&crate::causes::unsafe_seats()).verify().unwrap();
    let broken = failing.obligations.iter().find(|it| it.name == "expire_pi_gone").unwrap();
    let one_seat = setcert::Value::Set(vec![setcert::Value::Atom("a".into())]);
    assert!(
        !failing.holds() && broken.counterexample.contains(&("Sold".into(), one_seat)),
        "{broken:?}"
    );
    let error = Solver::new().clauses("variables([S]).\ninvariant(absent).").verify().unwrap_err();
    assert_eq!(error.diagnostic().map(|it| (it.file.as_str(), it.line)), Some(("<clauses 1>", 2)));
    assert!(Solver::new().clauses("p.").verify().is_err());
    assert_eq!(setcert::solve("K-V in Log").unwrap().warnings().len(), 1);
}
