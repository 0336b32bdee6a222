//! The results of `verify`, for a terminal or as JSON.

use crate::shell::Failure;
use crate::shell::output::{self, Tone};
use serde_json::{Value, json};
use setcert_analysis::words::{counted, located};
use setcert_certificate::machine::{Machine, Purpose};
use setcert_machines::traces::{Reach, Trace};
use setcert_machines::verification::{Counterexample, Finding, Outcome, Subject};

const INDENT: &str = "        ";

fn is_theorem(subject: &Subject) -> bool {
    subject.obligation().is_some_and(|it| it.purpose == Purpose::Theorem)
}

pub fn json<'a>(
    machine: &Machine<'a>,
    subject: &Subject<'a>,
    outcome: &Outcome,
    path: Option<String>,
) -> Result<(), Failure> {
    let document = machine.program.document;
    let mut object = json!({
        "obligation": subject.name(),
        "status": outcome.finding.word(),
        "checked": outcome.certificate.is_some(),
        "uses": outcome.uses.as_deref().unwrap_or_default(),
    });
    match &outcome.finding {
        Finding::Fails(counterexample) => {
            object["counterexample"] = output::object(&counterexample.values);
            if let Some(breach) = &counterexample.breach {
                object["broken"] = output::part(document, breach.part);
                object["broken"]["where"] = output::object(&breach.locals);
            }
            if !counterexample.missing.is_empty() {
                object["missing_hypotheses"] = json!(counterexample.missing);
            }
            match &counterexample.reach {
                Reach::Reached(trace) => add_trace(&mut object, trace),
                Reach::NotWithin(depth) => object["no_trace_within"] = json!(depth),
                Reach::Unknown => {}
            }
        }
        Finding::Impossible(guards) => {
            object["reason"] = subject.impossibility().into();
            if !guards.is_empty() {
                object["blocked_by"] =
                    guards.iter().map(|it| output::part(document, *it)).collect();
            }
        }
        Finding::Unknown(reason) => object["reason"] = reason.as_str().into(),
        Finding::Holds | Finding::Bug(_) => {}
    }
    if is_theorem(subject) {
        object["claim"] = subject.claim(machine).into();
    }
    output::add_record(&mut object, outcome.solve_time, outcome.check_time, path);
    output::json(&object)
}

fn add_trace(object: &mut Value, trace: &Trace) {
    let step = |(number, moment): (usize, &setcert_machines::Moment)| {
        let (arguments, state) = (output::object(&moment.arguments), output::object(&moment.state));
        match number {
            0 => json!({"initial": moment.name, "arguments": arguments, "state": state}),
            _ => json!({"operation": moment.name, "arguments": arguments, "state": state}),
        }
    };
    object["reachable"] = true.into();
    object["trace"] = trace.moments.iter().enumerate().map(step).collect();
    object["shortest"] = trace.is_shortest.into();
    object["scenario"] = trace.scenario.as_str().into();
}

pub fn result<'a>(
    machine: &Machine<'a>,
    subject: &Subject<'a>,
    outcome: &Outcome,
    earlier: &[Outcome],
) -> Result<(), Failure> {
    let (tone, remark) = match &outcome.finding {
        Finding::Holds => (Tone::Good, uses(outcome)),
        Finding::Impossible(_) => {
            (Tone::Bad, format!(": {}{}", subject.impossibility(), uses(outcome)))
        }
        Finding::Fails(_) => (Tone::Bad, String::new()),
        Finding::Unknown(reason) | Finding::Bug(reason) => (Tone::Open, format!(": {reason}")),
    };
    let word = format!("{:7}", outcome.finding.word());
    output::verdict("", tone, &word, &format!(" {}{remark}", subject.name()))?;
    if is_theorem(subject) {
        output::line(&format!("{INDENT}claim: no values satisfy {}", subject.claim(machine)))?;
    }
    if let Finding::Fails(counterexample) = &outcome.finding {
        output::table(INDENT, &counterexample.rows())?;
    }
    let mut lines = causes(machine, outcome);
    let is_shown =
        |run: &&Trace| earlier.iter().filter_map(trace_of).any(|it| it.scenario == run.scenario);
    if let Some(trace) = trace_of(outcome).filter(is_shown) {
        lines.truncate(lines.len() - trace.lines().len() - 1);
        lines.push(format!("a run that is shown above breaks the invariant: {}", trace.scenario));
    }
    lines.iter().try_for_each(|line| output::line(&format!("{INDENT}{line}")))
}

fn trace_of(outcome: &Outcome) -> Option<&Trace> {
    match &outcome.finding {
        Finding::Fails(it) if let Reach::Reached(trace) = &it.reach => Some(trace),
        _ => None,
    }
}

/// What is said of a failure besides its values, line by line.
pub fn causes(machine: &Machine, outcome: &Outcome) -> Vec<String> {
    let document = machine.program.document;
    match &outcome.finding {
        Finding::Impossible(guards) => {
            guards.iter().map(|it| format!("blocked at {}", located(document, *it))).collect()
        }
        Finding::Fails(counterexample) => {
            let trace = trace_of(outcome).map(Trace::lines).unwrap_or_default();
            let broken = counterexample.breach.iter().map(|it| it.text(document));
            broken.chain(diagnosis(counterexample)).chain(trace).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether the system is wrong or the invariants are weak, as far as that is known.
pub fn diagnosis(counterexample: &Counterexample) -> Option<String> {
    Some(match &counterexample.reach {
        _ if !counterexample.missing.is_empty() => {
            format!("it holds with the hypothesis {}", counterexample.missing.join(" & "))
        }
        Reach::Reached(trace) => {
            let length = counted(trace.moments.len() - 1, "step");
            format!(
                "this run of {length} breaks the invariant{}:",
                if trace.is_shortest { ", and no shorter one does" } else { "" }
            )
        }
        Reach::NotWithin(0) => {
            "no initial state breaks the invariant: look at runs with a greater --depth".into()
        }
        Reach::NotWithin(depth) => format!(
            "no run of up to {} breaks the invariant, so another invariant is probably missing: {}, or look further with --depth",
            counted(*depth, "step"),
            if counterexample.has_resisted_inference { "write it yourself" } else { "try --infer" }
        ),
        Reach::Unknown => return None,
    })
}

pub fn uses(outcome: &Outcome) -> String {
    let names = outcome.uses.as_ref().filter(|names| !names.is_empty());
    names.map(|names| format!(" (uses {})", names.join(", "))).unwrap_or_default()
}

pub fn summary(outcomes: &[Outcome], warnings: usize) -> String {
    let count = |word| outcomes.iter().filter(|it| it.finding.word() == word).count();
    format!(
        "{}: {} hold, {} fail, {} unknown. The checker accepted {}.{}",
        counted(outcomes.len(), "obligation"),
        count("holds"),
        count("fails"),
        count("unknown"),
        counted(outcomes.len() - count("unknown"), "certificate"),
        if warnings > 0 { format!(" {}.", counted(warnings, "warning")) } else { String::new() }
    )
}
