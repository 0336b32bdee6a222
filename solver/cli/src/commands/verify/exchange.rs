//! The results in the formats that CI servers read: JUnit's XML, and SARIF 2.1.0.

use super::report::Report;
use super::text::causes;
use maud::html;
use serde_json::{Value, json};
use setcert_analysis::{Diagnostic, Severity};
use setcert_certificate::syntax::{Document, Span};
use setcert_check::internal::printable;
use setcert_machines::verification::{Finding, Outcome, Subject};

const RULES: [(&str, &str); 4] = [
    ("obligation-fails", "An obligation of the state machine fails"),
    ("obligation-unknown", "An obligation of the state machine has no verdict"),
    ("error", "The specification cannot be read"),
    ("warning", "The specification probably does not say what was meant"),
];

fn details(report: &Report, subject: &Subject, outcome: &Outcome) -> String {
    let (name, mut lines) = (subject.name(), causes(report.machine, outcome));
    lines.insert(
        0,
        match &outcome.finding {
            Finding::Fails(counterexample) => format!(
                "{name} fails: {}",
                setcert_analysis::words::equations(&counterexample.values)
            ),
            Finding::Impossible(_) => format!("{name} fails: {}", subject.impossibility()),
            Finding::Unknown(reason) | Finding::Bug(reason) => {
                format!("{name} is unknown: {reason}")
            }
            Finding::Holds => format!("{name} holds"),
        },
    );
    lines.join("\n")
}

/// XML has no way to write control characters, or two of the others.
fn xml(markup: maud::Markup) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n",
        printable(&markup.0).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
    )
}

pub fn junit(report: &Report) -> String {
    let seconds = |it: &Outcome| (it.solve_time + it.check_time).as_secs_f64();
    let count = |word| report.outcomes.iter().filter(|it| it.finding.word() == word).count();
    let (title, document) = (report.title, report.machine.program.document);
    xml(html! {
        testsuites { testsuite name=(title) tests=(report.outcomes.len()) failures=(count("fails")) errors=(count("unknown")) skipped="0"
            time=(format!("{:.3}", report.outcomes.iter().map(seconds).sum::<f64>())) {
            @for (subject, outcome) in report.subjects.iter().zip(report.outcomes) {
                testcase name=(subject.name()) classname=(title) time=(format!("{:.3}", seconds(outcome))) {
                    @match outcome.finding.word() {
                        "fails" => failure type="fails" message={ (subject.name()) " fails" } { (details(report, subject, outcome)) },
                        "unknown" => error type="unknown" message={ (subject.name()) " is unknown" } { (details(report, subject, outcome)) },
                        _ => {}
                    }
                }
            }
            system-err { @for warning in report.warnings { (placed(document, warning)) "\n" } }
        } }
    })
}

fn placed(document: &Document, diagnostic: &Diagnostic) -> String {
    let place = document.locate(diagnostic.span);
    format!("{}:{}:{}: {}", place.file, place.line, place.column, diagnostic.message)
}

/// For a specification that could not be verified, so that no earlier result stands for it.
pub fn junit_of_errors(title: &str, document: &Document, found: &[Diagnostic]) -> String {
    xml(html! {
        testsuites { testsuite name=(title) tests="1" failures="0" errors="1" skipped="0" time="0" {
            testcase name="specification" classname=(title) time="0" {
                error type="input" message="the specification has an error" { @for it in found { (placed(document, it)) "\n" } }
            }
        } }
    })
}

fn result(rule: &str, level: &str, message: &str, document: &Document, span: Span) -> Value {
    let (start, end) = (document.locate(span), document.locate(Span { start: span.end, ..span }));
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
    let uri: String = start
        .file
        .bytes()
        .map(|it| if is_plain(it) { char::from(it).into() } else { format!("%{it:02X}") })
        .collect();
    let region = json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column});
    // In a message, braces would be placeholders only beside arguments, but `[text](target)` is a link.
    let text = printable(message).replace("](", "\\](");
    json!({
        "ruleId": rule, "level": level, "message": {"text": text},
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}],
    })
}

pub fn sarif(document: &Document, found: &[Diagnostic], report: Option<&Report>) -> String {
    let of_diagnostic = |it: &Diagnostic| {
        let level = if it.severity == Severity::Error { "error" } else { "warning" };
        result(level, level, &it.message, document, it.span)
    };
    let mut results: Vec<Value> = found.iter().map(of_diagnostic).collect();
    for (report, (subject, outcome)) in report
        .into_iter()
        .flat_map(|it| it.subjects.iter().zip(it.outcomes).map(move |pair| (it, pair)))
    {
        let rule = format!("obligation-{}", outcome.finding.word());
        if !matches!(outcome.finding, Finding::Holds) {
            results.push(result(
                &rule,
                "error",
                &details(report, subject, outcome),
                document,
                outcome.place().unwrap_or(subject.place()),
            ));
        }
    }
    let rules = RULES.map(|(id, text)| json!({"id": id, "shortDescription": {"text": text}}));
    let driver = json!({"name": "setcert", "version": env!("CARGO_PKG_VERSION"), "rules": rules});
    let run =
        json!({"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results});
    format!("{:#}\n", json!({"version": "2.1.0", "runs": [run]}))
}
