//! How many nameless members each Venn region needs for the sizes to add up.

use crate::arithmetic::Rational;
use crate::arithmetic::simplex::{Conflict, Side, Simplex, whole_numbers};
use dashu_int::IBig;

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
