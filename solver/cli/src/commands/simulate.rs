//! `setcert simulate`: runs a scenario, and prints each state.

use crate::shell::output::{self, Tone};
use crate::shell::{Common, Failure, Status, diagnostics, input};
use serde_json::json;
use setcert_analysis::build::{self, call, variable};
use setcert_analysis::scopes::free_variables;
use setcert_certificate::format::Certificate;
use setcert_certificate::machine::{Machine, RoleKind};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Error};
use setcert_certify::{Asker, Values, Verdict};
use setcert_machines::simulation::scenario::{self, Step};
use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  setcert simulate spec.slog 'initial >> add(Item:pen) >> 3:tick >> count(Total)'
  setcert simulate spec.slog '[Level:3,Queue:{a,b}] >> serve(Who) >> add(Item:Who)'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The specification, or - for standard input
    #[arg(value_name = "SPEC")]
    file: PathBuf,

    /// An initial state and operations, joined by >>
    #[arg(value_name = "SCENARIO")]
    scenario: String,

    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { file, scenario, common }: Arguments) -> Result<Status, Failure> {
    let mut document = input::load(&[&file], &common)?;
    let scenario = document.add_goal("<scenario>", &scenario);
    let program = Program::new(&document);
    let located = |error| diagnostics::failure(&document, &error);
    let (machine, _) = input::machine(&program, &common)?;
    let steps = scenario::steps(&scenario.map_err(located)?, &machine).map_err(located)?;
    let folder = common.certificate_folder()?;
    let mut run = Run {
        machine: &machine,
        common: &common,
        values: HashMap::new(),
        certificates: Vec::new(),
    };
    let (mut done, mut end) = (0, None);
    while done < steps.len() && end.is_none() {
        end = run.advance(&steps[..=done]).map_err(located)?;
        done += usize::from(end.is_none());
    }
    for number in 0..done {
        run.print(number, &steps)?;
    }
    for (number, certificate) in &run.certificates {
        folder.write(&format!("step-{number}"), certificate)?;
    }
    end.map_or(Ok(Status::Success), |end| stop(done, &steps[done], &end, common.json))
}

struct Run<'a> {
    machine: &'a Machine<'a>,
    common: &'a Common,
    values: HashMap<String, String>,
    /// Each with the last step that it is about.
    certificates: Vec<(usize, Certificate)>,
}

impl Run<'_> {
    /// Takes the last of `steps`, or gives the verdict that stops it.
    fn advance(&mut self, steps: &[Step]) -> Result<Option<Verdict<Values>>, Error> {
        let number = steps.len() - 1;
        let mut verdict = self.decide(self.with_values(&steps[number].formulas))?;
        if number > 0 && matches!(verdict, Verdict::Unsat(_)) {
            // An earlier step may have had a choice, so the run so far is decided as a whole.
            verdict = self.decide(steps.iter().flat_map(|step| step.formulas.clone()).collect())?;
            if matches!(verdict, Verdict::Sat(..)) {
                self.certificates.clear();
            }
        }
        self.certificates.extend(verdict.certificate().map(|it| (number, it.clone())));
        let Verdict::Sat(values, _) = verdict else { return Ok(Some(verdict)) };
        self.values.extend(values);
        Ok(None)
    }

    fn decide(&self, formulas: Vec<Ast>) -> Result<Verdict<Values>, Error> {
        let limits = self.common.limits(Instant::now());
        Ok(Asker::new(self.machine.program, &limits).decide(formulas)?.verdict)
    }

    /// The formulas, after an equation for each of their variables that has a value.
    fn with_values(&self, formulas: &[Ast]) -> Vec<Ast> {
        let names: BTreeSet<&str> = formulas.iter().flat_map(free_variables).collect();
        let equation = |name| {
            // If a value is too large to read back, the run is decided as a whole.
            let value = build::value(self.values.get(name)?);
            Some(value.map_or(call("false", []), |value| call("=", [variable(name), value])))
        };
        names.into_iter().filter_map(equation).chain(formulas.iter().cloned()).collect()
    }

    fn broken_invariants(&self, step: &Step) -> Vec<&str> {
        let is_broken = |call: Ast| {
            let formulas = self.with_values(&[build::not(&[], call)]);
            matches!(self.decide(formulas), Ok(Verdict::Sat(..)))
        };
        let invariants = self.machine.roles_of(RoleKind::Invariant);
        let broken =
            invariants.filter(|role| is_broken(role.call(|name| step.state[name].clone())));
        broken.map(|role| role.name).collect()
    }

    fn print(&self, number: usize, steps: &[Step]) -> Result<(), Failure> {
        let (step, value) = (&steps[number], |global: &String| self.values[global].clone());
        let arguments: Values =
            step.arguments.iter().map(|it| (it.0.clone(), value(&it.1))).collect();
        let names = self.machine.variables.iter();
        let state: Values =
            names.map(|name| (name.to_string(), value(&step.state[*name]))).collect();
        let broken = self.broken_invariants(step);
        if self.common.json {
            let (arguments, state) = (output::object(&arguments), output::object(&state));
            return output::json(&json!({
                "step": number, "name": step.name, "status": "fired", "checked": true,
                "arguments": arguments, "state": state, "breaks": broken,
            }));
        }
        let arguments: Vec<_> =
            arguments.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        output::line(format!("{number}. {}  {}", step.name, arguments.join(", ")).trim_end())?;
        for (name, now) in &state {
            let is_new = number > 0 && value(&steps[number - 1].state[name]) != *now;
            output::line(&format!("   {} {name} = {now}", if is_new { "*" } else { " " }))?;
        }
        if !broken.is_empty() {
            output::verdict(
                "     this state ",
                Tone::Bad,
                "breaks",
                &format!(" {}", broken.join(", ")),
            )?;
        }
        Ok(())
    }
}

fn stop(
    number: usize,
    step: &Step,
    verdict: &Verdict<Values>,
    as_json: bool,
) -> Result<Status, Failure> {
    let (word, reason, status, tone) = match verdict {
        Verdict::Unknown(reason) => ("unknown", reason.as_str(), Status::Unknown, Tone::Open),
        Verdict::Bug(cause) => return Ok(diagnostics::bug(&format!("step {number}"), cause)),
        Verdict::Sat(..) | Verdict::Unsat(_) => {
            ("blocked", "no run of the scenario can take this step", Status::Fails, Tone::Bad)
        }
    };
    if as_json {
        let checked = status == Status::Fails;
        output::json(
            &json!({"step": number, "name": step.name, "status": word, "checked": checked, "reason": reason}),
        )?;
    } else {
        output::verdict(&format!("{number}. {}  ", step.name), tone, word, &format!(": {reason}"))?;
    }
    Ok(status)
}
