//! Runs a program on the model that the branch suggests: sets have their named members and no
//! others, and classes that are not known to be equal differ.

use super::formula::{Atom, MAX_VARIABLES, Slot};
use super::program::{Pattern, Program, Stage};
use super::tables::{Tables, key_of, select, unpack};
use crate::core::{Core, Role};
use crate::egraph::Class;
use rustc_hash::FxHashSet;
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Sort, Term};
use smallvec::SmallVec;

/// Takes the values of all slots at a violation, and says whether to stop.
pub type Found<'a> = dyn FnMut(&Run) -> bool + 'a;

/// A function, and the shape and the leaves of inputs at which it has no value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Missing {
    pub function: Class,
    pub shape: Term,
    pub inputs: SmallVec<[Class; 4]>,
}

pub struct Run<'a, 'b> {
    pub core: &'a Core<'b>,
    pub tables: &'a mut Tables,
    pub values: &'a mut Vec<Class>,
    /// Whether violations count whose remedy may take a new member.
    pub may_breed: bool,
    /// Lazy sets that a variable ranged over.
    pub demanded: Vec<Class>,
    pub work: u64,
    /// The applications without a value that the present solution rests on.
    pub missing: Vec<Missing>,
    /// Those whose inputs a relation gave, whatever came of them.
    pub suggested: FxHashSet<Missing>,
    /// How many memberships the present solution rests on, beyond one for each variable.
    pub guards: u32,
    /// The variables to be instantiated.
    pub own: &'a [Slot],
}

impl Run<'_, '_> {
    pub fn load(&mut self, program: &Program) {
        self.values.resize(MAX_VARIABLES, Class::nameless(0));
        self.values.extend(program.constants.iter().map(|it| self.core.graph.class(it.term)));
    }

    pub fn value(&self, slot: Slot) -> Class {
        self.values[usize::from(slot)]
    }

    /// Goes through the solutions, and says whether `found` put an end to that.
    pub fn solve(&mut self, join: &[Stage], found: &mut Found) -> bool {
        let guards = self.guards;
        let is_ended = self.go_through(join, found);
        self.guards = guards;
        is_ended
    }

    fn go_through(&mut self, mut join: &[Stage], found: &mut Found) -> bool {
        while let [stage, rest @ ..] = join {
            self.work += 1;
            join = rest;
            let goes_on = match stage {
                Stage::Test { atom, is_positive, if_unknown } => {
                    self.guards += u32::from(*is_positive && matches!(atom, Atom::Member(..)));
                    self.truth(atom).map_or(*if_unknown, |truth| truth == *is_positive)
                }
                &Stage::Copy { from, to } => {
                    self.values[usize::from(to)] = self.value(from);
                    true
                }
                Stage::Unpack(pattern, whole) => {
                    let (mut leaves, whole) = (Vec::new(), self.value(*whole));
                    whole.is_named()
                        && unpack(self.core, pattern.tuple.shape, whole, &mut leaves)
                        && self.matches(pattern, &leaves)
                }
                Stage::Any(joins) => joins.iter().any(|join| self.solve(join, &mut |_| true)),
                Stage::None { join, breeds } => {
                    (self.may_breed || !breeds) && !self.solve(join, &mut |_| true)
                }
                Stage::Cases(joins) => return joins.iter().any(|join| self.solve(join, found)),
                Stage::Range { pattern, set, is_violating } => {
                    self.guards += u32::from(pattern.tuple.leaves.len() > 1);
                    return self
                        .range(pattern, *set, *is_violating, &mut |this| this.solve(rest, found));
                }
                Stage::Apply { pattern, function, is_guarded } => {
                    let Some(missing) = self.apply(pattern, *function) else {
                        self.guards += 1;
                        continue;
                    };
                    if !self.may_breed {
                        return false;
                    }
                    if *is_guarded && self.missing.is_empty() {
                        self.suggested.insert(missing.clone());
                    }
                    self.missing.push(missing);
                    let is_ended = self.solve(rest, found);
                    self.missing.pop();
                    return is_ended;
                }
            };
            if !goes_on {
                return false;
            }
        }
        found(self)
    }

    /// Gives the last leaf the function's value, or else a nameless one.
    pub fn apply(&mut self, pattern: &Pattern, function: Slot) -> Option<Missing> {
        if self.range(pattern, function, false, &mut |_| true) {
            return None;
        }
        let (&result, inputs) = pattern.tuple.leaves.split_last()?;
        let inputs: SmallVec<_> = inputs.iter().map(|&slot| self.value(slot)).collect();
        let (function, shape) = (self.value(function), self.core.terms.arg(pattern.tuple.shape, 0));
        self.values[usize::from(result)] =
            Class::nameless(key_of(inputs.iter().copied().chain([function])).bits());
        Some(Missing { function, shape, inputs })
    }

    fn range(
        &mut self,
        pattern: &Pattern,
        set: Slot,
        needs_all: bool,
        then: &mut impl FnMut(&mut Self) -> bool,
    ) -> bool {
        let set = self.value(set);
        let table = self.tables.get(self.core, set, pattern.tuple.shape, &mut self.work);
        if table.is_lazy && needs_all && !self.demanded.contains(&set) {
            self.demanded.push(set);
        }
        let Some(order) = table.order(pattern.known) else {
            self.work += table.rows as u64 / 2;
            draw(table.rows as u64);
            return (0..table.rows).any(|row| self.matches(pattern, table.row(row)) && then(self));
        };
        let key =
            key_of(select(&pattern.tuple.leaves, pattern.known).map(|it| self.value(it))).bits();
        let rows =
            order[order.partition_point(|it| it.0 < key)..].iter().take_while(|it| it.0 == key);
        rows.into_iter().any(|&(_, row)| {
            draw(1);
            self.matches(pattern, table.row(row as usize)) && then(self)
        })
    }

    #[inline]
    fn matches(&mut self, pattern: &Pattern, row: &[Class]) -> bool {
        pattern.tuple.leaves.iter().zip(row).enumerate().all(|(position, (&leaf, &class))| {
            let value = &mut self.values[usize::from(leaf)];
            if pattern.binds >> position & 1 == 1 {
                *value = class;
            }
            *value == class
        })
    }

    fn truth(&mut self, atom: &Atom) -> Option<bool> {
        let core = self.core;
        let named = |slot: Slot| Some(self.values[usize::from(slot)]).filter(|it| it.is_named());
        match *atom {
            Atom::Member(ref tuple, set) => {
                let table = self.tables.get(core, self.value(set), tuple.shape, &mut self.work);
                let is_listed = table.contains(tuple.leaves.iter().map(|&leaf| self.value(leaf)));
                // A variable that is equal to a missing value may yet be in its domain.
                let is_open = matches!(tuple.leaves[..], [leaf] if !self.value(leaf).is_named() && self.own.contains(&leaf));
                (is_listed || !table.is_lazy && !is_open).then_some(is_listed)
            }
            Atom::Equal(left, right) if self.value(left) == self.value(right) => Some(true),
            // Sets of different classes may well have the same members.
            Atom::Equal(left, right) => {
                let is_set =
                    |slot| named(slot).is_some_and(|it| core.sort_of(it) == Some(Sort::Set));
                (!is_set(left) && !is_set(right)).then_some(false)
            }
            Atom::Fits(ref tuple, whole) => {
                let mut leaves = Vec::new();
                let fits = unpack(core, tuple.shape, named(whole)?, &mut leaves);
                Some(fits && tuple.leaves.iter().map(|&leaf| self.value(leaf)).eq(leaves))
            }
            Atom::Is(sort, slot) => Some(core.sort_of(named(slot)?)? == sort),
            Atom::IsPair(slot) => core.pair_parts(core.graph.oldest(named(slot)?)).map(|_| true),
            Atom::Meets(claim, slot) => core.graph.truth(claim, &[named(slot)?]).filter(|&it| it),
            Atom::AtMost(left, right) => {
                let number = |slot| core.terms.as_int(core.graph.example(named(slot)?)?);
                Some(number(left)? <= number(right)?)
            }
            Atom::Closed(atom) => {
                let truth = [true, false].into_iter().find(|&it| core.holds(atom.negated_if(!it)));
                truth.filter(|_| core.branch.has(atom, Role::Relevant))
            }
        }
    }
}
