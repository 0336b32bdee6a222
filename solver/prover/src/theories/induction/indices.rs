//! Induction on an integer: what the goal says of one index, it may as well say of the first.

use super::{Induct, row};
use crate::core::{Core, List};
use setcert_certificate::logic::{Op, Sort, Term};
use setcert_certificate::step::Step;

const MAX_VISITS: usize = 2_000;
const MAX_INDICES: usize = 4;
const MAX_BOUNDARIES: usize = 3;
const LAST_GENERATION: u32 = 2;

pub fn suggest(core: &mut Core) -> Vec<Induct> {
    let (facts, mut inductions) = (facts(core), Vec::new());
    let mut indices = Vec::new();
    let guards = guards(core, &facts);
    for &(index, guard) in &guards {
        if indices.len() < MAX_INDICES
            && !indices.contains(&index)
            && let Some((set, values)) = counterexamples(core, &facts, index, guard)
        {
            indices.push(index);
            // Which way to go may depend on which of two indices is lower.
            if let Some(&(other, _)) = guards.iter().find(|it| it.0 != index)
                && indices.len() == 1
            {
                let steps = ["induct_up", "induct_down"].map(|it| row(it, &[index, set, other]));
                let intro = Step::RisIntro { set, values: values.clone() };
                inductions.push([intro].into_iter().chain(steps).collect());
            }
            for name in ["induct_least", "induct_greatest"] {
                let intro = Step::RisIntro { set, values: values.clone() };
                inductions.push(vec![intro, row(name, &[index, set])]);
            }
        }
    }
    inductions
}

fn is_integer(core: &Core, term: Term) -> bool {
    core.graph.find(term).is_some_and(|it| core.sort_of(it) == Some(Sort::Integer))
}

fn is_leaf(core: &Core, term: Term) -> bool {
    matches!(core.terms.op(term), Op::Var(_) | Op::Witness(_))
}

fn is_comparison(core: &Core, formula: Term) -> bool {
    match core.terms.op(formula) {
        Op::And => core.terms.args(formula).iter().all(|&it| is_comparison(core, it)),
        op => matches!(op, Op::Le | Op::Is(_)),
    }
}

/// The plain facts that the goal states on this branch, without the instances of its quantifiers.
fn facts(core: &mut Core) -> Vec<Term> {
    let (mut facts, mut pending) = (Vec::new(), vec![core.task.goal]);
    for _ in 0..MAX_VISITS {
        let Some(formula) = pending.pop() else { break };
        core.work += 2;
        let parts = core.terms.args(formula).to_vec();
        let is_set =
            |&it: &Term| core.graph.find(it).and_then(|it| core.sort_of(it)) == Some(Sort::Set);
        match (core.terms.op(formula), formula.is_negated()) {
            (Op::And, false) => pending.extend(parts),
            (Op::And, true) if is_comparison(core, formula) => facts.push(formula),
            (Op::And, true) => pending.extend(parts.iter().map(|&it| !it).find(|&case| {
                core.holds(case) || core.terms.conjuncts(case).all(|it| core.holds(it))
            })),
            (Op::Exists(_), false) => {
                let witnesses = core.terms.witnesses(formula);
                pending.push(core.terms.instantiate(parts[0], &witnesses));
            }
            (Op::Eq, is_negated) if parts.iter().any(is_set) => {
                for sides in [[parts[0], parts[1]], [parts[1], parts[0]]] {
                    let excess = !core.terms.claim("subset", &sides);
                    pending.extend((is_negated && core.holds(excess)).then_some(excess));
                }
            }
            (Op::In | Op::Le | Op::Eq | Op::Is(Sort::Integer), _) => facts.push(formula),
            (op, _) if op.is_defined() && !core.is_recursive(formula) => {
                pending.extend(core.terms.unfold(formula));
            }
            _ => {}
        }
    }
    // A member that is known to be a pair is spoken of by its components.
    let spelt = |core: &mut Core, fact: Term| {
        let mut pairs = Vec::new();
        for unknown in core.terms.unknowns(fact) {
            pairs.extend(core.pair_parts(unknown).map(|it| (unknown, core.pair(it.0, it.1))));
        }
        core.terms.substitute(fact, &|it| pairs.iter().find(|pair| pair.0 == it).map(|it| it.1))
    };
    facts.into_iter().map(|fact| spelt(core, fact)).collect()
}

/// Each integer that may be an index, with the membership that leaves it finitely many values.
fn guards(core: &mut Core, facts: &[Term]) -> Vec<(Term, Term)> {
    let mut guards = Vec::new();
    for &fact in facts.iter().filter(|it| !it.is_negated()) {
        let (Op::In, &[element, set]) = (core.terms.op(fact), core.terms.args(fact)) else {
            continue;
        };
        let Some(class) = core.graph.find(set) else { continue };
        guards.push((core.terms.as_pair(element).map_or(element, |it| it.0), fact));
        for term in core.graph.terms_of(class).collect::<Vec<_>>() {
            if matches!(core.terms.op(term), Op::Range | Op::Image) {
                let relation = core.terms.arg(term, 0);
                let pairs = core.pairs_in(relation);
                if let Some(&(index, _)) = pairs.iter().find(|it| core.is_same(it.1, element)) {
                    let pair = core.pair(index, element);
                    guards.insert(0, (index, core.terms.make(Op::In, &[pair, relation])));
                }
            }
        }
    }
    guards.retain(|it| is_integer(core, it.0) && core.generation(it.0) <= LAST_GENERATION + 1);
    guards.retain(|it| core.terms.as_int(it.0).is_none_or(|index| *index > 1.into()));
    guards.sort_by_key(|it| !core.terms.has_unknowns(it.0));
    guards
}

/// The set of the indices of which the facts about `index` hold, and the values that put it there.
fn counterexamples(
    core: &mut Core,
    facts: &[Term],
    index: Term,
    guard: Term,
) -> Option<(Term, Vec<Term>)> {
    // The index, and the unknowns that follow from it: the values at it, and what is computed.
    let mut varying: Vec<Term> = is_leaf(core, index).then_some(index).into_iter().collect();
    for _ in 0..2 {
        for &fact in [guard].iter().chain(facts).filter(|it| !it.is_negated()) {
            let (input, result) = match (core.terms.op(fact), core.terms.args(fact)) {
                (Op::In, &[pair, _]) => core.terms.as_pair(pair).unwrap_or((index, index)),
                (Op::Eq, &[input, result] | &[result, input]) if !is_leaf(core, input) => {
                    (input, result)
                }
                _ => continue,
            };
            if (input == index || core.mentions(input, &varying))
                && is_leaf(core, result)
                && !varying.contains(&result)
                && !is_value_elsewhere(core, facts, result, index)
            {
                varying.push(result);
            }
        }
    }
    let [element, set] = [0, 1].map(|at| core.terms.arg(guard, at));
    let variables: Vec<Term> = (0..=varying.len()).map(|it| core.placeholder(it)).collect();
    let (mut values, first) = (vec![index], variables[0]);
    values.extend(varying.iter().filter(|&&it| it != index));
    let general = |core: &mut Core, term| {
        core.terms
            .substitute(term, &|it| Some(variables[values.iter().position(|&value| value == it)?]))
    };
    let element = match core.terms.as_pair(element) {
        Some((_, value)) => {
            let value = general(core, value);
            core.pair(first, value)
        }
        None => first,
    };
    let mut conjuncts = vec![core.terms.make(Op::In, &[element, set])];
    for &fact in facts {
        let is_about_length = match (core.terms.op(fact), core.terms.args(fact)) {
            (Op::In, &[_, set]) => core.mentions(set, &varying),
            (Op::Eq, sides) => sides.iter().any(|&it| core.terms.op(it) == Op::Card),
            _ => false,
        };
        if fact != guard && !is_about_length && core.mentions(fact, &varying) {
            conjuncts.push(general(core, fact));
        }
    }
    let says_more = |&it: &Term| !matches!(core.terms.op(it), Op::Is(_));
    conjuncts[1..].iter().any(says_more).then_some(())?;
    let formula = core.terms.and(&conjuncts);
    Some((core.comprehension(&variables[..values.len()], formula, first)?, values))
}

/// Whether an unknown is also the value at a fixed index, and so does not vary.
fn is_value_elsewhere(core: &Core, facts: &[Term], value: Term, index: Term) -> bool {
    facts.iter().any(|&fact| {
        !fact.is_negated()
            && core.terms.op(fact) == Op::In
            && core
                .terms
                .as_pair(core.terms.arg(fact, 0))
                .is_some_and(|it| it.1 == value && it.0 != index && !core.terms.has_unknowns(it.0))
    })
}

/// Between an integer in a set and one outside it, there are neighbours on either side.
pub fn boundaries(core: &mut Core) -> Induct {
    let mut steps = Vec::new();
    core.work += core.branch[List::NonMembers].len() as u64;
    let mut atoms = core.branch[List::NonMembers].clone();
    if core.branch.trial.is_some() {
        atoms.reverse();
    }
    for atom in atoms {
        let [outside, set] = [0, 1].map(|at| core.terms.arg(atom, at));
        let is_early =
            |core: &mut Core, it| is_integer(core, it) && core.generation(it) <= LAST_GENERATION;
        let is_on_trial = core.branch.trial.as_ref().is_some_and(|it| it.witness == outside);
        if !is_leaf(core, set) || !(is_on_trial || is_early(core, outside)) || !core.is_of_goal(set)
        {
            continue;
        }
        for member in core.index.members(core.graph.class(set)).to_vec() {
            if steps.len() < 2 * MAX_BOUNDARIES && is_early(core, member.element) {
                let values = [member.element, set, outside];
                steps.extend(["induct_up", "induct_down"].map(|name| row(name, &values)));
            }
        }
    }
    steps
}
