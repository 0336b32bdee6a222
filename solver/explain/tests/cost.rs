//! Explaining a proof takes work in proportion to its size, by the counter and not by the clock.

use setcert_certificate::budget::{Limits, spent};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::Document;
use setcert_certify::{Certified, Solved, solve_goal};
use setcert_check::internal::on_large_stack;
use setcert_explain::{Detail, Explanation};

/// For the proof that a value is in each of a chain of sets, within a goal that lists so many others.
fn work_for_each_byte(length: usize) -> u64 {
    let chain: String = (0..length).map(|at| format!("subset(A{at},A{}) & ", at + 1)).collect();
    let listed: Vec<String> = (0..4 * length).map(|at| format!("H{at}")).collect();
    let text = format!("?- B = {{{}}} & X in A0 & {chain}X nin A{length}.", listed.join(","));
    let mut document = Document::default();
    document.load_text("goal", text).unwrap();
    let program = Program::new(&document);
    let goal = program.goals().0[0];
    let (Solved::Decided(decided), _) =
        solve_goal(goal, &program, &Limits::default(), Certified::into_text)
    else {
        panic!("the goal is not decided");
    };
    let (certificate, before) = (decided.verdict.certificate().unwrap(), spent());
    Explanation::of(certificate, Detail::Argument(None)).unwrap();
    100 * (spent() - before) / certificate.encode().unwrap().len() as u64
}

#[test]
fn the_argument_is_linear_in_the_proof() {
    let [short, long] = on_large_stack(|| [20, 160].map(work_for_each_byte)).unwrap();
    assert!(long < 2 * short, "{short} and {long} hundredths of a unit");
}
