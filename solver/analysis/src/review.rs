//! All that the text alone shows, of a file, a goal or a machine.

use crate::diagnostic::{Diagnostic, Severity};
use crate::hints::explained;
use crate::slips::sorts::Clashes;
use crate::slips::terms::Reading;
use crate::slips::{clauses, directives, operations, variables};
use crate::typing::Types;
use setcert_certificate::expressions::Expressions;
use setcert_certificate::forms::Language;
use setcert_certificate::machine::{Machine, RoleKind};
use setcert_certificate::program::{Program, Signature};
use setcert_certificate::syntax::Ast;
use setcert_check::internal::table;

fn in_order(mut found: Vec<Diagnostic>, program: &Program) -> Vec<Diagnostic> {
    found.retain(|it| it.is_error() || !program.document.is_library(it.span));
    found.sort_by_key(|it| (it.span.file, it.span.start, it.severity));
    found.dedup_by(|later, first| {
        later.span == first.span && (first.is_error() || later.message == first.message)
    });
    found
}

/// What is wrong with a file, whatever is asked of it.
pub fn review_file(program: &Program) -> Vec<Diagnostic> {
    let language = Language { program, table: table() };
    let found = directives::slips(language).into_iter().chain(clauses::idle(language));
    in_order(found.chain(clauses::redeclared(program)).collect(), program)
}

/// The slips in a goal and in all that it reaches, and with types on its type errors.
pub fn review_goal(goal: &Ast, types: bool, program: &Program) -> Vec<Diagnostic> {
    let language = Language { program, table: table() };
    let reading = &Reading::new(language, types, (&[goal], &[]), &[]);
    let expressions = &reading.expressions;
    let mut found = if types { Types::check_goal(goal, language, expressions) } else { Vec::new() };
    if !found.iter().any(Diagnostic::is_error) {
        found.extend(
            [reading.never_true(), reading.data(), Clashes::find(reading, Some(goal), &[])]
                .concat(),
        );
    }
    in_order(found, program)
}

fn own_predicates<'a>(program: &Program<'a>) -> Vec<Signature<'a>> {
    let heads = clauses::own_clauses(program).filter_map(|(head, _)| head.as_call());
    heads.map(|(name, arguments)| (name, arguments.len())).collect()
}

/// The slips in every predicate of a file, whether or not anything calls it.
pub fn review_predicates(program: &Program, types: bool) -> Vec<Diagnostic> {
    let (language, all) = (Language { program, table: table() }, own_predicates(program));
    let reading = &Reading::new(language, types, (&[], &[]), &all);
    in_order(
        [reading.never_true(), reading.data(), Clashes::find(reading, None, &all)].concat(),
        program,
    )
}

/// The machine that a file declares, unless one of the diagnostics is an error.
pub fn read_machine<'a>(program: &'a Program<'a>) -> (Option<Machine<'a>>, Vec<Diagnostic>) {
    let mut found = review_file(program);
    let machine = Machine::new(program).and_then(|it| it.obligations().map(drop).map(|()| it));
    let machine = machine.map_err(|error| found.push(explained(error, program.document))).ok();
    if let Some(machine) = &machine {
        review_machine(machine, &mut found);
    }
    (machine.filter(|_| !found.iter().any(Diagnostic::is_error)), in_order(found, program))
}

fn review_machine<'a>(machine: &Machine<'a>, found: &mut Vec<Diagnostic>) {
    let (program, language) =
        (machine.program, Language { program: machine.program, table: table() });
    for (head, body) in
        clauses::own_clauses(program).filter(|it| clauses::can_be_called(it.0, language))
    {
        found.extend(body.iter().flat_map(|body| variables::slips(head, body, machine)));
    }
    found.extend(machine.roles.iter().flat_map(|role| operations::slips(role, machine)));
    found.extend(
        clauses::idle_declarations(machine).into_iter().chain(clauses::other_arities(machine)),
    );
    match machine.read_roles(table()).map(|problem| problem.effect) {
        Err(error) => return found.push(explained(error, program.document)),
        Ok(Some(effect)) => {
            let message = "this has no logical meaning, so a specification cannot use it";
            return found.push(Diagnostic::error(effect, message));
        }
        Ok(None) => {}
    }
    let roles: Vec<Signature> = machine.roles.iter().map(|role| role.signature()).collect();
    let theorems = machine.obligations().unwrap_or_default().into_iter();
    let claims: Vec<_> = theorems
        .filter(|it| it.subject.kind == RoleKind::Theorem)
        .map(|it| machine.claim(&it))
        .collect();
    let calls: Vec<&Ast> = claims.iter().flat_map(|claim| &claim.calls).collect();
    let never_true = Reading::new(language, true, (&[], &calls), &roles).never_true();
    found
        .extend(never_true.iter().map(|it| Diagnostic { severity: Severity::Error, ..it.clone() }));
    let slips = review_predicates(program, true);
    if never_true.is_empty() {
        let all = own_predicates(program);
        let expressions = &Expressions::new(language, true, (&[], &[]), &all, &mut drop);
        found.extend(Types::check_machine(machine, language, expressions));
    }
    // A type error says the same as the slip behind it, and more.
    if !never_true.is_empty() || !found.iter().any(Diagnostic::is_error) {
        found.extend(slips);
    }
}
