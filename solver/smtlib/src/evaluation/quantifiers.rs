//! Quantifiers, by going through the values that can matter.

use super::{Evaluated, Evaluator, Undetermined, sets};
use crate::expression::{Expr, Op};
use crate::sort::Sort;
use crate::value::{Value, values_from};
use dashu_int::IBig;
use std::collections::BTreeSet;

const MAX_VALUES: usize = 4_096;
const UNBOUNDED: Undetermined = Undetermined("a quantifier has too many values to go through");

/// A formula, and the truth value that it is to have.
type Wanted = (Expr, bool);
/// Takes the present bindings, and says whether to go on.
type Visit<'v, 'a> = dyn FnMut(&mut Evaluator<'a>) -> Evaluated<bool> + 'v;

fn add_integers(value: &Value, integers: &mut BTreeSet<IBig>) {
    match value {
        Value::Int(integer) => drop(integers.insert(integer.clone())),
        _ => value.members().iter().chain(value.fields()).for_each(|it| add_integers(it, integers)),
    }
}

impl<'a> Evaluator<'a> {
    /// Values of the variables that make the formula false.
    pub fn counterexample(
        &mut self,
        variables: &[Expr],
        body: Expr,
    ) -> Evaluated<Option<Vec<Value>>> {
        let mut found = None;
        self.solutions(variables, (body, false), true, &mut |this| {
            found = Some(this.values(variables)?);
            Ok(false)
        })?;
        Ok(found)
    }

    /// Visits the solutions, or if `one_of_each`, one of each kind that the formula tells apart.
    pub(super) fn solutions(
        &mut self,
        variables: &[Expr],
        wanted: Wanted,
        one_of_each: bool,
        visit: &mut Visit<'_, 'a>,
    ) -> Evaluated<bool> {
        if variables.is_empty() {
            return if self.holds(wanted.0)? == wanted.1 { visit(self) } else { Ok(true) };
        }
        let bounded = variables.iter().find_map(|&it| Some((it, self.candidates(it, wanted)?)));
        let listed =
            || variables.iter().find_map(|&it| Some((it, self.domain(&self.terms[it].sort)?)));
        let (variable, (values, is_complete)) = match bounded.or_else(listed) {
            Some((variable, values)) => (variable, (values, true)),
            None if one_of_each => (variables[0], self.samples(variables[0], wanted.0)),
            None => return Err(UNBOUNDED),
        };
        let others: Vec<Expr> = variables.iter().copied().filter(|&it| it != variable).collect();
        let goes_on = self.each(values, |this, value| {
            this.with(&[variable], &[value], |it| it.solutions(&others, wanted, one_of_each, visit))
        })?;
        if goes_on && !is_complete { Err(UNBOUNDED) } else { Ok(goes_on) }
    }

    fn domain(&self, sort: &Sort) -> Option<Vec<Value>> {
        match sort {
            Sort::Declared(_)
                if self.model.indices.iter().any(|it| it.has_part(&|it| it == sort)) =>
            {
                None
            }
            Sort::Declared(_) => {
                Some((0..*self.model.sizes.get(sort).unwrap_or(&1)).map(Value::Abstract).collect())
            }
            _ => values_from(sort, MAX_VALUES, &|part| self.domain(part)),
        }
    }

    fn ready(&mut self, term: Expr) -> Option<Value> {
        let is_ready = self.terms[term].free.iter().all(|it| self.bindings.contains_key(it));
        is_ready.then(|| self.value(term).ok())?
    }

    /// What must all be so, if this is.
    fn conjuncts(&self, (formula, truth): Wanted, all: &mut Vec<Wanted>) {
        setcert_certificate::budget::draw(1);
        match (&self.terms[formula].op, &self.terms[formula].arguments[..], truth) {
            (Op::Not, &[inner], _) => self.conjuncts((inner, !truth), all),
            (Op::Forall, &[.., body], false) => self.conjuncts((body, false), all),
            (Op::And, parts, true) | (Op::Or, parts, false) => {
                parts.iter().for_each(|&part| self.conjuncts((part, truth), all))
            }
            _ => all.push((formula, truth)),
        }
    }

    /// Values outside which the variable cannot give what is wanted.
    fn candidates(&mut self, variable: Expr, wanted: Wanted) -> Option<Vec<Value>> {
        let (mut conjuncts, mut lows, mut highs) = (Vec::new(), Vec::new(), Vec::new());
        self.conjuncts(wanted, &mut conjuncts);
        for (formula, truth) in conjuncts {
            let node = &self.terms[formula];
            let found = match (&node.op, &node.arguments[..], truth) {
                (Op::And | Op::Or, cases, _) => {
                    let each = cases.iter().map(|&case| self.candidates(variable, (case, truth)));
                    each.collect::<Option<Vec<_>>>().map(|all| all.concat())
                }
                (Op::Member, &[pattern, set], true) => {
                    self.ready(set).and_then(|set| self.parts_for(variable, pattern, set.members()))
                }
                (Op::Equal, &[left, right], true) => {
                    [[left, right], [right, left]].into_iter().find_map(|it| {
                        self.ready(it[1])
                            .and_then(|known| self.parts_for(variable, it[0], [&known]))
                    })
                }
                (Op::Less | Op::AtMost, &[left, right], _) => {
                    let (below, above) = if truth { (left, right) } else { (right, left) };
                    lows.extend(self.ready(below).filter(|_| above == variable));
                    highs.extend(self.ready(above).filter(|_| below == variable));
                    None
                }
                _ => None,
            };
            if found.is_some() {
                return found;
            }
        }
        let range = sets::range(lows.iter().max()?.number(), highs.iter().min()?.number()).ok()?;
        Some(range.members().iter().cloned().collect())
    }

    /// What stands in each of the values where the variable stands in the pattern.
    fn parts_for<'v>(
        &self,
        variable: Expr,
        pattern: Expr,
        values: impl IntoIterator<Item = &'v Value>,
    ) -> Option<Vec<Value>> {
        let (node, values) = (&self.terms[pattern], Vec::from_iter(values));
        match node.op {
            _ if pattern == variable => Some(values.into_iter().cloned().collect()),
            Op::Construct(wanted) if node.free.contains(&variable) => {
                let fitting =
                    || values.iter().filter(|it| matches!(it, Value::Data(it, _) if *it == wanted));
                node.arguments.iter().enumerate().find_map(|(at, &field)| {
                    self.parts_for(
                        variable,
                        field,
                        Vec::from_iter(fitting().map(|it| &it.fields()[at])),
                    )
                })
            }
            _ => None,
        }
    }

    /// Values to try for a variable with infinitely many, and whether they stand for them all. They
    /// do if it is an integer that is only compared and looked up, since it then makes no difference
    /// where it lies between two of the integers that it is compared with.
    fn samples(&mut self, variable: Expr, formula: Expr) -> (Vec<Value>, bool) {
        let terms = self.terms;
        if terms[variable].sort != Sort::Int {
            let is_unused = !terms[formula].free.contains(&variable);
            return (vec![Value::default_of(&terms[variable].sort)], is_unused);
        }
        let (mut points, mut is_complete) = (BTreeSet::from([IBig::ZERO]), true);
        for part in terms.parts(&[formula]) {
            match (&terms[part].op, &terms[part].arguments[..]) {
                (_, arguments) if !arguments.contains(&variable) => {}
                (Op::Apply(it), _) if !self.model.defined.contains_key(it) => {
                    let keys = self.model.tables.get(it).into_iter().flat_map(|it| it.keys());
                    keys.flatten().for_each(|key| add_integers(key, &mut points));
                }
                (Op::Equal | Op::Distinct | Op::Less | Op::AtMost | Op::Member, &[left, right])
                    if let Some(other) =
                        self.ready(if left == variable { right } else { left }) =>
                {
                    add_integers(&other, &mut points)
                }
                _ => is_complete = false,
            }
        }
        let around: BTreeSet<IBig> =
            points.iter().flat_map(|it| [it - 1, it.clone(), it + 1]).collect();
        (around.into_iter().map(Value::Int).collect(), is_complete)
    }
}
