//! Making the simplex's solution a whole one that agrees with equality.

use crate::core::{Core, List, Role};
use crate::egraph::Class;
use crate::key::Key;
use crate::term_map::TermMap;
use crate::theory::{Outcome, Theory};
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Term};
use std::collections::{BTreeMap, BTreeSet};

/// After so many collisions, a number is taken to be meant to differ.
const MAX_MERGES: u32 = 4;

const MANY_CONSTANTS: usize = 50;

#[derive(Default)]
pub struct Integers {
    /// How often each number has had the value of another class.
    collisions: TermMap<u32>,
}

pub enum Check {
    ShareNewEqualities,
    ShareEqualities,
    Branch,
    Separate,
}

impl Theory for Integers {
    type Check = Check;

    fn register(&mut self, core: &mut Core, term: Term, op: Op) {
        if let (Op::Div | Op::Mod, &[dividend, divisor]) = (op, core.terms.args(term)) {
            core.row("divide_positive", &[divisor, dividend]);
            core.row("divide_negative", &[divisor, dividend]);
        }
    }

    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        let is_computed =
            |term| core.branch.has(term, Role::Number) && core.terms.as_int(term).is_none();
        if op == Op::Eq
            && !literal.is_negated()
            && let &[left, right] = core.terms.args(literal)
            && (is_computed(left) || is_computed(right))
        {
            core.equate_numbers(left, right);
        }
        false
    }

    fn check(&mut self, core: &mut Core, check: Check) -> Outcome {
        match check {
            Check::ShareNewEqualities => {
                if core.ended_round.is_some_and(|since| core.graph.last_union > since) {
                    share_equalities(core)
                }
            }
            Check::ShareEqualities => share_equalities(core),
            Check::Branch => branch_on_fraction(core),
            Check::Separate => self.separate_numbers(core),
        }
        Ok(())
    }
}

impl Integers {
    /// Splits on the equality of classes that have the same value.
    fn separate_numbers(&mut self, core: &mut Core) {
        let (before, numbers) = (core.progress, core.class_numbers());
        for equation in core.branch[List::Disequations].clone() {
            let classes =
                [0, 1].map(|position| core.graph.class(core.terms.arg(equation, position)));
            if let [Some(&left), Some(&right)] = classes.map(|class| numbers.get(&class))
                && classes.iter().all(|&class| core.may_be_integer(class))
                && core.value(left) == core.value(right)
                && !self.move_past_constants(core, left, right, &numbers)
            {
                core.row("integers_equal", &[left, right]);
            }
        }
        if core.progress > before {
            return;
        }
        let mut compared = core.compared_numbers();
        compared.sort_by_key(|(_, term)| core.terms.has_unknowns(*term));
        let mut taken: BTreeSet<IBig> = compared.iter().map(|entry| entry.0.clone()).collect();
        let mut first = BTreeMap::new();
        for (value, term) in compared {
            let other = *first.entry(value.clone()).or_insert(term);
            if other == term || self.move_aside(core, term, other, value, &mut taken) {
                continue;
            }
            core.row("integers_equal", &[other, term]);
            let equation = core.terms.make(Op::Eq, &[other, term]);
            core.wish(equation);
        }
    }

    /// Lets a number that must differ from many constants pass them all in one step.
    fn move_past_constants(
        &mut self,
        core: &mut Core,
        left: Term,
        right: Term,
        numbers: &FxHashMap<Class, Term>,
    ) -> bool {
        let [term, constant] =
            if core.terms.as_int(left).is_some() { [right, left] } else { [left, right] };
        let (Some(value), class) = (core.terms.as_int(constant).cloned(), core.graph.class(term))
        else {
            return false;
        };
        if core.branch[List::Disequations].len() < MANY_CONSTANTS {
            return false;
        }
        draw(core.branch[List::Disequations].len() as u64);
        let sides =
            core.branch[List::Disequations].iter().map(|&equation| core.terms.args(equation));
        let sides = sides.filter(|sides| sides.iter().any(|&side| core.graph.class(side) == class));
        let constants = sides
            .flatten()
            .filter_map(|&it| core.terms.as_int(*numbers.get(&core.graph.class(it))?));
        let mut taken: BTreeSet<IBig> = constants.cloned().collect();
        taken.len() >= MANY_CONSTANTS && self.move_aside(core, term, constant, value, &mut taken)
    }

    /// Where sizes matter, members are seldom meant to be equal: first tries the next free value.
    fn move_aside(
        &mut self,
        core: &mut Core,
        term: Term,
        other: Term,
        mut value: IBig,
        taken: &mut BTreeSet<IBig>,
    ) -> bool {
        self.collisions[term] += 1;
        if core.branch[List::Counted].is_empty() && self.collisions[term] <= MAX_MERGES
            || !core.branch.once(Key::of("aside").terms(&[term, other]))
        {
            return false;
        }
        while !taken.insert(value.clone()) {
            draw(1);
            value += 1;
        }
        if core.arithmetic.excludes(&core.terms, term, &value) {
            return false;
        }
        let value = core.terms.int(value);
        let is_beyond = core.terms.make(Op::Le, &[value, term]);
        core.wish(is_beyond)
    }
}

/// Tells the simplex of the equalities that its solution breaks.
fn share_equalities(core: &mut Core) {
    let first = core.class_numbers();
    for number in core.branch[List::Numbers].clone() {
        let other = first[&core.graph.class(number)];
        if other != number
            && core.arithmetic.exact_value(&core.terms, number)
                != core.arithmetic.exact_value(&core.terms, other)
        {
            core.equate_numbers(other, number);
        }
    }
}

fn branch_on_fraction(core: &mut Core) {
    let mut fractional = core.branch[List::Numbers].clone();
    fractional.retain(|&number| {
        !core.arithmetic.exact_value(&core.terms, number).is_int()
            && core.arithmetic.is_leaf(&core.terms, number)
    });
    // Taking turns keeps one unbounded unknown from starving the others.
    if let Some(&leaf) = fractional.get(core.history.conflicts as usize % fractional.len().max(1)) {
        if core.arithmetic.round(&core.terms, leaf, core.level() == 0) {
            core.progress += 1;
            return;
        }
        let literal = core.arithmetic.branch(&mut core.terms, leaf);
        core.wish(literal);
    }
}
