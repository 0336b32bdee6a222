//! Inputs that are short and costly end within the limit on work, which is the same on every machine.

use setcert_certificate::budget::{Limits, OUT_OF_WORK, spent};
use setcert_certificate::format::{Certificate, Evidence, Model, Proof, Question, Source};
use setcert_certificate::pool::Pool;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::Document;
use setcert_certify::{Certified, Enumeration, solve_goal};
use setcert_check::internal::{Budget, examine, on_large_stack, table};

const WORK: u64 = 3_000_000;

/// Whether the limit stopped `work`, which must not draw much more than it allows.
fn is_stopped(work: impl FnOnce() + Send) -> bool {
    let run = || {
        let (before, outcome) = (spent(), Limits::default().enforce_work(WORK, work));
        assert!(spent() - before < 2 * WORK, "{} units were drawn", spent() - before);
        outcome.is_err_and(|limit| limit.0 == OUT_OF_WORK) || spent() - before >= WORK
    };
    on_large_stack(run).unwrap()
}

fn nested_quantifiers() -> String {
    let opening: String = (0..4_900).map(|at| format!("foreach(X{at} in A,")).collect();
    let body: Vec<String> = (0..4_900).map(|at| format!("X{at}")).collect();
    format!("{opening}f({}) neq a{}", body.join(","), ")".repeat(4_900))
}

fn doubling(level: &str, base: &str) -> Vec<String> {
    let clause = |at: usize| {
        level.replace("this", &format!("p{at}")).replace("below", &format!("p{}", at - 1))
    };
    (1..=26).map(clause).chain([base.into()]).collect()
}

fn document(items: &[String], goal: &str) -> Document {
    let mut document = Document::default();
    document.load_text("file", format!("{}\n?- {goal}.", items.join("\n"))).unwrap();
    document
}

#[test]
fn reading_a_goal_draws_on_the_budget() {
    assert!(is_stopped(|| {
        let document = document(&[], &nested_quantifiers());
        let program = Program::new(&document);
        solve_goal(program.goals().0[0], &program, &Limits::default(), Certified::into_text);
    }));
}

#[test]
fn enumerating_answers_draws_on_the_budget() {
    assert!(is_stopped(|| {
        let document = document(
            &doubling("this(X) :- below(f(X)) & below(g(X)).", "p0(X) :- X neq a."),
            "p26(X)",
        );
        let program = Program::new(&document);
        Enumeration::new(program.goals().0[0], &program, false, &Limits::default())
            .0
            .into_iter()
            .flatten()
            .count();
    }));
}

#[test]
fn a_small_certificate_cannot_keep_the_checker_busy() {
    let types = (1..=19).map(|at| format!("def_type(t{at},[t{0},t{0}]).", at - 1)).collect();
    for (name, items, goal) in [
        ("the reader", Vec::new(), nested_quantifiers()),
        ("types", types, "dec(a,t18)".into()),
        (
            "terms",
            doubling("this(X) :- below(f(X)) & below(g(X)).", "p0(X) :- X neq a."),
            "p26(b)".into(),
        ),
        ("integers", doubling("this(X) :- below(X * X).", "p0(X) :- X > 0."), "p26(99999)".into()),
    ] {
        let mut proof = Proof::Model(Model::default());
        let evidence = Evidence::Logical {
            pool: Pool::export(&mut proof, &Default::default(), table()),
            proof,
        };
        let certificate = Certificate {
            source: Source { question: Question::Goal(goal), items, types: true },
            evidence,
        };
        assert!(certificate.encode().unwrap().len() < 1 << 20);
        let is_refused = std::sync::atomic::AtomicBool::new(false);
        let check = || {
            is_refused.store(
                examine(&certificate, Budget::default()).is_err_and(|it| it.contains("limit")),
                std::sync::atomic::Ordering::Relaxed,
            )
        };
        assert!(is_stopped(check) || is_refused.into_inner(), "{name}");
    }
}
