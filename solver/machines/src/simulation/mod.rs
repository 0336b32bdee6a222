//! Running a scenario: each step is a goal, whose model gives the next state.

mod scenario;

pub use scenario::{Step, steps};

use crate::frame::Moment;
use crate::guards;
use setcert_analysis::build::{self, as_data, call, list, not, variable};
use setcert_analysis::scopes::free_variables;
use setcert_analysis::{Diagnostic, Types};
use setcert_certificate::format::Certificate;
use setcert_certificate::machine::{Machine, RoleKind};
use setcert_certificate::syntax::{Ast, Error, Span};
use setcert_certify::{Asker, Limits, Values, Verdict};
use std::collections::{BTreeSet, HashMap};

/// Why a run ends before its last step.
pub enum Stop {
    /// No run of the scenario takes the step. These guards keep it from the state that is shown.
    Blocked(Vec<Span>),
    Unknown(String),
    Bug(String),
}

pub struct Simulation {
    /// Each step that was taken, with the invariants that its state breaks.
    pub moments: Vec<(Moment, Vec<String>)>,
    pub stop: Option<Stop>,
    /// Each with the last step that it is about.
    pub certificates: Vec<(usize, Certificate)>,
    pub warnings: Vec<Diagnostic>,
}

struct Run<'a> {
    machine: &'a Machine<'a>,
    /// For a step that starts now.
    limits: &'a dyn Fn() -> Limits,
    /// Whether the scenario has a value of the wrong type, which must not block a step.
    is_loose: bool,
    values: HashMap<String, String>,
    certificates: Vec<(usize, Certificate)>,
}

pub fn simulate<'a>(
    machine: &'a Machine<'a>,
    steps: &[Step],
    limits: &dyn Fn() -> Limits,
) -> Result<Simulation, Error> {
    let warnings = ill_typed(machine, steps, &Asker::new(machine.program, &limits()));
    let (is_loose, values, certificates) = (!warnings.is_empty(), HashMap::new(), Vec::new());
    let (mut run, mut done, mut stop) =
        (Run { machine, limits, is_loose, values, certificates }, 0, None);
    while done < steps.len() && stop.is_none() {
        stop = run.advance(&steps[..=done])?;
        done += usize::from(stop.is_none());
    }
    let moments =
        steps[..done].iter().map(|step| (run.moment(step), run.broken_invariants(step))).collect();
    Ok(Simulation { moments, stop, certificates: run.certificates, warnings })
}

fn ill_typed(machine: &Machine, steps: &[Step], asker: &Asker) -> Vec<Diagnostic> {
    let mut seen = std::collections::HashSet::new();
    let given = steps.iter().flat_map(|step| step.given.iter().map(move |it| (step, it)));
    let given: Vec<_> = given
        .filter(|(_, it)| free_variables(&it.1).is_empty() && seen.insert(it.1.span))
        .collect();
    if given.is_empty() {
        return Vec::new();
    }
    Types::of(machine.program, Some(machine), |types| {
        let warning = |(step, (name, value)): (&Step, &(String, Ast))| {
            let wanted = types
                .of_variable(machine.before(name).unwrap_or(name))
                .or_else(|| types.of_argument(&step.name, name))?;
            let message = format!(
                "{value} is not of the type {wanted}, so types are not heeded where they would block a step"
            );
            let typed = call("dec", [list([as_data(value.clone())]), wanted]);
            asker.is_impossible(vec![typed]).then(|| Diagnostic::warning(value.span, message))
        };
        given.into_iter().filter_map(warning).collect()
    })
}

impl Run<'_> {
    fn asker(&self, types: bool) -> Asker<'_> {
        Asker { types, ..Asker::new(self.machine.program, &(self.limits)()) }
    }

    fn decide(&self, formulas: Vec<Ast>) -> Result<Verdict<Values>, Error> {
        match self.asker(true).decide(formulas.clone())?.verdict {
            Verdict::Unsat(_) if self.is_loose => Ok(self.asker(false).decide(formulas)?.verdict),
            verdict => Ok(verdict),
        }
    }

    /// Takes the last of `steps`, or says what stops it.
    fn advance(&mut self, steps: &[Step]) -> Result<Option<Stop>, Error> {
        let (number, step) = (steps.len() - 1, &steps[steps.len() - 1]);
        let known = self.known_values(&step.formulas());
        let mut verdict = self.decide([known.clone(), step.formulas()].concat())?;
        if number > 0 && matches!(verdict, Verdict::Unsat(_)) {
            // An earlier step may have had a choice, so the run so far is decided as a whole.
            verdict = self.decide(steps.iter().flat_map(Step::formulas).collect())?;
            if matches!(verdict, Verdict::Sat(..)) {
                self.certificates.clear();
            }
        }
        self.certificates.extend(verdict.certificate().map(|it| (number, it.clone())));
        Ok(Some(match verdict {
            Verdict::Sat(values, _) => {
                self.values.extend(values);
                return Ok(None);
            }
            Verdict::Unsat(_) => {
                let blocking = |call| {
                    guards::blocking(
                        call,
                        &[&known[..], &step.context].concat(),
                        &self.asker(!self.is_loose),
                    )
                };
                Stop::Blocked(step.call.as_ref().map(blocking).unwrap_or_default())
            }
            Verdict::Unknown(reason) => Stop::Unknown(reason),
            Verdict::Bug(cause) => Stop::Bug(cause),
        }))
    }

    /// An equation for each variable of the formulas that has a value.
    fn known_values(&self, formulas: &[Ast]) -> Vec<Ast> {
        let names: BTreeSet<&str> = formulas.iter().flat_map(free_variables).collect();
        let equation = |name| {
            // If a value is too large to read back, the run is decided as a whole.
            let value = build::value(self.values.get(name)?);
            Some(value.map_or(call("false", []), |value| call("=", [variable(name), value])))
        };
        names.into_iter().filter_map(equation).collect()
    }

    fn broken_invariants(&self, step: &Step) -> Vec<String> {
        let is_broken = |call: Ast| {
            let denial = [not(&[], call)];
            let formulas = [&self.known_values(&denial)[..], &denial].concat();
            self.asker(!self.is_loose).model(formulas).flatten().is_some()
        };
        let invariants = self.machine.roles_of(RoleKind::Invariant);
        invariants
            .filter(|role| is_broken(role.call(|name| step.state[name].clone())))
            .map(|role| role.name.into())
            .collect()
    }

    fn moment(&self, step: &Step) -> Moment {
        let value = |name: &str, global: &String| (name.to_string(), self.values[global].clone());
        Moment {
            name: step.name.clone(),
            arguments: step.arguments.iter().map(|it| value(&it.0, &it.1)).collect(),
            state: self
                .machine
                .variables
                .iter()
                .map(|name| value(name, &step.state[*name]))
                .collect(),
        }
    }
}
