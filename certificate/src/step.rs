//! The steps of a refutation. Each one stands for a clause, which the checker works out itself.
//!
//! The order of the variants is part of the certificate format.

use crate::logic::Term;
use dashu_int::IBig;
use serde::{Deserialize, Serialize};

/// The position of a step in its refutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StepId(pub u32);

/// The position of a row in the rule table; in a file, in the certificate's list of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct RuleId(pub u32);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// The formula to be refuted.
    Goal,
    /// The first clause, resolved with each of the others in turn.
    Resolve(Vec<StepId>),
    /// A conjunction implies one of its conjuncts.
    Conjunct { conjunction: Term, position: u32 },
    /// Its conjuncts imply a conjunction.
    Conjunction(Term),
    /// A defined literal implies what it stands for.
    Unfold(Term),
    /// An instance of its body implies an `Exists`.
    Instance { exists: Term, values: Vec<Term> },
    /// An `Exists` implies its body at its witnesses.
    Witness(Term),
    /// An instance of a row, read from left to right or, for an equivalence, `backwards`.
    Rule { rule: RuleId, backwards: bool, values: Vec<Term> },
    /// A listed element is a member.
    ListedMember { set: Term, position: u32 },
    /// A member of the tail of a listed set is a member.
    ListedTail { set: Term, element: Term },
    /// A member of a listed set is one of its elements, or a member of its tail.
    ListedCases { set: Term, element: Term },
    /// Values that satisfy the formula of a finite `Ris` give a member.
    RisIntro { set: Term, values: Vec<Term> },
    /// A member of a `Ris` is its pattern at some values that satisfy its formula.
    RisElim { set: Term, element: Term },
    /// A `Ris` whose pattern is a function of the members of its domain is no larger than that.
    RisSize(Term),
    /// The `assumed` literals and the merges that follow make two terms equal that cannot be.
    Equality { assumed: Vec<Term>, merges: Vec<Merge>, clash: (Term, Term) },
    /// An argument of a constructor has a lower rank than the whole.
    Rank { tree: Term, position: u32 },
    /// These multiples of arithmetic literals add up to a false comparison of constants.
    Farkas(Vec<(Term, IBig)>),
    /// If this weighted sum of the sizes of sets is negative, so is some element's share in it.
    Count(Vec<(Term, IBig)>),
    /// A ground literal that evaluates to true.
    Evaluate(Term),
    /// `Conjunct` of the goal. It names no term, so a proof need not hold the parts that it leaves alone.
    Given(u32),
}

/// One reason why terms are equal, given those before it. A true atom is equal to `true`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Merge {
    /// The same operator on equal arguments: the terms are equal.
    Congruent(Term, Term),
    /// Equal terms with the same constructor: their arguments are equal.
    Injective(Term, Term),
    /// An equation whose sides are equal: it is true.
    Reflexive(Term),
    /// A sort test on something equal to `example`, whose sort shows: the test is decided.
    Sorted { test: Term, example: Term },
}

impl Step {
    /// Visits every term that the step names.
    pub fn visit_terms(&mut self, visit: &mut impl FnMut(&mut Term)) {
        match self {
            Step::Goal | Step::Resolve(_) | Step::Given(_) => {}
            Step::Conjunct { conjunction: term, .. }
            | Step::ListedMember { set: term, .. }
            | Step::Rank { tree: term, .. }
            | Step::Conjunction(term)
            | Step::Unfold(term)
            | Step::Witness(term)
            | Step::RisSize(term)
            | Step::Evaluate(term) => visit(term),
            Step::Instance { exists: term, values } | Step::RisIntro { set: term, values } => {
                values.iter_mut().chain([term]).for_each(visit);
            }
            Step::Rule { values, .. } => values.iter_mut().for_each(visit),
            Step::ListedTail { set, element }
            | Step::ListedCases { set, element }
            | Step::RisElim { set, element } => {
                [set, element].into_iter().for_each(visit);
            }
            Step::Farkas(weighted) | Step::Count(weighted) => {
                weighted.iter_mut().for_each(|(term, _)| visit(term))
            }
            Step::Equality { assumed, merges, clash } => {
                assumed.iter_mut().chain([&mut clash.0, &mut clash.1]).for_each(&mut *visit);
                for merge in merges {
                    match merge {
                        Merge::Reflexive(equation) => visit(equation),
                        Merge::Congruent(left, right)
                        | Merge::Injective(left, right)
                        | Merge::Sorted { test: left, example: right } => {
                            [left, right].into_iter().for_each(&mut *visit);
                        }
                    }
                }
            }
        }
    }
}
