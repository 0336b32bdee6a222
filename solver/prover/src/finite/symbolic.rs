//! Values that depend on literals, and the operators on them. `None` says that one is beyond this.

use super::circuit::Circuit;
use batsat::Lit;
use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid};
use rustc_hash::FxHashMap;
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Set, Value};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// The most values that one term may range over.
pub const MAX_VALUES: usize = 200_000;
const MAX_INTEGER_BITS: usize = 256;

/// A value, and the condition under which it is the value of a term or a member of a set.
pub type Entry = (Value, Lit);
/// The positions that lead to a part of a value.
pub type Path = Vec<usize>;
type Index = FxHashMap<Value, Rc<Vec<usize>>>;

#[derive(Clone)]
pub enum Symbolic {
    Known(Value),
    /// Exactly one of the conditions holds.
    Choice(Rc<Entries>),
    Set(Rc<Entries>),
}

/// Entries with distinct values.
#[derive(Default)]
pub struct Entries {
    pub all: Vec<Entry>,
    conditions: FxHashMap<Value, Lit>,
    indexes: RefCell<FxHashMap<Path, Index>>,
    /// Whether the goal says that this set is a function.
    pub is_function: Cell<bool>,
}

impl Entries {
    /// A value that comes more than once has any of its conditions.
    pub fn new(circuit: &mut Circuit, entries: Vec<Entry>) -> Option<Rc<Entries>> {
        draw(entries.iter().map(|it| 4 * it.0.weight()).sum());
        let (mut places, mut groups) = (FxHashMap::default(), Vec::<(Value, Vec<Lit>)>::new());
        for (value, condition) in entries.into_iter().filter(|it| !circuit.is_true(!it.1)) {
            let place = *places.entry(value.clone()).or_insert(groups.len());
            if place == groups.len() {
                groups.push((value, Vec::new()));
            }
            groups[place].1.push(condition);
        }
        let all: Vec<Entry> =
            groups.into_iter().map(|(value, any)| (value, circuit.or(&any))).collect();
        let conditions = all.iter().cloned().collect();
        (all.len() <= MAX_VALUES)
            .then(|| Rc::new(Entries { all, conditions, ..Entries::default() }))
    }

    pub fn condition(&self, circuit: &Circuit, value: &Value) -> Lit {
        self.conditions.get(value).copied().unwrap_or(!circuit.truth)
    }

    /// The places of the values that have `part` at the end of `path`.
    pub fn having(&self, path: &Path, part: &Value) -> Rc<Vec<usize>> {
        let mut indexes = self.indexes.borrow_mut();
        if !indexes.contains_key(path) {
            let index = indexes.entry(path.clone()).or_default();
            for (place, entry) in self.all.iter().enumerate() {
                if let Some(part) = part_at(&entry.0, path) {
                    Rc::make_mut(index.entry(part.clone()).or_default()).push(place);
                }
            }
        }
        indexes[path].get(part).cloned().unwrap_or_default()
    }

    fn pairs(&self) -> impl Iterator<Item = (&Value, &Value, Lit)> {
        self.all
            .iter()
            .filter_map(|(value, condition)| value.as_pair().map(|it| (it.0, it.1, *condition)))
    }
}

pub fn parts_of(value: &Value) -> &[Value] {
    match value {
        Value::Cons(cell) => &cell.parts,
        Value::Compound(_, node) => &node.parts,
        _ => &[],
    }
}

pub fn part_at<'a>(value: &'a Value, path: &[usize]) -> Option<&'a Value> {
    path.iter().try_fold(value, |value, &position| parts_of(value).get(position))
}

impl Symbolic {
    pub fn members(&self, circuit: &mut Circuit) -> Option<Rc<Entries>> {
        let mut entries = Vec::new();
        let choices = match self {
            Symbolic::Set(members) => return Some(members.clone()),
            _ => self.choices(circuit)?,
        };
        for (set, condition) in choices {
            (set.members().size() <= MAX_VALUES.into()).then_some(())?;
            entries.extend(set.members().elements().map(|element| (element, condition)));
        }
        Entries::new(circuit, entries)
    }

    pub fn choices(&self, circuit: &Circuit) -> Option<Vec<Entry>> {
        match self {
            Symbolic::Known(value) => Some(vec![(value.clone(), circuit.truth)]),
            Symbolic::Choice(entries) => {
                draw(entries.all.len() as u64);
                Some(entries.all.iter().filter(|it| !circuit.is_true(!it.1)).cloned().collect())
            }
            Symbolic::Set(members) => {
                draw(members.all.len() as u64);
                let is_fixed = members.all.iter().all(|it| circuit.is_true(it.1));
                let set = || Set::new(members.all.iter().map(|it| it.0.clone()), Vec::new()).into();
                is_fixed.then(|| vec![(set(), circuit.truth)])
            }
        }
    }

    /// The value in the circuit's model.
    pub fn value(&self, circuit: &Circuit) -> Value {
        let holding = |entries: &Entries| -> Vec<Value> {
            entries
                .all
                .iter()
                .filter(|it| circuit.holds_in_model(it.1))
                .map(|it| it.0.clone())
                .collect()
        };
        match self {
            Symbolic::Known(value) => value.clone(),
            Symbolic::Choice(entries) => holding(entries).pop().unwrap_or(Value::Nil),
            Symbolic::Set(members) => Set::new(holding(members), Vec::new()).into(),
        }
    }
}

/// Applies a function to each combination of the values of two operands.
pub fn combine(
    circuit: &mut Circuit,
    left: &Symbolic,
    right: &Symbolic,
    apply: impl Fn(&Value, &Value) -> Option<Value>,
) -> Option<Symbolic> {
    if let (Symbolic::Known(left), Symbolic::Known(right)) = (left, right) {
        return apply(left, right).map(Symbolic::Known);
    }
    let (left, right, mut entries) = (left.choices(circuit)?, right.choices(circuit)?, Vec::new());
    (left.len() * right.len() <= MAX_VALUES).then_some(())?;
    for (this, that) in left.iter().flat_map(|this| right.iter().map(move |that| (this, that))) {
        entries.push((apply(&this.0, &that.0)?, circuit.and(&[this.1, that.1])));
    }
    Entries::new(circuit, entries).map(Symbolic::Choice)
}

/// The condition under which a value passes a test.
pub fn test(
    circuit: &mut Circuit,
    operand: &Symbolic,
    passes: impl Fn(&Value) -> bool,
) -> Option<Lit> {
    if let Symbolic::Known(value) = operand {
        return Some(circuit.constant(passes(value)));
    }
    let (passing, failing): (Vec<Entry>, Vec<Entry>) =
        operand.choices(circuit)?.into_iter().partition(|it| passes(&it.0));
    let passing: Vec<Lit> = passing.into_iter().map(|it| it.1).collect();
    Some(if failing.is_empty() { circuit.truth } else { circuit.or(&passing) })
}

pub fn is_member(circuit: &mut Circuit, element: &Symbolic, set: &Entries) -> Option<Lit> {
    if let Symbolic::Known(value) = element {
        return Some(set.condition(circuit, value));
    }
    let cases = element.choices(circuit)?.into_iter();
    let cases: Vec<Lit> =
        cases.map(|it| circuit.and(&[it.1, set.condition(circuit, &it.0)])).collect();
    Some(circuit.or(&cases))
}

pub fn are_equal(circuit: &mut Circuit, left: &Symbolic, right: &Symbolic) -> Option<Lit> {
    match (left, right) {
        (Symbolic::Known(left), Symbolic::Known(right)) => Some(circuit.constant(left == right)),
        (Symbolic::Set(these), other) | (other, Symbolic::Set(these)) => {
            let those = other.members(circuit)?;
            let mut all = vec![match other {
                Symbolic::Set(_) => circuit.truth,
                _ => test(circuit, other, |it| matches!(it, Value::Set(_)))?,
            }];
            for (these, those) in [(these, &those), (&those, these)] {
                draw(these.all.len() as u64);
                all.extend(
                    these
                        .all
                        .iter()
                        .map(|it| !circuit.and(&[it.1, !those.condition(circuit, &it.0)])),
                );
            }
            Some(circuit.and(&all))
        }
        (Symbolic::Choice(entries), other) | (other, Symbolic::Choice(entries)) => {
            is_member(circuit, other, entries)
        }
    }
}

pub fn calculate(op: Op, left: &Value, right: &Value) -> Option<Value> {
    let (left, right) = (left.number(), right.number());
    let quotient = || match right.cmp(&IBig::ZERO) {
        std::cmp::Ordering::Equal => IBig::ZERO,
        std::cmp::Ordering::Greater => (&left).div_euclid(&right),
        std::cmp::Ordering::Less => (-&left).div_euclid(-&right),
    };
    (left.bit_len().max(right.bit_len()) <= MAX_INTEGER_BITS).then_some(())?;
    Some(Value::Int(match op {
        Op::Add => &left + &right,
        Op::Sub => &left - &right,
        Op::Mul => &left * &right,
        Op::Div => quotient(),
        Op::Mod => &left - &right * quotient(),
        _ => u8::from(left <= right).into(),
    }))
}

pub fn size(circuit: &mut Circuit, set: &Entries) -> Option<Symbolic> {
    let conditions = set.all.iter().map(|it| it.1).filter(|&it| !circuit.is_true(!it));
    let (certain, open): (Vec<Lit>, Vec<Lit>) = conditions.partition(|&it| circuit.is_true(it));
    let at_least = [&[circuit.truth], &circuit.count(&open)[..], &[!circuit.truth]].concat();
    let sizes = at_least.windows(2).zip(certain.len()..);
    let entries = sizes
        .map(|(pair, size)| (Value::Int(size.into()), circuit.and(&[pair[0], !pair[1]])))
        .collect();
    Entries::new(circuit, entries).map(Symbolic::Choice)
}

/// A set operator on the members of its one or two operands.
pub fn set_operation(
    circuit: &mut Circuit,
    op: Op,
    left: &Entries,
    right: &Entries,
) -> Option<Vec<Entry>> {
    let pair = |first: &Value, second: &Value| Value::pair(first.clone(), second.clone());
    let mut filtered = |condition: Lit, set: &Entries, value: &Value, is_kept: bool| {
        let is_member = set.condition(circuit, value);
        circuit.and(&[condition, if is_kept { is_member } else { !is_member }])
    };
    Some(match op {
        Op::Union => [&left.all[..], &right.all].concat(),
        Op::Inter | Op::Minus => left
            .all
            .iter()
            .map(|it| (it.0.clone(), filtered(it.1, right, &it.0, op == Op::Inter)))
            .collect(),
        Op::Domain => left.pairs().map(|it| (it.0.clone(), it.2)).collect(),
        Op::Range => left.pairs().map(|it| (it.1.clone(), it.2)).collect(),
        Op::Converse => left.pairs().map(|it| (pair(it.1, it.0), it.2)).collect(),
        Op::Identity => left.all.iter().map(|it| (pair(&it.0, &it.0), it.1)).collect(),
        Op::Image => {
            left.pairs().map(|it| (it.1.clone(), filtered(it.2, right, it.0, true))).collect()
        }
        Op::KeepDomain | Op::DropDomain => right
            .pairs()
            .map(|it| (pair(it.0, it.1), filtered(it.2, left, it.0, op == Op::KeepDomain)))
            .collect(),
        Op::KeepRange | Op::DropRange => left
            .pairs()
            .map(|it| (pair(it.0, it.1), filtered(it.2, right, it.1, op == Op::KeepRange)))
            .collect(),
        Op::Product if left.all.len() * right.all.len() <= MAX_VALUES => {
            let all =
                left.all.iter().flat_map(|this| right.all.iter().map(move |that| (this, that)));
            all.map(|(this, that)| (pair(&this.0, &that.0), circuit.and(&[this.1, that.1])))
                .collect()
        }
        Op::Compose => {
            let mut entries = Vec::new();
            for (first, middle, condition) in left.pairs() {
                for (value, other) in
                    right.having(&vec![0], middle).iter().map(|&at| &right.all[at])
                {
                    draw(4);
                    entries.extend(
                        value
                            .as_pair()
                            .map(|it| (pair(first, it.1), circuit.and(&[condition, *other]))),
                    );
                }
            }
            entries
        }
        _ => return None,
    })
}
