//! Where no rule applies: the prover decides what is left, and suggests ground values.

use super::{Event, Outcome, Search};
use crate::agenda::Heritage;
use crate::strategy::MAX_ENUMERATED;
use setcert_certificate::derivation::{Node, Slot};
use setcert_certificate::format::Model;
use setcert_certificate::logic::{Op, Sort, Term};
use setcert_certificate::problem::Problem;
use setcert_prover::{Decision, Limits, decide};
use std::time::{Duration, Instant};

/// The time for a question to the prover whose answer only saves work.
const PRUNING_TIME: Duration = Duration::from_millis(200);
const ROOT_TIME: Duration = Duration::from_secs(2);
const SMALL_SET: usize = 32;
const FIRST_PRUNING_GAP: u64 = 8;

/// What the prover says of the constraints to which no rule applies.
pub(super) enum Residue {
    Refuted(Node),
    /// The variables, and their model.
    Satisfied(Vec<Term>, Model),
    Unknown(String),
}

/// When to ask next whether a recursion goes on under constraints that have no solution.
#[derive(Default)]
pub(super) struct Pruning {
    calls_to_skip: u64,
    gap: u64,
}

impl Search {
    pub(super) fn leaf(&mut self) -> Outcome {
        let slots = self.agenda.solved();
        match self.decide(slots.clone(), self.options.limits.deadline)? {
            Residue::Refuted(leaf) => self.close(leaf)?,
            Residue::Unknown(reason) => {
                self.heed_limits()?;
                self.abandon(format!("an answer could not be decided: {reason}"))?;
            }
            Residue::Satisfied(variables, model) => match self.first_open()? {
                Some(open) => self.try_values(open, &variables, &model)?,
                None => return self.answer(&slots, model),
            },
        }
        Ok(None)
    }

    fn answer(&mut self, slots: &[Slot], model: Model) -> Outcome {
        let answer = self.renderer.answer(&mut self.store, &self.named, slots)?;
        let values = self.named.iter().map(|(_, variable)| self.store.normal(*variable));
        self.last_values = values.collect::<Outcome<_>>()?;
        self.root = None;
        self.close(Node::Answer(Box::new(model)))?;
        self.nodes_at_last_answer = self.nodes.len();
        let is_new = self.seen.insert(answer.clone());
        self.extra_bytes += if is_new { answer.bytes() } else { 0 };
        Ok(is_new.then_some(Event::Answer(answer)))
    }

    /// The value of the first variable that should be ground, and is not.
    fn first_open(&mut self) -> Outcome<Option<Term>> {
        for (_, variable) in self.named.iter().filter(|_| self.options.is_ground) {
            let value = self.store.normal(*variable)?;
            if self.store.terms.has_unknowns(value) {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    /// Branches on whether `open` has its value in the model. An integer is tried on a run from
    /// there, which doubles each time, so that few exclusions pile up.
    fn try_values(&mut self, open: Term, variables: &[Term], model: &Model) -> Outcome<()> {
        let mut values: Vec<_> = variables.iter().copied().zip(model.values.clone()).collect();
        for variable in self.store.terms.unknowns(open) {
            let (sort, terms) = (self.store.sort(variable), &mut self.store.terms);
            let any = match sort {
                Some(Sort::Set) => Term::EMPTY,
                Some(Sort::Tree) => Term::NIL,
                Some(Sort::String) => {
                    let empty = terms.symbol("");
                    terms.make(Op::Str(empty), &[])
                }
                Some(Sort::Integer) | None => terms.int(0),
            };
            values.push((variable, any));
        }
        let value_of = |variable| Some(values.iter().find(|pair| pair.0 == variable)?.1);
        let value = self.store.terms.substitute(open, &value_of);
        if let Some(case) = self.element_of_tail(open, &value_of) {
            return self.advance(Node::Cases(case), Heritage::default());
        }
        let (sort, terms) = (self.store.sort(open), &mut self.store.terms);
        let exclusions = std::mem::take(&mut self.counts.exclusions);
        let case = match terms.as_int(value).cloned() {
            Some(middle) if sort == Some(Sort::Integer) && exclusions > 0 => {
                let reach = 2u32.saturating_pow(exclusions).min(MAX_ENUMERATED / 2 - 1);
                let limits = [terms.int(&middle - reach), terms.int(middle + reach)];
                let run = terms.make(Op::Interval, &limits);
                terms.make(Op::In, &[open, run])
            }
            _ => terms.make(Op::Eq, &[open, value]),
        };
        let otherwise = self.checkpoints.len();
        self.advance(Node::Cases(case), Heritage::default())?;
        self.checkpoints[otherwise].counts.exclusions = exclusions + 1;
        Ok(())
    }

    /// That the unknown part of a small set has an element from the model. Excluding elements is
    /// much easier on the prover than excluding whole sets.
    fn element_of_tail(
        &mut self,
        set: Term,
        value_of: &impl Fn(Term) -> Option<Term>,
    ) -> Option<Term> {
        let terms = &self.store.terms;
        let (listed, tail) = match (terms.op(set), terms.args(set)) {
            (Op::Listed, &[ref listed @ .., tail]) => (listed.len(), tail),
            _ => (0, set),
        };
        let value = value_of(tail).filter(|&value| terms.op(value) == Op::Listed)?;
        let (first, is_small) =
            (terms.arg(value, 0), listed + terms.args(value).len() <= SMALL_SET);
        (is_small && terms.args(value).last() == Some(&Term::EMPTY))
            .then(|| self.store.terms.make(Op::In, &[first, tail]))
    }

    /// Closes the branch if its solved constraints contradict each other. Asks ever more rarely
    /// while they do not.
    pub(super) fn prune(&mut self) -> Outcome<bool> {
        if self.pruning.calls_to_skip > 0 {
            self.pruning.calls_to_skip -= 1;
            return Ok(false);
        }
        if let Residue::Refuted(leaf) =
            self.decide(self.agenda.solved(), self.soon(PRUNING_TIME))?
        {
            self.pruning.gap = 0;
            return self.close(leaf).map(|()| true);
        }
        self.pruning.gap = FIRST_PRUNING_GAP.max(2 * self.pruning.gap);
        self.pruning.calls_to_skip = self.pruning.gap;
        Ok(false)
    }

    /// Starts again and ends at once, if the prover refutes the whole goal. Rewriting learns
    /// nothing from a branch that fails, and can take exponentially longer.
    pub(super) fn refute_root(&mut self, root: Problem) -> Outcome<()> {
        let mut fresh = Search::new(root, self.options.clone());
        if let Residue::Refuted(leaf) = fresh.decide(fresh.store.live(), self.soon(ROOT_TIME))? {
            fresh.close(leaf)?;
            *self = fresh;
        }
        Ok(())
    }

    fn soon(&self, time: Duration) -> Option<Instant> {
        self.options.limits.deadline.into_iter().chain([Instant::now() + time]).min()
    }

    pub(super) fn decide(
        &mut self,
        slots: Vec<Slot>,
        deadline: Option<Instant>,
    ) -> Outcome<Residue> {
        if slots.is_empty() {
            return Ok(Residue::Satisfied(Vec::new(), Model::default()));
        }
        let (formula, variables) = self.store.conjunction(&slots)?;
        let limits = Limits { deadline, ..self.options.limits.clone() };
        Ok(match decide(&mut self.store.terms, formula, &variables, &limits) {
            Decision::Unsat(steps) => {
                self.extra_bytes += 2 * size_of_val(&steps[..]);
                Residue::Refuted(Node::Refute(slots, steps))
            }
            Decision::Sat { model, .. } => Residue::Satisfied(variables, model),
            Decision::Unknown(reason) => Residue::Unknown(reason),
        })
    }
}
