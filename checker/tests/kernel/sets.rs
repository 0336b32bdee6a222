use crate::bench::Bench;
use setcert_certificate::logic::{Op, Term};
use setcert_certificate::step::Step;
use setcert_check::internal::table;

#[test]
fn a_listed_set_has_its_elements_and_those_of_its_tail() {
    let b = Bench::new();
    let (set, element, other) = (b.term("{X,Y / A}"), b.term("Z"), b.term("union(A,B)"));
    b.accepts(Step::ListedMember { set, position: 1 }, "Y in {X,Y / A}");
    b.rejects(Step::ListedMember { set, position: 2 }, "there is no such element");
    b.rejects(Step::ListedMember { set: other, position: 0 }, "expected a listed set");
    b.accepts(Step::ListedTail { set, element }, "Z nin A | Z in {X,Y / A}");
    b.rejects(Step::ListedTail { set: other, element }, "expected a listed set");
    b.rejects(Step::ListedTail { set, element: Term::TRUE }, "expected a value");
    b.accepts(Step::ListedCases { set, element }, "Z nin {X,Y / A} | X = Z | Y = Z | Z in A");
    b.accepts(Step::ListedCases { set: b.term("{X}"), element }, "Z nin {X} | X = Z");
    b.rejects(Step::ListedCases { set: other, element }, "expected a listed set");
}

#[test]
fn only_a_finite_comprehension_gets_members() {
    let b = Bench::new();
    let intro = |variables: &[&str], formula, pattern| Step::RisIntro {
        set: b.comprehension(variables, formula, pattern),
        values: b.terms(&["c", "d"][..variables.len()]),
    };
    b.accepts(intro(&["X"], "X in A", "f(X)"), "f(c) in ris([_X1],_X1 in A,f(_X1)) | c nin A");
    b.rejects(intro(&["X"], "X nin X", "X"), "could be infinite");
    b.rejects(intro(&["X"], "X in A or X nin B", "X"), "could be infinite");
    b.rejects(intro(&["X", "Y"], "X in A & X =< Y", "Y"), "could be infinite");
    b.rejects(intro(&["X", "Y"], "X in Y & Y in X", "X"), "could be infinite");
    b.rejects(intro(&["X", "Y"], "X in A & X = 0 * Y", "Y"), "could be infinite");
    b.rejects(intro(&["X", "Y"], "X + 1 = Y + 1", "Y"), "could be infinite");
    b.rejects(intro(&["X", "Y"], "[X,1] = [Y,1]", "Y"), "could be infinite");
    b.rejects(intro(&["X"], "X nin A or X nin B", "X"), "could be infinite");
    for formula in ["false", "X in A or X in B", "exists(Y, Y in A & X = f(Y))", "un(A,B,X)"] {
        assert!(b.run(Term::TRUE, &[intro(&["X"], formula, "X")]).is_ok(), "{formula}");
    }
    let set = b.comprehension(&["X"], "X in A", "X");
    b.rejects(Step::RisIntro { set, values: vec![] }, "expected 1 values, found 0");
    b.rejects(Step::RisIntro { set: b.term("A"), values: vec![] }, "expected an intensional set");
}

#[test]
fn the_test_of_finiteness_gives_up_on_binders_that_cost_far_more_than_their_text() {
    let is_finite = |binders: u32| {
        let mut terms = table().terms.clone();
        let mut conjuncts = Vec::new();
        for variables in (1..=binders).map(|number| 100_000 + number) {
            let (outer, inner) =
                (terms.make(Op::Bound(variables), &[]), terms.make(Op::Bound(0), &[]));
            let body = terms.make(Op::In, &[outer, inner]);
            conjuncts.push(terms.make(Op::Exists(variables), &[body]));
        }
        let element = terms.make(Op::Bound(0), &[]);
        conjuncts.push(terms.make(Op::Eq, &[element, Term::NIL]));
        let formula = terms.and(&conjuncts);
        let set = terms.make(Op::Ris(1), &[formula, element]);
        terms.is_finite(set, &mut 0)
    };
    assert!(is_finite(1) && !is_finite(30));
}

#[test]
fn a_member_of_a_comprehension_comes_from_its_formula() {
    let b = Bench::new();
    let elim = |pattern| Step::RisElim {
        set: b.comprehension(&["X"], "X in A", pattern),
        element: b.term("Z"),
    };
    let set = b.comprehension(&["X", "Y"], "[X,Y] in R", "X");
    let clause = b.run(Term::TRUE, &[Step::RisElim { set, element: b.term("Z") }]).unwrap();
    assert!(b.show(&clause).contains(" | exists([_X1,_X2],[_X1,_X2] in R & "));
    b.accepts(elim("X"), "Z nin ris([_X1],_X1 in A,_X1) | Z in A");
    b.accepts(
        elim("f(X)"),
        "Z nin ris([_X1],_X1 in A,f(_X1)) | exists([_X1],_X1 in A & Z = f(_X1))",
    );
    b.rejects(
        Step::RisElim { set: b.term("A"), element: b.term("Z") },
        "expected an intensional set",
    );
}

#[test]
fn a_comprehension_is_no_larger_than_a_domain_that_fixes_its_pattern() {
    let b = Bench::new();
    let size = |formula| Step::RisSize(b.comprehension(&["X", "Y"], formula, "Y"));
    b.accepts(size("[X,Y] in R"), "card(ris([_X1,_X2],[_X1,_X2] in R,_X2)) =< card(R)");
    assert!(b.run(Term::TRUE, &[size("X in A & Y = X + 1")]).is_ok());
    b.rejects(
        size("X in A & Y = Y + X"),
        "expected a pattern that each member of the domain fixes",
    );
    b.rejects(Step::RisSize(b.formula("exists(X, X in A)")), "expected an intensional set");
    b.rejects(size("X in A & Y in B"), "expected a pattern that each member of the domain fixes");
    b.rejects(size("X in A & Y neq X"), "expected a pattern that each member of the domain fixes");
    b.rejects(
        size("X in A & X = 0 * Y"),
        "expected a pattern that each member of the domain fixes",
    );
    b.rejects(size("Y in X & X in A"), "expected a domain without the set's variables");
    b.rejects(size("Y nin A & Y in B"), "expected a membership as the first conjunct");
}
