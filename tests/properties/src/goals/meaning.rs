//! The meaning of terms and formulas, straight from the language's description.

use super::constraints::{apply_to, claim};
use super::syntax::{Binder, Clause, Control, Formula, Name, Predicate, Section, Term};
use super::value::{LARGEST, Value};

/// The visits to terms and elements after which a goal is given up.
const MAX_WORK: usize = 300_000;

pub struct World<'a> {
    /// The innermost variable comes last.
    pub values: Vec<(Name, Value)>,
    predicates: &'a [Predicate],
    types: bool,
    work: usize,
}

impl<'a> World<'a> {
    pub fn new(predicates: &'a [Predicate], types: bool) -> Self {
        World { values: Vec::new(), predicates, types, work: 0 }
    }

    /// From then on the results mean nothing.
    pub fn is_exhausted(&self) -> bool {
        self.work > MAX_WORK
    }

    fn afford(&mut self, size: i64) -> Option<()> {
        self.work += if size > LARGEST { MAX_WORK } else { size.max(1) as usize };
        (!self.is_exhausted()).then_some(())
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.values.len();
        let result = work(self);
        self.values.truncate(outer);
        result
    }

    fn all(&mut self, terms: &[Term]) -> Option<Vec<Value>> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    fn both(&mut self, [left, right]: &[Term; 2]) -> Option<(Value, Value)> {
        Some((self.value(left)?, self.value(right)?))
    }

    fn members(&mut self, term: &Term) -> Option<Vec<Value>> {
        Some(self.value(term)?.as_set()?.iter().cloned().collect())
    }

    /// `None` if the term is not well formed.
    fn value(&mut self, term: &Term) -> Option<Value> {
        self.afford(1)?;
        Some(match term {
            Term::Variable(name) => {
                self.values.iter().rfind(|it| it.0 == *name).expect("a variable in scope").1.clone()
            }
            Term::Constant(value) => value.clone(),
            Term::Arithmetic(name, parts) => {
                let (left, right) = self.both(parts)?;
                let result = calculate(name, left.as_int()?, right.as_int()?)?;
                self.afford(result.abs() / 1000)?;
                Value::Int(result)
            }
            Term::Pair(parts) => {
                self.both(parts).map(|(first, second)| Value::pair(&first, &second))?
            }
            Term::Cons(parts) => self.both(parts).map(|(head, tail)| Value::cons(head, tail))?,
            Term::Compound(name, parts) => Value::compound(name, &self.all(parts)?),
            Term::Listed(elements, None) => Value::set(self.all(elements)?),
            Term::Listed(elements, Some(tail)) => {
                Value::set([self.all(elements)?, self.members(tail)?].concat())
            }
            Term::Interval(parts) => {
                let (low, high) = self.both(parts)?;
                let (low, high) = (low.as_int()?, high.as_int()?);
                self.afford(high - low)?;
                Value::set((low..=high).map(Value::Int))
            }
            Term::Product(parts) => {
                let (left, right) = (self.members(&parts[0])?, self.members(&parts[1])?);
                self.afford((left.len() * right.len()) as i64)?;
                Value::set(left.iter().flat_map(|l| right.iter().map(move |r| Value::pair(l, r))))
            }
            Term::Ris(binder, pattern) => {
                let members = self.members(&binder.domain)?;
                Value::set(members.iter().filter_map(|member| {
                    self.scoped(|this| {
                        let passes = this.at(binder, member, true) == Case::Holds;
                        passes.then(|| this.value(pattern))?
                    })
                }))
            }
            Term::Collection(binder) => {
                let members = self.members(&binder.domain).unwrap_or_default().into_iter();
                Value::set(
                    members
                        .filter(|it| self.scoped(|this| this.at(binder, it, true)) == Case::Holds),
                )
            }
        })
    }

    /// Whether the formula holds if `positive`, and otherwise whether its `neg` does.
    pub fn holds(&mut self, formula: &Formula, positive: bool) -> bool {
        match formula {
            Formula::Constraint(name, parts) => {
                self.all(parts).and_then(|it| claim(name, &it)) == Some(positive)
            }
            Formula::Negative(name, parts) => {
                self.all(parts).and_then(|it| claim(name, &it)) == Some(!positive)
            }
            Formula::Dec(term, declared) => {
                positive && (!self.types || self.value(term).is_some_and(|it| declared.has(&it)))
            }
            Formula::Typed(_, term, declared) => {
                positive && self.value(term).is_some_and(|it| !self.types || declared.has(&it))
            }
            Formula::SmallEven(term) => {
                self.value(term).is_some_and(|it| matches!(it, Value::Int(0 | 2)) == positive)
            }
            Formula::Neg(inner) => self.holds(inner, !positive),
            Formula::Connective("&", _) if !positive => {
                let (declarations, claims): (Vec<_>, Vec<_>) =
                    conjuncts(formula).into_iter().partition(|it| matches!(it, Formula::Dec(..)));
                declarations.iter().all(|declaration| self.holds(declaration, true))
                    && claims.iter().any(|claim| self.holds(claim, false))
            }
            Formula::Connective(name, parts) => {
                let left = self.holds(&parts[0], positive != (*name == "implies"));
                let right = self.holds(&parts[1], positive != (*name == "nimplies"));
                if matches!(*name, "&" | "nimplies") == positive {
                    left && right
                } else {
                    left || right
                }
            }
            Formula::Foreach(binder) | Formula::Exists(binder) => {
                let Some(members) = self.members(&binder.domain) else { return false };
                let mut cases =
                    members.iter().map(|it| self.scoped(|this| this.at(binder, it, positive)));
                match (matches!(formula, Formula::Foreach(_)), positive) {
                    (true, true) | (false, false) => cases.all(|case| case == Case::Holds),
                    (false, true) => cases.any(|case| case == Case::Holds),
                    (true, false) => cases.any(|case| case != Case::Fails),
                }
            }
            Formula::Let(section, body) => {
                self.scoped(|this| this.define(section).is_some() && this.holds(body, positive))
            }
            Formula::Call(number, parts) => {
                let Some(arguments) = self.all(parts) else { return false };
                match &self.predicates[*number].clauses[..] {
                    [Clause { head, local: None, body }] => self.scoped(|this| {
                        if this.matches_head(head, &arguments) {
                            this.holds(body, positive)
                        } else {
                            !positive
                        }
                    }),
                    clauses => {
                        positive
                            == clauses
                                .iter()
                                .any(|it| self.scoped(|this| this.applies(it, &arguments)))
                    }
                }
            }
        }
    }

    fn applies(&mut self, Clause { head, local, body }: &Clause, arguments: &[Value]) -> bool {
        self.matches_head(head, arguments)
            && match local {
                None => self.holds(body, true),
                Some((name, set)) => self.members(set).into_iter().flatten().any(|member| {
                    self.values.push((name, member));
                    self.holds(body, true)
                }),
            }
    }

    fn matches_head(&mut self, head: &[Control], arguments: &[Value]) -> bool {
        head.iter().zip(arguments).all(|(control, value)| self.matches(*control, value))
    }

    fn matches(&mut self, control: Control, value: &Value) -> bool {
        match (control, value.as_pair()) {
            (Control::Variable(name), _) => self.values.push((name, value.clone())),
            (Control::Pair(left, right), Some((first, second))) => {
                self.values.extend([(left, first.clone()), (right, second.clone())])
            }
            _ => return false,
        }
        true
    }

    fn define(&mut self, section: &Section) -> Option<()> {
        let result = match section {
            Section::Is(_, value) => Value::Int(self.value(value)?.as_int()?),
            Section::ApplyTo(_, relation, at) => {
                apply_to(&self.value(relation)?, &self.value(at)?)?
            }
        };
        self.values.push((section.parameter(), result));
        Some(())
    }

    /// Leaves the binder's variables in scope.
    fn at(&mut self, binder: &Binder, member: &Value, positive: bool) -> Case {
        if !self.matches(binder.control, member) {
            return Case::Fails;
        }
        if binder.section.as_ref().is_some_and(|section| self.define(section).is_none()) {
            return Case::HasNoResult;
        }
        if self.holds(&binder.body, positive) { Case::Holds } else { Case::Fails }
    }
}

/// What becomes of a binder's body at one member.
#[derive(PartialEq)]
enum Case {
    Holds,
    Fails,
    HasNoResult,
}

fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    match formula {
        Formula::Connective("&", parts) => parts.iter().flat_map(conjuncts).collect(),
        _ => vec![formula],
    }
}

fn calculate(name: &str, left: i64, right: i64) -> Option<i64> {
    let quotient = || (right != 0).then(|| (left as f64 / right as f64).floor() as i64);
    Some(match name {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "div" => quotient()?,
        _ => left - right * quotient()?,
    })
}
