//! The results of `verify`, for a terminal or as JSON.

use crate::shell::Failure;
use crate::shell::output::{self, Tone};
use serde_json::json;
use setcert_analysis::words::{counted, excerpt};
use setcert_certificate::machine::{Machine, Obligation, Purpose};
use setcert_certificate::syntax::Document;
use setcert_machines::verification::{Breach, Finding, Outcome};

pub fn json<'a>(
    machine: &Machine<'a>,
    obligation: &Obligation<'a>,
    outcome: &Outcome,
    path: Option<String>,
) -> Result<(), Failure> {
    let mut object = json!({
        "obligation": obligation.name,
        "status": outcome.finding.word(),
        "checked": outcome.certificate.is_some(),
        "uses": outcome.uses.as_deref().unwrap_or_default(),
    });
    match &outcome.finding {
        Finding::Fails(Some(counterexample)) => {
            object["counterexample"] = output::object(&counterexample.values);
            if let Some(breach) = &counterexample.breach {
                let document = machine.program.document;
                let place = document.locate(breach.part);
                object["broken"] = json!({
                    "part": document.text(breach.part),
                    "file": place.file,
                    "line": place.line,
                    "where": output::object(&breach.locals),
                });
            }
        }
        Finding::Fails(None) => object["reason"] = impossibility(obligation).into(),
        Finding::Unknown(reason) => object["reason"] = reason.as_str().into(),
        Finding::Holds | Finding::Bug(_) => {}
    }
    if obligation.purpose == Purpose::Theorem {
        object["claim"] = machine.claim(obligation).to_string().into();
    }
    output::add_record(&mut object, outcome.solve_time, outcome.check_time, path);
    output::json(&object)
}

pub fn result<'a>(
    machine: &Machine<'a>,
    obligation: &Obligation<'a>,
    outcome: &Outcome,
) -> Result<(), Failure> {
    let (tone, remark) = match &outcome.finding {
        Finding::Holds => (Tone::Good, uses(outcome)),
        Finding::Fails(None) => {
            (Tone::Bad, format!(": {}{}", impossibility(obligation), uses(outcome)))
        }
        Finding::Fails(Some(_)) => (Tone::Bad, String::new()),
        Finding::Unknown(reason) | Finding::Bug(reason) => (Tone::Open, format!(": {reason}")),
    };
    let word = format!("{:7}", outcome.finding.word());
    output::verdict("", tone, &word, &format!(" {}{remark}", obligation.name))?;
    if obligation.purpose == Purpose::Theorem {
        output::line(&format!("        claim: no values satisfy {}", machine.claim(obligation)))?;
    }
    if let Finding::Fails(Some(counterexample)) = &outcome.finding {
        output::table("        ", &counterexample.rows())?;
        if let Some(breach) = &counterexample.breach {
            output::line(&format!("        {}", broken(machine.program.document, breach)))?;
        }
    }
    Ok(())
}

pub fn uses(outcome: &Outcome) -> String {
    let names = outcome.uses.as_ref().filter(|names| !names.is_empty());
    names.map(|names| format!(" (uses {})", names.join(", "))).unwrap_or_default()
}

/// What it means that an obligation which asks for a model has none.
pub fn impossibility(obligation: &Obligation) -> &'static str {
    match obligation.purpose {
        Purpose::AxiomsSat => "no parameters satisfy the axioms",
        Purpose::InitialSat => "no initial state satisfies the invariant",
        _ => {
            "in no state that satisfies the invariants can it fire, and change the state if it has a V_"
        }
    }
}

pub fn broken(document: &Document, breach: &Breach) -> String {
    let place = document.locate(breach.part);
    let locals: Vec<_> =
        breach.locals.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    format!(
        "broken at {}:{}:{}: {}{}{}",
        place.file,
        place.line,
        place.column,
        excerpt(document.text(breach.part)),
        if locals.is_empty() { "" } else { ", where " },
        locals.join(", ")
    )
}

pub fn summary(outcomes: &[Outcome], warnings: usize) -> String {
    let count = |word| outcomes.iter().filter(|it| it.finding.word() == word).count();
    format!(
        "{} obligations: {} hold, {} fail, {} unknown. The checker accepted {} certificates.{}",
        outcomes.len(),
        count("holds"),
        count("fails"),
        count("unknown"),
        outcomes.len() - count("unknown"),
        if warnings > 0 { format!(" {}.", counted(warnings, "warning")) } else { String::new() }
    )
}
