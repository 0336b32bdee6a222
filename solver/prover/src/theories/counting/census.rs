//! The counted sets and their named members.

use crate::core::{Core, List, Role};
use crate::egraph::Class;
use crate::key::Key;
use crate::model::Region;
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Op, Term};

pub struct Census {
    /// One counted set of each class.
    pub sets: Vec<Term>,
    pub positions: FxHashMap<Class, usize>,
    /// Each named member, with the positions of the sets that it is in.
    pub named: Vec<(Term, Vec<usize>)>,
    pub missing: Vec<IBig>,
}

pub fn census(core: &mut Core) -> Census {
    let (sets, positions) = (Vec::new(), FxHashMap::default());
    let mut census = Census { sets, positions, named: Vec::new(), missing: Vec::new() };
    let mut elements = FxHashMap::default();
    for set in core.branch[List::Counted].clone() {
        let (class, position) = (core.graph.class(set), census.sets.len());
        if *census.positions.entry(class).or_insert(position) != position {
            continue;
        }
        for member in core.index.members(class) {
            let element = core.graph.class(member.element);
            let number = *elements.entry(element).or_insert(census.named.len());
            if number == census.named.len() {
                // A constant is the name that other branches are most likely to share.
                let constant = core
                    .graph
                    .constructor(&core.terms, element)
                    .filter(|&it| !core.terms.has_unknowns(it));
                census.named.push((constant.unwrap_or(member.element), Vec::new()));
            }
            census.named[number].1.push(position);
        }
        let (size, named) = (core.terms.make(Op::Card, &[set]), core.index.members(class).len());
        core.work += named as u64 + 1;
        census.missing.push(core.value(size) - named);
        census.sets.push(set);
    }
    census
}

/// Stands for all that bears on which regions there are.
pub fn context(core: &mut Core) -> Key {
    let mut parts: Vec<Key> = Vec::new();
    for &set in core.branch[List::Sets].iter().chain(&core.branch[List::Counted]) {
        let oldest = core.graph.oldest(core.graph.class(set));
        let is_listing = |term| core.terms.op(term) == Op::Listed;
        if !is_listing(set) || !is_listing(oldest) {
            parts.push(Key::of(core.branch.has(set, Role::Counted)).term(set).term(oldest));
        }
    }
    parts.extend(core.branch[List::Universals].iter().map(|&it| Key::of(0).term(it)));
    core.work += parts.len() as u64;
    Key::unordered(parts)
}

pub fn column(core: &Core, region: &Region, census: &Census) -> Vec<usize> {
    let position = |&set: &Term| census.positions.get(&core.graph.find(set)?).copied();
    let mut column: Vec<usize> = region.sets.iter().filter_map(position).collect();
    column.sort_unstable();
    column.dedup();
    column
}

/// The weights of the sets, and weights for singletons that cancel the named members' shares.
pub fn with_named(core: &mut Core, census: &Census, weights: &[IBig]) -> Vec<(Term, IBig)> {
    let mut all: Vec<(Term, IBig)> = census.sets.iter().copied().zip(weights.to_vec()).collect();
    for (element, sets) in &census.named {
        let share: IBig = sets.iter().map(|&set| &weights[set]).sum();
        all.push((core.terms.listed(&[*element], Term::EMPTY), -share));
    }
    all.retain(|(_, weight)| !weight.is_zero());
    all
}
