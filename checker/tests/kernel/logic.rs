use crate::bench::{Bench, assert_rejected};
use setcert_certificate::logic::Term;
use setcert_certificate::step::{Step, StepId};

fn resolve(premises: &[u32]) -> Step {
    Step::Resolve(premises.iter().copied().map(StepId).collect())
}

#[test]
fn a_conjunction_gives_each_conjunct_and_follows_from_all() {
    let b = Bench::new();
    let conjunction = b.formula("X in A & (X in B or X in C)");
    let conjunct = |conjunction, position| Step::Conjunct { conjunction, position };
    b.accepts(conjunct(conjunction, 1), "X nin A or X nin B & X nin C | X in B | X in C");
    b.rejects(conjunct(conjunction, 2), "there is no such conjunct");
    b.rejects(conjunct(!conjunction, 0), "expected a conjunction");
    b.rejects(conjunct(b.formula("X in A"), 0), "expected a conjunction, found X in A");
    b.accepts(
        Step::Conjunction(b.formula("X in A & X in B")),
        "X in A & X in B | X nin A | X nin B",
    );
    b.rejects(Step::Conjunction(b.formula("X in A or X in B")), "expected a conjunction");
}

#[test]
fn the_goal_gives_each_of_its_conjuncts() {
    let b = Bench::new();
    let goal = b.formula("X in A & (X in B or X in C)");
    let given = |goal, position| b.run(goal, &[Step::Given(position)]);
    assert_eq!(b.show(&given(goal, 0).unwrap()), "X nin A or X nin B & X nin C | X in A");
    assert_eq!(b.show(&given(goal, 1).unwrap()[1..]), "X in B | X in C");
    assert_rejected(given(goal, 2), "step 0 (given): there is no such conjunct");
    assert_rejected(given(!goal, 0), "expected a conjunction");
    assert_rejected(given(b.formula("X in A"), 0), "expected a conjunction, found X in A");
}

#[test]
fn only_a_defined_literal_unfolds() {
    let b = Bench::new();
    b.accepts(Step::Unfold(b.formula("un(A,B,C)")), "not un(A,B,C) | C = union(A,B)");
    b.accepts(Step::Unfold(b.formula("not un(A,B,C)")), "un(A,B,C) | C neq union(A,B)");
    b.rejects(Step::Unfold(b.formula("X in A")), "X in A has no definition");
}

#[test]
fn an_instance_gives_an_existential() {
    let b = Bench::new();
    let exists = b.formula("exists(X, X in A & X in B)");
    let instance = |exists, values: Vec<Term>| Step::Instance { exists, values };
    b.accepts(
        instance(exists, b.terms(&["c"])),
        "exists([_X1],_X1 in A & _X1 in B) | c nin A | c nin B",
    );
    b.rejects(instance(exists, b.terms(&["c", "d"])), "expected 1 values, found 2");
    b.rejects(instance(exists, vec![Term::TRUE]), "expected a value, found true");
    b.rejects(instance(!exists, b.terms(&["c"])), "expected an existential formula");
}

#[test]
fn an_existential_holds_at_witnesses_that_no_step_chooses() {
    let b = Bench::new();
    let exists = b.formula("exists([X,Y], [X,Y] in R)");
    b.accepts(Step::Witness(exists), "not exists([_X1,_X2],[_X1,_X2] in R) | [w0,w1] in R");
    b.rejects(Step::Witness(!exists), "expected an existential formula");
    b.rejects(Step::Witness(b.formula("X in A")), "expected an existential formula");
    let other = b.formula("exists([X,Y], [X,Y] nin R)");
    let [this, that] =
        [exists, other].map(|it| b.run(Term::TRUE, &[Step::Witness(it)]).unwrap()[1]);
    assert_ne!(this, !that, "two formulas share a witness");
}

#[test]
fn evaluation_gives_only_true_ground_literals() {
    let b = Bench::new();
    b.accepts(Step::Evaluate(b.formula("2 in int(1,3)")), "2 in int(1,3)");
    b.rejects(Step::Evaluate(b.formula("4 in int(1,3)")), "4 in int(1,3) is false");
    b.rejects(Step::Evaluate(b.formula("X in {X}")), "expected a ground formula");
    b.rejects(Step::Evaluate(b.term("{}")), "expected a ground formula");
    b.rejects(Step::Evaluate(b.formula("not exists(X, X nin {a})")), "it needs a hint");
}

#[test]
fn resolution_needs_exactly_one_clash_with_each_premise() {
    let b = Bench::new();
    let goal = b.formula("X in A & X nin A");
    let conjunct = |position| Step::Conjunct { conjunction: goal, position };
    let after = |last| [Step::Goal, conjunct(0), conjunct(1), Step::Conjunction(goal), last];
    assert_eq!(b.refute(goal, &after(resolve(&[1, 2, 0]))), Ok(()));
    assert_rejected(
        b.refute(goal, &after(resolve(&[1, 0]))),
        "without a contradiction; X in A is left",
    );
    assert_rejected(
        b.refute(goal, &after(resolve(&[1, 1]))),
        "step 4 (resolve): step 1 does not clash",
    );
    assert_rejected(b.refute(goal, &after(resolve(&[1, 3]))), "in exactly one literal");
    assert_rejected(
        b.refute(goal, &after(resolve(&[0, 4]))),
        "step 4 does not come before this one",
    );
    assert_rejected(b.refute(goal, &after(resolve(&[]))), "there is nothing to resolve");
    assert_rejected(b.refute(goal, &[]), "the proof has no steps");
}

#[test]
fn a_tautology_does_not_resolve_with_itself() {
    let b = Bench::new();
    let both = b.formula("X in A & X nin A");
    let alone = b.run(both, &[Step::Conjunction(both), resolve(&[0])]).unwrap();
    assert_eq!(b.show(&alone), "X in A & X nin A | X nin A | X in A");
    assert_rejected(
        b.run(both, &[Step::Goal, Step::Conjunction(both), resolve(&[0, 1])]),
        "does not clash",
    );
}
