//! The interactive prompt: `setcert` with no command.

mod editor;
mod loaded;

mod session;

mod machine;
mod program;

use super::answers;
use crate::shell::diagnostics::Reporter;
use crate::shell::{Failure, Status, diagnostics, interrupt, output};
use editor::{Editor, Input};
use loaded::Origin;
use session::Session;
use setcert_analysis::build::add_goal;
use setcert_analysis::build::{all, conjuncts};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Document, ItemKind, Span, parse_term};
use setcert_certify::{Enumeration, Limits, Step};
use std::time::Instant;

pub fn run() -> Result<Status, Failure> {
    let (mut editor, mut session) = (Editor::new()?, Session::default());
    if editor.is_interactive() {
        output::line(concat!("setcert ", env!("CARGO_PKG_VERSION"), ". Type help. for help."))?;
    }
    let mut status = Status::Success;
    loop {
        editor.complete_names_of(&session.loaded.document);
        let text = match editor.sentence()? {
            Input::Text(text) => text,
            Input::Cancelled => continue,
            Input::End => break,
        };
        if matches!(
            parse_term(&text, 0).as_ref().map(Ast::as_call),
            Ok(Some(("halt" | "quit" | "exit", [])))
        ) {
            break;
        }
        status = status.max(match obey(&mut session, &text, &mut editor) {
            Ok(status) | Err(Failure::Reported(status)) => status,
            Err(Failure::ClosedPipe) => return Err(Failure::ClosedPipe),
            Err(failure) => {
                failure.report();
                Status::BadInput
            }
        });
    }
    // A person has seen each fault already. A script has only the exit status.
    Ok(if editor.is_interactive() { Status::Success } else { status })
}

/// Commands may be joined by `&`. From the first conjunct that is none, the rest is a goal.
fn obey(session: &mut Session, text: &str, editor: &mut Editor) -> Result<Status, Failure> {
    if let Some(clauses) = as_program(text, &session.loaded.document) {
        return session.load(Some(Origin::Text(clauses)), false);
    }
    let (mut status, mut done) = (Status::Success, 0);
    loop {
        let mut document = session.loaded.document.clone();
        let whole = add_goal(&mut document, "<prompt>", text)
            .map_err(|error| diagnostics::failure(&document, &error))?;
        let parts = conjuncts(&whole);
        let Some(&command) = parts.get(done) else { return Ok(status) };
        let (name, arguments) = command.as_call().unwrap_or_default();
        let is_own = Program::new(&document).clauses((name, arguments.len())).next().is_some();
        let is_ours =
            matches!(name, "help" | "ground" | "noground" | "reload" | "consult" | "add_lib")
                || name.starts_with("check_vcs_")
                || name == "-";
        let obeyed = interrupt::catching(|| match is_own && !is_ours {
            true => Ok(None),
            false => program::obey(session, command, &document)
                .transpose()
                .or_else(|| machine::obey(session, command, &document).transpose())
                .transpose(),
        })?;
        let Some(obeyed) = obeyed else {
            let rest = Ast {
                span: Span { end: parts[parts.len() - 1].span.end, ..command.span },
                ..all(parts[done..].iter().copied().cloned().collect())
            };
            let is_whole = done == 0 || document.parse_goal(document.text(rest.span)).is_err();
            return Ok(status.max(answer(
                session,
                if is_whole { &whole } else { &rest },
                &document,
                editor,
            )?));
        };
        (status, done) = (status.max(obeyed), done + 1);
    }
}

fn answer(
    session: &Session,
    goal: &Ast,
    document: &Document,
    editor: &mut Editor,
) -> Result<Status, Failure> {
    let (program, limits) = (Program::new(document), || session.common.limits(Instant::now()));
    let limits =
        || if session.has_timeout { limits() } else { Limits { deadline: None, ..limits() } };
    let (enumeration, found) =
        Enumeration::new((goal, program.goals().1), &program, session.is_ground, &limits());
    let status = Reporter::new(document).report(found);
    let Some(mut enumeration) = enumeration else { return Ok(status) };
    interrupt::catching(|| {
        let mut wants_all = !editor.is_interactive();
        while let Some(step) = enumeration.next() {
            let number = match step {
                Step::Line(line) => output::line(&line).map(|()| None)?,
                Step::Answer(number, answer) => {
                    output::line(&answer.to_string()).map(|()| Some(number))?
                }
            };
            if number.is_some() && number == session.answer_limit && !editor.is_interactive() {
                break;
            } else if wants_all || number.is_none() || enumeration.is_complete() {
                continue;
            }
            match editor.reply("Another answer? (y/n/all) ")?.as_str() {
                "y" | "yes" | ";" => {}
                "a" | "all" => wants_all = true,
                _ => break,
            }
        }
        match enumeration.finish(&limits()) {
            Ok(summary) => answers::print(&summary).map(|()| answers::status(&summary)),
            Err(cause) => Ok(diagnostics::bug("the goal", &cause)),
        }
    })
}

/// The clauses with bodies or the directives that a text has, also inside `assert((...))`. They
/// cannot be meant as a goal.
fn as_program(text: &str, loaded: &Document) -> Option<String> {
    let inner = text
        .trim()
        .strip_prefix("assert(")
        .and_then(|it| it.strip_suffix('.')?.trim_end().strip_suffix(')'))
        .map(str::trim);
    let asserted = inner
        .into_iter()
        .flat_map(|it| [it.strip_prefix('(').and_then(|it| it.strip_suffix(')')), Some(it)])
        .flatten();
    asserted.map(|it| format!("{it}.")).chain([text.into()]).find(|text| {
        let items = loaded.parse_items(text).unwrap_or_default();
        items.iter().any(|it| {
            matches!(it.kind, ItemKind::Clause { body: Some(_), .. } | ItemKind::Directive(_))
        })
    })
}
