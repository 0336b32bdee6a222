//! Warnings that take a proof or a model. Each concern can be examined apart from the others.

mod alternatives;
mod negations;
mod theorems;
mod types;

use alternatives::Alternative;
use setcert_analysis::Diagnostic;
use setcert_analysis::words::encloses;
use setcert_certificate::machine::{Machine, Obligation, Purpose, Role};
use setcert_certify::{Asker, Limits};
use std::time::Duration;

/// The time for one question on which only a warning depends.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Concern<'a>(Subject<'a>);

enum Subject<'a> {
    Negations,
    Types(&'a Role<'a>),
    Theorem(&'a Obligation<'a>),
    Alternative(Alternative<'a>),
}

/// What there is to examine, once these obligations are known to hold.
pub fn concerns<'a>(machine: &'a Machine<'a>, holding: &[&'a Obligation<'a>]) -> Vec<Concern<'a>> {
    let of = |purpose| holding.iter().copied().filter(move |it| it.purpose == purpose);
    let mut starts: Vec<&Role> = of(Purpose::InitialSat).map(|it| it.subject).collect();
    starts.dedup_by_key(|role| role.span);
    let operations: Vec<&Role> = of(Purpose::OperationSat).map(|it| it.subject).collect();
    let mut all = vec![Subject::Negations];
    all.extend(starts.iter().chain(&operations).map(|role| Subject::Types(role)));
    all.extend(of(Purpose::Theorem).map(Subject::Theorem));
    all.extend(alternatives::of(machine, &operations).into_iter().map(Subject::Alternative));
    all.into_iter().map(Concern).collect()
}

impl<'a> Concern<'a> {
    /// There is no result if a limit stops the work.
    pub fn examine(&self, machine: &'a Machine<'a>, limits: &Limits) -> Option<Vec<Diagnostic>> {
        let asker = Asker::new(machine.program, limits);
        let examine = || match &self.0 {
            Subject::Negations => negations::wrong(&asker, PATIENCE),
            Subject::Types(role) => types::left_by(role, machine, &asker, PATIENCE),
            Subject::Theorem(it) => {
                Vec::from_iter(theorems::vacuous(it, machine, &asker.within(PATIENCE)))
            }
            Subject::Alternative(it) => Vec::from_iter(it.dead(machine, &limits.within(PATIENCE))),
        };
        let found = (!asker.is_exhausted()).then(|| limits.enforce(examine).ok())??;
        (!found.is_empty() || !asker.is_exhausted()).then_some(found)
    }
}

/// Whether a warning only follows from one that has been reported: it is about a part of something
/// dead, or about the type of a value that nothing constrains.
pub fn is_implied(warning: &Diagnostic, earlier: &[Diagnostic]) -> bool {
    let is_dead = |it: &Diagnostic| it.message.starts_with(alternatives::DEAD);
    let step = warning.message.split_once(" out of its declared type").map(|it| it.0);
    let open = step.map(|step| step.replace(" can take ", " leaves ") + " unconstrained");
    earlier.iter().any(|it| {
        is_dead(warning) && is_dead(it) && encloses(it.span, warning.span)
            || open.as_ref().is_some_and(|open| it.message.starts_with(open))
    })
}
