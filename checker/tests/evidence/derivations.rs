use crate::support::{check_proof, logical, problem, rejected, shows, source, term};
use setcert_certificate::derivation::{Derivation, Node, Rewrite, Slot};
use setcert_certificate::format::{Certificate, Model, Proof};
use setcert_certificate::logic::{Op, Printer, Term, Terms};
use setcert_certificate::step::{Step, StepId};
use setcert_check::Established;
use setcert_check::internal::{Budget, Store, examine, table};

/// A node as words: its kind, a slot, and terms. `in SLOT POSITION` puts a rewrite under a quantifier.
fn node(terms: &mut Terms, text: &str) -> Node {
    let words: Vec<&str> = text.split_whitespace().collect();
    let number = |at: usize| words[at].parse().unwrap();
    let mut all = |from: usize| words[from..].iter().map(|it| term(terms, it)).collect::<Vec<_>>();
    let mut rewrite = |at: usize, first: usize| match words[at] {
        "simplify" => Rewrite::Simplify,
        "unfold" => Rewrite::Unfold,
        "decompose" => Rewrite::Decompose,
        "cycle" => Rewrite::Cycle,
        "members" => Rewrite::Members,
        "eliminate" => Rewrite::Eliminate(all(first)[0]),
        name => Rewrite::Rule(table().find_rule(name).unwrap(), all(first)),
    };
    match words[0] {
        "in" => Node::Inside(Slot(number(1)), number(2), rewrite(3, 4)),
        "open" => Node::Open(Slot(number(1))),
        "split" => Node::Split(Slot(number(1))),
        "fail" => Node::Fail(Slot(number(1))),
        "abandon" => Node::Abandon,
        "bind" => Node::Bind(Slot(number(1)), all(2)[0]),
        "cases" => Node::Cases(all(1)[0]),
        "answer" => Node::Answer(Box::new(Model { values: all(1), hints: Vec::new() })),
        _ => Node::Rewrite(Slot(number(1)), rewrite(0, 2)),
    }
}

fn nodes(terms: &mut Terms, script: &str) -> Vec<Node> {
    script.split_terminator(';').map(|text| node(terms, text)).collect()
}

fn state(store: &mut Store) -> Result<String, String> {
    let (formula, _) = store.conjunction(&store.live())?;
    let name = |term| store.number(term).map(|number| format!("V{number}"));
    Ok(Printer::print(&store.terms, formula, &name, 1000))
}

/// The constraints of the present branch after the script.
fn after(goal: &str, script: &str) -> Result<String, String> {
    let mut store = Store::new(problem(goal), Budget::default());
    nodes(&mut store.terms, script).iter().try_for_each(|node| store.apply(node))?;
    state(&mut store)
}

#[track_caller]
fn gives(goal: &str, script: &str, constraints: &str) {
    assert_eq!(after(goal, script).as_deref(), Ok(constraints), "{goal}");
}

fn tree(goal: &str, script: &str, is_complete: bool) -> Result<Established, String> {
    check_proof(goal, |problem| {
        Proof::Derivation(Derivation { nodes: nodes(&mut problem.terms, script), is_complete })
    })
}

#[test]
fn the_model_is_the_first_answer_with_a_value_for_what_it_leaves_open() {
    let text = "X = f(Y) or X = b";
    let mut problem = problem(text);
    let nodes = nodes(&mut problem.terms, "split 0; bind 1 V0; answer; bind 1 V0; answer");
    let evidence =
        logical(Proof::Derivation(Derivation { nodes, is_complete: true }), &problem.terms);
    let finding = examine(&Certificate { source: source(text), evidence }, Budget::default());
    let values = finding.unwrap().model.unwrap().into_iter().map(|it| it.1.to_string());
    assert_eq!(Vec::from_iter(values), ["f(0)", "0"]);
}

#[test]
fn a_tree_claims_all_answers_only_if_each_branch_ends() {
    let (goal, first) = ("X = a or X = b", "split 0; bind 1 V0; answer;");
    let both = &format!("{first} bind 1 V0; answer");
    shows(
        tree(goal, both, true),
        "sat, with these answers and no others: X = a or X = b\n  X = a\n  X = b",
    );
    let abandoned = &format!("{first} abandon");
    shows(
        tree(goal, abandoned, false),
        "sat, with these answers and perhaps others: X = a or X = b\n  X = a",
    );
    shows(tree("a = b", "fail 0", true), "unsat: a = b");
    rejected(tree(goal, abandoned, true), "a branch is abandoned");
    rejected(tree(goal, first, true), "a branch is left out");
    rejected(tree(goal, "split 0; abandon; abandon", false), "has no answer");
    rejected(tree(goal, &format!("{both}; answer"), true), "already ended");
}

#[test]
fn an_answer_states_its_bindings_and_all_that_is_left() {
    let answer = |goal, script| {
        tree(goal, script, true)
            .unwrap()
            .to_string()
            .lines()
            .nth(1)
            .map(|it| it.trim().to_string())
            .unwrap()
    };
    assert_eq!(answer("true", "answer"), "true");
    assert_eq!(
        answer("X = f(Y) & set(Y) & Z neq a", "bind 0 V0; answer b"),
        "X = f(Y), set(Y) & Z neq a"
    );
    assert_eq!(answer("_ = a", "bind 0 V0; answer"), "true");
    assert!(
        answer("X = f(_)", "bind 0 V0; answer")
            .trim_start_matches("X = f(_")
            .starts_with(char::is_numeric)
    );
}

#[test]
fn a_leaf_needs_its_evidence() {
    rejected(after("X neq a", "fail 0"), "expected false");
    rejected(after("X neq a", "fail 1"), "no such constraint");
    rejected(after("X neq a", "answer a"), "makes");
    assert!(after("X = X & Y neq a & X neq b", "answer a b").is_ok());
    rejected(after("X neq 1 & integer(X)", "answer a"), "makes integer(");
    let refute = |slots: &[u32]| {
        check_proof("pair(X) & npair(X)", |problem| {
            let [left, right] =
                [0, 1].map(|position| Step::Conjunct { conjunction: problem.goal, position });
            let chains = [&[0, 1][..], &[0, 2, 3]]
                .map(|it| Step::Resolve(it.iter().copied().map(StepId).collect()));
            let steps = [Step::Goal, left, right].into_iter().chain(chains).collect();
            let nodes = vec![Node::Refute(slots.iter().copied().map(Slot).collect(), steps)];
            Proof::Derivation(Derivation { nodes, is_complete: true })
        })
    };
    shows(refute(&[0, 1]), "unsat: pair(X) & npair(X)");
    rejected(refute(&[0]), "does not clash");
}

#[test]
fn only_an_equation_binds_and_a_sort_outlives_its_variable() {
    gives("X = f(Y) & pair(X)", "bind 0 V0", "pair(f(V1))");
    gives("X = Y & pair(Y)", "bind 0 V1", "pair(V0)");
    gives("X = Y & pair(X) & set(X)", "bind 0 V0", "set(V1) & pair(V1)");
    rejected(after("X neq a", "bind 0 V0"), "expected an equation");
    rejected(after("X =< 1", "bind 0 V0"), "expected an equation");
    rejected(after("X = f(X)", "bind 0 V0"), "does not define");
    rejected(after("X = a & Y = b", "bind 0 V1"), "does not define");
    rejected(after("X = a", "bind 0 a"), "does not define");
}

#[test]
fn known_sorts_and_ground_parts_are_simplified() {
    gives("set(X) & integer(X)", "", "false");
    gives("set(X) & nset(X)", "", "false");
    gives("set(X) & ninteger(X)", "", "true");
    assert!(after("exists(Y, Y in {1} & X = Y)", "").unwrap().contains("V0"));
    gives("nset(X)", "", "not set(V0)");
    gives("set(X) & X = a", "", "false");
    gives("set(X) & X = {}", "", "set(V0) & {} = V0");
    gives("X = 2 & Y is X + 1 & X + 1 > 2 & X + 1 > 2", "bind 0 V0", "integer(V1) & V1 = 3");
    gives("X = cp({1},{2})", "", "V0 = cp({1},{2})");
    gives(
        "foreach(X in A, X + 1 > 0)",
        "simplify 0",
        "set(V0) & not exists([_X1],_X1 in V0 & (not integer(_X1) or _X1 + 1 =< 0))",
    );
    gives("p(X) :- X > 0.\np(1) & neg(p(0))", "", "true");
    gives("p(X) :- X = 1 or p(1).\np(1)", "", "p(1)");
    gives("p(X) :- X = 1 or nl.\np(1)", "", "p(1)");
    gives("exists(X, X neq 1)", "", "exists([_X1],_X1 neq 1)");
}

#[test]
fn the_next_branch_starts_from_the_state_at_its_split() {
    let goal = "(X = a or X = b) & exists(Z, Y = f(Z)) & pair(X)";
    let first = "split 0; bind 3 V0; open 1; bind 4 V1; abandon;";
    gives(goal, first, "exists([_X1],V1 = f(_X1)) & pair(V0) & V0 = b");
    gives(goal, &format!("{first} open 1"), "pair(V0) & V0 = b & V1 = f(V2)");
    gives("X = a or X = b", "split 0; abandon; simplify 1", "V0 = b");
    gives("X = a & pair(X) or X = b", "split 0; simplify 2; abandon", "V0 = b");
    gives("X = a or set(X)", "split 0; simplify 1; abandon", "true");
    gives("pair(X)", "cases V0=a", "pair(V0) & V0 = a");
    gives("pair(X)", "cases V0=a; abandon", "pair(V0) & V0 neq a");
    rejected(after("pair(X)", "cases a"), "expected a formula");
    rejected(after("pair(X)", "cases V1=a"), "not on this branch");
}

#[test]
fn a_case_may_assume_the_sorts_that_earlier_cases_deny() {
    gives("ninteger(X) or pair(X)", "split 0; abandon", "integer(V0) & pair(V0)");
    gives("integer(X) or pair(X)", "split 0; abandon", "pair(V0)");
    gives("X neq a or pair(X)", "split 0; abandon", "pair(V0)");
}

#[test]
fn a_row_must_be_an_equivalence_that_matches_under_its_condition() {
    gives("X in {}", "member_empty 0 V0", "false");
    gives("X nin {}", "member_empty 0 V0", "true");
    gives(
        "A = B & set(A) & set(B)",
        "unify_subsets 0 V0 V1",
        "set(V0) & set(V1) & subset(V0,V1) & subset(V1,V0)",
    );
    rejected(after("A = B & set(A)", "unify_subsets 0 V0 V1"), "its condition set(");
    rejected(after("X in {}", "empty_elim 0 V0"), "expected an equivalence");
    rejected(after("X in {}", "member_empty 0 V0 V0"), "a value for each");
    rejected(after("X in {}", "member_empty 0 true"), "expected a value");
    rejected(after("X in {}", "member_empty 0 V1"), "free variables of this branch");
    rejected(
        after("Y = a & X in {}", "bind 0 V0; member_empty 1 V0"),
        "free variables of this branch",
    );
    rejected(after("X in {a}", "member_empty 0 V0"), "is not");
}

#[test]
fn a_built_in_rewrite_needs_its_shape() {
    gives("f(X,Y) = f(a,b)", "decompose 0", "V0 = a & V1 = b");
    rejected(after("{X} = {Y}", "decompose 0"), "a constructor on each side");
    gives("X = f({a,X})", "cycle 0", "false");
    gives("Y = f(f(X)) & f(X) = Y", "bind 0 V0; cycle 1", "false");
    gives("X = {Z} & Y = f(X) & Y = Z", "bind 0 V0; bind 1 V2; cycle 2", "false");
    rejected(after("X = {a / X}", "cycle 0"), "a part of it");
    rejected(after("X = cp(X,X)", "cycle 0"), "a part of it");
    gives("X in {a,b}", "members 0", "V0 = a or V0 = b");
    gives("X in {a / A}", "members 0", "set(V1) & (V0 = a or V0 in V1)");
    gives(
        "X in ris(Y in A,[],true,f(Y))",
        "members 0",
        "set(V1) & exists([_X1],_X1 in V1 & V0 = f(_X1))",
    );
    rejected(after("X in A", "members 0"), "a listed or an intensional set");
    rejected(after("X = {a}", "members 0"), "expected a membership");
    gives("p(X) :- X = a.\np(Y)", "unfold 0", "V0 = a");
    rejected(after("X in A", "unfold 0"), "has no definition");
    rejected(after("X = a", "eliminate 0 V0"), "no quantifier");
}

#[test]
fn a_set_that_could_be_infinite_has_no_cases_and_a_witness_is_no_constraint() {
    let mut store = Store::new(problem("pair(X)"), Budget::default());
    let (terms, x) = (&mut store.terms, Op::Var(0));
    let (element, x) = (terms.make(Op::Bound(0), &[]), terms.make(x, &[]));
    let everything = terms.make(Op::Ris(1), &[Term::TRUE, element]);
    let (is_member, witness) =
        (terms.make(Op::In, &[x, everything]), terms.make(Op::Witness(0), &[Term::TRUE]));
    rejected(store.rewrite(is_member, &Rewrite::Members, &[]), "cannot be infinite");
    rejected(store.normal(witness), "cannot hold a witness");
}

#[test]
fn only_a_true_existential_gets_fresh_variables() {
    gives("exists([Y,Z], X = f(Y,Z))", "open 0", "V0 = f(V1,V2)");
    rejected(after("neg(exists(Y, X = f(Y)))", "open 0"), "an existential");
    rejected(after("pair(X)", "open 0"), "an existential");
}

#[test]
fn a_rewrite_under_a_quantifier_keeps_its_variables_bound() {
    let goal = "neg(exists([Y,Z], Y = f(X) & pair([Y|Z]) & pair(X)))";
    gives(goal, "in 0 0 eliminate V1", "not pair(V0) or not exists([_X1],pair([f(V0)|_X1]))");
    rejected(after(goal, "in 0 3 simplify"), "no such conjunct");
    rejected(after(goal, "in 0 0 simplify; cases V1=a"), "not on this branch");
    rejected(
        after("neg(exists(Y, X = f(Y)))", "in 0 0 eliminate V0"),
        "a variable of the quantifier",
    );
    gives(
        "exists(Y, Y in {X,Z} & pair(Y))",
        "in 0 0 members",
        "exists([_X1],_X1 = V0 & pair(_X1)) or exists([_X1],_X1 = V1 & pair(_X1))",
    );
    gives("exists(Y, Y in {X} & Y neq X)", "in 0 0 members", "false");
    gives(
        "exists(Y, pair(Y) & Y neq X)",
        "in 0 0 pair_parts V1",
        "exists([_X1,_X2,_X3],_X1 = [_X2,_X3] & _X1 neq V0)",
    );
    gives(
        "exists(Y, npair(Y) & Y neq X)",
        "in 0 0 pair_parts V1",
        "exists([_X1],not exists([_X2,_X3],_X1 = [_X2,_X3]) & _X1 neq V0)",
    );
    assert!(after("set(X) & exists(Y, Y = X & set(Y))", "in 0 0 unify_subsets V1 V0").is_ok());
}
