//! A refutation as numbered steps, with the hypotheses and the cases that carry it.

use crate::Detail;
use crate::argument::Argument;
use crate::explanation::{Explanation, cut};
use crate::names::Names;
use crate::places::Places;
use setcert_analysis::proofs::conjuncts_taken;
use setcert_analysis::words::counted;
use setcert_certificate::format::{Question, Source};
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::problem::Problem;
use setcert_certificate::step::{Step, StepId};
use setcert_certificate::syntax::quote_atom;
use setcert_check::internal::{Budget, Kernel, table};
use std::collections::{HashMap, HashSet};

/// A longer compound formula gets a label.
const LONGEST_INLINE: usize = 70;
/// The premises of a resolution this short are named in its reason, and get no line of their own.
const SHORT_RESOLUTION: usize = 4;
/// How many items a line of the overview lists.
const MAX_LISTED: usize = 12;
const LONGEST_GIST: usize = 90;
const MAX_SPLITS: usize = 3;

pub fn explain(
    mut problem: Problem,
    steps: &[Step],
    source: &Source,
    detail: Detail,
) -> Result<Explanation, String> {
    let mut budget = Budget::default();
    let mut kernel = Kernel::new(&mut problem.terms, problem.goal, &mut budget);
    let clauses = steps.iter().map(|step| kernel.apply(step).map(<[Term]>::to_vec));
    let clauses = clauses.collect::<Result<Vec<_>, _>>()?;
    let document = source.document().map_err(|error| error.message)?;
    let goal = match &source.question {
        Question::Goal(goal) => document.parse_goal(goal).ok(),
        _ => None,
    };
    let mut names = Names::new(&problem.variables);
    names.keeps_expressions = matches!(detail, Detail::Argument(_));
    names.add_witnesses(&mut problem.terms, &document, goal.as_ref());
    let (explanation, labels, shown, numbers) = Default::default();
    let (terms, clauses) = (&problem.terms, &clauses[..]);
    let mut writer = Writer {
        terms,
        goal: problem.goal,
        names,
        steps,
        clauses,
        explanation,
        labels,
        shown,
        numbers,
    };
    writer.overview(&conjuncts_taken(&problem, steps), goal.is_none());
    if let Detail::Argument(file) = detail {
        let text = if let Question::Goal(text) = &source.question { text.as_str() } else { "" };
        let places = &Places::new(&document, goal.as_ref().map(|it| (it, text)), file);
        let mut explanation = writer.explanation;
        // The argument names each rule where it is used.
        explanation.overview.retain(|line| !line.starts_with("Rules:"));
        explanation
            .overview
            .iter_mut()
            .for_each(|line| *line = places.in_users_words(std::mem::take(line)));
        Argument { terms, goal: problem.goal, names: &writer.names, places }.write(
            steps,
            clauses,
            &mut explanation,
        );
        return Ok(explanation);
    }
    for (position, step) in steps.iter().enumerate() {
        if matches!(step, Step::Resolve(_)) || position + 1 == steps.len() {
            writer.number(position);
        }
    }
    Ok(writer.explanation)
}

struct Writer<'a> {
    terms: &'a Terms,
    goal: Term,
    names: Names,
    steps: &'a [Step],
    clauses: &'a [Vec<Term>],
    explanation: Explanation,
    labels: HashMap<Term, String>,
    shown: HashMap<Term, String>,
    /// The line of each step that has one.
    numbers: HashMap<usize, usize>,
}

impl Writer<'_> {
    fn overview(&mut self, taken: &[Term], is_obligation: bool) {
        let terms = self.terms;
        let is_worded = |it: &Term| match terms.op(*it) {
            Op::Call(_) => true,
            Op::Is(_) => false,
            _ => !is_obligation,
        };
        let hypothesis = |it: Term| match terms.op(it) {
            Op::Call(name) if is_obligation && !it.is_negated() => quote_atom(terms.name(name)),
            _ => {
                let parts = terms.conjuncts(self.names.opened.get(&it).copied().unwrap_or(it));
                let parts = parts.filter(|part| {
                    *part == it
                        || !Names::goes_without_saying(terms, *part, |it| {
                            self.names.show(terms, it)
                        })
                });
                cut(
                    parts.map(|it| self.names.show(terms, it)).collect::<Vec<_>>().join(" & "),
                    2 * LONGEST_INLINE,
                )
            }
        };
        let mut used: Vec<_> = taken.iter().copied().filter(is_worded).map(hypothesis).collect();
        used.extend((!taken.iter().all(is_worded)).then(|| "the types of the variables".into()));
        let taken: HashSet<&Term> = taken.iter().collect();
        let unused = terms.conjuncts(self.goal).filter(|it| is_worded(it) && !taken.contains(it));
        let rules = self.steps.iter().filter_map(|step| match step {
            Step::Rule { rule, .. } => Some(table().rule(*rule).name.clone()),
            Step::Farkas(_) => Some("linear arithmetic".into()),
            Step::Count(_) => Some("counting".into()),
            _ => None,
        });
        let lines = [
            listing("By contradiction, from", used),
            listing("Not needed:", unused.map(hypothesis).collect()),
            Some(self.splits()),
            listing("Rules:", rules.collect()),
        ];
        self.explanation.overview.extend(lines.into_iter().flatten());
    }

    /// The disjunctions that the proof goes through, the user's own and largest first.
    fn splits(&self) -> String {
        let (mut splits, mut seen) = (Vec::<&[Term]>::new(), HashSet::new());
        for (step, clause) in self.steps.iter().zip(self.clauses) {
            let is_split = match step {
                Step::Unfold(it) => matches!(self.terms.op(*it), Op::Call(_) | Op::NegCall(_)),
                Step::Conjunct { .. } | Step::Conjunction(_) | Step::Witness(_) => true,
                _ => false,
            };
            let cases = clause.get(1..).unwrap_or_default();
            if is_split && self.worded(cases).len() > 1 && seen.insert(cases) {
                splits.push(cases);
            }
        }
        splits.sort_by_cached_key(|cases| {
            std::cmp::Reverse(cases.iter().map(|it| self.terms.conjuncts(*it).count()).max())
        });
        let line = |cases: &&[Term]| {
            let cases = self.worded(cases).into_iter().take(MAX_LISTED).map(|it| self.gist(it));
            format!("\n  either {}", cases.collect::<Vec<_>>().join("\n      or "))
        };
        let shown: String = splits.iter().take(MAX_SPLITS).map(line).collect();
        match splits.len() {
            0 => "No case split.".into(),
            count if count > MAX_SPLITS => {
                format!("{}, among them:{shown}", counted(count, "case split"))
            }
            count => format!("{}:{shown}", counted(count, "case split")),
        }
    }

    /// The formulas without the sort conditions among them, which the user did not write.
    fn worded(&self, formulas: &[Term]) -> Vec<Term> {
        formulas.iter().copied().filter(|it| !matches!(self.terms.op(*it), Op::Is(_))).collect()
    }

    /// A case without its sort conditions, as far as it fits on a line.
    fn gist(&self, case: Term) -> String {
        let mut text = String::new();
        self.write_gist(case, &mut text);
        cut(text, LONGEST_GIST)
    }

    fn write_gist(&self, formula: Term, text: &mut String) {
        let (parts, joint): (Vec<Term>, _) = match formula.is_negated() {
            true => (self.terms.disjuncts(formula).collect(), " or "),
            false => (self.terms.conjuncts(formula).collect(), " & "),
        };
        let parts = self.worded(&parts);
        if self.terms.op(formula) != Op::And || parts.is_empty() {
            return text.push_str(&self.names.show(self.terms, formula));
        }
        let is_enclosed = formula.is_negated() && parts.len() > 1;
        text.push_str(if is_enclosed { "(" } else { "" });
        for (position, part) in parts.into_iter().enumerate() {
            if text.len() <= LONGEST_GIST {
                text.push_str(if position > 0 { joint } else { "" });
                self.write_gist(part, text);
            }
        }
        text.push_str(if is_enclosed { ")" } else { "" });
    }

    /// The line of a step, which is written when it is first asked for.
    fn number(&mut self, position: usize) -> usize {
        if let Some(&known) = self.numbers.get(&position) {
            return known;
        }
        let reason = match &self.steps[position] {
            Step::Resolve(premises) => self.resolution(premises),
            step => self.reason(step).map_or("given".into(), |reason| format!("by {reason}")),
        };
        let statement = self.clause(&self.clauses[position]);
        let number = self.explanation.step(statement, reason);
        self.numbers.insert(position, number);
        number
    }

    fn resolution(&mut self, premises: &[StepId]) -> String {
        let (mut lines, mut reasons) = (Vec::new(), Vec::new());
        for position in premises.iter().map(|premise| premise.0 as usize) {
            let step = &self.steps[position];
            match self.reason(step) {
                _ if matches!(step, Step::Resolve(_)) => lines.push(self.number(position)),
                None => {}
                Some(_) if premises.len() > SHORT_RESOLUTION => lines.push(self.number(position)),
                Some(reason) => reasons.extend((!reasons.contains(&reason)).then_some(reason)),
            }
        }
        let is_given = premises.iter().any(|it| self.steps[it.0 as usize] == Step::Goal);
        lines.sort_unstable();
        let lines: Vec<_> = lines.iter().map(usize::to_string).collect();
        match (lines.join(", "), reasons.join(" and ")) {
            (lines, reasons) if lines.is_empty() && reasons.is_empty() => {
                if is_given { "given" } else { "by logic" }.into()
            }
            (lines, reasons) if lines.is_empty() => format!("by {reasons}"),
            (lines, reasons) if reasons.is_empty() => format!("from {lines}"),
            (lines, reasons) => format!("from {lines}, by {reasons}"),
        }
    }

    /// Why a step's clause holds, unless that is only the meaning of `&` and `or`.
    fn reason(&self, step: &Step) -> Option<String> {
        let show = |values: &[Term]| {
            let values: Vec<_> = values.iter().map(|it| self.names.show(self.terms, *it)).collect();
            cut(values.join(", "), LONGEST_INLINE)
        };
        Some(match step {
            Step::Goal
            | Step::Resolve(_)
            | Step::Given(_)
            | Step::Conjunct { .. }
            | Step::Conjunction(_) => {
                return None;
            }
            Step::Unfold(literal) => match self.terms.op(*literal) {
                Op::Claim(name) | Op::Call(name) | Op::NegCall(name) => {
                    format!("the definition of {}", quote_atom(self.terms.name(name)))
                }
                _ => "definition".into(),
            },
            Step::Instance { values, .. } => format!("the instance at {}", show(values)),
            Step::Witness(_) => "naming what exists".into(),
            Step::Rule { rule, .. } => format!("the rule {}", table().rule(*rule).name),
            Step::ListedMember { .. } | Step::ListedTail { .. } | Step::ListedCases { .. } => {
                "the elements of a listed set".into()
            }
            Step::RisIntro { .. } | Step::RisElim { .. } => "the meaning of ris".into(),
            Step::RisSize(_) => "the size of a ris".into(),
            Step::Equality { .. } => "equality".into(),
            Step::Rank { .. } => "well-foundedness".into(),
            Step::Farkas(_) => "linear arithmetic".into(),
            Step::Count(_) => "counting".into(),
            Step::Evaluate(_) => "evaluation".into(),
        })
    }

    fn clause(&mut self, literals: &[Term]) -> String {
        // The goal is assumed throughout.
        let literals = literals.iter().filter(|it| **it != !self.goal);
        let (mut premises, mut cases): (Vec<Term>, Vec<Term>) =
            literals.partition(|it| it.is_negated());
        if cases.is_empty() {
            cases.extend(premises.pop());
        }
        let is_alone = premises.len() + cases.len() == 1;
        let premises: Vec<_> = premises.into_iter().map(|it| self.formula(!it, false)).collect();
        let cases: Vec<_> = cases.into_iter().map(|it| self.formula(it, is_alone)).collect();
        match (premises.join(" and "), cases.join(" or ")) {
            (_, cases) if cases.is_empty() => "contradiction".into(),
            (premises, cases) if premises.is_empty() => cases,
            (premises, cases) => format!("if {premises}, then {cases}"),
        }
    }

    /// A literal stands in many clauses, and is printed once.
    fn show(&mut self, literal: Term) -> String {
        self.shown.entry(literal).or_insert_with(|| self.names.show(self.terms, literal)).clone()
    }

    fn formula(&mut self, literal: Term, is_alone: bool) -> String {
        if let Some(label) = self.labels.get(&literal) {
            return label.clone();
        }
        let (text, op) = (self.show(literal), self.terms.op(literal));
        if !matches!(op, Op::And | Op::Exists(_)) || text.len() <= LONGEST_INLINE {
            return if op == Op::And && !is_alone { format!("({text})") } else { text };
        }
        if literal == self.goal {
            return "the claim".into();
        }
        if let Some(label) = self.labels.get(&!literal) {
            return format!("not {label}");
        }
        let formulas = &mut self.explanation.formulas;
        let label = self.labels.entry(literal).or_insert_with(|| {
            formulas.push((format!("#{}", formulas.len() + 1), text));
            format!("#{}", formulas.len())
        });
        label.clone()
    }
}

fn listing(heading: &str, items: Vec<String>) -> Option<String> {
    let mut seen = HashSet::new();
    let mut items: Vec<String> = items.into_iter().filter(|it| seen.insert(it.clone())).collect();
    if items.len() > MAX_LISTED + 1 {
        let rest = items.drain(MAX_LISTED..).count();
        items.push(format!("and {rest} more"));
    }
    (!items.is_empty()).then(|| format!("{heading} {}.", items.join("; ")))
}
