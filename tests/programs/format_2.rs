//! Certificates of format version 2 stay valid. See `tests/format-2/README.md`.

use crate::format_1::rows;
use crate::sandbox::Sandbox;
use setcert_check::internal::RULES;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/format-2");

#[test]
fn every_sample_still_establishes_what_it_did() {
    let printed = Sandbox::with(&[]).check(&[FOLDER]).exits(0).stdout;
    let printed = printed.replace(&format!("{FOLDER}{}", std::path::MAIN_SEPARATOR), "");
    assert_eq!(printed, include_str!("../format-2/established.txt"));
}

#[test]
fn no_row_is_removed_or_changed() {
    let (frozen, present) = (rows(include_str!("../format-2/rules.slog")), rows(RULES));
    assert!(frozen.contains("lemma closure_pairs :: Z in closure(R) ==> pair(Z)"));
    let lost: Vec<_> = frozen.difference(&present).collect();
    assert!(lost.is_empty(), "certificates rely on these rows, so add new ones instead: {lost:#?}");
}

#[test]
fn a_later_version_is_refused_by_its_number() {
    let mut bytes = include_bytes!("../format-2/refutation-closure.cert").to_vec();
    assert!(bytes.starts_with(b"setcert\0\x02\0\0\0"));
    bytes[8] = 3;
    let sandbox = Sandbox::with(&[]);
    sandbox.write("later.cert", bytes);
    let run = sandbox.check(&["later.cert"]);
    assert_ne!(run.status, Some(0));
    assert!((run.stdout + &run.stderr).contains("the format version is 3"));
}
