use setcert_certificate::format::{Certificate, Question, Source};
use setcert_certificate::problem::Problem;
use setcert_check::internal::{Budget, check_certificate, read_goal};
use setcert_prover::{Decision, Limits, decide_problem};
use setcert_rewriter::{Event, Options, Search, SolvedForm};

pub fn source(goal: &str) -> Source {
    Source { question: Question::Goal(goal.into()), items: Vec::new(), types: false }
}

pub fn problem(goal: &str) -> Problem {
    read_goal(goal, &source(goal)).unwrap_or_else(|cause| panic!("{goal}: {cause}"))
}

/// All the answers, with the certificate that the checker has accepted for them.
pub fn answers(goal: &str, is_ground: bool) -> (Vec<SolvedForm>, Certificate) {
    let mut search = Search::new(problem(goal), Options { is_ground, ..Options::default() });
    let answer = |event| if let Event::Answer(answer) = event { Some(answer) } else { None };
    let answers: Vec<_> = search.by_ref().filter_map(answer).collect();
    assert!(search.is_complete(), "{goal}: {:?}", search.gap());
    let certificate =
        Certificate { source: source(goal), evidence: search.into_evidence().unwrap() };
    let checked = check_certificate(&certificate, Budget::default());
    assert_eq!(
        checked.map(|shown| shown.is_satisfiable()),
        Ok(Some(!answers.is_empty())),
        "{goal}"
    );
    (answers, certificate)
}

/// The prover may leave open a goal with an intensional set, and no other.
pub fn is_satisfiable(goal: &str) -> Option<bool> {
    match decide_problem(&mut problem(goal), &Limits::default()) {
        Decision::Sat { .. } => Some(true),
        Decision::Unsat(_) => Some(false),
        Decision::Unknown(_) if goal.contains("ris(") => None,
        Decision::Unknown(reason) => panic!("{goal}: {reason}"),
    }
}
