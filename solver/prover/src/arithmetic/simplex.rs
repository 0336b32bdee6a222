//! The general simplex of Dutertre and de Moura, "A Fast Linear-Arithmetic Solver for DPLL(T)".

use crate::arithmetic::Rational;
use dashu_int::IBig;
use dashu_int::ops::Gcd;
use rustc_hash::FxHashSet;
use setcert_certificate::budget::draw;
use std::collections::BTreeSet;

/// After this many pivots in one check, and one more for each variable, Bland's rule makes sure that it ends.
const PIVOTS_BEFORE_BLAND: u32 = 50;
const MANY_VARIABLES: usize = 300;

pub type Var = usize;
/// Multiples of variables, in the order of the variables.
pub type Form = Vec<(Var, IBig)>;
type Row = Vec<(Var, Rational)>;

/// The reasons of bounds that cannot hold together, with the factors that show it.
pub type Conflict<R> = Vec<(R, IBig)>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub fn flipped_if(self, flip: bool) -> Side {
        if (self == Side::Lower) == flip { Side::Upper } else { Side::Lower }
    }

    fn is_passed_by(self, bound: &Rational, value: &Rational) -> bool {
        if self == Side::Lower { value < bound } else { value > bound }
    }
}

#[derive(Clone)]
struct Bound<R> {
    value: Rational,
    reason: R,
}

struct Variable<R> {
    value: Rational,
    bounds: [Option<Bound<R>>; 2],
    /// For a slack, what it stands for.
    definition: Option<Form>,
    /// A slack without bounds leaves the tableau, so that old branches do not slow new ones.
    is_dormant: bool,
    row: Option<Row>,
    /// The basic variables whose rows have this one.
    column: FxHashSet<Var>,
    /// The last check in which it was moved without a pivot.
    moved_in: u64,
}

pub struct Simplex<R> {
    variables: Vec<Variable<R>>,
    undo: Vec<(Var, Side, Option<Bound<R>>)>,
    /// Every basic variable that is out of its bounds is among these.
    suspects: BTreeSet<Var>,
    pivots: u32,
    checks: u64,
    /// Whether it only records the bounds, while something else finds the values.
    is_suspended: bool,
    pub work: u64,
}

impl<R> Default for Simplex<R> {
    fn default() -> Self {
        let (variables, undo, suspects) = (Vec::new(), Vec::new(), BTreeSet::new());
        Simplex { variables, undo, suspects, pivots: 0, checks: 1, is_suspended: false, work: 0 }
    }
}

fn coefficient(row: &Row, var: Var) -> &Rational {
    &row[row.partition_point(|entry| entry.0 < var)].1
}

impl<R: Copy> Simplex<R> {
    pub fn len(&self) -> usize {
        self.variables.len()
    }

    /// A slack's definition may not have slacks.
    pub fn add_variable(&mut self, definition: Option<Form>) -> Var {
        self.variables.push(Variable {
            value: Rational::ZERO,
            bounds: [None, None],
            is_dormant: definition.is_some(),
            definition,
            row: None,
            column: FxHashSet::default(),
            moved_in: 0,
        });
        self.variables.len() - 1
    }

    pub fn value(&self, var: Var) -> Rational {
        match &self.variables[var] {
            Variable { is_dormant: true, definition: Some(form), .. } => self.evaluate(form),
            variable => variable.value.clone(),
        }
    }

    pub fn evaluate(&self, form: &Form) -> Rational {
        draw(form.len() as u64);
        form.iter().fold(Rational::ZERO, |sum, (var, factor)| {
            &sum + &(&self.variables[*var].value * &factor.into())
        })
    }

    pub fn form(&self, var: Var) -> Form {
        self.variables[var].definition.clone().unwrap_or_else(|| vec![(var, IBig::ONE)])
    }

    /// The variables that are at a bound, each with whether its two bounds are the same.
    pub fn tight(&self) -> Vec<(Var, bool)> {
        let bounded: BTreeSet<Var> = self.undo.iter().map(|entry| entry.0).collect();
        let count = |var: Var| {
            let variable = &self.variables[var];
            variable.bounds.iter().flatten().filter(|bound| bound.value == variable.value).count()
        };
        bounded
            .into_iter()
            .filter(|&var| count(var) > 0)
            .map(|var| (var, count(var) == 2))
            .collect()
    }

    pub fn excludes(&self, var: Var, value: &Rational) -> bool {
        [Side::Lower, Side::Upper].into_iter().any(|side| {
            let bound = self.variables[var].bounds[side as usize].as_ref();
            bound.is_some_and(|bound| side.is_passed_by(&bound.value, value))
        })
    }

    pub fn is_bounded(&self, var: Var) -> bool {
        self.variables[var].bounds.iter().all(Option::is_some)
    }

    pub fn bound(
        &mut self,
        var: Var,
        side: Side,
        value: IBig,
        reason: R,
    ) -> Result<(), Conflict<R>> {
        let (value, bounds) = (Rational::from(&value), &mut self.variables[var].bounds);
        if bounds[side as usize].as_ref().is_some_and(|old| !side.is_passed_by(&value, &old.value))
        {
            return Ok(());
        }
        if let Some(opposite) = &bounds[side.flipped_if(true) as usize]
            && side.is_passed_by(&value, &opposite.value)
        {
            return Err(vec![(reason, IBig::ONE), (opposite.reason, IBig::ONE)]);
        }
        let old = bounds[side as usize].replace(Bound { value: value.clone(), reason });
        self.undo.push((var, side, old));
        if !self.is_suspended {
            self.heed(var, side, value);
        }
        Ok(())
    }

    fn heed(&mut self, var: Var, side: Side, value: Rational) {
        if self.variables[var].is_dormant {
            self.wake(var);
        }
        if side.is_passed_by(&value, &self.variables[var].value) {
            match self.variables[var].row {
                Some(_) => _ = self.suspects.insert(var),
                None => self.shift(var, &value - &self.variables[var].value),
            }
        }
    }

    /// The reasons of the bounds in force.
    pub fn reasons(&self) -> Vec<R> {
        self.variables
            .iter()
            .flat_map(|it| it.bounds.iter().flatten())
            .map(|it| it.reason)
            .collect()
    }

    pub fn suspend(&mut self) {
        for variable in &mut self.variables {
            (variable.row, variable.is_dormant) = (None, variable.definition.is_some());
            variable.column.clear();
        }
        self.suspects.clear();
        self.is_suspended = true;
    }

    /// Only while it is suspended.
    pub fn set_value(&mut self, var: Var, value: Rational) {
        self.variables[var].value = value;
    }

    pub fn resume(&mut self) {
        self.is_suspended = false;
        for var in 0..self.len() {
            for side in [Side::Lower, Side::Upper] {
                if let Some(bound) = &self.variables[var].bounds[side as usize] {
                    self.heed(var, side, bound.value.clone());
                }
            }
        }
    }

    /// Gives these values to variables that are no slacks, if that keeps all within their bounds.
    pub fn try_values(&mut self, values: impl Iterator<Item = (Var, Rational)>) -> bool {
        let before = self.solution();
        let mut after = before.clone();
        values.for_each(|(var, value)| after[var] = value);
        self.restore(&after);
        let is_feasible = (0..self.len()).all(|var| self.passed_bound(var).is_none());
        if !is_feasible {
            self.restore(&before);
        }
        is_feasible
    }

    fn wake(&mut self, slack: Var) {
        self.variables[slack].value = self.value(slack);
        self.variables[slack].is_dormant = false;
        let form = self.form(slack).into_iter().map(|(var, factor)| (var, Rational::from(&factor)));
        let (basic, others): (Row, Row) = form.partition(|it| self.variables[it.0].row.is_some());
        self.add_to_row(slack, &others, &Rational::ONE);
        for (var, factor) in basic {
            self.add_to_row(slack, &self.variables[var].row.clone().unwrap_or_default(), &factor);
        }
    }

    /// Adds `factor` times `addend` to the row of `basic`.
    fn add_to_row(&mut self, basic: Var, addend: &Row, factor: &Rational) {
        let old = self.variables[basic].row.take().unwrap_or_default();
        self.work += (old.len() / 4 + addend.len()) as u64;
        draw((old.len() + addend.len()) as u64);
        let mut row = Vec::with_capacity(old.len() + addend.len());
        let mut old = old.into_iter().peekable();
        for (var, multiple) in addend {
            row.extend(std::iter::from_fn(|| old.next_if(|entry| entry.0 < *var)));
            let product = multiple * factor;
            match old.next_if(|entry| entry.0 == *var).map(|entry| &entry.1 + &product) {
                Some(sum) if sum.is_zero() => self.leave_column(*var, basic),
                Some(sum) => row.push((*var, sum)),
                None => {
                    self.variables[*var].column.insert(basic);
                    row.push((*var, product));
                }
            }
        }
        row.extend(old);
        self.variables[basic].row = Some(row);
    }

    fn leave_column(&mut self, var: Var, basic: Var) {
        self.variables[var].column.remove(&basic);
    }

    fn take_row(&mut self, basic: Var) -> Row {
        let row = self.variables[basic].row.take().unwrap_or_default();
        row.iter().for_each(|entry| self.leave_column(entry.0, basic));
        row
    }

    /// Moves a variable that is not basic.
    fn shift(&mut self, var: Var, distance: Rational) {
        for basic in self.variables[var].column.clone() {
            self.work += 1;
            match &mut self.variables[basic] {
                Variable { bounds: [None, None], definition: Some(_), is_dormant, .. } => {
                    *is_dormant = true;
                    self.take_row(basic);
                }
                Variable { row: Some(row), value, .. } => {
                    *value = &*value + &(coefficient(row, var) * &distance);
                    self.suspects.insert(basic);
                }
                _ => {}
            }
        }
        self.variables[var].value = &self.variables[var].value + &distance;
    }

    fn passed_bound(&self, var: Var) -> Option<(Side, &Bound<R>)> {
        let variable = &self.variables[var];
        [Side::Lower, Side::Upper].into_iter().find_map(|side| {
            let bound = variable.bounds[side as usize].as_ref()?;
            side.is_passed_by(&bound.value, &variable.value).then_some((side, bound))
        })
    }

    /// Makes one pivot, and says whether every variable was within its bounds already.
    pub fn step(&mut self) -> Result<bool, Conflict<R>> {
        let (basic, side, bound, row) = loop {
            let Some(&basic) = self.suspects.first() else {
                (self.pivots, self.checks) = (0, self.checks + 1);
                return Ok(true);
            };
            match (self.passed_bound(basic), &self.variables[basic].row) {
                (Some((side, bound)), Some(row)) => break (basic, side, bound, row),
                _ => self.suspects.pop_first(),
            };
        };
        if let Some((var, distance)) = self.easy_move(basic, &bound.value, row) {
            self.variables[var].moved_in = self.checks;
            self.shift(var, distance);
            return Ok(false);
        }
        // The bound that stops a variable of the row from helping.
        let obstacle = |(var, factor): &(Var, Rational)| {
            let variable = &self.variables[*var];
            let bound =
                variable.bounds[side.flipped_if(*factor > Rational::ZERO) as usize].as_ref();
            bound.filter(|bound| bound.value == variable.value)
        };
        let cost = |(var, factor): &&(Var, Rational)| match self.pivots
            < PIVOTS_BEFORE_BLAND + self.len() as u32
        {
            true => (!factor.is_unit(), self.variables[*var].column.len(), !*var),
            false => (false, 0, *var),
        };
        let Some((entering, factor)) =
            row.iter().filter(|it| obstacle(it).is_none()).min_by_key(cost)
        else {
            let others = row.iter().filter_map(|it| Some((obstacle(it)?.reason, it.1.abs())));
            let conflict = whole_numbers(others.chain([(bound.reason, Rational::ONE)]).collect());
            self.pivots = 0;
            return Err(conflict);
        };
        let (entering, factor) = (*entering, factor.clone());
        self.shift(entering, &(&bound.value - &self.variables[basic].value) / &factor);
        self.pivot(basic, entering, factor);
        Ok(false)
    }

    /// A whole move of one variable that brings `basic` to `target`. Pivots fill the tableau in, and
    /// a long chain of constraints needs none. Each variable moves once in a check, so it still ends.
    fn easy_move(&self, basic: Var, target: &Rational, row: &Row) -> Option<(Var, Rational)> {
        if self.variables.len() < MANY_VARIABLES {
            return None;
        }
        let gap = target - &self.variables[basic].value;
        row.iter().rev().find_map(|(var, factor)| {
            let variable = &self.variables[*var];
            if variable.moved_in == self.checks || variable.definition.is_some() {
                return None;
            }
            let distance = &gap / factor;
            let value = &variable.value + &distance;
            (!self.excludes(*var, &value) && value.is_int()).then_some((*var, distance))
        })
    }

    fn pivot(&mut self, leaving: Var, entering: Var, factor: Rational) {
        self.pivots += 1;
        // This row adds up to zero, and has -1 for the entering variable.
        let mut zero = self.take_row(leaving);
        zero.insert(zero.partition_point(|entry| entry.0 < leaving), (leaving, -&Rational::ONE));
        let scale = &-&Rational::ONE / &factor;
        zero.iter_mut().for_each(|entry| entry.1 = &entry.1 * &scale);
        for basic in std::mem::take(&mut self.variables[entering].column) {
            if let Some(row) = &self.variables[basic].row {
                self.add_to_row(basic, &zero, &coefficient(row, entering).clone());
            }
        }
        zero.retain(|entry| entry.0 != entering);
        zero.iter().for_each(|entry| _ = self.variables[entry.0].column.insert(entering));
        self.variables[entering].row = Some(zero);
        self.suspects.insert(entering);
    }

    pub fn checkpoint(&self) -> usize {
        self.undo.len()
    }

    pub fn backtrack(&mut self, checkpoint: usize) {
        for (var, side, old) in self.undo.drain(checkpoint..).rev() {
            self.variables[var].bounds[side as usize] = old;
        }
    }

    pub fn solution(&self) -> Vec<Rational> {
        self.variables.iter().map(|variable| variable.value.clone()).collect()
    }

    /// Goes back to a solution of the present bounds.
    pub fn restore(&mut self, solution: &[Rational]) {
        for var in 0..self.variables.len() {
            self.variables[var].value = match &self.variables[var] {
                Variable { is_dormant: true, .. } => continue,
                Variable { definition: Some(form), .. } => self.evaluate(form),
                _ => solution.get(var).cloned().unwrap_or(Rational::ZERO),
            };
        }
    }
}

/// The smallest whole numbers that are in the same proportion as the fractions.
pub fn whole_numbers<R>(fractions: Vec<(R, Rational)>) -> Vec<(R, IBig)> {
    let multiple = fractions.iter().fold(IBig::ONE, |multiple, (_, fraction)| {
        let divisor = (&multiple).gcd(fraction.denominator());
        multiple * fraction.denominator() / divisor
    });
    let scaled =
        |(label, fraction): (R, Rational)| (label, (&fraction * &(&multiple).into()).floor());
    let mut whole: Vec<(R, IBig)> = fractions.into_iter().map(scaled).collect();
    let factors = whole.iter().map(|entry| &entry.1).filter(|factor| !factor.is_zero());
    let divisor = factors.fold(IBig::ZERO, |divisor, factor| divisor.gcd(factor).into());
    if divisor > IBig::ONE {
        whole.iter_mut().for_each(|entry| entry.1 /= &divisor);
    }
    whole
}
