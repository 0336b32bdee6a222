//! Unification of interned terms, without copying them.

use crate::limits::{Interrupt, Stop};
use setcert_certificate::definite::{MAX_TERM_DEPTH, Node, Term, Terms};

/// Keeps the checker's work on the resulting tables well inside its own limit.
const STEPS_PER_ENTRY: u64 = 120;

/// A term, and the slot at which its variables start.
pub type Placed = (Term, usize);

pub struct Unifier {
    slots: Vec<Option<Placed>>,
    /// The number that each free slot has got in the terms being built, plus one.
    numbers: Vec<u32>,
    numbered: u32,
    steps_left: u64,
    interrupt: Interrupt,
}

impl Unifier {
    /// For tables of up to `room` calls and answers.
    pub fn new(room: usize, interrupt: Interrupt) -> Self {
        let steps_left = room as u64 * STEPS_PER_ENTRY;
        Unifier { slots: Vec::new(), numbers: Vec::new(), numbered: 0, steps_left, interrupt }
    }

    /// Starts afresh with this many free slots.
    pub fn reset(&mut self, variables: usize) {
        self.slots.clear();
        self.slots.resize(variables, None);
    }

    /// Gives a term's variables slots of their own.
    pub fn place(&mut self, terms: &Terms, term: Term) -> Placed {
        let first = self.slots.len();
        self.slots.resize(first + terms.variables(term), None);
        (term, first)
    }

    /// Starts afresh with the first slots bound to values, which share their variables.
    pub fn restore(&mut self, terms: &Terms, values: &[Term]) {
        self.slots.clear();
        self.slots.extend(values.iter().map(|value| Some((*value, values.len()))));
        let free = values.iter().map(|value| terms.variables(*value)).max().unwrap_or(0);
        self.slots.resize(values.len() + free, None);
    }

    fn step(&mut self, depth: usize) -> Result<(), Stop> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Stop::Memory)?;
        if depth > MAX_TERM_DEPTH { Err(Stop::TermSize) } else { self.interrupt.poll() }
    }

    /// The free slot that a term stands for, or else the compound.
    fn resolve(&self, terms: &Terms, mut placed: Placed) -> Result<usize, Placed> {
        loop {
            let Node::Var(number) = terms.node(placed.0) else { return Err(placed) };
            let slot = placed.1 + *number as usize;
            let Some(value) = self.slots[slot] else { return Ok(slot) };
            placed = value;
        }
    }

    pub fn unify(&mut self, terms: &Terms, left: Placed, right: Placed) -> Result<bool, Stop> {
        self.unify_below(terms, left, right, 0)
    }

    fn unify_below(
        &mut self,
        terms: &Terms,
        left: Placed,
        right: Placed,
        depth: usize,
    ) -> Result<bool, Stop> {
        self.step(depth)?;
        let (slot, value) = match (self.resolve(terms, left), self.resolve(terms, right)) {
            (Ok(one), Ok(other)) if one == other => return Ok(true),
            (other, Ok(slot)) => (slot, other.err().unwrap_or(left)),
            (Ok(slot), Err(value)) => (slot, value),
            (Err((left, left_slot)), Err((right, right_slot))) => {
                let are_ground = terms.variables(left) == 0 && terms.variables(right) == 0;
                if are_ground || terms.root(left) != terms.root(right) {
                    return Ok(left == right);
                }
                for (left, right) in terms.arguments(left).iter().zip(terms.arguments(right)) {
                    if !self.unify_below(
                        terms,
                        (*left, left_slot),
                        (*right, right_slot),
                        depth + 1,
                    )? {
                        return Ok(false);
                    }
                }
                return Ok(true);
            }
        };
        let is_cyclic = self.occurs(terms, slot, value, 0)?;
        self.slots[slot] = (!is_cyclic).then_some(value);
        Ok(!is_cyclic)
    }

    fn occurs(
        &mut self,
        terms: &Terms,
        slot: usize,
        placed: Placed,
        depth: usize,
    ) -> Result<bool, Stop> {
        self.step(depth)?;
        match self.resolve(terms, placed) {
            Ok(free) => return Ok(free == slot),
            Err((term, _)) if terms.variables(term) == 0 => {}
            Err((term, first)) => {
                for argument in terms.arguments(term) {
                    if self.occurs(terms, slot, (*argument, first), depth + 1)? {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    fn restart_numbering(&mut self) {
        self.numbers.clear();
        self.numbers.resize(self.slots.len(), 0);
        self.numbered = 0;
    }

    /// The current value of a term in the first slots, with its variables numbered from 0.
    pub fn value(&mut self, terms: &mut Terms, term: Term) -> Result<Term, Stop> {
        self.restart_numbering();
        self.build(terms, (term, 0), 0)
    }

    /// The current values of the first slots, for [`Unifier::restore`].
    pub fn values(&mut self, terms: &mut Terms, count: usize) -> Result<Vec<Term>, Stop> {
        self.restart_numbering();
        let variable = terms.intern(Node::Var(0));
        (0..count).map(|slot| self.build(terms, (variable, slot), 0)).collect()
    }

    fn build(&mut self, terms: &mut Terms, placed: Placed, depth: usize) -> Result<Term, Stop> {
        self.step(depth)?;
        let (term, first) = match self.resolve(terms, placed) {
            Err((term, _)) if terms.variables(term) == 0 => return Ok(term),
            Err(compound) => compound,
            Ok(slot) => {
                if self.numbers[slot] == 0 {
                    self.numbered += 1;
                    self.numbers[slot] = self.numbered;
                }
                return Ok(terms.intern(Node::Var(self.numbers[slot] - 1)));
            }
        };
        let mut node = terms.node(term).clone();
        if let Node::App(_, arguments) = &mut node {
            for argument in arguments {
                *argument = self.build(terms, (*argument, first), depth + 1)?;
            }
        }
        let built = terms.intern(node);
        if terms.depth(built) > MAX_TERM_DEPTH { Err(Stop::TermSize) } else { Ok(built) }
    }

    /// The most general common instance of two atoms. This starts afresh.
    pub fn meet(
        &mut self,
        terms: &mut Terms,
        one: Term,
        other: Term,
    ) -> Result<Option<Term>, Stop> {
        self.reset(terms.variables(one));
        let other = self.place(terms, other);
        self.unify(terms, (one, 0), other)?.then(|| self.value(terms, one)).transpose()
    }

    /// Whether an atom is an instance of one of the others. This starts afresh.
    pub fn is_subsumed(
        &mut self,
        terms: &mut Terms,
        atom: Term,
        others: &[Term],
    ) -> Result<bool, Stop> {
        for other in others.iter().filter(|other| **other != atom) {
            if self.meet(terms, atom, *other)? == Some(atom) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
