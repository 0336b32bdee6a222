//! Files as people save them give the same results as clean ones.

use crate::sandbox::Sandbox;
use serde_json::json;

const CLEAN: &str =
    "% Città\nvive(Niño) :-\n  Niño in {josé,'Ana María'}.\n?- vive(Él) & Él neq josé.\n";
const SCRIPT: &str = "; Città\n(declare-const |año| Int)\n(assert (= |año| 7))\n(check-sat)\n";

fn variants(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let (marked, windows) = (format!("\u{feff}{clean}"), clean.replace('\n', "\r\n"));
    vec![
        ("clean", clean.into()),
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(&windows, u16::to_le_bytes)),
        ("Windows-1252", windows.chars().map(|letter| letter as u8).collect()),
        ("CRLF", windows.into()),
        ("no final newline", clean.trim_end().into()),
        (
            "non-breaking spaces",
            clean.replace(" & ", "\u{a0}&\u{a0}").replace(" 7", "\u{a0}7").into(),
        ),
    ]
}

#[test]
fn each_encoding_gives_the_same_model_and_passes_the_audit() {
    let sandbox = Sandbox::with(&[]);
    for (name, bytes) in variants(CLEAN) {
        sandbox.write("año.slog", bytes);
        let run = sandbox.setcert(&["solve", "año.slog", "--json", "--certificates", "proofs"]);
        assert_eq!(run.exits(0).column("model"), [json!({"Él": "'Ana María'"})], "{name}");
        sandbox.check(&["proofs", "--problem", "año.slog"]).exits(0);
    }
}

#[test]
fn so_does_each_encoding_of_a_script() {
    let sandbox = Sandbox::with(&[]);
    for (name, bytes) in variants(SCRIPT) {
        sandbox.write("a.smt2", bytes);
        let run = sandbox.setcert(&["solve", "a.smt2", "--json"]);
        assert_eq!(run.column("model"), [json!({"año": "7"})], "{name}: {run:?}");
    }
}

#[test]
fn curly_quotes_and_a_comma_for_and_are_named() {
    for (text, place, cause) in [
        ("?- X = ‘a’.", "a.slog:1:8", "curly quotes"),
        ("?- X = “a”.", "a.slog:1:8", "curly quotes"),
        ("?- X = a, Y = b.", "a.slog:1:9", "`&`"),
        ("p(X) :-\n  (X = a, X = b).", "a.slog:2:9", "`&`"),
    ] {
        Sandbox::with(&[("a.slog", text)])
            .setcert(&["solve", "a.slog"])
            .exits(2)
            .reports(place)
            .reports(cause);
    }
}
