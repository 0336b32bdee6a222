//! `setcert answers`, programs, and the standard library.

use crate::sandbox::{Run, Sandbox, example};
use serde_json::json;

const PROGRAM: &str = "\
:- consult_lib.
down(0).
down(N) :- N > 0 & M is N - 1 & down(M).
nat(z).
nat(s(X)) :- nat(X).
grow(X) :- grow(f(X)).
loop :- loop.
edge(a,b). edge(b,c).
path(X,Y) :- path(X,Z) & edge(Z,Y).
path(X,Y) :- edge(X,Y).
";

fn run(command: &str, goal: &str, flags: &[&str]) -> Run {
    Sandbox::with(&[]).setcert_reading(PROGRAM, &[&[command, "-", "-e", goal], flags].concat())
}

/// The answers of a run that is complete and checked.
#[track_caller]
fn answers(goal: &str) -> Vec<String> {
    let output = run("answers", goal, &[]).exits(0).stdout;
    let mut lines: Vec<String> = output.lines().map(String::from).collect();
    let summary = lines.pop().unwrap();
    assert!(
        summary.ends_with("no others (checked)") || summary == "no answers (checked)",
        "{summary}"
    );
    lines
}

#[track_caller]
fn has_ground_solutions(run: Run, count: usize) {
    let mut objects = run.exits(0).objects();
    assert_eq!(objects.pop(), Some(json!({"answers": count, "complete": true, "checked": true})));
    let distinct: std::collections::HashSet<_> =
        objects.iter().map(|each| each["bindings"].to_string()).collect();
    assert_eq!(distinct.len(), count);
}

/// Has the prover show that the answers, whose own variables are `locals`, say just `expected`.
#[track_caller]
fn is_equivalent(goal: &str, locals: &str, expected: &str) {
    let found = format!("exists([{locals}], {})", answers(goal).join(" or "));
    let expected = format!("exists([{locals}], {expected})");
    for (this, other) in [(&found, &expected), (&expected, &found)] {
        run("solve", &format!("{this} & neg({other})"), &[]).exits(0).prints("unsat (checked)");
    }
}

#[test]
fn ground_solutions_are_counted_exactly() {
    let seven = "un(A,B,U) & un(U,C,V) & un(V,D,W) & un(W,E,X) & un(X,F,Y) & un(Y,G,{a,b})";
    for (goal, count) in [
        ("{X1,X2,X3} = {a,b}", 6),
        ("{X1,X2,X3,X4,X5,X6,X7} = {a,b}", 126),
        ("un(A,B,U) & un(U,C,{a,b})", 49),
        (seven, 16_129),
        ("{X,Y / A} = {6,7,8}", 30),
        ("0 < X & X < 300 & X mod 50 =:= 0", 5),
        ("0 < X & X =< 7000 & X mod 7 =:= 0", 1000),
        ("subset(A,int(1,40)) & size(A,1)", 40),
        ("dom(R,{1,2}) & ran(R,B) & subset(B,{a,b})", 9),
        ("un(R,int(K,M),{1,2,3,4,5,7,8}) & disj(int(K,M),R) & K < M", 11),
        ("exists(Y, X in {1,2} & Y > X)", 2),
    ] {
        has_ground_solutions(run("answers", goal, &["--ground", "--json"]), count);
    }
    let queens = example("programs/queens.slog");
    has_ground_solutions(
        Sandbox::with(&[]).setcert(&["answers", &queens, "--ground", "--json"]),
        92,
    );
}

#[test]
fn set_unification_has_four_solved_forms() {
    assert_eq!(
        answers("{X / A} = {Y / B}"),
        [
            "Y = X & B = A & set(A)",
            "Y = X & B = {X / A}",
            "A = {X / B} & Y = X",
            "A = {Y / _N1} & B = {X / _N1}"
        ]
    );
}

#[test]
fn a_long_interval_is_unified_element_by_element() {
    let found = answers("{X / A} = {a / int(1,40)} & X nin A");
    assert_eq!(found.len(), 41);
    assert!(found.iter().all(|answer| answer.matches('&').count() == 1), "{found:?}");
    run("answers", "set_to_list(int(1,100),L)", &["--limit", "1"]).exits(0).prints("L = [1,2,3,");
}

#[test]
fn json_has_bindings_and_constraints() {
    assert_eq!(
        run("answers", "7 in A", &["--json"]).exits(0).objects(),
        [
            json!({"answer": 1, "bindings": {"A": "{7 / _N1}"}, "constraints": ["7 nin _N1"]}),
            json!({"answers": 1, "complete": true, "checked": true})
        ]
    );
}

#[test]
fn the_examples_of_the_interval_paper_have_equivalent_answers() {
    assert_eq!(
        answers("{X / A} = int(K,M)"),
        [
            "K =< X & X =< M & X nin A & size(A,M - K + 1 - 1) & subset(A,int(K,M))",
            "A = {X / _N1} & K =< X & X =< M & X nin _N1 & size(_N1,M - K + 1 - 1) & subset(_N1,int(K,M))"
        ]
    );
    for (place, element) in [(1, 2), (2, 7), (3, 8), (4, 14)] {
        assert_eq!(answers(&format!("snth({{7,8,2,14}},{place},E)")), [format!("E = {element}")]);
    }
    assert_eq!(answers("snth({7,8,2,14},I,8)"), ["I = 3"]);
    is_equivalent("snth({7,8,X,14},3,8)", "_", "X < 7");
    assert_eq!(answers("max_int({5,3,8,2,4,7,1},K,M)"), ["K = 1 & M = 5", "K = 7 & M = 8"]);
    let [answer] = &answers("max_int(S,1,5)")[..] else { panic!("expected one answer") };
    let outside: Vec<String> = (0..=6).map(|number| format!("{number} nin _N1")).collect();
    assert_eq!(*answer, format!("S = {{1,2,3,4,5 / _N1}} & {}", outside.join(" & ")));
}

#[test]
fn no_answer_is_spurious_or_repeated() {
    assert_eq!(answers("X in {1,2} & (Y > X & Y < 2 or X = 2)"), ["X = 2"]);
    assert_eq!(answers("member(X,[a,b,a])"), ["X = a", "X = b"]);
    assert!(answers("1 in A & foreach(X in A, exists(Y in A, Y > X))").is_empty());
    assert_eq!(
        answers("X nin int(K,M) & K = 1 & M = 99"),
        ["K = 1 & M = 99 & ninteger(X)", "K = 1 & M = 99 & X < 1", "K = 1 & M = 99 & X > 99"]
    );
    assert_eq!(answers("ris(Z in {X}, Z > 0) = {} & ninteger(X)"), ["ninteger(X)"]);
    assert!(answers("X in X or Y = f(Y)").is_empty());
}

#[test]
fn a_goal_on_which_rewriting_is_hopeless_is_refuted() {
    let choices: Vec<String> = (0..40).map(|number| format!("X{number} in {{1,2}}")).collect();
    assert!(answers(&format!("{} & A < B & B < A", choices.join(" & "))).is_empty());
}

#[test]
fn a_limit_gives_checked_answers_and_claims_no_more() {
    let sandbox = Sandbox::with(&[("p.slog", PROGRAM)]);
    let flags =
        ["answers", "p.slog", "-e", "nat(X)", "--limit", "2", "--json", "--certificates", "out"];
    let last = sandbox.setcert(&flags).exits(0).objects().pop().unwrap();
    assert_eq!(
        [&last["answers"], &last["complete"], &last["checked"]],
        [&json!(2), &json!(false), &json!(true)]
    );
    sandbox
        .check(&["out", "--problem", "p.slog"])
        .exits(0)
        .prints("and perhaps others: nat(X)\n  X = z\n  X = s(z)");
}

#[test]
fn the_library_computes() {
    for (goal, expected) in [
        ("powerset({1,2},P)", &["P = {{},{1},{1,2},{2}}"][..]),
        ("set_to_list({a,b},L)", &["L = [a,b]", "L = [b,a]"]),
        ("list_to_set([b,a,b],S)", &["S = {a,b}"]),
        ("append(X,[c],[a,c])", &["X = [a]"]),
        ("length(L,N) & N < 2", &["L = [] & N = 0", "L = [_N1] & N = 1"]),
        ("length([a,b,c],N)", &["N = 3"]),
        ("reverse(L,[1,2,3])", &["L = [3,2,1]"]),
        ("nth1(I,[a,b,a],a)", &["I = 1", "I = 3"]),
        ("select(b,[a,b],L)", &["L = [a]"]),
        ("permutation([1,2],P)", &["P = [1,2]", "P = [2,1]"]),
        ("sum_list([1,2,3],N)", &["N = 6"]),
        ("neg(member(X,[1,2]))", &["X neq 1 & X neq 2"]),
        ("bun({{1},{2,3}},U) & binters({{1,2},{2,3}},I)", &["U = {1,2,3} & I = {2}"]),
        ("maxlb_mnub({1,4,9,12},5,L,A,U,B)", &["L = {1,4} & A = 4 & U = {9,12} & B = 9"]),
        ("lb_ub({1,4,9,12},L,U)", &["L = {1,4} & U = {9,12}"]),
        ("ssucc({1,4,9},4,Y)", &["Y = 9"]),
        ("concat({[1,a]},{[1,b]},S) & tail(S,T)", &["S = {[1,a],[2,b]} & T = {[1,b]}"]),
        ("add({[1,a]},b,S) & last(S,X) & front(S,F)", &["S = {[1,a],[2,b]} & X = b & F = {[1,a]}"]),
        ("slist({[1,a],[3,b]}) or head({[1,a]},b)", &[]),
        ("S = {X : member(X,[3,1,3])} & size(S,N)", &["S = {1,3} & N = 2"]),
        ("S = {X : member(X,[])}", &["S = {}"]),
    ] {
        assert_eq!(answers(goal), expected, "{goal}");
    }
}

#[test]
fn the_lemmas_of_the_library_are_proved() {
    let run =
        Sandbox::with(&[]).setcert(&["solve", &example("library_lemmas.slog"), "--json"]).exits(0);
    assert_eq!(run.column("verdict"), vec![json!("unsat"); 28]);
    assert_eq!(run.column("checked"), vec![json!(true); 28]);
}

#[test]
fn the_example_programs_run() {
    let sandbox = Sandbox::with(&[]);
    sandbox
        .setcert(&["answers", &example("programs/routes.slog")])
        .exits(0)
        .prints("Route = [ash,birch,dale,elm] & Towns = 4\n2 answers, and no others (checked)")
        .prints("Reached = {ash,birch,cedar,dale,elm}\n1 answer, and no others (checked)");
    sandbox
        .setcert(&["answers", &example("programs/colouring.slog")])
        .exits(0)
        .prints("West = red & Middle = blue & East = red\n");
}

#[test]
fn deep_recursion_ends_in_an_answer_or_a_limit() {
    assert_eq!(answers("down(50000)"), ["true"]);
    run("answers", "loop", &[]).exits(3).prints("recursive calls on a branch");
    run("answers", "grow(a)", &[]).exits(3).prints("nested more than");
    run("answers", "down(50000)", &["--memory", "1"]).exits(3).prints("memory limit");
    run("answers", "nat(X) & X = s(X)", &[]).exits(0).prints("no answers (checked)");
    run("answers", "loop", &["--timeout", "0.000001"]).exits(3).prints("time limit");
}

#[test]
fn solve_takes_recursive_programs() {
    run("solve", "path(a,X) & X neq b", &[]).exits(0).prints("sat (checked)\n  X = c");
    run("solve", "length(L,2) & L = [X,X] & X > 3 & X < 5", &[]).exits(0).prints("L = [4,4]");
    run("solve", "down(N) & N < 0", &[]).exits(0).prints("unsat (checked)");
    run("solve", "loop", &["--timeout", "0.5"])
        .exits(3)
        .prints("unknown (the program is recursive");
}

#[test]
fn effects_happen_in_order_and_are_not_checked() {
    let output = |goal| {
        let run = run("answers", goal, &[]).exits(0).prints("(not checked: ");
        run.stdout.lines().filter(|line| !line.contains("checked")).collect::<Vec<_>>().join(";")
    };
    assert_eq!(output("X in {1,2} & write(f(X)) & write(\" b\") & nl & false"), "f(1) b;f(2) b");
    assert_eq!(output("(X in {1,2})! & Y in {a,b}"), "X = 1 & Y = a;X = 1 & Y = b");
    assert_eq!(output("(X > 1 & X < 1 or X = 7)!"), "X = 7");
    assert_eq!(output("X in {1,2,3} & naf X = 2"), "X = 1;X = 3");
    assert_eq!(output("naf member(X,[]) & var(X) & X = 1 & nonvar(X)"), "X = 1");
    assert_eq!(output("X = 1 & var(X)"), "");
    assert_eq!(output("write('\u{1b}[2J') & false"), "\\u{1b}[2J");
    for command in ["answers", "solve"] {
        let run = run(command, "write(hello) & X = 1", &["--json"]).exits(0).reports("hello");
        assert_eq!(run.column("checked").pop(), Some(json!(false)));
    }
}

#[test]
fn bad_input_exits_with_2() {
    run("answers", "membr(X,[])", &[]).exits(2).reports("<goal 1>:1:1: error");
    run("answers", "true", &["--limit", "0"]).exits(2);
    Sandbox::with(&[]).setcert(&["answers"]).exits(2).reports("there is no goal");
}
