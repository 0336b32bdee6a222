//! Making the simplex's solution a whole one that agrees with equality and with products.

use super::Search;
use super::branch::{List, Role};
use crate::egraph::Class;
use crate::key::Key;
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::logic::{Op, Term};
use std::collections::{BTreeMap, BTreeSet};

/// How many values are tried for factors that have no bounds, and for all factors.
const MAX_UNBOUNDED_PINS: u32 = 1_000;
const MAX_PINS: u32 = 20_000;
/// After so many collisions, a number is taken to be meant to differ.
const MAX_MERGES: u32 = 4;
const MANY_CONSTANTS: usize = 50;

impl Search<'_> {
    pub(super) fn equate_numbers(&mut self, left: Term, right: Term) {
        self.row("equal_below", &[left, right]);
        self.row("equal_below", &[right, left]);
    }

    /// The value of a term, if the simplex answers for all its leaves.
    pub(super) fn number_of(&mut self, term: Term) -> Option<IBig> {
        let leaves = self.arithmetic.leaves(&self.terms, term);
        let is_known = leaves.into_iter().all(|leaf| self.branch.has(leaf, Role::Number));
        is_known.then(|| self.value(term))
    }

    pub(super) fn value(&mut self, term: Term) -> IBig {
        self.arithmetic.value(&self.terms, term)
    }

    pub(super) fn shifted(&mut self, term: Term, offset: IBig) -> Term {
        let linear = self.arithmetic.linear(&self.terms, term);
        if offset.is_zero() {
            term
        } else if linear.form.is_empty() {
            self.terms.int(&linear.constant + offset)
        } else {
            let offset = self.terms.int(offset);
            self.terms.make(Op::Add, &[term, offset])
        }
    }

    /// The first number of each class that has one.
    pub(super) fn class_numbers(&mut self) -> FxHashMap<Class, Term> {
        self.work += self.branch[List::Numbers].len() as u64;
        let numbers = self.branch[List::Numbers].iter().rev();
        numbers.map(|&number| (self.graph.class(number), number)).collect()
    }

    /// Tells the simplex of the equalities that its solution breaks.
    pub(super) fn share_equalities(&mut self) {
        let first = self.class_numbers();
        for number in self.branch[List::Numbers].clone() {
            let other = first[&self.graph.class(number)];
            if other != number
                && self.arithmetic.exact_value(&self.terms, number)
                    != self.arithmetic.exact_value(&self.terms, other)
            {
                self.equate_numbers(other, number);
            }
        }
    }

    pub(super) fn branch_on_fraction(&mut self) {
        let mut fractional = self.branch[List::Numbers].clone();
        fractional.retain(|&number| {
            !self.arithmetic.exact_value(&self.terms, number).is_int()
                && self.arithmetic.leaves(&self.terms, number) == [number]
        });
        // Taking turns keeps one unbounded unknown from starving the others.
        if let Some(&leaf) =
            fractional.get(self.history.conflicts as usize % fractional.len().max(1))
        {
            let literal = self.arithmetic.branch(&mut self.terms, leaf);
            self.wish(literal);
        }
    }

    /// The compared classes that are integers with a value, as a term and that value.
    pub(super) fn compared_numbers(&mut self) -> Vec<(IBig, Term)> {
        let (numbers, mut seen, mut found) =
            (self.class_numbers(), FxHashSet::default(), Vec::new());
        for position in 0..self.branch[List::Compared].len() {
            let term = self.branch[List::Compared][position];
            let class = self.graph.class(term);
            if let Some(&number) = numbers.get(&class)
                && seen.insert(class)
                && self.may_be_integer(class)
            {
                let term = if self.branch.has(term, Role::Number) { term } else { number };
                found.push((self.value(number), term));
            }
        }
        found
    }

    /// Splits on the equality of classes that have the same value.
    pub(super) fn separate_numbers(&mut self) {
        let (before, numbers) = (self.progress, self.class_numbers());
        for equation in self.branch[List::Disequations].clone() {
            let classes =
                [0, 1].map(|position| self.graph.class(self.terms.arg(equation, position)));
            if let [Some(&left), Some(&right)] = classes.map(|class| numbers.get(&class))
                && classes.iter().all(|&class| self.may_be_integer(class))
                && self.value(left) == self.value(right)
                && !self.move_past_constants(left, right, &numbers)
            {
                self.row("integers_equal", &[left, right]);
            }
        }
        if self.progress > before {
            return;
        }
        let mut compared = self.compared_numbers();
        compared.sort_by_key(|(_, term)| self.terms.has_unknowns(*term));
        let mut taken: BTreeSet<IBig> = compared.iter().map(|entry| entry.0.clone()).collect();
        let mut first = BTreeMap::new();
        for (value, term) in compared {
            let other = *first.entry(value.clone()).or_insert(term);
            if other == term || self.move_aside(term, other, value, &mut taken) {
                continue;
            }
            self.row("integers_equal", &[other, term]);
            let equation = self.terms.make(Op::Eq, &[other, term]);
            self.wish(equation);
        }
    }

    /// Lets a number that must differ from many constants pass them all in one step.
    fn move_past_constants(
        &mut self,
        left: Term,
        right: Term,
        numbers: &FxHashMap<Class, Term>,
    ) -> bool {
        let [term, constant] =
            if self.terms.as_int(left).is_some() { [right, left] } else { [left, right] };
        let (Some(value), class) = (self.terms.as_int(constant).cloned(), self.graph.class(term))
        else {
            return false;
        };
        if self.branch[List::Disequations].len() < MANY_CONSTANTS {
            return false;
        }
        let sides =
            self.branch[List::Disequations].iter().map(|&equation| self.terms.args(equation));
        let sides = sides.filter(|sides| sides.iter().any(|&side| self.graph.class(side) == class));
        let constants = sides
            .flatten()
            .filter_map(|&it| self.terms.as_int(*numbers.get(&self.graph.class(it))?));
        let mut taken: BTreeSet<IBig> = constants.cloned().collect();
        taken.len() >= MANY_CONSTANTS && self.move_aside(term, constant, value, &mut taken)
    }

    /// Where sizes matter, members are seldom meant to be equal: first tries the next free value.
    fn move_aside(
        &mut self,
        term: Term,
        other: Term,
        mut value: IBig,
        taken: &mut BTreeSet<IBig>,
    ) -> bool {
        self.collisions[term] += 1;
        if self.branch[List::Counted].is_empty() && self.collisions[term] <= MAX_MERGES
            || !self.branch.once(Key::of("aside").terms(&[term, other]))
        {
            return false;
        }
        while !taken.insert(value.clone()) {
            value += 1;
        }
        if self.arithmetic.excludes(&self.terms, term, &value) {
            return false;
        }
        let value = self.terms.int(value);
        let is_beyond = self.terms.make(Op::Le, &[value, term]);
        self.wish(is_beyond)
    }

    /// Makes a wrong product linear for the present values of its factors.
    pub(super) fn pin_factors(&mut self) -> Result<(), String> {
        for product in self.branch[List::NonlinearProducts].clone() {
            let [left, right] = [0, 1].map(|position| self.terms.arg(product, position));
            let values = [left, right].map(|factor| self.value(factor));
            if self.value(product) == &values[0] * &values[1] {
                continue;
            }
            let signs = ["product_commutes", "same_signs", "both_negative", "opposite_signs"];
            let mut is_new = signs.map(|name| self.row(name, &[left, right])).contains(&true);
            is_new |= self.row("opposite_signs", &[right, left]);
            if is_new {
                continue;
            }
            let is_bounded = [left, right].map(|it| self.arithmetic.is_bounded(&self.terms, it));
            self.history.pinned_factors +=
                if is_bounded.contains(&true) { 1 } else { MAX_PINS / MAX_UNBOUNDED_PINS };
            if self.history.pinned_factors > MAX_PINS {
                return Err(format!(
                    "the arithmetic is not linear: {} is a product of unknowns",
                    self.task.show(&self.terms, product)
                ));
            }
            let [left_value, right_value] = values.map(|value| self.terms.int(value));
            self.row("factor_left", &[left, left_value, right]);
            self.row("factor_right", &[right, right_value, left]);
        }
        Ok(())
    }
}
