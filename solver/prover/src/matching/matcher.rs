//! Runs a plan against the index, up to equality.

use super::index::Index;
use super::plan::{Guard, Operand, Pattern, Plan, Slots};
use crate::egraph::{Class, EGraph};
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Term, Terms};
use smallvec::SmallVec;

/// The value of each slot.
pub type Values = SmallVec<[Term; 8]>;

pub struct Matcher<'a> {
    pub terms: &'a mut Terms,
    pub graph: &'a EGraph,
    pub index: &'a Index,
    pub placeholders: &'a [Term],
    /// Whether the rules for the members of this set are in force.
    pub is_registered: &'a dyn Fn(Term) -> bool,
    /// A match counts only if one of its memberships is newer than this.
    pub since: u64,
    pub values: Values,
    /// Lazy sets that a variable ranged over.
    pub demanded: Vec<Term>,
    /// Sets that a variable would have ranged over, had they been registered.
    pub wanted: Vec<Term>,
    pub work: u64,
    /// Matching stops when `work` gets here.
    pub max_work: u64,
}

/// Takes the values of a match, and says whether to go on.
pub type Found<'a> = dyn FnMut(&mut Terms, &[Term]) -> bool + 'a;

#[derive(Clone, Copy)]
struct State {
    used_guards: u64,
    bound: Slots,
    /// Slots whose values were built. A model may make them equal to anything.
    built: Slots,
    is_new: bool,
}

/// What to do with a guard, from the cheapest to the dearest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Skip,
    Equate { known: usize },
    Test,
    Range { is_lazy: bool, size: usize },
}

impl Matcher<'_> {
    /// Finds the matches that extend the `given` slots of `values`. Says whether it found all.
    pub fn run(&mut self, plan: &Plan, given: Slots, found: &mut Found) -> bool {
        let state = State { used_guards: 0, bound: given, built: 0, is_new: self.since == 0 };
        plan.routes.iter().all(|route| self.extend(plan, route, state, found))
    }

    fn extend(
        &mut self,
        plan: &Plan,
        route: &[Guard],
        mut state: State,
        found: &mut Found,
    ) -> bool {
        self.work += 1;
        if self.work > self.max_work {
            return false;
        }
        let unused = (0..route.len()).filter(|position| state.used_guards >> position & 1 == 0);
        let Some((how, position)) =
            unused.filter_map(|at| Some((self.usage(&route[at], state)?, at))).min()
        else {
            let is_complete = state.bound.trailing_ones() as usize >= plan.variables;
            return !(is_complete && state.is_new)
                || found(self.terms, &self.values[..plan.variables]);
        };
        state.used_guards |= 1 << position;
        let (element, set) = match (&route[position], how) {
            (Guard::Member { element, set }, _) => (element, set),
            (Guard::Equal(sides), Use::Equate { known }) => {
                return !self.equate(&sides[known], &sides[1 - known], &mut state)
                    || self.extend(plan, route, state, found);
            }
            _ => return self.extend(plan, route, state, found),
        };
        let set = self.build(&set.pattern);
        if !(self.is_registered)(set) {
            if how == Use::Test {
                return self.extend(plan, route, state, found);
            }
            self.wanted.push(set);
            return true;
        }
        let set = self.graph.class(set);
        let bucket = self.index.bucket(set);
        if how == Use::Test {
            if bucket.lazy.is_empty() && is_matchable(element, state) {
                let class = self.class_of(&element.pattern);
                let Some(stamp) = class.and_then(|class| self.index.stamp(class, set)) else {
                    return true;
                };
                state.is_new |= stamp > self.since;
            }
            return self.extend(plan, route, state, found);
        }
        self.demanded.extend(&bucket.lazy);
        let must_be_new = !state.is_new && state.used_guards.count_ones() as usize == route.len();
        if must_be_new && bucket.newest <= self.since {
            return true;
        }
        self.work += bucket.members.len() as u64 / 4;
        draw(bucket.members.len() as u64);
        bucket.members.iter().all(|member| {
            let mut state = State { is_new: state.is_new || member.stamp > self.since, ..state };
            must_be_new && !state.is_new
                || !self.matches(&element.pattern, member.element, &mut state)
                || self.extend(plan, route, state, found)
        })
    }

    fn usage(&self, guard: &Guard, state: State) -> Option<Use> {
        match guard {
            Guard::Equal(sides) => {
                let known = (0..2).find(|&side| sides[side].is_known(state.bound))?;
                match &sides[1 - known] {
                    other if other.is_known(state.bound) => Some(Use::Skip),
                    other => (other.binds & !state.bound != 0).then_some(Use::Equate { known }),
                }
            }
            Guard::Member { set, .. } if !set.is_known(state.bound) => None,
            Guard::Member { element, .. } if element.is_known(state.bound) => Some(Use::Test),
            Guard::Member { element, .. } if element.binds & !state.bound == 0 => None,
            Guard::Member { set, .. } => {
                let bucket = self.class_of(&set.pattern).map(|class| self.index.bucket(class));
                Some(Use::Range {
                    is_lazy: bucket.is_none_or(|bucket| !bucket.lazy.is_empty()),
                    size: bucket.map_or(0, |bucket| bucket.members.len()),
                })
            }
        }
    }

    fn equate(&mut self, known: &Operand, other: &Operand, state: &mut State) -> bool {
        let value = self.build(&known.pattern);
        let is_definition = matches!(other.pattern, Pattern::Slot(_));
        // The shape of a class can change without any new membership.
        state.is_new |= !is_definition;
        if is_definition || !(self.is_registered)(value) {
            state.built |= other.binds & !state.bound;
        }
        self.matches(&other.pattern, value, state)
    }

    fn build(&mut self, pattern: &Pattern) -> Term {
        match pattern {
            Pattern::Slot(slot) => self.values[*slot],
            Pattern::Closed(term) => *term,
            Pattern::Constructor(op, parts) => {
                let parts: Values = parts.iter().map(|part| self.build(part)).collect();
                self.terms.make(*op, &parts)
            }
            Pattern::Open(term) => self.terms.substitute(*term, &|unknown| {
                let slot = self.placeholders.iter().position(|&other| other == unknown)?;
                self.values.get(slot).copied()
            }),
        }
    }

    fn class_of(&self, pattern: &Pattern) -> Option<Class> {
        match pattern {
            Pattern::Slot(slot) => self.graph.find(self.values[*slot]),
            Pattern::Closed(term) => self.graph.find_congruent(self.terms, *term),
            Pattern::Constructor(Op::Cons, parts) => {
                self.graph.lookup(Op::Cons, &[self.class_of(&parts[0])?, self.class_of(&parts[1])?])
            }
            Pattern::Constructor(op, parts) => {
                let parts = parts.iter().map(|part| self.class_of(part));
                self.graph.lookup(*op, &parts.collect::<Option<Vec<_>>>()?)
            }
            Pattern::Open(_) => None,
        }
    }

    /// Whether `term` may be an instance of the pattern. Gives values to the slots that lack them.
    fn matches(&mut self, pattern: &Pattern, term: Term, state: &mut State) -> bool {
        let class = self.graph.find(term);
        match pattern {
            Pattern::Slot(slot) if state.bound >> slot & 1 == 0 => {
                self.values[*slot] = term;
                state.bound |= 1 << slot;
                true
            }
            Pattern::Slot(slot) if state.built >> slot & 1 == 1 => true,
            Pattern::Slot(_) | Pattern::Closed(_) => {
                self.class_of(pattern) == class || !(self.is_registered)(term)
            }
            Pattern::Open(_) => true,
            Pattern::Constructor(op, parts) => {
                let tree = match self.terms.op(term).is_constructor() {
                    true => term,
                    false => class.and_then(|class| self.graph.example(class)).unwrap_or(term),
                };
                self.terms.op(tree) == *op
                    && self.terms.args(tree).len() == parts.len()
                    && (parts.iter().enumerate())
                        .all(|(at, part)| self.matches(part, self.terms.arg(tree, at), state))
            }
        }
    }
}

/// Whether classes alone decide what a known operand is equal to.
fn is_matchable(operand: &Operand, state: State) -> bool {
    fn has_open_part(pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Constructor(_, parts) => parts.iter().any(has_open_part),
            other => matches!(other, Pattern::Open(_)),
        }
    }
    operand.slots & state.built == 0 && !has_open_part(&operand.pattern)
}
