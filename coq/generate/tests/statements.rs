//! The committed statements are those of today's table, and rows are translated as documented.

use setcert_coq::{TABLE, describe, files, statements};

#[test]
fn the_committed_statements_are_current() {
    for (path, text) in files(TABLE).unwrap() {
        assert!(
            std::fs::read_to_string(&path).unwrap() == text,
            "{path} is stale: run `cargo run -p setcert-coq`, then `coq/build`"
        );
    }
}

#[test]
fn rows_become_their_statements() {
    for (row, expected) in [
        (
            "rule r given set(A) :: X in A <=> exists(N, A = {X / N}).",
            "forall A X : value, (is_set A) -> ((mem X A) <-> (exists N : value, (A = (insert X N)))).",
        ),
        (
            "lemma r :: foreach(X in A, X nin B) ==> X in A or false.",
            "forall A B X : value, ((forall X : value, (mem X A) -> (~ (mem X B))) -> ((mem X A) \\/ False)).",
        ),
        (
            "lemma r :: N = card(A) ==> N - 1 - 2 < N div 2.",
            "((N = (vint (card A))) -> ((((num N) - 1) - 2) < ((num N) / 2))).",
        ),
        (
            "define p(A) given set(A) as A = {}.",
            "forall A : value, (is_set A) -> (Textbook.p A <-> claim_p A).",
        ),
        (
            "lemma r :: X in A ==> X in union(A,B).",
            "forall X A B : value, ((mem X A) -> (mem X (union A B))).",
        ),
        ("lemma r :: true ==> true.", "Record every_row : Prop := {\n  holds_r : row_r;\n}."),
    ] {
        let text = statements(row).unwrap();
        assert!(text.contains(expected), "{row} gave {text}");
    }
}

#[test]
fn what_has_no_meaning_is_refused_with_its_place() {
    for (row, expected) in [
        ("lemma r ::\n  p(X) ==> true.", "2:3: unknown constraint \"p\"/1"),
        ("lemma r :: X = f(X) ==> true.", "1:16: this term has no counterpart in Coq"),
        ("lemma r :: _ in A ==> true.", "1:12: expected a named variable"),
        ("define p(A) as A = B.", "1:8: a variable of this definition is not a parameter"),
        ("rule r :: true ==> true.", "1:11: expected `<=>`"),
        ("define p(A,A) as true.", "1:8: expected distinct variables as parameters"),
        (
            "lemma r :: foreach(X in X, true) ==> true.",
            "1:25: the domain mentions the variable that ranges over it",
        ),
    ] {
        assert_eq!(describe(row, &statements(row).unwrap_err()), expected);
    }
}
