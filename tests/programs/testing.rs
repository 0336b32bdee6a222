//! `setcert tests`.

use crate::sandbox::{Sandbox, example};
use crate::setlog::CLUB;
use serde_json::{Value, json};

#[test]
fn every_test_of_every_example_replays_with_its_expected_results() {
    for entry in std::fs::read_dir(example("machines")).unwrap() {
        let (sandbox, path) = (Sandbox::with(&[]), entry.unwrap().path().display().to_string());
        let classes = sandbox.setcert(&["tests", &path, "--json"]).exits(0).objects();
        assert!(
            classes.iter().all(|it| it["checked"] == true)
                && classes.iter().any(|it| it["status"] == "test")
        );
        for test in classes.iter().filter(|it| it["status"] == "test") {
            let scenario = test["scenario"].as_str().unwrap();
            let steps =
                sandbox.setcert(&["simulate", &path, scenario, "--json"]).exits(0).objects();
            assert_eq!(
                (steps.len(), &steps[0]["breaks"], &steps[1]["breaks"]),
                (2, &json!([]), &json!([])),
                "{test}"
            );
            for (name, value) in test["values"].as_object().unwrap() {
                let replayed = name
                    .strip_suffix('_')
                    .map_or(&steps[1]["arguments"][name], |it| &steps[1]["state"][it]);
                assert!(
                    [value, &Value::Null].contains(&replayed),
                    "{name} is {replayed} in {test}"
                );
            }
        }
    }
}

#[test]
fn each_alternative_gets_a_test_and_each_class_a_certificate() {
    let sandbox = Sandbox::with(&[("club.slog", CLUB)]);
    let run = sandbox.setcert(&[
        "tests",
        "club.slog",
        "--operation",
        "invite",
        "--json",
        "--certificates",
        "proofs",
    ]);
    let classes = run.exits(0).objects();
    assert!(
        classes.iter().all(|it| it["operation"] == "invite")
            && classes.iter().any(|it| it["status"] == "empty")
    );
    for reply in ["yes", "no"] {
        assert!(classes.iter().any(|it| it["values"]["Reply"] == reply));
    }
    sandbox.check(&["proofs"]).exits(0).prints(&format!("{} accepted", classes.len()));
    sandbox
        .setcert(&["tests", "club.slog", "--operation", "expel"])
        .exits(2)
        .reports("no operation expel");
}
