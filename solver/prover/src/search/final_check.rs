//! What to do when every active clause is satisfied: the checks, from the cheapest to the dearest.

use super::branch::{List, Role};
use super::counting::{Copies, Trial};
use super::model::{Builder, Obstacle};
use super::quantifier::Rule;
use super::witnesses::LONG_CHAIN;
use super::{Mode, Search, Stop};
use crate::Decision;
use crate::egraph::Class;
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Sort, Term, Value};
use setcert_certificate::step::Step;

/// How many instances of quantifiers without a domain are taken from models that they refute.
const MAX_COUNTEREXAMPLES: u32 = 200;

/// Why the checks end without a model.
enum Interruption {
    Progress,
    GaveUp(String),
}

impl From<String> for Interruption {
    fn from(reason: String) -> Self {
        Interruption::GaveUp(reason)
    }
}

type Checked<T> = Result<T, Interruption>;

impl Search<'_> {
    pub(super) fn final_check(&mut self) -> Option<Stop> {
        self.schedule.note_decision();
        match self.find_model() {
            Ok(decision) => Some(Stop::Decided(decision)),
            Err(Interruption::Progress) => None,
            Err(Interruption::GaveUp(reason)) => Some(Stop::GaveUp(reason)),
        }
    }

    /// Runs a check, and interrupts the others if it changes the branch.
    fn check<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> Checked<T> {
        let before = self.progress;
        let result = check(self);

        if self.progress > before { Err(Interruption::Progress) } else { Ok(result) }
    }

    fn find_model(&mut self) -> Checked<Decision> {
        self.check(Self::instantiate)?;
        self.check(Self::separate_sorts)?;
        self.check(Self::share_equalities)?;
        self.check(Self::branch_on_fraction)?;
        self.check(Self::fill_intervals)?;
        if let Some(&Trial { witness, first_existential, .. }) = self.branch.trial.as_ref() {
            let last_generation = self.generation(witness) + 1;
            self.check(|this| this.give_witnesses(first_existential, last_generation))?;
            if let Some(trial) = self.branch.trial.take() {
                self.end_trial(trial);
            }
            return Err(Interruption::Progress);
        }
        if self.mode == Mode::Extremes {
            self.check(Self::take_extremes)?;
        }
        let last_generation = if self.mode == Mode::Sizes { 0 } else { LONG_CHAIN / 2 };
        self.check(|this| this.give_witnesses(0, last_generation))?;
        self.check(Self::separate_numbers)?;
        let copies = self.check(Self::count_members)?;
        self.check_limited(Self::pin_factors)?;
        self.check(|this| this.give_witnesses(0, u32::MAX))?;
        self.check_limited(Self::unfold_calls)?;
        self.check(Self::correct_totals)?;
        self.check(|this| this.instantiate_since(0))?;
        self.check(Self::list_compared_products)?;
        if let Some(decision) = self.derived_model(&copies) {
            return Ok(decision);
        }
        let failure = match self.check(|this| this.candidate(&copies))? {
            Ok(values) => {
                match self.task.validate(&mut self.terms, &mut self.hints, &values, &mut self.work)
                {
                    Ok(decision) => return Ok(decision),
                    Err(failure) => {
                        self.check(|this| this.instantiate_counterexamples(&values))?;
                        failure
                    }
                }
            }
            Err(failure) => failure,
        };
        self.history.may_diverge = true;
        self.check(Self::force_witnesses)?;
        if self.branch.counters.has_deferred {
            self.schedule.allow_deeper_terms();
            self.instantiate_since(0);
            return Err(Interruption::Progress);
        }
        self.check(Self::enumerate_intervals)?;
        self.check(Self::name_member)?;
        Err(Interruption::GaveUp(self.excuse(failure)))
    }

    fn check_limited(&mut self, check: fn(&mut Self) -> Result<(), String>) -> Checked<()> {
        let mut outcome = Ok(());
        let progress = self.check(|this| outcome = check(this));
        outcome?;
        progress
    }

    fn excuse(&self, failure: String) -> String {
        match self.unrestricted().first() {
            Some(&formula) => format!(
                "a quantifier has no finite domain: {}",
                self.task.show(&self.terms, formula)
            ),
            None => format!("no proof was found, and no model: {failure}"),
        }
    }

    /// No value has two sorts, and one that has members is a set.
    fn separate_sorts(&mut self) {
        for test in self.branch[List::SortTests].clone() {
            let term = self.terms.arg(test, 0);
            let (other, row) = match self.terms.op(test) {
                Op::Is(Sort::Set) => (Sort::Integer, "set_not_integer"),
                Op::Is(Sort::Integer) => (Sort::String, "string_not_integer"),
                _ => (Sort::Set, "set_not_string"),
            };
            if self.graph.truth(Op::Is(other), &[self.graph.class(term)]) == Some(true) {
                self.row(row, &[term]);
            }
        }
        for position in self.branch.counters.sorted_memberships..self.branch.memberships.len() {
            let membership = self.branch.memberships[position];
            if self.sort_of(self.graph.class(membership.set)) != Some(Sort::Set) {
                self.row("member_of_set", &[membership.element, membership.set]);
            }
        }
        self.branch.counters.sorted_memberships = self.branch.memberships.len();
    }

    /// A product that is a part of a value could be a part of its own factor.
    fn list_compared_products(&mut self) {
        for term in self.branch[List::Compared].clone() {
            for set in self.index.bucket(self.graph.class(term)).lazy.clone() {
                if self.terms.op(set) == Op::Product {
                    self.demand(set);
                }
            }
        }
    }

    /// The false existentials and intensional sets whose instances matching cannot all find.
    fn unrestricted(&self) -> Vec<Term> {
        let quantifiers = self.branch.quantifiers.iter().filter(|quantifier| {
            matches!(&quantifier.rule, Rule::Universal(plan) | Rule::RisIntro(plan) if plan.has_gaps)
        });
        quantifiers.map(|quantifier| quantifier.subject).collect()
    }

    /// Values for the variables, and for what the unrestricted quantifiers speak of.
    fn candidate(&mut self, copies: &Copies) -> Result<FxHashMap<Term, Value>, String> {
        let mut wanted = self.task.variables.to_vec();
        for formula in self.unrestricted() {
            wanted.extend(self.terms.unknowns(formula));
            wanted.extend(&self.branch[List::Compared]);
            wanted.extend(&self.branch[List::Numbers]);
        }
        let mut builder = Builder::new(self);
        let built = builder.add_copies(copies).and_then(|()| {
            let values = wanted.into_iter().map(|term| Ok((term, builder.value(term)?)));
            Ok((values.collect::<Result<_, _>>()?, builder.collisions()?))
        });
        match built {
            Ok((values, collisions)) => {
                for sides in collisions {
                    let equation = self.terms.make(Op::Eq, &sides);
                    self.wish(equation);
                }
                Ok(values)
            }
            Err(Obstacle::Cycle(cycle)) => {
                self.break_cycle(&cycle);
                Err("a value would be a part of itself".into())
            }
            Err(Obstacle::TooLarge) => Err("a set would be too large to write down".into()),
        }
    }

    /// Tries a model in which only the relations have copies, and the rest follows from them.
    fn derived_model(&mut self, copies: &Copies) -> Option<Decision> {
        if copies.is_empty() {
            return None;
        }
        let variables = self.task.variables;
        let mut builder = Builder::new(self);
        builder.derive_from_relations().then(|| builder.add_copies(copies).ok())??;
        let values =
            variables.iter().map(|&variable| Some((variable, builder.value(variable).ok()?)));
        let values = values.collect::<Option<_>>()?;
        self.task.validate(&mut self.terms, &mut self.hints, &values, &mut self.work).ok()
    }

    fn break_cycle(&mut self, cycle: &[Class]) {
        for (position, &whole) in cycle.iter().enumerate() {
            let part = cycle[(position + 1) % cycle.len()];
            if let Some(tree) = self.graph.constructor(&self.terms, whole) {
                self.rank_parts(tree);
            }
            let mut members = self.index.members(whole).iter();
            if let Some(&member) = members.find(|it| self.graph.class(it.element) == part) {
                self.row("rank_member", &[member.element, member.set]);
            }
        }
    }

    /// Instantiates each unrestricted quantifier with values that refute it in the candidate.
    fn instantiate_counterexamples(&mut self, values: &FxHashMap<Term, Value>) {
        for exists in self.unrestricted() {
            if self.history.counterexamples >= MAX_COUNTEREXAMPLES
                || !matches!(self.terms.op(exists), Op::Exists(_))
            {
                continue;
            }
            let unknowns = self.terms.unknowns(exists).into_iter();
            let known: FxHashMap<Term, Term> =
                unknowns.map(|it| (it, values[&it].to_term(&mut self.terms))).collect();
            let ground = self.terms.substitute(exists, &|unknown| known.get(&unknown).copied());
            let found = match self.terms.op(ground) {
                Op::Exists(_) => self.task.example(&mut self.terms, &mut self.hints, ground),
                _ => (ground != Term::FALSE).then(|| self.terms.witnesses(exists)),
            };
            let Some(found) = found else { continue };
            self.history.counterexamples += 1;
            self.history.may_diverge = true;
            // A term of the branch says more than its value, and the witness says the most.
            let named = found.into_iter().map(|term| self.name_for(term, values)).collect();
            self.lemma(Step::Instance { exists, values: named });
            self.instantiate_at_limits(exists);
        }
    }

    fn name_for(&mut self, ground: Term, values: &FxHashMap<Term, Value>) -> Term {
        let Some(value) = self.ground_value(ground) else { return ground };
        let names = values.iter().filter(|(_, other)| **other == value).map(|(&term, _)| term);
        names.filter(|&term| self.branch.has(term, Role::Registered)).min().unwrap_or(ground)
    }

    /// Tries a single integer variable on each side of the terms that it is compared with.
    fn instantiate_at_limits(&mut self, exists: Term) {
        let plan = self.planner.plan(&mut self.terms, exists);
        for point in plan.points.iter().filter(|_| plan.variables == 1) {
            for offset in [point.1 - 1, point.1] {
                let values = vec![self.shifted(point.0, offset.into())];
                self.lemma(Step::Instance { exists, values });
            }
        }
    }
}
