//! The candidate invariants, and what has been proved of each from which others.

use super::learner::Clause;
use crate::extension::extended;
use crate::verification::Verifier;
use crate::{frame, parallel};
use hashbrown::{HashMap, HashSet};
use setcert_analysis::scopes::free_variables;
use setcert_certificate::machine::{Machine, Obligation, Purpose, RoleKind};
use setcert_certificate::program::Program;
use setcert_certify::{Limits, Values, Verdict};

/// An invariant's name, and that of an initial state or an operation with whether it is the former.
/// A theorem has one duty, under its own name twice.
pub(super) type Duty = (String, String, bool);

/// A state that leads from the invariants to one that breaks an invariant, or an initial one that does.
pub(super) enum Attempt {
    Proved(Vec<String>),
    Refuted(Values),
    Unknown,
}

pub(super) struct Candidate {
    pub clause: Clause,
    pub name: String,
    /// The whole clause, with its head and its full stop.
    pub text: String,
}

pub(super) struct Pool<'a> {
    pub machine: &'a Machine<'a>,
    pub candidates: Vec<Candidate>,
    /// The invariants that each proof uses.
    pub proofs: HashMap<Duty, Vec<String>>,
    /// The candidates that were brought in for each duty that is not yet proved.
    pub helpers: HashMap<Duty, Vec<String>>,
    taken_names: HashSet<String>,
}

impl<'a> Pool<'a> {
    pub fn new(machine: &'a Machine<'a>) -> Self {
        let taken_names = machine.program.signatures().map(|it| it.0.to_string()).collect();
        Pool {
            machine,
            candidates: Vec::new(),
            proofs: HashMap::new(),
            helpers: HashMap::new(),
            taken_names,
        }
    }

    /// Gives its name, which is made of those of its state variables.
    pub fn add(&mut self, clause: Clause, formula: &str) -> String {
        let (name, text) = named(formula, self.machine, &mut self.taken_names);
        self.candidates.push_mut(Candidate { clause, name, text }).name.clone()
    }

    pub fn remove(&mut self, name: &str) {
        self.candidates.retain(|it| it.name != name);
        self.proofs.retain(|duty, uses| duty.0 != name && uses.iter().all(|it| it != name));
        self.helpers.retain(|duty, _| duty.0 != name);
    }

    /// With the theorems, which the candidates must prove too.
    pub fn own_invariants(&self) -> Vec<String> {
        let claims = self
            .machine
            .roles_of(RoleKind::Invariant)
            .chain(self.machine.roles_of(RoleKind::Theorem));
        claims.map(|role| role.name.into()).collect()
    }

    /// The candidates among `roots`, and those on which these rest or are hoped to.
    pub fn needed(&self, mut roots: Vec<String>) -> Vec<&Candidate> {
        let (mut seen, mut supports) = (HashSet::new(), HashMap::<&str, Vec<&String>>::new());
        for (duty, names) in self
            .proofs
            .iter()
            .chain(self.helpers.iter().filter(|it| !self.proofs.contains_key(it.0)))
        {
            supports.entry(&duty.0).or_default().extend(names);
        }
        while let Some(name) = roots.pop() {
            roots.extend(supports.remove(name.as_str()).into_iter().flatten().cloned());
            seen.insert(name);
        }
        self.candidates.iter().filter(|it| seen.contains(&it.name)).collect()
    }

    /// The candidates whose duties are all proved, from invariants of which the same is true.
    pub fn proved(&self) -> Vec<&Candidate> {
        let duties = self
            .machine
            .roles
            .iter()
            .filter(|it| matches!(it.kind, RoleKind::Initial | RoleKind::Operation))
            .count();
        let mut open: HashSet<String> = self
            .own_invariants()
            .into_iter()
            .chain(self.candidates.iter().map(|it| it.name.clone()))
            .collect();
        open.retain(|name| self.proofs.keys().filter(|duty| duty.0 == *name).count() < duties);
        while let Some((duty, _)) = self
            .proofs
            .iter()
            .find(|(duty, uses)| !open.contains(&duty.0) && uses.iter().any(|it| open.contains(it)))
        {
            open.insert(duty.0.clone());
        }
        self.candidates.iter().filter(|it| !open.contains(&it.name)).collect()
    }

    /// Decides the wanted duties of the machine with these candidates as further invariants.
    pub fn attempt(
        &self,
        candidates: &[&Candidate],
        is_wanted: impl Fn(&Duty) -> bool,
        threads: usize,
        limits: &(dyn Fn() -> Limits + Sync),
    ) -> Option<Vec<(Duty, Attempt)>> {
        // This one gives every variable a value in each counterexample.
        let whole = Vec::from_iter(frame::owned(self.machine)).join(",");
        let text: String =
            candidates.iter().map(|it| format!("invariant({}).\n{}\n", it.name, it.text)).collect();
        let document =
            extended(self.machine.program, &format!("{text}invariant('$all').\n'$all'({whole})."))?;
        let program = Program::new(&document);
        let machine = Machine::new(&program).ok()?;
        let (verifier, obligations) = (Verifier::new(&machine, None), machine.obligations().ok()?);
        let duty = |it: &Obligation| {
            let claim = it.invariant.unwrap_or(it.subject).name;
            (claim.to_string(), it.subject.name.to_string(), it.purpose == Purpose::InitialImplies)
        };
        let real = obligations.iter().filter(|it| !it.needs_model());
        let wanted: Vec<_> = real
            .filter_map(|it| {
                Some((it, Some(duty(it)).filter(|it| it.0 != "$all" && is_wanted(it))?))
            })
            .collect();
        Some(parallel::map(&wanted, threads, |(obligation, duty)| {
            let changes = |name: &String| obligation.subject.after(name, &machine) != *name;
            let attempt = match duty.2
                || obligation.invariant.is_none_or(|it| it.arguments.iter().any(changes))
            {
                false => Attempt::Proved(Vec::new()),
                true => match verifier
                    .certify(obligation, &limits(), false)
                    .map(|(it, uses)| (it.verdict, uses))
                {
                    Ok((Verdict::Unsat(_), Some(uses))) => Attempt::Proved(uses),
                    Ok((Verdict::Sat(values, _), _)) => Attempt::Refuted(values),
                    _ => Attempt::Unknown,
                },
            };
            (duty.clone(), attempt)
        }))
    }
}

/// A new name for an invariant, and its clause.
pub(super) fn named(
    formula: &str,
    machine: &Machine,
    taken: &mut HashSet<String>,
) -> (String, String) {
    let tree = machine.program.document.parse_goal(formula).ok();
    let free = tree.as_ref().map(free_variables).unwrap_or_default();
    let arguments: Vec<&str> = frame::owned(machine).filter(|name| free.contains(name)).collect();
    let words: String =
        arguments.iter().filter(|it| machine.variables.contains(it)).take(3).copied().collect();
    let stem = format!("about{words}");
    let mut names =
        std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}{number}")));
    let name = names.find(|name| taken.insert(name.clone())).unwrap_or_default();
    let head = if arguments.is_empty() {
        name.clone()
    } else {
        format!("{name}({})", arguments.join(","))
    };
    (name, format!("{head} :- {formula}."))
}
