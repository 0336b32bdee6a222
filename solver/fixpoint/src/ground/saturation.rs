//! Fires relations until none grows, and notes the order in which they did.
//!
//! The work can be cut off at any point and taken up again: calls and answers only grow, and a
//! relation counts as fired only once its answers are stored.

use super::shapes::widen;
use super::{Planned, export};
use crate::limits::Interrupt;
use setcert_certificate::definite::diagrams::{Diagrams, EMPTY, Set, UNIT};
use setcert_check::internal::diagrams::{Call, Operation, Rules, Store};
use std::rc::Rc;

/// Fewer calls than this are cheap to answer exactly.
const WIDENING_THRESHOLD: u8 = 8;

#[derive(Clone, Copy)]
pub struct Growth {
    pub calls: Set,
    pub answers: Set,
    /// Counts the changes that the relation must heed, and those that it has heeded.
    changes: usize,
    heeded: usize,
}

pub struct Saturation<'a> {
    pub store: Store,
    progress: Progress<'a>,
}

struct Progress<'a> {
    planned: &'a Planned,
    interrupt: &'a Interrupt,
    rules: Vec<Rc<Rules>>,
    growths: Vec<Growth>,
    stages: Vec<u32>,
    may_widen: bool,
    has_widened: bool,
}

impl<'a> Saturation<'a> {
    pub fn new(planned: &'a Planned, interrupt: &'a Interrupt, may_widen: bool) -> Self {
        let idle = Growth { calls: EMPTY, answers: EMPTY, changes: 0, heeded: 0 };
        let mut growths = vec![idle; planned.relations.len()];
        growths[0] = Growth { calls: UNIT, changes: 1, ..idle };
        let (rules, stages, has_widened) = Default::default();
        let progress =
            Progress { planned, interrupt, rules, growths, stages, may_widen, has_widened };
        Saturation { store: Store::default(), progress }
    }

    pub fn has_widened(&self) -> bool {
        self.progress.has_widened
    }

    /// The goal's solutions.
    pub fn run(&mut self) -> Result<Set, String> {
        let Planned { program, relations, .. } = self.progress.planned;
        for relation in &relations[self.progress.rules.len()..] {
            let rules = Rules::new(relation, relations, program, &mut self.store)?;
            self.progress.rules.push(Rc::new(rules));
        }
        self.progress.saturate(&mut self.store, 0)?;
        Ok(self.progress.growths[0].answers)
    }

    pub fn evidence(&self) -> Diagrams {
        let Progress { planned, growths, stages, .. } = &self.progress;
        export::evidence(planned, &self.store, growths, stages)
    }
}

impl Progress<'_> {
    /// Completes the relations that are recursive with this one.
    fn saturate(&mut self, store: &mut Store, relation: usize) -> Result<(), String> {
        let members = self.planned.component_of(relation);
        let mut is_complete = false;
        while !std::mem::replace(&mut is_complete, true) {
            for &member in members {
                if self.growths[member].heeded < self.growths[member].changes {
                    self.fire(store, member)?;
                    is_complete = false;
                }
            }
        }
        Ok(())
    }

    fn fire(&mut self, store: &mut Store, relation: usize) -> Result<(), String> {
        self.interrupt.poll().or(Err("interrupted"))?;
        let (Growth { calls, answers, changes, .. }, rules) =
            (self.growths[relation], self.rules[relation].clone());
        let mut lookup = |store: &mut Store, call: &Call, inputs| {
            self.demand(store, call.relation, inputs)?;
            if self.planned.components[call.relation] != self.planned.components[relation] {
                self.saturate(store, call.relation)?;
            }
            Ok(self.growths[call.relation].answers)
        };
        let derived = rules.fire(store, calls, &mut lookup)?;
        let grown = store.apply(Operation::Union, answers, derived)?;
        (self.growths[relation].answers, self.growths[relation].heeded) = (grown, changes);
        if grown != answers {
            self.stages.push(relation as u32);
            for &caller in &self.planned.recursive_callers[relation] {
                self.growths[caller].changes += 1;
            }
        }
        Ok(())
    }

    fn demand(&mut self, store: &mut Store, relation: usize, inputs: Set) -> Result<(), String> {
        let known = self.growths[relation].calls;
        let mut calls = store.apply(Operation::Union, known, inputs)?;
        if calls == known {
            return Ok(());
        }
        if self.may_widen
            && self.planned.is_structural[relation]
            && store.count(calls)? >= WIDENING_THRESHOLD.into()
        {
            self.has_widened = true;
            let fresh = store.apply(Operation::Difference, inputs, known)?;
            let widened = widen(store, &self.planned.program.terms, fresh, known)?;
            calls = store.apply(Operation::Union, known, widened)?;
        }
        self.growths[relation].calls = calls;
        self.growths[relation].changes += 1;
        Ok(())
    }
}
