//! The evaluator, on ground formulas of the kernel's logic.

use crate::bench::Bench;
use setcert_certificate::logic::Term;
use setcert_certificate::step::Step;

/// Each line is true, and its negation is not.
#[track_caller]
fn all_hold(lines: &str) {
    let b = Bench::new();
    for line in lines.lines() {
        let literal = b.formula(line);
        let [positive, negative] =
            [literal, !literal].map(|it| b.run(Term::TRUE, &[Step::Evaluate(it)]));
        assert!(positive.is_ok() && negative.is_err(), "{line}: {positive:?}");
    }
}

#[test]
fn arithmetic_is_exact_and_total() {
    all_hold(
        "7 + 3 = 10 & 7 - 3 = 4 & 7 * 3 = 21 & a + 1 = 1
        7 div 2 = 3 & -7 div 2 = -4 & 7 div -2 = -4 & -7 div -2 = 3 & 7 div 0 = 0
        7 mod 3 = 1 & -7 mod 3 = 2 & 7 mod -3 = -2 & 7 mod 0 = 7
        1 + 1 =< 2 & 1 + 1 =< 3 & not 1 + 1 =< 1
        total({a,-4 / int(3,7)}) = 21 & card({a,1 / int(3,7)}) = 7
        occurs(a,{a}) = 1 & occurs(b,{a}) = 0 & rank({f(a)}) = 2
        card(cp(int(1,1000000),int(1,3000000))) = 3000000000000",
    );
}

#[test]
fn set_operators_work_on_runs_and_on_other_elements() {
    all_hold(
        "union({a / int(1,5)},{b / int(3,9)}) = {a,b / int(1,9)}
        inter({a,c / int(1,5)},{b,c / int(3,9)}) = {c,3,4,5}
        minus({a,c / int(1,5)},{b,c / int(3,9)}) = {a,1,2}
        minus(int(3,9),{5}) = {3,4,6,7,8,9} & minus({1,9},{}) = {1,9} & {a} neq {b}
        cp({1,a},{2}) = {[1,2],[a,2]} & cp(int(1,100000000000),{}) = {}
        [1,a] in cp({1},{a}) & [2,a] nin cp({1},{a}) & [1,b] nin cp({1},{a}) & a nin cp({1},{a})
        [7,8] in cp(int(1,1000000),int(1,1000000))
        identity({1,a}) = {[1,1],[a,a]} & converse({[1,2],a}) = {[2,1]}
        domain({[1,2],[3,4],a}) = {1,3} & range({[1,2],[3,4],a}) = {2,4}
        closure({[1,2],[1,3],[2,4],[4,2],a}) = {[1,2],[1,3],[1,4],[2,2],[2,4],[4,2],[4,4]}
        image({[1,2],[3,4]},{1}) = {2}
        keep_domain({1},{[1,2],[3,4]}) = {[1,2]} & drop_domain({1},{[1,2],[3,4]}) = {[3,4]}
        keep_range({[1,2],[3,4]},{2}) = {[1,2]} & drop_range({[1,2],[3,4]},{2}) = {[3,4]}
        compose({[1,2]},{a,[],[1,7],[2,8],[2,9],[3,6],{1}}) = {[1,8],[1,9]}",
    );
}

#[test]
fn sort_tests_look_at_the_value() {
    all_hold(
        "foreach(X in {{}}, set(X) & not integer(X) & not string(X) & not pair(X))
        foreach(X in {1}, integer(X) & not set(X))
        foreach(X in {\"a\"}, string(X) & not set(X))
        foreach(X in {a,[],[1,2,3]}, not set(X) & not integer(X) & not pair(X))
        foreach(X in {[1,2]}, pair(X))",
    );
}

#[test]
fn quantifiers_go_through_all_that_their_conjuncts_leave_open() {
    all_hold(
        "exists(X in {1,2,a}, X = a) & not exists(X in {1,2,a}, X = b)
        exists(X, f(X,X) in {f(1,2),f(3,3)}) & not exists(X, f(X,X) in {f(1,2),g(3,3),f(3),f(3,3,3),3})
        not exists(X, [X,1] in {[1,2],f(1,1),[1]}) & exists(X, [X,1 + 1] in {[1,2]})
        exists(X, [2,X] in {[1,5],[2,6]} & X = 6) & not exists(X, [2,X] in {[1,5],[2,6]} & X = 5)
        exists([X,Y], X = 1 & Y = X + 1 & Y = 2) & not exists([X,Y], Y = X + 1 & X = 1 & Y = 3)
        exists([X,Y], X in {1,2} & [X + 1,Y] = [3,a]) & not exists(X, X in {1,2} & X + 1 = 4)
        exists([X,Y], [X + 1,Y] = [3,a] & X in {1,2})
        exists(X, (X = 1 or X = 2) & 1 < X) & not exists(X, (X = 1 or X = 2) & 2 < X)
        exists(X, exists(Y, Y in {1,2} & X = Y + 1) & X = 3)
        exists(X, exists(Y, Y in {1,2} & X = Y + 1) & 2 < X)
        not exists(X, exists(Y, Y in {1,2} & X = Y + 1) & 3 < X)
        exists(X, un({1},{2},X) & 2 in X) & not exists(X, un({1},{2},X) & 3 in X)
        foreach(X in {1,2}, exists(Y in {1,2}, X neq Y)) & not foreach(X in {1,2}, {X} = {1})
        ris(X in {1,2,3}, [], 1 < X, f(X)) = {f(2),f(3)}
        ris(X in {1,2,3}, [Y], Y in {2,3} & X < Y, X) = {1,2}",
    );
}

#[test]
fn a_long_run_is_swept_from_edge_to_edge() {
    all_hold(
        "foreach(X in int(1,1000000000000), integer(X) & not pair(X) & 0 < X & 1 + 1 = 2)
        exists(X in int(1,1000000000000), 3 * X - 1 = 2000) & not exists(X in int(1,1000000000000), 3 * X = 2000)
        foreach(X in int(1,1000000000000), 0 < X & a in {a})
        ris(X in int(1,1000000000000), X nin int(5,1000000000000)) = int(1,4)
        exists(X in int(1,1000000000000), X in {70000})
        foreach(Y in {7}, not exists(X in int(1,1000000000000), X < 0 or pair(Y)))
        ris(X in int(1,1000000000000), 10 < X + 5 & X =< 20 & X neq 9) = {6,7,8 / int(10,20)}
        ris(X in union(int(1,40),int(50,90)), X nin int(5,60)) = union(int(1,4),int(61,90))
        ris(X in union(int(1,40),{45}), 40 =< X & X < 70) = {40,45}
        foreach(Y in {7}, ris(X in int(1,1000000000000), Y < 8 & X * Y < 22) = {1,2,3})",
    );
}

#[test]
fn a_run_is_not_swept_where_truth_may_change_between_edges() {
    all_hold(
        "ris(X in int(1,30), X * X = 49) = {7} & ris(X in int(1,30), 49 =< X * X) = int(7,30)
        ris(X in int(1,30), X * X + X =< 30) = int(1,5) & ris(X in int(1,30), X * X - X + X * 1 =< 30) = int(1,5)
        ris(X in int(1,30), X mod 10 = 0 & 0 < X) = {10,20,30}
        ris(X in int(1,30), X + 1 in {8}) = {7} & ris(X in int(1,30), X in {X * X - 42}) = {7}
        exists([X,Y], X in int(1,30) & Y = X + 1 & 30 < Y)
        foreach(X in int(1,15000), (X mod 1) * 2 * 3 = 0)
        ris(X in int(1,30), [], X < 3, X + 1) = {2,3}
        ris(X in int(1,30), [Y], Y in int(1,40) & Y + 28 < X, X) = {30}",
    );
}

#[test]
fn what_cannot_be_gone_through_is_not_guessed() {
    let b = Bench::new();
    for formula in [
        "exists(X, X + 1 = 3)",
        "exists(X, X neq 1)",
        "ris(X in {1},[Y], Y + 1 < Y, X) = {1}",
        "exists(X, X nin {1})",
        "exists(X, {X} = {1})",
        "exists(X, not exists(Y, Y in {1} & X = Y))",
        "exists(X, not un({},{},X))",
    ] {
        b.rejects(Step::Evaluate(b.formula(formula)), "it needs a hint");
    }
}
