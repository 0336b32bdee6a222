//! Listed members, extensionality, and the sets whose members are listed only on demand.

use crate::core::{Core, List, Role};
use crate::model::Sketch;
use crate::theory::{Outcome, Theory};
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Sort, Term};
use setcert_certificate::step::Step;

/// How many terms of a class are looked at for a mere shortcut.
const MAX_SYNONYMS: usize = 8;

#[derive(Default)]
pub struct Sets;

pub enum Check {
    FillLazy,
    Separate,
    ListComparedProducts,
}

impl Theory for Sets {
    type Check = Check;

    fn register(&mut self, core: &mut Core, term: Term, op: Op) {
        if op == Op::Listed {
            for position in 0..core.terms.args(term).len() as u32 - 1 {
                core.lemma(Step::ListedMember { set: term, position });
            }
        }
    }

    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        if op == Op::In && literal.is_negated() {
            exclude_from_parts(core, core.terms.arg(literal, 0), core.terms.arg(literal, 1));
        }
        false
    }

    fn add_to_model(&mut self, core: &mut Core, sketch: &mut Sketch) {
        let is_unlisted = |&&set: &&Term| {
            core.terms.op(set) == Op::Interval || !core.branch.has(set, Role::Demanded)
        };
        sketch.computed.extend(core.branch[List::LazySets].iter().filter(is_unlisted));
    }

    fn check(&mut self, core: &mut Core, check: Check) -> Outcome {
        match check {
            Check::FillLazy => fill_lazy_sets(core),
            Check::Separate => separate_sets(core),
            Check::ListComparedProducts => list_compared_products(core),
        }
        Ok(())
    }
}

/// What is not in a union is in neither part. Models do without this, but proofs come sooner.
fn exclude_from_parts(core: &mut Core, element: Term, set: Term) {
    let terms = core.graph.terms_of(core.graph.class(set)).take(MAX_SYNONYMS);
    let unions: Vec<Term> = terms.filter(|&term| core.terms.op(term) == Op::Union).collect();
    for union in unions {
        let [left, right] = [0, 1].map(|position| core.terms.arg(union, position));
        core.row("union_left", &[element, left, right]);
        core.row("union_right", &[element, right, left]);
    }
}

/// Checks each element that is not to be in a product or an interval against it.
fn fill_lazy_sets(core: &mut Core) {
    if core.branch[List::LazySets].is_empty() {
        return;
    }
    core.work += core.branch[List::NonMembers].len() as u64 / 2;
    for position in 0..core.branch[List::NonMembers].len() {
        let [element, set] =
            [0, 1].map(|at| core.terms.arg(core.branch[List::NonMembers][position], at));
        for lazy in core.index.bucket(core.graph.class(set)).lazy.clone() {
            core.offer(element, lazy);
        }
    }
    // The value of a product is built from those of its factors, which must then be listed.
    for product in core.branch[List::LazySets].clone() {
        if core.terms.op(product) == Op::Product {
            let factors =
                [0, 1].map(|position| core.graph.class(core.terms.arg(product, position)));
            let inner = factors.map(|factor| core.index.bucket(factor).lazy.clone()).concat();
            for set in inner {
                if core.terms.op(set) == Op::Product {
                    core.demand(set);
                }
            }
        }
    }
}

/// Applies extensionality to the sets that are to differ.
fn separate_sets(core: &mut Core) {
    core.work += core.branch[List::Disequations].len() as u64 / 4;
    // Values that differ pairwise are each in many disequations, and a sort is dear to look up.
    let mut known = FxHashMap::default();
    for position in 0..core.branch[List::Disequations].len() {
        let equation = core.branch[List::Disequations][position];
        if core.branch.has(equation, Role::Settled) {
            continue;
        }
        let sides = [0, 1].map(|position| core.terms.arg(equation, position));
        let mut sort = |side: usize| {
            let class = core.graph.class(sides[side]);
            *known.entry(class).or_insert_with(|| core.sort_of(class))
        };
        let Some(sorts) = sort(0).and_then(|left| Some([left, sort(1)?])) else { continue };
        if sorts == [Sort::Set; 2] {
            core.row("extensionality", &sides);
            known.clear();
        }
        core.branch.give(equation, Role::Settled);
    }
}

/// A product that is a part of a value could be a part of its own factor.
fn list_compared_products(core: &mut Core) {
    for term in core.branch[List::Compared].clone() {
        for set in core.index.bucket(core.graph.class(term)).lazy.clone() {
            if core.terms.op(set) == Op::Product {
                core.demand(set);
            }
        }
    }
}
