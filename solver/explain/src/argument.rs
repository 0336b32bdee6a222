//! A refutation as an argument in the user's own terms. Facts about sorts, the unfolding of
//! definitions and the steps of equality are folded into the lines that they lead to.

use crate::explanation::{Explanation, cut};
use crate::names::Names;
use crate::places::Places;
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::Step;
use setcert_certificate::syntax::quote_atom;
use setcert_check::internal::table;
use std::collections::{BTreeSet, HashMap};

const NAMING: &str = "naming what must exist";
const MAX_LITERALS: usize = 4;
const MAX_REASONS: usize = 4;
/// A step that rests on more lines than this gets a line of its own, which keeps folding linear.
const MAX_CITED: usize = 40;

/// What a step rests on, once the steps that get no line are folded away.
#[derive(Clone, Default)]
struct Support {
    lines: BTreeSet<usize>,
    /// The users' predicates that it takes apart.
    hypotheses: BTreeSet<String>,
    reasons: BTreeSet<String>,
}

pub(crate) struct Argument<'a> {
    pub terms: &'a Terms,
    pub goal: Term,
    pub names: &'a Names,
    pub places: &'a Places<'a>,
}

impl Argument<'_> {
    pub fn write(&self, steps: &[Step], clauses: &[Vec<Term>], explanation: &mut Explanation) {
        let (mut supports, mut numbers) = (Vec::<Support>::new(), HashMap::new());
        for (position, (step, clause)) in steps.iter().zip(clauses).enumerate() {
            let mut support = self.own_support(step);
            if let Step::Resolve(premises) = step {
                for premise in premises.iter().map(|it| &supports[it.0 as usize]) {
                    support.lines.extend(&premise.lines);
                    support.hypotheses.extend(premise.hypotheses.iter().take(MAX_REASONS).cloned());
                    support.reasons.extend(premise.reasons.iter().take(MAX_REASONS).cloned());
                }
            }
            let literals: Vec<Term> = clause
                .iter()
                .copied()
                .filter(|it| *it != !self.goal && !self.is_folded(*it))
                .collect();
            let is_plain = (1..=MAX_LITERALS).contains(&literals.len())
                && literals.iter().all(|it| self.is_plain(*it));
            // With no support at all, a line of several literals only spells out a definition.
            let is_definition = literals.len() > 1
                && support.lines.is_empty()
                && support.reasons.is_empty()
                && support.hypotheses.is_empty();
            // A condition can go without saying, but a line that hid a case would claim too much.
            let hides_a_case = clause.iter().any(|&it| {
                (!it.is_negated() || self.terms.op(it) == Op::IsPair) && self.is_folded(it)
            });
            let is_plain = is_plain && !is_definition && !hides_a_case;
            let says_more = !support.reasons.is_empty()
                || !support.hypotheses.is_empty()
                || support.lines.len() != 1;
            let is_needed = position + 1 == steps.len() || support.lines.len() > MAX_CITED;
            if literals.is_empty() && !clause.is_empty() && !is_needed && support.lines.is_empty() {
                support = Support::default();
            } else if is_needed || matches!(step, Step::Resolve(_)) && is_plain && says_more {
                let statement =
                    self.statement(if literals.is_empty() { clause } else { &literals });
                let number = *numbers.entry(statement.clone()).or_insert_with(|| {
                    explanation.step(statement, self.reason(&support, &literals))
                });
                support = Support { lines: [number].into(), ..Support::default() };
            }
            supports.push(support);
        }
    }

    fn is_folded(&self, literal: Term) -> bool {
        let is_alike =
            |sides: &[Term]| sides[0] != sides[1] && self.show(sides[0]) == self.show(sides[1]);
        matches!(self.terms.op(literal), Op::Eq | Op::Le) && is_alike(self.terms.args(literal))
            || Names::goes_without_saying(self.terms, literal, |it| self.show(it))
    }

    /// A constraint with no quantifier in it. The calls of an obligation are named in the overview.
    fn is_plain(&self, literal: Term) -> bool {
        matches!(self.terms.op(literal), Op::In | Op::Eq | Op::Le | Op::Claim(_))
            && !self.names.show(self.terms, literal).contains("occurs(")
    }

    /// An inequality of the arithmetic, with each summand on the side where it is positive.
    fn balanced(&self, literal: Term) -> Option<String> {
        let (terms, mut sides) = (self.terms, [Vec::new(), Vec::new()]);
        let show = |term| self.names.show(terms, term);
        let (Op::Le, &[zero, sum]) = (terms.op(literal), terms.args(literal)) else { return None };
        let mut pending = vec![(show(zero) == "0").then_some(sum)?];
        while let Some(term) = pending.pop() {
            if terms.op(term) == Op::Add {
                pending.extend(terms.args(term).iter().rev());
                continue;
            }
            let text = show(term);
            let is_scaled = |rest: &&str| rest.starts_with(|it: char| it.is_ascii_digit());
            let negated = text.strip_prefix('-').filter(is_scaled);
            let summand = negated.unwrap_or(&text);
            sides[usize::from(negated.is_none())]
                .push(summand.strip_prefix("1 * ").unwrap_or(summand).to_string());
        }
        let [left, right] = sides.map(|it| if it.is_empty() { "0".into() } else { it.join(" + ") });
        Some(format!("{left} {} {right}", if literal.is_negated() { ">" } else { "=<" }))
    }

    fn own_support(&self, step: &Step) -> Support {
        let mut support = Support::default();
        let reason = match step {
            Step::Unfold(literal) => {
                if let Op::Call(name) | Op::NegCall(name) = self.terms.op(*literal) {
                    support.hypotheses.insert(self.terms.name(name).into());
                }
                return support;
            }
            Step::Instance { values, .. } => {
                let values: Vec<_> = values.iter().map(|it| self.show(*it)).collect();
                format!("the case of {}", cut(values.join(", "), 40))
            }
            Step::Witness(_) => NAMING.into(),
            Step::Rule { rule, .. } => match table().rule(*rule) {
                // The rows about sorts are those that conclude one.
                row if table()
                    .terms
                    .disjuncts(row.right)
                    .all(|it| matches!(table().terms.op(it), Op::Is(_))) =>
                {
                    return support;
                }
                row => format!("the rule {}", row.name),
            },
            Step::ListedMember { .. } | Step::ListedTail { .. } | Step::ListedCases { .. } => {
                "the elements of a listed set".into()
            }
            Step::RisIntro { .. } | Step::RisElim { .. } | Step::RisSize(_) => {
                "the meaning of ris".into()
            }
            Step::Farkas(_) => "arithmetic".into(),
            Step::Count(_) => "counting".into(),
            Step::Evaluate(_) => "evaluation".into(),
            Step::Rank { .. } => "well-foundedness".into(),
            _ => return support,
        };
        support.reasons.insert(reason);
        support
    }

    fn reason(
        &self,
        Support { lines, hypotheses, reasons }: &Support,
        literals: &[Term],
    ) -> String {
        let place = match literals {
            [only] if reasons.len() <= 1 => {
                self.places.of(self.terms, *only, &self.show(*only), hypotheses)
            }
            _ => None,
        };
        let is_only_named = reasons.len() == 1 && hypotheses.is_empty() && place.is_none();
        let hypotheses = hypotheses.iter().map(|it| quote_atom(it)).filter(|_| place.is_none());
        let by: Vec<String> = hypotheses
            .chain(reasons.iter().filter(|it| *it != NAMING || is_only_named).cloned())
            .take(MAX_REASONS)
            .collect();
        let parts = [
            ("from ", lines.iter().map(usize::to_string).collect::<Vec<_>>().join(", ")),
            ("by ", by.join(" and ")),
            ("at ", place.unwrap_or_default()),
        ];
        let parts: Vec<String> = parts
            .into_iter()
            .filter(|it| !it.1.is_empty())
            .map(|it| it.0.to_string() + &it.1)
            .collect();
        if parts.is_empty() { "given".into() } else { parts.join(", ") }
    }

    fn show(&self, term: Term) -> String {
        self.places.in_users_words(
            self.balanced(term).unwrap_or_else(|| self.names.show(self.terms, term)),
        )
    }

    fn statement(&self, literals: &[Term]) -> String {
        let (mut premises, mut cases): (Vec<Term>, Vec<Term>) =
            literals.iter().filter(|it| **it != !self.goal).partition(|it| it.is_negated());
        if cases.is_empty() {
            cases.extend(premises.pop());
        }
        let all = |literals: Vec<Term>, joint| {
            cut(
                literals
                    .into_iter()
                    .take(20)
                    .map(|it| self.show(it))
                    .collect::<Vec<_>>()
                    .join(joint),
                400,
            )
        };
        match (all(premises.into_iter().map(|it| !it).collect(), " and "), all(cases, " or ")) {
            (_, cases) if cases.is_empty() => "contradiction".into(),
            (premises, cases) if premises.is_empty() => cases,
            (premises, cases) => format!("if {premises}, then {cases}"),
        }
    }
}
