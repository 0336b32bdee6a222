//! A negated `Exists`: `foreach`, `neg` of a predicate, and `{X : G}`.
//!
//! Its body is rewritten under the quantifier, as if solving it, until equations have eliminated the
//! variables. Each solution of the body then leaves one constraint.

use super::{Action, MAX_ENUMERATED, MAX_EXPANDED, Plan, Risk, Strategy};
use crate::agenda::Urgency;
use setcert_certificate::derivation::Rewrite;
use setcert_certificate::logic::{Op, Term};

/// Which conjunct is rewritten first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Preference {
    Equation,
    Domain,
    /// Only if no domain is unknown, since the quantifier would stay and be harder to read.
    Other,
}

impl Strategy<'_> {
    pub(super) fn universal(&mut self, formula: Term) -> Option<Plan> {
        let Strategy { is_ground, is_recursive, needs_values, .. } = *self;
        let opened = self.store.with_opened(formula, |store, conjuncts, first| {
            Ok(Strategy { store, context: &conjuncts, is_ground, is_recursive, needs_values }
                .inside(first))
        });
        opened.ok()?.or_else(|| self.emptiness(formula))
    }

    /// `not exists(X, X in A)`
    fn emptiness(&mut self, formula: Term) -> Option<Plan> {
        let body = self.terms().arg(formula, 0);
        let [element, set] = self.is_generator(body).then(|| self.both(body))?;
        let is_bare = self.op(formula) == Op::Exists(1) && self.op(element) == Op::Bound(0);
        (is_bare && self.is_variable(set)).then(|| self.rule("member_some", &[("A", set)]))?
    }

    /// The variables of the quantifier are those from number `first` on.
    fn inside(&mut self, first: usize) -> Option<Plan> {
        let (mut best, mut is_waiting) = (None::<(Preference, Plan)>, false);
        for (position, &conjunct) in (0..).zip(self.context) {
            let Some((preference, plan)) = self.conjunct(conjunct, first) else {
                is_waiting |= self.is_generator(conjunct);
                continue;
            };
            if let Action::Rewrite(rewrite) = plan.action
                && best.as_ref().is_none_or(|(best, _)| preference < *best)
            {
                best =
                    Some((preference, Plan { action: Action::Inside(position, rewrite), ..plan }));
            }
            if preference == Preference::Equation {
                break;
            }
        }
        best.filter(|best| !is_waiting || best.0 < Preference::Other).map(|best| best.1)
    }

    fn conjunct(&mut self, conjunct: Term, first: usize) -> Option<(Preference, Plan)> {
        let is_local = |term| self.store.number(term) >= Some(first);
        let other = |rewrite| Some((Preference::Other, Plan::rewrite(rewrite)?));
        if !self.terms().unknowns(conjunct).into_iter().any(is_local) {
            return other(Rewrite::Simplify);
        }
        match (self.op(conjunct), conjunct.is_negated()) {
            (Op::Eq, false) => {
                let [left, right] = self.both(conjunct);
                for (this, value) in [(left, right), (right, left)] {
                    if is_local(this) && self.is_data(value) && !self.occurs(this, value) {
                        let plan = Plan::rewrite(Rewrite::Eliminate(this))?;
                        return Some((Preference::Equation, plan));
                    }
                }
                let plan = self.equation(conjunct)?;
                match (&plan.action, plan.urgency) {
                    (Action::Bind(_), _) => None,
                    (_, Urgency::Now) => Some((Preference::Equation, plan)),
                    _ => Some((Preference::Other, plan.at(Urgency::Now)?)),
                }
            }
            (Op::In, false) => Some((Preference::Domain, self.domain(conjunct)?)),
            (Op::In, true) => self.outside_own_tail(conjunct),
            (Op::And, true) | (Op::Exists(_), false) => other(Rewrite::Simplify),
            (Op::Claim(_) | Op::Call(_) | Op::NegCall(_), false) => {
                let plan = self.literal(conjunct)?;
                match plan.risk {
                    Risk::Recursion => Some((Preference::Other, plan)),
                    Risk::None if plan.urgency < Urgency::Last => {
                        Some((Preference::Other, plan.at(Urgency::Now)?))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn domain(&mut self, membership: Term) -> Option<Plan> {
        let [element, set] = self.both(membership);
        let longest = if self.is_recursive { MAX_ENUMERATED } else { MAX_EXPANDED };
        match self.op(set) {
            Op::Var(_) => None,
            Op::Interval if self.is_short(set, longest) => self.first_of_interval(element, set),
            Op::Interval => None,
            Op::Listed if self.is_variable(self.tail(set)) => {
                Plan::rewrite(Rewrite::Members)?.at(Urgency::Universal)?.growing()
            }
            _ => self.membership(membership)?.at(Urgency::Now),
        }
    }

    /// `X in A & X nin {... / A}`, which is false once the second is taken apart.
    fn outside_own_tail(&mut self, literal: Term) -> Option<(Preference, Plan)> {
        let [element, set] = self.both(literal);
        let tail = self.tail(set);
        let in_tail = self.store.terms.make(Op::In, &[element, tail]);
        (tail != set && self.context.contains(&in_tail))
            .then(|| Some((Preference::Domain, Plan::rewrite(Rewrite::Members)?)))?
    }
}
