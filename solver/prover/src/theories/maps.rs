//! Sizes through maps: where a set is larger than its image, a member is left out or two collide.

use crate::core::{Core, List, Mode};
use crate::key::Key;
use crate::theory::{Outcome, Theory};
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Term};

/// How many of the goal's counted sets, and of its relations, are tried against each other.
const MAX_SETS: usize = 6;
const MAX_RELATIONS: usize = 3;

#[derive(Default)]
pub struct Maps {
    /// For an intensional set, the members of its domain that count, and the map from them to it.
    graphs: FxHashMap<Term, Option<[Term; 2]>>,
}

pub enum Check {
    Compare,
}

impl Theory for Maps {
    type Check = Check;

    fn check(&mut self, core: &mut Core, _: Check) -> Outcome {
        if core.mode != Mode::Sizes || core.branch.trial.is_some() {
            return Ok(());
        }
        let before = core.progress;
        for set in core.branch[List::Counted].clone() {
            if matches!(core.terms.op(set), Op::Ris(_))
                && let Some([source, graph]) =
                    *self.graphs.entry(set).or_insert_with(|| graph(core, set))
            {
                pigeons(core, source, set, graph);
            }
        }
        for exists in core.branch[List::Universals].clone() {
            if exists.index() < core.input_terms
                && core.branch.once(Key::of("classes").term(exists))
            {
                count_remainders(core, exists);
            }
        }
        if core.progress == before {
            through_relations(core);
        }
        Ok(())
    }
}

/// Applies the pigeonhole principle to whichever end of a relation is larger.
fn pigeons(core: &mut Core, source: Term, target: Term, relation: Term) {
    let sizes = [source, target].map(|set| core.terms.make(Op::Card, &[set]));
    sizes.iter().for_each(|&size| core.register(size));
    match core.value(sizes[0]).cmp(&core.value(sizes[1])) {
        std::cmp::Ordering::Greater => _ = core.row("card_pigeons", &[target, source, relation]),
        std::cmp::Ordering::Less => _ = core.row("card_pigeons_back", &[source, target, relation]),
        std::cmp::Ordering::Equal => {}
    }
}

fn graph(core: &mut Core, set: Term) -> Option<[Term; 2]> {
    let (variables, parts) = core.opened(set);
    let conjuncts: Vec<Term> = core.terms.conjuncts(parts[0]).collect();
    let guard =
        *conjuncts.first().filter(|&&it| !it.is_negated() && core.terms.op(it) == Op::In)?;
    let [control, domain] = [0, 1].map(|at| core.terms.arg(guard, at));
    if control == parts[1] || core.mentions(domain, &variables) {
        return None;
    }
    let locals: Vec<Term> =
        variables.iter().copied().filter(|&it| !core.mentions(control, &[it])).collect();
    let is_definition = |&it: &Term| {
        !it.is_negated() && (matches!(core.terms.op(it), Op::Is(_)) || core.mentions(it, &locals))
    };
    let source = match conjuncts[1..].iter().all(is_definition) {
        true => domain,
        false => core.comprehension(&variables, parts[0], control)?,
    };
    let pair = core.pair(control, parts[1]);
    Some([source, core.comprehension(&variables, parts[0], pair)?])
}

/// A quantifier that speaks of remainders sorts its domain into classes, which are then counted.
fn count_remainders(core: &mut Core, exists: Term) {
    let (variables, parts) = core.opened(exists);
    let Some(guard) = core.terms.conjuncts(parts[0]).next() else { return };
    let (mut pending, mut seen) = (vec![parts[0]], rustc_hash::FxHashSet::default());
    while let Some(term) = pending.pop() {
        core.work += 1;
        if !seen.insert(term) {
            continue;
        }
        pending.extend(core.terms.args(term));
        if let (Op::Mod, &[dividend, divisor]) = (core.terms.op(term), core.terms.args(term))
            && core.terms.is_closed(term)
            && core.mentions(dividend, &variables)
            && !core.mentions(divisor, &variables)
            && let Some(classes) = core.comprehension(&variables, guard, term)
        {
            let limits = [core.terms.int(0), core.shifted(divisor, (-1).into())];
            let remainders = core.terms.make(Op::Interval, &limits);
            core.register_size(remainders);
            core.register_size(classes);
        }
    }
}

fn through_relations(core: &mut Core) {
    let rel = Op::Claim(core.terms.symbol("rel"));
    let claims =
        core.branch.relevant.iter().filter(|it| !it.is_negated() && core.terms.op(**it) == rel);
    let mut relations: Vec<Term> = claims.map(|&it| core.terms.arg(it, 0)).collect();
    core.work += core.branch.relevant.len() as u64 / 4;
    relations.extend(core.inhabited_sets().into_iter().filter(|&it| !core.pairs_in(it).is_empty()));
    let relations = distinct_of_goal(core, relations);
    let mut sets = core.branch[List::Counted].clone();
    sets.retain(|&set| !relations.iter().any(|&it| core.is_same(it, set)));
    let sets = distinct_of_goal(core, sets);
    for &relation in relations.iter().take(MAX_RELATIONS) {
        count_collision(core, relation);
        for &source in sets.iter().take(MAX_SETS) {
            for &target in sets.iter().take(MAX_SETS) {
                if may_hold(core, relation, Op::Domain, target)
                    && may_hold(core, relation, Op::Range, source)
                {
                    pigeons(core, source, target, relation);
                }
            }
        }
    }
}

/// Sets that are known to be the ends of a relation are not tried as its opposite ends.
fn may_hold(core: &Core, relation: Term, opposite: Op, set: Term) -> bool {
    let end = |op| core.graph.lookup(op, &[core.graph.class(relation)]);
    end(opposite) != Some(core.graph.class(set)) || end(Op::Domain) == end(Op::Range)
}

fn distinct_of_goal(core: &mut Core, sets: Vec<Term>) -> Vec<Term> {
    let mut kept: Vec<Term> = Vec::new();
    for set in sets {
        if kept.len() < MAX_SETS
            && core.graph.find(set).is_some()
            && !kept.iter().any(|&it| core.is_same(it, set))
            && core.is_of_goal(set)
        {
            kept.push(set);
        }
    }
    kept
}

/// Where two inputs share an output, the range is the image of the domain without one of them.
fn count_collision(core: &mut Core, relation: Term) {
    let class = core.graph.class(relation);
    if [Op::Domain, Op::Range].iter().any(|&op| core.graph.lookup(op, &[class]).is_none()) {
        return;
    }
    let mut first = FxHashMap::default();
    for (input, output) in core.pairs_in(relation) {
        let other = *first.entry(core.graph.class(output)).or_insert(input);
        if !core.is_same(other, input)
            && core.generation(input) <= 2
            && core.branch.once(Key::of("collision").term(relation))
        {
            let [domain, range] =
                [Op::Domain, Op::Range].map(|op| core.terms.make(op, &[relation]));
            let single = core.terms.listed(&[input], Term::EMPTY);
            let rest = core.terms.make(Op::Minus, &[domain, single]);
            core.row("card_pigeons_back", &[rest, range, relation]);
        }
    }
}
