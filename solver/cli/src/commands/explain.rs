//! `setcert explain`: shows a certificate as a proof that a person can read.

use crate::shell::files::{protect, write_atomically};
use crate::shell::{Common, Failure, Status, diagnostics, input, output};
use maud::html;
use serde_json::json;
use setcert_certificate::format::Certificate;
use setcert_check::internal::{Budget, check_certificate, read_certificate};
use setcert_explain::{Detail, Explanation, page};
use std::path::PathBuf;
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  setcert explain proofs/goal-1.cert
  setcert explain proofs/lend_pi_limit.cert --html proof.html";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A certificate, or - for standard input
    #[arg(value_name = "CERT")]
    file: PathBuf,

    /// Show every step, and not only the argument
    #[arg(long)]
    full: bool,

    /// The file that the certificate is about, so that each place is given as a line of it
    #[arg(long, value_name = "FILE", conflicts_with = "full")]
    problem: Option<PathBuf>,

    /// Write the proof as a self-contained page instead
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    #[command(flatten)]
    common: Common,
}

pub fn run(arguments: Arguments) -> Result<Status, Failure> {
    arguments.common.apply();
    protect(&arguments.file);
    let limits = arguments.common.limits(Instant::now());
    limits.enforce(|| explain(&arguments)).unwrap_or_else(|limit| {
        diagnostics::note(&format!("{}: unknown: {}", arguments.file.display(), limit.0));
        Ok(Status::Unknown)
    })
}

fn explain(Arguments { file, full, problem, html, common }: &Arguments) -> Result<Status, Failure> {
    let bytes = read_certificate(file)
        .map_err(|error| Failure::new(format!("cannot read {}: {error}", file.display())))?;
    let checked = Certificate::decode(&bytes).and_then(|certificate| {
        let established = check_certificate(&certificate, Budget::default());
        Ok((established.map_err(|rejection| rejection.to_string())?.to_string(), certificate))
    });
    let (statement, certificate) = match checked {
        Ok(checked) => checked,
        Err(cause) => {
            diagnostics::note(&format!("{}: rejected: {cause}", file.display()));
            return Ok(Status::Fails);
        }
    };
    let document =
        problem.as_ref().map(|it| input::load(std::slice::from_ref(it), common)).transpose()?;
    let detail = if *full { Detail::Full } else { Detail::Argument(document.as_ref()) };
    let explanation = match Explanation::of(&certificate, detail) {
        Ok(explanation) => explanation,
        Err(cause) => return Ok(diagnostics::bug(&file.display().to_string(), &cause)),
    };
    if let Some(path) = &html {
        let content = html! {
            p { "The checker accepts this certificate: " code { (statement) } }
            (page::proof(&explanation, "step", usize::MAX, true))
            @if !certificate.source.items.is_empty() {
                details { summary { "The text that it is about" } pre { (certificate.source.items.join("\n")) } }
            }
        };
        write_atomically(path, page::page(&file.display().to_string(), content).as_bytes())?;
    }
    if common.json {
        let steps = explanation
            .steps
            .iter()
            .map(|it| json!({"statement": it.statement, "reason": it.reason}));
        output::json(&json!({
            "establishes": statement,
            "checked": true,
            "overview": explanation.overview,
            "steps": steps.collect::<Vec<_>>(),
            "formulas": output::object(&explanation.formulas),
        }))?;
    } else if html.is_none() {
        print(&statement, &explanation)?;
    }
    Ok(Status::Success)
}

fn print(
    statement: &str,
    Explanation { overview, steps, formulas }: &Explanation,
) -> Result<(), Failure> {
    output::line(&format!("{statement}\n\n{}\n", overview.join("\n")))?;
    let width = steps.len().to_string().len();
    for (number, step) in (1..).zip(steps) {
        let (first, rest) = step.statement.split_once('\n').unwrap_or((&step.statement, ""));
        output::line(&format!("{number:width$}. {first}   [{}]", step.reason))?;
        rest.lines().try_for_each(|line| output::line(&format!("{:width$}  {line}", "")))?;
    }
    if !formulas.is_empty() {
        output::line("\nwhere")?;
    }
    formulas.iter().try_for_each(|(label, formula)| output::line(&format!("{label} is {formula}")))
}
