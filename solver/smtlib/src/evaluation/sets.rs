//! The operators on sets and relations.

use super::{Evaluated, Evaluator, TOO_LARGE, Undetermined};
use crate::expression::{Expr, Function, Op, Origin};
use crate::model::MAX_MEMBERS;
use crate::value::Value;
use dashu_int::IBig;
use setcert_certificate::budget;
use std::collections::{BTreeMap, BTreeSet};

fn collected(members: impl Iterator<Item = Value>) -> Evaluated {
    let mut set = BTreeSet::new();
    for member in members {
        budget::draw(1);
        if set.insert(member) && set.len() > MAX_MEMBERS {
            return Err(TOO_LARGE);
        }
    }
    Ok(Value::Set(set.into()))
}

fn classes(relation: &Value, columns: &[usize]) -> BTreeMap<Vec<Value>, Vec<Value>> {
    let mut classes = BTreeMap::<_, Vec<_>>::new();
    for row in relation.members() {
        let key = columns.iter().map(|&at| row.fields()[at].clone()).collect();
        classes.entry(key).or_default().push(row.clone());
    }
    classes
}

fn join(left: &Value, right: &Value) -> Evaluated {
    let by_first = classes(right, &[0]);
    collected(left.members().iter().flat_map(|row| {
        let (kept, shared) = row.fields().split_at(row.fields().len() - 1);
        let joined = |it: &Value| Value::tuple(kept.iter().chain(&it.fields()[1..]).cloned());
        by_first.get(shared).into_iter().flatten().map(joined)
    }))
}

pub fn range(low: IBig, high: IBig) -> Evaluated {
    if &high - &low > MAX_MEMBERS.into() {
        return Err(TOO_LARGE);
    }
    let upwards = std::iter::successors(Some(low), |last| Some(last + 1));
    collected(upwards.take_while(|it| *it <= high).map(Value::Int))
}

/// The model's choice if that is a member, and else the least member.
fn chosen(choice: &Value, set: &BTreeSet<Value>) -> Value {
    set.get(choice).or(set.first()).unwrap_or(choice).clone()
}

pub fn operate(op: &Op, values: &[Value]) -> Evaluated {
    match (op, values) {
        (Op::Empty, _) => Ok(Value::set([])),
        (Op::Insert, [listed @ .., set]) => collected(set.members().iter().chain(listed).cloned()),
        (Op::Range, [low, high]) => range(low.number(), high.number()),
        (Op::Union, [a, b]) => collected(a.members().union(b.members()).cloned()),
        (Op::Inter, [a, b]) => collected(a.members().intersection(b.members()).cloned()),
        (Op::Minus, [a, b]) => collected(a.members().difference(b.members()).cloned()),
        (Op::Card, [set]) => Ok(Value::Int(set.members().len().into())),
        (Op::Choose, [choice, set]) => Ok(chosen(choice, set.members())),
        (Op::Join, [left, right]) => join(left, right),
        (Op::Transpose, [rows]) => collected(
            rows.members().iter().map(|it| Value::tuple(it.fields().iter().rev().cloned())),
        ),
        (Op::Product, [left, right]) => collected(left.members().iter().flat_map(|row| {
            let beside = |it: &Value| Value::tuple(row.fields().iter().chain(it.fields()).cloned());
            right.members().iter().map(beside)
        })),
        (Op::Identity, [rows]) => {
            collected(rows.members().iter().map(|it| Value::tuple([it.fields(); 2].concat())))
        }
        (Op::Closure, [edges]) => {
            let mut paths = edges.clone();
            loop {
                let longer = operate(&Op::Union, &[join(&paths, edges)?, edges.clone()])?;
                if longer == std::mem::replace(&mut paths, longer.clone()) {
                    return Ok(paths);
                }
            }
        }
        (Op::JoinImage(least), [rows]) => {
            let enough = classes(rows, &[0]).into_iter().filter(|it| it.1.len() >= *least);
            collected(enough.map(|it| Value::tuple(it.0)))
        }
        (Op::Group(_), [rows]) if rows.members().is_empty() => Ok(Value::set([rows.clone()])),
        (Op::Group(columns), [rows]) => {
            collected(classes(rows, columns).into_values().map(Value::set))
        }
        _ => Err(Undetermined("an operator has no meaning on these values")),
    }
}

impl Evaluator<'_> {
    /// Whether the value is in the set, which may be too large to build.
    pub(super) fn has(&mut self, set: Expr, value: &Value) -> Evaluated<bool> {
        let cause = match self.value(set) {
            Ok(set) => return Ok(set.members().contains(value)),
            Err(cause) => cause,
        };
        Ok(match (&self.terms[set].op, &self.terms[set].arguments[..]) {
            (Op::Apply(it), []) if let Some(&set) = self.model.defined.get(it) => {
                self.has(set, value)?
            }
            (Op::Union, &[a, b]) => self.has(a, value)? || self.has(b, value)?,
            (Op::Inter, &[a, b]) => self.has(a, value)? && self.has(b, value)?,
            (Op::Minus, &[a, b]) => self.has(a, value)? && !self.has(b, value)?,
            (Op::Range, &[low, high]) => (self.value(low)?..=self.value(high)?).contains(value),
            (Op::Comprehension, &[variable, test, element]) if variable == element => {
                self.at(variable, value, test)?.is_true()
            }
            _ => return Err(cause),
        })
    }

    /// The operators that apply a function to members.
    pub(super) fn built(&mut self, term: Expr) -> Evaluated {
        let (node, mut members) = (&self.terms[term], Vec::new());
        match (&node.op, &node.arguments[..]) {
            (Op::Comprehension, [variables @ .., test, element]) => {
                self.solutions(variables, (*test, true), false, &mut |this| {
                    members.push(this.value(*element)?);
                    Ok(true)
                })?;
            }
            (Op::Fold, &[step, start, set]) => return self.fold(step, start, set),
            (op, parts) => {
                for member in self.value(parts[2])?.members() {
                    let image = self.at(parts[0], member, parts[1])?;
                    match op {
                        Op::Map => members.push(image),
                        _ => members.extend(image.is_true().then(|| member.clone())),
                    }
                }
            }
        }
        collected(members.into_iter())
    }

    fn fold(&mut self, step: Expr, start: Expr, set: Expr) -> Evaluated {
        let sort = &self.terms[set].sort;
        let (parameters, result) = (vec![sort.clone()], sort.arguments()[0].clone());
        let order = Function { origin: Origin::Order(step), parameters, result };
        let (mut rest, mut taken) = (self.value(set)?.members().clone(), Vec::new());
        while !rest.is_empty() {
            budget::draw(rest.len() as u64);
            let choice = self.apply(&order, vec![Value::Set(rest.clone().into())])?;
            taken.extend(rest.take(&chosen(&choice, &rest)));
        }
        let start = self.value(start)?;
        taken.into_iter().try_rfold(start, |total, member| self.call(step, vec![member, total]))
    }
}
