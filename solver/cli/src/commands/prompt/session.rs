//! What the prompt remembers between commands.

use super::loaded::{Loaded, Origin};
use crate::shell::diagnostics::{self, Reporter};
use crate::shell::{Common, Failure, Status, output};
use setcert_analysis::{read_machine, review_file};
use setcert_certificate::machine::Machine;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Document, ItemKind};
use setcert_machines::testing::Tree;

#[derive(Default)]
pub struct Session {
    pub loaded: Loaded,
    pub is_ground: bool,
    /// How many answers a script gets, since ground ones may never end.
    pub answer_limit: Option<usize>,
    pub has_timeout: bool,
    pub common: Common,
    /// The predicate that `setpp` has named.
    pub parameters: Option<Ast>,
    /// The name that `ttf` has given, and the tree that `applydnf` has started.
    pub test_name: Option<String>,
    pub tree: Option<Tree>,
}

impl Session {
    /// Reads everything again, and then `origin`. Only its own faults are reported.
    pub fn load(&mut self, origin: Option<Origin>, is_mute: bool) -> Result<Status, Failure> {
        let known = review_file(&Program::new(&self.loaded.document));
        self.loaded.reload_with(origin)?;
        let (document, is_new) = (&self.loaded.document, |it: &setcert_analysis::Diagnostic| {
            known.iter().all(|old| old.message != it.message)
        });
        let status = Reporter::new(document)
            .report(review_file(&Program::new(document)).into_iter().filter(is_new));
        let items = document.items.iter();
        match items.filter(|item| matches!(item.kind, ItemKind::Clause { .. })).count() {
            _ if is_mute => {}
            1 => output::line("1 clause is loaded")?,
            count => output::line(&format!("{count} clauses are loaded"))?,
        }
        Ok(status)
    }
}

/// Runs a command on the loaded machine. Its warnings are for `verify` to give, and not for each command.
pub fn with_machine<T>(
    document: &Document,
    command: impl for<'a> FnOnce(&'a Machine<'a>) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let program = Program::new(document);
    match read_machine(&program) {
        (Some(machine), _) if !machine.roles.is_empty() => command(&machine),
        (Some(_), _) => Err(Failure::new("no state machine is loaded: use consult('file.slog')")),
        (None, found) => Err(Failure::Reported(
            Reporter::new(document).report(found.into_iter().filter(|it| it.is_error())),
        )),
    }
}

/// An error at a part of the command.
pub fn refused(document: &Document, part: &Ast, message: impl Into<String>) -> Failure {
    diagnostics::failure(document, &setcert_certificate::syntax::Error::new(part.span, message))
}
