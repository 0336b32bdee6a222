//! What is wrong with a buffer: first what its text shows, and then what takes proofs.

use crate::buffer::{Buffer, range};
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity};
use setcert_analysis::build::{call, variable};
use setcert_analysis::words::equations;
use setcert_analysis::{
    Diagnostic, Severity, explained, read_machine, review_file, review_goal, review_predicates,
};
use setcert_certificate::machine::Machine;
use setcert_certificate::problem::Problem;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Document, ItemKind, Span};
use setcert_certify::Limits;
use setcert_check::internal::table;
use setcert_machines::concerns::{concerns, is_implied};
use setcert_machines::verification::{Finding, Outcome, Subject, Verifier};
use std::time::Duration;

/// The time for one obligation, and for all the warnings that take a proof.
const PATIENCE: Duration = Duration::from_secs(5);
const MAX_SHOWN: usize = 500;

/// The machine is there if the text has one, and no error.
pub fn of_text<'a>(program: &'a Program<'a>) -> (Option<Machine<'a>>, Vec<Diagnostic>) {
    let (goals, types) = program.goals();
    let (machine, mut found) = match Machine::is_declared(program) {
        true => read_machine(program),
        false => (None, [review_file(program), review_predicates(program, types)].concat()),
    };
    for (goal, types) in goals {
        match Problem::new(goal, types, program, table()) {
            Ok(_) => found.extend(review_goal(goal, types, program)),
            Err(error) => found.push(explained(error, program.document)),
        }
    }
    found.extend(unreadable(program, types));
    let mut seen = std::collections::HashSet::new();
    found.retain(|it| seen.insert((it.span, it.message.clone())));
    (machine, found)
}

/// What would be an error once a goal reaches it. Another file may still supply what is missing.
fn unreadable(program: &Program, types: bool) -> Vec<Diagnostic> {
    let heads = program.document.items.iter().filter_map(|item| match &item.kind {
        ItemKind::Clause { head, body: Some(_) } if item.span.file == 0 => head.as_call(),
        _ => None,
    });
    let error = |(name, arguments): (&str, &[Ast])| {
        let arguments = (0..arguments.len()).map(|it| variable(&format!("A{it}")));
        let error =
            Problem::new(&call(name, Vec::from_iter(arguments)), types, program, table()).err()?;
        Some(Diagnostic { severity: Severity::Warning, ..explained(error, program.document) })
    };
    // The drivers of a file of conditions are Prolog, and never run.
    heads
        .take(if program.conditions().is_empty() { MAX_SHOWN } else { 0 })
        .filter_map(error)
        .filter(|it| it.fix.is_some() || it.message.contains("not defined"))
        .collect()
}

/// Adds what fails. `goes_on` hears of the findings so far before each question, and may end the work.
pub fn of_proofs<'a>(
    machine: &'a Machine<'a>,
    limits: &Limits,
    found: &mut Vec<Diagnostic>,
    mut goes_on: impl FnMut(&[Diagnostic]) -> bool,
) {
    // A trace would keep the user waiting, and `verify` gives one.
    let (verifier, subjects, mut holding) =
        (Verifier::new(machine, Some(0)), Subject::all(machine).unwrap_or_default(), Vec::new());
    for subject in &subjects {
        if !goes_on(found) {
            return;
        }
        match verifier.decide(subject, &limits.within(PATIENCE)) {
            Ok(Outcome { finding: Finding::Holds, .. }) => holding.extend(subject.obligation()),
            Ok(outcome) => found.push(failure(subject, &outcome)),
            Err(error) => found.push(error.into()),
        }
    }
    let limits = limits.within(PATIENCE);
    for concern in concerns(machine, &holding) {
        if !goes_on(found) {
            return;
        }
        let new: Vec<_> = concern
            .examine(machine, &limits)
            .into_iter()
            .flatten()
            .filter(|it| !is_implied(it, found))
            .collect();
        found.extend(new);
    }
}

fn failure(subject: &Subject, outcome: &Outcome) -> Diagnostic {
    let invariant = subject.obligation().and_then(|it| it.invariant).map(|it| it.span);
    let (name, place) = (subject.name(), outcome.place().or(invariant).unwrap_or(subject.place()));
    let diagnostic = match &outcome.finding {
        Finding::Fails(counterexample) => {
            let locals = counterexample.breach.iter().flat_map(|it| it.locals.clone());
            let values: Vec<_> = counterexample.values.iter().cloned().chain(locals).collect();
            Diagnostic::error(place, format!("{name} fails: {}", equations(&values)))
        }
        Finding::Unknown(reason) | Finding::Bug(reason) => {
            Diagnostic::warning(place, format!("{name} is unknown: {reason}"))
        }
        _ => Diagnostic::error(place, format!("{name} fails: {}", subject.impossibility())),
    };
    if place == subject.place() {
        diagnostic
    } else {
        diagnostic.with_note(subject.place(), "the obligation is about this")
    }
}

/// One that is about another file stands at the start of this one.
pub fn in_protocol(
    found: &[Diagnostic],
    buffer: &Buffer,
    document: &Document,
) -> Vec<lsp_types::Diagnostic> {
    let convert = |it: &Diagnostic| {
        let (is_here, place) = (it.span.file == 0, document.locate(it.span));
        let notes = it.notes.iter().cloned().chain((!is_here).then(|| (it.span, "here".into())));
        let related = |(span, message)| {
            Some(DiagnosticRelatedInformation {
                location: buffer.location(document, span)?,
                message,
            })
        };
        lsp_types::Diagnostic {
            range: range(document, if is_here { it.span } else { Span::default() }),
            severity: Some(match it.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Note => DiagnosticSeverity::INFORMATION,
            }),
            source: Some("setcert".into()),
            message: if is_here {
                it.message.clone()
            } else {
                format!("{}:{}: {}", place.file, place.line, it.message)
            },
            related_information: Some(notes.filter_map(related).collect())
                .filter(|it: &Vec<_>| !it.is_empty()),
            ..Default::default()
        }
    };
    found.iter().take(MAX_SHOWN).map(convert).collect()
}
