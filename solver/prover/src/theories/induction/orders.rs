//! Induction along an order: a chain that keeps growing must end in an extreme member.

use super::{Induct, row};
use crate::core::{Core, List};
use crate::key::{Key, KeyMap};
use setcert_certificate::logic::{Op, Sort, Term};

/// From how many members of a set an extreme one is sought.
const MAX_STARTS: usize = 3;
/// How many edges are looked at for a sign of transitivity.
const MAX_EDGES: usize = 30;

pub fn suggest(core: &mut Core, built: &mut KeyMap<Option<Term>>) -> Vec<Induct> {
    let (relations, sets): (Vec<Term>, Vec<Term>) =
        core.inhabited_sets().into_iter().partition(|&it| !core.pairs_in(it).is_empty());
    let mut inductions = Vec::new();
    for exists in core.branch[List::Universals].clone() {
        let key = Key::of("successor").term(exists);
        if exists.index() < core.input_terms
            && let Some(order) = *built.entry(key).or_insert_with(|| successor_order(core, exists))
        {
            let guard = core.terms.conjuncts(core.terms.arg(order, 0)).next().unwrap_or(order);
            inductions.push(extremes(core, "maximal_above", core.terms.arg(guard, 1), order));
        }
    }
    for relation in relations {
        let ages: Vec<[u32; 2]> = (core.pairs_in(relation).into_iter())
            .map(|it| [it.0, it.1].map(|end| core.generation(end)))
            .collect();
        let values = core.pairs_in(relation).into_iter().map(|it| it.1).collect();
        if let Some(&value) = early(core, values).first()
            && core.sort_of(core.graph.class(value)) == Some(Sort::Integer)
            && has_successors(core, relation)
        {
            let range = core.terms.make(Op::Range, &[relation]);
            let names = ["least_integer", "greatest_integer"];
            inductions.push(names.map(|name| row(name, &[value, range])).into());
        }
        let directions = [("maximal_above", Op::Domain, 1), ("minimal_below", Op::Range, 0)];
        for (name, end, newer) in directions {
            if !ages.iter().any(|it| it[newer] > it[1 - newer]) {
                continue;
            }
            let [domain, range] =
                [Op::Domain, Op::Range].map(|op| core.terms.make(op, &[relation]));
            let nodes = core.terms.make(Op::Union, &[domain, range]);
            let starts = core.pairs_in(relation).into_iter().map(|it| [it.0, it.1][1 - newer]);
            let starts = early(core, starts.collect());
            let is_closure =
                core.synonyms(relation).iter().any(|&it| core.terms.op(it) == Op::Closure);
            if is_closure || seems_transitive(core, relation) {
                for &set in sets.iter().filter(|_| !is_closure) {
                    inductions.push(extremes(core, name, set, relation));
                }
                inductions
                    .push(starts.iter().map(|&it| row(name, &[it, nodes, relation])).collect());
            }
            for (variables, property) in core.properties_of_pairs(relation) {
                let set = if end == Op::Domain { domain } else { range };
                let order = built.entry(Key::of("ranked").terms(&[set, property]));
                if let Some(order) =
                    *order.or_insert_with(|| order_on(core, set, variables, property))
                    && is_ranking(core, property)
                {
                    inductions
                        .push(starts.iter().map(|&it| row(name, &[it, set, order])).collect());
                }
            }
        }
    }
    inductions.retain(|steps| !steps.is_empty());
    inductions
}

/// Whether the goal composes a relation with itself, or two of its edges in a row have a shortcut.
fn seems_transitive(core: &mut Core, relation: Term) -> bool {
    let (class, pairs) = (core.graph.class(relation), core.pairs_in(relation));
    let pairs = &pairs[..pairs.len().min(MAX_EDGES)];
    core.work += (pairs.len() * pairs.len()) as u64;
    let has = |from, to| pairs.iter().any(|it| core.is_same(it.0, from) && core.is_same(it.1, to));
    let is_step = |it: &&(Term, Term)| !core.is_same(it.0, it.1);
    core.graph.lookup(Op::Compose, &[class, class]).is_some()
        || pairs.iter().filter(is_step).any(|this| {
            pairs
                .iter()
                .filter(is_step)
                .any(|next| core.is_same(this.1, next.0) && has(this.0, next.1))
        })
}

/// Whether a quantifier over a relation asks for another of its pairs.
fn has_successors(core: &mut Core, relation: Term) -> bool {
    core.properties_of_pairs(relation).into_iter().any(|(_, property)| {
        let mut parts = core.terms.conjuncts(property).flat_map(|it| core.terms.disjuncts(it));
        parts.any(|it| !it.is_negated() && matches!(core.terms.op(it), Op::Exists(_)))
    })
}

/// Whether a formula compares numbers or sets, as an order may.
fn is_ranking(core: &Core, formula: Term) -> bool {
    match core.terms.op(formula) {
        Op::And | Op::Exists(_) => core.terms.args(formula).iter().any(|&it| is_ranking(core, it)),
        Op::Claim(name) => core.terms.name(name).ends_with("subset"),
        op => matches!(op, Op::Le | Op::Call(_)),
    }
}

/// The oldest few of some terms, if they are of the goal or witnesses of it.
fn early(core: &mut Core, mut terms: Vec<Term>) -> Vec<Term> {
    terms.sort_by_cached_key(|&it| (core.generation(it), it));
    terms.dedup();
    let oldest = terms.first().map_or(0, |&it| core.generation(it));
    terms.retain(|&it| core.generation(it) == oldest && oldest <= 2);
    terms.truncate(MAX_STARTS);
    terms
}

fn extremes(core: &mut Core, name: &str, set: Term, order: Term) -> Induct {
    let Some(class) = core.graph.find(set) else { return Vec::new() };
    let members = core.index.members(class).iter().map(|it| it.element).collect();
    early(core, members).into_iter().map(|it| row(name, &[it, set, order])).collect()
}

fn order_on(core: &mut Core, set: Term, variables: [Term; 2], formula: Term) -> Option<Term> {
    let [first, second] = variables.map(|it| core.terms.make(Op::In, &[it, set]));
    let (formula, pair) =
        (core.terms.and(&[first, second, formula]), core.pair(variables[0], variables[1]));
    core.comprehension(&variables, formula, pair)
}

/// For `foreach(X in A, ... exists(Y in A, P))`, the pairs of members of `A` that satisfy `P`.
fn successor_order(core: &mut Core, exists: Term) -> Option<Term> {
    let split = |core: &mut Core, exists| {
        (core.terms.op(exists) == Op::Exists(1)).then_some(())?;
        let (variables, parts) = core.opened(exists);
        let conjuncts: Vec<Term> = core.terms.conjuncts(parts[0]).collect();
        let (&guard, rest) = conjuncts.split_first()?;
        let is_guard = !guard.is_negated() && core.terms.op(guard) == Op::In;
        (is_guard && core.terms.arg(guard, 0) == variables[0])
            .then(|| (variables[0], core.terms.arg(guard, 1), rest.to_vec()))
    };
    let (first, set, rest) = split(core, exists)?;
    let cases = rest.iter().flat_map(|&it| core.terms.conjuncts(!it)).collect::<Vec<_>>();
    cases.into_iter().filter(|it| !it.is_negated()).find_map(|inner| {
        let (second, _, rest) = split(core, inner).filter(|it| core.is_same(it.1, set))?;
        let formula = core.terms.and(&rest);
        is_ranking(core, formula).then(|| order_on(core, set, [first, second], formula))?
    })
}
