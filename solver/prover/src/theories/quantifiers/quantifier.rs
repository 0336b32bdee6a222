//! A universal statement that is in force: a row about a set, or an `Exists` that is false.

use crate::matching::{Guard, Pattern, Plan, Row, Values, rows};
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::Step;
use smallvec::smallvec;
use std::rc::Rc;

pub struct Quantifier {
    /// The set that the rule is about, or the `Exists` that is false.
    pub subject: Term,
    pub rule: Rule,
    pub born: u64,
    /// The sets that it ranges over, if there are at most two and nothing else gives it values.
    pub domains: Option<[Term; 2]>,
}

pub enum Rule {
    Row(&'static Row),
    ListedCases,
    ListedTail,
    RisElim,
    RisIntro(Rc<Plan>),
    Universal(Rc<Plan>),
}

impl Quantifier {
    pub fn plan(&self) -> &Plan {
        match &self.rule {
            Rule::Row(row) => &row.plan,
            Rule::RisIntro(plan) | Rule::Universal(plan) => plan,
            _ => &rows().each_member,
        }
    }

    /// Fills in the slots that the subject gives, and returns them.
    pub fn prepare(&self, terms: &Terms, values: &mut Values) -> u64 {
        let (last, parts) = (self.plan().slots.saturating_sub(1), terms.args(self.subject));
        *values = smallvec![self.subject; last + 1];
        match &self.rule {
            Rule::RisIntro(_) | Rule::Universal(_) => 0,
            Rule::Row(row) => {
                row.parameters.iter().zip(parts).fold(1 << last, |given, (&slot, &part)| {
                    values[slot] = part;
                    given | 1 << slot
                })
            }
            Rule::ListedTail => {
                values[last] = parts[parts.len() - 1];
                1 << last
            }
            Rule::ListedCases | Rule::RisElim => 1 << last,
        }
    }

    pub fn find_domains(&self, terms: &Terms) -> Option<[Term; 2]> {
        let mut values = Values::new();
        let given = self.prepare(terms, &mut values);
        let domain = |guard: &Guard| match guard {
            Guard::Member { set, element } if element.slots == element.binds => match set.pattern {
                Pattern::Closed(set) => Some(set),
                Pattern::Slot(slot) if set.is_known(given) => Some(values[slot]),
                _ => None,
            },
            _ => None,
        };
        match &self.plan().routes[..] {
            [route] if route.len() <= 2 => Some([domain(route.first()?)?, domain(route.last()?)?]),
            _ => None,
        }
    }

    pub fn step(&self, values: &[Term]) -> Step {
        let set = self.subject;
        match self.rule {
            Rule::Row(row) => {
                Step::Rule { rule: row.rule, backwards: false, values: values.into() }
            }
            Rule::ListedCases => Step::ListedCases { set, element: values[0] },
            Rule::ListedTail => Step::ListedTail { set, element: values[0] },
            Rule::RisElim => Step::RisElim { set, element: values[0] },
            Rule::RisIntro(_) => Step::RisIntro { set, values: values.into() },
            Rule::Universal(_) => Step::Instance { exists: set, values: values.into() },
        }
    }

    /// For a rule that can build terms, how far past the limit its values may go.
    pub fn depth_margin(&self, terms: &Terms) -> Option<u32> {
        match (&self.rule, terms.op(self.subject)) {
            (Rule::Row(row), op @ (Op::Product | Op::Identity)) => {
                let first =
                    |&set: &Term| terms.args(set).iter().copied().find(|&it| terms.op(it) == op);
                // The members of a product of products are deep from the start.
                let nesting = std::iter::successors(first(&self.subject), first).count() as u32;
                std::ptr::eq(*row, &rows().of(op)[0]).then_some(2 * nesting)
            }
            (Rule::RisIntro(_) | Rule::Universal(_), _) => Some(6),
            _ => None,
        }
    }

    /// Whether this says that all members are pairs, as they are in any product.
    pub fn asks_for_pairs(&self, terms: &Terms) -> bool {
        let is_pair_test = |&part: &Term| part.is_negated() && terms.op(part) == Op::IsPair;
        let body = terms.args(self.subject).first().map_or(&[][..], |&body| terms.args(body));
        matches!(self.rule, Rule::Universal(_)) && body.len() == 2 && is_pair_test(&body[1])
    }
}
