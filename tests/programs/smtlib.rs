use crate::sandbox::{Run, Sandbox, example};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

const DECLARATIONS: &str = "(declare-sort U 0) (declare-const u U) (declare-const v U)
    (declare-const x Int) (declare-const y Int) (declare-const b Bool) (declare-const s String)
    (declare-const A (Set Int)) (declare-const B (Set Int)) (declare-const P (Set Bool))
    (declare-const R (Relation Int Int)) (declare-const T (Relation Int Int Int))
    (declare-const t (Tuple Int U)) (declare-fun f (Int) Int) (declare-fun p (Int) Bool)
    (declare-fun g (U Bool) (Set Int))\n";

fn run(commands: &str) -> Run {
    Sandbox::with(&[]).setcert_reading(&format!("{DECLARATIONS}{commands}"), &["solve", "--smt2"])
}

/// The formula is valid. It is satisfiable too, so that no translation passes by being false.
#[track_caller]
fn holds(formula: &str) {
    let commands = format!("(check-sat-assuming ((not {formula}))) (assert {formula}) (check-sat)");
    assert_eq!(run(&commands).exits(0).stdout, "unsat\nsat\n", "{formula}");
}

/// The formula has a model, in which it evaluates to true.
#[track_caller]
fn may_hold(formula: &str) {
    let commands =
        format!("(define-fun it () Bool {formula}) (assert it) (check-sat) (get-value (it))");
    assert_eq!(run(&commands).exits(0).stdout, "sat\n((it true))\n", "{formula}");
}

#[test]
fn the_example_is_decided_and_says_what_was_checked() {
    let run = Sandbox::with(&[]).setcert(&["solve", &example("smtlib/quorums.smt2")]);
    run.exits(0)
        .prints("unsat\nsat\n(((set.card ayes) ")
        .reports("translation itself is not checked");
}

#[test]
fn booleans_are_formulas_and_values() {
    holds("(= (xor b (p x)) (distinct b (p x)))");
    holds("(=> b (p x) (ite b (p x) false))");
    holds("(<= (set.card P) 2)");
    holds("(=> (= P (set.singleton true)) (= (set.member (< x y) P) (< x y)))");
    holds("(let ((x y) (y x)) (= (- x y) (- (- y x))))");
}

#[test]
fn division_is_euclidean_and_open_at_zero() {
    holds("(and (= (div (- 7) 2) (- 4)) (= (div 7 (- 2)) (- 3)) (= (mod (- 7) (- 2)) 1))");
    holds("(=> (= x y) (= (div x 0) (div y 0)))");
    may_hold("(and (= (div 1 0) 5) (= (div 2 0) 6) (= (mod 1 0) (abs (- 7))))");
}

#[test]
fn functions_are_total_and_congruent_also_under_a_lambda() {
    holds("(=> (and (= u v) b) (= (g u b) (g v true)))");
    holds("(=> (set.member x A) (= (set.member x (set.filter p A)) (p x)))");
    holds(
        "(= A (set.union (set.filter (lambda ((z Int)) (< (f z) 0)) A) (set.filter (lambda ((z Int)) (>= (f z) 0)) A)))",
    );
    holds("(= (set.all p A) (not (set.some (lambda ((z Int)) (not (p z))) A)))");
    holds("(=> (set.member x A) (set.member (f x) (set.map f A)))");
    may_hold("(and (distinct (f 1) (f (f 1)) (f 2)) (set.member (set.choose A) (g u b)))");
}

#[test]
fn the_universe_includes_the_variables_and_nothing_else_for_sure() {
    holds("(set.subset (set.union A (g u b)) (as set.universe (Set Int)))");
    holds("(=> (set.member x A) (not (set.member x (set.complement A))))");
    may_hold("(not (set.subset (set.insert 3 A) (as set.universe (Set Int))))");
}

#[test]
fn relations_have_any_arity() {
    holds(
        "(=> (and (set.member (tuple 1 2) R) (set.member (tuple 2 3 4) T)) (set.member (tuple 4 3 1) (rel.transpose (rel.join R T))))",
    );
    holds("(= (rel.join (set.singleton (tuple x)) (rel.product (set.singleton (tuple x)) R)) R)");
    holds("(= (rel.iden (set.singleton (tuple x))) (set.singleton (tuple x x)))");
    holds("(= t (tuple ((_ tuple.select 0) t) ((_ tuple.select 1) t)))");
}

#[test]
fn a_closure_has_the_paths_and_no_more() {
    holds("(set.subset (rel.join R (rel.join R R)) (rel.tclosure R))");
    let edges = "(set.insert (tuple 1 2) (tuple 2 1) (set.singleton (tuple 3 4)))";
    holds(&format!("(not (set.member (tuple 1 4) (rel.tclosure {edges})))"));
    may_hold("(distinct R (rel.tclosure R))");
}

#[test]
fn a_model_defines_every_declared_function() {
    let commands = r#"(assert (and (= x (- 3)) (= (f 1) 2) (= s "a""\u{e9}") (= A (set.singleton 7)) (distinct u v)))
        (check-sat) (get-model)"#;
    run(commands)
        .exits(0)
        .prints("(define-fun x () Int (- 3))")
        .prints("(define-fun v () U (as @U_1 U))")
        .prints(r#"(define-fun s () String "a""\u{e9}")"#)
        .prints("(define-fun A () (Set Int) (set.singleton 7))")
        .prints("(define-fun P () (Set Bool) (as set.empty (Set Bool)))")
        .prints("(define-fun f ((_arg_0 Int)) Int (ite (= _arg_0 1) 2 0))");
}

#[test]
fn pop_takes_back_assertions_and_declarations() {
    let commands = "(push 2) (declare-const z Int) (assert false) (check-sat) (pop 1) (check-sat)
        (declare-const z Bool) (pop 1) (pop 1)";
    run(commands).exits(2).prints("unsat\nsat\n(error ").reports("only 0 levels have been pushed");
}

#[test]
fn shared_terms_stay_shared() {
    let step =
        |at: usize| format!("(define-fun b{} () Bool (xor b{at} (and b{at} (p {at}))))", at + 1);
    let chain: String = (0..80).map(step).collect();
    run(&format!("(declare-const b0 Bool) {chain} (assert b80) (check-sat)"))
        .exits(0)
        .prints("sat");
}

#[test]
fn what_is_not_supported_is_refused_by_name_and_ends_the_script() {
    for (command, cause) in [
        ("(assert (forall ((z Int)) true))", "7:10: error: forall is not supported"),
        ("(declare-const r Real)", "the sort Real is not declared, or not supported"),
        ("(declare-const r (_ BitVec 8))", "the sort BitVec is not supported"),
        ("(assert (= 1 (str.len s)))", "str.len is not declared, or not supported"),
        ("(assert (< x 1.5))", "the literal 1.5 is not supported"),
        ("(declare-datatypes () ())", "the command declare-datatypes is not supported"),
        (
            "(assert (set.member A x))",
            "set.member does not take 2 arguments of the sorts ((Set Int) Int)",
        ),
        ("(assert x)", "expected the sort Bool, found Int"),
        ("(get-model)", "there is no model"),
        ("(assert (and b", "this ( is never closed"),
    ] {
        let run = run(&format!("{command} (check-sat)")).exits(2).reports(cause);
        assert!(
            run.stdout.starts_with("(error \"<stdin>:7:") && run.stdout.lines().count() == 1,
            "{run:?}"
        );
    }
}

#[test]
fn a_certificate_shows_the_translated_goal() {
    let sandbox =
        Sandbox::with(&[("a.smt2", "(declare-const n Int) (assert (< n n)) (check-sat)")]);
    let run = sandbox.setcert(&["solve", "a.smt2", "--json", "--certificates", "proofs"]).exits(0);
    assert_eq!(
        [run.column("verdict"), run.column("translated")],
        [["unsat".into()], [serde_json::Value::from(true)]]
    );
    sandbox.check(&["proofs/goal-1.cert"]).exits(0).prints("V0_n < V0_n");
}

#[test]
fn each_answer_comes_before_the_next_command_is_read() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tested-setcert"));
    command
        .args(["solve", "--smt2"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut solver = command.spawn().unwrap();
    let mut answers = BufReader::new(solver.stdout.take().unwrap()).lines();
    for (command, answer) in [
        ("(set-option :print-success true)", "success"),
        ("(assert false)", "success"),
        ("(check-sat)", "unsat"),
    ] {
        solver.stdin.as_mut().unwrap().write_all(command.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(solver.wait().unwrap().success());
}
