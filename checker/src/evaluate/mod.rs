//! Evaluation of formulas on ground values, which is how a model is checked.

mod join;
mod quantifier;
mod sets;
mod sweep;
mod value;

pub(crate) use value::{floor_divide, within_size};

use crate::budget::Budget;
use hashbrown::HashMap;
use join::{Identity, Kept, LITTLE_WORK};
use quantifier::Order;
use setcert_certificate::format::Hint;
use setcert_certificate::logic::{MAX_TERM_DEPTH, Op, Sort, Term, Terms, Value};
use std::rc::Rc;

/// How deep evaluation may nest, unfolded predicates included.
const MAX_DEPTH: u32 = 50_000;
/// The most that the terms may weigh after unfolding, in words of four bytes.
const MAX_TERM_WEIGHT: usize = 100_000_000;
/// The most results of calls that are kept at once.
const MAX_REMEMBERED_CALLS: usize = 1 << 19;
const UNDEFINED: &str = "an atom has no definition";
const PAST_LIMIT: &str = "the limit on the depth or the size of an evaluation was reached";

/// Gives the hint for a ground `Exists`. Its witnesses are evaluated. A refutation is for it to replay.
pub type Oracle<'a> = dyn FnMut(&mut Terms, Term, &mut Budget) -> Result<Hint, String> + 'a;

/// Why evaluation gives no result.
enum Halt {
    /// Going through all values of some variable is impossible or takes too long.
    Stuck(&'static str),
    Failed(String),
}

impl From<String> for Halt {
    fn from(cause: String) -> Halt {
        Halt::Failed(cause)
    }
}

impl From<Halt> for String {
    fn from(halt: Halt) -> String {
        match halt {
            Halt::Stuck(cause) => cause.into(),
            Halt::Failed(cause) => cause,
        }
    }
}

type Outcome<T> = Result<T, Halt>;

/// Placeholders for the variables of a binder, and its parts in terms of them.
type Opened = Rc<(Vec<Term>, Vec<Term>)>;

pub struct Evaluator<'a> {
    terms: &'a mut Terms,
    budget: &'a mut Budget,
    oracle: Option<&'a mut Oracle<'a>>,
    /// The values that hold for good: of the goal's variables, and of sets that depend on no others.
    fixed: HashMap<Term, Value>,
    /// The values that placeholders have at present.
    bound: HashMap<Term, Value>,
    placeholders: HashMap<Term, Rc<[Term]>>,
    opened: HashMap<Term, Opened>,
    unfolded: HashMap<Term, Term>,
    calls: HashMap<(Op, Vec<Identity>), bool>,
    kept: Kept,
    order: Order,
    hinted: HashMap<Term, bool>,
    depth: u32,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a mut Terms, budget: &'a mut Budget, oracle: &'a mut Oracle<'a>) -> Self {
        Evaluator { oracle: Some(oracle), ..Evaluator::without_hints(terms, budget) }
    }

    pub fn without_hints(terms: &'a mut Terms, budget: &'a mut Budget) -> Self {
        Evaluator {
            terms,
            budget,
            oracle: None,
            fixed: HashMap::new(),
            bound: HashMap::new(),
            placeholders: HashMap::new(),
            opened: HashMap::new(),
            unfolded: HashMap::new(),
            calls: HashMap::new(),
            kept: Kept::default(),
            order: Order::Open,
            hinted: HashMap::new(),
            depth: 0,
        }
    }

    /// Gives a variable its value. All are assigned before any formula about them is evaluated.
    pub fn assign(&mut self, variable: Term, value: Value) {
        self.fixed.insert(variable, value);
    }

    pub fn holds(&mut self, formula: Term) -> Result<bool, String> {
        Ok(self.truth(formula)?)
    }

    pub fn first_false_conjunct(&mut self, formula: Term) -> Result<Option<Term>, String> {
        for conjunct in self.terms.conjuncts(formula).collect::<Vec<_>>() {
            if !self.truth(conjunct)? {
                return Ok(Some(conjunct));
            }
        }
        Ok(None)
    }

    pub fn ground_value(&mut self, term: Term) -> Result<Value, String> {
        if self.terms.has_unknowns(term) || self.terms.op(term).is_formula() {
            return Err("expected a ground value".into());
        }
        Ok(self.value(term)?)
    }

    /// The value of a term whose variables have been assigned.
    pub fn value_of(&mut self, term: Term) -> Result<Value, String> {
        Ok(self.value(term)?)
    }

    /// Runs `work` one level deeper.
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.budget.spend(4)?;
        if self.depth >= MAX_DEPTH || self.terms.weight() > MAX_TERM_WEIGHT {
            return Err(Halt::Failed(PAST_LIMIT.into()));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn truth(&mut self, formula: Term) -> Outcome<bool> {
        Ok(self.nested(|this| this.atom(formula.atom()))? != formula.is_negated())
    }

    fn atom(&mut self, atom: Term) -> Outcome<bool> {
        Ok(match self.terms.op(atom) {
            Op::True => true,
            Op::And => {
                for position in 0..self.terms.args(atom).len() {
                    if !self.truth(self.terms.arg(atom, position))? {
                        return Ok(false);
                    }
                }
                true
            }
            Op::Exists(_) => self.once(atom, |this| this.exists(atom).map(Ok))? == Ok(true),
            Op::Eq => {
                let (left, right) = (self.argument(atom, 0)?, self.argument(atom, 1)?);
                self.budget.spend(left.weight().min(right.weight()))?;
                left == right
            }
            Op::In => {
                let element = self.argument(atom, 0)?;
                self.is_member(&element, self.terms.arg(atom, 1))?
            }
            Op::Le => self.argument(atom, 0)?.number() <= self.argument(atom, 1)?.number(),
            Op::IsPair => self.argument(atom, 0)?.as_pair().is_some(),
            Op::Is(sort) => match self.argument(atom, 0)? {
                Value::Set(_) => sort == Sort::Set,
                Value::Int(_) => sort == Sort::Integer,
                Value::Str(_) => sort == Sort::String,
                Value::Compound(..) | Value::Nil | Value::Cons(_) => sort == Sort::Tree,
            },
            Op::Call(_) | Op::NegCall(_) => self.call(atom)?,
            _ => {
                let meaning = self.unfold(atom)?;
                self.truth(meaning)?
            }
        })
    }

    fn unfold(&mut self, literal: Term) -> Outcome<Term> {
        if let Some(&meaning) = self.unfolded.get(&literal) {
            return Ok(meaning);
        }
        let meaning = self.terms.unfold(literal).ok_or_else(|| Halt::Failed(UNDEFINED.into()))?;
        // Unfolded calls pass their arguments on as terms, which may grow at each call.
        if self.terms.depth(meaning) > 2 * MAX_TERM_DEPTH {
            return Err(Halt::Failed(PAST_LIMIT.into()));
        }
        self.unfolded.insert(literal, meaning);
        Ok(meaning)
    }

    /// Calls by value and remembers the result, so that a shared predicate is evaluated once.
    fn call(&mut self, call: Term) -> Outcome<bool> {
        let key: (_, Vec<_>) =
            (self.terms.op(call), self.arguments(call)?.into_iter().map(Identity).collect());
        self.budget.spend(key.1.iter().map(Identity::weight).sum())?;
        let is_kept = self.budget.spent() > LITTLE_WORK;
        if is_kept && let Some(&known) = self.calls.get(&key) {
            return Ok(known);
        }
        let body = self.terms.definition(call).ok_or_else(|| Halt::Failed(UNDEFINED.into()))?.body;
        let parameters = self.terms.parameters(key.1.len());
        let holds = self.with_scope(&parameters, |this| {
            this.bound.extend(parameters.iter().copied().zip(key.1.iter().map(|it| it.0.clone())));
            this.truth(body)
        })?;
        if self.calls.len() >= MAX_REMEMBERED_CALLS {
            self.calls.clear();
        }
        if is_kept {
            self.calls.insert(key, holds);
        }
        Ok(holds)
    }

    /// Runs `work` with `variables` unbound, and then gives them their old values back.
    fn with_scope<T>(
        &mut self,
        variables: &[Term],
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let saved: Vec<Option<Value>> =
            variables.iter().map(|variable| self.bound.remove(variable)).collect();
        let result = work(self);
        for (&variable, value) in variables.iter().zip(saved) {
            match value {
                Some(value) => self.bound.insert(variable, value),
                None => self.bound.remove(&variable),
            };
        }
        result
    }

    /// Settles an `Exists` whose free variables all have values, by checking the oracle's hint.
    fn by_hint(&mut self, exists: Term) -> Outcome<bool> {
        let mut values = HashMap::new();
        for unknown in self.terms.unknowns(exists) {
            let value = self.value(unknown)?;
            self.budget.spend(value.weight())?;
            values.insert(unknown, value.to_term(self.terms));
        }
        let ground = self.terms.substitute(exists, &|unknown| values.get(&unknown).copied());
        if let Some(&known) = self.hinted.get(&ground) {
            return Ok(known);
        }
        let (Op::Exists(count), false) = (self.terms.op(ground), ground.is_negated()) else {
            return self.truth(ground);
        };
        let oracle = self.oracle.as_mut().ok_or_else(|| String::from("it needs a hint"))?;
        let holds = match oracle(self.terms, ground, self.budget)? {
            Hint::Refutation(_) => false,
            Hint::Witnesses(values) => {
                let is_value = |&value: &Term| {
                    !self.terms.has_unknowns(value) && !self.terms.op(value).is_formula()
                };
                let fits = values.len() == count as usize && values.iter().all(is_value);
                let instance = if fits {
                    self.terms.instantiate(self.terms.arg(ground, 0), &values)
                } else {
                    Term::FALSE
                };
                if !self.truth(instance)? {
                    return Err(Halt::Failed(
                        "the witnesses of a hint do not satisfy its formula".into(),
                    ));
                }
                true
            }
        };
        self.hinted.insert(ground, holds);
        Ok(holds)
    }
}
