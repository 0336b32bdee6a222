use crate::support::{check, logical, rejected, shows, source, term};
use setcert_certificate::definite::{Instance, Tabulation};
use setcert_certificate::derivation::{Derivation, Node};
use setcert_certificate::format::{Certificate, Evidence, Model, Proof, Question, Source};
use setcert_certificate::machine::Machine;
use setcert_certificate::program::Program;
use setcert_certificate::step::Step;
use setcert_certificate::syntax::Document;
use setcert_check::internal::{Audit, Budget, examine, printable, read};

pub const MACHINE: [&str; 5] = [
    "variables([N]).",
    "invariant(small).",
    "small(N) :- N < 3.",
    "initial(start).",
    "start(N) :- N > 0.",
];
pub const OBLIGATIONS: [&str; 2] = ["start_sat_small", "start_implies_small"];

fn document(text: &str) -> Document {
    let mut document = Document::default();
    document.load_text("file", text.into()).unwrap();
    document
}

pub fn obligation(name: &str) -> Source {
    Source {
        question: Question::Obligation(name.into()),
        items: MACHINE.map(String::from).into(),
        types: true,
    }
}

/// A model that gives this value to every variable.
pub fn model(source: Source, value: &str) -> Certificate {
    let mut problem = read(&source).or_else(|_| read(&obligation(OBLIGATIONS[0]))).unwrap().problem;
    let values = vec![term(&mut problem.terms, value); problem.variables.len()];
    let evidence = logical(Proof::Model(Model { values, hints: Vec::new() }), &problem.terms);
    Certificate { source, evidence }
}

pub fn goal(text: &str, types: bool) -> Certificate {
    model(Source { types, ..source(text) }, "a")
}

/// That the goal `p` is in the least model of the fact `p`.
pub fn least_model(fact: &str) -> Certificate {
    let step = |clause| Instance { clause, values: Vec::new() };
    let derivation = vec![step(1), step(0)];
    let source =
        Source { question: Question::LeastModel("p".into()), ..source(&format!("{fact}\np")) };
    Certificate {
        source,
        evidence: Evidence::Tables(Tabulation { derivation, ..Tabulation::default() }),
    }
}

/// What is still missing after these certificates.
fn missing(file: &str, certificates: &[Certificate]) -> Result<Vec<String>, String> {
    let document = document(file);
    let program = Program::new(&document);
    let machine = Machine::is_declared(&program).then(|| Machine::new(&program).unwrap());
    let mut audit = Audit::new(&program, machine.as_ref()).unwrap();
    certificates.iter().try_for_each(|it| audit.examine(it, Budget::default()).map(drop))?;
    Ok([audit.missing(), Vec::from_iter(audit.skips_goals().then(|| "goals are skipped".into()))]
        .concat())
}

#[test]
fn each_goal_of_the_file_needs_a_certificate_with_the_files_clauses() {
    let with = |certificate| missing("p(a).\n?- p(X).\n?- true.", &[certificate]);
    assert_eq!(with(goal("p(a).\np(X)", false)).unwrap(), ["goal 2 (line 3)"]);
    assert_eq!(with(goal("true", false)).unwrap(), ["goal 1 (line 2)"]);
    assert_eq!(with(goal("p(a).\np(a)", false)).unwrap().len(), 2);
    rejected(with(goal("p(_).\np(X)", false)), "it lacks the file's `p(a).`");
    rejected(with(goal("p(a).\nq.\np(X)", false)), "the file lacks its `q.`");
    for foreign in [goal("1 = 1", false), goal("p(a).\np(a)", true), goal("q.\nq", false)] {
        rejected(with(foreign), "is not the one in the problem file");
    }
}

#[test]
fn an_audit_goes_from_one_family_of_obligations_to_another_and_back() {
    let file = [&MACHINE[..], &["invariant(odd).", "odd(N) :- 1 is N mod 2."]].concat();
    let certificate = |name: &str| {
        let items = file.iter().map(ToString::to_string).collect();
        model(Source { items, ..obligation(name) }, "1")
    };
    let certificates = ["start_sat_small", "start_sat_odd", "start_sat_small"].map(certificate);
    assert_eq!(
        missing(&file.join("\n"), &certificates).unwrap(),
        ["start_implies_small", "start_implies_odd"]
    );
}

#[test]
fn the_formula_is_built_from_the_file_and_not_from_the_excerpt() {
    // Alone, the excerpt reads `1 + 1` as data. In a specification it is a number.
    let text = "p(X) :- X neq 1 + 1.\np(2)";
    let mut problem = read(&source(text)).unwrap().problem;
    let evidence = logical(Proof::Model(Model::default()), &std::mem::take(&mut problem.terms));
    let certificate = [Certificate { source: source(text), evidence }];
    assert!(missing("p(X) :- X neq 1 + 1. ?- p(2).", &certificate).unwrap().is_empty());
    rejected(
        missing("variables([N]). p(X) :- X neq 1 + 1. ?- p(2).", &certificate),
        "prove it again",
    );
}

#[test]
fn a_goal_from_elsewhere_has_the_types_of_the_file_or_of_its_machine() {
    let admits = |file: &str, types| missing(file, &[goal("p(a).\np(a)", types)]).is_ok();
    assert!(admits(":- type_check. p(a).", true) && !admits(":- type_check. p(a).", false));
    let machine = MACHINE.join("\n") + " p(a).";
    assert!(admits(&machine, true) && admits(&machine, false));
}

#[test]
fn a_goal_of_the_file_has_the_types_that_are_on_at_its_place() {
    let with = |file: &str, types| missing(file, &[goal("p(a).\np(X)", types)]);
    let typed = "p(a). :- type_check. ?- p(X). :- notype_check.";
    assert!(with(typed, true).unwrap().is_empty());
    rejected(with(typed, false), "asks this goal with types on");
    rejected(with("p(a). ?- p(X). :- type_check.", true), "asks this goal with types off");
    rejected(with("p(b). :- type_check. ?- p(X).", true), "is not the one in the problem file");
    assert_eq!(with("p(a). ?- p(X). :- type_check. ?- p(X).", true).unwrap(), ["goal 1 (line 1)"]);
    assert!(with("p(a). :- type_check. ?- p(b). :- notype_check.", false).is_ok());
}

#[test]
fn a_least_model_settles_a_goal_only_of_an_untyped_file_with_its_clauses() {
    let with = |file| missing(file, &[least_model("p.")]);
    assert!(with("dec_p_type(q(int)). p. ?- p.").unwrap().is_empty());
    rejected(with(":- type_check. dec_p_type(q(int)). p."), "declares types");
    rejected(
        with(":- type_check. dec_p_type(q(int)). p. ?- p. :- notype_check."),
        "declares types",
    );
    let clauses = "p.\np :- q(1 + 1).\nq(_).";
    let open = |before| missing(&format!("{before}{clauses} ?- p."), &[least_model(clauses)]);
    // In a specification the sum is a number, which it never is for `fixpoint`.
    assert_eq!(["", "dec_p_type(q(int)). "].map(|it| open(it).unwrap().len()), [0, 1]);
    rejected(with("p :- a = a. ?- p."), "is not the one in the problem file");
}

#[test]
fn a_file_of_conditions_needs_each_of_them_with_its_types() {
    let file = "p(a). check_aux :- check_sat_vc(p(a)) & check_sat_vc(p(X)).";
    assert_eq!(missing(file, &[goal("p(a).\np(a)", false)]).unwrap(), ["p(X)"]);
    let machine = MACHINE.join("\n") + file;
    assert_eq!(missing(&machine, &[goal("p(a).\np(a)", true)]).unwrap(), ["p(a)", "p(X)"]);
}

#[test]
fn a_fault_in_any_role_is_found_before_the_first_certificate() {
    for fault in [
        "operation(go). go(N,N_) :- absent(N).",
        "operation(go). go(N,K,N_). theorem(t). t(N). proof_t :- neg(go(N,ris(a),N_) implies t(N_)).",
        "dec_p_type(small(set(a,b))).",
    ] {
        let document = document(&(MACHINE.join("\n") + fault));
        let program = Program::new(&document);
        let machine = Machine::new(&program).unwrap();
        assert!(Audit::new(&program, Some(&machine)).is_err(), "{fault}");
    }
}

#[test]
fn each_obligation_must_be_decided() {
    let (file, [sat, implies]) = (MACHINE.join("\n"), OBLIGATIONS.map(obligation));
    let both = [model(sat.clone(), "1"), model(implies, "5")];
    assert!(missing(&file, &both).unwrap().is_empty());
    assert_eq!(missing(&file, &both[..1]).unwrap(), ["start_implies_small"]);
    rejected(missing(&file, &[model(obligation("other"), "1")]), "has no obligation other");
    rejected(missing(&file, &[model(Source { types: false, ..sat }, "1")]), "has no obligation");
    rejected(missing(&file.replace('3', "4"), &both), "it lacks the file's `small(N) :- N < 4.`");

    let with_goals = file + " ?- true. ?- false.";
    assert_eq!(missing(&with_goals, &both).unwrap(), ["goals are skipped"]);
    assert_eq!(missing(&with_goals, &[goal("true", false)]).unwrap()[0], "goal 2 (line 5)");
    assert_eq!(missing("variables(a). ?- true.", &[]).unwrap().len(), 1);
}

#[test]
fn a_model_proves_an_obligation_or_refutes_it_as_its_name_says() {
    let shown = |source: Source, value| {
        let Certificate { source, evidence } = model(source, value);
        check(source, evidence)
    };
    let [sat, implies] = OBLIGATIONS.map(obligation);
    shows(shown(sat.clone(), "1"), "start_sat_small holds: start(N) & small(N) is satisfiable");
    shows(
        shown(implies.clone(), "5"),
        "start_implies_small fails: start(N) & not small(N) is satisfiable",
    );
    rejected(shown(obligation("other"), "1"), "has no obligation other");
    rejected(shown(Source { types: false, ..sat.clone() }, "1"), "has no obligation");
    let fails = |source, value| examine(&model(source, value), Budget::default()).unwrap().fails;
    assert!(fails(implies, "5") && !fails(sat, "1"));
}

#[test]
fn a_refutation_of_what_should_have_a_model_is_a_failure() {
    let items = ["variables([N]).", "operation(go).", "go(N,N_) :- dec(N,enum([]))."];
    let source = Source { items: items.map(String::from).into(), ..obligation("go_is_sat") };
    let evidence =
        logical(Proof::Refutation(vec![Step::Goal]), &read(&source).unwrap().problem.terms);
    let finding = examine(&Certificate { source, evidence }, Budget::default()).unwrap();
    assert!(finding.fails && finding.model.is_none());
    assert_eq!(*finding.assumed, ["N has the type enum([])"]);
}

#[test]
fn control_and_direction_characters_are_escaped() {
    assert_eq!(printable("é\u{1b}\u{202e}\u{2028}\n\t"), "é\\u{1b}\\u{202e}\\u{2028}\n\t");
}

#[test]
fn so_does_a_derivation_with_an_answer() {
    let mut terms = read(&obligation(OBLIGATIONS[0])).unwrap().problem.terms;
    let model = Model { values: vec![term(&mut terms, "1")], hints: Vec::new() };
    let tree = Derivation { nodes: vec![Node::Answer(model.into())], is_complete: true };
    let evidence = logical(Proof::Derivation(tree), &terms);
    let finding =
        examine(&Certificate { source: obligation(OBLIGATIONS[0]), evidence }, Budget::default())
            .unwrap();
    assert_eq!(finding.model.unwrap()[0].1.to_string(), "1");
    shows(Ok(finding.established), "start_sat_small holds: start(N) & small(N) is satisfiable");
}
