//! The prover stops soon after its budget ends, whichever of its loops is running.

use setcert_certificate::budget::{OUT_OF_WORK, spent};
use setcert_certificate::format::{Question, Source};
use setcert_certificate::problem::Problem;
use setcert_check::internal::{on_large_stack, read_goal};
use setcert_prover::{Decision, Limits, decide_problem};

const WORK: u64 = 1_000_000;

fn read(goal: &str) -> Problem {
    let source = Source { question: Question::Goal(goal.into()), items: vec![], types: true };
    read_goal(goal, &source).unwrap()
}

/// Asserts that the work ends within twice the budget, with a verdict or for that reason.
fn heeds_the_budget(goal: &str) {
    let solve = || {
        let mut problem = read(goal);
        let (limits, start) = (Limits::default(), spent());
        let decision = limits.enforce_work(WORK, || decide_problem(&mut problem, &limits));
        if let Ok(Decision::Unknown(reason)) = decision {
            assert!(reason.starts_with(OUT_OF_WORK), "{reason}");
        }
        (spent() - start, problem.terms.count())
    };
    let (work, terms) = on_large_stack(solve).unwrap();
    assert!(work < 2 * WORK, "{work} units of work");
    assert!(terms < 2 * WORK as usize, "{terms} terms");
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

#[test]
fn many_applications_of_a_listed_function() {
    let rows = joined(10_000, ",", |it| format!("[{it},{}]", it % 7));
    let calls = joined(10_000, " & ", |it| format!("applyTo(F,K{it},V{it})"));
    heeds_the_budget(&format!("F = {{{rows}}} & {calls}"));
}

#[test]
fn dense_equations_with_huge_factors() {
    let factor =
        |row: usize, column: usize| (row * 31 + column * column * row + 7).to_string().repeat(300);
    let sum = |row| joined(30, " + ", |column| format!("{}*X{column}", factor(row, column)));
    heeds_the_budget(&joined(20, " & ", |row| format!("{} =:= {row}", sum(row))));
}

#[test]
fn repeated_squares() {
    let squares = joined(40, " & ", |it| format!("X{} is X{it} * X{it}", it + 1));
    heeds_the_budget(&format!("X0 > 2 & {squares}"));
}

#[test]
fn sizes_of_unions_do_not_pay_for_a_search_through_maps() {
    let unions = joined(31, " & ", |it| format!("un(U{it},A{it},U{})", it + 1));
    let sizes = joined(31, " & ", |it| format!("size(A{it},N{it})"));
    let sum = joined(31, " + ", |it| format!("N{it}"));
    let goal = format!("{unions} & size(U0,K) & {sizes} & size(U31,N) & N > K + {sum}");
    let solve = || {
        let (mut problem, start) = (read(&goal), spent());
        assert!(matches!(decide_problem(&mut problem, &Limits::default()), Decision::Unsat(_)));
        spent() - start
    };
    let work = on_large_stack(solve).unwrap();
    assert!(work < 850_000, "{work} units of work");
}
