//! `set-option` and `get-option`.

use crate::Result;
use crate::reader::Form;
use rustc_hash::FxHashMap;

/// Those that may be switched on, and are off at first.
#[rustfmt::skip]
const SWITCHES: [&str; 8] = [
    ":print-success", ":global-declarations", ":produce-models", ":produce-assertions",
    ":produce-assignments", ":produce-unsat-cores", ":produce-unsat-assumptions", ":interactive-mode",
];
/// Those that take a numeral, and are 0 at first. Only `:tlimit-per` has anything to act on.
const NUMBERS: [&str; 3] = [":random-seed", ":verbosity", ":tlimit-per"];
/// The standard's other options, with the one value that each can have.
const FIXED: [(&str, &str); 4] = [
    (":produce-proofs", "false"),
    (":regular-output-channel", "\"stdout\""),
    (":diagnostic-output-channel", "\"stderr\""),
    (":reproducible-resource-limit", "0"),
];
/// Those of cvc5 that ask for what is always so here, or only steer its search.
#[rustfmt::skip]
const TUNING: [&str; 20] = [
    ":incremental", ":sets-exp", ":sets-ext", ":fmf-bound", ":finite-model-find", ":uf-lazy-ll",
    ":dag-thresh", ":strings-exp", ":check-models", ":debug-check-models", ":full-saturate-quant",
    ":mbqi", ":uf-lambda-qe", ":simplification", ":sets-proxy-lemmas", ":sets-infer-as-lemmas",
    ":e-matching", ":enum-inst", ":arrays-exp", ":seed",
];

#[derive(Default)]
pub struct Options(FxHashMap<String, String>);

impl Options {
    pub fn is_on(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|value| value == "true")
    }

    pub fn number(&self, name: &str) -> u64 {
        self.0.get(name).and_then(|value| value.parse().ok()).unwrap_or(0)
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        let fixed = FIXED.iter().find(|it| it.0 == name).map(|it| it.1);
        let first =
            SWITCHES.contains(&name).then_some("false").or(NUMBERS.contains(&name).then_some("0"));
        self.0.get(name).map(String::as_str).or(first).or(fixed)
    }

    /// Says whether the option can have that value here.
    pub fn set(&mut self, name: &str, value: &Form) -> Result<bool> {
        let text = value.to_string();
        if SWITCHES.contains(&name) && !["true", "false"].contains(&text.as_str()) {
            return Err(value.error("expected true or false"));
        } else if NUMBERS.contains(&name) {
            value.count()?;
        } else if (name, text.as_str()) == (":diagnostic-output-channel", "\"stdout\"") {
            // pySMT insists on this, and yet would take a note there for the next response.
            return Ok(true);
        } else if !SWITCHES.contains(&name) && !TUNING.contains(&name) {
            return Ok(self.get(name) == Some(&text));
        }
        self.0.insert(name.into(), text);
        Ok(true)
    }
}
