//! Reachable states, from random walks on small instances.

use super::moves::Moves;
use super::signature::{Signature, State, Symbol};
use crate::{frame, values};
use fastrand::Rng;
use setcert_analysis::build::{self, any, call, integer, list, variable};
use setcert_certificate::logic::Value;
use setcert_certificate::machine::{Machine, Role, RoleKind};
use setcert_certificate::syntax::Ast;
use setcert_certify::{Asker, Values};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

/// The printed values of the parameters, and then of the state variables.
pub(super) type Printed = Vec<String>;

const PATIENCE: Duration = Duration::from_millis(150);
const TRIES_IN_A_WALK: usize = 48;
/// So many tries by evaluation count as one with the prover.
const EVALUATIONS_IN_A_TRY: usize = 8;
const TRIES_FOR_A_VARIABLE: u32 = 4;

pub(super) struct Sampler<'a> {
    pub machine: &'a Machine<'a>,
    pub signature: &'a Signature,
    pub asker: Asker<'a>,
    operations: Vec<&'a Role<'a>>,
    moves: Vec<Option<Moves>>,
    /// For each operation or the start, and each operation after it: how often that was tried, and fired.
    tallies: Vec<[AtomicU32; 2]>,
    /// For each symbol: how often a member was wished for at the start, and changed its value.
    initial_tallies: Vec<[AtomicU32; 2]>,
}

pub(super) fn read(state: &Printed) -> Option<State> {
    state.iter().map(|it| values::read(it)).collect()
}

/// The state before an operation, or with `is_after` the state after it, in a model.
pub(super) fn state_in(model: &Values, names: &[String], is_after: bool) -> Option<Printed> {
    let after = |name: &String| values::find(model, &format!("{name}_")).filter(|_| is_after);
    names
        .iter()
        .map(|name| after(name).or_else(|| values::find(model, name)).map(String::from))
        .collect()
}

impl<'a> Sampler<'a> {
    pub fn new(machine: &'a Machine<'a>, signature: &'a Signature, asker: Asker<'a>) -> Self {
        let operations: Vec<&Role> = machine.roles_of(RoleKind::Operation).collect();
        let tallies =
            (0..operations.len() * (operations.len() + 1)).map(|_| Default::default()).collect();
        let initial_tallies = signature.symbols.iter().map(|_| Default::default()).collect();
        let moves = operations
            .iter()
            .map(|it| Moves::new(machine, it, &signature.names, &asker.limits))
            .collect();
        Sampler { machine, signature, asker, operations, moves, tallies, initial_tallies }
    }

    /// Most walks go on from a known state, so that deep states are met too.
    pub fn walk_on(&self, known: &[Printed], seed: u64) -> Vec<Printed> {
        self.walk(Rng::with_seed(!seed).choice(known).filter(|_| !seed.is_multiple_of(4)), seed)
    }

    /// The states of one walk, from this state or else from a new initial one.
    pub fn walk(&self, start: Option<&Printed>, seed: u64) -> Vec<Printed> {
        let mut random = Rng::with_seed(seed);
        let mut states = Vec::from_iter(start.cloned().or_else(|| self.initial(&mut random)));
        let (count, mut last, mut untried) =
            (self.operations.len(), self.operations.len(), Vec::new());
        let (mut effort, mut values) = (0, None);
        while effort < TRIES_IN_A_WALK * EVALUATIONS_IN_A_TRY && !self.asker.is_exhausted() {
            if untried.is_empty() {
                untried.extend(0..count);
            }
            // An operation that has seldom followed the last one is tried seldom, and one that has
            // seldom fired at all is tried often.
            let tally = |after: usize, next: usize| {
                self.tallies[after * count + next].each_ref().map(|it| it.load(Relaxed) as f64)
            };
            let weight = |next: usize| {
                let ([tried, fired], all) =
                    (tally(last, next), (0..=count).map(|it| tally(it, next)[1]).sum::<f64>());
                (fired + 0.3) / (tried + 0.5) / (all + 1.0)
            };
            let draws: Vec<f64> =
                untried.iter().map(|it| -random.f64().ln() / weight(*it)).collect();
            let Some((at, state)) =
                (0..draws.len()).min_by(|a, b| draws[*a].total_cmp(&draws[*b])).zip(states.last())
            else {
                break;
            };
            let next = untried.swap_remove(at);
            let [tried, fired] = &self.tallies[last * count + next];
            tried.fetch_add(1, Relaxed);
            // Evaluation takes one value for what an operation leaves open, so the prover has some turns.
            let evaluated = (!random.u8(..).is_multiple_of(64))
                .then(|| self.evaluated_step(state, &mut values, next, &mut random))
                .flatten();
            effort += if evaluated.is_some() { 1 } else { EVALUATIONS_IN_A_TRY };
            let proved = || {
                values = None;
                self.step(state, self.operations[next], &mut random)
            };
            if let Some(state) = evaluated.unwrap_or_else(proved) {
                fired.fetch_add(1, Relaxed);
                states.push(state);
                (last, untried) = (next, Vec::new());
            }
        }
        states
    }

    /// As [`Moves::step`]. `values` keeps the walk's last state, if that has been read.
    fn evaluated_step(
        &self,
        state: &Printed,
        values: &mut Option<State>,
        operation: usize,
        random: &mut Rng,
    ) -> Option<Option<Printed>> {
        let moves = self.moves[operation].as_ref()?;
        if values.is_none() {
            *values = read(state);
        }
        let values = values.as_mut()?;
        let changes = moves.step(values, &self.asker.limits.within(PATIENCE), random)?;
        Some(changes.map(|changes| {
            let mut next = state.clone();
            for (symbol, value) in changes {
                (next[symbol], values[symbol]) = (value.to_string(), value);
            }
            next
        }))
    }

    /// A model with all the wishes, or else with about half of them, or else with none.
    fn wishing(&self, parts: Vec<Ast>, wishes: Vec<Ast>, random: &mut Rng) -> Option<Values> {
        let ask = |wishes: &[Ast]| self.asker.within(PATIENCE).guess([&parts, wishes].concat());
        let some: Vec<Ast> = wishes.iter().filter(|_| random.bool()).cloned().collect();
        ask(&wishes).or_else(|| {
            let any_at_all = (!wishes.is_empty()).then(|| ask(&[]))??;
            (!some.is_empty() && some.len() < wishes.len())
                .then(|| ask(&some))
                .flatten()
                .or(Some(any_at_all))
        })
    }

    fn starts_in(&self, initial: &Role) -> Vec<Ast> {
        let machine = self.machine;
        let types = frame::owned(machine).map(|name| frame::present(machine, name, name));
        frame::calls(machine, RoleKind::Axiom, str::to_string)
            .into_iter()
            .chain([initial.call(str::to_string)])
            .chain(types)
            .collect()
    }

    /// A model of an initial state, with values also for the variables that it does not mention.
    pub fn completed(&self, initial: &str, model: &Values) -> Option<Values> {
        let role = self.machine.roles_of(RoleKind::Initial).find(|role| role.name == initial)?;
        let equations = model
            .iter()
            .map(|(name, value)| Some(call("=", [variable(name), build::value(value)?])));
        self.asker.model([self.starts_in(role), equations.collect::<Option<_>>()?].concat())?
    }

    fn initial(&self, random: &mut Rng) -> Option<Printed> {
        let signature = self.signature;
        let parts = self.starts_in(
            random.choice(self.machine.roles_of(RoleKind::Initial).collect::<Vec<_>>())?,
        );
        let wish = |(name, symbol): (&String, &Symbol)| match symbol {
            Symbol::Set { columns, .. } if columns.len() == 1 => {
                let size = integer([2, 2, 2, 3, 3, 3, 3, 4][random.usize(..8)]);
                Some(call("size", [variable(name), size]))
            }
            Symbol::Scalar(sort) if signature.is_integer(*sort) => {
                Some(call("=", [variable(name), integer(random.i64(-2..7))]))
            }
            _ => None,
        };
        let wishes = signature
            .names
            .iter()
            .zip(&signature.symbols)
            .take(signature.parameters)
            .filter_map(wish)
            .collect();
        let state =
            state_in(&self.wishing(parts.clone(), wishes, random)?, &signature.names, false)?;
        self.varied(parts, &state, random).or(Some(state))
    }

    /// The prover's models are as empty and as uniform as they can be. This one has the same sorts
    /// and numbers, and random members and values wherever the axioms and the initial state allow them.
    fn varied(&self, mut parts: Vec<Ast>, state: &Printed, random: &mut Rng) -> Option<Printed> {
        let signature = self.signature;
        let domains = signature.domains(&read(state)?);
        let is_kept = |symbol: &usize| match &signature.symbols[*symbol] {
            _ if *symbol >= signature.parameters => false,
            Symbol::Set { columns, .. } => columns.len() == 1,
            Symbol::Scalar(sort) => signature.is_integer(*sort),
        };
        let (kept, open): (Vec<usize>, Vec<usize>) = (0..state.len()).partition(is_kept);
        for symbol in kept {
            parts.push(call(
                "=",
                [variable(&signature.names[symbol]), build::value(&state[symbol])?],
            ));
        }
        let mut varied = None;
        for symbol in (0..TRIES_FOR_A_VARIABLE).flat_map(|_| open.iter().copied()) {
            // Most variables start with one value.
            let [tried, granted] = &self.initial_tallies[symbol];
            if granted.load(Relaxed) == 0 && tried.fetch_add(1, Relaxed) >= 2 * TRIES_FOR_A_VARIABLE
            {
                continue;
            }
            let Some(wish) = self.wish(symbol, &domains, random) else { continue };
            parts.push(wish);
            let model = self.asker.within(PATIENCE).guess(parts.clone());
            match model.and_then(|it| state_in(&it, &signature.names, false)) {
                Some(found) => {
                    granted.fetch_add(u32::from(found[symbol] != state[symbol]), Relaxed);
                    varied = Some(found);
                }
                None => _ = parts.pop(),
            }
        }
        varied
    }

    /// That a symbol has a random value, or has or lacks a random member.
    fn wish(&self, symbol: usize, domains: &[Vec<Value>], random: &mut Rng) -> Option<Ast> {
        let (signature, name) = (self.signature, variable(&self.signature.names[symbol]));
        let leaf = |sort: &usize| Some(random.choice(&domains[*sort])?.to_string());
        let leaves: Vec<String> =
            signature.columns(symbol).iter().map(leaf).collect::<Option<_>>()?;
        let (relation, text) = match &signature.symbols[symbol] {
            Symbol::Scalar(_) => ("=", leaves.concat()),
            Symbol::Set { shape, is_function, .. } => {
                let is_denied = symbol < signature.parameters && !is_function && random.bool();
                (if is_denied { "nin" } else { "in" }, shape.text(&mut leaves.into_iter()))
            }
        };
        Some(call(relation, [build::value(&text)?, name]))
    }

    fn step(&self, state: &Printed, operation: &Role, random: &mut Rng) -> Option<Printed> {
        let (machine, signature) = (self.machine, self.signature);
        let known = signature
            .names
            .iter()
            .zip(state)
            .filter(|it| operation.takes(it.0) || operation.takes(&format!("{}_", it.0)));
        let (names, terms): (Vec<Ast>, Vec<Option<Ast>>) =
            known.map(|it| (variable(it.0), build::value(it.1))).unzip();
        let mut parts: Vec<Ast> = names
            .into_iter()
            .zip(terms)
            .map(|it| Some(call("=", [it.0, it.1?])))
            .collect::<Option<_>>()?;
        let changes = operation.arguments.iter().filter_map(|after| {
            Some(call("neq", [variable(machine.before(after)?), variable(after)]))
        });
        parts.extend([operation.call(str::to_string), any(changes.collect())]);
        parts.extend(frame::types_after(machine, operation));
        let domains = signature.domains(&read(state)?);
        let wish = |name: &String| {
            let sort = *signature.inputs.get(&(operation.name.into(), name.clone()))?;
            let known: Vec<Ast> =
                domains[sort].iter().filter_map(|it| build::value(&it.to_string())).collect();
            Some(match random.choice(known.clone()).filter(|_| random.u8(..5) > 0) {
                Some(value) => call("=", [variable(name), value]),
                None if signature.is_integer(sort) => {
                    call("=", [variable(name), integer(random.i64(-2..7))])
                }
                None => call(
                    "nin",
                    [
                        list([variable(name)]),
                        build::set(
                            known.into_iter().map(|it| list([it])).collect::<Vec<_>>(),
                            None,
                        ),
                    ],
                ),
            })
        };
        let wishes = operation.arguments.iter().filter_map(wish).collect();
        let model = self.wishing(parts, wishes, random)?;
        let after = |(name, old): (&String, &String)| {
            values::find(&model, &format!("{name}_")).unwrap_or(old).to_string()
        };
        Some(signature.names.iter().zip(state).map(after).collect())
    }
}
