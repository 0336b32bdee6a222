//! The value of a term in a model, straight from the meanings of the operators.
//!
//! Each model of a translated goal is held against the script here, so this module must know
//! nothing of the rewriting or the translation.

mod quantifiers;
mod sets;

use crate::expression::{Expr, Expressions, Function, Op, Origin};
use crate::model::Model;
use crate::sort::Sort;
use crate::value::{Value, cells};
use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid, RemEuclid};
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::budget;

const MAX_BITS: usize = 1 << 20;

/// Why a term has no value that can be worked out.
#[derive(Clone, Copy, Debug)]
pub struct Undetermined(pub &'static str);

pub type Evaluated<T = Value> = Result<T, Undetermined>;

const TOO_LARGE: Undetermined = Undetermined("the model has a set of over 100000 elements");

pub struct Evaluator<'a> {
    terms: &'a Expressions,
    model: &'a Model,
    bindings: FxHashMap<Expr, Value>,
    /// Identifies the present bindings. The value of a closed term is kept under 0.
    scope: u64,
    scopes: u64,
    known: FxHashMap<Expr, (u64, Value)>,
    calls: FxHashMap<(Expr, Vec<Value>), Value>,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a Expressions, model: &'a Model) -> Self {
        let (bindings, known, calls) = Default::default();
        Evaluator { terms, model, bindings, scope: 1, scopes: 1, known, calls }
    }

    pub fn holds(&mut self, formula: Expr) -> Evaluated<bool> {
        Ok(self.value(formula)?.is_true())
    }

    pub fn value(&mut self, term: Expr) -> Evaluated {
        budget::draw(1);
        let scope = if self.terms[term].free.is_empty() { 0 } else { self.scope };
        if let Some((_, value)) = self.known.get(&term).filter(|known| known.0 == scope) {
            return Ok(value.clone());
        }
        let value = self.compute(term)?;
        self.known.insert(term, (scope, value.clone()));
        Ok(value)
    }

    /// Runs with values for variables, or for tuples of them.
    pub fn with<T>(
        &mut self,
        patterns: &[Expr],
        values: &[Value],
        run: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut pending: Vec<_> = patterns.iter().copied().zip(values).collect();
        let mut hidden = Vec::new();
        while let Some((pattern, value)) = pending.pop() {
            match self.terms[pattern].op {
                Op::Bound(_) => {
                    hidden.push((pattern, self.bindings.insert(pattern, value.clone())))
                }
                _ => pending
                    .extend(self.terms[pattern].arguments.iter().copied().zip(value.fields())),
            }
        }
        self.scopes += 1;
        let outer = std::mem::replace(&mut self.scope, self.scopes);
        let result = run(self);
        self.scope = outer;
        for (variable, value) in hidden {
            match value {
                Some(value) => self.bindings.insert(variable, value),
                None => self.bindings.remove(&variable),
            };
        }
        result
    }

    fn values(&mut self, terms: &[Expr]) -> Evaluated<Vec<Value>> {
        terms.iter().map(|&term| self.value(term)).collect()
    }

    fn call(&mut self, lambda: Expr, arguments: Vec<Value>) -> Evaluated {
        let (parts, key) = (&self.terms[lambda].arguments, (lambda, arguments));
        if let Some(known) = self.calls.get(&key) {
            return Ok(known.clone());
        }
        let result = self.with(parts, &key.1, |this| this.value(parts[key.1.len()]))?;
        self.calls.insert(key, result.clone());
        Ok(result)
    }

    pub fn apply(&mut self, function: &Function, arguments: Vec<Value>) -> Evaluated {
        match (self.model.defined.get(function), self.model.tables.get(function)) {
            (Some(&term), _) if arguments.is_empty() => self.value(term),
            (Some(&lambda), _) => self.call(lambda, arguments),
            (_, Some(table)) if let Some(result) = table.get(&arguments) => Ok(result.clone()),
            _ if self.model.too_large.contains(function) => Err(TOO_LARGE),
            (_, None) if function.origin == Origin::Universe => {
                self.least_universe(&function.result)
            }
            _ => Ok(self.model.usual_result(function)),
        }
    }

    /// For a sort whose universe no assertion mentions.
    fn least_universe(&mut self, sort: &Sort) -> Evaluated {
        let tables = self.model.tables.iter().filter(|it| it.0.result == *sort);
        let mut sets: Vec<Value> = tables.flat_map(|it| it.1.values().cloned()).collect();
        for (function, &term) in &self.model.defined {
            if function.result == *sort && function.parameters.is_empty() {
                sets.push(self.value(term)?);
            }
        }
        Ok(Value::set(sets.iter().flat_map(Value::members).cloned()))
    }

    /// Whether each case gives `true`. One that gives `false` settles it, whatever the others give.
    fn each<T>(
        &mut self,
        cases: impl IntoIterator<Item = T>,
        mut test: impl FnMut(&mut Self, T) -> Evaluated<bool>,
    ) -> Evaluated<bool> {
        let mut outcome = Ok(true);
        for case in cases {
            match test(self, case) {
                Ok(false) => return Ok(false),
                result => outcome = outcome.and(result),
            }
        }
        outcome
    }

    /// The operators that need not evaluate each argument.
    fn compute(&mut self, term: Expr) -> Evaluated {
        let node = &self.terms[term];
        let truth = match (&node.op, &node.arguments[..]) {
            (Op::Bound(_), _) => {
                return self.bindings.get(&term).cloned().ok_or(Undetermined("a variable is free"));
            }
            (Op::Call, [lambda, arguments @ ..]) => {
                return self.values(arguments).and_then(|values| self.call(*lambda, values));
            }
            (Op::Ite, &[condition, yes, no]) => {
                return self.holds(condition).and_then(|it| self.value(if it { yes } else { no }));
            }
            (Op::And, parts) => self.each(parts, |this, &it| this.holds(it))?,
            (Op::Or, parts) => !self.each(parts, |this, &it| Ok(!this.holds(it)?))?,
            (Op::Member, &[element, set]) => {
                self.value(element).and_then(|it| self.has(set, &it))?
            }
            (Op::Subset, &[part, whole]) => {
                let part = self.value(part)?;
                self.each(part.members(), |this, member| this.has(whole, member))?
            }
            (Op::All, &[pattern, body, set]) => {
                let set = self.value(set)?;
                self.each(set.members(), |this, it| Ok(this.at(pattern, it, body)?.is_true()))?
            }
            (Op::Forall, [variables @ .., body]) => {
                self.counterexample(variables, *body)?.is_none()
            }
            (Op::Filter | Op::Map | Op::Fold | Op::Comprehension, _) => return self.built(term),
            (_, arguments) => return self.values(arguments).and_then(|it| self.strict(term, it)),
        };
        Ok(Value::Bool(truth))
    }

    fn at(&mut self, pattern: Expr, value: &Value, body: Expr) -> Evaluated {
        self.with(&[pattern], std::slice::from_ref(value), |this| this.value(body))
    }

    fn strict(&mut self, term: Expr, values: Vec<Value>) -> Evaluated {
        let node = &self.terms[term];
        let mut numbers = values.iter().map(Value::number);
        let first_sort = || &self.terms[node.arguments[0]].sort;
        let cell = |index: &Value| cells(first_sort())?.iter().position(|it| it == index);
        Ok(match (&node.op, &values[..]) {
            (Op::Truth(holds), _) => Value::Bool(*holds),
            (Op::Numeral(integer), _) => Value::Int(integer.clone()),
            (Op::Text(text), _) => Value::Text(text.clone()),
            (&Op::Abstract(number), _)
                if number < *self.model.sizes.get(&node.sort).unwrap_or(&1) =>
            {
                Value::Abstract(number)
            }
            (Op::Abstract(_), _) => return Err(Undetermined("the model has no such value")),
            (Op::Apply(function), _) => return self.apply(function, values),
            (Op::Not, [formula]) => Value::Bool(!formula.is_true()),
            (Op::Equal | Op::Distinct, [Value::Array(first), rest @ ..])
                if !first_sort().arguments()[0].is_infinite()
                    && rest.iter().any(|it| matches!(it, Value::Array(it) if it.0 != first.0)) =>
            {
                return Err(Undetermined("two arrays may differ only past the indices' sort"));
            }
            (Op::Equal, [left, right]) => Value::Bool(left == right),
            (Op::Distinct, all) => Value::Bool(FxHashSet::from_iter(all).len() == all.len()),
            (Op::Add, _) => Value::Int(numbers.sum()),
            (Op::Subtract, _) => Value::Int(numbers.reduce(|a, b| a - b).unwrap_or_default()),
            (Op::Multiply, _) => Value::Int(numbers.try_fold(IBig::ONE, |product, factor| {
                let fits = product.bit_len() + factor.bit_len() <= MAX_BITS;
                fits.then(|| product * factor).ok_or(Undetermined("an integer is too large"))
            })?),
            (Op::Less, [left, right]) => Value::Bool(left.number() < right.number()),
            (Op::AtMost, [left, right]) => Value::Bool(left.number() <= right.number()),
            (Op::Quotient | Op::Remainder, [_, by, open]) if by.number().is_zero() => open.clone(),
            (Op::Quotient, [a, b, _]) => Value::Int(a.number().div_euclid(b.number())),
            (Op::Remainder, [a, b, _]) => Value::Int(a.number().rem_euclid(b.number()).into()),
            (Op::Construct(constructor), _) => Value::Data(*constructor, values.into()),
            (Op::Field(wanted, at), [Value::Data(it, fields), ..]) if it == wanted => {
                fields[*at].clone()
            }
            (Op::Field(..), [_, otherwise]) => otherwise.clone(),
            (Op::Is(wanted), [Value::Data(it, _)]) => Value::Bool(it == wanted),
            (Op::Unwrap, [whole]) => Value::Int(whole.fields().iter().map(Value::number).sum()),
            (Op::ConstantArray, [usual]) => match cells(&node.sort) {
                Some(cells) => Value::tuple(cells.iter().map(|_| usual.clone())),
                None => Value::array(usual.clone(), Default::default()),
            },
            (Op::Read, [Value::Array(array), index]) => {
                array.1.get(index).unwrap_or(&array.0).clone()
            }
            (Op::Read, [array, index]) => {
                cell(index).map_or(Value::default_of(&node.sort), |at| array.fields()[at].clone())
            }
            (Op::Store, [Value::Array(array), index, element]) => {
                let mut others = array.1.clone();
                others.insert(index.clone(), element.clone());
                Value::array(array.0.clone(), others)
            }
            (Op::Store, [array, index, element]) => {
                let (place, old) = (cell(index), array.fields().iter().enumerate());
                Value::tuple(
                    old.map(|(at, it)| if Some(at) == place { element } else { it }.clone()),
                )
            }
            (op, _) => return sets::operate(op, &values),
        })
    }
}
