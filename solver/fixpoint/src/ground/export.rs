//! Writes out the diagrams and the stages that a result rests on, and no others.

use super::Planned;
use super::saturation::Growth;
use crate::analysis::clauses_of;
use hashbrown::{HashMap, HashSet};
use setcert_certificate::definite::diagrams::{Decision, Diagrams, EMPTY, Relation, Set};
use setcert_check::internal::diagrams::Store;

pub fn evidence(planned: &Planned, store: &Store, growths: &[Growth], stages: &[u32]) -> Diagrams {
    let (evidence, sets, letters) = Default::default();
    let mut writer = Writer { store, evidence, sets, letters };
    for (relation, growth) in planned.relations.iter().zip(growths) {
        let (calls, answers) = (writer.set(growth.calls), writer.set(growth.answers));
        writer.evidence.relations.push(Relation { calls, answers, ..relation.clone() });
    }
    let needed = bounded_from_below(planned, growths[0].answers != EMPTY);
    let stages = stages.iter().copied().filter(|relation| needed.contains(relation)).collect();
    Diagrams { stages, ..writer.evidence }
}

/// The relations that need stages: those that a count or a negation reaches.
fn bounded_from_below(Planned { program, relations, .. }: &Planned, counts: bool) -> HashSet<u32> {
    let mut pending = if counts { vec![0] } else { Vec::new() };
    for relation in relations {
        for (clause, plan) in clauses_of(program, relation.predicate).zip(&relation.plans) {
            let negated = plan.body.iter().filter(|it| clause.body[it.0 as usize].is_negated);
            pending.extend(negated.map(|(_, callee)| *callee));
        }
    }
    let mut needed = HashSet::new();
    while let Some(relation) = pending.pop() {
        if needed.insert(relation) {
            let calls = relations[relation as usize].plans.iter().flat_map(|plan| &plan.body);
            pending.extend(calls.map(|(_, callee)| *callee));
        }
    }
    needed
}

struct Writer<'a> {
    store: &'a Store,
    evidence: Diagrams,
    sets: HashMap<Set, Set>,
    letters: HashMap<u32, u32>,
}

impl Writer<'_> {
    fn set(&mut self, set: Set) -> Set {
        let Some(decision) = self.store.decision(set) else { return set };
        if let Some(written) = self.sets.get(&set) {
            return *written;
        }
        let (with, without) = (self.set(decision.with), self.set(decision.without));
        let letter = *self.letters.entry(decision.letter).or_insert_with(|| {
            self.evidence.letters.push(self.store.letter(decision.letter).clone());
            self.evidence.letters.len() as u32 - 1
        });
        self.evidence.decisions.push(Decision { letter, with, without });
        let written = Set(self.evidence.decisions.len() as u32 + 1);
        self.sets.insert(set, written);
        written
    }
}
