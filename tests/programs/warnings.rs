//! The warnings of `setcert verify`.

use crate::verify::{TANK, changed, verify};

/// Each warning's first line, without the name of the file.
fn warnings(text: &str) -> Vec<String> {
    let run = verify(text);
    assert!(matches!(run.status, Some(0 | 1)), "{run:#?}");
    let lines = run.stderr.lines().filter_map(|line| line.strip_prefix("spec.slog:"));
    lines.map(|line| line.replacen(": warning", "", 1)).collect()
}

#[track_caller]
fn warns(text: &str, expected: &[&str]) {
    let found = warnings(text);
    let fits = found.iter().zip(expected).all(|(line, start)| line.starts_with(start));
    assert!(fits && found.len() == expected.len(), "{found:#?}");
}

#[test]
fn misspelt_and_unbound_variables() {
    let gauge = |body| changed(TANK, "Reading = Level", body);
    warns(&gauge("Reading = Levle"), &["16:35: Levle occurs only once; did you mean Level?"]);
    warns(&gauge("Reading = X"), &["16:35: X occurs only once; write _X"]);
    warns(&gauge("Reading = Top & Top > 0"), &["16:35: Top is not in the head of this clause"]);
    warns(&gauge("Reading = [A,B] & A = Level & _Any = 1"), &[]);
    let unnamed = changed(TANK, "dry(Level,Alarm) :- Level = 0 &", "dry(0,Alarm) :-");
    warns(&unnamed, &["11:5: arguments are matched by name, so this one is no state variable"]);
    warns(&TANK.replace("Alarm_", "Alram_"), &["13:32: Alram is not a state variable"]);
}

#[test]
fn a_variable_that_all_elements_share() {
    let with = |body| format!("{TANK}p(S,F) :- {body}.");
    warns(&with("foreach(X in S, applyTo(F,X,Y) & Y > 0)"), &["17:39: Y is not a parameter"]);
    warns(&with("foreach(X in S, [X,_] in F)"), &["17:30: _ is not a parameter"]);
    warns(&with("foreach(X in S,[Y],Y > 0,applyTo(F,X,Y))"), &[]);
    warns(&with("smax(S,Y) & foreach(X in S, [X,Y] in F)"), &[]);
    warns(&with("exists(X in S, applyTo(F,X,Y) & Y > 0)"), &[]);
}

#[test]
fn clauses_that_define_nothing() {
    warns(&format!("{TANK}subset(A,B) :- A = B."), &["17:1: subset/2 is built in"]);
    warns(&format!("{TANK}nun(A,B,A) :- A = B."), &["17:1: nun/3 is built in"]);
    warns(&format!("{TANK}dec_p_type(gauge(int))."), &["17:1: gauge/1 has no clause"]);
    warns(&changed(TANK, "initial(dry).", ""), &["5:11: no `initial(p).` is declared"]);
    let cut = changed(TANK, "By > 0 &", "By > 0.");
    warns(
        &cut,
        &[
            "13:25: fill leaves Level_ unconstrained",
            "13:32: fill leaves Alarm_",
            "14:11: `Level_ is",
        ],
    );
}

#[test]
fn an_alternative_or_a_helper_that_leaves_the_state_open() {
    warns(&changed(TANK, " & Alarm_ = Alarm", ""), &["14:36: fill leaves Alarm_ unconstrained"]);
    let helped = changed(TANK, "Alarm_ = Alarm", "keep(Alarm,Alarm_)");
    warns(&format!("{helped}keep(A,A)."), &[]);
    warns(
        &format!("{helped}keep(A,B) :- A = on & B = on or A = off."),
        &["17:33: fill leaves Alarm_"],
    );
}

#[test]
fn alternatives_that_never_fire() {
    let dead = "this alternative of gauge can never fire";
    let gauge = |body| changed(TANK, "Reading = Level", body);
    warns(
        &gauge("Reading = Level or Level < 0 & (Reading = 1 or Reading = 2)"),
        &[&format!("16:44: {dead}")],
    );
    warns(&gauge("Reading = Level. gauge(Level,0) :- Level < 0"), &[&format!("16:42: {dead}")]);
    warns(&gauge("Reading = Level or Level = 0 & Reading = 1"), &[]);
}

#[test]
fn negations_written_by_hand_are_compared_and_never_believed() {
    let with = |body| format!("{TANK}n_roomy(Top) :- {body}.");
    warns(
        &with("Top < 1"),
        &["17:1: n_roomy is not the negation of roomy: Top = 1 satisfies neither"],
    );
    warns(
        &with("Top < 3"),
        &["17:1: n_roomy is not the negation of roomy: Top = 2 satisfies both"],
    );
    warns(&with("Top =< 1"), &[]);
    warns(&format!("{TANK}p(R) :- dom(R,D) & D = {{}}. n_p(R) :- dom(R,D) & D neq {{}}."), &[]);
    let broken = changed(TANK, "Level_ = Top &", "Level_ >= Top &");
    verify(&format!("{broken}n_within(Top,Level) :- Top = Level & false.")).exits(1);
}
