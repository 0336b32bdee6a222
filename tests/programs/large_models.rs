//! Least models that are too large for tables, and their diagrams.

use crate::sandbox::{Run, Sandbox, example};
use setcert_certificate::definite::diagrams::{Diagrams, EMPTY};
use setcert_certificate::format::Evidence;

/// Words of 70 bits.
fn words() -> Sandbox {
    let program = format!(
        "bit(0). bit(1).
         bits([],[]). bits([_|N],[B|W]) :- bits(N,W) & bit(B).
         word(W) :- bits([{}],W).
         low([0|W]) :- word([0|W]).
         tag(tag(_)). tagged(W) :- word(W) & tag(Tag) & tag(Tag).",
        ["x"; 70].join(",")
    );
    Sandbox::with(&[("words.slog", &program)])
}

fn certify(sandbox: &Sandbox, file: &str, query: &[&str]) -> Run {
    sandbox
        .setcert(&[&["fixpoint", file, "--json", "--certificates", "out"], query].concat())
        .exits(0)
}

#[test]
fn counts_and_refutations_are_checked_and_audited() {
    // The token has 20 places and 2 phases, and the tasks are free. Each cache has 3 requests, and
    // either one of the 20 owns the line in one of 2 ways, or any of them share it.
    let (ring, bus) = (40u64 << 20, 3u64.pow(20) * (40 + (1 << 20)));
    for (name, predicate, count) in [("scheduler", "ring/1", ring), ("caches", "bus/1", bus)] {
        let (sandbox, file) = (Sandbox::with(&[]), example(&format!("fixpoint/{name}.slog")));
        let run = certify(&sandbox, &file, &["--count", predicate]);
        assert_eq!(run.column("value"), [count.to_string()]);
        assert_eq!(certify(&sandbox, &file, &[]).column("verdict"), ["unsat"]);
        let audit = sandbox.check(&["out", "--problem", &file]).exits(0);
        audit.prints(&format!("exactly {count} solutions")).prints("unsat in the least model");

        let text = std::fs::read_to_string(&file).unwrap();
        sandbox.write("other.slog", text.replace("19,20]", "19]"));
        sandbox.check(&["out", "--problem", "other.slog"]).exits(1).prints("not the one in");
    }
}

#[test]
fn a_listing_and_a_count_past_machine_integers_are_checked() {
    let run = certify(&words(), "words.slog", &["--list", "word/1", "--limit", "2"]);
    assert_eq!(run.column("value"), [(1u128 << 70).to_string()]);
    assert_eq!(run.column("checked"), [true]);
    assert_eq!(run.column("atoms")[0].as_array().unwrap().len(), 2);
    assert_eq!(run.column("complete"), [false]);
}

#[test]
fn a_state_that_is_dropped_or_added_is_rejected() {
    let sandbox = words();
    certify(&sandbox, "words.slog", &["--count", "low/1"]);
    let forged = |forge: fn(&mut Diagrams)| {
        sandbox.check_forged("out/count-low-1.cert", |certificate| {
            match &mut certificate.evidence {
                Evidence::Diagrams(diagrams) => forge(diagrams),
                other => panic!("expected diagrams, found {other:?}"),
            }
        })
    };
    forged(|_| {}).exits(0).prints(&format!("exactly {} solutions", 1u128 << 69));
    // The relations are the goal, `low` and `word`.
    let added = |it: &mut Diagrams| it.relations[0].answers = it.relations[2].answers;
    forged(added).exits(1).prints("an answer that no stage derives");
    let dropped = |it: &mut Diagrams| {
        let last_bit = it.decisions.iter_mut().find(|decision| decision.without != EMPTY);
        last_bit.unwrap().without = EMPTY;
    };
    forged(dropped).exits(1).prints("its clauses give an answer that it lacks");
}

#[test]
fn diagrams_are_explained() {
    let sandbox = words();
    certify(&sandbox, "words.slog", &["--count", "word/1"]);
    let run = sandbox.setcert(&["explain", "out/count-word-1.cert"]).exits(0);
    run.prints("By 4 relations in diagrams of")
        .prints(&format!("$goal(-) has exactly {} answers", 1u128 << 70))
        .prints("to 71 calls")
        .prints("bit(1)");
}

#[test]
fn a_large_model_with_variables_says_why_it_is_not_checked() {
    let run = certify(&words(), "words.slog", &["--count", "tagged/1"]);
    assert_eq!(run.column("value"), [(1u128 << 70).to_string()]);
    assert_eq!(run.column("checked"), [false]);
    run.prints("NOT CHECKED").prints("calls or answers that have variables");
}
