//! Input past a stated limit is refused with a message, and large input below them is decided.

use crate::sandbox::Sandbox;
use setcert_certificate::format::{FORMAT_VERSION, Question};

fn doubling(level: &str, base: &str) -> String {
    let clause = |number: usize| {
        level.replace("this", &format!("p{number}")).replace("below", &format!("p{}", number - 1))
    };
    (1..=60).map(clause).chain([base.into()]).collect::<Vec<_>>().join("\n")
}

#[test]
fn half_a_million_nested_braces_are_refused_by_both_programs() {
    let goal = format!("X = {}{}", "{".repeat(500_000), "}".repeat(500_000));
    let sandbox = Sandbox::with(&[("deep.slog", &format!("?- {goal}."))]);
    sandbox
        .setcert(&["solve", "deep.slog"])
        .exits(2)
        .reports("deep.slog:1:")
        .reports("nested too deeply");
    sandbox.setcert(&["solve", "-e", "true", "--certificates", "."]).exits(0);
    let forged =
        sandbox.check_forged("goal-1.cert", |it| it.source.question = Question::Goal(goal));
    forged.exits(1).prints("nested too deeply");
}

#[test]
fn a_program_that_doubles_at_each_level_is_decided_or_meets_the_limit_on_unfolding() {
    let shared = doubling("this(X) :- below(X) & below(X).", "p0(X) :- X > 0.");
    let apart = doubling("this(X) :- below(f(X)) & below(g(X)).", "p0(X) :- X neq a.");
    let sandbox = Sandbox::with(&[("shared.slog", &shared), ("apart.slog", &apart)]);
    sandbox.setcert(&["solve", "shared.slog", "-e", "p60(X)", "--certificates", "."]).exits(0);
    let run = sandbox.setcert(&["solve", "apart.slog", "-e", "p60(X)", "--timeout", "1e9"]);
    run.exits(3).prints("unfold to more than the limit");
    let forged = sandbox.check_forged("goal-1.cert", |it| {
        it.source.items = apart.lines().map(String::from).collect()
    });
    forged.exits(1).prints("limit on work");
}

#[test]
fn a_value_that_doubles_at_each_level_is_not_written_out() {
    let program = doubling("this(X,Y) :- below([X,X],Y).", "p0(X,X).");
    let sandbox = Sandbox::with(&[("a.slog", &program)]);
    for goal in ["p60(a,Y)", "p60(a,Y) & write(Y)"] {
        sandbox
            .setcert(&["answers", "a.slog", "-e", goal])
            .exits(3)
            .prints("longer than the limit");
    }
}

#[test]
fn a_short_certificate_that_claims_a_huge_length_is_rejected() {
    let sandbox = Sandbox::with(&[]);
    // The length of the goal's text, of the list of clauses, and of the list of symbols.
    for before in [&b"\0"[..], b"\0\x01a", b"\0\x01a\0\0\0"] {
        for length in [1_000_000_000, u64::MAX] {
            let header = [&b"setcert\0"[..], &FORMAT_VERSION.to_le_bytes()].concat();
            sandbox.write("huge.cert", [&header, before, b"\xfd", &length.to_le_bytes()].concat());
            sandbox.check(&["huge.cert"]).exits(1).prints("rejected: the file");
        }
    }
}

#[test]
fn a_file_past_the_limit_on_size_is_refused() {
    let sandbox = Sandbox::with(&[]);
    let file = std::fs::File::create(sandbox.path("large")).unwrap();
    file.set_len(300 << 20).unwrap();
    sandbox.setcert(&["solve", "large"]).exits(2).reports("larger than 64 MB");
    sandbox.check(&["large"]).exits(1).prints("larger than the limit of 256 MB");
}

#[test]
fn files_that_include_each_other_are_read_once() {
    let sandbox = Sandbox::with(&[
        ("a.slog", ":- consult('b.slog'). p(X) :- q(X). ?- p(X)."),
        ("b.slog", ":- consult('a.slog'). :- consult('./b.slog'). q(1)."),
    ]);
    sandbox.setcert(&["answers", "a.slog", "--json"]).exits(0).prints("\"answers\":1");
}

#[test]
fn a_model_whose_check_needs_too_large_a_set_is_rejected() {
    let sandbox = Sandbox::with(&[]);
    sandbox.setcert(&["solve", "-e", "true", "--certificates", "."]).exits(0);
    let goal = Question::Goal("{cp(int(1,100000),int(1,100000))} neq {}".into());
    sandbox
        .check_forged("goal-1.cert", |it| it.source.question = goal)
        .exits(1)
        .prints("past the limit on size");
}

#[test]
fn twenty_thousand_conjuncts_and_a_hundred_thousand_elements_are_decided() {
    let chain: String = (0..20_000).map(|at| format!("X{at} = X{} & ", at + 1)).collect();
    let elements: Vec<_> = (0..100_000).map(|at| format!("a{at}")).collect();
    let text = format!("?- {chain} X0 neq X20000.\n?- X in {{{}}} & X neq a0.", elements.join(","));
    let run = Sandbox::with(&[("large.slog", &text)]).setcert(&["solve", "large.slog", "--json"]);
    assert_eq!(run.exits(0).column("verdict"), ["unsat", "sat"]);
}

#[test]
fn lists_of_binders_count_towards_the_depth() {
    let opening = format!("foreach([{}],", vec!["[] in {}"; 6_000].join(","));
    let text = format!("?- {opening}{opening}true)).");
    let run = Sandbox::with(&[("deep.slog", &text)]).setcert(&["solve", "deep.slog"]);
    run.exits(2).reports("deep.slog:1:").reports("quantifiers are nested too deeply");
}

#[test]
fn a_limit_that_is_met_under_neg_is_reported_and_does_not_change_the_meaning() {
    let names: String = (0..90).map(|at| format!("def_type(t{},t{at}).\n", at + 1)).collect();
    let declared = vec!["X"; 6_000].join(",");
    let text = format!(
        ":- type_check. def_type(t0,int). {names} positive(X) :- dec([{declared}],t90) & X > 0.
         ?- neg(positive(Y)) & ninteger(Y)."
    );
    let run = Sandbox::with(&[("wide.slog", &text)]).setcert(&["solve", "wide.slog"]);
    run.exits(2).reports("or is too large");
}

#[test]
fn an_argument_that_deepens_at_each_unfolded_call_meets_the_limit() {
    let sandbox = Sandbox::with(&[]);
    sandbox.setcert(&["solve", "-e", "true", "--certificates", "."]).exits(0);
    let deeper = format!("{}X{}", "f(".repeat(9_000), ")".repeat(9_000));
    let clauses = (0..10).map(|at| format!("p{}(X) :- p{at}({deeper}).", at + 1));
    let forged = sandbox.check_forged("goal-1.cert", |it| {
        it.source.question = Question::Goal("exists(Y,p10(Y))".into());
        it.source.items = clauses.chain(["p0(X) :- X neq a.".into()]).collect();
    });
    forged.exits(1).prints("the limit on the depth or the size of an evaluation");
}

#[test]
fn a_long_integer_counts_by_its_length_in_the_size_of_a_value() {
    let sandbox = Sandbox::with(&[]);
    sandbox.setcert(&["solve", "-e", "true", "--certificates", "."]).exits(0);
    let start = "9".repeat(20_000);
    let goal = format!("{{cp(int({start},{start} + 999),int(1,100))}} neq {{}}");
    let forged =
        sandbox.check_forged("goal-1.cert", |it| it.source.question = Question::Goal(goal));
    forged.exits(1).prints("past the limit on size");
}
