//! From a branch on which nothing is left to do, to values.

mod sketch;

pub use sketch::{Copies, Region, Shape, Sketch};

use crate::core::{Core, List, Role};
use crate::egraph::Class;
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Set, Sort, Term, Value};
use std::collections::BTreeSet;

/// The most members that are built one by one for a region or a product.
const MAX_BUILT: usize = 250_000;

type Runs = Vec<(IBig, IBig)>;

pub enum Obstacle {
    /// These classes are each a part of the one before, and the first is a part of the last.
    Cycle(Vec<Class>),
    TooLarge,
}

/// a, b, ..., z, a1, b1 and so on.
pub fn plain_name(number: usize) -> String {
    let (letter, round) = (char::from(b'a' + (number % 26) as u8), number / 26);
    if round == 0 { letter.into() } else { format!("{letter}{round}") }
}

pub struct Builder<'a, 'b> {
    core: &'a mut Core<'b>,
    numbers: FxHashMap<Class, Term>,
    values: FxHashMap<Class, Option<Value>>,
    path: Vec<Class>,
    /// The values of unknowns that no relevant literal speaks of.
    free: FxHashMap<Term, Value>,
    computed: FxHashMap<Class, Term>,
    derived: FxHashMap<Class, Term>,
    nameless: FxHashMap<Class, (Runs, Vec<Value>)>,
    /// The integers that are named members, and those that something must differ from.
    taken: BTreeSet<IBig>,
    unequal: BTreeSet<IBig>,
    /// The next integer to try above all points, and below them.
    above: IBig,
    below: IBig,
    atoms: usize,
}

impl<'a, 'b> Builder<'a, 'b> {
    pub fn new(core: &'a mut Core<'b>, sketch: &Sketch) -> Self {
        let computed =
            sketch.computed.iter().rev().map(|&set| (core.graph.class(set), set)).collect();
        let taken = core.compared_numbers().into_iter().map(|entry| entry.0).collect();
        let numbers = core.class_numbers();
        let sides = core.branch[List::Disequations].iter().flat_map(|&it| core.terms.args(it));
        let sides: Vec<Term> = sides.copied().collect();
        let unequal = sides
            .into_iter()
            .filter_map(|term| {
                numbers.get(&core.graph.class(term)).map(|&number| core.value(number))
            })
            .collect();
        let points: Vec<IBig> = core.points().into_iter().map(|it| core.position(it)).collect();
        Builder {
            numbers,
            core,
            values: FxHashMap::default(),
            path: Vec::new(),
            free: FxHashMap::default(),
            computed,
            derived: FxHashMap::default(),
            nameless: FxHashMap::default(),
            taken,
            unequal,
            above: points.iter().max().cloned().unwrap_or_default(),
            below: points.iter().min().cloned().unwrap_or_default() - 1,
            atoms: 0,
        }
    }

    pub fn add_copies(&mut self, copies: &Copies) -> Result<(), Obstacle> {
        let mut cursors = FxHashMap::default();
        for (region, count) in copies {
            let classes = region.sets.iter().filter_map(|&set| self.core.graph.find(set));
            let classes: FxHashSet<Class> =
                classes.filter(|&it| self.formula_for(it).is_none()).collect();
            let (mut runs, mut others) = (Runs::new(), Vec::new());
            match (&region.shape, self.narrowest_interval(region)) {
                (Shape::Integer { .. }, Some([low, high])) => {
                    let cursor = cursors.entry((low.clone(), high)).or_insert(low);
                    runs = take_upward(&self.taken, cursor, count.clone());
                }
                (Shape::Integer { is_below: true }, None) => {
                    let mirrored = self.taken.iter().map(|value| -value).collect();
                    let mut cursor = -&self.below;
                    let upward = take_upward(&mirrored, &mut cursor, count.clone());
                    runs = upward.into_iter().map(|(low, high)| (-high, -low)).collect();
                    self.below = -cursor;
                }
                (Shape::Integer { .. } | Shape::Hole(Some(Sort::Integer)), _) => {
                    runs = take_upward(&self.taken, &mut self.above, count.clone());
                }
                _ if classes.is_empty() => {}
                (shape, _) => {
                    let count = usize::try_from(count).ok().filter(|&count| count <= MAX_BUILT);
                    for _ in 0..count.ok_or(Obstacle::TooLarge)? {
                        self.core.work += 8;
                        draw(8);
                        others.push(self.copy(shape)?);
                    }
                }
            }
            for class in classes {
                let members = self.nameless.entry(class).or_default();
                members.0.extend_from_slice(&runs);
                members.1.extend_from_slice(&others);
            }
        }
        // A named part of a copy may have been built before its own copies were there.
        self.values.retain(|_, value| {
            value.as_ref().is_some_and(|value| value.rank() == 0 && !matches!(value, Value::Set(_)))
        });
        Ok(())
    }

    fn narrowest_interval(&mut self, region: &Region) -> Option<[IBig; 2]> {
        let core = &mut *self.core;
        let mut intervals = region.sets.clone();
        intervals.retain(|&set| {
            core.terms.op(set) == Op::Interval && core.branch.has(set, Role::Registered)
        });
        intervals.into_iter().map(|it| core.limits(it)).min_by_key(|[low, high]| high - low)
    }

    fn copy(&mut self, shape: &Shape) -> Result<Value, Obstacle> {
        Ok(match shape {
            Shape::Hole(Some(Sort::Set)) => Set::new([self.fresh(None)], Vec::new()).into(),
            Shape::Hole(sort) => self.fresh(*sort),
            Shape::Integer { .. } => self.fresh(Some(Sort::Integer)),
            Shape::Named(term) => self.value(*term)?,
            Shape::Tree(tree, parts) => {
                let parts = parts.iter().map(|part| self.copy(part)).collect::<Result<_, _>>()?;
                Value::construct(&self.core.terms, *tree, parts).unwrap_or(Value::Nil)
            }
        })
    }

    /// An integer, a string or an atom that is not in use.
    fn fresh(&mut self, sort: Option<Sort>) -> Value {
        loop {
            if sort == Some(Sort::Integer) {
                let integer = take_upward(&self.taken, &mut self.above, IBig::ONE).remove(0).0;
                if self.unequal.contains(&integer) {
                    continue;
                }
                return Value::Int(integer);
            }
            let name = plain_name(self.atoms);
            self.atoms += 1;
            let value = match sort {
                Some(Sort::String) => Value::Str(name.into()),
                _ => Value::compound(&name, Vec::new()),
            };
            let term = value.to_term(&mut self.core.terms);
            if term.index() >= self.core.input_terms && self.core.graph.find(term).is_none() {
                return value;
            }
        }
    }

    pub fn value(&mut self, term: Term) -> Result<Value, Obstacle> {
        let Some(class) = self.core.graph.find(term) else {
            if !self.free.contains_key(&term) {
                let value = self.core.ground_value(term).unwrap_or_else(|| self.fresh(None));
                self.free.insert(term, value);
            }
            return Ok(self.free[&term].clone());
        };
        match self.values.get(&class) {
            Some(Some(value)) => return Ok(value.clone()),
            Some(None) => {
                let start = self.path.iter().position(|&other| other == class).unwrap_or(0);
                return Err(Obstacle::Cycle(self.path.split_off(start)));
            }
            None => {}
        }
        self.core.work += 4;
        draw(4);
        self.values.insert(class, None);
        self.path.push(class);
        let value = self.build(class)?;
        self.path.pop();
        self.values.insert(class, Some(value.clone()));
        Ok(value)
    }

    fn build(&mut self, class: Class) -> Result<Value, Obstacle> {
        let core = &mut *self.core;
        if let Some(tree) = core.graph.constructor(&core.terms, class) {
            let parts = core.terms.args(tree).to_vec();
            let parts = parts.into_iter().map(|part| self.value(part)).collect::<Result<_, _>>()?;
            return Ok(Value::construct(&self.core.terms, tree, parts).unwrap_or(Value::Nil));
        }
        match (core.sort_of(class), self.numbers.get(&class)) {
            (Some(Sort::Set), _) => self.set(class).map(Value::from),
            (_, Some(&number)) if core.may_be_integer(class) => Ok(Value::Int(core.value(number))),
            (sort, _) => Ok(self.fresh(sort)),
        }
    }

    fn set(&mut self, class: Class) -> Result<Set, Obstacle> {
        let members: Vec<Term> =
            self.core.index.members(class).iter().map(|it| it.element).collect();
        match self.formula_for(class).map(|set| (set, self.core.terms.op(set))) {
            Some((set, Op::Interval)) => {
                return Ok(Set::new([], vec![self.core.limits(set).into()]));
            }
            Some((set, _)) => return self.computed(set),
            None => {}
        }
        let (runs, mut elements) = self.nameless.get(&class).cloned().unwrap_or_default();
        for member in members {
            elements.push(self.value(member)?);
        }
        Ok(Set::new(elements, runs))
    }

    /// The term of a class whose value is worked out from its arguments, if there is one.
    fn formula_for(&self, class: Class) -> Option<Term> {
        self.computed.get(&class).or(self.derived.get(&class)).copied()
    }

    /// Lets domains, ranges and the like follow from the copies in their relations, instead of
    /// having copies of their own. Says whether there is any such set.
    pub fn derive_from_relations(&mut self) -> bool {
        let Core { terms, branch, graph, .. } = &*self.core;
        let (mut sources, mut is_relational) = (FxHashSet::default(), false);
        for &set in &branch[List::Sets] {
            let op = terms.op(set);
            let parts =
                if let Op::Ris(_) = op { terms.unknowns(set) } else { terms.args(set).to_vec() };
            let parts: Vec<Class> = parts.into_iter().filter_map(|part| graph.find(part)).collect();
            let class = graph.class(set);
            let is_boolean = matches!(op, Op::Union | Op::Inter | Op::Minus | Op::Listed);
            // A set that others have been derived from stays as it is, so that there is no cycle.
            if !matches!(op, Op::Empty | Op::Interval)
                && !sources.contains(&class)
                && !parts.contains(&class)
                && (!is_boolean || parts.iter().any(|part| self.derived.contains_key(part)))
            {
                self.derived.entry(class).or_insert(set);
                sources.extend(parts.into_iter().filter(|part| !self.derived.contains_key(part)));
                is_relational |= !is_boolean;
            }
        }
        is_relational
    }

    fn computed(&mut self, set: Term) -> Result<Set, Obstacle> {
        let (op, parts) = (self.core.terms.op(set), self.core.terms.args(set).to_vec());
        let inputs = if let Op::Ris(_) = op { self.core.terms.unknowns(set) } else { parts };
        let values = inputs.iter().map(|&it| self.value(it)).collect::<Result<Vec<_>, _>>()?;
        if let (Op::Product, [left, right]) = (op, &values[..]) {
            return product(left.members(), right.members());
        }
        let terms = &mut self.core.terms;
        let values: Vec<Term> = values.iter().map(|value| value.to_term(terms)).collect();
        let value_of = |unknown| Some(values[inputs.iter().position(|&it| it == unknown)?]);
        let ground = if let Op::Ris(_) = op {
            terms.substitute(set, &value_of)
        } else {
            terms.make(op, &values)
        };
        Ok(self.core.ground_value(ground).ok_or(Obstacle::TooLarge)?.members().clone())
    }

    /// Pairs of compared sets that are in different classes and have the same value.
    pub fn collisions(&mut self) -> Result<Vec<[Term; 2]>, Obstacle> {
        let (mut first, mut seen, mut found) =
            (FxHashMap::default(), FxHashSet::default(), Vec::new());
        for term in self.core.branch[List::Compared].clone() {
            let class = self.core.graph.class(term);
            if seen.insert(class)
                && let value @ Value::Set(_) = self.value(term)?
                && let Some(other) = first.insert(value, term)
            {
                found.push([other, term]);
            }
        }

        Ok(found)
    }
}

fn product(left: &Set, right: &Set) -> Result<Set, Obstacle> {
    if left.size() * right.size().max(IBig::ONE) > MAX_BUILT.into() {
        return Err(Obstacle::TooLarge);
    }
    let pairs = left
        .elements()
        .flat_map(|first| right.elements().map(move |second| Value::pair(first.clone(), second)));
    Ok(Set::new(pairs, Vec::new()))
}

/// Takes `count` integers from `cursor` on, leaving out those that are `taken`.
fn take_upward(taken: &BTreeSet<IBig>, cursor: &mut IBig, mut count: IBig) -> Runs {
    let mut runs = Runs::new();
    while count > IBig::ZERO {
        let gap = taken.range(cursor.clone()..).next().map(|next| next - &*cursor);
        let length = gap.map_or(count.clone(), |gap| gap.min(count.clone()));
        if !length.is_zero() {
            runs.push((cursor.clone(), &*cursor + &length - 1));
        }
        count -= &length;
        *cursor += length.max(IBig::ONE);
    }
    runs
}
