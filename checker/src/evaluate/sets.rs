//! The operators on sets and relations. Runs of integers stay runs wherever they can.

use super::{Halt, Outcome};
use crate::budget::Budget;
use dashu_int::IBig;
use setcert_certificate::logic::{Op, Set, Value};
use std::collections::BTreeSet;

/// The largest value, written as a tree in which a run of integers counts once.
pub(super) const MAX_VALUE_WEIGHT: u64 = 12_000_000;
pub(super) const TOO_LARGE: Halt = Halt::Stuck("a value is past the limit on size or depth");

pub(super) fn apply(op: Op, parts: &[Value]) -> Outcome<Set> {
    let set = |position: usize| parts[position].members();
    let pair = |first: &Value, second: &Value| Value::pair(first.clone(), second.clone());
    match op {
        Op::Listed => {
            let (elements, tail) = (&parts[..parts.len() - 1], set(parts.len() - 1));
            Ok(Set::new(elements.iter().chain(tail.others()).cloned(), tail.runs().to_vec()))
        }
        Op::Interval => Ok(Set::new([], vec![(parts[0].number(), parts[1].number())])),
        Op::Union => Ok(select(set(0), set(1), |left, right| left || right)),
        Op::Inter => Ok(select(set(0), set(1), |left, right| left && right)),
        Op::Minus => Ok(select(set(0), set(1), |left, right| left && !right)),
        Op::Product if set(1) == Set::EMPTY => gather([]),
        Op::Product if set(0).size() * set(1).size() > MAX_VALUE_WEIGHT.into() => Err(TOO_LARGE),
        Op::Product => gather(
            set(0)
                .elements()
                .flat_map(|first| set(1).elements().map(move |second| pair(&first, &second))),
        ),
        Op::Identity => gather(set(0).elements().map(|element| pair(&element, &element))),
        Op::Domain => gather(pairs(set(0).others()).map(|(first, _)| first.clone())),
        Op::Range => gather(pairs(set(0).others()).map(|(_, second)| second.clone())),
        Op::Converse => gather(pairs(set(0).others()).map(|(first, second)| pair(second, first))),
        Op::Image => gather(
            pairs(set(0).others())
                .filter(|(first, _)| set(1).contains(first))
                .map(|(_, second)| second.clone()),
        ),
        Op::KeepDomain | Op::DropDomain => {
            let kept = pairs(set(1).others())
                .filter(|(first, _)| set(0).contains(first) == (op == Op::KeepDomain));
            gather(kept.map(|(first, second)| pair(first, second)))
        }
        Op::KeepRange | Op::DropRange => {
            let kept = pairs(set(0).others())
                .filter(|(_, second)| set(1).contains(second) == (op == Op::KeepRange));
            gather(kept.map(|(first, second)| pair(first, second)))
        }
        Op::Compose => gather(pairs(set(0).others()).flat_map(|(first, middle)| {
            pairs(starting_with(set(1), middle)).map(move |(_, last)| pair(first, last))
        })),
        _ => gather([]),
    }
}

/// Follows the edges from each first component in turn.
pub(super) fn closure(edges: &Set, budget: &mut Budget) -> Outcome<Set> {
    let mut sources: Vec<&Value> = pairs(edges.others()).map(|(first, _)| first).collect();
    sources.dedup();
    let (mut found, mut weight) = (Vec::new(), 0);
    for source in sources {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![source]);
        while let Some(node) = pending.pop() {
            for (_, next) in pairs(starting_with(edges, node)) {
                budget.spend(8 * next.weight())?;
                pending.extend(reached.insert(next).then_some(next));
            }
        }
        for target in reached {
            let pair = Value::pair(source.clone(), target.clone());
            budget.spend(pair.weight())?;
            weight += pair.weight();
            found.push(pair);
        }
        if weight > MAX_VALUE_WEIGHT {
            return Err(TOO_LARGE);
        }
    }
    gather(found)
}

pub(super) fn pairs(elements: &[Value]) -> impl Iterator<Item = (&Value, &Value)> {
    elements.iter().filter_map(Value::as_pair)
}

/// The members that are lists with this head. They are neighbours in the order of values.
pub(super) fn starting_with<'a>(set: &'a Set, head: &Value) -> &'a [Value] {
    let compare = |member: &Value| {
        member.as_cons().map_or_else(
            || member.cmp(&Value::Nil).then(std::cmp::Ordering::Less),
            |cell| cell[0].cmp(head),
        )
    };
    let members = set.others();
    &members[members.partition_point(|member| compare(member).is_lt())
        ..members.partition_point(|member| compare(member).is_le())]
}

fn gather(elements: impl IntoIterator<Item = Value>) -> Outcome<Set> {
    let mut weight = 0;
    let elements = elements.into_iter().take_while(|element| {
        weight += element.weight();
        weight <= MAX_VALUE_WEIGHT
    });
    let set = Set::new(elements, Vec::new());
    if weight <= MAX_VALUE_WEIGHT { Ok(set) } else { Err(TOO_LARGE) }
}

/// The members of either set whose memberships pass `keep`.
fn select(left: &Set, right: &Set, keep: impl Fn(bool, bool) -> bool) -> Set {
    let is_kept = |element: &Value| keep(left.contains(element), right.contains(element));
    let mut edges: Vec<IBig> = left
        .runs()
        .iter()
        .chain(right.runs())
        .flat_map(|(low, high)| [low.clone(), high + 1])
        .collect();
    edges.sort();
    let runs = edges
        .windows(2)
        .filter(|run| is_kept(&Value::Int(run[0].clone())))
        .map(|run| (run[0].clone(), &run[1] - 1));
    Set::new(
        left.others().iter().chain(right.others()).filter(|element| is_kept(element)).cloned(),
        runs.collect(),
    )
}
