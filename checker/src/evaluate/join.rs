//! Shortcuts for quantifiers over large sets: results that are kept, indexes, and the order of a join.
//!
//! A verdict rests on three things here: a result is kept under the values of all its placeholders,
//! an index keeps every member that can match, and `open_cases` drops only cases that are false.
//! `breadth` only picks an order.

use super::{Evaluator, Outcome};
use hashbrown::HashMap;
use setcert_certificate::logic::{Op, Term, Value};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// A set up to this weight is compared and gone through faster than it is looked up.
const LIGHT: u64 = 40;
/// Until so much work is done, keeping results costs more than it saves.
pub(super) const LITTLE_WORK: u64 = 5_000;
/// The most that the kept results and indexes may weigh together.
const MAX_KEPT_WEIGHT: u64 = 30_000_000;
/// How many parts of a pattern are looked at for one whose value is known.
const MAX_PARTS: usize = 32;

/// A value as a key. A heavy set is the same only as itself, and not as a copy.
pub(super) struct Identity(pub(super) Value);

/// The truth of a formula, or else the value of a set.
type Worked = Result<bool, Value>;
/// The positions that lead to a part of a value.
type Path = Vec<usize>;
type Index = HashMap<Value, Rc<Vec<Value>>>;

#[derive(Default)]
pub(super) struct Kept {
    /// The truth or the value of a term, at the heavy sets that its placeholders stand for.
    results: HashMap<(Term, Vec<Identity>), Worked>,
    indexes: HashMap<(Identity, Path), Index>,
    weight: u64,
}

impl Identity {
    fn address(&self) -> Option<usize> {
        match &self.0 {
            Value::Set(node) if self.0.weight() > LIGHT => Some(Rc::as_ptr(node).addr()),
            _ => None,
        }
    }

    /// The work of comparing it.
    pub(super) fn weight(&self) -> u64 {
        self.address().map_or(self.0.weight(), |_| 1)
    }
}

impl PartialEq for Identity {
    fn eq(&self, other: &Identity) -> bool {
        self.address() == other.address() && (self.address().is_some() || self.0 == other.0)
    }
}

impl Eq for Identity {}

impl Hash for Identity {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self.address() {
            Some(address) => address.hash(hasher),
            None => self.0.hash(hasher),
        }
    }
}

impl Kept {
    fn make_room(&mut self, weight: u64) {
        if self.weight > MAX_KEPT_WEIGHT {
            *self = Kept::default();
        }
        self.weight += weight + LIGHT;
    }
}

fn part_at<'a>(value: &'a Value, path: &[usize]) -> Option<&'a Value> {
    path.iter().try_fold(value, |value, &position| match value {
        Value::Cons(cell) => cell.parts.get(position),
        Value::Compound(_, node) => node.parts.get(position),
        _ => None,
    })
}

impl Evaluator<'_> {
    /// Works a term out once, if it has no placeholders but for heavy sets.
    pub(super) fn once(
        &mut self,
        term: Term,
        work: impl FnOnce(&mut Self) -> Outcome<Worked>,
    ) -> Outcome<Worked> {
        let placeholders = (self.budget.spent() > LITTLE_WORK).then(|| self.placeholders(term));
        let heavy =
            |it| self.bound.get(it).cloned().map(Identity).filter(|it| it.address().is_some());
        let Some(sets) = placeholders.as_ref().and_then(|all| all.iter().map(heavy).collect())
        else {
            return work(self);
        };
        let key: (Term, Vec<Identity>) = (term, sets);
        if let Some(known) = self.kept.results.get(&key) {
            return Ok(known.clone());
        }
        let result = work(self)?;
        let values = key.1.iter().map(|set| &set.0).chain(result.as_ref().err());
        self.kept.make_room(values.map(Value::weight).sum::<u64>() / 8);
        self.kept.results.insert(key, result.clone());
        Ok(result)
    }

    /// Fewer than all members of `set`, among which are all that match `pattern`, if it has a known part.
    pub(super) fn candidates(
        &mut self,
        pattern: Term,
        set: &Value,
    ) -> Outcome<Option<Rc<Vec<Value>>>> {
        let (mut pending, mut fewest) = (vec![(pattern, Path::new())], None::<Rc<Vec<Value>>>);
        for _ in 0..if set.weight() > LIGHT { MAX_PARTS } else { 0 } {
            let Some((part, path)) = pending.pop() else { break };
            if !self.is_ready(part) {
                // Only a pattern's constructors have open parts, so this path is one of its values.
                let parts = self.terms.args(part).iter().take(MAX_PARTS).enumerate();
                pending.extend(parts.map(|(at, &part)| (part, [&path[..], &[at]].concat())));
            } else if part != Term::NIL {
                let known = self.value(part)?;
                self.budget.spend(known.weight())?;
                let members = self.index(set, path)?.get(&known).cloned().unwrap_or_default();
                fewest = fewest.into_iter().chain([members]).min_by_key(|it| it.len());
            }
        }
        Ok(fewest)
    }

    fn index(&mut self, set: &Value, path: Path) -> Outcome<&Index> {
        let key = (Identity(set.clone()), path);
        if !self.kept.indexes.contains_key(&key) {
            self.budget.spend(4 * set.weight())?;
            self.kept.make_room(set.weight());
        }
        Ok(self.kept.indexes.entry(key).or_insert_with_key(|(_, path)| {
            let mut index = Index::new();
            for member in set.members().others() {
                if let Some(part) = part_at(member, path) {
                    Rc::make_mut(index.entry(part.clone()).or_default()).push(member.clone());
                }
            }
            index
        }))
    }

    /// The logarithm of the number of values that a membership leaves to each of its open variables.
    pub(super) fn breadth(&mut self, membership: Term) -> Outcome<u32> {
        let (pattern, set) = (self.terms.arg(membership, 0), self.argument(membership, 1)?);
        let count = match self.candidates(pattern, &set)? {
            Some(candidates) => candidates.len(),
            None if set.members().runs().len() as u64 > LIGHT => set.weight() as usize,
            None => usize::try_from(set.members().size()).unwrap_or(usize::MAX),
        };
        Ok(16 * count.saturating_add(1).ilog2() / self.unbound(pattern).len().max(1) as u32)
    }

    /// A disjunction without the cases that are false already, or `true` if one is true.
    pub(super) fn open_cases(&mut self, formula: Term) -> Outcome<Term> {
        if !formula.is_negated() || self.terms.op(formula) != Op::And {
            return Ok(formula);
        }
        let (mut open, count) = (Vec::new(), self.terms.args(formula).len());
        self.budget.spend(count as u64)?;
        for position in 0..count {
            let case = !self.terms.arg(formula, position);
            if !self.is_ready(case) {
                open.push(case);
            } else if self.truth(case)? {
                return Ok(Term::TRUE);
            }
        }
        Ok(if open.len() < count { self.terms.or(&open) } else { formula })
    }
}
