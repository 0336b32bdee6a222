//! The protocol that a driver relies on.

use super::run;
use crate::sandbox::Sandbox;

#[test]
fn a_script_goes_on_after_an_error_but_is_not_called_sat_without_its_assertion() {
    let commands =
        "(push) (assert (set.member z A)) (check-sat) (assert false) (check-sat) (pop) (check-sat)";
    let run =
        run(commands).prints("\")\nunknown\nunsat\nsat\n").reports("an assertion was refused");
    assert_ne!(run.stdout.find("(error"), None);
}

#[test]
fn a_driver_that_reads_each_response_gets_the_script_without_the_faulty_command() {
    let commands = "(set-option :print-success true) (assert (and (! b :named n) z))
        (declare-const n Int) (check-sat) (exit)";
    run(commands)
        .exits(2)
        .prints("\")\nsuccess\nsat\nsuccess\n")
        .reports("an assertion was refused");
}

#[test]
fn asking_for_a_model_after_unsat_is_no_fault() {
    run("(check-sat-assuming (false)) (get-model) (check-sat)").exits(0).prints("of sat\")\nsat\n");
}

#[test]
fn unknown_options_and_commands_are_unsupported() {
    let commands =
        "(set-option :colour 3) (set-option :fmf-bound true) (get-proof) (get-option :colour)
        (get-option :produce-models) (set-option :produce-proofs true) (get-info :error-behavior)";
    let expected = "unsupported\nunsupported\nunsupported\nfalse\nunsupported\n(:error-behavior continued-execution)\n";
    assert_eq!(run(commands).exits(0).stdout, expected);
}

#[test]
fn cores_have_what_the_refutation_uses() {
    let commands = "(set-option :produce-unsat-cores true) (set-option :produce-unsat-assumptions true)
        (assert (! (= A (set.singleton x)) :named only)) (assert (! (p 3) :named idle))
        (assert (! (forall ((z Int)) (< (f z) z)) :named |goes down|))
        (check-sat-assuming ((set.member y A) b (= (f y) x))) (get-unsat-core) (get-unsat-assumptions)";
    assert_eq!(
        run(commands).exits(0).stdout,
        "unsat\n(only |goes down|)\n((set.member y A) (= (f y) x))\n"
    );
    run("(assert false) (check-sat) (get-unsat-core)")
        .exits(2)
        .reports(":produce-unsat-cores true");
}

#[test]
fn assertions_and_assignments_are_listed() {
    let commands =
        "(assert (let ((c b)) c)) (assert (or (! (not b) :named no) (! (= x x) :named yes)))
        (get-assertions) (check-sat) (get-assignment)";
    run(commands)
        .exits(0)
        .prints("((let ((c b)) c) (or (! (not b) :named no)")
        .prints("((no false) (yes true))");
}

#[test]
fn a_model_reads_back() {
    let sorts = "(declare-datatype List (par (T) ((none) (more (|1st| T) (rest (List T))))))";
    let names = "(declare-const |a b| (List Int)) (declare-const m (Array Int (Nullable Bool)))
        (declare-const |par| (Array Bool Int)) (declare-const h (-> Int Int)) (declare-fun k (Int) Int)";
    let claim = "(assert (and ((_ is more) |a b|) (= (rest |a b|) (as none (List Int))) (> (h 1) 7)
        (nullable.val (select m 4)) (nullable.is_some (select m 4)) (< (select |par| true) (select |par| false))))";
    let solve = |text: String| {
        Sandbox::with(&[]).setcert_reading(&text, &["solve", "--smt2"]).exits(0).stdout
    };
    let shown = solve(format!(
        "{sorts} {names} (assert (= h (lambda ((n Int)) (k n)))) {claim} (check-sat) (get-model)"
    ));
    let model = shown.strip_prefix("sat\n(").and_then(|it| it.strip_suffix(")\n")).unwrap();
    assert_eq!(solve(format!("{sorts} {model} {claim} (check-sat)")), "sat\n", "{model}");
}

#[test]
fn a_value_of_a_declared_sort_can_be_asked_about() {
    run("(assert (distinct u v)) (check-sat) (get-value ((= v (as @U_1 U)))) (get-value ((as @U_9 U)))")
        .exits(2)
        .prints("(((= v (as @U_1 U)) true))")
        .reports("no such value");
}

#[test]
fn a_file_may_end_in_smt() {
    Sandbox::with(&[("a.smt", "(check-sat)")]).setcert(&["solve", "a.smt"]).exits(0).prints("sat");
}

#[test]
fn a_file_that_asks_nothing_says_so() {
    Sandbox::with(&[("a.smt2", "")]).setcert(&["solve", "a.smt2"]).exits(0).reports("no check-sat");
}
