//! Which rule applies to a constraint, and how soon. Leaving a constraint alone is always right:
//! it becomes part of the answer, and the prover decides whether that has a solution.

mod claims;
mod equality;
mod membership;
mod universal;

use crate::agenda::Urgency;
use hashbrown::HashMap;
use setcert_certificate::derivation::{Node, Rewrite, Slot};
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::RuleId;
use setcert_check::internal::{Store, table};
use std::sync::LazyLock;

pub use membership::MAX_ENUMERATED;

/// The longest interval that is gone through where constraints on its limits would also do.
const MAX_EXPANDED: u32 = 1000;

#[derive(Debug)]
pub enum Action {
    Rewrite(Rewrite),
    Inside(u32, Rewrite),
    Open,
    Bind(Term),
    Split,
    Fail,
}

impl Action {
    pub fn at(self, slot: Slot) -> Node {
        match self {
            Action::Rewrite(rewrite) => Node::Rewrite(slot, rewrite),
            Action::Inside(position, rewrite) => Node::Inside(slot, position, rewrite),
            Action::Open => Node::Open(slot),
            Action::Bind(variable) => Node::Bind(slot, variable),
            Action::Split => Node::Split(slot),
            Action::Fail => Node::Fail(slot),
        }
    }
}

/// Why repeating an action might never end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Risk {
    None,
    /// Its results can feed a set that it goes through.
    Growth,
    Recursion,
}

#[derive(Debug)]
pub struct Plan {
    pub action: Action,
    pub urgency: Urgency,
    pub risk: Risk,
    /// Its results wait for the value of an element, so bounds on that would not do.
    pub needs_values: bool,
}

impl Plan {
    fn now(action: Action) -> Option<Plan> {
        Some(Plan { action, urgency: Urgency::Now, risk: Risk::None, needs_values: false })
    }

    fn rewrite(rewrite: Rewrite) -> Option<Plan> {
        Plan::now(Action::Rewrite(rewrite))
    }

    fn at(self, urgency: Urgency) -> Option<Plan> {
        Some(Plan { urgency, ..self })
    }

    fn growing(self) -> Option<Plan> {
        Some(Plan { risk: Risk::Growth, ..self })
    }
}

pub struct Strategy<'a> {
    pub store: &'a mut Store,
    /// The other conjuncts, under a quantifier.
    pub context: &'a [Term],
    /// Values will be tried for what is left open, so negative constraints can wait for them.
    pub is_ground: bool,
    pub is_recursive: bool,
    pub needs_values: bool,
}

impl Strategy<'_> {
    /// The plan for a normal form that is no effect.
    pub fn plan(&mut self, formula: Term) -> Option<Plan> {
        let plan = match (self.op(formula), formula.is_negated()) {
            (Op::True, true) => Plan::now(Action::Fail),
            (Op::True | Op::And, false) => Plan::rewrite(Rewrite::Simplify),
            (Op::Is(_), false) => Plan::rewrite(Rewrite::Simplify),
            (Op::And, true) => {
                let is_test = |case| self.is_test(case);
                let is_passive = self.terms().disjuncts(formula).all(is_test);
                Plan::now(Action::Split)?.at(if is_passive {
                    Urgency::Last
                } else {
                    Urgency::Choice
                })
            }
            (Op::Exists(_), false) => Plan::now(Action::Open),
            (Op::Exists(_), true) => self.universal(formula),
            _ => self.literal(formula),
        }?;
        (plan.urgency < Urgency::Last || !self.is_ground || self.is_generator(formula))
            .then_some(plan)
    }

    fn literal(&mut self, literal: Term) -> Option<Plan> {
        match (self.op(literal), literal.is_negated()) {
            (Op::Eq, false) => self.equation(literal),
            (Op::Eq, true) => self.disequation(literal),
            (Op::In, _) => self.membership(literal),
            (Op::IsPair, _) => {
                let term = self.terms().arg(literal, 0);
                (!self.is_variable(term)).then(|| self.rule("pair_parts", &[("Z", term)]))?
            }
            (Op::Claim(_), _) => self.claim(literal),
            (Op::Call(_) | Op::NegCall(_), _) => {
                let plan = Plan::rewrite(Rewrite::Unfold)?;
                if self.terms().definition(literal)?.is_recursive {
                    Plan { risk: Risk::Recursion, ..plan }.at(Urgency::Choice)
                } else {
                    Some(plan)
                }
            }
            _ => None,
        }
    }

    /// A literal that binds nothing.
    fn is_test(&self, literal: Term) -> bool {
        match self.op(literal) {
            Op::Le | Op::Is(_) | Op::IsPair => true,
            Op::Eq | Op::In => literal.is_negated(),
            _ => false,
        }
    }

    fn is_generator(&self, literal: Term) -> bool {
        self.op(literal) == Op::In && !literal.is_negated()
    }

    /// An instance of a row, if its condition is known to hold.
    fn rule(&mut self, name: &str, values: &[(&str, Term)]) -> Option<Plan> {
        static RULES: LazyLock<HashMap<&str, RuleId>> = LazyLock::new(|| {
            table().rules.iter().map(|rule| rule.name.as_str()).zip((0..).map(RuleId)).collect()
        });
        let (id, rule) = (RULES[name], table().rule(RULES[name]));
        let value = |variable: &String| Some(values.iter().find(|pair| pair.0 == variable)?.1);
        let values = rule.variables.iter().map(value).collect::<Option<Vec<Term>>>();
        let values = values.expect("each call names the variables of its row");
        let condition = table().instantiate(&mut self.store.terms, rule.condition, &values);
        let condition = self.store.normal(condition).ok()?;
        let is_met = self.terms().conjuncts(condition).all(|part| self.context.contains(&part));
        is_met.then(|| Plan::rewrite(Rewrite::Rule(id, values)))?
    }

    fn terms(&self) -> &Terms {
        &self.store.terms
    }

    fn op(&self, term: Term) -> Op {
        self.terms().op(term)
    }

    fn both(&self, term: Term) -> [Term; 2] {
        [0, 1].map(|position| self.terms().arg(term, position))
    }

    fn is_variable(&self, term: Term) -> bool {
        matches!(self.op(term), Op::Var(_))
    }

    fn is_known(&self, term: Term) -> bool {
        !self.terms().has_unknowns(term)
    }

    /// What follows the listed elements of a set.
    fn tail(&self, set: Term) -> Term {
        match (self.op(set), self.terms().args(set)) {
            (Op::Listed, &[.., tail]) => tail,
            _ => set,
        }
    }

    /// A set whose elements are all written out.
    fn is_closed(&self, set: Term) -> bool {
        self.tail(set) == Term::EMPTY
    }

    /// The first element of a listed set, and the set of the others.
    fn first_and_rest(&mut self, set: Term) -> Option<(Term, Term)> {
        let (Op::Listed, &[first, ref others @ .., tail]) = (self.op(set), self.terms().args(set))
        else {
            return None;
        };
        let others = others.to_vec();
        Some((first, self.store.terms.listed(&others, tail)))
    }

    /// Whether the input language can write a term, so that it may become a variable's value.
    fn is_data(&self, term: Term) -> bool {
        match self.op(term) {
            _ if self.is_known(term) => true,
            Op::Var(_) | Op::Interval | Op::Ris(_) => true,
            Op::Listed | Op::Product | Op::Cons | Op::Compound(_) => {
                self.terms().args(term).iter().all(|&part| self.is_data(part))
            }
            _ => false,
        }
    }

    fn occurs(&self, variable: Term, term: Term) -> bool {
        !self.is_known(term) && self.terms().unknowns(term).contains(&variable)
    }
}
