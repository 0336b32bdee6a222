//! `setcert fixpoint`, and the checking of its certificates.

use crate::sandbox::{Run, Sandbox, example};
use serde_json::json;
use setcert_certificate::definite::Tabulation;
use setcert_certificate::format::{Evidence, Question};

const GRAPH: &str = "\
edge(a,b). edge(b,c). edge(c,b). edge(d,a).
path(X,Y) :- path(X,Z) & edge(Z,Y).
path(X,Y) :- edge(X,Y).
apart(X,Y) :- edge(X,_) & edge(Y,_) & neg(path(X,Y)).
?- path(a,c).
?- path(a,d).
?- apart(b,a).
";

fn query(program: &str, arguments: &[&str]) -> Run {
    Sandbox::with(&[]).setcert_reading(program, &[&["fixpoint", "-", "--json"], arguments].concat())
}

/// Has the certificates of `GRAPH`'s goals in `goals/`, and that of a count in `counts/`.
fn certified() -> Sandbox {
    let sandbox = Sandbox::with(&[("graph.slog", GRAPH)]);
    sandbox.setcert(&["fixpoint", "graph.slog", "--certificates", "goals"]).exits(0);
    sandbox
        .setcert(&["fixpoint", "graph.slog", "--count", "path/2", "--certificates", "counts"])
        .exits(0);
    sandbox
}

fn check_forged(name: &str, forge: impl FnOnce(&mut Tabulation)) -> Run {
    let run = certified().check_forged(name, |certificate| match &mut certificate.evidence {
        Evidence::Tables(tabulation) => forge(tabulation),
        other => panic!("expected tables, found {other:?}"),
    });
    run.exits(1)
}

#[test]
fn left_recursion_ends_and_negation_is_stratified() {
    let run = query(GRAPH, &[]).exits(0);
    assert_eq!(run.column("verdict"), ["sat", "unsat", "sat"]);
    assert_eq!(run.column("checked"), [true; 3]);
    assert_eq!(run.column("trace")[0], json!(["path(a,b)", "path(a,c)"]));
    let run = query(GRAPH, &["--count", "path/2", "--count", "apart/2"]).exits(0);
    assert_eq!(run.column("value"), ["9", "7"]);
}

#[test]
fn the_philosophers_get_stuck_and_the_trace_shows_how() {
    let run = Sandbox::with(&[]).setcert(&["fixpoint", &example("fixpoint/philosophers.slog")]);
    run.exits(0)
        .prints("1. state([idle,idle,idle,idle,idle])")
        .prints("6. state([left,left,left,left,left])")
        .prints("unsat (checked)");
}

#[test]
fn six_queens_have_four_placements() {
    let file = example("fixpoint/queens.slog");
    let run =
        Sandbox::with(&[]).setcert(&["fixpoint", &file, "--list", "queens/1", "--limit", "2"]);
    let run = run.exits(0).prints("queens/1: 4 (checked)").prints("--limit N shows more");
    assert_eq!(run.stdout.matches("queens([").count(), 2);
}

#[test]
fn a_model_with_variables_is_listed_by_its_most_general_atoms() {
    let file = example("fixpoint/combinators.slog");
    let run = Sandbox::with(&[]).setcert(&["fixpoint", &file, "--list", "has_type/2"]);
    run.exits(0).prints("infinite (checked)").prints("has_type(identity,fun(_1,_1))");
}

#[test]
fn a_growing_model_is_unknown_and_named_but_demand_makes_it_usable() {
    let program = "nat(z). nat(s(N)) :- nat(N).";
    query(program, &["--count", "nat/1", "--timeout", "2"])
        .exits(3)
        .prints("nat/1 was still growing");
    let run = query(program, &["-e", "nat(s(s(z)))", "-e", "nat(s(a))"]).exits(0);
    assert_eq!(run.column("verdict"), ["sat", "unsat"]);
}

#[test]
fn progress_reports_each_iteration() {
    query(GRAPH, &["--count", "path/2", "--progress"])
        .exits(0)
        .reports("path/2: iteration 1 adds 4 atoms");
}

#[test]
fn what_is_out_of_reach_is_refused_at_its_place() {
    for body in ["X = {a}", "X is 1 + 1", "X in int(1,2)"] {
        let run = query(&format!("q.\np(X) :- {body}."), &["-e", "p(X)", "-e", "q"]);
        let run = run.exits(2).reports("<stdin>:2:").reports("setcert answers");
        assert_eq!(run.column("goal"), [2]);
    }
    query("p :- neg(p).", &["-e", "p"]).exits(2).reports("<stdin>:1:6: error: recursion through");
    query(":- type_check.\ndec_p_type(p(int)).\np(_).", &["-e", "p(a)"])
        .exits(2)
        .reports("<stdin>:2:1");
    query("p(a).", &["--count", "p/2"]).exits(2).reports("did you mean p/1?");
    query("p(a).", &[]).exits(2).reports("nothing is asked");
}

#[test]
fn a_negation_that_holds_in_part_is_unknown() {
    query("p(a).", &["-e", "neg(p(X))"]).exits(3).prints("unbound variable");
}

#[test]
fn certificates_are_accepted_for_their_own_file_only() {
    let sandbox = certified();
    let run = sandbox.check(&["goals", "counts", "--problem", "graph.slog"]).exits(0);
    run.prints("unsat in the least model: path(a,d)").prints("exactly 9 solutions");
    sandbox.write("other.slog", format!("{GRAPH}edge(c,d)."));
    sandbox
        .check(&["goals/goal-2.cert", "--problem", "other.slog"])
        .exits(1)
        .prints("not the one in");
}

#[test]
fn tables_that_omit_or_invent_something_are_rejected() {
    const COUNT: &str = "counts/count-path-2.cert";
    check_forged(COUNT, |forged| forged.tables[0].answers.truncate(8)).prints("lack");
    check_forged(COUNT, |forged| forged.tables.truncate(1)).prints("has no table");
    check_forged(COUNT, |forged| forged.tables[0].answers.extend_from_within(..1))
        .prints("listed twice");
    check_forged(COUNT, |forged| forged.terms.truncate(1)).prints("there is no term");
    let circular = |forged: &mut Tabulation| {
        forged.tables[1].answers.iter_mut().for_each(|answer| answer.1 = 0)
    };
    check_forged(COUNT, circular).prints("no well-founded derivation");
    let invented = |forged: &mut Tabulation| {
        let call = forged.tables[0].call;
        forged.tables[0].answers.push((call, u32::MAX));
    };
    check_forged(COUNT, invented).prints("no well-founded derivation");
}

#[test]
fn derivations_with_a_gap_are_rejected() {
    check_forged("goals/goal-1.cert", |forged| drop(forged.derivation.remove(0)))
        .prints("step 0: no earlier step");
    check_forged("goals/goal-1.cert", |forged| drop(forged.derivation.pop()))
        .prints("does not derive the goal");
    check_forged("goals/goal-3.cert", |forged| forged.tables.clear()).prints("has no table");
}

#[test]
fn tables_do_not_settle_another_question() {
    let sandbox = certified();
    let ask = |question| {
        sandbox.check_forged("goals/goal-2.cert", |forged| forged.source.question = question)
    };
    ask(Question::LeastModel("path(d,a)".into())).exits(1).prints("rejected: table");
    ask(Question::Goal("path(a,d)".into())).exits(1).prints("wrong kind");
}
