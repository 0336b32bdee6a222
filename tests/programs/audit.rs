//! `setcert-check DIR --problem SPEC` on the certificates of a state machine.

use crate::sandbox::{Run, Sandbox};
use crate::verify::{TANK, changed};
use setcert_certificate::format::Question;

fn proved(text: &str, status: i32) -> Sandbox {
    let sandbox = Sandbox::with(&[("spec.slog", text)]);
    sandbox.setcert(&["verify", "spec.slog", "--certificates", "proofs"]).exits(status);
    sandbox
}

fn audit(sandbox: &Sandbox) -> Run {
    sandbox.check(&["proofs", "--problem", "spec.slog"])
}

fn missing(run: &Run) -> Vec<&str> {
    run.stdout
        .lines()
        .filter_map(|it| it.strip_prefix("missing: no certificate establishes "))
        .collect()
}

#[test]
fn a_whole_folder_passes_and_comments_do_not_matter() {
    let sandbox = proved(TANK, 0);
    sandbox.write("spec.slog", format!("% Reviewed.\n{TANK}\nunused(1).\n"));
    audit(&sandbox).exits(0).prints("fill_pi_within holds").prints("11 accepted, 0 rejected");
}

#[test]
fn a_removed_certificate_is_named_and_a_copy_of_another_does_not_replace_it() {
    let sandbox = proved(TANK, 0);
    std::fs::remove_file(sandbox.path("proofs/fill_pi_warned.cert")).unwrap();
    assert_eq!(missing(&audit(&sandbox).exits(1)), ["fill_pi_warned"]);
    sandbox.write("proofs/fill_pi_warned.cert", sandbox.read("proofs/fill_pi_within.cert"));
    assert_eq!(missing(&audit(&sandbox).exits(1)), ["fill_pi_warned"]);
}

#[test]
fn a_changed_text_loses_the_obligations_that_reach_it() {
    let sandbox = proved(TANK, 0);
    sandbox.write("spec.slog", changed(TANK, "Reading = Level", "Reading > Level"));
    assert_eq!(
        missing(&audit(&sandbox).exits(1)),
        ["gauge_is_sat", "gauge_pi_within", "gauge_pi_warned"]
    );
    sandbox.write("spec.slog", changed(TANK, "0 =< Level", "1 =< Level"));
    let run =
        audit(&sandbox).exits(1).prints("it lacks the file's `within(Top,Level) :- 1 =< Level");
    assert_eq!(missing(&run).len(), 8);
    sandbox.write("spec.slog", changed(TANK, "enum([on,off])", "enum([on,off,broken])"));
    assert!(missing(&audit(&sandbox).exits(1)).contains(&"fill_pi_warned"));
    sandbox.write("spec.slog", format!("{TANK} fill(_,_,Alarm,_,-1,Alarm)."));
    assert!(missing(&audit(&sandbox).exits(1)).contains(&"fill_pi_within"));
}

#[test]
fn proofs_under_an_axiom_that_the_file_lacks_do_not_pass() {
    let sandbox = proved(&format!("{TANK} axiom(small). small(Top) :- Top < 9."), 0);
    sandbox.write("spec.slog", TANK);
    let run = audit(&sandbox).exits(1).prints("the file lacks its `axiom(small).`");
    assert_eq!(missing(&run).len(), 11);
}

#[test]
fn a_counterexample_is_accepted_and_fails_the_audit() {
    let sandbox = proved(&changed(TANK, "Level_ = Top &", "Level_ >= Top &"), 1);
    sandbox.check(&["proofs/fill_pi_within.cert"]).exits(1).prints("fill_pi_within fails");
    audit(&sandbox).exits(1).prints(", 1 failing");
}

#[test]
fn the_checker_derives_the_formula_from_the_name() {
    let sandbox = proved(TANK, 0);
    let renamed = |name: &str| {
        let question = Question::Obligation(name.into());
        sandbox.check_forged("proofs/fill_pi_within.cert", |it| it.source.question = question)
    };
    renamed("fill_pi_warned").exits(1).prints("rejected: step");
    renamed("drain_pi_within").exits(1).prints("the source text has no obligation drain_pi_within");
}

#[test]
fn certificates_of_goals_do_not_stand_for_obligations() {
    let text = format!("{TANK} ?- dry(L,A).");
    audit(&proved(&text, 0)).exits(0).prints("note: only the obligations were audited");
    let sandbox = Sandbox::with(&[("spec.slog", &text)]);
    sandbox.setcert(&["solve", "spec.slog", "--certificates", "proofs"]).exits(0);
    assert_eq!(missing(&audit(&sandbox).exits(1)).len(), 11);
}

#[test]
fn the_clause_that_decides_what_a_theorem_assumes_is_carried() {
    let assuming = "variables([N]). operation(step). step(N,N_) :- N > 0 & N_ is N + 1.
        theorem(up). up(N) :- N > 0 or false & proof_up(N,N).
        proof_up(N,N_) :- step(N,N_).";
    let not_assuming = format!("proof_up :- true. {assuming}");
    audit(&proved(&not_assuming, 1)).exits(1).prints("up fails");
    let sandbox = proved(assuming, 0);
    sandbox.write("spec.slog", not_assuming);
    audit(&sandbox).exits(1).prints("it lacks the file's `proof_up :- true.`");
}

#[test]
fn a_replaced_clause_of_the_library_does_not_choose_the_arity_of_a_role() {
    let text = "variables([N]). operation(member).\n:- consult_lib.
        member(N,N_,Step) :- member(N,Step) & N_ is N + Step.
        member(N,Step) :- Step > 0.";
    audit(&proved(text, 0)).exits(0).prints("member(N,N_,Step)");
}

#[test]
fn an_anonymous_argument_of_a_theorem_has_its_declared_type() {
    let text = "variables([N]). operation(step). step(N,N_) :- N_ is N + 1.
        theorem(two). dec_p_type(two(enum([on,off]))). two(Lamp) :- Lamp in {on,off}.
        proof_two(N,N_) :- step(N,N_) implies two(_).";
    audit(&proved(text, 0)).exits(0).prints("not two(_)");
}
