//! Whether an existential can do without new witnesses.

use crate::core::{Core, Role};
use crate::matching::{Matcher, Values};
use setcert_certificate::logic::{Op, Term};

const MAX_MATCHING_WORK: u64 = 20_000;

/// Whether present members satisfy the body, in the model that the branch suggests.
pub fn is_satisfied(core: &mut Core, exists: Term) -> bool {
    let plan = core.planner.plan(&mut core.terms, exists);
    let mut matcher = Matcher {
        terms: &mut core.terms,
        graph: &core.graph,
        index: &core.index,
        placeholders: &core.planner.placeholders,
        is_registered: &|term| core.branch.has(term, Role::Registered),
        since: 0,
        values: Values::from_elem(exists, plan.slots),
        demanded: Vec::new(),
        wanted: Vec::new(),
        work: 0,
        max_work: MAX_MATCHING_WORK,
    };
    let mut candidates = Vec::new();
    matcher.run(&plan, 0, &mut |_, values| {
        candidates.extend_from_slice(values);
        true
    });
    core.work += matcher.work;
    candidates.chunks(plan.variables.max(1)).any(|values| {
        core.work += 10;
        let instance = core.terms.instantiate(core.terms.arg(exists, 0), values);
        let holds = seems(core, instance) == Some(true);
        let lasts =
            |part: Term| !part.is_negated() && matches!(core.terms.op(part), Op::In | Op::Eq);
        if holds && core.terms.conjuncts(instance).all(lasts) {
            core.branch.give(exists, Role::Settled);
        }
        holds
    })
}

/// The truth of a formula in the model that the branch suggests, where that is plain to see.
fn seems(core: &mut Core, formula: Term) -> Option<bool> {
    if core.branch.has(formula, Role::Relevant) {
        return Some(core.holds(formula));
    }
    let class =
        |position| core.graph.find_congruent(&core.terms, core.terms.arg(formula, position));
    let holds = match core.terms.op(formula) {
        Op::True => true,
        Op::And => {
            let mut all = Some(true);
            for position in 0..core.terms.args(formula).len() {
                match seems(core, core.terms.arg(formula, position)) {
                    Some(false) => return Some(formula.is_negated()),
                    part => all = all.and(part),
                }
            }
            all?
        }
        Op::In => {
            let (element, set) = (class(0)?, class(1)?);
            let is_listed = core.index.bucket(set).lazy.is_empty()
                && core.branch.has(core.terms.arg(formula, 1), Role::Registered)
                && core.branch.has(core.terms.arg(formula, 0), Role::Compared);
            Some(core.index.contains(element, set)).filter(|&holds| holds || is_listed)?
        }
        Op::Is(sort) => core.sort_of(class(0)?)? == sort,
        Op::IsPair => core.pair_parts(core.terms.arg(formula, 0)).map(|_| true)?,
        Op::Eq if class(0).is_some() && class(0) == class(1) => true,
        op @ (Op::Eq | Op::Le) => {
            let sides = [0, 1].map(|position| core.terms.arg(formula, position));
            match sides.map(|side| core.number_of(side)) {
                _ if op == Op::Eq
                    && sides.iter().all(|&it| core.branch.has(it, Role::Compared)) =>
                {
                    false
                }
                [Some(left), Some(right)] => left == right || op == Op::Le && left < right,
                _ => return None,
            }
        }
        _ => return None,
    };
    Some(holds != formula.is_negated())
}
