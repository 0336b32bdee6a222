//! Goals, terms and certificates from text.

use setcert_certificate::format::{Certificate, Evidence, Proof, Question, Source};
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::pool::Pool;
use setcert_certificate::problem::Problem;
use setcert_certificate::syntax::{Ast, Kind, parse_term};
use setcert_check::Established;
use setcert_check::internal::{Budget, check_certificate, read_goal, table};

/// The last line is the goal, and each one before it is a clause.
pub fn source(text: &str) -> Source {
    let mut items: Vec<String> = text.lines().map(|line| line.trim().into()).collect();
    Source { question: Question::Goal(items.pop().unwrap()), items, types: false }
}

pub fn problem(text: &str) -> Problem {
    read_goal(text.lines().last().unwrap(), &source(text)).unwrap()
}

/// `V0` is the goal's first variable.
pub fn term(terms: &mut Terms, text: &str) -> Term {
    build(terms, &parse_term(text, 0).unwrap())
}

fn build(terms: &mut Terms, ast: &Ast) -> Term {
    let mut all = |parts: &[Ast]| parts.iter().map(|part| build(terms, part)).collect::<Vec<_>>();
    match &ast.kind {
        Kind::Var(name) => terms.make(Op::Var(name[1..].parse().unwrap()), &[]),
        Kind::Int(value) => terms.int(value.clone()),
        Kind::Set(parts, None) => {
            let parts = all(parts);
            terms.listed(&parts, Term::EMPTY)
        }
        Kind::Compound(name, parts) => match (name.as_str(), all(parts)) {
            ("true", _) => Term::TRUE,
            ("=", parts) => terms.make(Op::Eq, &parts),
            (_, parts) => terms.compound(name, &parts),
        },
        _ => panic!("{ast} is not supported"),
    }
}

pub fn check(source: Source, evidence: Evidence) -> Result<Established, String> {
    check_certificate(&Certificate { source, evidence }, Budget::default())
        .map_err(|it| it.to_string())
}

pub fn logical(mut proof: Proof, terms: &Terms) -> Evidence {
    Evidence::Logical { pool: Pool::export(&mut proof, terms, table()), proof }
}

pub fn check_proof(
    text: &str,
    prove: impl FnOnce(&mut Problem) -> Proof,
) -> Result<Established, String> {
    let mut problem = problem(text);
    check(source(text), logical(prove(&mut problem), &problem.terms))
}

#[track_caller]
pub fn shows(outcome: Result<Established, String>, statement: &str) {
    let established = outcome.unwrap();
    assert_eq!(established.to_string(), statement);
    assert_eq!(established.is_satisfiable(), Some(!statement.contains("unsat")));
}

#[track_caller]
pub fn rejected<T: std::fmt::Debug>(outcome: Result<T, String>, cause: &str) {
    let message = outcome.expect_err("it was accepted");
    assert!(message.contains(cause), "expected `{cause}` in: {message}");
}
