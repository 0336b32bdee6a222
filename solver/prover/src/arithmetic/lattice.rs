//! Coordinates in which equations are solved: to round in, and to branch on.
//!
//! Branching on variables alone does not end on `3*X + 3*Y + 2*Z = 7 & Z = 3*W`. A change of
//! coordinates that keeps the integer points, and makes the tight constraints triangular, shows
//! a form that those constraints force to a fraction: see Dillig, Dillig and Aiken, "Cuts from
//! Proofs". If there is none, the other coordinates can be rounded, and the equations still hold.

use super::rational::{Rational, draw_for};
use super::simplex::{Form, Simplex, Var};
use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use setcert_certificate::budget::draw;
use std::collections::{BTreeSet, BinaryHeap};

const MAX_VARIABLES: usize = 400;
const MAX_VARIABLES_WITH_INEQUALITIES: usize = 120;
/// Larger factors than those of the constraints, by this many bits, lead away from a proof.
const MAX_EXTRA_BITS: usize = 12;

struct Lattice {
    variables: Vec<Var>,
    axes: Vec<Axis>,
    /// The axes whose coordinates the constraints fix come first.
    fixed: usize,
    /// The size of the largest factor of a constraint.
    bits: usize,
}

struct Axis {
    /// The coordinate, as factors of the variables.
    coordinate: Vec<IBig>,
    /// What a step along it adds to each variable, and then to each constraint.
    step: Vec<IBig>,
}

fn bits(numbers: &[IBig]) -> usize {
    numbers.iter().map(BitTest::bit_len).max().unwrap_or(0)
}

fn add_multiple(sums: &mut [IBig], factor: &IBig, addends: &[IBig]) {
    for (sum, addend) in sums.iter_mut().zip(addends).filter(|it| !it.1.is_zero()) {
        draw_for(factor.bit_len() + addend.bit_len());
        *sum += factor * addend;
    }
}

impl Lattice {
    /// For the variables that tight constraints tie to `start`.
    fn new<R: Copy>(
        simplex: &mut Simplex<R>,
        start: Var,
        with_inequalities: bool,
    ) -> Option<Lattice> {
        let mut tight = simplex.tight();
        tight.retain(|&(_, is_equation)| is_equation || with_inequalities);
        tight.sort_by_key(|&(_, is_equation)| !is_equation);
        let mut forms: Vec<Form> = tight.iter().map(|&(var, _)| simplex.form(var)).collect();
        let limit = if with_inequalities { MAX_VARIABLES_WITH_INEQUALITIES } else { MAX_VARIABLES };
        let variables = connected(&forms, start, limit)?;
        forms.retain(|form| variables.binary_search(&form[0].0).is_ok());
        simplex.work += (forms.len() * variables.len()) as u64;
        let axis = |&var: &Var| {
            let coordinate: Vec<IBig> =
                variables.iter().map(|&it| u8::from(it == var).into()).collect();
            let factor = |form: &Form| {
                form.binary_search_by_key(&var, |it| it.0)
                    .map_or(IBig::ZERO, |at| form[at].1.clone())
            };
            Axis {
                step: coordinate.iter().cloned().chain(forms.iter().map(factor)).collect(),
                coordinate,
            }
        };
        let axes: Vec<Axis> = variables.iter().map(axis).collect();
        let bits = axes.iter().map(|axis| bits(&axis.step)).max().unwrap_or(0);
        let mut lattice = Lattice { variables, axes, fixed: 0, bits };
        (0..forms.len()).for_each(|constraint| lattice.solve(lattice.variables.len() + constraint));
        Some(lattice)
    }

    /// Euclid's algorithm on the free axes, until just one moves this constraint. Each step takes the
    /// second largest factor from the largest, which keeps the numbers far smaller than the least does.
    fn solve(&mut self, constraint: usize) {
        let size = |axes: &[Axis], at: usize| ((&axes[at].step[constraint]).unsigned_abs(), at);
        let sizes = (self.fixed..self.axes.len()).map(|at| size(&self.axes, at));
        let mut sizes: BinaryHeap<_> = sizes.filter(|it| !it.0.is_zero()).collect();
        while let Some((_, largest)) = sizes.pop() {
            let Some(Ok([this, that])) =
                sizes.peek().map(|it| self.axes.get_disjoint_mut([largest, it.1]))
            else {
                self.axes.swap(self.fixed, largest);
                self.fixed += 1;
                return;
            };
            let quotient = &this.step[constraint] / &that.step[constraint];
            add_multiple(&mut this.step, &-&quotient, &that.step);
            add_multiple(&mut that.coordinate, &quotient, &this.coordinate);
            sizes.extend(Some(size(&self.axes, largest)).filter(|it| !it.0.is_zero()));
        }
    }

    fn form(&self, axis: &Axis) -> Form {
        let entries = self.variables.iter().copied().zip(axis.coordinate.iter().cloned());
        entries.filter(|entry| !entry.1.is_zero()).collect()
    }
}

/// A form with a fractional value among the variables that constraints tie to `start`.
pub fn fractional_form<R: Copy>(
    simplex: &mut Simplex<R>,
    start: Var,
    with_inequalities: bool,
) -> Option<Form> {
    let lattice = Lattice::new(simplex, start, with_inequalities)?;
    let is_small = |axis: &&Axis| {
        !with_inequalities || bits(&axis.coordinate) <= 2 * lattice.bits + MAX_EXTRA_BITS
    };
    let mut forms = lattice.axes.iter().filter(is_small).map(|axis| lattice.form(axis));
    forms.find(|form| !simplex.evaluate(form).is_int())
}

/// Moves the variables that equations tie to `start` to whole values, if all bounds allow it.
pub fn round<R: Copy>(simplex: &mut Simplex<R>, start: Var) -> Option<()> {
    let lattice = Lattice::new(simplex, start, false)?;
    let (mut values, half) =
        (vec![IBig::ZERO; lattice.variables.len()], &Rational::ONE / &(&IBig::from(2)).into());
    for (position, axis) in lattice.axes.iter().enumerate() {
        let coordinate = simplex.evaluate(&lattice.form(axis));
        (position >= lattice.fixed || coordinate.is_int()).then_some(())?;
        add_multiple(&mut values, &(&coordinate + &half).floor(), &axis.step);
    }
    simplex
        .try_values(lattice.variables.iter().copied().zip(values.iter().map(Rational::from)))
        .then_some(())
}

fn connected(forms: &[Form], start: Var, limit: usize) -> Option<Vec<Var>> {
    let (mut found, mut before) = (BTreeSet::from([start]), 0);
    while found.len() > before {
        before = found.len();
        draw(forms.len() as u64);
        for form in forms {
            if form.iter().any(|entry| found.contains(&entry.0)) {
                found.extend(form.iter().map(|entry| entry.0));
            }
        }
        if found.len() > limit {
            return None;
        }
    }
    Some(found.into_iter().collect())
}
