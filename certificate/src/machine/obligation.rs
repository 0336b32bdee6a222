//! The obligations of a state machine, and the formula that settles each.

use super::{Machine, Role, RoleKind};
use crate::elaborate::{Claim, Ending, Family, Member};
use crate::problem::Problem;
use crate::syntax::{Ast, Error, Kind, Span};
use crate::table::Table;
use hashbrown::HashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    AxiomsSat,
    InitialSat,
    InitialImplies,
    OperationSat,
    Preserves,
    Theorem,
}

pub struct Obligation<'a> {
    pub name: String,
    pub purpose: Purpose,
    /// The initial state, the operation or the theorem; for `axioms_sat`, the first axiom.
    pub subject: &'a Role<'a>,
    pub invariant: Option<&'a Role<'a>>,
}

impl Obligation<'_> {
    /// Whether it holds when its claim is satisfiable, or else when it is not.
    pub fn needs_model(&self) -> bool {
        matches!(self.purpose, Purpose::AxiomsSat | Purpose::InitialSat | Purpose::OperationSat)
    }
}

impl Role<'_> {
    /// Its call, with each argument under the name that `rename` gives it.
    pub fn call(&self, rename: impl Fn(&str) -> String) -> Ast {
        let arguments = self.arguments.iter().map(|name| variable(&rename(name), self.span));
        compound(self.name, arguments.collect(), self.span)
    }

    /// The name of a variable's value after this operation.
    pub fn after(&self, name: &str, machine: &Machine) -> String {
        let is_after = |it: &&String| it.strip_suffix('_') == Some(name);
        let after = self.arguments.iter().find(is_after).filter(|it| machine.before(it).is_some());
        after.map_or(name, String::as_str).into()
    }
}

fn variable(name: &str, span: Span) -> Ast {
    Ast { kind: Kind::Var(name.into()), span }
}

fn compound(name: &str, arguments: Vec<Ast>, span: Span) -> Ast {
    Ast { kind: Kind::Compound(name.into(), arguments), span }
}

impl<'a> Machine<'a> {
    pub fn obligations(&'a self) -> Result<Vec<Obligation<'a>>, Error> {
        let mut all = Vec::with_capacity(self.roles.len());
        for axiom in self.roles_of(RoleKind::Axiom).take(1) {
            all.extend(self.obligations_of(axiom, None));
        }
        for initial in self.roles_of(RoleKind::Initial) {
            for invariant in self.roles_of(RoleKind::Invariant) {
                all.extend(self.obligations_of(initial, Some(invariant)));
            }
        }
        for subject in self.roles_of(RoleKind::Operation).chain(self.roles_of(RoleKind::Theorem)) {
            all.extend(self.obligations_of(subject, None));
        }
        let mut names = HashSet::with_capacity(all.len());
        if let Some(second) = all.iter().find(|it| !names.insert(&it.name)) {
            let message = format!("two obligations would be named {}", second.name);
            return Err(Error::new(second.subject.span, message));
        }
        drop(names);
        Ok(all)
    }

    /// The obligations of one family. Only an initial state has a family for each invariant.
    fn obligations_of(
        &'a self,
        subject: &'a Role<'a>,
        invariant: Option<&'a Role<'a>>,
    ) -> Vec<Obligation<'a>> {
        let named = |link, purpose, invariant: Option<&'a Role<'a>>| {
            let name = [subject.name, link, invariant.map_or("", |it| it.name)].concat();
            Obligation { name, purpose, subject, invariant }
        };
        match subject.kind {
            RoleKind::Initial => vec![
                named("_sat_", Purpose::InitialSat, invariant),
                named("_implies_", Purpose::InitialImplies, invariant),
            ],
            RoleKind::Operation => {
                let invariants = self.roles_of(RoleKind::Invariant);
                let preserves = invariants.map(|it| named("_pi_", Purpose::Preserves, Some(it)));
                [named("_is_sat", Purpose::OperationSat, None)]
                    .into_iter()
                    .chain(preserves)
                    .collect()
            }
            RoleKind::Theorem => vec![named("", Purpose::Theorem, None)],
            RoleKind::Axiom | RoleKind::Invariant => {
                let (name, purpose) = ("axioms_sat".into(), Purpose::AxiomsSat);
                vec![Obligation { name, purpose, subject, invariant }]
            }
        }
    }

    pub fn claim(&self, obligation: &Obligation<'a>) -> Claim {
        let Obligation { purpose, subject, invariant, .. } = *obligation;
        let (items, ending) = (self.items.clone(), self.ending(obligation));
        let mut claim = Claim { items, ending, ..Claim::default() };
        let mut assumed: Vec<&Role> = self.roles_of(RoleKind::Axiom).collect();
        if matches!(purpose, Purpose::OperationSat | Purpose::Preserves | Purpose::Theorem) {
            assumed.extend(self.roles_of(RoleKind::Invariant));
        }
        assumed
            .extend((!matches!(purpose, Purpose::AxiomsSat | Purpose::Theorem)).then_some(subject));
        claim.calls = assumed.iter().map(|role| role.call(str::to_string)).collect();
        for role in assumed.into_iter().chain([subject]).chain(invariant) {
            claim.items.extend(&role.items);
        }
        if purpose == Purpose::Theorem {
            self.deny_theorem(subject, &mut claim);
            claim.untyped = self.narrowing_types(subject, &claim);
        }
        if !self.types.is_empty() {
            self.add_types(&mut claim);
        }
        claim
    }

    /// A theorem's ending may come with further calls, and so is left to `deny_theorem`.
    fn ending(&self, obligation: &Obligation<'a>) -> Option<Ending> {
        let Obligation { purpose, subject, invariant, .. } = *obligation;
        let afterwards = invariant.map(|it| it.call(|name| subject.after(name, self)));
        match purpose {
            Purpose::AxiomsSat | Purpose::Theorem => None,
            Purpose::InitialSat => afterwards.map(Ending::Holds),
            Purpose::InitialImplies | Purpose::Preserves => afterwards.map(Ending::Fails),
            Purpose::OperationSat => self.change(subject).map(Ending::Changes),
        }
    }

    /// Reads an obligation together with the others of its family. Their endings bring the same
    /// variables and clauses, so each formula is what it would be alone.
    pub fn family(&'a self, obligation: &Obligation<'a>, table: &Table) -> Result<Family, Error> {
        let mut claim = self.claim(obligation);
        let member = |it: Obligation<'a>| {
            let ending =
                if it.name == obligation.name { claim.ending.take() } else { self.ending(&it) };
            let needs_model = it.needs_model();
            (it.name, Member { ending, needs_model })
        };
        let family = self.obligations_of(obligation.subject, obligation.invariant);
        let members = family.into_iter().map(member).collect();
        Family::read(claim, members, self.program, table)
    }

    /// Reads every role, so that a fault in any is found before the first obligation is read.
    pub fn read_roles(&self, table: &Table) -> Result<Problem, Error> {
        let calls = self.roles.iter().map(|role| role.call(str::to_string)).collect();
        let mut claim = Claim { calls, ..Claim::default() };
        self.roles_of(RoleKind::Theorem).for_each(|theorem| self.deny_theorem(theorem, &mut claim));
        self.add_types(&mut claim);
        Ok(Family::read(claim, Vec::new(), self.program, table)?.base)
    }

    /// That some `V_` of the operation differs from its `V`.
    fn change(&self, operation: &Role) -> Option<Ast> {
        let span = operation.span;
        let differs = |after: &String| {
            let sides = vec![variable(self.before(after)?, span), variable(after, span)];
            Some(compound("neq", sides, span))
        };
        let cases: Vec<Ast> = operation.arguments.iter().filter_map(differs).collect();
        (!cases.is_empty()).then_some(Ast { kind: Kind::Or(cases), span })
    }

    /// Operations in the clause `proof_<theorem>` are assumed as they are written there.
    fn deny_theorem(&self, theorem: &Role, claim: &mut Claim) {
        claim.ending = Some(Ending::Fails(theorem.call(str::to_string)));
        let name = format!("proof_{}", theorem.name);
        let Some((position, _, body)) = self.clause_near(0, &name) else { return };
        // A certificate that carried only a later clause of this name would have another claim.
        let last = self.clause_near(self.program.document.items.len(), &name);
        claim.items.extend(last.filter(|last| last.0 != position).map(|_| position));
        let Some(body) = body else { return };
        let (mut pending, assumed) = (vec![body], claim.calls.len());
        while let Some(part) = pending.pop() {
            match (&part.kind, part.as_call()) {
                (Kind::And(parts), _) => pending.extend(parts.iter().rev()),
                (_, Some(("neg", [inner]))) if matches!(inner.as_call(), Some(("implies", _))) => {
                    pending.push(inner)
                }
                (_, Some(("implies" | "nimplies", [premise, _]))) => pending.push(premise),
                (_, Some((name, arguments))) => {
                    let is_called = |role: &&Role| role.signature() == (name, arguments.len());
                    if let Some(operation) = self.roles_of(RoleKind::Operation).find(is_called) {
                        claim.calls.push(part.clone());
                        claim.items.extend(operation.items.iter().chain([&position]));
                    }
                }
                _ => {}
            }
        }
        // The theorem then speaks of the variables that the same clause passes to it.
        body.walk(&mut |part| {
            if let Some((name, arguments)) = part.as_call()
                && claim.calls.len() > assumed
                && (name, arguments.len()) == theorem.signature()
                && arguments.iter().all(|argument| argument.as_variable().is_some())
            {
                claim.ending = Some(Ending::Fails(part.clone()));
            }
        });
    }

    /// The arguments at which a theorem declares more of the machine than the machine does.
    fn narrowing_types(&self, theorem: &Role<'a>, claim: &Claim) -> Vec<usize> {
        let types =
            self.program.predicate_types.get(&theorem.signature()).map_or(&[][..], |it| it.1);
        let (_, arguments) = claim.denied().and_then(Ast::as_call).unwrap_or_default();
        let narrows = |&position: &usize| {
            let name = arguments[position].as_variable().filter(|name| self.owns(name));
            name.map(|name| self.declared_type(name)).is_some_and(|assumed| {
                assumed.is_none_or(|it| !self.agree(it.1, &types[position], false, 0))
            })
        };
        (0..types.len()).filter(narrows).collect()
    }

    fn add_types(&self, claim: &mut Claim) {
        let (mut seen, mut types) = (HashSet::with_capacity(2 * self.is_state.len()), Vec::new());
        for formula in claim.calls.iter().chain(claim.ending.as_ref().map(Ending::formula)) {
            formula.walk(&mut |part| {
                if let Some(name) = part.as_variable().filter(|name| seen.insert(*name))
                    && let Some((role, declared)) = self.declared_type(name)
                {
                    types.push(compound("dec", vec![part.clone(), declared.clone()], part.span));
                    claim.context.extend(&role.items);
                }
            });
        }
        drop(seen);
        claim.types = types;
    }
}
