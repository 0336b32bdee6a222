//! Side questions about a specification, built as goals and answered with checked verdicts.

use super::Values;
use crate::certify::{Certified, Verdict, decide_and_certify};
use setcert_certificate::format::Question;
use setcert_certificate::problem::Problem;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Error, Kind, Span, parse_term};
use setcert_check::internal::table;
use setcert_prover::Limits;
use std::time::Instant;

pub fn variable(name: &str) -> Ast {
    Ast { kind: Kind::Var(name.into()), span: Span::default() }
}

pub fn call(name: &str, arguments: impl Into<Vec<Ast>>) -> Ast {
    Ast { kind: Kind::Compound(name.into(), arguments.into()), span: Span::default() }
}

pub fn list(elements: impl Into<Vec<Ast>>) -> Ast {
    Ast { kind: Kind::List(elements.into(), None), span: Span::default() }
}

pub fn all(mut parts: Vec<Ast>) -> Ast {
    match parts.len() {
        0 => call("true", []),
        1 => parts.remove(0),
        _ => Ast { kind: Kind::And(parts), span: Span::default() },
    }
}

/// True negation, with `locals` existential inside it. `neg` alone would keep sort conditions.
pub fn not(locals: &[Ast], formula: Ast) -> Ast {
    call("neg", [call("exists", [list(locals), formula])])
}

/// A printed value as a term, unless it was too large to be printed in the input syntax.
pub fn value(text: &str) -> Option<Ast> {
    parse_term(text, 0).ok()
}

pub fn conjuncts(formula: &Ast) -> &[Ast] {
    if let Kind::And(parts) = &formula.kind { parts } else { std::slice::from_ref(formula) }
}

/// A copy in which `replace` has had its say on every part, from the top down.
pub fn rewritten(ast: &Ast, replace: &impl Fn(&Ast) -> Option<Ast>) -> Ast {
    if let Some(replacement) = replace(ast) {
        return replacement;
    }
    let each = |parts: &[Ast]| parts.iter().map(|part| rewritten(part, replace)).collect();
    let boxed = |part: &Ast| Box::new(rewritten(part, replace));
    let kind = match &ast.kind {
        Kind::Compound(name, parts) => Kind::Compound(name.clone(), each(parts)),
        Kind::List(parts, tail) => Kind::List(each(parts), tail.as_deref().map(boxed)),
        Kind::Set(parts, tail) => Kind::Set(each(parts), tail.as_deref().map(boxed)),
        Kind::Comprehension(element, goal) => Kind::Comprehension(boxed(element), boxed(goal)),
        Kind::And(parts) => Kind::And(each(parts)),
        Kind::Or(parts) => Kind::Or(each(parts)),
        leaf => leaf.clone(),
    };
    Ast { kind, span: ast.span }
}

/// Decides the conjunction of `parts`, with types on.
pub fn decide(
    parts: Vec<Ast>,
    program: &Program,
    limits: &Limits,
) -> Result<Certified<Values>, Error> {
    let started = Instant::now();
    // The checker reads the text, whose chains of `&` may nest otherwise than those built here.
    let built = all(parts);
    Problem::new(&built, true, program, table())?;
    let text = built.to_string();
    let problem = Problem::new(&parse_term(&text, 0)?, true, program, table())?;
    if let Some(effect) = problem.effect {
        return Err(Error::new(effect, "this has no logical meaning, so it cannot be decided"));
    }
    let source = problem.source(Question::Goal(text), true, program.document);
    Ok(decide_and_certify(problem, source, limits, started).into_text())
}

/// A model, or `Some(None)` if there is provably none.
pub fn model(parts: Vec<Ast>, program: &Program, limits: &Limits) -> Option<Option<Values>> {
    match decide(parts, program, limits).ok()?.verdict {
        Verdict::Sat(values, _) => Some(Some(values)),
        Verdict::Unsat(_) => Some(None),
        Verdict::Unknown(_) | Verdict::Bug(_) => None,
    }
}
