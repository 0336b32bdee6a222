//! The interactive prompt: `setcert` with no command.

mod editor;
mod loaded;

use super::answers;
use crate::shell::diagnostics::Reporter;
use crate::shell::{Failure, Status, diagnostics, interrupt, output};
use editor::{Editor, Input};
use loaded::{Loaded, Origin};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, ItemKind, Kind, parse_items, parse_term};
use setcert_certify::{Enumeration, Limits, Step};

const HELP: &str = "\
Type a goal and end it with a full stop, as in  un(A,B,{1,2}) & 1 nin B.
It may take several lines. After an answer, type y for the next, a for all, or n to stop.

  consult('file.slog').     load a file's clauses
  consult_lib.              load the standard library
  reload.                   read the loaded files again
  p(X) :- X in {1,2}.       add a clause (write a fact as  p(3) :- true.)
  ground.  noground.        give ground solutions, or solved forms (the default)
  type_check.  notype_check.
  help.  halt.

Tab completes a name, and the arrow keys recall earlier goals. Ctrl-C stops a goal, Ctrl-D exits.";

#[derive(Default)]
struct Prompt {
    loaded: Loaded,
    is_ground: bool,
}

pub fn run() -> Result<Status, Failure> {
    let (mut editor, mut prompt) = (Editor::new()?, Prompt::default());
    if editor.is_interactive() {
        output::line(concat!("setcert ", env!("CARGO_PKG_VERSION"), ". Type help. for help."))?;
    }
    let mut status = Status::Success;
    loop {
        editor.complete_names_of(&prompt.loaded.document);
        let text = match editor.sentence()? {
            Input::Text(text) => text,
            Input::Cancelled => continue,
            Input::End => break,
        };
        let term = parse_term(&text, 0).ok();
        let command = term.as_ref().and_then(Ast::as_call);
        if matches!(command, Some(("halt" | "quit" | "exit", []))) {
            break;
        }
        status = status.max(match prompt.obey(&text, command, &mut editor) {
            Ok(status) => status,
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

impl Prompt {
    fn obey(
        &mut self,
        text: &str,
        command: Option<(&str, &[Ast])>,
        editor: &mut Editor,
    ) -> Result<Status, Failure> {
        match command {
            Some(("help", [])) => output::line(HELP)?,
            Some((name @ ("ground" | "noground"), [])) => self.is_ground = name == "ground",
            Some(("reload", [])) => self.load(None)?,
            Some(("consult" | "add_lib", [file])) => match (&file.kind, file.as_call()) {
                (Kind::Str(name), _) => self.load(Some(Origin::file(name)))?,
                (_, Some((name, []))) => self.load(Some(Origin::file(name)))?,
                _ => return Err(Failure::new("expected a file name in quotes")),
            },
            Some((name @ ("consult_lib" | "type_check" | "notype_check"), [])) => {
                self.load(Some(Origin::Text(format!(":- {name}."))))?;
            }
            _ if is_program(text) => self.load(Some(Origin::Text(text.into())))?,
            _ => return self.answer(text, editor),
        }
        Ok(Status::Success)
    }

    fn load(&mut self, origin: Option<Origin>) -> Result<(), Failure> {
        self.loaded.reload_with(origin)?;
        let items = self.loaded.document.items.iter();
        match items.filter(|item| matches!(item.kind, ItemKind::Clause { .. })).count() {
            1 => output::line("1 clause is loaded"),
            count => output::line(&format!("{count} clauses are loaded")),
        }
    }

    fn answer(&self, text: &str, editor: &mut Editor) -> Result<Status, Failure> {
        let mut document = self.loaded.document.clone();
        let goal = document.add_goal("<prompt>", text);
        let goal = goal.map_err(|error| diagnostics::failure(&document, &error))?;
        let program = Program::new(&document);
        let limits = Limits { interrupt: Some(interrupt::flag()), ..Limits::default() };
        let (enumeration, found) =
            Enumeration::new((&goal, program.goals().1), &program, self.is_ground, &limits);
        let status = Reporter::new(&document).report(found);
        let Some(mut enumeration) = enumeration else { return Ok(status) };
        interrupt::catching(|| {
            let mut wants_all = !editor.is_interactive();
            while let Some(step) = enumeration.next() {
                match &step {
                    Step::Line(line) => output::line(line)?,
                    Step::Answer(_, answer) => output::line(&answer.to_string())?,
                }
                if wants_all || matches!(step, Step::Line(_)) || enumeration.is_complete() {
                    continue;
                }
                match editor.reply("Another answer? (y/n/all) ")?.as_str() {
                    "y" | "yes" | ";" => {}
                    "a" | "all" => wants_all = true,
                    _ => break,
                }
            }
            match enumeration.finish(&Limits::default()) {
                Ok(summary) => answers::print(&summary).map(|()| answers::status(&summary)),
                Err(cause) => Ok(diagnostics::bug("the goal", &cause)),
            }
        })
    }
}

/// Whether the text is clauses with bodies, or directives, and so cannot be meant as a goal.
fn is_program(text: &str) -> bool {
    let items = parse_items(text, 0).unwrap_or_default();
    items.iter().any(|item| {
        matches!(item.kind, ItemKind::Clause { body: Some(_), .. } | ItemKind::Directive(_))
    })
}
