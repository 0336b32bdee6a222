//! `setcert solve`.

use crate::sandbox::{Run, Sandbox};
use serde_json::json;

fn solve(input: &str, arguments: &[&str]) -> Run {
    Sandbox::with(&[]).setcert_reading(input, &[&["solve", "-", "--json"], arguments].concat())
}

/// More pigeons than holes, which takes resolution exponentially many steps.
fn pigeonhole(holes: usize) -> String {
    let names: Vec<_> = (0..holes).map(|hole| format!("h{hole}")).collect();
    let placed = (0..=holes).map(|pigeon| format!("P{pigeon} in {{{}}}", names.join(",")));
    let apart =
        (0..=holes).flat_map(|one| (0..one).map(move |other| format!("P{one} neq P{other}")));
    placed.chain(apart).collect::<Vec<_>>().join(" & ")
}

#[test]
fn each_goal_gets_a_checked_verdict() {
    let run = solve("?- X in {[a,b]} & _ = c.\n?- un(A,B,C) & nsubset(A,C).", &[]).exits(0);
    assert_eq!(run.column("goal"), [1, 2]);
    assert_eq!(run.column("verdict"), ["sat", "unsat"]);
    assert_eq!(run.column("checked"), [true, true]);
    assert_eq!(run.column("model"), [json!({"X": "[a,b]"}), json!(null)]);
    assert!(
        run.objects()
            .iter()
            .all(|result| result["solve_ms"].is_f64() && result["check_ms"].is_f64())
    );
    assert_eq!(run.stderr, "");
}

#[test]
fn people_get_the_goal_the_verdict_and_the_model() {
    let run = Sandbox::with(&[]).setcert(&["solve", "-e", "un({1},{2},C)"]).exits(0);
    assert_eq!(run.stdout, "goal 1: un({1},{2},C)\n  sat (checked)\n  C = {1,2}\n");
}

#[test]
fn a_printed_model_satisfies_its_goal() {
    let goal = "pfun(F) & dom(F,{a,'B c'}) & ran(F,R) & nsubset(R,{X}) & X in R";
    let model = &solve("", &["-e", goal]).exits(0).column("model")[0];
    let equation = |name| format!("{name} = {}", model[name].as_str().unwrap());
    let pinned = format!("{} & {goal}", ["F", "R", "X"].map(equation).join(" & "));
    assert_eq!(solve("", &["-e", &pinned]).exits(0).column("verdict"), ["sat"]);
}

#[test]
fn given_goals_replace_those_of_the_file_and_see_its_clauses() {
    let run = solve("small({a}).\n?- false.", &["-e", "small(S) & X in S", "-e", "small({})"]);
    assert_eq!(run.exits(0).column("verdict"), ["sat", "unsat"]);
}

#[test]
fn parallel_results_stay_in_input_order() {
    let goals: String = (0..40).map(|number| format!("?- X in {{{number}}}.\n")).collect();
    let expected: Vec<_> = (0..40).map(|number| json!({"X": number.to_string()})).collect();
    assert_eq!(solve(&goals, &["--jobs", "4"]).exits(0).column("model"), expected);
}

#[test]
fn a_goal_that_runs_out_of_time_is_unknown_and_the_others_go_on() {
    // Only a nested induction shows that pairs cannot rise for ever in dictionary order.
    let endless =
        "R neq {} & dom(R,A) & ran(R,A) & foreach([[X,U],[Y,V]] in R, X < Y or X = Y & U < V)";
    let run = solve("", &["-e", endless, "-e", "true", "--timeout", "1"]).exits(3);
    assert_eq!(run.column("verdict"), ["unknown", "sat"]);
    assert_eq!(run.column("checked"), [false, true]);
    run.prints("time limit");
}

#[test]
fn a_goal_that_runs_out_of_memory_is_unknown() {
    solve("", &["-e", &pigeonhole(40), "--memory", "1"]).exits(3).prints("memory limit");
}

#[test]
fn a_bad_goal_is_reported_at_its_place_and_the_others_go_on() {
    let run = solve("?- subsett(A,B).\n?- neg(write(a)).\n?- true.", &[]).exits(2);
    assert_eq!(run.column("goal"), [3]);
    run.reports("<stdin>:1:4: error")
        .reports("subset/2")
        .reports("<stdin>:2:8: error")
        .reports("cannot be negated");
}

#[test]
fn bad_input_and_bad_usage_exit_with_2() {
    solve("?- true.\n?- X in {a.", &[]).exits(2).reports("<stdin>:2:").reports("?- X in {a.");
    solve("p(a).", &[]).exits(2).reports("there is no goal");
    solve("", &["-e", "X in"]).exits(2).reports("<goal 1>:1:");
    solve("", &["-e", "true", "--timeout", "soon"]).exits(2).reports("seconds");
    Sandbox::with(&[]).setcert(&["solve", "absent.slog"]).exits(2).reports("absent.slog");
    Sandbox::with(&[]).setcert(&["solve"]).exits(2).reports("Usage");
    let sandbox = Sandbox::with(&[("taken", "")]);
    sandbox
        .setcert(&["solve", "-e", "true", "--certificates", "taken"])
        .exits(2)
        .reports("cannot create");
}

#[test]
fn control_characters_of_a_goal_do_not_reach_the_terminal() {
    let run = Sandbox::with(&[]).setcert(&["solve", "-e", "X = '\u{1b}[2J'"]).exits(0);
    assert!(!run.stdout.contains('\u{1b}'), "{run:?}");
}

#[test]
fn a_clause_for_a_built_in_is_reported_as_idle() {
    let sandbox = Sandbox::with(&[("boxes.slog", "size(box,3).\n?- size(box,3).")]);
    for command in ["solve", "answers"] {
        let run = sandbox.setcert(&[command, "boxes.slog"]).exits(0);
        run.reports("boxes.slog:1:1: warning: size/2 is built in");
    }
}
