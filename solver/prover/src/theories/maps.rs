//! Sizes through maps: where a set is larger than its image, a member is left out or two collide.

use crate::core::{Core, List, Mode, as_shift};
use crate::key::Key;
use crate::matching::rows;
use crate::theory::{Outcome, Theory};
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Sort, Term};
use setcert_certificate::step::Step;
use std::cmp::Ordering;

/// How many of the goal's counted sets, and of its relations, are tried against each other.
const MAX_SETS: usize = 6;
const MAX_RELATIONS: usize = 3;

/// The search through maps ends if so many of its branches count nothing.
const PATIENCE: u32 = 8;

#[derive(Default)]
pub struct Maps {
    /// For an intensional set, the members of its domain that count, and the map from them to it.
    graphs: FxHashMap<Term, Option<[Term; 2]>>,
    idle_checks: u32,
    has_counted: bool,
}

pub enum Check {
    Compare,
}

impl Theory for Maps {
    type Check = Check;

    fn register(&mut self, core: &mut Core, _: Term, op: Op) {
        let is_plain_set = matches!(op, Op::Empty | Op::Listed | Op::Union | Op::Inter | Op::Minus);
        core.history.may_have_maps |=
            op == Op::Mod || op.sort() == Some(Sort::Set) && !is_plain_set;
    }

    fn assume(&mut self, core: &mut Core, literal: Term, op: Op) -> bool {
        core.history.may_have_maps |= op == Op::IsPair
            || op == Op::In && core.terms.as_pair(core.terms.arg(literal, 0)).is_some();
        false
    }

    fn check(&mut self, core: &mut Core, _: Check) -> Outcome {
        if matches!(core.mode, Mode::Bounded(_)) || core.branch.trial.is_some() {
            return Ok(());
        }
        let before = core.progress;
        for set in core.branch[List::Counted].clone() {
            count_enclosing_functions(core, set);
            if matches!(core.terms.op(set), Op::Ris(_))
                && (core.mode == Mode::Maps || as_shift(core, set).is_some())
                && let Some([source, graph]) =
                    *self.graphs.entry(set).or_insert_with(|| graph(core, set))
            {
                pigeons(core, source, set, graph);
                // The pairs that a filter keeps are counted by their indices, which lie in segments.
                if core.mode == Mode::Maps
                    && core.is_auxiliary(source)
                    && core.terms.as_pair(core.terms.arg(source, 1)).is_some()
                {
                    core.row("card_function", &[source]);
                }
            }
        }
        if core.mode != Mode::Maps {
            return Ok(());
        }
        for term in core.branch[List::Sets].clone() {
            let size = core.graph.lookup(Op::Card, &[core.graph.class(term)]);
            if core.terms.op(term) == Op::Range && size.is_some() {
                core.row("card_injection", &[core.terms.arg(term, 0)]);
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
        self.idle_checks += u32::from(core.branch[List::Counted].is_empty());
        self.has_counted |= !core.branch[List::Counted].is_empty();
        if !self.has_counted && self.idle_checks > PATIENCE {
            return Err("no set has a size or an image".into());
        }
        Ok(())
    }
}

/// Applies the pigeonhole principle to whichever end of a relation is larger.
fn pigeons(core: &mut Core, source: Term, target: Term, relation: Term) {
    let sizes = [source, target].map(|set| core.terms.make(Op::Card, &[set]));
    sizes.iter().for_each(|&size| core.register(size));
    let (name, values) = match core.value(sizes[0]).cmp(&core.value(sizes[1])) {
        Ordering::Greater => ("card_pigeons", vec![target, source, relation]),
        Ordering::Less => ("card_pigeons_back", vec![source, target, relation]),
        Ordering::Equal => return,
    };
    core.urgent_lemma(Step::Rule { rule: rows().named(name), backwards: false, values });
}

/// A part of a function is no larger than the function's domain.
fn count_enclosing_functions(core: &mut Core, set: Term) {
    for term in core.synonyms(set) {
        let whole = match core.terms.op(term) {
            Op::KeepRange | Op::DropRange => core.terms.arg(term, 0),
            Op::KeepDomain | Op::DropDomain => core.terms.arg(term, 1),
            _ => continue,
        };
        if !core.branch.once(Key::of("enclosed").term(whole)) {
            continue;
        }
        let inclusions = core.stated("subset").into_iter().filter(|it| core.is_same(it[0], whole));
        let wholes: Vec<Term> = inclusions.map(|it| it[1]).chain([whole]).collect();
        for whole in wholes {
            if core.claims("pfun", whole) {
                core.row("card_function", &[whole]);
            }
        }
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
    for image in core.branch[List::Sets].clone() {
        if let (Op::Image, &[relation, set]) = (core.terms.op(image), core.terms.args(image)) {
            pigeons(core, set, image, relation);
        }
    }
    let mut relations: Vec<Term> = core.stated("rel").iter().map(|it| it[0]).collect();
    relations.extend(core.inhabited_sets().into_iter().filter(|&it| !core.pairs_in(it).is_empty()));
    let relations = distinct_of_goal(core, relations);
    let mut sets: Vec<Term> = core.stated("size").iter().map(|it| it[0]).collect();
    let is_written = |it: &&Term| matches!(core.terms.op(**it), Op::Interval | Op::Listed);
    sets.extend(core.branch[List::Sets].iter().filter(is_written));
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
