//! Datatypes, arrays, tables and quantifiers.

use super::{holds, may_hold, run};

#[track_caller]
fn answers(commands: &str, expected: &str) {
    assert_eq!(Vec::from_iter(run(commands).stdout.lines()).join(" "), expected, "{commands}");
}

#[test]
fn older_spellings_mean_the_same() {
    holds("(= (card (setminus (insert 1 A) (as emptyset (Set Int)))) (set.size (store A 1 true)))");
    holds("(= (select (set.intersect A B) x) (member x (intersection B A)))");
    holds("(= (set.card (set.range 2 5)) ((_ tupSel 0) (mkTuple 4 u)))");
}

#[test]
fn a_datatype_has_its_finite_terms_and_no_others() {
    let tree = "(declare-datatypes ((Tree 0) (Side 0))
        (((leaf) (tip (mark Bool)) (fork (lean Side) (left Tree) (right Tree))) ((west) (east))))
        (declare-const r Tree) (declare-const S (Set Side))";
    for (claim, verdict) in [
        ("(= r (fork west leaf r))", "unsat"),
        ("(and ((_ is fork) r) (distinct (lean r) west east))", "unsat"),
        ("(not (or (is-leaf r) (is-tip r) (is-fork r)))", "unsat"),
        ("(and (= r leaf) (mark r) (not (mark (fork east r r))))", "sat"),
        ("(match r (((tip m) (and m (not (mark r)))) (other false)))", "unsat"),
        ("(> (set.card S) 2)", "unsat"),
    ] {
        answers(&format!("{tree} (assert {claim}) (check-sat)"), verdict);
    }
}

#[test]
fn the_value_of_null_is_open_but_fixed() {
    let names = "(declare-const m (Nullable Int)) (declare-const n (Nullable Int))";
    for (claim, verdict) in [
        ("(and (nullable.is_null m) (> (nullable.val m) 4))", "sat"),
        ("(and (= m n) (< (nullable.val m) (nullable.val n)))", "unsat"),
        ("(not (and (nullable.is_some m) (<= (nullable.val m) (nullable.val m))))", "sat"),
        ("(= (nullable.lift + m n) (nullable.some 3))", "sat"),
        ("(= (nullable.some m) (as nullable.null (Nullable (Nullable Int))))", "unsat"),
    ] {
        answers(&format!("{names} (assert {claim}) (check-sat)"), verdict);
    }
}

#[test]
fn arrays_that_agree_everywhere_are_equal() {
    let zeros = |sort: &str| format!("((as const (Array {sort} Int)) 0)");
    holds(&format!("(= (store (store {0} x 1) x 0) {0})", zeros("Int")));
    holds(&format!(
        "(= (store (store {} b 1) (not b) 1) ((as const (Array Bool Int)) 1))",
        zeros("Bool")
    ));
    // U may have one value, so this has a model.
    answers(
        &format!(
            "(assert (= (store {} u 1) ((as const (Array U Int)) 1))) (check-sat)",
            zeros("U")
        ),
        "unknown",
    );
}

#[test]
fn tables_are_projected_joined_grouped_and_folded() {
    holds("(= ((_ rel.project 0 3) ((_ rel.table_join 1 0) R R)) (rel.join R R))");
    holds("(=> (set.member (tuple x) (rel.join_image R 2)) (not (set.is_singleton R)))");
    holds("(not (set.is_empty ((_ rel.group 1) T)))");
    holds("(= (set.fold + 1 (set.insert 2 2 (set.singleton 4))) 7)");
    may_hold("(and (= (set.fold + 0 A) 5) (not (set.member 5 A)))");
    let add = "(lambda ((r (Tuple Int Int)) (n Int)) (+ n ((_ tuple.select 1) r)))";
    let rows = "(set.insert (tuple 1 2) (tuple 1 3) (set.singleton (tuple 2 5)))";
    may_hold(&format!("(= ((_ rel.aggr 0) {add} 0 {rows}) (set.singleton 5))"));
}

#[test]
fn a_function_that_is_equal_to_a_lambda_is_defined_by_it() {
    let defined = "(declare-const h (-> Int Int)) (assert (= (h x) y)) (assert (= h (lambda ((n Int)) (+ n 1))))";
    answers(&format!("{defined} (check-sat) (check-sat-assuming ((= x y)))"), "sat unsat");
    answers("(assert (= f (lambda ((n Int)) (+ (f n) 1)))) (check-sat)", "unsat");
}

#[test]
fn quantifiers_range_over_the_whole_sort() {
    holds(
        "(=> (forall ((z Int)) (=> (set.member (tuple z 1) R) (p z))) (=> (set.member (tuple x 1) R) (p x)))",
    );
    holds("(=> (forall ((z Int)) (=> (and (<= 0 z) (< z 3)) (p z))) (p 2))");
    holds("(exists ((z Int)) (not (set.member z (set.singleton 0))))");
    answers(
        "(assert (forall ((z Int)) (> (f z) z))) (assert (< (f (f x)) x)) (check-sat)",
        "unsat",
    );
    answers(
        "(assert (set.subset A (set.comprehension ((z Int)) true (* 2 z)))) (assert (set.member 3 A)) (check-sat)",
        "unsat",
    );
}

#[test]
fn a_declared_sort_may_be_finite() {
    let two = "(assert (forall ((w U)) (or (= w u) (= w v)))) (declare-const third U)";
    answers(&format!("{two} (check-sat) (assert (distinct u v third)) (check-sat)"), "sat unsat");
}

#[test]
fn no_verdict_rests_on_a_set_being_finite_unless_the_script_counts_it() {
    let endless = "(set-option :tlimit-per 1500) (assert (set.member 0 A))
        (assert (forall ((z Int)) (=> (set.member z A) (set.member (+ z 1) A))))";
    answers(&format!("{endless} (check-sat)"), "unknown");
    answers(
        "(assert (forall ((z Int)) (=> (set.member z A) (< 0 z 3)))) (assert (= (set.card A) 3)) (check-sat)",
        "unsat",
    );
}

#[test]
fn a_counted_universe_draws_a_note() {
    run("(assert (= 1 (set.card (set.complement A)))) (check-sat)")
        .exits(0)
        .reports("cvc5 may differ about the universe");
}

#[test]
fn a_multiple_is_recognised_in_a_comprehension() {
    let evens = "(assert (set.subset (set.comprehension ((z Int)) true (* z 2)) A))";
    let gap = "(assert (not (or (set.member x A) (set.member (+ x 1) A))))";
    answers(&format!("{evens} {gap} (check-sat)"), "unsat");
}

#[test]
fn arrays_that_agree_on_a_declared_sort_are_not_told_apart() {
    let script = "(set-option :tlimit-per 1500) (declare-const m (Array U Int)) (declare-const n (Array U Int))
        (declare-fun weigh ((Array U Int)) Int) (assert (distinct (weigh m) (weigh n)))
        (assert (forall ((w U)) (= (select m w) (select n w)))) (check-sat)";
    assert!(["unknown\n", "unsat\n"].contains(&run(script).stdout.as_str()));
}
