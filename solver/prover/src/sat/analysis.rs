//! From a conflict to a learned clause, with the chain of resolutions that gives it.

use super::{ClauseId, Literals, Origin, Reason, Sat};
use setcert_certificate::logic::Term;
use setcert_certificate::step::Step;
use smallvec::{SmallVec, smallvec};

/// Gives the clause and the step behind a literal whose reason is no clause yet.
pub type Explain<'a> = dyn FnMut(Term, Reason) -> (Literals, Step) + 'a;

const MAX_MINIMISATION_DEPTH: u32 = 30;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Mark {
    #[default]
    Unseen,
    InClause,
    Redundant,
    Needed,
}

pub enum Learned {
    Empty(ClauseId),
    /// At `level`, the clause implies `literal`.
    Asserting {
        clause: ClauseId,
        literal: Term,
        level: usize,
        /// The level of the conflict.
        from: usize,
    },
}

/// The state of one analysis.
#[derive(Default)]
struct Resolvent {
    chain: SmallVec<[ClauseId; 8]>,
    /// The literals from earlier levels, level 0 aside.
    earlier: Vec<Term>,
    facts: Vec<Term>,
    marked: Vec<Term>,
}

impl Sat {
    pub fn analyse(&mut self, conflict: ClauseId, explain: &mut Explain) -> Learned {
        let levels = self.clause(conflict).literals.iter().map(|&it| self.atoms[it].level);
        let level = levels.max().unwrap_or(0);
        let mut resolvent = Resolvent { marked: Vec::with_capacity(32), ..Resolvent::default() };
        let mut open = self.resolve_with(conflict, level, &mut resolvent);
        let (mut position, mut asserted) = (self.trail.len(), None);
        while open > 0 {
            position -= 1;
            let literal = self.trail[position];
            if self.atoms[literal].mark == Mark::InClause {
                open -= 1;
                if open == 0 {
                    asserted = Some(!literal);
                } else {
                    let reason = self.reason_clause(literal, explain);
                    open += self.resolve_with(reason, level, &mut resolvent);
                }
            }
        }
        self.minimise(&mut resolvent);
        let Resolvent { mut chain, mut earlier, facts, marked } = resolvent;
        marked.into_iter().for_each(|literal| self.atoms[literal].mark = Mark::Unseen);
        chain.extend(facts.into_iter().map(|literal| self.unit_clause(!literal, explain)));
        self.work += 2 * chain.len() as u64;
        let Some(literal) = asserted else {
            return Learned::Empty(self.store(Literals::new(), Origin::Chain(chain)));
        };
        let mut levels: Vec<u32> = earlier.iter().map(|&it| self.atoms[it].level).collect();
        levels.sort_unstable();
        levels.dedup();
        earlier.push(literal);
        let clause = self.add(earlier.into(), Origin::Chain(chain));
        if levels.len() > 1 {
            self.learned.push((levels.len() as u32, clause));
        }
        self.decay();
        Learned::Asserting {
            clause,
            literal,
            from: level as usize,
            level: levels.last().map_or(0, |&it| it as usize),
        }
    }

    /// Returns how many literals of `level` the clause brings in.
    fn resolve_with(&mut self, clause: ClauseId, level: u32, resolvent: &mut Resolvent) -> usize {
        resolvent.chain.push(clause);
        let mut count = 0;
        for &literal in &self.clauses[clause.0 as usize].literals {
            let atom = &mut self.atoms[literal];
            if atom.mark == Mark::Unseen {
                atom.mark = Mark::InClause;
                atom.activity += self.bump;
                resolvent.marked.push(literal);
                match atom.level {
                    0 => resolvent.facts.push(literal),
                    same if same == level => count += 1,
                    _ => resolvent.earlier.push(literal),
                }
            }
        }
        count
    }

    /// Resolves away the earlier literals that the others imply.
    fn minimise(&mut self, resolvent: &mut Resolvent) {
        let Resolvent { chain, earlier, facts, marked } = resolvent;
        let mut removed: Vec<Term> =
            earlier.extract_if(.., |literal| self.is_implied(*literal, 0, marked)).collect();
        let mut reasons = Vec::new();
        while let Some(literal) = removed.pop() {
            let Reason::Clause(reason) = self.atoms[literal].reason else { continue };
            reasons.push((self.atoms[literal].position, reason));
            for &other in &self.clauses[reason.0 as usize].literals {
                let atom = &mut self.atoms[other];
                if std::mem::replace(&mut atom.mark, Mark::InClause) != Mark::InClause {
                    marked.push(other);
                    if atom.level == 0 { facts.push(other) } else { removed.push(other) }
                }
            }
        }
        reasons.sort_unstable_by_key(|&(position, _)| !position);
        chain.extend(reasons.into_iter().map(|(_, reason)| reason));
    }

    fn is_implied(&mut self, literal: Term, depth: u32, marked: &mut Vec<Term>) -> bool {
        let Reason::Clause(reason) = self.atoms[literal].reason else { return false };
        (0..self.clause(reason).literals.len()).all(|position| {
            let other = self.clause(reason).literals[position];
            if other == !literal || self.atoms[other].level == 0 {
                return true;
            }
            if self.atoms[other].mark == Mark::Unseen {
                let implied =
                    depth < MAX_MINIMISATION_DEPTH && self.is_implied(other, depth + 1, marked);
                self.atoms[other].mark = if implied { Mark::Redundant } else { Mark::Needed };
                marked.push(other);
            }
            self.atoms[other].mark != Mark::Needed
        })
    }

    fn reason_clause(&mut self, literal: Term, explain: &mut Explain) -> ClauseId {
        let reason = self.atoms[literal].reason;
        if let Reason::Clause(clause) = reason {
            return clause;
        }
        let (literals, step) = explain(literal, reason);
        let clause = self.store(literals, Origin::Step(step));
        self.atoms[literal].reason = Reason::Clause(clause);
        clause
    }

    /// The clause of one literal that holds at level 0.
    fn unit_clause(&mut self, literal: Term, explain: &mut Explain) -> ClauseId {
        if let Some(unit) = self.atoms[literal].unit {
            return unit;
        }
        let reason = self.reason_clause(literal, explain);
        let mut chain: SmallVec<_> = smallvec![reason];
        for position in 0..self.clause(reason).literals.len() {
            let other = self.clause(reason).literals[position];
            if other != literal {
                chain.push(self.unit_clause(!other, explain));
            }
        }
        let unit = if chain.len() == 1 {
            reason
        } else {
            self.store(smallvec![literal], Origin::Chain(chain))
        };
        self.atoms[literal].unit = Some(unit);
        unit
    }
}
