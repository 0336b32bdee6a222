//! The order of the checks.

use crate::core::Core;
use crate::theories::*;
use crate::theory::{Outcome, Theory};

pub type Check = fn(&mut Theories, &mut Core) -> Outcome;

/// When a check runs. Except after a round, the first check that changes the branch is the last.
pub struct Agenda {
    /// After each round of instantiation.
    pub after_round: &'static [Check],
    /// When nothing propagates.
    pub before_decision: &'static [Check],
    /// When every active clause is satisfied, from the cheapest check to the dearest.
    pub before_model: &'static [Check],
    /// When the values that the branch suggests are no model.
    pub last_resort: &'static [Check],
}

macro_rules! checks {
    ($($theory:ident::$check:ident,)*) => {
        &[$(|theories, core| theories.$theory.check(core, $theory::Check::$check),)*]
    };
}

pub const AGENDA: Agenda = Agenda {
    after_round: checks! {
        sets::FillLazy,
        sets::Separate,
        integers::ShareNewEqualities,
    },
    before_decision: checks! {
        quantifiers::DueRound,
        joins::DueClose,
        intervals::ListShort,
        counting::BoundListings,
    },
    before_model: checks! {
        quantifiers::Round,
        joins::Close,
        sorts::Separate,
        integers::ShareEqualities,
        integers::Branch,
        shifts::Align,
        shifts::Follow,
        intervals::Fill,
        induction::Suggest,
        joins::OfTrial,
        witnesses::OfTrial,
        counting::EndTrial,
        extremes::Take,
        joins::BreedEarly,
        witnesses::Early,
        integers::Separate,
        closures::Induct,
        totals::Relate,
        maps::Compare,
        products::Compare,
        counting::Count,
        products::PinFactors,
        joins::Breed,
        witnesses::All,
        recursion::Unfold,
        sums::Correct,
        totals::Correct,
        closures::Connect,
        quantifiers::FullRound,
        joins::Strict,
        sets::ListComparedProducts,
    },
    last_resort: checks! {
        witnesses::Force,
        quantifiers::Deepen,
        intervals::Enumerate,
        counting::NameMember,
    },
};
