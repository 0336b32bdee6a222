//! Monotonicity: the signs of products of differences, and of squares.

use super::expansion::Expansion;
use crate::core::Core;
use dashu_int::IBig;
use dashu_int::ops::Abs;
use setcert_certificate::logic::{Op, Term};

const MAX_STEPS: u32 = 400;

pub fn expand(core: &mut Core, term: Term) -> Option<Vec<Term>> {
    let sum = Expansion { core, steps_left: MAX_STEPS }.expand(term)?;
    Some(sum.multiples.into_keys().filter(|&it| core.terms.op(it) == Op::Mul).collect())
}

/// The unknowns of a monomial.
fn unknowns(core: &Core, mut monomial: Term) -> Vec<Term> {
    let mut found = Vec::new();
    while let (Op::Mul, &[first, rest]) = (core.terms.op(monomial), core.terms.args(monomial)) {
        found.push(first);
        monomial = rest;
    }
    found.push(monomial);
    found
}

fn product(core: &mut Core, factors: &[Term]) -> Term {
    let nested =
        factors.iter().rev().copied().reduce(|rest, it| core.terms.make(Op::Mul, &[it, rest]));
    nested.unwrap_or_else(|| core.terms.int(1))
}

/// Each unknown of a monomial, with the product of the others.
fn splits(core: &mut Core, monomial: Term) -> Vec<[Term; 2]> {
    let all = unknowns(core, monomial);
    let mut splits: Vec<[Term; 2]> = (0..all.len())
        .map(|at| [all[at], product(core, &[&all[..at], &all[at + 1..]].concat())])
        .collect();
    splits.dedup();
    splits
}

/// If the value of `left * right` is one that the signs of its factors forbid, says so.
fn mind_signs(core: &mut Core, left: Term, right: Term, value: IBig) {
    let (Some(this), Some(that)) = (core.number_of(left), core.number_of(right)) else { return };
    let zero = core.terms.int(0);
    let is_too_small = |value: IBig| value < (&this).abs() + (&that).abs() - 1;
    match (this.cmp(&IBig::ZERO) as i8, that.cmp(&IBig::ZERO) as i8) {
        (0, _) | (_, 0) if value.is_zero() => return,
        (0, _) => core.row("factor_left", &[left, zero, right]),
        (_, 0) => core.row("factor_right", &[right, zero, left]),
        (this, that) if !is_too_small(value * (this * that)) => return,
        (1, 1) => core.row("same_signs", &[left, right]),
        (-1, -1) => core.row("both_negative", &[left, right]),
        (1, _) => core.row("opposite_signs", &[left, right]),
        _ => {
            core.row("opposite_signs", &[right, left])
                | core.row("product_commutes", &[left, right])
        }
    };
    let product = core.terms.make(Op::Mul, &[left, right]);
    expand(core, product);
}

/// Compares the monomials that share a factor, and those that make up a square.
pub fn compare(core: &mut Core, monomials: &[Term]) {
    let mut all = Vec::new();
    for &monomial in monomials {
        for [unknown, rest] in splits(core, monomial) {
            all.push((unknown, rest, core.value(monomial)));
        }
    }
    let square = |core: &Core, root| {
        monomials.iter().copied().find(|&it| core.terms.args(it) == [root, root])
    };
    for (position, (shared, rest, value)) in all.iter().enumerate() {
        core.work += all.len() as u64;
        mind_signs(core, *rest, *shared, value.clone());
        for (_, other, its_value) in all[..position].iter().filter(|it| it.0 == *shared) {
            let difference = core.terms.make(Op::Sub, &[*rest, *other]);
            mind_signs(core, difference, *shared, value - its_value);
            let sum = core.terms.make(Op::Add, &[*rest, *other]);
            mind_signs(core, sum, *shared, value + its_value);
        }
        let Some(this) = square(core, *shared) else { continue };
        if rest == shared {
            // The tangent at the present value.
            let root = core.value(*shared);
            if *value < &root * &root {
                let distance = core.shifted(*shared, -root);
                bound_square(core, distance);
            }
        } else if let Some(that) = square(core, *rest) {
            let squares = [this, that].map(|it| core.value(it));
            for multiple in [1, -1, 2, -2, 3, -3] {
                if &squares[0] + 2 * multiple * value + multiple * multiple * &squares[1]
                    < IBig::ZERO
                {
                    let multiple = core.terms.int(multiple);
                    let part = core.terms.make(Op::Mul, &[multiple, *rest]);
                    let root = core.terms.make(Op::Add, &[*shared, part]);
                    bound_square(core, root);
                }
            }
        }
    }
}

fn bound_square(core: &mut Core, root: Term) {
    core.row("square_bound", &[root]);
    let square = core.terms.make(Op::Mul, &[root, root]);
    expand(core, square);
}

/// The monomials that lie between two others, and share a factor with each.
pub fn between(core: &mut Core, monomials: &[Term]) -> Vec<Term> {
    let mut found = Vec::new();
    for (position, &this) in monomials.iter().enumerate() {
        for &that in &monomials[..position] {
            for [unknown, _] in splits(core, this) {
                for [_, rest] in splits(core, that) {
                    let product = core.terms.make(Op::Mul, &[unknown, rest]);
                    found.extend(expand(core, product).unwrap_or_default());
                }
            }
        }
    }
    found
}
