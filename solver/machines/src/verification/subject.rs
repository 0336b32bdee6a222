//! What `verify` decides: the obligations of a machine, or the conditions that a file lists.

use setcert_certificate::machine::{Claim, Machine, Obligation, Purpose, RoleKind};
use setcert_certificate::syntax::{Ast, Error, Span};

pub enum Subject<'a> {
    Obligation(Obligation<'a>),
    /// A goal, and whether it holds when that is satisfiable.
    Condition(&'a Ast, bool),
}

impl<'a> Subject<'a> {
    pub fn all(machine: &'a Machine<'a>) -> Result<Vec<Subject<'a>>, Error> {
        let conditions = machine.program.conditions();
        Ok(match conditions.is_empty() {
            true => machine.obligations()?.into_iter().map(Subject::Obligation).collect(),
            false => conditions
                .into_iter()
                .map(|(goal, needs_model)| Subject::Condition(goal, needs_model))
                .collect(),
        })
    }

    pub fn obligation(&self) -> Option<&Obligation<'a>> {
        if let Subject::Obligation(obligation) = self { Some(obligation) } else { None }
    }

    /// Whether the two are obligations that are read together.
    pub fn is_related(&self, other: &Subject<'a>) -> bool {
        self.obligation().zip(other.obligation()).is_some_and(|(one, other)| {
            let names = [one, other].map(|it| it.invariant.map(|invariant| invariant.name));
            std::ptr::eq(one.subject, other.subject)
                && (one.subject.kind != RoleKind::Initial || names[0] == names[1])
        })
    }

    pub fn name(&self) -> &str {
        match self {
            Subject::Obligation(obligation) => &obligation.name,
            Subject::Condition(goal, _) => goal.as_call().unwrap_or_default().0,
        }
    }

    pub fn needs_model(&self) -> bool {
        match self {
            Subject::Obligation(obligation) => obligation.needs_model(),
            Subject::Condition(_, needs_model) => *needs_model,
        }
    }

    /// The declaration of its operation, initial state or theorem, or its place in the list.
    pub fn place(&self) -> Span {
        match self {
            Subject::Obligation(obligation) => obligation.subject.span,
            Subject::Condition(goal, _) => goal.span,
        }
    }

    pub fn claim(&self, machine: &Machine<'a>) -> String {
        match self {
            Subject::Obligation(obligation) => {
                let Claim { calls, ending, .. } = machine.claim(obligation);
                let parts = calls.iter().map(Ast::to_string).chain(ending.map(|it| it.to_string()));
                parts.collect::<Vec<_>>().join(" & ")
            }
            Subject::Condition(goal, _) => goal.to_string(),
        }
    }

    /// What it means that it has no model, if it asks for one.
    pub fn impossibility(&self) -> &'static str {
        match self.obligation().map(|it| it.purpose) {
            None => "it has no solution",
            Some(Purpose::AxiomsSat) => "no parameters satisfy the axioms",
            Some(Purpose::InitialSat) => "no initial state satisfies the invariant",
            Some(_) => {
                "in no state that satisfies the invariants can it fire, and change the state if it has a V_"
            }
        }
    }
}
