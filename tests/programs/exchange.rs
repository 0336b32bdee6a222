//! What `verify` writes for continuous integration.

use crate::causes::unsafe_seats;
use crate::sandbox::Sandbox;
use crate::verify::TANK;
use serde_json::Value;

/// The test cases that have a child, each with the child's tag, and then the SARIF results.
fn written(text: &str, status: i32) -> (Vec<(String, String)>, Vec<Value>) {
    let sandbox = Sandbox::with(&[("my spec.slog", text)]);
    sandbox
        .setcert(&["verify", "my spec.slog", "--junit", "out.xml", "--sarif", "out.sarif"])
        .exits(status);
    let xml = String::from_utf8(sandbox.read("out.xml")).unwrap();
    let xml = roxmltree::Document::parse(&xml).unwrap();
    let cases = xml.descendants().filter(|it| it.has_tag_name("testcase"));
    let named = |it: roxmltree::Node| {
        Some((it.attribute("name")?.into(), it.first_element_child()?.tag_name().name().into()))
    };
    let sarif: Value = serde_json::from_slice(&sandbox.read("out.sarif")).unwrap();
    (cases.filter_map(named).collect(), sarif["runs"][0]["results"].as_array().unwrap().clone())
}

#[test]
fn a_failure_is_a_failed_test_and_a_result_at_the_broken_conjunct() {
    assert_eq!(written(TANK, 0), (Vec::new(), Vec::new()));
    let (cases, results) = written(&unsafe_seats(), 1);
    assert!(cases.contains(&("expire_pi_gone".into(), "failure".into())), "{cases:?}");
    let place = &results[0]["locations"][0]["physicalLocation"];
    assert_eq!(
        (results.len(), &place["artifactLocation"]["uri"]),
        (cases.len(), &"my%20spec.slog".into())
    );
    assert_eq!(
        (&place["region"]["startLine"], &place["region"]["startColumn"]),
        (&3.into(), &20.into())
    );
}

#[test]
fn a_file_that_does_not_read_never_looks_like_a_pass() {
    let (cases, results) = written("variables([S]).\np(S) :- S in.", 2);
    assert_eq!(cases, [("specification".into(), "error".into())]);
    assert_eq!(results[0]["level"], "error");
}

#[test]
fn markup_and_control_characters_in_names_stay_text() {
    let (cases, _) = written(&unsafe_seats().replace("gone", r"'<a b=\'&\'>]]>\x1\'"), 1);
    assert!(cases.iter().all(|it| it.0.contains("<a b='&'>]]>")) && !cases.is_empty(), "{cases:?}");
}
