//! `setcert verify`: obligations, counterexamples, and the case studies.

use crate::sandbox::{Run, Sandbox, example};
use serde_json::{Value, json};

pub const TANK: &str = "\
parameters([Top]).
variables([Level,Alarm]).
axiom(roomy).
roomy(Top) :- Top > 1.
invariant(within).
within(Top,Level) :- 0 =< Level & Level =< Top.
invariant(warned).
dec_p_type(warned(int,int,enum([on,off]))).
warned(Top,Level,Alarm) :- Level = Top implies Alarm = on.
initial(dry).
dry(Level,Alarm) :- Level = 0 & Alarm = off.
operation(fill).
fill(Top,Level,Alarm,By,Level_,Alarm_) :-
  By > 0 & Level_ is Level + By & (Level_ < Top & Alarm_ = Alarm or Level_ = Top & Alarm_ = on).
operation(gauge).
gauge(Level,Reading) :- Reading = Level.
";

pub fn verify(text: &str) -> Run {
    Sandbox::with(&[("spec.slog", text)]).setcert(&["verify", "spec.slog", "--json"])
}

#[track_caller]
pub fn changed(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old}");
    text.replacen(old, new, 1)
}

pub fn machine(name: &str) -> String {
    std::fs::read_to_string(example(&format!("machines/{name}.slog"))).unwrap()
}

fn result(run: &Run, name: &str) -> Value {
    run.objects().into_iter().find(|it| it["obligation"] == name).unwrap()
}

fn failures(run: &Run) -> Vec<Value> {
    let failing = run.objects().into_iter().filter(|it| it["status"] != "holds");
    failing.map(|it| it["obligation"].clone()).collect()
}

#[test]
fn every_obligation_is_generated_and_checked() {
    let run = verify(TANK).exits(0);
    #[rustfmt::skip]
    let names = [
        "axioms_sat", "dry_sat_within", "dry_implies_within", "dry_sat_warned", "dry_implies_warned",
        "fill_is_sat", "fill_pi_within", "fill_pi_warned",
        "gauge_is_sat", "gauge_pi_within", "gauge_pi_warned",
    ];
    assert_eq!(run.column("obligation"), names);
    assert_eq!(run.column("checked"), [true; 11]);
    assert_eq!(result(&run, "fill_pi_within")["uses"], json!(["within"]));
    assert_eq!(result(&run, "dry_implies_warned")["uses"], json!(["roomy"]));
    assert_eq!(run.stderr, "");
}

#[test]
fn declarations_may_come_in_any_order() {
    let items: Vec<&str> = TANK.split_inclusive(".\n").collect();
    let run = verify(&items.into_iter().rev().collect::<String>()).exits(0);
    assert_eq!(run.objects().len(), 11);
}

#[test]
fn a_counterexample_shows_both_states_and_the_broken_part() {
    let text = changed(TANK, "Level_ = Top &", "Level_ >= Top &");
    let run = verify(&text).exits(1);
    assert_eq!(failures(&run), ["fill_pi_within"]);
    let found = result(&run, "fill_pi_within");
    let number =
        |name: &str| found["counterexample"][name].as_str().unwrap().parse::<i64>().unwrap();
    assert!(number("Level") + number("By") == number("Level_") && number("Level_") > number("Top"));
    assert_eq!(
        (&found["broken"]["part"], &found["broken"]["line"]),
        (&json!("Level =< Top"), &json!(6))
    );
    let run = Sandbox::with(&[("spec.slog", &text)]).setcert(&["verify", "spec.slog"]).exits(1);
    run.prints("before").prints("argument   By").prints("broken at spec.slog:6:35: Level =< Top");
}

#[test]
fn the_element_at_which_a_foreach_fails_is_shown() {
    let run = verify(
        "variables([Ages]). invariant(adult). initial(start).
         adult(Ages) :- foreach([Who,Age] in Ages, Age >= 18).
         start(Ages) :- Ages = {[ann,30],[bo,7]}.",
    );
    let found = result(&run.exits(1), "start_implies_adult");
    assert_eq!(found["broken"]["where"], json!({"Who": "bo", "Age": "7"}));
}

#[test]
fn every_initial_state_must_satisfy_the_invariants() {
    let run = verify(&changed(TANK, "Level = 0 &", "Level < 1 &")).exits(1);
    assert_eq!(failures(&run), ["dry_implies_within"]);
}

#[test]
fn an_invariant_that_becomes_undefined_or_ill_sorted_is_broken() {
    let run = verify(
        "variables([Price]). invariant(paid). initial(start). operation(drop). operation(spoil).
         paid(Price) :- applyTo(Price,tea,P) & P > 0.
         start(Price) :- Price = {[tea,2]}.
         drop(Price,Price_) :- dares({tea},Price,Price_).
         spoil(Price,Price_) :- oplus(Price,{[tea,free]},Price_).",
    );
    assert_eq!(failures(&run.exits(1)), ["drop_pi_paid", "spoil_pi_paid"]);
}

#[test]
fn contradictory_hypotheses_do_not_pass() {
    let run = verify(&changed(TANK, "Top > 1", "Top > 1 & Top < 1")).exits(1);
    assert_eq!(result(&run, "axioms_sat")["status"], "fails");
    let run = verify(&changed(TANK, "By > 0", "By = 0 & Level < Top")).exits(1);
    assert_eq!(failures(&run), ["fill_is_sat"]);
}

#[test]
fn a_declared_type_holds_before_and_after_wherever_it_is_declared() {
    let text = "variables([Lamp]). invariant(known). initial(start). operation(flip).
        known(Lamp) :- Lamp = on or Lamp = off.
        start(Lamp) :- Lamp = off.
        flip(Lamp,Lamp_) :- Lamp_ neq Lamp.";
    assert_eq!(failures(&verify(text).exits(1)), ["flip_pi_known"]);
    verify(&format!("{text} dec_p_type(start(enum([on,off]))).")).exits(0);
    verify(&changed(
        text,
        "Lamp = off.\n        flip",
        "dec(Lamp,enum([on,off])) & Lamp = off. flip",
    ))
    .exits(0);
}

#[test]
fn each_clause_of_an_operation_counts_under_its_own_names() {
    let text = "variables([N]). invariant(natural). initial(start). operation(move).
        natural(N) :- N >= 0.
        start(N) :- N = 0.
        move(N,X,X,N) :- X = idle.
        move(N,X,Y,N_) :- X neq Y & N_ is N + 1.";
    verify(text).exits(0);
    assert_eq!(failures(&verify(&changed(text, "N + 1", "N - 1"))), ["move_pi_natural"]);
}

#[test]
fn a_role_may_have_the_name_of_a_built_in() {
    let run = verify(
        "variables([S]). invariant(set). initial(start).
         set(S) :- S neq {}. start(S) :- S = {}.",
    );
    assert_eq!(failures(&run.exits(1)), ["start_sat_set", "start_implies_set"]);
}

#[test]
fn a_theorem_assumes_only_the_operations_of_its_proof_clause() {
    let text = format!("{TANK} theorem(rises). rises(Level,Level_) :- Level < Level_.");
    assert_eq!(failures(&verify(&text)), ["rises"]);
    let false_hint = "proof_rises(Level,Level_) :- Level < Level_ & neg(rises(Level,Level_)).";
    assert_eq!(failures(&verify(&format!("{text} {false_hint}"))), ["rises"]);
    let proof = "proof_rises(Level,Level_) :-
        neg(fill(Top,Level,Alarm,_By,Level_,Alarm_) & within(Top,Level) implies rises(Level,Level_)).";
    for text in [format!("{text} {proof}"), format!("{proof} {text}")] {
        let claim = result(&verify(&text).exits(0), "rises")["claim"].to_string();
        assert!(claim.contains("fill(Top,Level,Alarm,_By,Level_,Alarm_) & not rises"), "{claim}");
    }
}

#[test]
fn a_faulty_machine_is_refused_at_its_place() {
    for (old, new, message) in [
        ("roomy(Top)", "roomy(Level)", "spec.slog:4:7: error: an axiom may take only parameters"),
        ("within(Top,Level)", "within(Top,Level_)", "6:12: error: an invariant may take only"),
        ("within(Top,Level)", "within(Top,Lvl)", "6:12: error: an invariant may take only"),
        ("dry(Level,", "dry(Level_,", "11:5: error: an initial state is written with"),
        ("operation(gauge)", "operation(gage)", "15:11: error: gage has no clause"),
        ("operation(gauge)", "operation(fill)", "15:11: error: fill is given this role twice"),
        ("[Level,Alarm]", "[Level,Top]", "2:18: error: Top is declared twice"),
        ("gauge(Level,", "gauge([Level],", "16:8: error: Level must be a whole argument"),
        (
            "Reading = Level.",
            "Reading = Level. gauge(Alarm,on).",
            "error: another clause has Level",
        ),
        (
            "Reading = Level",
            "within(Reading)",
            "16:25: error: within/1 is not defined, but within/2 is",
        ),
        ("Reading = Level", "write(Level)", "16:25: error: this has no logical meaning"),
        ("operation(gauge).", "theorem(axioms_sat). axioms_sat.", "two obligations would be named"),
    ] {
        assert_eq!(verify(&changed(TANK, old, new)).exits(2).reports(message).stdout, "");
    }
    verify("p(a).").exits(2).reports("has no obligations");
}

#[test]
fn only_the_named_obligations_are_decided() {
    let sandbox = Sandbox::with(&[]);
    let only = |name| sandbox.setcert_reading(TANK, &["verify", "-", "--json", "--only", name]);
    assert_eq!(only("fill_is_sat").exits(0).column("obligation"), ["fill_is_sat"]);
    only("fill").exits(2).reports("there is no obligation fill");
}

#[test]
fn each_case_study_verifies_and_its_slip_gives_a_counterexample() {
    let star = "foreach([Writer,Target] in Writing, [To], Writer = S implies dominates(To,From), applyTo(Class,Target,To)) &";
    for (name, old, new, broken) in [
        ("elevator", "implies Floor =< Next", "implies Floor < Next", "passFloor_pi_upward"),
        ("bell-lapadula", star, "", "getRead_pi_starProperty"),
        ("landing-gear", "all(Doors,open) & (Handle", "(Handle", "moveGears_pi_gearsNeedOpenDoors"),
        ("permissions", "& unclaimed(Defines,New) ", "", "install_pi_oneDefinition"),
        ("ledger", "Old neq Kept & ", "", "merge_pi_accounted"),
        ("hierarchy", "[Under,Person] nin tclosure(Boss) &", "", "reassign_pi_noCircle"),
        ("queue", "1,Issued_] / Waiting", "1,Issued] / Waiting", "join_pi_inTurn"),
        ("library", "Book nin dom(Loans) &", "", "lend_pi_oneBorrower"),
    ] {
        let text = machine(name);
        assert_eq!(verify(&text).exits(0).stderr, "", "{name}");
        let run = verify(&changed(&text, old, new)).exits(1);
        assert_eq!(failures(&run), [broken]);
        let found = result(&run, broken);
        assert!(found["counterexample"].is_object() && found["broken"].is_object(), "{found}");
    }
}
