//! What `fixpoint` makes of a text.

use setcert_certificate::definite::Definite;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::Document;

fn read(text: &str, goal: &str) -> Result<(Definite, Vec<String>), String> {
    let mut document = Document::default();
    document.load_text("text", text.into()).unwrap();
    let tree = document.parse_goal(goal).unwrap();
    let program = Definite::new(&tree, &Program::new(&document)).map_err(|it| it.message)?;
    let items = program.source(goal, &document).items;
    Ok((program, items))
}

/// The clauses that the goal gives, with `~` for a negation.
fn clauses(goal: &str) -> Vec<String> {
    let (program, _) = read("p(_). q(_,_).", goal).unwrap();
    let show = |term| program.terms.show(term);
    let own = program.clauses.iter().filter(|it| show(it.head).starts_with('$'));
    own.map(|clause| {
        let sign = |is_negated| if is_negated { " ~" } else { " " };
        let body = clause.body.iter().map(|it| sign(it.is_negated).to_string() + &show(it.atom));
        show(clause.head) + &body.collect::<String>()
    })
    .collect()
}

#[test]
fn a_negation_waits_for_the_calls_that_introduce_its_variables() {
    assert_eq!(clauses("neg(p(f(X))) & q(Y,X) & p(Y)"), ["$goal(_1,_2) q(_2,_1) ~p(f(_1)) p(_2)"]);
}

#[test]
fn a_disjunction_is_a_predicate_of_all_its_variables() {
    let cases = ["$case5(_1,_2) q(_1,f(_2))", "$case5(_1,_2) p(_1)", "$goal(_1,_2) $case5(_1,_2)"];
    assert_eq!(clauses("q(X,f(Y)) or p(X)").join("; ").replace("case6", "case5"), cases.join("; "));
    assert_eq!(clauses("false"), ["$goal $case3"]);
}

#[test]
fn equality_has_one_clause() {
    let goal = "$goal(_1) $equal(_1,[a,b|c]) ~$equal(_1,[[]])";
    assert_eq!(clauses("X = [a,b|c] & X neq [[]]"), ["$equal(_1,_1)", goal]);
}

#[test]
fn what_has_no_least_model_is_refused() {
    for (text, goal, cause) in [
        ("p :- neg(p).", "p", "recursion through this negation"),
        ("p :- neg(q). q :- r. r :- p.", "p", "recursion through this negation"),
        ("p.", "q", "no clause defines q/0"),
        ("p(_).", "p(int(1,2))", "this is a set"),
    ] {
        assert!(read(text, goal).is_err_and(|it| it.contains(cause)), "{text}");
    }
}

#[test]
fn a_term_knows_its_depth_and_its_text_is_cut_off() {
    let terms = &mut read("", "true").unwrap().0.terms;
    let (leaf, pair) = (terms.symbol("a".repeat(100_000), 0), terms.symbol("f".into(), 2));
    let leaf = terms.app(leaf, []);
    let huge = (0..60).fold(leaf, |part, _| terms.app(pair, [part, part]));
    assert_eq!(terms.depth(huge), 61);
    assert!(terms.show(huge).ends_with("..."));
    let mut variables = Vec::new();
    terms.occurrences(huge, &mut variables);
    assert!(variables.is_empty());
}
