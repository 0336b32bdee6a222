//! Certificates of format version 1 stay valid. See `tests/format-1/README.md`.

use crate::sandbox::Sandbox;
use setcert_certificate::derivation::Node;
use setcert_certificate::format::{Certificate, Evidence, Hint, Model, Proof};
use setcert_certificate::step::Step;
use setcert_check::internal::RULES;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::path::PathBuf;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/format-1");

const KINDS: [(&str, &str); 8] = [
    ("Question", "Goal LeastModel Obligation"),
    ("Proof", "Refutation Model Derivation"),
    ("Tables", "Closed Derived"),
    (
        "Step",
        "Goal Resolve Conjunct Conjunction Unfold Instance Witness Rule ListedMember ListedTail \
         ListedCases RisIntro RisElim RisSize Equality Rank Farkas Count Evaluate",
    ),
    ("Merge", "Congruent Injective Reflexive Sorted"),
    ("Hint", "Witnesses Refutation"),
    ("Node", "Rewrite Inside Open Bind Split Cases Fail Refute Answer Abandon"),
    ("Rewrite", "Simplify Rule Unfold Decompose Cycle Members Eliminate"),
];

/// The variants that some certificates use, each as `Type::Variant`.
#[derive(Default)]
struct Kinds(BTreeSet<String>);

impl Kinds {
    fn add(&mut self, group: &str, value: &impl Debug) {
        let variant: String =
            format!("{value:?}").chars().take_while(char::is_ascii_alphabetic).collect();
        self.0.insert(format!("{group}::{variant}"));
    }

    fn add_steps(&mut self, steps: &[Step]) {
        for step in steps {
            self.add("Step", step);
            if let Step::Equality { merges, .. } = step {
                merges.iter().for_each(|merge| self.add("Merge", merge));
            }
        }
    }

    fn add_model(&mut self, model: &Model) {
        for (_, hint) in &model.hints {
            self.add("Hint", hint);
            if let Hint::Refutation(steps) = hint {
                self.add_steps(steps);
            }
        }
    }

    fn add_node(&mut self, node: &Node) {
        self.add("Node", node);
        match node {
            Node::Rewrite(_, rewrite) | Node::Inside(_, _, rewrite) => self.add("Rewrite", rewrite),
            Node::Refute(_, steps) => self.add_steps(steps),
            Node::Answer(model) => self.add_model(model),
            _ => {}
        }
    }

    fn add_certificate(&mut self, certificate: &Certificate) {
        self.add("Question", &certificate.source.question);
        match &certificate.evidence {
            Evidence::Tables(tables) => {
                let kind = if tables.derivation.is_empty() { "Closed" } else { "Derived" };
                self.0.insert(format!("Tables::{kind}"));
            }
            Evidence::Diagrams(_) => panic!("version 1 has no diagrams"),
            Evidence::Logical { proof, .. } => {
                self.add("Proof", proof);
                match proof {
                    Proof::Refutation(steps) => self.add_steps(steps),
                    Proof::Model(model) => self.add_model(model),
                    Proof::Derivation(tree) => {
                        tree.nodes.iter().for_each(|node| self.add_node(node))
                    }
                }
            }
        }
    }
}

fn samples() -> Vec<PathBuf> {
    let files = std::fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|extension| extension == "cert")).collect()
}

/// Each row as its words, so that layout and comments may change.
pub fn rows(table: &str) -> BTreeSet<String> {
    let lines = table.lines().map(|line| line.split('%').next().unwrap());
    let text = lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
    text.split_terminator('.').map(|row| row.trim().to_string()).collect()
}

#[test]
fn every_sample_still_establishes_what_it_did() {
    // One of them shows that an obligation fails.
    let printed = Sandbox::with(&[]).check(&[FOLDER]).exits(1).stdout;
    let printed = printed.replace(&format!("{FOLDER}{}", std::path::MAIN_SEPARATOR), "");
    // The numbers that a nameless variable is printed with are no part of the format.
    let parts = printed.split('_').map(|part| part.trim_start_matches(char::is_numeric));
    assert_eq!(parts.collect::<Vec<_>>().join("_"), include_str!("../format-1/established.txt"));
}

#[test]
fn the_samples_use_every_kind_of_evidence() {
    let mut used = Kinds::default();
    for sample in samples() {
        let bytes = std::fs::read(sample).unwrap();
        assert!(bytes.starts_with(b"setcert\0\x01\0\0\0"));
        used.add_certificate(&Certificate::decode(&bytes).unwrap());
    }
    let kinds = KINDS.into_iter().flat_map(|(group, variants)| {
        variants.split_whitespace().map(move |variant| format!("{group}::{variant}"))
    });
    let missing: Vec<_> = kinds.filter(|kind| !used.0.contains(kind)).collect();
    assert!(missing.is_empty(), "no sample uses {missing:?}");
}

#[test]
fn no_row_is_removed_or_changed() {
    let (frozen, present) = (rows(include_str!("../format-1/rules.slog")), rows(RULES));
    assert!(frozen.contains("lemma union_left :: X in A ==> X in union(A,B)"));
    let lost: Vec<_> = frozen.difference(&present).collect();
    assert!(lost.is_empty(), "certificates rely on these rows, so add new ones instead: {lost:#?}");
}
