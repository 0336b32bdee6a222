//! Venn regions that can have nameless members, and how many each needs for the sizes to add up.

use crate::arithmetic::Rational;
use crate::arithmetic::simplex::{Conflict, Side, Simplex, whole_numbers};
use crate::key::Key;
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Sort, Term};
use std::rc::Rc;

/// The form of a nameless member. Copies differ in their holes.
pub enum Shape {
    Hole(Option<Sort>),
    /// An integer, within a segment if its region has one, and else beyond all points.
    Integer {
        is_below: bool,
    },
    Named(Term),
    /// The constructor of this term, with these arguments.
    Tree(Term, Vec<Shape>),
}

pub struct Region {
    /// The sets that its members are in.
    pub sets: Vec<Term>,
    pub shape: Shape,
    /// The sets that only a quantifier's body has, and that a member brings into play.
    pub met: Vec<Term>,
}

#[derive(Default)]
pub struct Known {
    /// The regions found under each combination of constraints on sets.
    pub by_context: FxHashMap<Key, Vec<Rc<Region>>>,
    /// The counting steps that have been tried: the existential of each, with its weights.
    pub lemmas: Vec<(Term, Vec<(Term, IBig)>)>,
    pub exact: Program,
    pub rough: Program,
}

impl Shape {
    pub fn can_be_copied(&self) -> bool {
        match self {
            Shape::Hole(_) | Shape::Integer { .. } => true,
            Shape::Named(_) => false,
            Shape::Tree(_, parts) => parts.iter().any(Shape::can_be_copied),
        }
    }
}

/// Whether the members that sets are missing can be shared out among regions.
///
/// The unknowns are weights for the sets, under which no region is negative but what is missing is.
/// By Farkas's lemma there are none just when the members can be shared out. Put this way round, a
/// new region is a new bound, and the simplex goes on from where it was.
#[derive(Default)]
pub struct Program {
    simplex: Simplex<Option<usize>>,
    missing: Vec<IBig>,
    regions: Vec<Vec<usize>>,
}

impl Program {
    /// How many members each region needs, or else the weights. A region lists its sets.
    pub fn distribute(
        &mut self,
        regions: &[Vec<usize>],
        missing: &[IBig],
        work: &mut u64,
    ) -> Result<Vec<Rational>, Vec<IBig>> {
        let mut counts = vec![Rational::ZERO; regions.len()];
        if missing.iter().all(IBig::is_zero) {
            return Ok(counts);
        }
        let outcome = self.solve(regions, missing);
        *work += std::mem::take(&mut self.simplex.work);
        let Err(conflict) = outcome else {
            let weights = (0..missing.len()).map(|set| ((), self.simplex.value(set)));
            return Err(whole_numbers(weights.collect()).into_iter().map(|it| it.1).collect());
        };
        *self = Program::default();
        let scale =
            conflict.iter().find(|it| it.0.is_none()).map_or(Rational::ONE, |it| (&it.1).into());
        for (region, factor) in conflict {
            if let Some(region) = region {
                counts[region] = &Rational::from(&factor) / &scale;
            }
        }
        Ok(counts)
    }

    fn solve(
        &mut self,
        regions: &[Vec<usize>],
        missing: &[IBig],
    ) -> Result<(), Conflict<Option<usize>>> {
        if self.missing != missing || !regions.starts_with(&self.regions) {
            *self = Program { missing: missing.to_vec(), ..Program::default() };
            missing.iter().for_each(|_| _ = self.simplex.add_variable(None));
            let form = missing.iter().cloned().enumerate().filter(|it| !it.1.is_zero());
            let total = self.simplex.add_variable(Some(form.collect()));
            self.simplex.bound(total, Side::Upper, IBig::NEG_ONE, None)?;
        }
        for (position, sets) in regions.iter().enumerate().skip(self.regions.len()) {
            let share =
                self.simplex.add_variable(Some(sets.iter().map(|&it| (it, IBig::ONE)).collect()));
            self.simplex.bound(share, Side::Lower, IBig::ZERO, Some(position))?;
            self.regions.push(sets.clone());
        }
        while !self.simplex.step()? {}
        Ok(())
    }
}
