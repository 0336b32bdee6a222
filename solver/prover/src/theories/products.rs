//! Products of unknowns.

use crate::arithmetic::draw_for;
use crate::core::{Core, ScopedList};
use crate::theory::{Outcome, Theory};
use dashu_int::ops::BitTest;
use setcert_certificate::logic::{Op, Term};

/// How many values are tried for factors that have no bounds, and for all factors.
const MAX_UNBOUNDED_PINS: u32 = 1_000;

const MAX_PINS: u32 = 20_000;

#[derive(Default)]
pub struct Products {
    products: ScopedList<Term>,
    pinned_factors: u32,
}

pub enum Check {
    PinFactors,
}

impl Theory for Products {
    type Check = Check;

    fn register(&mut self, core: &mut Core, term: Term, op: Op) {
        if op == Op::Mul {
            (0..2).for_each(|position| core.register_leaves(core.terms.arg(term, position)));
            self.products.push(core.level(), term);
        }
    }

    fn backtrack(&mut self, level: usize) {
        self.products.backtrack(level);
    }

    fn check(&mut self, core: &mut Core, _: Check) -> Outcome {
        self.pin_factors(core)
    }
}

impl Products {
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
            let is_bounded = [left, right].map(|it| core.arithmetic.is_bounded(&core.terms, it));
            self.pinned_factors +=
                if is_bounded.contains(&true) { 1 } else { MAX_PINS / MAX_UNBOUNDED_PINS };
            if self.pinned_factors > MAX_PINS {
                return Err(format!(
                    "the arithmetic is not linear: {} is a product of unknowns",
                    core.task.show(&core.terms, product)
                ));
            }
            let [left_value, right_value] = values.map(|value| core.terms.int(value));
            core.row("factor_left", &[left, left_value, right]);
            core.row("factor_right", &[right, right_value, left]);
        }
        Ok(())
    }
}
