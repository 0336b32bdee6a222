use crate::bench::Bench;
use setcert_certificate::logic::{Printer, Term};
use setcert_certificate::step::{RuleId, Step};
use setcert_certificate::table::Table;
use setcert_check::internal::table;
use std::collections::BTreeSet;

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
fn the_built_in_table_is_the_one_in_the_text() {
    let written_out = |table: &Table| {
        let mut terms = table.terms.clone();
        let mut rows: Vec<_> = table
            .rules
            .iter()
            .map(|it| (it.name.clone(), vec![it.condition, it.left, it.right]))
            .collect();
        for (name, constraint) in &table.constraints {
            let claim = terms.claim(name, &vec![Term::EMPTY; constraint.arity]);
            rows.push((
                name.clone(),
                vec![constraint.sorts, terms.definition(claim).unwrap().body],
            ));
        }
        let print = |formula| Printer::print(&terms, formula, &|_| None, 10_000);
        rows.into_iter()
            .map(|(name, parts)| (name, parts.into_iter().map(print).collect::<Vec<_>>()))
            .collect::<BTreeSet<_>>()
    };
    assert_eq!(
        written_out(table()),
        written_out(&Table::read(include_str!("../../rules.slog")).unwrap())
    );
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
