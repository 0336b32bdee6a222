//! Cardinality: the sizes must be made of the named members and copies of nameless ones.
//!
//! When they cannot be, a linear program gives the weights of a counting step. Its witness is then
//! tried on a level of its own: it either shows one more region, and is taken back, or is refuted,
//! and the step bounds the sizes.

use super::branch::{List, Role};
use super::quantifier::Rule;
use super::regions::{Region, Shape};
use super::{Search, lemmas};
use crate::arithmetic::Rational;
use crate::egraph::Class;
use crate::key::Key;
use crate::sat::Reason;
use dashu_int::IBig;
use dashu_int::ops::Abs;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::logic::{Op, Sort, Term};
use setcert_certificate::step::Step;
use std::rc::Rc;

/// The most nameless members that are given names, one by one, when copies make no model.
const MAX_NAMED: usize = 300;

pub struct Trial {
    pub outer_level: usize,
    pub witness: Term,
    /// The existentials before this one are no concern of the trial.
    pub first_existential: usize,
    /// Memberships of the witness that make its share small, the weightiest first.
    pub preferences: Vec<Term>,
    /// Whether the step leaves the named members out, so that the witness may be one of them.
    is_rough: bool,
    context: Key,
    /// From before the trial: the numbers of nodes and of sets, and the simplex's solution.
    nodes: usize,
    sets: usize,
    solution: Vec<Rational>,
}

/// How many nameless members each region has.
pub type Copies = Vec<(Rc<Region>, IBig)>;

struct Census {
    /// One counted set of each class.
    sets: Vec<Term>,
    positions: FxHashMap<Class, usize>,
    /// Each named member, with the positions of the sets that it is in.
    named: Vec<(Term, Vec<usize>)>,
    missing: Vec<IBig>,
}

impl Search<'_> {
    fn census(&mut self) -> Census {
        let (sets, positions) = (Vec::new(), FxHashMap::default());
        let mut census = Census { sets, positions, named: Vec::new(), missing: Vec::new() };
        let mut elements = FxHashMap::default();
        for set in self.branch[List::Counted].clone() {
            let (class, position) = (self.graph.class(set), census.sets.len());
            if *census.positions.entry(class).or_insert(position) != position {
                continue;
            }
            for member in self.index.members(class) {
                let element = self.graph.class(member.element);
                let number = *elements.entry(element).or_insert(census.named.len());
                if number == census.named.len() {
                    // A constant is the name that other branches are most likely to share.
                    let constant = self
                        .graph
                        .constructor(&self.terms, element)
                        .filter(|&it| !self.terms.has_unknowns(it));
                    census.named.push((constant.unwrap_or(member.element), Vec::new()));
                }
                census.named[number].1.push(position);
            }
            let (size, named) =
                (self.terms.make(Op::Card, &[set]), self.index.members(class).len());
            self.work += named as u64 + 1;
            census.missing.push(self.value(size) - named);
            census.sets.push(set);
        }
        census
    }

    /// Stands for all that bears on which regions there are.
    fn context(&mut self) -> Key {
        let mut parts: Vec<Key> = Vec::new();
        for &set in self.branch[List::Sets].iter().chain(&self.branch[List::Counted]) {
            let oldest = self.graph.oldest(self.graph.class(set));
            let is_listing = |term| self.terms.op(term) == Op::Listed;
            if !is_listing(set) || !is_listing(oldest) {
                parts.push(Key::of(self.branch.has(set, Role::Counted)).term(set).term(oldest));
            }
        }
        let universals =
            self.branch.quantifiers.iter().filter(|it| matches!(it.rule, Rule::Universal(_)));
        parts.extend(universals.map(|quantifier| Key::of(0).term(quantifier.subject)));
        self.work += parts.len() as u64;
        Key::unordered(parts)
    }

    /// The copies that make the sizes add up. Meaningless if this has made progress.
    pub(super) fn count_members(&mut self) -> Copies {
        let before = self.progress;
        if !self.is_counting() {
            return Copies::new();
        }
        self.relate_sizes();
        for position in 0..self.regions.lemmas.len() {
            let (exists, weights) = &self.regions.lemmas[position];
            let is_about_branch = |(set, _): &(Term, IBig)| match self.terms.op(*set) {
                Op::Listed => self.branch.has(self.terms.arg(*set, 0), Role::Registered),
                _ => self.branch.has(*set, Role::Counted),
            };
            if self.sat.holds(!*exists)
                && weights.iter().all(is_about_branch)
                && self.branch.once(Key::of("counted").term(*exists))
            {
                self.lemma(Step::Count(self.regions.lemmas[position].1.clone()));
            }
        }
        if self.progress > before {
            return Copies::new();
        }
        let (census, context) = (self.census(), self.context());
        let mut regions = self.regions.by_context.get(&context).cloned().unwrap_or_default();
        regions.iter().flat_map(|region| &region.met).for_each(|&set| self.register(set));
        if self.progress > before {
            return Copies::new();
        }
        if let Some(weights) = self.rough_weights(&census, &regions) {
            self.start_trial(weights, context, true);
            return Copies::new();
        }
        regions.retain(|region| region.shape.can_be_copied());
        let columns: Vec<Vec<usize>> = regions.iter().map(|it| self.column(it, &census)).collect();
        let counts = match self.regions.exact.distribute(&columns, &census.missing, &mut self.work)
        {
            Ok(counts) => counts,
            Err(weights) => {
                let weights = self.with_named(&census, &weights);
                self.start_trial(weights, context, false);
                return Copies::new();
            }
        };
        if census.missing.iter().any(|missing| !missing.is_zero()) {
            self.cut_into_segments();
        }
        if self.progress == before
            && let Some(fractional) = counts.iter().position(|count| !count.is_int())
        {
            self.name_region(&census, &columns[fractional]);
        }
        let copies = regions.into_iter().zip(counts.iter().map(Rational::floor));
        copies.filter(|(_, count)| !count.is_zero()).collect()
    }

    /// Weights that refute the sizes even if named members could be copied. Such a step holds
    /// whichever sets those are in, and so saves going through the cases.
    fn rough_weights(
        &mut self,
        census: &Census,
        regions: &[Rc<Region>],
    ) -> Option<Vec<(Term, IBig)>> {
        let mut sizes = census.missing.clone();
        census.named.iter().flat_map(|it| &it.1).for_each(|&set| sizes[set] += 1);
        let mut columns: Vec<Vec<usize>> = census.named.iter().map(|it| it.1.clone()).collect();
        if columns.is_empty() {
            return None;
        }
        columns.sort_unstable();
        columns.dedup();
        columns.extend(regions.iter().map(|region| self.column(region, census)));
        let weights = self.regions.rough.distribute(&columns, &sizes, &mut self.work).err()?;
        Some(census.sets.iter().copied().zip(weights).filter(|it| !it.1.is_zero()).collect())
    }

    fn column(&self, region: &Region, census: &Census) -> Vec<usize> {
        let position = |&set: &Term| census.positions.get(&self.graph.find(set)?).copied();
        let mut column: Vec<usize> = region.sets.iter().filter_map(position).collect();
        column.sort_unstable();
        column.dedup();
        column
    }

    /// The weights of the sets, and weights for singletons that cancel the named members' shares.
    fn with_named(&mut self, census: &Census, weights: &[IBig]) -> Vec<(Term, IBig)> {
        let mut all: Vec<(Term, IBig)> =
            census.sets.iter().copied().zip(weights.to_vec()).collect();
        for (element, sets) in &census.named {
            let share: IBig = sets.iter().map(|&set| &weights[set]).sum();
            all.push((self.terms.listed(&[*element], Term::EMPTY), -share));
        }
        all.retain(|(_, weight)| !weight.is_zero());
        all
    }

    fn start_trial(&mut self, mut weights: Vec<(Term, IBig)>, context: Key, is_rough: bool) {
        let [_, exists] = lemmas::counting_literals(&mut self.terms, &weights);
        let step = Step::Count(weights.clone());
        if !self.lemmas.contains_key(&lemmas::key(&step)) {
            self.regions.lemmas.push((exists, weights.clone()));
        }
        if self.sat.holds(!exists) || self.branch.has(exists, Role::Relevant) {
            self.lemma(step);
            return;
        }
        self.clause_of(step);
        let witness = self.terms.make(Op::Witness(0), &[exists]);
        weights.retain(|(set, _)| self.branch.has(*set, Role::Counted));
        weights.sort_by_key(|(_, weight)| (*weight > IBig::ZERO, -weight.abs()));
        let preferences = weights.iter().map(|(set, weight)| {
            self.terms.make(Op::In, &[witness, *set]).negated_if(*weight > IBig::ZERO)
        });
        let trial = Trial {
            preferences: preferences.collect(),
            is_rough,
            outer_level: self.sat.level(),
            witness,
            context,
            first_existential: self.branch[List::Existentials].len(),
            nodes: self.graph.len(),
            sets: self.branch[List::Sets].len(),
            solution: self.arithmetic.simplex.solution(),
        };
        self.work += trial.solution.len() as u64 / 4;
        self.open_level();
        self.branch.trial = Some(trial);
        if !self.sat.holds(exists) {
            self.sat.assign(exists, Reason::Decision);
        }
        self.was_witnessed[exists] = true;
        self.make_relevant(exists);
    }

    /// Records the region of the trial's witness and takes it back, unless it cannot be copied.
    pub(super) fn end_trial(&mut self, trial: Trial) {
        self.progress += 1;
        let Some(class) = self.graph.find(trial.witness) else { return };
        let numbers = self.class_numbers();
        let shape = self.shape(class, &trial, &numbers, 0);
        if !shape.can_be_copied() && !trial.is_rough {
            return;
        }
        let is_its = |element| self.graph.class(element) == class;
        let memberships = self.branch.memberships.iter().filter(|it| is_its(it.element));
        let classes: FxHashSet<Class> = memberships.map(|it| self.graph.class(it.set)).collect();
        // The trial may have joined classes, so the counted sets are listed one by one.
        let counted = self.branch[List::Counted].iter().copied();
        let sets = (classes.iter().map(|&class| self.graph.oldest(class)))
            .chain(counted.filter(|&set| classes.contains(&self.graph.class(set))))
            .collect();
        let mut met = self.branch[List::Sets][trial.sets..].to_vec();
        self.backtrack(trial.outer_level);
        self.arithmetic.simplex.restore(&trial.solution);
        let is_known =
            |&it: &Term| self.graph.find(it).is_some() || self.task.variables.contains(&it);
        met.retain(|&set| {
            self.terms.op(set) != Op::Listed && self.terms.unknowns(set).iter().all(is_known)
        });
        self.regions.by_context.entry(trial.context).or_default().push(Rc::new(Region {
            sets,
            shape,
            met,
        }));
    }

    fn shape(
        &mut self,
        class: Class,
        trial: &Trial,
        numbers: &FxHashMap<Class, Term>,
        depth: u32,
    ) -> Shape {
        if self.graph.is_older_than(class, trial.nodes) || depth > 20 {
            return Shape::Named(self.graph.oldest(class));
        }
        if let Some(tree) = self.graph.constructor(&self.terms, class) {
            let parts = self.terms.args(tree).to_vec().into_iter();
            let parts = parts.map(|it| self.shape(self.graph.class(it), trial, numbers, depth + 1));
            return Shape::Tree(tree, parts.collect());
        }
        match (self.may_be_integer(class), numbers.get(&class)) {
            (false, _) => Shape::Hole(self.sort_of(class)),
            (true, None) if self.sort_of(class).is_none() => Shape::Hole(Some(Sort::Integer)),
            (true, None) => Shape::Integer { is_below: false },
            (true, Some(&number)) => {
                let (value, points) = (self.value(number), self.points());
                Shape::Integer { is_below: points.into_iter().any(|it| value < self.position(it)) }
            }
        }
    }

    /// Counts a region as a set of its own, so that its size is a whole number.
    fn name_region(&mut self, census: &Census, inside: &[usize]) {
        let mut region = census.sets[inside[0]];
        for (position, &set) in census.sets.iter().enumerate() {
            if position != inside[0] && !self.branch.has(set, Role::Region) {
                let op = if inside.contains(&position) { Op::Inter } else { Op::Minus };
                region = self.terms.make(op, &[region, set]);
            }
        }
        self.branch.give(region, Role::Region);
        self.register_size(region);
    }

    /// Asks a set with nameless members to have none, or else to name one.
    pub(super) fn name_member(&mut self) {
        let census = self.census();
        let lacking = (0..census.sets.len()).filter(|&set| census.missing[set] > IBig::ZERO);
        let Some(set) = lacking.min_by_key(|&set| &census.missing[set]) else { return };
        if census.named.len() > MAX_NAMED {
            return;
        }
        let mut weights = vec![IBig::ZERO; census.sets.len()];
        weights[set] = IBig::NEG_ONE;
        let weights = self.with_named(&census, &weights);
        let [has_no_more, _] = lemmas::counting_literals(&mut self.terms, &weights);
        weights.iter().for_each(|(set, _)| self.register_size(*set));
        self.lemma(Step::Count(weights));
        self.wish(has_no_more);
    }
}
