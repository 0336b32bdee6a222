//! `setcert simulate`.

use crate::sandbox::{Run, Sandbox};
use crate::verify::{TANK, machine};
use serde_json::{Value, json};

fn simulate(text: &str, scenario: &str) -> Run {
    Sandbox::with(&[("spec.slog", text)]).setcert(&["simulate", "spec.slog", scenario, "--json"])
}

fn values(run: &Run, name: &str) -> Vec<Value> {
    run.column("state").iter().map(|state| state[name].clone()).collect()
}

#[test]
fn steps_repeat_and_use_earlier_outputs() {
    let run =
        simulate(TANK, "initial(Top:8) >> 2:fill(By:2) >> gauge(Reading) >> fill(By:Reading)")
            .exits(0);
    assert_eq!(values(&run, "Level"), ["0", "2", "4", "4", "8"]);
    assert_eq!(values(&run, "Alarm")[4], "on");
    assert_eq!(run.column("arguments")[3], json!({"Reading": "4"}));
}

#[test]
fn an_earlier_choice_is_revised_when_a_later_step_needs_it() {
    let run = simulate(TANK, "dry >> fill(By:50) >> fill(By:50,Alarm_:on)").exits(0);
    assert_eq!(run.column("arguments")[0], json!({"Top": "100"}));
}

#[test]
fn a_step_that_no_run_can_take_is_blocked() {
    let run = simulate(TANK, "dry(Top:3) >> 3:fill(By:2)").exits(1);
    assert_eq!(run.column("status"), ["fired", "fired", "blocked"]);
    assert_eq!(simulate(TANK, "dry(Top:0)").exits(1).column("status"), ["blocked"]);
}

#[test]
fn a_given_state_is_tested_against_the_invariants() {
    let run = simulate(TANK, "[Top:5,Level:5,Alarm:off] >> gauge").exits(0);
    assert_eq!(run.column("breaks"), [json!(["warned"]), json!(["warned"])]);
}

#[test]
fn the_elevator_serves_the_nearest_request_ahead() {
    for (scenario, next) in [
        ("waiting(Direction:up) >> nextRequest", "5"),
        ("waiting(Direction:down) >> nextRequest", "2"),
        ("waiting(Direction:up) >> addRequest(At:4) >> nextRequest", "4"),
        ("waiting(Direction:up) >> addRequest(At:12) >> nextRequest", "5"),
    ] {
        let run = simulate(&machine("elevator"), scenario).exits(0);
        assert_eq!(values(&run, "Next").pop().unwrap(), next);
    }
}

#[test]
fn a_faulty_scenario_is_refused_at_its_place() {
    for (scenario, message) in [
        ("fill", "<scenario>:1:1: error: expected an initial state; the specification has dry"),
        ("dry >> drain", "1:8: error: expected an operation; the specification has fill, gauge"),
        ("dry >> fill(Amount:1)", "1:13: error: expected Name or Name:Value"),
        ("dry >> fill(By:Reading)", "1:16: error: no earlier step names Reading as an output"),
        ("dry >> 99999999999:fill", "1:8: error: a scenario has between"),
        ("dry >>", "<scenario>:1:"),
    ] {
        simulate(TANK, scenario).exits(2).reports(message);
    }
}

#[test]
fn the_certificates_of_a_run_are_about_the_specification() {
    let sandbox = Sandbox::with(&[("spec.slog", TANK)]);
    sandbox
        .setcert(&["simulate", "spec.slog", "dry(Top:3) >> fill(By:1)", "--certificates", "."])
        .exits(0);
    sandbox.check(&["step-0.cert", "step-1.cert", "--problem", "spec.slog"]).exits(0);
}
