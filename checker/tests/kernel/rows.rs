use crate::bench::Bench;
use setcert_certificate::logic::Term;
use setcert_certificate::step::{RuleId, Step};
use setcert_check::internal::table;

fn instance(name: &str, backwards: bool, values: Vec<Term>) -> Step {
    Step::Rule { rule: table().find_rule(name).unwrap(), backwards, values }
}

#[test]
fn a_row_gives_its_condition_and_its_sides_as_a_clause() {
    let b = Bench::new();
    let values = b.terms(&["c", "A", "B"]);
    b.accepts(instance("union_elim", false, values.clone()), "c nin union(A,B) | c in A | c in B");
    b.rejects(
        instance("union_elim", true, values),
        "(union_elim): a lemma holds from left to right only",
    );
    let values = b.terms(&["A"]);
    b.accepts(instance("size_zero", false, values.clone()), "not set(A) | not size(A,0) | {} = A");
    b.accepts(instance("size_zero", true, values), "not set(A) | size(A,0) | {} neq A");
}

#[test]
fn every_row_takes_a_value_for_each_variable() {
    let b = Bench::new();
    for (rule, row) in (0..).map(RuleId).zip(&table().rules) {
        let values: Vec<Term> = row.variables.iter().map(|name| b.variable(name)).collect();
        let step =
            |backwards, values: &[Term]| Step::Rule { rule, backwards, values: values.into() };
        assert!(!b.run(Term::TRUE, &[step(false, &values)]).unwrap().is_empty(), "{}", row.name);
        assert_eq!(
            b.run(Term::TRUE, &[step(true, &values)]).is_ok(),
            row.is_equivalence,
            "{}",
            row.name
        );
        b.rejects(
            step(false, &values[1..]),
            &format!("({}): expected {} values", row.name, values.len()),
        );
        b.rejects(
            step(false, &[&[Term::TRUE], &values[1..]].concat()),
            "expected a value, found true",
        );
    }
}
