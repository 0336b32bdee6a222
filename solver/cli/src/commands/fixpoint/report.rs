//! Prints what was found about the least model, for people or as JSON.

use super::request::{Kind, Request};
use super::{Answer, Arguments};
use crate::shell::files::CertificateFolder;
use crate::shell::output::{self, Tone};
use crate::shell::{Failure, Status};
use serde_json::{Value, json};
use setcert_analysis::words::excerpt;
use setcert_certificate::syntax::Document;
use setcert_fixpoint::{Iteration, Outcome};

pub fn iteration(Iteration { predicate, number, added, nodes }: &Iteration) -> String {
    let added =
        added.as_ref().map_or("atoms with variables".into(), |count| format!("{count} atoms"));
    format!("{predicate}: iteration {number} adds {added} ({nodes} BDD nodes)")
}

pub fn print(
    request: &Request,
    answer: &Answer,
    document: &Document,
    folder: &CertificateFolder,
    arguments: &Arguments,
) -> Result<Status, Failure> {
    let write = |certificate| folder.write(&request.certificate_name(), certificate);
    let path = answer.certificate.as_ref().ok().map(write).transpose()?.flatten();
    let is_unknown = matches!(answer.outcome, Outcome::Unknown(_));
    output::result(if is_unknown { Status::Unknown } else { Status::Success }, || {
        if !arguments.common.json {
            return for_people(request, answer, document, arguments.derivation);
        }
        let mut object = to_json(request, answer, arguments.derivation);
        output::add_record(&mut object, answer.solve_time, answer.check_time, path);
        output::json(&object)
    })
}

/// The verdict, or the number of atoms.
fn headline(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Sat { .. } => "sat".into(),
        Outcome::Unsat => "unsat".into(),
        Outcome::Solutions { count, .. } => {
            count.as_ref().map_or("infinite".into(), ToString::to_string)
        }
        Outcome::Unknown(_) | Outcome::Disagreement => "unknown".into(),
    }
}

/// Why there is no result, or why it is not checked.
fn caveat(answer: &Answer) -> Option<String> {
    match &answer.outcome {
        Outcome::Unknown(reason) => Some(reason.clone()),
        _ => answer.certificate.as_ref().err().map(|reason| format!("NOT CHECKED: {reason}")),
    }
}

fn to_json(request: &Request, answer: &Answer, wants_derivation: bool) -> Value {
    let (headline, checked) = (headline(&answer.outcome), answer.certificate.is_ok());
    let mut object = match &request.kind {
        Kind::Goal(number) => json!({"goal": number, "verdict": headline, "checked": checked}),
        Kind::Count(predicate) => {
            json!({"count": predicate.to_string(), "value": headline, "checked": checked})
        }
        Kind::List(predicate) => {
            json!({"list": predicate.to_string(), "value": headline, "checked": checked})
        }
    };
    match (&answer.outcome, &request.kind) {
        (Outcome::Sat { model, derivation, trace }, _) => {
            object["model"] = output::object(model);
            object["trace"] = json!(trace);
            if wants_derivation {
                object["derivation"] = json!(derivation);
            }
        }
        (Outcome::Solutions { listed, is_complete, .. }, Kind::List(predicate)) => {
            object["atoms"] = listed.iter().map(|values| predicate.atom(values)).collect();
            object["complete"] = json!(is_complete);
        }
        _ => {}
    }
    if let Some(reason) = caveat(answer) {
        object["reason"] = json!(reason);
    }
    object
}

fn for_people(
    request: &Request,
    answer: &Answer,
    document: &Document,
    wants_derivation: bool,
) -> Result<(), Failure> {
    let caveat = caveat(answer);
    let tone = if caveat.is_some() { Tone::Open } else { Tone::Good };
    let subject = match request.kind {
        Kind::Goal(_) => {
            format!("{request}: {}\n  ", excerpt(document.text(request.goal.span)))
        }
        _ => format!("{request}: "),
    };
    let remark = format!(" ({})", caveat.unwrap_or("checked".into()));
    output::verdict(&subject, tone, &headline(&answer.outcome), &remark)?;
    match (&answer.outcome, &request.kind) {
        (Outcome::Sat { model, derivation, trace }, _) => {
            output::model(model)?;
            let is_whole = wants_derivation || trace.is_empty();
            let (title, atoms) =
                if is_whole { ("derivation", derivation) } else { ("trace", trace) };
            if !atoms.is_empty() {
                output::line(&format!("  {title}:"))?;
            }
            (1..)
                .zip(atoms)
                .try_for_each(|(number, atom)| output::line(&format!("  {number:4}. {atom}")))
        }
        (Outcome::Solutions { listed, is_complete, .. }, Kind::List(predicate)) => {
            listed
                .iter()
                .try_for_each(|values| output::line(&format!("  {}", predicate.atom(values))))?;
            if *is_complete { Ok(()) } else { output::line("  ... (--limit N shows more)") }
        }
        _ => Ok(()),
    }
}
