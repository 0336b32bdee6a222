//! `setcert simulate`: runs a scenario, and prints each state.

use crate::shell::diagnostics::Reporter;
use crate::shell::output::{self, Tone};
use crate::shell::{Common, Failure, Status, diagnostics, input};
use serde_json::json;
use setcert_analysis::build::add_goal;
use setcert_analysis::words::{equations, located};
use setcert_certificate::machine::Machine;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Document, decode};
use setcert_machines::Moment;
use setcert_machines::simulation::{Step, Stop, simulate, steps};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  setcert simulate spec.slog 'initial >> add(Item:pen) >> 3:tick >> count(Total)'
  setcert simulate spec.slog '[Level:3,Queue:{a,b}] >> serve(Who) >> add(Item:Who)'
  setcert simulate spec.slog 'setpp(small). initial >> add(Item:[[pen,ink]])'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The specification, or - for standard input
    #[arg(value_name = "SPEC")]
    file: PathBuf,

    /// An initial state and operations, joined by >>; or a file that holds them, or - for standard input
    #[arg(value_name = "SCENARIO")]
    scenario: OsString,

    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { file, scenario, common }: Arguments) -> Result<Status, Failure> {
    let mut document = input::load(&[&file], &common)?;
    let (name, bytes) = match Path::new(&scenario) {
        path if path == "-" || path.is_file() => {
            let bytes = setcert_check::internal::read_certificate(path);
            (
                path.display().to_string(),
                bytes.map_err(|error| {
                    Failure::new(format!("cannot read {}: {error}", path.display()))
                })?,
            )
        }
        _ => ("<scenario>".into(), scenario.into_encoded_bytes()),
    };
    let text = decode(&bytes)
        .map_err(|cause| Failure::new(format!("cannot read the scenario: {cause}")))?;
    let (parameters, scenario) = read(&mut document, &name, &text)?;
    let program = Program::new(&document);
    play(&scenario, parameters.as_ref(), &input::machine(&program, &common)?.0, &common)
}

/// The argument of a `setpp(p).` in front, and the scenario.
fn read(document: &mut Document, name: &str, text: &str) -> Result<(Option<Ast>, Ast), Failure> {
    let is_command = |end: &usize| {
        matches!(
            document.parse_goal(&text[..*end]).as_ref().map(Ast::as_call),
            Ok(Some(("setpp", [_])))
        )
    };
    let end = text.match_indices('.').map(|it| it.0 + 1).take(100).find(is_command).unwrap_or(0);
    // The rest keeps its lines and columns.
    let blank: String = text[..end].chars().map(|it| if it == '\n' { it } else { ' ' }).collect();
    let mut add = |text: &str| {
        add_goal(document, name, text).map_err(|error| diagnostics::failure(document, &error))
    };
    let command = (end > 0).then(|| add(&text[..end])).transpose()?;
    Ok((command.and_then(|it| it.as_call()?.1.first().cloned()), add(&(blank + &text[end..]))?))
}

pub(super) fn play<'a>(
    scenario: &Ast,
    parameters: Option<&Ast>,
    machine: &'a Machine<'a>,
    common: &Common,
) -> Result<Status, Failure> {
    let document = machine.program.document;
    let located = |error| diagnostics::failure(document, &error);
    let steps = common.preparing(|| steps(scenario, parameters, machine))?.map_err(located)?;
    let folder = common.certificate_folder()?;
    let run = simulate(machine, &steps, &|| common.limits(Instant::now())).map_err(located)?;
    Reporter::new(document).report(run.warnings);
    for (number, (moment, broken)) in run.moments.iter().enumerate() {
        let before = number.checked_sub(1).map(|it| &run.moments[it].0);
        print(number, moment, before, broken, &steps[number], common.json)?;
    }
    for (number, certificate) in &run.certificates {
        folder.write(&format!("step-{number}"), certificate)?;
    }
    folder.remove_other_numbers("step")?;
    let number = run.moments.len();
    run.stop.map_or(Ok(Status::Success), |it| {
        stop(number, &steps[number].name, &it, document, common.json)
    })
}

fn print(
    number: usize,
    moment: &Moment,
    before: Option<&Moment>,
    broken: &[String],
    step: &Step,
    as_json: bool,
) -> Result<(), Failure> {
    if as_json {
        let (arguments, state) = (output::object(&moment.arguments), output::object(&moment.state));
        return output::json(&json!({
            "step": number, "name": moment.name, "status": "fired", "checked": true,
            "arguments": arguments, "state": state, "breaks": broken,
        }));
    }
    output::line(
        format!("{number}. {}  {}", moment.name, equations(&moment.arguments)).trim_end(),
    )?;
    for (position, (name, now)) in moment.state.iter().enumerate() {
        let is_new = before.is_some_and(|it| it.state[position].1 != *now);
        output::line(&format!("   {} {name} = {now}", if is_new { "*" } else { " " }))?;
    }
    for name in step.tested.iter().filter(|name| !broken.contains(name)) {
        output::line(&format!("     this state is not found to break {name}"))?;
    }
    match broken {
        [] => Ok(()),
        _ => output::verdict(
            "     this state ",
            Tone::Bad,
            "breaks",
            &format!(" {}", broken.join(", ")),
        ),
    }
}

fn stop(
    number: usize,
    name: &str,
    stop: &Stop,
    document: &Document,
    as_json: bool,
) -> Result<Status, Failure> {
    let (word, reason, guards, status, tone) = match stop {
        Stop::Unknown(reason) => ("unknown", reason.as_str(), &[][..], Status::Unknown, Tone::Open),
        Stop::Bug(cause) => return Ok(diagnostics::bug(&format!("step {number}"), cause)),
        Stop::Blocked(guards) => (
            "blocked",
            "no run of the scenario can take this step",
            &guards[..],
            Status::Fails,
            Tone::Bad,
        ),
    };
    output::result(status, || {
        if as_json {
            let mut object = json!({"step": number, "name": name, "status": word, "checked": status == Status::Fails, "reason": reason});
            if !guards.is_empty() {
                object["blocked_by"] =
                    guards.iter().map(|it| output::part(document, *it)).collect();
            }
            return output::json(&object);
        }
        output::verdict(&format!("{number}. {name}  "), tone, word, &format!(": {reason}"))?;
        guards
            .iter()
            .try_for_each(|it| output::line(&format!("     blocked at {}", located(document, *it))))
    })
}
