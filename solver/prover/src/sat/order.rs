//! Which atom to decide next: the one most active in recent conflicts that an open clause has.

use super::{Duty, Sat};
use setcert_certificate::logic::Term;

const DECAY: f64 = 0.95;
const RESCALE_ABOVE: f64 = 1e100;

impl Sat {
    pub(super) fn enqueue(&mut self, literal: Term) {
        let activity = self.atoms[literal].activity;
        if self.atoms[literal].queued_at != activity {
            self.atoms[literal].queued_at = activity;
            // Positive floats are ordered as their bits are.
            self.queue.push((activity.to_bits(), literal.atom()));
        }
    }

    pub(super) fn decay(&mut self) {
        self.bump /= DECAY;
        if self.bump < RESCALE_ABOVE && self.queue.len() < 4 * self.atoms.len() {
            return;
        }
        let scale = 1.0 / self.bump;
        self.bump = 1.0;
        for atom in self.atoms.values_mut() {
            (atom.activity, atom.queued_at) = (atom.activity * scale, 0.0);
        }
        for (_, atom) in std::mem::take(&mut self.queue) {
            self.enqueue(atom);
        }
    }

    pub fn last_literal(&self, atom: Term) -> Option<Term> {
        self.atoms[atom].last_literal
    }

    pub fn most_active(&mut self) -> Option<Term> {
        while let Some((activity, atom)) = self.queue.pop() {
            if self.atoms[atom].queued_at.to_bits() != activity {
                continue;
            }
            self.atoms[atom].queued_at = 0.0;
            let mut clauses = self.atoms[atom].waiting.iter().flatten();
            if !self.is_assigned(atom) && clauses.any(|&id| self.clause(id).duty == Duty::Open) {
                return Some(atom);
            }
        }
        None
    }
}
