//! Clauses and declarations that look as if they counted, and do not.

use super::directives::is_condition_file;
use crate::diagnostic::Diagnostic;
use crate::words::excerpt;
use hashbrown::HashSet;
use setcert_certificate::forms::{Form, Language};
use setcert_certificate::machine::{Machine, RoleKind};
use setcert_certificate::program::{Program, Signature};
use setcert_certificate::syntax::{Ast, Document, ItemKind, quote_atom};

/// Clauses that no call can reach, because their head is a built-in or no call at all.
pub(crate) fn idle(language: Language) -> impl Iterator<Item = Diagnostic> {
    let document = language.program.document;
    let idle =
        own_clauses(language.program).filter(move |(head, _)| !can_be_called(head, language));
    idle.map(|(head, body)| no_clause(head, body.is_some(), document))
}

pub(crate) fn can_be_called<'a>(head: &'a Ast, language: Language<'a>) -> bool {
    matches!(language.form(head), Form::Call(name, arguments) if (name, arguments.len()) != ("prolog_call", 1))
}

/// Declarations of one thing that differ, of which only the last counts.
pub(crate) fn redeclared(program: &Program) -> impl Iterator<Item = Diagnostic> {
    program.redeclared.iter().filter_map(|[earlier, later]| {
        let (first, last) =
            earlier.iter().zip(*later).find(|it| it.0.to_string() != it.1.to_string())?;
        let warning = Diagnostic::warning(
            first.span,
            "this type is ignored: a later declaration replaces it",
        );
        Some(warning.with_note(last.span, "this is the type that counts"))
    })
}

/// Clauses that have the name of a predicate in use, but another arity, and that nothing calls.
pub(crate) fn other_arities<'a>(machine: &Machine<'a>) -> Vec<Diagnostic> {
    let mut used: HashSet<Signature> = machine.roles.iter().map(|role| role.signature()).collect();
    for item in &machine.program.document.items {
        if let ItemKind::Clause { body: Some(body), .. } | ItemKind::Goal(body) = &item.kind {
            body.walk(&mut |part| used.extend(part.as_call().map(|it| (it.0, it.1.len()))));
        }
    }
    used.retain(|signature| machine.program.clauses(*signature).next().is_some());
    let arities: hashbrown::HashMap<&str, usize> = used.iter().copied().collect();
    let stray = |(head, _): (&Ast, _)| {
        let (name, arguments) = head.as_call().filter(|it| !used.contains(&(it.0, it.1.len())))?;
        let (other, name, arity) = (arities.get(name)?, quote_atom(name), arguments.len());
        let message = format!(
            "nothing calls {name}/{arity}, and this clause is no part of {name}/{other}, which has another number of arguments"
        );
        Some(Diagnostic::warning(head.span, message))
    };
    own_clauses(machine.program).filter_map(stray).collect()
}

pub(crate) fn idle_declarations(machine: &Machine) -> Vec<Diagnostic> {
    let (program, mut warnings) = (machine.program, Vec::new());
    for (&(name, arity), &(position, _)) in &program.predicate_types {
        if program.clauses((name, arity)).next().is_none() {
            let message = format!(
                "{}/{arity} has no clause, so these types apply to nothing",
                quote_atom(name)
            );
            warnings.push(Diagnostic::warning(program.document.items[position].span, message));
        }
    }
    if machine.roles_of(RoleKind::Initial).next().is_none() {
        let message =
            "no `initial(p).` is declared, so nothing shows that the invariants hold at the start";
        let first = machine.roles_of(RoleKind::Invariant).next();
        warnings.extend(first.map(|invariant| Diagnostic::warning(invariant.span, message)));
    }
    warnings
}

/// The user's own, without the library's and those that {log} generated.
pub(crate) fn own_clauses<'a>(
    program: &Program<'a>,
) -> impl Iterator<Item = (&'a Ast, Option<&'a Ast>)> {
    let document = program.document;
    let own = document.items.iter().filter(move |it| {
        !document.is_library(it.span) && !is_condition_file(program, it.span.file)
    });
    own.filter_map(|item| match &item.kind {
        ItemKind::Clause { head, body } => Some((head, body.as_ref())),
        _ => None,
    })
}

fn no_clause(head: &Ast, has_body: bool, document: &Document) -> Diagnostic {
    let what = match head.as_call() {
        Some((name, arguments)) => format!(
            "{}/{} is built in, so this clause does not define it and no call reaches it",
            quote_atom(name),
            arguments.len()
        ),
        None => format!("`{}` is no clause, and is ignored", excerpt(document.text(head.span))),
    };
    let advice = if has_body { "" } else { "; does a stray full stop end the clause before it?" };
    Diagnostic::warning(head.span, what + advice)
}
