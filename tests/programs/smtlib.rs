use crate::sandbox::{Run, Sandbox, example};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

mod commands;
mod theories;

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
fn what_is_not_supported_is_refused_by_name() {
    for (command, cause) in [
        ("(declare-const r Real)", "7:18: error: the sort Real is not supported"),
        ("(declare-const r (_ BitVec 8))", "the sort BitVec is not supported"),
        ("(declare-const r (Bag Int))", "the sort Bag is not supported"),
        ("(declare-const r Float32)", "the sort Float32 is not supported"),
        ("(assert (= 1 (str.len s)))", "str.len is not supported"),
        ("(assert (< x 1.5))", "the literal 1.5 is not supported"),
        ("(assert (= f f))", "the function f as a value is not supported"),
        ("(declare-codatatypes () ())", "the command declare-codatatypes is not supported"),
        ("(declare-datatype Loop ((again (next Loop))))", "the datatype Loop has no finite value"),
        (
            "(assert (set.member A x))",
            "set.member does not take 2 arguments of the sorts ((Set Int) Int)",
        ),
        ("(assert x)", "expected the sort Bool, found Int"),
        ("(assert (= u (as @U_0 U)))", "can only name a value of the model"),
        ("(get-model)", "there is no model"),
        ("(assert (and b", "this ( is never closed"),
    ] {
        let run = run(command).exits(2).reports(cause);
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

#[test]
fn a_choice_among_booleans_has_a_value_for_each_member_of_a_domain() {
    let only_true = "(set.singleton true)";
    holds(&format!(
        "(= (set.map (lambda ((c Bool)) (set.choose (set.singleton c))) {only_true}) {only_true})"
    ));
    holds(&format!(
        "(set.is_singleton (set.filter (lambda ((S (Set Bool))) (set.choose S)) (set.singleton {only_true})))"
    ));
}

#[test]
fn a_choice_that_get_value_makes_is_kept() {
    let commands = "(assert (= A B (set.insert 1 2 (set.singleton 3)))) (check-sat)
        (define-fun differ () Bool (distinct (set.choose A) (set.choose B))) (get-value (differ))
        (define-fun only () Bool (set.choose (set.singleton true))) (get-value (only))
        (get-value ((= (set.choose A) 1))) (get-value ((= (set.choose A) 2))) (get-value ((= (set.choose B) 3)))";
    let run = run(commands).exits(0).prints("((differ false))\n((only true))");
    assert_eq!(run.stdout.matches(") true))").count(), 1, "{run:?}");
}

#[test]
fn a_script_may_declare_the_names_of_the_theories_but_not_of_the_core() {
    for commands in
        ["(declare-fun |!| (Bool) Bool)", "(declare-const and Int)", "(declare-sort Int 0)"]
    {
        run(commands).exits(2).reports("is built in, and cannot be declared");
    }
    let own =
        "(define-fun two ((n Int)) Bool (= (tuple n) (tuple 2))) (declare-fun tuple (Int) Int)
        (declare-sort Set 0) (declare-const set.empty Set) (declare-fun card (Set) Int)
        (assert (< (card set.empty) 0)) (assert (= (tuple 1) (tuple 2))) (check-sat)
        (assert (two 1)) (check-sat)";
    assert_eq!(run(own).exits(0).stdout, "sat\nunsat\n");
}

#[test]
fn a_surrogate_is_printed_as_it_was_written_and_equals_no_other_character() {
    run(r#"(assert (= s "\u{d800}")) (check-sat) (get-value (s))"#).prints(r#"((s "\u{d800}"))"#);
    run("(assert (= s \"\u{3d800}\"))").exits(2).reports("alphabet lacks");
}

#[test]
fn definitions_that_double_at_each_level_end_in_a_verdict_or_a_refusal() {
    let sorts = (0..60).map(|at| format!("(define-sort S{} (X) (S{at} (S{at} X)))", at + 1));
    let sorts: String = sorts.collect();
    run(&format!(
        "(define-sort S0 (X) X) {sorts} (declare-const n (S60 Int)) (assert (< n n)) (check-sat)"
    ))
    .exits(0)
    .prints("unsat");
    let variables: Vec<String> = (0..40).map(|at| format!("x{at}")).collect();
    let innermost = format!("(> (f (+ {})) 0)", variables.join(" "));
    let nested = variables
        .iter()
        .fold(innermost, |body, it| format!("(set.all (lambda (({it} Int)) {body}) A)"));
    run(&format!("(assert {nested}) (check-sat)")).exits(0).prints("sat");
}

#[test]
fn a_set_is_no_larger_than_its_finite_sort() {
    let declared =
        "(declare-const F (Set (Tuple Bool Bool Bool))) (declare-const G (Set (Set (Set Bool))))";
    let sizes = ["(> (set.card F) 8)", "(> (set.card G) 16)", "(= (set.card F) 8)"];
    let commands: String = sizes.map(|it| format!("(check-sat-assuming ({it}))")).concat();
    assert_eq!(run(&format!("{declared} {commands}")).exits(0).stdout, "unsat\nunsat\nsat\n");
}

#[test]
fn a_closure_is_within_any_other_that_has_its_edges() {
    holds("(= (rel.tclosure R) (rel.tclosure (rel.tclosure R)))");
    holds("(set.subset (rel.tclosure R) (rel.tclosure (set.insert (tuple x y) R)))");
    may_hold("(distinct (rel.tclosure R) (rel.tclosure (set.insert (tuple x y) R)))");
}

#[test]
fn forms_that_cvc5_reads_are_read() {
    holds("(and (= -5 (- 5)) (= ((as f Int) x) (f x)) (set.is_empty (set.minus A B A)))");
    run("(assert ((as f Bool) x))").exits(2).reports("expected the sort Bool, found Int");
}
