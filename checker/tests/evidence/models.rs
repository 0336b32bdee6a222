use crate::support::{check, check_proof, logical, problem, rejected, shows, source, term};
use setcert_certificate::format::{Certificate, Evidence, Hint, Model, Proof};
use setcert_certificate::logic::Term;
use setcert_certificate::problem::Problem;
use setcert_certificate::step::{Step, StepId};
use setcert_check::Established;
use setcert_check::internal::{Budget, examine};
use std::time::Instant;

fn with_values(text: &str, values: &[&str]) -> Result<Established, String> {
    check_proof(text, |problem| {
        let values = values.iter().map(|it| term(&mut problem.terms, it)).collect();
        Proof::Model(Model { values, hints: Vec::new() })
    })
}

/// The goal is a quantifier or its negation.
fn with_hint(goal: &str, hint: impl FnOnce(&mut Problem) -> Hint) -> Result<Established, String> {
    check_proof(goal, |problem| {
        Proof::Model(Model {
            values: Vec::new(),
            hints: vec![(problem.goal.atom(), hint(problem))],
        })
    })
}

#[test]
fn a_model_has_a_ground_value_for_each_variable_and_satisfies_each_conjunct() {
    let goal = "X in A & X neq 1";
    shows(with_values(goal, &["2", "{1,2}"]), "sat: X in A & X neq 1");
    rejected(with_values(goal, &["1", "{1,2}"]), "neq");
    rejected(with_values(goal, &["3", "{1,2}"]), "makes X in A false");
    rejected(with_values(goal, &["2"]), "1 values for 2 variables");
    rejected(with_values(goal, &["2", "{2,V0}"]), "expected a ground value");
    rejected(with_values(goal, &["true", "{2}"]), "expected a ground value");
}

#[test]
fn calls_are_evaluated_at_their_own_arguments() {
    let clauses = "small(X) :- X < 3.
        down(X) :- X = 0 or X > 0 & Y is X - 1 & down(Y) & X > Y.
        next(X,Y) :- Y is X + 1.\n";
    let holds = |goal: &str| with_values(&format!("{clauses}{goal}"), &["2"]);
    assert!(holds("small(X) & neg(small(3)) & small(2) & down(X) & neg(down(-1))").is_ok());
    assert!(holds("exists(Y, next(X,Y) & Y > 2) & neg(exists(Y, next(X,Y) & Y > 3))").is_ok());
    rejected(holds("small(X) & small(3)"), "makes small(3) false");
    rejected(holds("exists(Y, down(Y) & Y > X)"), "lacks a hint");
}

#[test]
fn a_pattern_gives_no_other_value_to_a_variable_of_the_goal() {
    let goal = "exists(Y, [X,Y] in {[1,a],[2,b]})";
    assert!(with_values(goal, &["2"]).is_ok());
    rejected(with_values(goal, &["3"]), "false");
}

#[test]
fn a_call_is_remembered_for_its_own_arguments_only() {
    // Outside a disjunction, the call would be unfolded before `N` has a value.
    let goal = "p(S) :- exists(X in S, X =< 450).
        size(ris(N in int(1,900), N = 0 or p({N})),450) & \
        size(ris(N in int(1,900), N = 0 or p({N / ris(X in int(1,20),[],true,f(X,N))})),450)";
    assert!(with_values(goal, &[]).is_ok());
}

#[test]
fn a_goal_that_unfolds_without_measure_gets_a_short_try() {
    let doubling = |levels: u32| {
        let clauses =
            (0..levels).map(|it| format!("p{}(X) :- p{it}(f(X)) & p{it}(g(X)).\n", it + 1));
        format!("p0(_).\n{}p{levels}(a)", clauses.collect::<String>())
    };
    assert!(!problem(&doubling(28)).is_explosive && problem(&doubling(30)).is_explosive);
    rejected(with_values(&doubling(30), &[]), "limit on work");
    assert!(with_values(&doubling(17), &[]).is_ok());
}

#[test]
fn a_limit_is_no_reason_to_prove_a_text_again() {
    let source = source("variables([V]).\n2 = 1 + 1 & exists(X in {1}, X > 0)");
    let evidence = logical(Proof::Model(Model::default()), &problem("true").terms);
    let outcome = examine(&Certificate { source, evidence }, Budget::until(Some(Instant::now())));
    assert!(Budget::is_exhaustion(&outcome.unwrap_err()));
}

#[test]
fn each_certificate_is_read_with_its_own_clauses() {
    let under = |clauses: &str| {
        let proof = Proof::Model(Model { values: Vec::new(), hints: Vec::new() });
        check(source(&format!("{clauses}\np(2)")), logical(proof, &problem("true").terms))
    };
    shows(under("p(1).\np(2)."), "sat: p(2)");
    rejected(under("p(1).\np(3)."), "makes p(2) false");
    shows(under("p(1).\np(2)."), "sat: p(2)");
    rejected(under("p(1)."), "makes p(2) false");
    rejected(under("p(1).\np(2"), "does not read");
    rejected(under("p(1).\np(2"), "does not read");
}

#[test]
fn witnesses_must_satisfy_their_quantifier() {
    let witnesses = |values: &'static [&str]| {
        with_hint("exists(X, X neq 1)", |problem| {
            Hint::Witnesses(values.iter().map(|it| term(&mut problem.terms, it)).collect())
        })
    };
    assert!(witnesses(&["2"]).is_ok());
    for wrong in [&["1"][..], &[], &["2", "2"], &["f(V0)"], &["true"]] {
        rejected(witnesses(wrong), "do not satisfy its formula");
    }
    rejected(with_values("exists(X, X neq 1)", &[]), "lacks a hint");
}

#[test]
fn a_hint_is_for_the_quantifier_at_the_present_values() {
    let hinted = |value: &str| {
        check_proof("exists(Y, Y neq X) & exists(Y, Y neq Z)", |problem| {
            let (terms, values) = (&mut problem.terms, ["1", value]);
            let values = values.map(|it| term(terms, it));
            let first = terms.arg(problem.goal, 0);
            let ground = terms.substitute(first, &|_| Some(values[0]));
            Proof::Model(Model {
                values: values.into(),
                hints: vec![(ground, Hint::Witnesses(vec![Term::NIL]))],
            })
        })
    };
    assert!(hinted("1").is_ok());
    rejected(hinted("2"), "lacks a hint");
}

#[test]
fn a_quantifier_is_false_by_a_refutation_only() {
    let refutation = |problem: &mut Problem| {
        let (terms, exists) = (&mut problem.terms, problem.goal.atom());
        let witness = terms.make(setcert_certificate::logic::Op::Witness(0), &[exists]);
        let conjunction = terms.instantiate(terms.arg(exists, 0), &[witness]);
        let [left, right] = [0, 1].map(|position| Step::Conjunct { conjunction, position });
        let chains = [[0, 1, 2], [0, 1, 3]].map(|it| Step::Resolve(it.map(StepId).into()));
        let steps = [Step::Goal, Step::Witness(exists), left, right].into_iter().chain(chains);
        Hint::Refutation(steps.chain([Step::Resolve(vec![StepId(4), StepId(5)])]).collect())
    };
    assert!(with_hint("neg(exists(X, set(X) & nset(X)))", refutation).is_ok());
    rejected(with_hint("exists(X, set(X) & nset(X))", refutation), "the model makes");
    rejected(with_hint("neg(exists(X, set(X) & npair(X)))", refutation), "does not clash");
}

#[test]
fn evidence_must_suit_a_question_that_has_a_meaning() {
    shows(check_proof("1 = 2", |_| Proof::Refutation(vec![Step::Goal])), "unsat: 1 = 2");
    rejected(
        check_proof("X = 2", |_| Proof::Refutation(vec![Step::Goal])),
        "without a contradiction",
    );
    rejected(with_values("true or nl", &[]), "no logical meaning");
    rejected(check(source("true"), Evidence::Tables(Default::default())), "the wrong kind");
}
