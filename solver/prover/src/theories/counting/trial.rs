//! Trying the witness of a counting step.

use super::Counting;
use crate::arithmetic::Rational;
use crate::core::{Core, List, Role, Trial, counting_literals};
use crate::egraph::Class;
use crate::key::Key;
use crate::model::{Region, Shape};
use dashu_int::IBig;
use dashu_int::ops::Abs;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::logic::{Op, Sort, Term};
use setcert_certificate::step::Step;
use std::rc::Rc;

/// What the trial of a witness is for, and what to go back to after it.
pub struct Probe {
    /// Whether the step leaves the named members out, so that the witness may be one of them.
    is_rough: bool,
    context: Key,
    /// From before the trial: the numbers of nodes and of sets, and the simplex's solution.
    nodes: usize,
    sets: usize,
    solution: Vec<Rational>,
}

impl Counting {
    pub fn start_trial(
        &mut self,
        core: &mut Core,
        mut weights: Vec<(Term, IBig)>,
        context: Key,
        is_rough: bool,
    ) {
        let [_, exists] = counting_literals(&mut core.terms, &weights);
        let step = Step::Count(weights.clone());
        if !core.clauses.has(&step) {
            self.lemmas.push((exists, weights.clone()));
        }
        if core.holds(!exists) || core.branch.has(exists, Role::Relevant) {
            core.lemma(step);
            return;
        }
        core.prepare(step);
        let witness = core.terms.make(Op::Witness(0), &[exists]);
        weights.retain(|(set, _)| core.branch.has(*set, Role::Counted));
        weights.sort_by_key(|(_, weight)| (*weight > IBig::ZERO, -weight.abs()));
        let preferences = weights.iter().map(|(set, weight)| {
            core.terms.make(Op::In, &[witness, *set]).negated_if(*weight > IBig::ZERO)
        });
        let preferences = preferences.collect();
        let probe = Probe {
            is_rough,
            context,
            nodes: core.graph.len(),
            sets: core.branch[List::Sets].len(),
            solution: core.arithmetic.simplex.solution(),
        };
        core.work += probe.solution.len() as u64 / 4;
        self.probe = Some(probe);
        core.open_trial(Trial { outer_level: core.level(), exists, witness, preferences });
    }

    /// Records the region of the trial's witness and takes it back, unless it cannot be copied.
    pub fn end_trial(&mut self, core: &mut Core) {
        let (Some(trial), Some(probe)) = (core.branch.trial.take(), self.probe.take()) else {
            return;
        };
        core.progress += 1;
        let Some(class) = core.graph.find(trial.witness) else { return };
        let numbers = core.class_numbers();
        let shape = shape(core, class, &probe, &numbers, 0);
        if !shape.can_be_copied() && !probe.is_rough {
            return;
        }
        let is_its = |element| core.graph.class(element) == class;
        let memberships = core.branch.memberships.iter().filter(|it| is_its(it.element));
        let classes: FxHashSet<Class> = memberships.map(|it| core.graph.class(it.set)).collect();
        // The trial may have joined classes, so the counted sets are listed one by one.
        let counted = core.branch[List::Counted].iter().copied();
        let sets = (classes.iter().map(|&class| core.graph.oldest(class)))
            .chain(counted.filter(|&set| classes.contains(&core.graph.class(set))))
            .collect();
        let mut met = core.branch[List::Sets][probe.sets..].to_vec();
        core.backtrack(trial.outer_level);
        core.arithmetic.simplex.restore(&probe.solution);
        let is_known =
            |&it: &Term| core.graph.find(it).is_some() || core.task.variables.contains(&it);
        met.retain(|&set| {
            core.terms.op(set) != Op::Listed && core.terms.unknowns(set).iter().all(is_known)
        });
        self.by_context.entry(probe.context).or_default().push(Rc::new(Region {
            sets,
            shape,
            met,
        }));
    }
}

fn shape(
    core: &mut Core,
    class: Class,
    probe: &Probe,
    numbers: &FxHashMap<Class, Term>,
    depth: u32,
) -> Shape {
    if core.graph.is_older_than(class, probe.nodes) || depth > 20 {
        return Shape::Named(core.graph.oldest(class));
    }
    if let Some(tree) = core.graph.constructor(&core.terms, class) {
        let parts = core.terms.args(tree).to_vec().into_iter();
        let parts = parts.map(|it| shape(core, core.graph.class(it), probe, numbers, depth + 1));
        return Shape::Tree(tree, parts.collect());
    }
    match (core.may_be_integer(class), numbers.get(&class)) {
        (false, _) => Shape::Hole(core.sort_of(class)),
        (true, None) if core.sort_of(class).is_none() => Shape::Hole(Some(Sort::Integer)),
        (true, None) => Shape::Integer { is_below: false },
        (true, Some(&number)) => {
            let (value, points) = (core.value(number), core.points());
            Shape::Integer { is_below: points.into_iter().any(|it| value < core.position(it)) }
        }
    }
}
