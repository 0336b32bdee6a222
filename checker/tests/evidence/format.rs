//! The bytes of a certificate and of the rule table, and the terms that evidence refers to.

use crate::audit::goal;
use crate::support::rejected;
use setcert_certificate::derivation::{Derivation, Node, Rewrite, Slot};
use setcert_certificate::format::{Certificate, FORMAT_VERSION, Proof, Reference};
use setcert_certificate::logic::Term;
use setcert_certificate::step::{Merge, RuleId, Step};
use setcert_certificate::table::Table;
use setcert_check::internal::{RULES, table};

#[test]
fn a_file_has_a_known_version_and_nothing_after_its_end() {
    let bytes = goal("X = a", false).encode().unwrap();
    assert!(Certificate::decode(&bytes).is_ok());
    rejected(Certificate::decode(&[&bytes[..], &[0]].concat()), "goes on after the end");
    for version in [0, FORMAT_VERSION + 1] {
        let other = [&bytes[..8], &version.to_le_bytes(), &bytes[12..]].concat();
        rejected(Certificate::decode(&other), "the format version is");
    }
}

/// A term that is passed over would not be loaded, and so would not be tested for its form.
#[test]
fn every_term_and_rule_of_a_proof_is_visited() {
    let mut count = 0..;
    let mut next = || Term::at(count.next().unwrap());
    let steps = vec![
        Step::Instance { exists: next(), values: vec![next()] },
        Step::ListedTail { set: next(), element: next() },
        Step::Equality {
            assumed: vec![next()],
            merges: vec![Merge::Congruent(next(), next()), Merge::Reflexive(next())],
            clash: (next(), next()),
        },
    ];
    let nodes = vec![
        Node::Refute(Vec::new(), steps),
        Node::Rewrite(Slot(0), Rewrite::Rule(RuleId(7), vec![next()])),
    ];
    let (mut terms, mut rules) = (Vec::new(), Vec::new());
    Proof::Derivation(Derivation { nodes, is_complete: true }).visit(&mut |it| match it {
        Reference::Term(term) => terms.push(term.index()),
        Reference::Rule(rule) => rules.push(rule.0),
    });
    terms.sort_unstable();
    assert_eq!((terms, rules), ((0..11).collect(), vec![7]));
}

#[test]
fn the_table_in_the_program_is_the_one_in_the_text() {
    let describe = |table: &Table| {
        let rules = table.rules.iter().map(|it| (it.name.clone(), it.is_equivalence));
        (Vec::from_iter(rules), table.constraints.len())
    };
    let bytes = || Table::read(RULES).unwrap().encode().unwrap();
    assert_eq!(bytes(), bytes());
    assert_eq!(describe(&Table::read(RULES).unwrap()), describe(table()));
    assert_eq!(describe(&Table::decode(&bytes()).unwrap()), describe(table()));
}

#[test]
fn a_definition_is_over_just_its_parameters_in_their_order() {
    let table =
        Table::read("define has(A,X) as X in A. lemma l :: card(a,b) = 1 ==> true.").unwrap();
    let mut terms = table.terms.clone();
    let claim = terms.claim("has", &[Term::EMPTY, Term::NIL]);
    assert!(!terms.definition(claim).unwrap().is_recursive);
    let meaning = terms.unfold(claim).unwrap();
    assert_eq!(terms.args(meaning), [Term::NIL, Term::EMPTY]);
    // With the wrong number of arguments, the name of a function is data.
    assert_eq!(table.rules[0].left, Term::FALSE);
    assert!(Table::read("define has(A) as X in A.").is_err());
}
