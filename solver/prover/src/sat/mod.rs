//! Clauses, the assignment, and unit propagation.

mod analysis;
mod order;
mod proof;

pub use analysis::Learned;

use crate::SMALL_GOAL;
use crate::arithmetic::FactId;
use crate::term_map::TermMap;
use setcert_certificate::logic::Term;
use setcert_certificate::step::Step;
use smallvec::SmallVec;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseId(u32);

/// Most clauses are short.
pub type Literals = SmallVec<[Term; 4]>;

pub enum Origin {
    Step(Step),
    /// A step, with each of these conjunctions replaced by its conjunct at this position.
    Narrowed(Box<(Step, Vec<(Term, u32)>)>),
    Chain(SmallVec<[ClauseId; 8]>),
    /// A restriction that helps to find a model. No refutation may rest on it.
    Assumed,
}

/// What the present branch owes to a clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Duty {
    /// The clause propagates, but a model need not satisfy it.
    Inactive,
    Open,
    /// One of its literals is true and relevant.
    Justified,
}

pub struct Clause {
    pub literals: Literals,
    pub duty: Duty,
    /// Whether the literals list this clause as waiting for them.
    is_waiting: bool,
    origin: Origin,
}

#[derive(Clone, Copy, Default)]
pub enum Reason {
    #[default]
    Decision,
    Clause(ClauseId),
    /// The atom is congruent to a truth value. The clause is made when a conflict needs it.
    Congruence,
    /// The equation's sides are equal to these terms, which clash.
    Clash(Term, Term),
    /// These two facts of the graph of differences leave no room for its negation.
    Bounds([FactId; 2]),
    /// It stands at this position in a conjunction that holds at level 0.
    Conjunct(Term, u32),
}

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    blocker: Term,
}

#[derive(Default)]
struct Atom {
    level: u32,
    position: u32,
    reason: Reason,
    /// For an atom that is assigned at level 0, the clause that says just that.
    unit: Option<ClauseId>,
    last_literal: Option<Term>,
    activity: f64,
    /// The activity with which the atom stands in the queue, or 0.
    queued_at: f64,
    mark: analysis::Mark,
    watches: [SmallVec<[Watch; 2]>; 2],
    waiting: [SmallVec<[ClauseId; 4]>; 2],
}

pub struct Sat {
    clauses: Vec<Clause>,
    is_true: Vec<bool>,
    atoms: TermMap<Atom>,
    pub trail: Vec<Term>,
    level_starts: Vec<usize>,
    propagated: usize,
    /// Each learned clause that may be forgotten, with its number of levels.
    learned: Vec<(u32, ClauseId)>,
    queue: BinaryHeap<(u64, Term)>,
    bump: f64,
    words: usize,
    pub work: u64,
}

impl Default for Sat {
    fn default() -> Self {
        Sat {
            clauses: Vec::with_capacity(SMALL_GOAL),
            is_true: Vec::new(),
            atoms: TermMap::default(),
            trail: Vec::with_capacity(SMALL_GOAL),
            level_starts: Vec::new(),
            propagated: 0,
            learned: Vec::new(),
            queue: BinaryHeap::new(),
            bump: 1.0,
            words: 0,
            work: 0,
        }
    }
}

fn side(literal: Term) -> usize {
    usize::from(literal.is_negated())
}

impl Sat {
    pub fn level(&self) -> usize {
        self.level_starts.len()
    }

    pub fn bytes(&self) -> usize {
        self.clauses.len() * 200 + self.words * 8 + self.atoms.len() * 300
    }

    pub fn holds(&self, literal: Term) -> bool {
        self.is_true.get(literal.signed_index()).is_some_and(|&is_true| is_true)
    }

    pub fn holds_for_good(&self, literal: Term) -> bool {
        self.holds(literal) && self.atoms[literal].level == 0
    }

    pub fn is_assigned(&self, literal: Term) -> bool {
        self.holds(literal) || self.holds(!literal)
    }

    /// The literal of this atom that is true, if either is.
    pub fn true_literal(&self, atom: Term) -> Option<Term> {
        [atom, !atom].into_iter().find(|&literal| self.holds(literal))
    }

    pub fn clause(&self, clause: ClauseId) -> &Clause {
        &self.clauses[clause.0 as usize]
    }

    pub fn set_duty(&mut self, id: ClauseId, duty: Duty) {
        let clause = &mut self.clauses[id.0 as usize];
        clause.duty = duty;
        if duty != Duty::Open {
            return;
        }
        if !std::mem::replace(&mut clause.is_waiting, true) {
            for &literal in &clause.literals {
                self.atoms[literal].waiting[side(literal)].push(id);
            }
        }
        for position in 0..self.clause(id).literals.len() {
            self.enqueue(self.clause(id).literals[position]);
        }
    }

    /// The clauses with this literal that have ever been open.
    pub fn waiting(&self, literal: Term) -> &[ClauseId] {
        &self.atoms[literal].waiting[side(literal)]
    }

    /// Stores a clause that does not propagate.
    pub fn store(&mut self, literals: Literals, origin: Origin) -> ClauseId {
        self.words += 2 * literals.len();
        self.words += match &origin {
            Origin::Chain(premises) => premises.len(),
            Origin::Step(Step::Equality { merges, .. }) => 2 * merges.len(),
            Origin::Step(Step::Farkas(multiples)) => 4 * multiples.len(),
            _ => 0,
        };
        self.clauses.push(Clause { literals, duty: Duty::Inactive, is_waiting: false, origin });
        ClauseId(self.clauses.len() as u32 - 1)
    }

    /// Stores a clause and watches it. It is for the caller to see whether it is unit now.
    pub fn add(&mut self, mut literals: Literals, origin: Origin) -> ClauseId {
        let lateness =
            |literal: Term| if self.holds(!literal) { self.atoms[literal].position } else { !0 };
        let slice = &mut literals[..];
        for watched in 0..slice.len().saturating_sub(1).min(2) {
            let later = (watched..slice.len()).rev().max_by_key(|&at| lateness(slice[at]));
            (watched..later.unwrap_or(watched)).rev().for_each(|at| slice.swap(at, at + 1));
        }
        let clause = ClauseId(self.clauses.len() as u32);
        for (position, &literal) in literals.iter().enumerate().take(2) {
            let blocker = *literals.get(1 - position).unwrap_or(&literal);
            self.atoms[literal].watches[side(literal)].push(Watch { clause, blocker });
        }
        self.store(literals, origin)
    }

    pub fn assign(&mut self, literal: Term, reason: Reason) {
        if literal.signed_index() >= self.is_true.len() {
            self.is_true.resize(2 * literal.index() + 512, false);
        }
        self.is_true[literal.signed_index()] = true;
        let atom = &mut self.atoms[literal];
        (atom.level, atom.position) = (self.level_starts.len() as u32, self.trail.len() as u32);
        atom.reason = reason;
        self.trail.push(literal);
    }

    pub fn open_level(&mut self) {
        self.level_starts.push(self.trail.len());
    }

    pub fn backtrack(&mut self, level: usize) {
        let start = self.level_starts[level];
        self.level_starts.truncate(level);
        for position in start..self.trail.len() {
            let literal = self.trail[position];
            self.is_true[literal.signed_index()] = false;
            self.atoms[literal].last_literal = Some(literal);
            self.enqueue(literal);
        }
        self.trail.truncate(start);
        self.propagated = start;
    }

    /// Propagates until nothing follows, or a clause is false.
    pub fn propagate(&mut self) -> Result<(), ClauseId> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let falsified = !literal;
            if self.atoms[falsified].watches[side(falsified)].is_empty() {
                self.work += 1;
                continue;
            }
            let mut watches = std::mem::take(&mut self.atoms[falsified].watches[side(falsified)]);
            self.work += 1 + watches.len() as u64 / 4;
            let mut outcome = Ok(());
            watches.retain_mut(|watch| {
                outcome.is_err()
                    || self.holds(watch.blocker)
                    || self.visit(watch, falsified, &mut outcome)
            });
            self.atoms[falsified].watches[side(falsified)] = watches;
            outcome?;
        }
        Ok(())
    }

    /// Returns whether the clause still watches the false literal.
    fn visit(
        &mut self,
        watch: &mut Watch,
        falsified: Term,
        outcome: &mut Result<(), ClauseId>,
    ) -> bool {
        let is_true = &self.is_true;
        let holds = |literal: Term| is_true.get(literal.signed_index()).is_some_and(|&holds| holds);
        let literals = &mut self.clauses[watch.clause.0 as usize].literals[..];
        match literals[..] {
            [] => return false,
            [first, _, ..] if first == falsified => literals.swap(0, 1),
            _ => {}
        }
        let other = literals[0];
        watch.blocker = other;
        if holds(other) {
            return true;
        }
        if let Some(position) = (2..literals.len()).find(|&position| !holds(!literals[position])) {
            literals.swap(1, position);
            self.atoms[literals[1]].watches[side(literals[1])].push(*watch);
            return false;
        }
        if holds(!other) {
            *outcome = Err(watch.clause);
        } else {
            self.assign(other, Reason::Clause(watch.clause));
        }
        true
    }

    /// At level 0, empties the less useful half of the learned clauses if there are over `limit`.
    pub fn forget(&mut self, limit: usize) {
        if self.learned.len() <= limit {
            return;
        }
        self.learned.sort_by_key(|&(levels, clause)| (levels, !clause.0));
        for (_, clause) in self.learned.split_off(limit / 2) {
            let could_be_reason = self.holds(self.clause(clause).literals[0]);
            if !could_be_reason {
                self.words -= 2 * self.clause(clause).literals.len();
                self.clauses[clause.0 as usize].literals = Literals::new();
            }
        }
    }
}
