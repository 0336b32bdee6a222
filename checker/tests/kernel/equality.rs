use crate::bench::Bench;
use setcert_certificate::logic::Term;
use setcert_certificate::step::{Merge, Step};

const ABSURD: (Term, Term) = (Term::TRUE, Term::FALSE);

fn equality(b: &Bench, assumed: &[&str], merges: &[Merge], clash: (Term, Term)) -> Step {
    let assumed = assumed.iter().map(|text| b.formula(text)).collect();
    Step::Equality { assumed, merges: merges.into(), clash }
}

#[test]
fn equal_terms_must_clash() {
    let b = Bench::new();
    let x = |other: &str| (b.term("a"), b.term(other));
    b.accepts(equality(&b, &["X = a", "X = b"], &[], x("b")), "X neq a | X neq b");
    b.accepts(equality(&b, &["X = a", "X = {}"], &[], x("{}")), "X neq a | {} neq X");
    b.rejects(
        equality(&b, &["X = a", "X neq b"], &[], x("b")),
        "a and b are not known to be equal",
    );
    b.rejects(equality(&b, &["X = a"], &[], x("X")), "a and X do not clash");
    b.rejects(equality(&b, &["{X} = {}"], &[], (b.term("{X}"), b.term("{}"))), "do not clash");
    b.rejects(equality(&b, &["X + 1 = 2"], &[], (b.term("X + 1"), b.term("2"))), "do not clash");
    b.rejects(equality(&b, &[], &[], ABSURD), "true and false are not known to be equal");
    let value = Step::Equality { assumed: vec![b.term("X")], merges: vec![], clash: ABSURD };
    b.rejects(value, "expected a formula, found X");
}

#[test]
fn congruence_needs_the_same_operator_on_equal_arguments() {
    let b = Bench::new();
    let step = |assumed: &[&str], left, right| {
        equality(&b, assumed, &[Merge::Congruent(b.formula(left), b.formula(right))], ABSURD)
    };
    b.accepts(
        step(&["X in A", "Y nin A", "X = Y"], "X in A", "Y in A"),
        "X nin A | Y in A | X neq Y",
    );
    b.rejects(
        step(&["X in A", "Y nin A"], "X in A", "Y in A"),
        "X and Y are not known to be equal",
    );
    b.rejects(step(&["X in A", "A nin X"], "X in A", "A in X"), "not known to be equal");
    b.rejects(step(&["X in A", "X > A"], "X in A", "X =< A"), "expected the same operator twice");
    b.rejects(step(&["X in A"], "X in A", "X nin A"), "expected the same operator twice");
    b.rejects(
        step(&[], "exists(X, X in A)", "exists(X, X in B)"),
        "an operator that binds nothing",
    );
    b.accepts(step(&["X = Y", "Y neq Z", "X = Z"], "X = Y", "Y = Z"), "X neq Y | Y = Z | X neq Z");
    let lengths = [Merge::Congruent(b.term("f(X)"), b.term("f(X,Y)"))];
    b.rejects(equality(&b, &[], &lengths, ABSURD), "expected the same number of arguments twice");
}

#[test]
fn only_constructors_are_injective() {
    let b = Bench::new();
    let step = |assumed: &[&str], left, right| {
        let merges = [Merge::Injective(b.term(left), b.term(right))];
        equality(&b, assumed, &merges, (b.term("a"), b.term("b")))
    };
    b.accepts(step(&["f(a) = f(b)"], "f(a)", "f(b)"), "f(a) neq f(b)");
    b.rejects(step(&[], "f(a)", "f(b)"), "f(a) and f(b) are not known to be equal");
    b.rejects(step(&["{a,b} = {b,a}"], "{a,b}", "{b,a}"), "expected a constructor, found {a,b}");
}

#[test]
fn an_equation_is_true_when_its_sides_are_equal() {
    let b = Bench::new();
    let step = |assumed: &[&str], atom| {
        equality(&b, assumed, &[Merge::Reflexive(b.formula(atom))], ABSURD)
    };
    b.accepts(step(&["X = Y", "Y = Z", "X neq Z"], "X = Z"), "X neq Y | Y neq Z | X = Z");
    b.rejects(step(&["X = Y", "X neq Z"], "X = Z"), "X and Z are not known to be equal");
    b.rejects(step(&["X = Y", "X nin Y"], "X in Y"), "expected an equation, found X in Y");
}

#[test]
fn a_sort_test_is_decided_by_an_equal_term_whose_sort_shows() {
    let b = Bench::new();
    let step = |assumed: &[&str], test, example| {
        equality(
            &b,
            assumed,
            &[Merge::Sorted { test: b.formula(test), example: b.term(example) }],
            ABSURD,
        )
    };
    b.accepts(step(&["X = 1", "set(X)"], "set(X)", "1"), "X neq 1 | not set(X)");
    b.accepts(step(&["X = 1", "not integer(X)"], "integer(X)", "1"), "X neq 1 | integer(X)");
    b.rejects(step(&["X = 1", "integer(X)"], "integer(X)", "1"), "true and false are not known");
    b.rejects(step(&["set(X)"], "set(X)", "1"), "X and 1 are not known to be equal");
    b.rejects(step(&["X = Y", "set(X)"], "set(X)", "Y"), "the sort of Y does not show");
    b.rejects(step(&["X = 1", "pair(X)"], "pair(X)", "1"), "expected a sort test");
}

#[test]
fn equations_are_congruent_crosswise_if_both_sides_match() {
    let b = Bench::new();
    let merge = Merge::Congruent(b.formula("X = Y"), b.formula("Z = W"));
    let run = |known: &[&str]| {
        b.run(
            Term::TRUE,
            &[equality(&b, &[&["X = Y", "Z neq W"], known].concat(), &[merge], ABSURD)],
        )
    };
    assert!(
        run(&["X = W", "Y = Z"]).is_ok() && run(&["X = W"]).is_err() && run(&["Y = Z"]).is_err()
    );
    let merge = Merge::Congruent(b.formula("Z = W"), b.formula("X = Y"));
    let crosswise = equality(&b, &["X neq Y", "Z neq W", "X = W", "Y = Z"], &[merge], ABSURD);
    b.rejects(crosswise, "true and false are not known to be equal");
}

#[test]
fn a_clause_has_each_literal_once() {
    let b = Bench::new();
    let clash = (b.term("a"), b.term("b"));
    b.accepts(equality(&b, &["X = a", "X = b", "X = a"], &[], clash), "X neq a | X neq b");
}
