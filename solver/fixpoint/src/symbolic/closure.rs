//! Unification of whole sets, by the closure rules of Besson, Jensen and Turpin.
//!
//! Every set is a monotone formula: what it accepts, it also accepts with a symbol in place of
//! code 0, or with more equations. Its minimal valuations are its most general terms. It is closed
//! if each of those has a symbol wherever one is implied, and an equation between exactly those
//! cells that hold the same variable.

use super::diagram::Diagram;
use super::space::{Bdd, Cell, Space, Test};
use crate::limits::Stop;
use hashbrown::HashMap;
use oxidd::BooleanFunction;
use std::collections::BTreeSet;

/// A set, split by one equation.
struct Split {
    /// The terms without the equation.
    free: Bdd,
    equation: Bdd,
    /// The terms with the equation and a variable at both of its cells.
    open: Bdd,
    /// The other terms with the equation. This part is not monotone.
    bound: Bdd,
}

impl Space {
    /// The common instances of two sets.
    pub fn intersect(&mut self, one: &Bdd, other: &Bdd) -> Result<Bdd, Stop> {
        self.interrupt.poll()?;
        let both = one.and(other)?;
        if both == *one || both == *other { Ok(both) } else { self.close(both) }
    }

    /// The instances in which two cells are equal. Both must exist in all terms of the set.
    pub fn unify(&mut self, set: &Bdd, one: Cell, other: Cell) -> Result<Bdd, Stop> {
        let diagram = self.diagram(set);
        let constraint = match self.ground_copy(set, &diagram, one, other)? {
            Some(copy) => copy,
            None => self.equation(one, other)?,
        };
        self.close(set.and(&constraint)?)
    }

    /// The terms of `set` that are no instance of a term of `known`.
    pub fn without(&mut self, set: &Bdd, known: &Bdd) -> Result<Bdd, Stop> {
        let mut known = known.clone();
        if self.has_equations() && !self.diagram(&known).equations.is_empty() {
            let (shape, diagram) = (self.diagram(set), self.diagram(&known));
            let mut implied = HashMap::new();
            for &(one, other) in &diagram.equations {
                implied.insert(Test::Equal(one, other), self.implies_equal(&shape, one, other)?);
            }
            known = self.rebuild(&diagram, |space, decision, built| {
                match implied.get(&decision.test) {
                    Some(equal) => {
                        Ok(equal.ite(&built[decision.branches[0].1], &built[decision.otherwise])?)
                    }
                    None => space.switch(decision.test, decision, built),
                }
            })?;
        }
        self.monotone(known.imp_strict(set)?)
    }

    /// All ground terms at `cell` that are made of the symbols which a diagram has there and below,
    /// each with a copy of itself at `mirror`.
    pub fn ground_terms(&mut self, shape: &Diagram, cell: Cell, mirror: Cell) -> Result<Bdd, Stop> {
        let mut cases = Vec::new();
        for code in shape.symbols_at(cell) {
            let mut case = self.all.clone();
            for index in (0..self.arity(code)).rev() {
                let (child, mirrored) =
                    (self.child(cell, (code, index)), self.child(mirror, (code, index)));
                case = self.ground_terms(shape, child, mirrored)?.and(&case)?;
            }
            self.interrupt.poll()?;
            cases.push(self.holds(cell, code)?.and(&self.holds(mirror, code)?)?.and(&case)?);
        }
        self.union(cases)
    }

    /// The cheap path: where one side is always ground, an equation is a copy of its bits.
    fn ground_copy(
        &mut self,
        set: &Bdd,
        shape: &Diagram,
        one: Cell,
        other: Cell,
    ) -> Result<Option<Bdd>, Stop> {
        for (from, to) in [(one, other), (other, one)] {
            if set.imp(&self.ground_terms(shape, from, from)?)?.valid() {
                return self.ground_terms(shape, from, to).map(Some);
            }
        }
        Ok(None)
    }

    /// Holds for the terms of a closed set, of this shape, that have the same term at two cells.
    fn implies_equal(&mut self, shape: &Diagram, one: Cell, other: Cell) -> Result<Bdd, Stop> {
        let mut cases = Vec::new();
        if shape.equations.contains(&(one.min(other), one.max(other))) {
            cases.push(self.equation(one, other)?);
        }
        for code in shape.symbols_at(one) {
            if shape.symbols.get(&other).is_some_and(|symbols| symbols.contains(&code)) {
                cases.push(
                    self.both_hold(one, other, code, |space, p, q| {
                        space.implies_equal(shape, p, q)
                    })?,
                );
            }
        }
        self.union(cases)
    }

    /// Both cells hold the symbol, and their arguments are related pairwise.
    fn both_hold(
        &mut self,
        one: Cell,
        other: Cell,
        code: u32,
        mut relate: impl FnMut(&mut Space, Cell, Cell) -> Result<Bdd, Stop>,
    ) -> Result<Bdd, Stop> {
        let mut both = self.holds(one, code)?.and(&self.holds(other, code)?)?;
        for index in 0..self.arity(code) {
            let (p, q) = (self.child(one, (code, index)), self.child(other, (code, index)));
            both = both.and(&relate(self, p, q)?)?;
        }
        Ok(both)
    }

    /// The least monotone formula that accepts whatever this one does.
    fn monotone(&mut self, formula: Bdd) -> Result<Bdd, Stop> {
        let diagram = self.diagram(&formula);
        if diagram.always_branches() {
            return Ok(formula);
        }
        self.rebuild(&diagram, |space, decision, built| {
            Ok(space.switch(decision.test, decision, built)?.or(&built[decision.otherwise])?)
        })
    }

    fn split(&mut self, set: &Bdd, one: Cell, other: Cell) -> Result<Split, Stop> {
        self.interrupt.poll()?;
        let equation = self.equation(one, other)?;
        let (free, assumed) = (set.restrict(&equation.not()?)?, set.restrict(&equation)?);
        let open = assumed.restrict(&self.holds(one, 0)?.and(&self.holds(other, 0)?)?)?;
        let bound = free.or(&open)?.imp_strict(&assumed)?;
        Ok(Split { free, equation, open, bound })
    }

    /// Applies the rules until none adds anything. CONFLICT needs no work, as a cell has one code.
    fn close(&mut self, mut set: Bdd) -> Result<Bdd, Stop> {
        if !self.has_equations() {
            return Ok(set);
        }
        for &(one, other) in &self.diagram(&set).equations {
            let Split { free, equation, open, bound } = self.split(&set, one, other)?;
            let shape = self.diagram(&set);
            if bound.satisfiable()
                && let Some(copy) = self.ground_copy(&bound, &shape, one, other)?
            {
                set = free.or(&equation.and(&open)?)?.or(&self.monotone(bound.and(&copy)?)?)?;
            }
        }
        loop {
            let before = set.clone();
            for &(one, other) in &self.diagram(&before).equations {
                set = self.materialise(&set, one, other)?;
            }
            let equations = &self.diagram(&set).equations;
            for &(one, other) in equations {
                set = self.chain(set, one, other, equations)?;
            }
            if set == before {
                break;
            }
        }
        // An equation between compound terms now follows from those between their variables.
        for &(one, other) in &self.diagram(&set).equations {
            let Split { free, equation, open, bound } = self.split(&set, one, other)?;
            set = free.or(&equation.and(&open)?)?.or(&self.monotone(bound)?)?;
        }
        Ok(set)
    }

    /// MAT1 and MAT2: a symbol at one side of an equation is at the other too, over equal arguments.
    fn materialise(&mut self, set: &Bdd, one: Cell, other: Cell) -> Result<Bdd, Stop> {
        let Split { free, equation, open, bound } = self.split(set, one, other)?;
        if !bound.satisfiable() {
            return Ok(set.clone());
        }
        let shape = self.diagram(set);
        let codes: BTreeSet<_> = shape.symbols_at(one).chain(shape.symbols_at(other)).collect();
        let cases = codes.into_iter().map(|code| self.both_hold(one, other, code, Space::equation));
        let cases = cases.collect::<Result<_, _>>()?;
        let bound = self.monotone(bound.and(&self.union(cases)?)?)?;
        Ok(free.or(&equation.and(&open.or(&bound)?)?)?)
    }

    /// TRANS, for one equation and each later one that shares a cell with it.
    fn chain(
        &mut self,
        set: Bdd,
        one: Cell,
        other: Cell,
        equations: &BTreeSet<(Cell, Cell)>,
    ) -> Result<Bdd, Stop> {
        let mut consequences = self.all.clone();
        for &(p, q) in equations.range((one, other)..).skip(1) {
            let ends =
                [(one, other, p, q), (one, other, q, p), (other, one, p, q), (other, one, q, p)];
            if let Some((_, first, _, last)) = ends.into_iter().find(|(a, _, b, _)| a == b) {
                consequences =
                    consequences.and(&self.equation(p, q)?.imp(&self.equation(first, last)?)?)?;
            }
        }
        if consequences.valid() {
            return Ok(set);
        }
        let rules = self.equation(one, other)?.imp(&consequences)?;
        self.monotone(set.and(&rules)?)
    }
}
