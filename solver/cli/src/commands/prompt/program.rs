//! The commands that load, show and type clauses, and that set how goals are answered.

use super::loaded::Origin;
use super::session::{Session, refused};
use crate::shell::{Failure, Status, diagnostics, output};
use setcert_analysis::build::expanded;
use setcert_certificate::forms::{Form, Language};
use setcert_certificate::program::{Program, as_declaration};
use setcert_certificate::syntax::{Ast, Document, ItemKind, Kind};
use setcert_check::internal::table;
use std::time::Duration;

const HELP: &str = "\
Type a goal and end it with a full stop, as in  un(A,B,{1,2}) & 1 nin B.
It may take several lines. After an answer, type y for the next, a for all, or n to stop.

  consult('file.slog').     load a file's clauses
  consult_lib.              load the standard library
  reload.                   read the loaded files again
  p(X) :- X in {1,2}.       add a clause (write a fact as  assert(p(3)).)
  listing.  abolish.        print, or forget, your clauses
  ground.  noground.        give ground solutions, or solved forms (the default)
  timeout(Ms).              limit the time of each goal
  type_check.  notype_check.  reset_types.  idef_type(Name,T).
  type_of(p).  type_decs(td).  expand_type(T,E).
  initial >> op(In:value).  run a scenario; setpp(p). names its parameters
  check_vcs_NAME.           decide the conditions of a loaded -vc file; then findh. or vcgce(Name).
  ttf(name).  applydnf(op(In)).  applysp, applyst, applyii, applysc, applyex,
  prunett.  gentc.  writett.  writetc.  exporttt.        generate tests
  help.  halt.

Tab completes a name, and the arrow keys recall earlier goals. Ctrl-C stops a goal, Ctrl-D exits.";

/// There is no result if this is none of these commands.
pub fn obey(
    session: &mut Session,
    command: &Ast,
    document: &Document,
) -> Result<Option<Status>, Failure> {
    let (program, (name, arguments)) =
        (Program::new(document), command.as_call().unwrap_or_default());
    let directive = |text: String| Some(Origin::Text(format!(":- {text}.")));
    match (name, arguments) {
        ("help", []) | ("h", [_]) => output::line(HELP)?,
        ("ground" | "noground" | "groundsol" | "nogroundsol", []) => {
            const SAMPLE: usize = 10;
            (session.is_ground, session.answer_limit) =
                (!name.starts_with("no"), (name == "groundsol").then_some(SAMPLE))
        }
        ("timeout", [limit]) => {
            let milliseconds =
                if let Kind::Int(it) = &limit.kind { u32::try_from(it).ok() } else { None };
            let milliseconds = milliseconds
                .filter(|it| *it > 0)
                .ok_or_else(|| refused(document, limit, "expected a number of milliseconds"))?;
            (session.common.timeout, session.has_timeout) =
                (Duration::from_millis(milliseconds.into()), true);
        }
        ("reload", []) => return session.load(None, false).map(Some),
        ("consult" | "add_lib", [file, mode @ ..]) if mode.len() < 2 => {
            let file = match (&file.kind, file.as_call()) {
                (Kind::Str(name), _) => name,
                (_, Some((name, []))) => name,
                _ => return Err(refused(document, file, "expected a file name in quotes")),
            };
            return session
                .load(
                    Some(Origin::file(file)),
                    mode.iter().any(|it| it.as_call() == Some(("mute", &[]))),
                )
                .map(Some);
        }
        ("consult_lib" | "type_check" | "notype_check" | "reset_types", []) => {
            return session.load(directive(name.into()), false).map(Some);
        }
        ("prolog_call", [goal]) if matches!(goal.as_call(), Some(("op", _))) => {
            return session.load(directive(document.text(command.span).into()), true).map(Some);
        }
        ("idef_type", [name, meaning]) => {
            return session.load(directive(format!("def_type({name},{meaning})")), true).map(Some);
        }
        ("assert", [fact]) => {
            return session.load(Some(Origin::Text(format!("{fact}."))), false).map(Some);
        }
        ("abolish", []) => {
            session.loaded.forget_clauses();
            return session.load(None, false).map(Some);
        }
        ("listing", []) => {
            let own = document.items.iter().filter(|it| {
                matches!(it.kind, ItemKind::Clause { .. }) && !document.is_library(it.span)
            });
            own.into_iter().try_for_each(|item| output::line(document.text(item.span)))?
        }
        ("type_of", [predicate]) => {
            let found = declarations(&program, |_, subject| {
                subject.as_call().map(|it| it.0) == predicate.as_call().map(|it| it.0)
            });
            if found.is_empty() {
                return Err(refused(
                    document,
                    predicate,
                    format!("no type is declared for {predicate}"),
                ));
            }
            found.iter().try_for_each(|line| output::line(line))?
        }
        ("type_decs", [kind]) => {
            let keywords: &[&str] = match kind.as_call() {
                Some(("td", [])) => &["def_type", "dec_type"],
                Some(("pt", [])) => &["dec_p_type"],
                Some(("ppt", [])) => &["dec_pp_type"],
                _ => return Err(refused(document, kind, "expected td, pt or ppt")),
            };
            declarations(&program, |keyword, _| keywords.contains(&keyword))
                .iter()
                .try_for_each(|line| output::line(line))?
        }
        ("expand_type", [written, result]) => {
            output::line(&format!("{result} = {}", expanded(written, &program)))?
        }
        ("time" | "call", [_, _]) => {
            let message = format!(
                "{name}/2 is not supported: `setcert solve --json` gives a goal's time, and each answer shows its constraints"
            );
            return Err(refused(document, command, message));
        }
        _ if name != "true"
            && matches!(
                Language { program: &program, table: table() }.form(command),
                Form::Truth(true)
            ) =>
        {
            diagnostics::note(&format!("note: {command} has no effect: the search needs no tuning"))
        }
        _ => return Ok(None),
    }
    Ok(Some(Status::Success))
}

/// The text of each declaration of types that is in force, and whose keyword and subject are wanted.
fn declarations<'a>(program: &Program<'a>, is_wanted: impl Fn(&str, &Ast) -> bool) -> Vec<&'a str> {
    let names = program.type_names.values().map(|it| it.0);
    let mut positions: Vec<usize> =
        names.chain(program.predicate_types.values().map(|it| it.0)).collect();
    positions.sort_unstable();
    let items = positions.into_iter().map(|position| &program.document.items[position]);
    items
        .filter(|item| as_declaration(item).is_some_and(|it| is_wanted(it.0, &it.1[0])))
        .map(|it| program.document.text(it.span))
        .collect()
}
