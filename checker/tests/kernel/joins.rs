//! The evaluator on sets so large that it keeps results, builds indexes and orders its joins.

use crate::bench::Bench;
use setcert_certificate::budget::Limits;
use setcert_certificate::logic::Term;
use setcert_certificate::step::Step;

const ROWS: u64 = 1500;
/// Far less than going through all pairs of rows would take.
const LINEAR_WORK: u64 = 600 * ROWS;

/// `NEXT` stands for the table of the pairs `[k(N),k(N + 1)]`, and `KEYS` for its domain.
#[track_caller]
fn all_hold_in_linear_work(lines: &str) {
    let b = Bench::new();
    for line in lines.lines() {
        let table = |pattern| format!("ris(N in int(1,{ROWS}),[],true,{pattern})");
        let text = line.replace("NEXT", &table("[k(N),k(N + 1)]")).replace("KEYS", &table("k(N)"));
        let step = [Step::Evaluate(b.formula(&text))];
        let outcome = Limits::default().enforce_work(LINEAR_WORK, || b.run(Term::TRUE, &step));
        assert!(matches!(outcome, Ok(Ok(_))), "{line}: {outcome:?}");
    }
}

#[test]
fn a_known_part_of_a_pattern_is_looked_up() {
    all_hold_in_linear_work(
        "card(ris([X,Y] in NEXT,[Z],[Z,X] in NEXT,[Z,Y])) = 1499
        foreach(X in KEYS, X = k(1) or exists(Z, [Z,X] in NEXT))
        not exists([X,Y], [X,Y] in NEXT & exists(Z, [Z,X] in NEXT & Z = Y))",
    );
}

#[test]
fn the_narrowest_membership_comes_first() {
    all_hold_in_linear_work(
        "not exists([X,Y,Z], X in KEYS & Y in KEYS & Z in KEYS & [X,Y] in NEXT & [Y,Z] in NEXT & X = Z)
        not exists([X,Y], X in KEYS & Y in KEYS & (X = k(0) or [Y,X] in NEXT & Y = k(0)))",
    );
}

#[test]
fn an_equation_comes_before_a_membership_wherever_it_stands() {
    all_hold_in_linear_work(
        "foreach(X in KEYS, exists(Y, Y = X & Y in KEYS))
        foreach(X in KEYS, exists(Y, Y in KEYS & Y = X))",
    );
}

#[test]
fn what_depends_only_on_large_sets_is_worked_out_once_for_each() {
    all_hold_in_linear_work(
        "exists(R, R = NEXT & foreach(X in KEYS, X in domain(R)))
        ris(R in {KEYS,{a / KEYS}},[],true,card(minus(R,{b}))) = {1500,1501}",
    );
}

#[test]
fn an_open_case_decides_a_disjunction_whose_other_cases_are_false() {
    all_hold_in_linear_work(
        "ris(X in {1,2,3},[Y],Y in {1,2,3} & (X = 1 or X < Y),[X,Y]) = {[1,1],[1,2],[1,3],[2,3]}
        ris(X in {1,2},[Y],Y in {1,2} & not (X = 1 or X < Y),[X,Y]) = {[2,1],[2,2]}",
    );
}
