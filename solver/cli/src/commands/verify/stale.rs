//! Certificates of obligations that the file no longer has in that form, which would spoil an audit.

use crate::shell::files::{CertificateFolder, file_stem};
use crate::shell::{Common, Failure};
use setcert_certificate::format::Question;
use setcert_certificate::machine::Machine;
use setcert_check::internal::{Audit, Budget};
use setcert_machines::verification::Subject;
use std::collections::HashSet;
use std::time::Instant;

/// Those of another machine, which share neither a name nor a clause with this one, are left alone.
pub fn remove<'a>(
    folder: &CertificateFolder,
    machine: &'a Machine<'a>,
    common: &Common,
) -> Result<(), Failure> {
    if !folder.is_wanted() {
        return Ok(());
    }
    let (mut audit, document, subjects) =
        (None, machine.program.document, Subject::all(machine).unwrap_or_default());
    let texts = document
        .items
        .iter()
        .filter(|it| !document.is_library(it.span))
        .map(|it| document.text(it.span));
    let clauses: HashSet<&str> =
        texts.filter(|it| it.contains(":-") || it.starts_with("variables")).collect();
    folder.remove_stale(|stem, certificate| {
        let name = match &certificate.source.question {
            Question::Obligation(name) => name,
            // A condition's goal starts with its name.
            Question::Goal(goal) => goal.split('(').next().unwrap_or(goal),
            Question::LeastModel(_) => return false,
        };
        let is_ours = subjects.iter().any(|it| it.name() == name)
            || certificate.source.items.iter().any(|item| clauses.contains(item.as_str()));
        let is_rejected =
            || match audit.get_or_insert_with(|| Audit::new(machine.program, Some(machine))) {
                Ok(audit) => audit.examine(certificate, Budget::default()).is_err(),
                Err(_) => false,
            };
        is_ours
            && file_stem(name) == stem
            && common.limits(Instant::now()).enforce(is_rejected) == Ok(true)
    })
}
