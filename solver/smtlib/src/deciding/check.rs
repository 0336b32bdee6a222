//! The rounds of goals that decide a list of premises.

use super::completion::completed;
use super::goals::{Goal, Outcome, Solve};
use super::premises::{Premise, Premises};
use super::relaxation::Relaxation;
use crate::evaluation::{Evaluated, Evaluator};
use crate::expression::{Expr, Expressions, Function, Op, Origin};
use crate::model::Model;
use crate::rewriting::Rewriter;
use crate::sort::Sort;
use crate::translation::{Typing, decode, translate};
use crate::value::{Value, cells};
use rustc_hash::FxHashSet;
use std::rc::Rc;

const MAX_ROUNDS: usize = 300;

pub enum Verdict {
    Sat(Box<Model>),
    /// With the positions of the tracked premises that were needed.
    Unsat(Vec<usize>),
    Unknown(String),
}

pub struct Answer {
    pub verdict: Verdict,
    /// What the user should know about it.
    pub notes: Vec<String>,
}

/// An error names what cannot be translated.
pub fn check(
    terms: &mut Expressions,
    premises: &[Premise],
    solve: &mut Solve,
) -> Result<Answer, String> {
    let premises = Premises::new(terms, premises);
    let (mut finite_sets, mut notes) = (None, Vec::new());
    loop {
        let mut rewriter = Rewriter::new(terms, &premises.defined);
        rewriter.finite_sets = finite_sets.clone();
        premises.bodies.iter().for_each(|&body| _ = rewriter.rewrite(body));
        let mut relaxation = Relaxation::new(rewriter);
        for &(claim, position) in &premises.claims {
            let claim = relaxation.rewriter.rewrite(claim);
            for equation in relaxation.rewriter.common_equations(claim) {
                relaxation.add(equation, position);
            }
            relaxation.add(claim, position);
        }
        let verdict = match (
            Rounds { premises: &premises, relaxation }.run(solve, &mut notes)?,
            &finite_sets,
        ) {
            (End::Verdict(verdict), _) => verdict,
            (End::OnlyFinite(sized), None) => {
                finite_sets = Some(sized);
                continue;
            }
            (End::OnlyFinite(_), Some(_)) => Verdict::Unknown(String::new()),
        };
        let verdict = match verdict {
            Verdict::Unknown(_) if finite_sets.is_some() => Verdict::Unknown(
                "there is no model with finite sets, but a quantifier may ask for an infinite one"
                    .into(),
            ),
            Verdict::Unsat(_) if has_doubtful_array(terms, &premises.parts) => Verdict::Unknown(
                "the refutation may rest on a constant array having more indices than it has"
                    .into(),
            ),
            Verdict::Sat(model) => {
                notes.extend(universe_note(terms, &premises.parts));
                Verdict::Sat(model)
            }
            other => other,
        };
        return Ok(Answer { verdict, notes });
    }
}

/// Two constant arrays are taken to differ somewhere, however many places are changed.
fn has_doubtful_array(terms: &Expressions, parts: &[Expr]) -> bool {
    let is_doubtful = |it: &Sort| matches!(it, Sort::Array(parts) if !parts[0].is_infinite() && cells(it).is_none());
    let is_compared = |it: &Expr| {
        let node = &terms[*it];
        let others = &node.arguments[usize::from(matches!(node.op, Op::Read | Op::Store))..];
        others.iter().any(|&it| is_doubtful(&terms[it].sort))
    };
    parts.iter().any(|&it| terms[it].op == Op::ConstantArray && is_doubtful(&terms[it].sort))
        && parts.iter().any(is_compared)
}

fn universes<'a>(
    terms: &'a Expressions,
    parts: &'a [Expr],
) -> impl Iterator<Item = &'a Rc<Function>> {
    parts.iter().filter_map(|&part| match &terms[part].op {
        Op::Apply(function) if function.origin == Origin::Universe => Some(function),
        _ => None,
    })
}

fn universe_note(terms: &Expressions, parts: &[Expr]) -> Option<String> {
    let is_counted = |sort: &Sort| {
        parts
            .iter()
            .any(|&it| terms[it].op == Op::Card && terms[terms[it].arguments[0]].sort == *sort)
    };
    let sort = &universes(terms, parts).find(|it| is_counted(&it.result))?.result;
    Some(format!(
        "cvc5 may differ about the universe of {sort}: beside set.card, it puts more values into it \
         than its manual says"
    ))
}

enum End {
    Verdict(Verdict),
    /// There is no model if all sets are finite. The script makes only these so.
    OnlyFinite(FxHashSet<Expr>),
}

struct Rounds<'a> {
    premises: &'a Premises,
    relaxation: Relaxation<'a>,
}

fn switch(position: usize) -> String {
    format!("Premise{position}")
}

impl Rounds<'_> {
    fn terms(&self) -> &Expressions {
        self.relaxation.rewriter.terms
    }

    fn run(mut self, solve: &mut Solve, notes: &mut Vec<String>) -> Result<End, String> {
        let (mut typing, unknown) =
            (Typing::Lean, |reason: String| Ok(End::Verdict(Verdict::Unknown(reason))));
        for round in 1..=MAX_ROUNDS {
            if self.relaxation.rewriter.is_too_deep {
                return Err("a term whose definitions unfold to so deep a one".into());
            }
            let formulas =
                Vec::from_iter(self.relaxation.formulas.iter().map(|it| (it.0, it.1.map(switch))));
            let translation = translate(self.terms(), &formulas, typing)?;
            let has_switches = formulas.iter().any(|it| it.1.is_some());
            let values = match solve(Goal { text: translation.goal, has_switches }) {
                Outcome::Sat(values) => values,
                Outcome::Unsat { needs_finiteness, switches } => {
                    return Ok(self.refuted(needs_finiteness, switches));
                }
                Outcome::Unknown(reason) => return unknown(reason),
            };
            let mut model = decode(&translation.functions, values, &self.literals());
            model.defined = self.premises.defined.clone();
            model.indices = self.index_sorts();
            for universe in universes(self.terms(), &self.premises.parts)
                .filter(|it| !model.too_large.contains(*it))
            {
                model.tables.entry(universe.clone()).or_default();
            }
            let is_open = |it: &Sort| matches!(it, Sort::Data(it) if it.is_recursive());
            match self.satisfies(&model) {
                Ok(true) => {}
                _ if let Some(completed) = self.completion(&model) => model = completed,
                _ if self.relaxation.refine(&model, round) => continue,
                _ if typing == Typing::Lean => {
                    typing = Typing::Full;
                    continue;
                }
                Err(cause)
                    if self.relaxation.is_exact
                        && self
                            .premises
                            .parts
                            .iter()
                            .all(|&it| self.terms()[it].op != Op::Fold)
                        && !translation
                            .functions
                            .iter()
                            .any(|it| it.0.representation().has_part(&is_open)) =>
                {
                    notes
                        .push(format!("the model is checked for the translation only: {}", cause.0))
                }
                Err(cause) => {
                    return unknown(format!("a model could not be confirmed: {}", cause.0));
                }
                Ok(false) => {
                    return unknown(
                        "the last model of the translation is none of the script".into(),
                    );
                }
            }
            return Ok(End::Verdict(Verdict::Sat(model.into())));
        }
        unknown(format!("{MAX_ROUNDS} rounds of instances gave neither a model nor a refutation"))
    }

    fn index_sorts(&self) -> Vec<Sort> {
        let sorts = self.premises.parts.iter().map(|&it| &self.terms()[it]);
        let arrays = sorts
            .filter(|it| matches!(it.sort, Sort::Array(_)))
            .map(|it| it.sort.arguments()[0].clone());
        FxHashSet::from_iter(arrays).into_iter().collect()
    }

    fn literals(&self) -> Vec<Value> {
        let literal = |&part: &Expr| match &self.terms()[part].op {
            Op::Numeral(integer) => Some(Value::Int(integer.clone())),
            Op::Text(text) => Some(Value::Text(text.clone())),
            _ => None,
        };
        self.premises.parts.iter().filter_map(literal).collect()
    }

    /// The definitions are part of the model, so only the claims can fail.
    fn satisfies(&self, model: &Model) -> Evaluated<bool> {
        let (mut evaluator, mut outcome) = (Evaluator::new(self.terms(), model), Ok(true));
        // In this order, a long chain of definitions is never followed by recursion.
        for &body in self.premises.bodies.iter().filter(|&&it| self.terms()[it].op != Op::Lambda) {
            _ = evaluator.value(body);
        }
        for &(claim, _) in &self.premises.claims {
            match evaluator.holds(claim) {
                Ok(false) => return Ok(false),
                result => outcome = outcome.and(result),
            }
        }
        outcome
    }

    fn completion(&self, model: &Model) -> Option<Model> {
        let completed = (!self.relaxation.deferred.is_empty())
            .then(|| completed(self.terms(), model, &self.relaxation.parts()));
        completed.filter(|it| self.satisfies(it).unwrap_or(false))
    }

    fn refuted(&self, needs_finiteness: bool, switches: Vec<String>) -> End {
        let guards = &self.relaxation.rewriter.guards;
        if needs_finiteness && !guards.is_empty() {
            let counts =
                self.relaxation.parts().into_iter().filter(|&it| self.terms()[it].op == Op::Card);
            let sized: FxHashSet<Expr> = counts.map(|it| self.terms()[it].arguments[0]).collect();
            if guards.iter().any(|guard| !sized.contains(guard)) {
                return End::OnlyFinite(sized);
            }
        }
        let (switches, tracked) =
            (FxHashSet::from_iter(switches), self.relaxation.formulas.iter().filter_map(|it| it.1));
        let used = tracked.filter(|&it| switches.contains(&switch(it)));
        End::Verdict(Verdict::Unsat(used.chain(self.premises.assumed.iter().copied()).collect()))
    }
}
