//! Nothing is false, ignored, assumed or lost in silence.

use crate::sandbox::{Sandbox, example};
use serde_json::json;

const COUNTER: &str = "variables([Count]).
invariant(low).
low(Count) :- Count =< 2.
initial(zero).
zero(Count) :- Count = 0.
operation(bump).
";
const BUMP: &str = "bump(Count,Count_) :- Count < 2 & Count_ = Count + 1.\n";

fn counter(rest: &str) -> Sandbox {
    Sandbox::with(&[("m.slog", &[COUNTER, rest].concat())])
}

#[test]
fn a_goal_with_a_slip_keeps_its_verdict_and_names_the_repair() {
    for (goal, advice) in [
        ("card(A) > 2", "did you mean size?"),
        ("X in union(A,B)", "did you mean un?"),
        ("X in people", "a variable starts with a capital"),
        ("X is 7 / 2", "there are no fractions"),
        ("X is Y mod 0", "divides by 0"),
        ("X is gcd(4,6)", "no function gcd"),
        ("subset(A,B - C)", "un, inters and diff"),
        ("D = dom({}) & D = {}", "`=` should be `is`"),
        ("X = 3 & a in X", "X must be an integer here and a set elsewhere"),
        ("set(A) & (a in A & A > 0 or false)", "A must be an integer here and a set elsewhere"),
    ] {
        let sandbox = Sandbox::with(&[]);
        sandbox
            .setcert(&["solve", "-e", goal])
            .exits(0)
            .prints("unsat")
            .reports("<goal 1>:1:")
            .reports(advice);
        sandbox.setcert(&["solve", "-e", goal, "--deny-warnings"]).exits(1);
    }
}

#[test]
fn sound_text_draws_no_warning() {
    let program =
        "depth(leaf,0).\ndepth(A + B,N) :- depth(A,K) & depth(B,M) & N is max(K,M) + 1.\n";
    let goals =
        "?- depth(leaf + leaf,N).\n?- X > 0 or a in X.\n?- X in {}.\n?- neg(X = a) & X > 0.";
    let sandbox = Sandbox::with(&[("a.slog", &[program, goals].concat())]);
    assert_eq!(sandbox.setcert(&["solve", "a.slog", "--deny-warnings"]).exits(0).stderr, "");
    for machine in std::fs::read_dir(example("machines")).unwrap() {
        let (machine, sandbox) =
            (machine.unwrap().path().display().to_string(), Sandbox::with(&[]));
        let run = sandbox.setcert(&[
            "verify",
            &machine,
            "--certificates",
            "proofs",
            "--quiet",
            "--deny-warnings",
        ]);
        assert_eq!(run.exits(0).stdout, "");
        sandbox.check(&["proofs", "--problem", &machine]).exits(0);
    }
}

#[test]
fn habits_from_other_languages_get_our_spelling() {
    for (goal, advice) in [
        ("a \\/ b", "`or`"),
        ("a /\\ b", "`&`"),
        ("a and b", "`&`"),
        ("X' = X", "X_"),
        ("X' = Y' + 1", "X_"),
        ("X ∈ A", "`in`"),
        ("X \\in A", "`in`"),
        ("X in 1..5", "int(1,5)"),
        ("A = {1..5}", "int(1,5)"),
        ("a |-> b in R", "[a,b]"),
        ("R = {a |-> b}", "[a,b]"),
        ("X \\= Y", "`neq`"),
        ("X != Y", "`neq`"),
        ("X /= Y", "`neq`"),
        ("X <= Y", "`=<`"),
        ("X == Y", "Prolog's tests"),
        ("a, b", "joined by `&`"),
        ("(a ; b)", "`or`"),
        ("1 < X < 3", "parentheses"),
        ("X = ‘a’", "curly quotes"),
        ("not X = 1", "`neg`"),
        ("card(A,N)", "the nearest name is size/2"),
    ] {
        Sandbox::with(&[])
            .setcert(&["solve", "-e", goal])
            .exits(2)
            .reports("<goal 1>:1:")
            .reports(advice);
    }
    let sandbox =
        Sandbox::with(&[("a.slog", "p :- (a, b).\n?- true."), ("b.slog", "p('a).\nq('b').")]);
    sandbox.setcert(&["solve", "a.slog"]).exits(2).reports("a.slog:1:8:").reports("joined by `&`");
    sandbox.setcert(&["solve", "b.slog"]).exits(2).reports("b.slog:1:3: note: this quote");
}

#[test]
fn no_directive_is_dropped_in_silence() {
    let text = ":- tpye_check.\n:- p.\n:- prolog_call(halt).\n:- mode(solver).\np.\n:- type_check.\n?- dec(N,name) & N = ana.";
    let run = Sandbox::with(&[("a.slog", text)]).setcert(&["solve", "a.slog"]).exits(0);
    let run = run
        .reports("did you mean type_check?")
        .reports("asked with `?-`")
        .reports("does not run Prolog");
    run.reports("a.slog:4:4: note:").reports("did you mean name:ana?");
}

#[test]
fn a_never_true_atom_is_an_error_where_a_role_reaches_it() {
    let helper = "next(N,M) :- M = 1 or M is succ(N).\n";
    let reached = counter(&[helper, "bump(Count,Count_) :- next(Count,Count_)."].concat());
    reached.setcert(&["verify", "m.slog"]).exits(2).reports("m.slog:7:28: error:");
    counter(&[helper, BUMP].concat())
        .setcert(&["verify", "m.slog"])
        .exits(0)
        .reports("m.slog:7:28: warning:");
}

#[test]
fn what_the_obligations_pass_over_gets_a_warning_that_the_summary_counts() {
    for (rest, place, warning) in [
        ("bump(Count,By,Count_) :- Count_ = Count + By.", "8:1", "nothing calls bump/3"),
        ("theorem(odd).\nodd(Count) :- Count > 5 implies Count = 0.", "9:15", "premise is false"),
        (
            "theorem(t).\nt(Count) :- Count = 9.\nproof_t(Count) :- bump(Count,Count) & neg(t(Count)).",
            "8:9",
            "contradict",
        ),
        (
            "operation(drop).\ndrop(Count,Count_) :- less(Count,Count_).\nless(A,B) :- A > 0 & B = 0 or A > 7 & B = 1.",
            "10:31",
            "never fire",
        ),
        (
            "invariant(i).\ndec_p_type(i(int)).\ni(Count).\noperation(wipe).\nwipe(Count_) :- Count_ in {0,[]}.",
            "12:6",
            "out of its declared type",
        ),
    ] {
        let sandbox = counter(&[BUMP, rest].concat());
        let run = sandbox
            .setcert(&["verify", "m.slog", "--report", "r.html"])
            .exits(0)
            .prints("1 warning.");
        run.reports(&format!("m.slog:{place}: warning:")).reports(warning);
        assert!(String::from_utf8(sandbox.read("r.html")).unwrap().contains("1 warning."));
        sandbox.setcert(&["verify", "m.slog", "--deny-warnings"]).exits(1);
    }
}

#[test]
fn an_alternative_that_one_caller_needs_is_not_dead() {
    let rest = "bump(Count,Count_) :- to(up,Count_) & Count = 0.\noperation(drop).\ndrop(Count_) :- to(down,Count_).
                to(Way,N) :- Way = up & N = 1 or Way = down & N = 0.";
    assert_eq!(counter(rest).setcert(&["verify", "m.slog"]).exits(0).stderr, "");
}

#[test]
fn the_checker_fails_a_failing_obligation_under_any_name_and_shows_what_it_saw() {
    let sandbox = counter("dec_p_type(bump(int,int)).\nbump(Count,Count_) :- Count_ = Count + 1.");
    sandbox.setcert(&["verify", "m.slog", "--certificates", "proofs"]).exits(1);
    sandbox.write("fine\n0 failing.cert", sandbox.read("proofs/bump_pi_low.cert"));
    for arguments in [&["fine\n0 failing.cert"][..], &["proofs", "--problem", "m.slog"]] {
        let run = sandbox.check(arguments).exits(1).prints("  Count_ = 3").prints(", 1 failing");
        assert!(!run.prints("assumed: Count has the type int").stdout.contains("\n0 failing"));
    }
    let object = &sandbox.check(&["proofs/bump_pi_low.cert", "--json"]).exits(1).objects()[0];
    assert_eq!((&object["accepted"], &object["status"]), (&json!(true), &json!("fails")));
    assert_eq!(
        (&object["obligation"], &object["model"]),
        (&json!("bump_pi_low"), &json!({"Count": "2", "Count_": "3"}))
    );
}

#[test]
fn no_output_replaces_an_input_or_a_stranger() {
    let sandbox = Sandbox::with(&[
        ("m.slog", ":- consult('n.slog')."),
        ("n.slog", &[COUNTER, BUMP].concat()),
        ("goal-1.cert", "notes"),
    ]);
    for input in ["m.slog", "./n.slog"] {
        sandbox.setcert(&["verify", "m.slog", "--report", input]).exits(2).reports("is an input");
    }
    sandbox
        .setcert(&["solve", "-e", "true", "--certificates", "."])
        .exits(2)
        .reports("is no certificate");
    assert_eq!(sandbox.read("goal-1.cert"), b"notes");
    sandbox.setcert(&["verify", "m.slog", "--certificates", "."]).exits(0);
    sandbox
        .setcert(&["explain", "bump_pi_low.cert", "--html", "bump_pi_low.cert"])
        .exits(2)
        .reports("is an input");
}

#[test]
fn a_folder_that_is_written_again_audits() {
    let sandbox = counter(BUMP);
    sandbox.setcert(&["verify", "m.slog", "--certificates", "proofs"]).exits(0);
    sandbox.write("proofs/notes.txt", "mine");
    sandbox.write("proofs/kept.cert", sandbox.read("proofs/zero_sat_low.cert"));
    sandbox.write("m.slog", [COUNTER, BUMP].concat().replace("bump", "raise"));
    sandbox
        .setcert(&["verify", "m.slog", "--certificates", "proofs"])
        .exits(0)
        .reports("removed 2 stale");
    sandbox
        .setcert(&[
            "verify",
            "m.slog",
            "--certificates",
            "proofs",
            "--only",
            "raise_is_sat",
            "--report",
            "r.html",
        ])
        .exits(0);
    sandbox.check(&["proofs", "--problem", "m.slog"]).exits(0).prints("5 accepted");
    assert!(sandbox.path("proofs/notes.txt").exists());
    assert!(String::from_utf8(sandbox.read("r.html")).unwrap().contains("This report is partial"));
}
