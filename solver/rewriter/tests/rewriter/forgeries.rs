//! Trees that the checker must reject, each for its own reason.

use crate::support::{answers, problem, source};
use setcert_certificate::derivation::{Derivation, Node, Rewrite, Slot};
use setcert_certificate::format::{Certificate, Evidence, Model, Proof};
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::pool::Pool;
use setcert_check::check;
use setcert_check::internal::{on_large_stack, table};

fn verdict(certificate: &Certificate) -> Result<String, String> {
    let shown = check(&certificate.encode().unwrap());
    shown.map(|shown| shown.to_string()).map_err(|cause| cause.to_string())
}

fn changed(goal: &str, change: impl FnOnce(&mut Derivation)) -> Result<String, String> {
    let mut certificate = on_large_stack(|| answers(goal, false).1).unwrap();
    let Evidence::Logical { proof: Proof::Derivation(tree), .. } = &mut certificate.evidence else {
        panic!("expected a derivation");
    };
    change(tree);
    verdict(&certificate)
}

#[track_caller]
fn rejects(goal: &str, cause: &str, nodes: impl FnOnce(&mut Terms) -> Vec<Node>) {
    let mut terms = problem(goal).terms;
    let mut proof = Proof::Derivation(Derivation { nodes: nodes(&mut terms), is_complete: true });
    let pool = Pool::export(&mut proof, &terms, table());
    let certificate =
        Certificate { source: source(goal), evidence: Evidence::Logical { pool, proof } };
    let rejection = verdict(&certificate).unwrap_err();
    assert!(rejection.contains(cause), "{rejection}");
}

fn variable(terms: &mut Terms, number: u32) -> Term {
    terms.make(Op::Var(number), &[])
}

fn rule(name: &str, values: &[Term]) -> Node {
    Node::Rewrite(Slot(0), Rewrite::Rule(table().find_rule(name).unwrap(), values.to_vec()))
}

/// Where each answer's branch ends.
fn ends(tree: &Derivation) -> Vec<usize> {
    let numbered = (1..).zip(&tree.nodes);
    numbered.filter(|(_, node)| matches!(node, Node::Answer(_))).map(|(end, _)| end).collect()
}

#[test]
fn an_honest_tree_says_what_the_answers_are() {
    assert_eq!(
        changed("X in {a,b}", |_| {}).unwrap(),
        "sat, with these answers and no others: X in {a,b}\n  X = a\n  X = b"
    );
}

#[test]
fn a_tree_with_one_branch_left_out_is_rejected() {
    for branch in 0..2 {
        let rejection = changed("X in {a,b,c}", |tree| {
            let ends = ends(tree);
            tree.nodes.drain(ends[branch]..ends[branch + 1]);
        });
        assert!(rejection.is_err(), "{rejection:?}");
    }
    let without_last = |tree: &mut Derivation| tree.nodes.truncate(ends(tree)[1]);
    assert!(changed("X in {a,b,c}", without_last).unwrap_err().contains("a branch is left out"));
    let abandoned = changed("X in {a,b,c}", |tree| {
        without_last(tree);
        tree.nodes.push(Node::Abandon);
    });
    assert!(abandoned.unwrap_err().contains("a branch is abandoned"));
}

#[test]
fn a_tree_that_is_cut_off_establishes_its_answers_only() {
    let cut = |count: usize| {
        changed("X in {a,b}", |tree| {
            tree.nodes.truncate(ends(tree)[0] * count);
            tree.is_complete = false;
        })
    };
    assert_eq!(cut(1).unwrap(), "sat, with these answers and perhaps others: X in {a,b}\n  X = a");
    assert!(cut(0).unwrap_err().contains("has no answer"));
}

#[test]
fn dropping_a_node_never_changes_the_answers() {
    let goal = "{X,Y / A} = {1,2} & foreach(Z in A, Z > X) & W > Y";
    let mut length = 0;
    changed(goal, |tree| length = tree.nodes.len()).unwrap();
    let original = changed(goal, |_| {});
    let without = |position| changed(goal, |tree| drop(tree.nodes.remove(position)));
    let accepted: Vec<_> = (0..length).map(without).filter(Result::is_ok).collect();
    assert!(accepted.len() < length / 4 && accepted.iter().all(|shown| *shown == original));
}

#[test]
fn a_leaf_needs_its_evidence() {
    rejects("X neq a", "expected false", |_| vec![Node::Fail(Slot(0))]);
    rejects("X neq a", "no such constraint", |_| vec![Node::Fail(Slot(1))]);
    rejects("X neq a", "has no steps", |_| vec![Node::Refute(vec![Slot(0)], Vec::new())]);
    let answer = |values: Vec<Term>| Node::Answer(Box::new(Model { values, hints: Vec::new() }));
    rejects("X neq a", "the model makes", |terms| vec![answer(vec![terms.compound("a", &[])])]);
    rejects("X neq 1 & integer(X)", "the model makes", |_| vec![answer(vec![Term::EMPTY])]);
    rejects("true", "already ended", |_| vec![answer(Vec::new()), answer(Vec::new())]);
}

#[test]
fn only_an_equation_binds_and_never_in_a_cycle() {
    let bind = |number| move |terms: &mut Terms| vec![Node::Bind(Slot(0), variable(terms, number))];
    rejects("X neq a", "expected an equation", bind(0));
    rejects("X = f(X)", "does not define", bind(0));
    rejects("X = f(Y)", "does not define", bind(1));
}

#[test]
fn a_fresh_variable_cannot_be_named_beforehand() {
    rejects("exists(Y, f(Y) = X)", "not on this branch", |terms| {
        let sides = [variable(terms, 1), Term::NIL];
        vec![Node::Cases(terms.make(Op::Eq, &sides))]
    });
    rejects("X in {}", "free variables of this branch", |terms| {
        vec![rule("member_empty", &[variable(terms, 1)])]
    });
}

#[test]
fn a_row_must_be_an_equivalence_that_matches_under_its_condition() {
    let x = |terms: &mut Terms| variable(terms, 0);
    rejects("X in {}", "expected an equivalence", |terms| vec![rule("empty_elim", &[x(terms)])]);
    rejects("X in {a}", "is not", |terms| vec![rule("member_empty", &[x(terms)])]);
    rejects("X = Y", "its condition set(", |terms| {
        vec![rule("unify_subsets", &[x(terms), variable(terms, 1)])]
    });
}

#[test]
fn a_built_in_rewrite_needs_its_shape() {
    let by = |rewrite| move |_: &mut Terms| vec![Node::Rewrite(Slot(0), rewrite)];
    rejects("{X} = {Y}", "a constructor on each side", by(Rewrite::Decompose));
    rejects("X = {a / X}", "a part of it", by(Rewrite::Cycle));
    rejects("X in A", "a listed or an intensional set", by(Rewrite::Members));
    rejects("X in A", "has no definition", by(Rewrite::Unfold));
    rejects("X = a", "no quantifier", by(Rewrite::Eliminate(Term::NIL)));
    rejects("foreach(X in A, X > 0)", "an existential", |_| vec![Node::Open(Slot(0))]);
    rejects("neg(exists(Y, X = f(Y)))", "a variable of the quantifier", |terms| {
        vec![Node::Inside(Slot(0), 0, Rewrite::Eliminate(variable(terms, 0)))]
    });
}

#[test]
fn the_set_of_all_sets_has_no_cases() {
    rejects("X = X", "cannot be infinite", |terms| {
        let (element, x) = (terms.make(Op::Bound(0), &[]), variable(terms, 0));
        let everything = terms.make(Op::Ris(1), &[Term::TRUE, element]);
        let is_member = terms.make(Op::In, &[x, everything]);
        vec![Node::Cases(is_member), Node::Rewrite(Slot(0), Rewrite::Members)]
    });
}
