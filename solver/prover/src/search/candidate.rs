//! Trying the values that a branch suggests, and learning from their failure.

use crate::core::{Core, List, Role};
use crate::egraph::Class;
use crate::model::{Builder, Obstacle, Sketch};
use crate::task::Decision;
use crate::validation::Hints;
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Term, Value};
use setcert_certificate::step::Step;

/// How many instances of quantifiers without a domain are taken from models that they refute.
const MAX_COUNTEREXAMPLES: u32 = 200;

#[derive(Default)]
pub struct Candidates {
    counterexamples: u32,
}

impl Candidates {
    /// A model, or why there is none. The branch may change, and is then to be searched further.
    pub fn try_model(
        &mut self,
        core: &mut Core,
        hints: &mut Hints,
        sketch: &Sketch,
    ) -> Result<Decision, String> {
        if let Some(decision) = derived_model(core, hints, sketch) {
            return Ok(decision);
        }
        let before = core.progress;
        let values = candidate(core, sketch)?;
        if core.progress > before {
            return Err("two sets would be the same".into());
        }
        let outcome = hints.validate(core.task, &mut core.terms, &values, &mut core.work);
        if outcome.is_err() {
            self.instantiate_counterexamples(core, hints, &values);
        }
        outcome
    }

    /// Instantiates each unrestricted quantifier with values that refute it in the candidate.
    fn instantiate_counterexamples(
        &mut self,
        core: &mut Core,
        hints: &mut Hints,
        values: &FxHashMap<Term, Value>,
    ) {
        for exists in core.branch[List::Unrestricted].clone() {
            if self.counterexamples >= MAX_COUNTEREXAMPLES
                || !matches!(core.terms.op(exists), Op::Exists(_))
            {
                continue;
            }
            let unknowns = core.terms.unknowns(exists).into_iter();
            let known: FxHashMap<Term, Term> =
                unknowns.map(|it| (it, values[&it].to_term(&mut core.terms))).collect();
            let ground = core.terms.substitute(exists, &|unknown| known.get(&unknown).copied());
            let found = match core.terms.op(ground) {
                Op::Exists(_) => hints.example(core.task, &mut core.terms, ground),
                _ => (ground != Term::FALSE).then(|| core.terms.witnesses(exists)),
            };
            let Some(found) = found else { continue };
            self.counterexamples += 1;
            core.history.may_diverge = true;
            // A term of the branch says more than its value, and the witness says the most.
            let named = found.into_iter().map(|term| name_for(core, term, values)).collect();
            core.lemma(Step::Instance { exists, values: named });
            instantiate_at_limits(core, exists);
        }
    }
}

pub fn excuse(core: &Core, failure: String) -> String {
    match core.branch[List::Unrestricted].first() {
        Some(&formula) => {
            format!("a quantifier has no finite domain: {}", core.task.show(&core.terms, formula))
        }
        None => format!("no proof was found, and no model: {failure}"),
    }
}

/// Values for the variables, and for what the unrestricted quantifiers speak of.
fn candidate(core: &mut Core, sketch: &Sketch) -> Result<FxHashMap<Term, Value>, String> {
    let mut wanted = core.task.variables.to_vec();
    for formula in core.branch[List::Unrestricted].clone() {
        wanted.extend(core.terms.unknowns(formula));
        wanted.extend(&core.branch[List::Compared]);
        wanted.extend(&core.branch[List::Numbers]);
    }
    let mut builder = Builder::new(core, sketch);
    let built = builder.add_copies(&sketch.copies).and_then(|()| {
        let values = wanted.into_iter().map(|term| Ok((term, builder.value(term)?)));
        Ok((values.collect::<Result<_, _>>()?, builder.collisions()?))
    });
    match built {
        Ok((values, collisions)) => {
            for sides in collisions {
                let equation = core.terms.make(Op::Eq, &sides);
                core.wish(equation);
            }
            Ok(values)
        }
        Err(Obstacle::Cycle(cycle)) => {
            break_cycle(core, &cycle);
            Err("a value would be a part of itself".into())
        }
        Err(Obstacle::TooLarge) => Err("a set would be too large to write down".into()),
    }
}

/// Tries a model in which only the relations have copies, and the rest follows from them.
fn derived_model(core: &mut Core, hints: &mut Hints, sketch: &Sketch) -> Option<Decision> {
    if sketch.copies.is_empty() {
        return None;
    }
    let variables = core.task.variables;
    let mut builder = Builder::new(core, sketch);
    builder.derive_from_relations().then(|| builder.add_copies(&sketch.copies).ok())??;
    let values = variables.iter().map(|&variable| Some((variable, builder.value(variable).ok()?)));
    let values = values.collect::<Option<_>>()?;
    hints.validate(core.task, &mut core.terms, &values, &mut core.work).ok()
}

fn break_cycle(core: &mut Core, cycle: &[Class]) {
    for (position, &whole) in cycle.iter().enumerate() {
        let part = cycle[(position + 1) % cycle.len()];
        if let Some(tree) = core.graph.constructor(&core.terms, whole) {
            core.rank_parts(tree);
        }
        let mut members = core.index.members(whole).iter();
        if let Some(&member) = members.find(|it| core.graph.class(it.element) == part) {
            core.row("rank_member", &[member.element, member.set]);
        }
    }
}

fn name_for(core: &mut Core, ground: Term, values: &FxHashMap<Term, Value>) -> Term {
    let Some(value) = core.ground_value(ground) else { return ground };
    let names = values.iter().filter(|(_, other)| **other == value).map(|(&term, _)| term);
    names.filter(|&term| core.branch.has(term, Role::Registered)).min().unwrap_or(ground)
}

/// Tries a single integer variable on each side of the terms that it is compared with.
fn instantiate_at_limits(core: &mut Core, exists: Term) {
    let plan = core.planner.plan(&mut core.terms, exists);
    for point in plan.points.iter().filter(|_| plan.variables == 1) {
        for offset in [point.1 - 1, point.1] {
            let values = vec![core.shifted(point.0, offset.into())];
            core.lemma(Step::Instance { exists, values });
        }
    }
}
