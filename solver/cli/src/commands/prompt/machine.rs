//! The commands on a state machine: scenarios, conditions, and tests.

use super::session::{Session, refused, with_machine};
use crate::commands::{simulate, verify};
use crate::shell::files::{file_stem, write_atomically};
use crate::shell::{Common, Failure, Status, diagnostics, output};
use setcert_certificate::machine::Machine;
use setcert_certificate::syntax::{Ast, Document, Kind};
use setcert_machines::testing::Tree;
use setcert_machines::verification::{Finding, Subject, Verifier};
use std::time::{Duration, Instant};

/// There is no result if this is none of these commands.
pub fn obey(
    session: &mut Session,
    command: &Ast,
    document: &Document,
) -> Result<Option<Status>, Failure> {
    let (name, arguments) = command.as_call().unwrap_or_default();
    // For a file `a-b.slog`, {log} names its command `check_vcs_a-b`.
    let is_check = document.text(command.span).starts_with("check_vcs_");
    match (name, arguments) {
        (">>", [_, _]) => {
            let play = |machine: &Machine| {
                simulate::play(command, session.parameters.as_ref(), machine, &session.common)
            };
            return with_machine(document, |machine| play(machine)).map(Some);
        }
        ("setpp", [predicate]) => session.parameters = Some(predicate.clone()),
        ("vcg", [file]) => output::line(&format!(
            "No file of conditions is needed: `setcert verify {}` makes and decides them all.",
            file.as_call().unwrap_or_default().0
        ))?,
        _ if is_check
            || matches!(
                (name, arguments.len()),
                ("vcgce" | "vcace", 1) | ("findh", 0 | 1 | 4) | ("findhn", 1 | 2)
            ) =>
        {
            let common = with_time(&session.common, arguments, is_check);
            with_machine(document, |machine| conditions(machine, command, is_check, &common))?
        }
        ("ttf", [name]) => {
            (session.test_name, session.tree) =
                (Some(name.as_call().map_or(name.to_string(), |it| it.0.into())), None)
        }
        ("applydnf", [request]) => {
            session.tree = Some(with_machine(document, |machine| {
                Tree::new(request, machine).map_err(|it| refused(document, request, it))
            })?)
        }
        ("applysp" | "applyst" | "applyii" | "applysc" | "applyex", [_, _, ..])
        | ("prunett" | "gentc" | "writett" | "writetc" | "exporttt", _) => {
            let common = with_time(&session.common, arguments, matches!(name, "prunett" | "gentc"));
            let tree = session.tree.as_mut().ok_or_else(|| {
                refused(
                    document,
                    command,
                    "there is no tree of tests: start one with applydnf(op(Inputs))",
                )
            })?;
            with_machine(document, |machine| {
                tests(
                    tree,
                    command,
                    session.test_name.as_deref().unwrap_or("tests"),
                    machine,
                    &common,
                )
            })?
        }
        _ => return Ok(None),
    }
    Ok(Some(Status::Success))
}

/// An integer among the arguments of some commands is their time limit, in milliseconds.
fn with_time(common: &Common, arguments: &[Ast], takes_time: bool) -> Common {
    let given = arguments
        .iter()
        .find_map(|it| if let Kind::Int(it) = &it.kind { u32::try_from(it).ok() } else { None });
    let mut common = common.clone();
    common.timeout =
        given.filter(|_| takes_time).map_or(common.timeout, |it| Duration::from_millis(it.into()));
    common
}

/// Every failure is shown with its counterexample and with the hypotheses that it lacks, so the
/// commands differ only in which conditions they show.
fn conditions<'a>(
    machine: &'a Machine<'a>,
    command: &Ast,
    shows_all: bool,
    common: &Common,
) -> Result<(), Failure> {
    let (document, (name, arguments)) =
        (machine.program.document, command.as_call().unwrap_or_default());
    let located = |error| diagnostics::failure(document, &error);
    let (mut subjects, verifier) =
        (Subject::all(machine).map_err(located)?, Verifier::new(machine, None));
    let named = arguments.first().filter(|_| name != "-" && (!shows_all || arguments.len() == 3));
    if let Some((first, (wanted, _))) = named.and_then(|it| Some((it, it.as_call()?))) {
        subjects.retain(|subject| subject.name() == wanted);
        if subjects.is_empty() {
            return Err(refused(document, first, "there is no such condition"));
        }
    }
    let mut outcomes = Vec::new();
    for subject in &subjects {
        let outcome = verifier.decide(subject, &common.limits(Instant::now())).map_err(located)?;
        if shows_all || subjects.len() == 1 || !matches!(outcome.finding, Finding::Holds) {
            verify::text::result(machine, subject, &outcome, &outcomes)?;
        }
        outcomes.push(outcome);
    }
    output::line(&verify::text::summary(&outcomes, 0))
}

fn tests(
    tree: &mut Tree,
    command: &Ast,
    name: &str,
    machine: &Machine,
    common: &Common,
) -> Result<(), Failure> {
    let (document, limits) = (machine.program.document, || common.limits(Instant::now()));
    match command.as_call().unwrap_or_default() {
        ("prunett", _) => tree.prune(machine, &limits),
        ("gentc", _) => match tree.generate(machine, &limits) {
            0 => {}
            open => diagnostics::note(&format!(
                "note: {open} of the classes have no test; prunett removes those that are empty"
            )),
        },
        ("writett", _) => tree.outline().iter().try_for_each(|line| output::line(line))?,
        ("writetc", wanted) => {
            let found = tree.tests(wanted.first().and_then(Ast::as_call).map(|it| it.0));
            if let (Some(label), true) = (wanted.first(), found.is_empty()) {
                return Err(refused(document, label, "there is no test with this label"));
            }
            found.into_iter().try_for_each(|(label, values)| {
                output::line(&format!("{label} is:")).and_then(|()| output::model(values))
            })?
        }
        ("exporttt", _) => {
            let file = file_stem(&format!("{name}_{}-tt", tree.operation)) + ".slog";
            write_atomically(file.as_ref(), tree.export().as_bytes())?;
            output::line(&format!("the tests are in {file}"))?
        }
        (tactic, arguments) => {
            tree.apply(tactic, arguments, machine).map_err(|it| refused(document, command, it))?
        }
    }
    Ok(())
}
