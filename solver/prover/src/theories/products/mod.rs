//! Products of unknowns: they are multiplied out, then compared, and last tried at fixed values.

mod expansion;
mod order;

use crate::arithmetic::draw_for;
use crate::core::{Core, Mode, ScopedList};
use crate::key::Key;
use crate::task::Task;
use crate::theory::{Outcome, Theory};
use dashu_int::ops::BitTest;
use setcert_certificate::logic::{Op, Term, Terms};
use std::ops::Range;

/// How many values are tried for factors that have no bounds, and for all factors.
const MAX_UNBOUNDED_PINS: u32 = 1_000;

const MAX_PINS: u32 = 20_000;

/// How many products of the goal are multiplied out, and how many get monomials between them.
const MAX_EXPANDED: usize = 24;
const MAX_BRIDGED: usize = 4;

/// How often comparing may put off trying values.
const MAX_COMPARISONS: u32 = 300;

#[derive(Default)]
pub struct Products {
    products: ScopedList<Term>,
    monomials: ScopedList<Term>,
    /// The terms that only lemmas have. Such a product is right if the others are.
    derived: Vec<Range<usize>>,
    comparisons: u32,
    pinned_factors: u32,
}

pub enum Check {
    Compare,
    PinFactors,
}

impl Theory for Products {
    type Check = Check;

    fn register(&mut self, core: &mut Core, term: Term, op: Op) {
        if op == Op::Mul {
            (0..2).for_each(|position| core.register_leaves(core.terms.arg(term, position)));
            if !self.derived.iter().any(|it| it.contains(&term.index())) {
                self.products.push(core.level(), term);
            }
        }
    }

    fn backtrack(&mut self, level: usize) {
        self.products.backtrack(level);
        self.monomials.backtrack(level);
    }

    fn check(&mut self, core: &mut Core, check: Check) -> Outcome {
        match check {
            Check::Compare => {
                let (known, before) = (core.terms.count(), core.progress);
                self.compare(core);
                if core.terms.count() > known {
                    self.derived.push(known..core.terms.count());
                }
                self.comparisons += u32::from(core.progress > before);
                Ok(())
            }
            Check::PinFactors => self.pin_factors(core),
        }
    }
}

impl Products {
    fn compare(&mut self, core: &mut Core) {
        if core.mode == Mode::Sizes {
            return;
        }
        let is_wrong = |&product: &Term| {
            let values = [0, 1].map(|at| core.value(core.terms.arg(product, at)));
            draw_for(values[0].bit_len() + values[1].bit_len());
            core.value(product) != &values[0] * &values[1]
        };
        if self.comparisons > MAX_COMPARISONS
            || self.products.len() > MAX_EXPANDED
            || !self.products.iter().any(is_wrong)
        {
            return;
        }
        let before = core.progress;
        for position in 0..self.products.len() {
            let product = self.products[position];
            if core.branch.once(Key::of("expanded").term(product)) {
                let monomials = order::expand(core, product).unwrap_or_default();
                self.add_monomials(core, monomials);
            }
        }
        if core.progress == before && self.monomials.len() <= MAX_EXPANDED {
            order::compare(core, &self.monomials);
        }
        if core.progress == before
            && self.monomials.len() <= MAX_BRIDGED
            && core.branch.once(Key::of("bridged"))
        {
            let monomials = order::between(core, &self.monomials);
            self.add_monomials(core, monomials);
        }
    }

    fn add_monomials(&mut self, core: &mut Core, monomials: Vec<Term>) {
        for monomial in monomials {
            if !self.monomials.contains(&monomial) {
                core.register(monomial);
                self.monomials.push(core.level(), monomial);
            }
        }
    }

    /// Makes a wrong product linear for the present values of its factors.
    fn pin_factors(&mut self, core: &mut Core) -> Result<(), String> {
        for &product in self.products.iter() {
            let [left, right] = [0, 1].map(|position| core.terms.arg(product, position));
            let values = [left, right].map(|factor| core.value(factor));
            draw_for(values[0].bit_len() + values[1].bit_len());
            if core.value(product) == &values[0] * &values[1] {
                continue;
            }
            let signs = ["product_commutes", "same_signs", "both_negative", "opposite_signs"];
            let mut is_new = signs.map(|name| core.row(name, &[left, right])).contains(&true);
            is_new |= core.row("opposite_signs", &[right, left]);
            if is_new {
                continue;
            }
            core.history.pinned_product = Some(product);
            let is_bounded = [left, right].map(|it| core.arithmetic.is_bounded(&core.terms, it));
            self.pinned_factors +=
                if is_bounded.contains(&true) { 1 } else { MAX_PINS / MAX_UNBOUNDED_PINS };
            if self.pinned_factors > MAX_PINS {
                return Err(excuse(core.task, &core.terms, product));
            }
            let [left_value, right_value] = values.map(|value| core.terms.int(value));
            core.row("factor_left", &[left, left_value, right]);
            core.row("factor_right", &[right, right_value, left]);
        }
        Ok(())
    }
}

pub fn excuse(task: &Task, terms: &Terms, product: Term) -> String {
    format!("the arithmetic is not linear: {} is a product of unknowns", task.show(terms, product))
}
