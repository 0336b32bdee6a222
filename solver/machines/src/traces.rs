//! Runs from an initial state that break an invariant: models of the machine, unrolled.

use crate::frame::{self, Moment};
use crate::values::{change, find};
use setcert_analysis::build::{self, all, any, call, list, not, variable};
use setcert_analysis::words::equations;
use setcert_certificate::format::Certificate;
use setcert_certificate::machine::{Machine, Role, RoleKind};
use setcert_certificate::syntax::{Ast, quote_atom};
use setcert_certify::{Asker, Limits, Values, Verdict};
use std::time::{Duration, Instant};

/// How long it is asked whether a step leaves a choice.
const PATIENCE: Duration = Duration::from_millis(200);

#[derive(Clone)]
pub struct Trace {
    /// The initial state, whose arguments include the parameters, and then one for each operation.
    pub moments: Vec<Moment>,
    /// Whether every shorter run has been refuted.
    pub is_shortest: bool,
    /// What `simulate` takes to replay it.
    pub scenario: String,
    pub certificate: Certificate,
}

#[derive(Clone)]
pub enum Reach {
    Reached(Box<Trace>),
    /// It is proved that no run of up to this many operations breaks the invariant.
    NotWithin(usize),
    /// Not even the initial states could be examined.
    Unknown,
}

struct Unrolling<'a> {
    machine: &'a Machine<'a>,
    invariant: &'a Role<'a>,
    initials: Vec<&'a Role<'a>>,
    operations: Vec<&'a Role<'a>>,
}

/// The search deepens one step at a time, so the first run that it finds is a shortest one.
pub fn search<'a>(
    machine: &'a Machine<'a>,
    invariant: &'a Role<'a>,
    depth: usize,
    limits: &Limits,
) -> Reach {
    let (unrolling, asker) = (
        Unrolling::new(machine, invariant),
        Asker { is_tidy: true, ..Asker::new(machine.program, limits) },
    );
    let mut reach = Reach::Unknown;
    for length in (0..=depth).take_while(|_| !unrolling.initials.is_empty()) {
        let started = Instant::now();
        // Refuting a length can be far harder than finding a longer run, which then gets its turn.
        let share = limits.deadline.filter(|_| length < depth).map(|end| (end - started) / 3);
        let is_shortest = matches!((&reach, length), (_, 0))
            || matches!(reach, Reach::NotWithin(it) if it + 1 == length);
        match unrolling.ask(length, None, &share.map_or(asker.clone(), |share| asker.within(share)))
        {
            Verdict::Sat(values, certificate) => {
                return Reach::Reached(
                    unrolling.trace(length, &values, certificate, is_shortest, &asker).into(),
                );
            }
            Verdict::Unsat(_) if is_shortest => reach = Reach::NotWithin(length),
            _ if asker.is_exhausted() => break,
            _ => {}
        }
    }
    reach
}

impl Trace {
    /// The whole state at the start, and what has changed at any later step.
    pub fn changes(&self, step: usize) -> Vec<String> {
        let line = |(position, (name, value)): (usize, &(String, String))| match step.checked_sub(1)
        {
            None => Some(format!("{name} = {value}")),
            Some(last) => {
                let old =
                    Some(&self.moments[last].state[position].1).filter(|old| *old != value)?;
                let change = change(old, value);
                Some(if change == *value {
                    format!("{name} = {value}")
                } else {
                    format!("{name} {change}")
                })
            }
        };
        self.moments[step].state.iter().enumerate().filter_map(line).collect()
    }

    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (step, moment) in self.moments.iter().enumerate() {
            lines.push(
                format!("  {step}. {}  {}", moment.name, equations(&moment.arguments))
                    .trim_end()
                    .into(),
            );
            lines.extend(self.changes(step).iter().map(|change| format!("       {change}")));
        }
        lines.push(format!("scenario: {}", self.scenario));
        lines
    }

    /// A run of the same length that ends with this operation, if one is found soon.
    pub fn ending_with<'a>(
        &self,
        operation: &Role,
        machine: &'a Machine<'a>,
        invariant: &'a Role<'a>,
        limits: &Limits,
    ) -> Option<Trace> {
        let (length, last) = (self.moments.len() - 1, self.moments.last()?);
        let unrolling = (length > 0 && last.name != operation.name)
            .then(|| Unrolling::new(machine, invariant))?;
        let asker =
            Asker { is_tidy: true, ..Asker::new(machine.program, limits).within(5 * PATIENCE) };
        let Verdict::Sat(values, certificate) = unrolling.ask(length, Some(operation.name), &asker)
        else {
            return None;
        };
        Some(unrolling.trace(length, &values, certificate, self.is_shortest, &asker))
    }
}

fn choice(step: usize) -> String {
    format!("Step{step}")
}

impl<'a> Unrolling<'a> {
    fn new(machine: &'a Machine<'a>, invariant: &'a Role<'a>) -> Self {
        let initials = machine.roles_of(RoleKind::Initial).collect();
        // An operation that changes nothing is in no shortest run.
        let changes =
            |role: &&Role| role.arguments.iter().any(|name| machine.before(name).is_some());
        Unrolling {
            machine,
            invariant,
            initials,
            operations: machine.roles_of(RoleKind::Operation).filter(changes).collect(),
        }
    }

    fn roles(&self, step: usize) -> &[&'a Role<'a>] {
        if step == 0 { &self.initials } else { &self.operations }
    }

    /// The variable that stands for an argument of the role of this number, at a step.
    fn global(&self, name: &str, step: usize, number: usize) -> String {
        match self.machine.before(name) {
            _ if self.machine.parameters.contains(&name) => format!("P_{name}"),
            Some(stem) => format!("S{step}_{stem}"),
            None if self.machine.owns(name) => format!("S{}_{name}", step.saturating_sub(1)),
            None => format!("A{step}_{number}_{name}"),
        }
    }

    fn writes(&self, operation: &Role, name: &str) -> bool {
        operation.after(name, self.machine) != name
    }

    fn affects(&self, writer: &Role, reader: &Role) -> bool {
        let mut written = self.machine.variables.iter().filter(|name| self.writes(writer, name));
        written.any(|name| reader.takes(name) || self.writes(reader, name))
    }

    fn ask(&self, length: usize, last: Option<&str>, asker: &Asker) -> Verdict<Values> {
        let machine = self.machine;
        let chosen = |step, number: usize, relation| {
            call(relation, [variable(&choice(step)), call(self.roles(step)[number].name, [])])
        };
        let state = |name: &str, step: usize| self.global(name, step + 1, 0);
        let mut parts = frame::calls(machine, RoleKind::Axiom, |name| state(name, 0));
        parts.extend(
            machine.parameters.iter().map(|name| frame::present(machine, name, &state(name, 0))),
        );
        for step in 0..=length {
            let case = |(number, role): (usize, &&Role)| {
                let kept =
                    machine.variables.iter().filter(|name| step > 0 && !self.writes(role, name));
                let kept = kept.map(|name| {
                    call("=", [state(name, step), state(name, step - 1)].map(|it| variable(&it)))
                });
                let own =
                    [chosen(step, number, "="), role.call(|name| self.global(name, step, number))];
                let can_end =
                    self.affects(role, self.invariant) && last.is_none_or(|it| it == role.name);
                (step < length || step == 0 || can_end)
                    .then(|| all(own.into_iter().chain(kept).collect()))
            };
            parts.push(any(self.roles(step).iter().enumerate().filter_map(case).collect()));
            parts.extend(
                machine
                    .variables
                    .iter()
                    .map(|name| frame::present(machine, name, &state(name, step))),
            );
            // Of two neighbours that could change places, only one order need be looked at.
            for (later, earlier) in
                (0..self.operations.len()).flat_map(|it| (0..it).map(move |other| (it, other)))
            {
                let (one, other) = (self.operations[later], self.operations[earlier]);
                if (2..length).contains(&step)
                    && !self.affects(one, other)
                    && !self.affects(other, one)
                {
                    parts.push(any(vec![
                        chosen(step - 1, later, "neq"),
                        chosen(step, earlier, "neq"),
                    ]));
                }
            }
        }
        parts.push(not(&[], self.invariant.call(|name| state(name, length))));
        asker.decide(parts).map_or_else(|error| Verdict::Unknown(error.message), |it| it.verdict)
    }

    fn trace(
        &self,
        length: usize,
        values: &Values,
        certificate: Certificate,
        is_shortest: bool,
        asker: &Asker,
    ) -> Trace {
        let (machine, mut moments, mut steps) = (self.machine, Vec::new(), Vec::new());
        for step in 0..=length {
            let is_chosen =
                |role: &&Role| find(values, &choice(step)) == Some(&quote_atom(role.name));
            let number = self.roles(step).iter().position(is_chosen).unwrap_or(0);
            let role = self.roles(step)[number];
            let value = |name: &str, step| {
                (
                    name.to_string(),
                    find(values, &self.global(name, step, number)).unwrap_or("_").to_string(),
                )
            };
            let parameters = machine.parameters.iter().copied().filter(|_| step == 0);
            let own = role.arguments.iter().map(String::as_str).filter(|name| !machine.owns(name));
            let arguments: Values = parameters.chain(own).map(|name| value(name, step)).collect();
            let state: Values =
                machine.variables.iter().map(|name| value(name, step + 1)).collect();
            let known = role.arguments.iter().map(|name| value(name, step));
            let (results, given): (Values, Values) = known.partition(|it| match step {
                0 => machine.variables.contains(&it.0.as_str()),
                _ => machine.before(&it.0).is_some(),
            });
            let open = state.iter().filter(|it| step == 0 && !role.takes(&it.0)).cloned();
            let is_determined = is_determined(role, &given, &results, machine, asker);
            let named = arguments
                .iter()
                .cloned()
                .chain(open)
                .chain(results.into_iter().filter(|_| !is_determined));
            steps.push(scenario_step(role.name, named.collect()));
            moments.push(Moment { name: role.name.into(), arguments, state });
        }
        Trace { moments, is_shortest, scenario: steps.join(" >> "), certificate }
    }
}

/// Whether it is proved that the role has no other results for these values.
fn is_determined(
    role: &Role,
    given: &Values,
    results: &Values,
    machine: &Machine,
    asker: &Asker,
) -> bool {
    let sides = |values: &Values| {
        let terms = values.iter().map(|it| build::value(&it.1)).collect::<Option<Vec<Ast>>>()?;
        Some([list(values.iter().map(|it| variable(&it.0)).collect::<Vec<_>>()), list(terms)])
    };
    let Some((given_sides, other)) = sides(given).zip(sides(results)) else { return false };
    let types = results.iter().filter_map(|it| frame::typed(machine, &it.0, &it.0));
    let parts = [call("=", given_sides), role.call(str::to_string), call("neq", other)]
        .into_iter()
        .chain(types);
    Asker::new(asker.program, &Limits { deadline: None, ..asker.limits.clone() })
        .within(PATIENCE)
        .is_impossible(parts.collect())
}

/// A step of a scenario that gives these arguments their values.
pub fn scenario_step(name: &str, values: Values) -> String {
    let argument = |(name, value): (String, String)| {
        let is_plain = build::value(&value).is_some_and(|it| {
            // A list in a list would be one step for each element.
            it.as_call().is_none_or(|(name, parts)| parts.is_empty() || name == ":")
                && !value.starts_with("[[")
        });
        if is_plain && !value.starts_with('-') {
            format!("{name}:{value}")
        } else {
            format!("{name}:({value})")
        }
    };
    let arguments: Vec<String> = values.into_iter().map(argument).collect();
    quote_atom(name)
        + &if arguments.is_empty() { String::new() } else { format!("({})", arguments.join(",")) }
}
