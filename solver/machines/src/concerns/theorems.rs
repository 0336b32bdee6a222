//! Theorems that hold only because their hypotheses contradict each other.

use crate::extension::{clause_text, extended, read_as_in};
use setcert_analysis::Diagnostic;
use setcert_analysis::build::call;
use setcert_certificate::forms::{Form, Language};
use setcert_certificate::machine::{Machine, Obligation};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::quote_atom;
use setcert_certify::Asker;
use setcert_check::internal::table;

pub(super) fn vacuous<'a>(
    obligation: &Obligation<'a>,
    machine: &Machine<'a>,
    asker: &Asker,
) -> Option<Diagnostic> {
    let (theorem, claim) = (obligation.subject, machine.claim(obligation));
    let (name, mut hypotheses) =
        (quote_atom(theorem.name), [&claim.calls[..], &claim.types].concat());
    if asker.is_impossible(hypotheses.clone()) {
        let calls: Vec<_> = claim.calls.iter().map(ToString::to_string).collect();
        let message = format!(
            "{name} holds only because its hypotheses contradict each other: nothing satisfies {}",
            calls.join(" & ")
        );
        return Some(Diagnostic::warning(theorem.span, message));
    }
    let (head, body) = machine.program.only_clause(theorem.signature())?;
    let language = Language { program: machine.program, table: table() };
    let Form::Implies { premise, conclusion, is_negated: false } = language.form(body?) else {
        return None;
    };
    let document = extended(
        machine.program,
        &clause_text(&call("$premise", head), &read_as_in(premise.clone(), body)),
    )?;
    hypotheses.push(call("$premise", claim.denied()?.as_call()?.1));
    let is_meant = matches!(language.form(conclusion), Form::Truth(false));
    let message = format!(
        "{name} holds only because this premise is false in every state that satisfies the invariants"
    );
    let is_vacuous =
        !is_meant && Asker::new(&Program::new(&document), &asker.limits).is_impossible(hypotheses);
    is_vacuous.then(|| Diagnostic::warning(premise.span, message))
}
