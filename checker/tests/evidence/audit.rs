use crate::support::{check, check_proof, logical, rejected, shows, source, term};
use setcert_certificate::derivation::{Derivation, Node};
use setcert_certificate::format::{Model, Proof, Question, Source};
use setcert_certificate::step::Step;
use setcert_certificate::syntax::Document;
use setcert_check::Established;
use setcert_check::internal::{Audit, printable, read_obligation};

const MACHINE: [&str; 5] = [
    "variables([N]).",
    "invariant(small).",
    "small(N) :- N < 3.",
    "initial(start).",
    "start(N) :- N > 0.",
];
const OBLIGATIONS: [&str; 2] = ["start_sat_small", "start_implies_small"];

fn document(text: &str) -> Document {
    let mut document = Document::default();
    document.load_text("file", text.into()).unwrap();
    document
}

fn verdict(is_satisfiable: bool) -> Established {
    match is_satisfiable {
        true => check_proof("true", |_| Proof::Model(Model::default())).unwrap(),
        false => check_proof("false", |_| Proof::Refutation(vec![Step::Goal])).unwrap(),
    }
}

fn obligation(name: &str) -> Source {
    Source {
        question: Question::Obligation(name.into()),
        items: MACHINE.map(String::from).into(),
        types: true,
    }
}

fn least_model(text: &str) -> Source {
    Source { question: Question::LeastModel(text.lines().last().unwrap().into()), ..source(text) }
}

/// What is still wrong after certificates for these sources, each satisfiable or not.
fn faults(file: &str, admitted: &[(Source, bool)]) -> Result<Vec<String>, String> {
    let document = document(file);
    let mut audit = Audit::new(&document).unwrap();
    admitted.iter().try_for_each(|(source, shown)| audit.admit(source, &verdict(*shown)))?;
    Ok(audit.faults().chain(audit.skips_goals().then(|| "goals are skipped".into())).collect())
}

#[test]
fn each_goal_of_the_file_needs_a_certificate_with_the_files_clauses() {
    let with = |source| faults("p(a).\n?- p(X).\n?- true.", &[(source, true)]);
    let second = ["missing: no certificate establishes goal 2 (line 3)"];
    assert_eq!(with(source("p(a).\np(X)")).unwrap(), second);
    assert_eq!(with(least_model("p(a).\np(X)")).unwrap(), second);
    assert_eq!(with(source("true")).unwrap().len(), 1);
    assert_eq!(with(source("p(a).\np(b)")).unwrap().len(), 2);
    for foreign in [
        source("p(b).\np(X)"),
        least_model("p(b).\np(X)"),
        source("1 = 1"),
        Source { types: true, ..source("p(a).\np(b)") },
    ] {
        rejected(with(foreign), "is not the one in the problem file");
    }
}

#[test]
fn a_goal_from_elsewhere_has_the_types_of_the_file_or_of_its_machine() {
    let admits = |file: &str, types| {
        faults(file, &[(Source { types, ..source("p(a).\np(b)") }, true)]).is_ok()
    };
    assert!(admits(":- type_check. p(a).", true) && !admits(":- type_check. p(a).", false));
    let machine = MACHINE.join("\n") + " p(a).";
    assert!(admits(&machine, true) && admits(&machine, false));
}

#[test]
fn a_goal_of_the_file_has_the_types_that_are_on_at_its_place() {
    let with =
        |file: &str, types| faults(file, &[(Source { types, ..source("p(a).\np(X)") }, true)]);
    let typed = "p(a). :- type_check. ?- p(X). :- notype_check.";
    assert!(with(typed, true).unwrap().is_empty());
    rejected(with(typed, false), "asks this goal with types on");
    rejected(with("p(a). ?- p(X). :- type_check.", true), "asks this goal with types off");
    rejected(with("p(b). :- type_check. ?- p(X).", true), "is not the one in the problem file");
    let both_ways = "p(b). ?- p(X). :- type_check. ?- p(X).";
    rejected(with(both_ways, true), "is not the one in the problem file");
    assert!(with("p(a). :- type_check. ?- p(b). :- notype_check.", false).is_ok());
}

#[test]
fn a_least_model_says_nothing_of_a_file_whose_declared_types_count() {
    let with = |file| faults(file, &[(least_model("p(a).\np(X)"), true)]);
    assert!(with("dec_p_type(p(int)). p(a).").is_ok());
    rejected(with(":- type_check. dec_p_type(p(int)). p(a)."), "declares types");
}

#[test]
fn each_obligation_must_be_shown_to_hold() {
    let (file, [sat, implies]) = (MACHINE.join("\n"), OBLIGATIONS.map(obligation));
    let both = [(sat.clone(), true), (implies.clone(), false)];
    assert!(faults(&file, &both).unwrap().is_empty());
    assert_eq!(
        faults(&file, &both[..1]).unwrap(),
        ["missing: no certificate establishes start_implies_small"]
    );
    let failing = faults(&file, &[(sat, false), (implies, true)]).unwrap();
    assert_eq!(
        failing,
        OBLIGATIONS.map(|name| format!("fails: its certificate shows that {name} does not hold"))
    );
    rejected(faults(&file, &[(obligation("other"), true)]), "has no obligation other");
    rejected(faults(&file.replace('3', "4"), &both), "it lacks the file's `small(N) :- N < 4.`");

    let with_goals = file + " ?- true. ?- false.";
    assert_eq!(faults(&with_goals, &both).unwrap(), ["goals are skipped"]);
    assert_eq!(
        faults(&with_goals, &[(source("true"), true)]).unwrap()[0],
        "missing: no certificate establishes goal 2 (line 5)"
    );
    assert_eq!(faults("variables(a). ?- true.", &[]).unwrap().len(), 1);
}

#[test]
fn a_model_proves_an_obligation_or_refutes_it_as_its_name_says() {
    let model = |source: Source, value| {
        let mut terms = read_obligation(OBLIGATIONS[0], &obligation("")).unwrap().0.terms;
        let model = Model { values: vec![term(&mut terms, value)], hints: Vec::new() };
        check(source, logical(Proof::Model(model), &terms))
    };
    let [sat, implies] = OBLIGATIONS.map(obligation);
    shows(model(sat.clone(), "1"), "start_sat_small holds: start(N) & small(N) is satisfiable");
    shows(model(implies, "5"), "start_implies_small fails: start(N) & not small(N) is satisfiable");
    rejected(model(obligation("other"), "1"), "has no obligation other");
    rejected(model(Source { types: false, ..sat }, "1"), "has no obligation");
}

#[test]
fn control_and_direction_characters_are_escaped() {
    assert_eq!(printable("é\u{1b}\u{202e}\n\t"), "é\\u{1b}\\u{202e}\n\t");
}

#[test]
fn so_does_a_derivation_with_an_answer() {
    let mut terms = read_obligation(OBLIGATIONS[0], &obligation("")).unwrap().0.terms;
    let model = Model { values: vec![term(&mut terms, "1")], hints: Vec::new() };
    let tree = Derivation { nodes: vec![Node::Answer(model.into())], is_complete: true };
    let shown = check(obligation(OBLIGATIONS[0]), logical(Proof::Derivation(tree), &terms));
    shows(shown, "start_sat_small holds: start(N) & small(N) is satisfiable");
}
