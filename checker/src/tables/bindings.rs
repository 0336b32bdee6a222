//! Unification with the occurs check, under a limit on work.

use crate::budget::Budget;
use hashbrown::HashMap;
use setcert_certificate::definite::{MAX_TERM_DEPTH, Node, Term, Terms};

/// What a visit to a term costs of the budget.
const VISITING_COST: u64 = 5;
/// Building a term may take memory, so it counts as this many visits.
const BUILDING_COST: u64 = 8;

/// A term whose variable `n` stands for the variable `n + offset`, which renames it apart.
#[derive(Clone, Copy, PartialEq)]
pub struct Shifted(pub Term, pub usize);

pub struct Bindings {
    values: HashMap<usize, Shifted>,
    trail: Vec<usize>,
    budget: Budget,
}

impl Bindings {
    pub fn new(budget: Budget) -> Self {
        Bindings { values: HashMap::new(), trail: Vec::new(), budget }
    }

    fn spend(&mut self, visits: u64, depth: usize) -> Result<(), String> {
        if depth > 2 * MAX_TERM_DEPTH {
            return Err("the tables need deeper terms than the limit allows".into());
        }
        self.budget.spend(visits * VISITING_COST)
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for variable in self.trail.drain(mark..) {
            self.values.remove(&variable);
        }
    }

    /// Follows bindings to a compound term, or to a free variable, whose number it gives too.
    fn follow(
        &mut self,
        terms: &Terms,
        mut at: Shifted,
    ) -> Result<(Shifted, Option<usize>), String> {
        while let Node::Var(number) = terms.node(at.0) {
            let variable = *number as usize + at.1;
            let Some(value) = self.values.get(&variable) else { return Ok((at, Some(variable))) };
            at = *value;
            self.spend(1, 0)?;
        }
        Ok((at, None))
    }

    /// Bindings may remain after a failure.
    pub fn unify(&mut self, terms: &Terms, left: Shifted, right: Shifted) -> Result<bool, String> {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            self.spend(1, 0)?;
            match (self.follow(terms, left)?, self.follow(terms, right)?) {
                ((_, Some(one)), (_, Some(other))) if one == other => {}
                ((value, _), (_, Some(variable))) | ((_, Some(variable)), (value, _)) => {
                    if self.occurs(terms, variable, value, 0)? {
                        return Ok(false);
                    }
                    self.values.insert(variable, value);
                    self.trail.push(variable);
                }
                ((left, _), (right, _)) if terms.root(left.0) != terms.root(right.0) => {
                    return Ok(false);
                }
                ((left, _), (right, _))
                    if terms.variables(left.0) + terms.variables(right.0) == 0 =>
                {
                    if left.0 != right.0 {
                        return Ok(false);
                    }
                }
                ((left, _), (right, _)) => {
                    let pairs = terms.arguments(left.0).iter().zip(terms.arguments(right.0));
                    pending.extend(pairs.map(|(l, r)| (Shifted(*l, left.1), Shifted(*r, right.1))));
                    self.spend(terms.arguments(left.0).len() as u64 / BUILDING_COST, 0)?;
                }
            }
        }
        Ok(true)
    }

    fn occurs(
        &mut self,
        terms: &Terms,
        variable: usize,
        at: Shifted,
        depth: usize,
    ) -> Result<bool, String> {
        self.spend(1, depth)?;
        let (Shifted(term, offset), free) = self.follow(terms, at)?;
        if terms.variables(term) > 0 {
            for argument in terms.arguments(term) {
                if self.occurs(terms, variable, Shifted(*argument, offset), depth + 1)? {
                    return Ok(true);
                }
            }
        }
        Ok(free == Some(variable))
    }

    /// The term under the bindings, with its variables numbered in order of first occurrence.
    pub fn instance(&mut self, terms: &mut Terms, at: Shifted) -> Result<Term, String> {
        self.build(terms, at, &mut HashMap::new(), 0)
    }

    fn build(
        &mut self,
        terms: &mut Terms,
        at: Shifted,
        numbers: &mut HashMap<usize, u32>,
        depth: usize,
    ) -> Result<Term, String> {
        self.spend(1, depth)?;
        let (Shifted(term, offset), free) = self.follow(terms, at)?;
        if let Some(variable) = free {
            let fresh = numbers.len() as u32;
            return Ok(terms.intern(Node::Var(*numbers.entry(variable).or_insert(fresh))));
        }
        let Some(symbol) = terms.root(term).filter(|_| terms.variables(term) > 0) else {
            return Ok(term);
        };
        self.spend(BUILDING_COST, depth)?;
        let mut arguments = terms.arguments(term).to_vec();
        for argument in &mut arguments {
            *argument = self.build(terms, Shifted(*argument, offset), numbers, depth + 1)?;
        }
        Ok(terms.app(symbol, arguments))
    }
}
