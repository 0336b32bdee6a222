//! The predicates that have no logical meaning: `write`, `nl`, `var`, `nonvar`, `naf` and `!`.

use super::leaf::Residue;
use super::{Event, Outcome, Resume, Search};
use crate::agenda::{Heritage, Task};
use setcert_certificate::derivation::Node;
use setcert_certificate::logic::{Effect, Op, Term};

impl Search {
    pub(super) fn perform(&mut self, effect: Effect, call: Term) -> Outcome {
        let argument = self.store.terms.arg(call, 0);
        match effect {
            Effect::Newline => return Ok(Some(Event::Output("\n".into()))),
            Effect::Write => return Ok(Some(Event::Output(self.written(argument)?))),
            Effect::IsVar | Effect::IsNonvar => {
                if self.store.number(argument).is_some() != (effect == Effect::IsVar) {
                    self.close(Node::Abandon)?;
                }
            }
            Effect::Once => self.attempt(argument, Task::Commit, Resume::Never)?,
            Effect::Naf => self.attempt(argument, Task::Deny, Resume::WithoutCase)?,
        }
        Ok(None)
    }

    fn written(&mut self, term: Term) -> Outcome<String> {
        let terms = &self.store.terms;
        match (terms.op(term), terms.args(term)) {
            (Op::Str(text) | Op::Compound(text), []) => Ok(terms.name(text).into()),
            _ => self.renderer.term(&mut self.store, &self.named, term),
        }
    }

    /// Runs `goal` with a task to follow it, and says how to go on if it has no answer.
    fn attempt(&mut self, goal: Term, then: fn(usize) -> Task, resume: Resume) -> Outcome<()> {
        let (first, otherwise) = (self.checkpoints.len(), self.checkpoint(Heritage::default()));
        self.agenda.push(then(first), Heritage::default());
        self.advance(Node::Cases(goal), Heritage::default())?;
        self.checkpoints[first] = super::Checkpoint { resume, ..otherwise };
        Ok(())
    }

    /// Drops the waiting branches from `first` on, unless the answer that asks for it is spurious.
    pub(super) fn commit(&mut self, first: usize, fails: bool) -> Outcome<()> {
        match self.decide(self.agenda.solved(), self.options.limits.deadline)? {
            Residue::Refuted(leaf) => self.close(leaf),
            Residue::Unknown(reason) => Err(reason),
            Residue::Satisfied(..) => {
                self.checkpoints[first..].iter_mut().for_each(|each| each.resume = Resume::Never);
                if fails { self.close(Node::Abandon) } else { Ok(()) }
            }
        }
    }
}
