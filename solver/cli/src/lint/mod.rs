//! Warnings for the slips that real specifications have.

mod alternatives;
mod negations;
mod operations;
pub mod scopes;
mod variables;

pub use alternatives::dead_alternatives;
pub use negations::wrong_negations;

use crate::shell::Common;
use crate::shell::output::excerpt;
use crate::typing::built_in;
use setcert_certificate::machine::{Machine, RoleKind};
use setcert_certificate::syntax::{Ast, Document, Error, ItemKind, Span, quote_atom};
use setcert_prover::Limits;
use std::time::{Duration, Instant};

/// The time for one question that only a warning depends on.
const PATIENCE: Duration = Duration::from_secs(1);

/// The warnings that the text alone gives, in the order of the file.
pub fn slips(machine: &Machine) -> Vec<Error> {
    let document = machine.program.document;
    let mut warnings: Vec<Error> = idle_clauses(document).collect();
    for (head, body) in own_clauses(document).filter(|(head, _)| can_be_called(head)) {
        warnings.extend(body.iter().flat_map(|body| variables::slips(head, body, machine)));
    }
    warnings.extend(machine.roles.iter().flat_map(|role| operations::slips(role, machine)));
    warnings.extend(idle_declarations(machine));
    warnings.sort_by_key(|warning| (warning.span.file, warning.span.start));
    warnings.dedup();
    warnings
}

/// Clauses that no call can reach, because their head is a built-in or no call at all.
pub fn idle_clauses(document: &Document) -> impl Iterator<Item = Error> {
    let idle = own_clauses(document).filter(|(head, _)| !can_be_called(head));
    idle.map(|(head, body)| no_clause(head, body.is_some(), document))
}

fn can_be_called(head: &Ast) -> bool {
    head.as_call().is_some_and(|(name, arguments)| !is_built_in(name, arguments.len()))
}

/// Declarations that look as if they counted, and do not.
fn idle_declarations(machine: &Machine) -> Vec<Error> {
    let (program, mut warnings) = (machine.program, Vec::new());
    for (&(name, arity), &(position, _)) in &program.predicate_types {
        if program.clauses((name, arity)).next().is_none() {
            let message = format!(
                "{}/{arity} has no clause, so these types apply to nothing",
                quote_atom(name)
            );
            warnings.push(Error::new(program.document.items[position].span, message));
        }
    }
    if machine.roles_of(RoleKind::Initial).next().is_none() {
        let message =
            "no `initial(p).` is declared, so nothing shows that the invariants hold at the start";
        let first = machine.roles_of(RoleKind::Invariant).next();
        warnings.extend(first.map(|invariant| Error::new(invariant.span, message)));
    }
    warnings
}

fn own_clauses(document: &Document) -> impl Iterator<Item = (&Ast, Option<&Ast>)> {
    let own = document.items.iter().filter(|it| !document.files[it.span.file as usize].is_library);
    own.filter_map(|item| match &item.kind {
        ItemKind::Clause { head, body } => Some((head, body.as_ref())),
        _ => None,
    })
}

fn no_clause(head: &Ast, has_body: bool, document: &Document) -> Error {
    let what = match head.as_call() {
        Some((name, arguments)) => format!(
            "{}/{} is built in, so this clause does not define it and no call reaches it",
            quote_atom(name),
            arguments.len()
        ),
        None => format!("`{}` is no clause, and is ignored", excerpt(document.text(head.span))),
    };
    let advice = if has_body { "" } else { "; does a stray full stop end the clause before it?" };
    Error::new(head.span, what + advice)
}

fn is_built_in(name: &str, arity: usize) -> bool {
    built_in(name, arity).is_some()
        || matches!(
            (name, arity),
            ("true" | "false" | "nl" | "noirules" | "groundsol", 0)
                | ("neg" | "naf" | "!" | "call" | "solve" | "write" | "var" | "nonvar", 1)
                | ("mode" | "int_solver" | "labeling" | "prolog_call", 1)
                | ("is" | "<" | "=<" | ">" | ">=" | "=:=" | "=\\=", 2)
                | ("implies" | "nimplies" | "dec" | "delay" | "forall", 2)
                | ("let", 3)
                | ("foreach" | "exists" | "nforeach" | "nexists", 2 | 4)
        )
}

fn brief_limits(common: &Common) -> Limits {
    let now = Instant::now();
    Limits { deadline: Some(now + PATIENCE.min(common.timeout)), ..common.limits(now) }
}

fn encloses(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}
