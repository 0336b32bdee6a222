//! `setcert-check` on the certificates of `setcert solve`.

use crate::sandbox::{Run, Sandbox};
use setcert_certificate::format::{Evidence, Proof, Question};
use setcert_certificate::step::Step;

const PROBLEM: &str = "\
inside(A,B) :- subset(A,B).
?- inside(A,B) & inside(B,C) & X in A & X nin C.
?- inside({a},S) & b nin S.
";
const REFUTATION: &str = "proofs/goal-1.cert";
const MODEL: &str = "proofs/goal-2.cert";

fn certified() -> Sandbox {
    let sandbox = Sandbox::with(&[("problem.slog", PROBLEM)]);
    let run = sandbox.setcert(&["solve", "problem.slog", "--json", "--certificates", "proofs"]);
    assert_eq!(run.exits(0).column("certificate"), [REFUTATION, MODEL]);
    sandbox
}

fn check_steps(forge: impl FnOnce(&mut Vec<Step>)) -> Run {
    let run = certified().check_forged(REFUTATION, |certificate| match &mut certificate.evidence {
        Evidence::Logical { proof: Proof::Refutation(steps), .. } => forge(steps),
        other => panic!("expected a refutation, found {other:?}"),
    });
    run.exits(1)
}

#[test]
fn a_certificate_needs_nothing_but_the_checker() {
    let (solved, elsewhere) = (certified(), Sandbox::with(&[]));
    elsewhere.write("one.cert", solved.read(REFUTATION));
    elsewhere.write("two.cert", solved.read(MODEL));
    let run = elsewhere.check(&["one.cert", "two.cert"]).exits(0);
    run.prints("accepted: unsat: inside(A,B) &").prints("accepted: sat: inside({a},S) &");
}

#[test]
fn a_file_that_is_cut_short_anywhere_is_rejected() {
    let sandbox = certified();
    let bytes = sandbox.read(REFUTATION);
    std::fs::create_dir(sandbox.path("cut")).unwrap();
    (8..bytes.len())
        .for_each(|length| sandbox.write(&format!("cut/{length}.cert"), &bytes[..length]));
    let run = sandbox.check(&["cut"]).exits(1);
    assert_eq!(run.stdout.matches("rejected: the file is cut short").count(), bytes.len() - 8);
}

#[test]
fn a_refutation_without_its_last_step_is_rejected() {
    check_steps(|steps| drop(steps.pop())).prints("the proof ends without a contradiction");
}

#[test]
fn a_step_that_does_not_follow_is_rejected_with_its_number() {
    let mut changed = 0;
    let run = check_steps(|steps| {
        changed = steps.len() - 1;
        let Step::Resolve(premises) = &mut steps[changed] else { panic!("expected a resolution") };
        premises[1] = premises[0];
    });
    run.prints(&format!("rejected: step {changed} (resolve): "));
}

#[test]
fn a_refutation_of_a_satisfiable_text_is_rejected() {
    let sandbox = certified();
    let goal = Question::Goal("inside(A,B) & inside(B,C) & X in A & X in C".into());
    sandbox
        .check_forged(REFUTATION, |forged| forged.source.question = goal)
        .exits(1)
        .prints("rejected: step ");
    let clause = "inside(A,B) :- subset(B,A).".into();
    sandbox
        .check_forged(REFUTATION, |forged| forged.source.items[0] = clause)
        .exits(1)
        .prints("rejected: step ");
}

#[test]
fn a_model_of_another_goal_is_rejected_with_the_false_constraint() {
    let goal = Question::Goal("inside({a},S) & a nin S".into());
    let run = certified().check_forged(MODEL, |forged| forged.source.question = goal);
    run.exits(1).prints("the model makes a nin S false");
}

#[test]
fn certificates_must_be_about_the_problem_file_and_cover_it() {
    let sandbox = certified();
    sandbox.check(&["proofs", "--problem", "problem.slog"]).exits(0).prints("2 accepted");
    for other in [PROBLEM.replace("subset", "ssubset"), "?- X in {}.".into()] {
        sandbox.write("other.slog", other);
        let run = sandbox.check(&[REFUTATION, "--problem", "other.slog"]).exits(1);
        run.prints("is not the one in the problem file");
    }
    std::fs::remove_file(sandbox.path(MODEL)).unwrap();
    let run = sandbox.check(&["proofs", "--problem", "problem.slog"]).exits(1);
    run.prints("no certificate establishes goal 2 (line 3)");
}

#[test]
fn bad_usage_exits_with_2() {
    let sandbox = Sandbox::with(&[]);
    sandbox.check(&[]).exits(2).reports("Usage");
    sandbox.check(&["absent.cert"]).exits(2).reports("absent.cert");
    sandbox.check(&["."]).exits(2).reports("no .cert file");
}

#[test]
fn no_line_of_a_goal_can_pass_for_a_result() {
    let goal = "true or /*\nother.cert: accepted: unsat: X = X\n*/ true";
    let sandbox = Sandbox::with(&[]);
    sandbox.setcert(&["solve", "-e", goal, "--certificates", "."]).exits(0);
    sandbox.check(&["goal-1.cert"]).exits(0).prints("/*\n  | other.cert: accepted");
}

#[test]
fn invented_names_in_an_answer_differ_from_the_goals_own() {
    let sandbox = Sandbox::with(&[]);
    let goal = "foreach(Y in A,[Y,_X1] nin B)";
    sandbox.setcert(&["answers", "-e", goal, "--certificates", "."]).exits(0);
    sandbox.check(&["goal-1.cert"]).exits(0).prints("[_X1_,_X1] in B");
}

#[test]
fn a_statement_says_when_types_count() {
    let sandbox = Sandbox::with(&[("t.slog", ":- type_check. ?- dec(X,enum([a])) & X neq a.")]);
    sandbox.setcert(&["solve", "t.slog", "--certificates", "."]).exits(0);
    sandbox.check(&["goal-1.cert"]).exits(0).prints("X neq a (with types on)");
}
