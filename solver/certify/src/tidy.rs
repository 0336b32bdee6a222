//! Models for people to read: as small as the given one allows, with plain names for fresh values.

use crate::decide::{Verdict, another_model};
use setcert_certificate::budget::Limits;
use setcert_certificate::logic::{Op, Set, Term, Terms, Value};
use setcert_certificate::problem::Problem;
use setcert_check::internal::Assignment;
use std::collections::HashMap;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_millis(300);
const MAX_ROUNDS: usize = 24;
/// A larger value is data that the user has listed, and stays as it is.
const MAX_WEIGHT: u64 = 2000;

/// Each replacement is a model of the same question, with a certificate that the checker accepted.
pub fn tidied(
    problem: &Problem,
    mut verdict: Verdict<Assignment>,
    limits: &Limits,
) -> Verdict<Assignment> {
    let limits = limits.within(PATIENCE);
    let improve = |verdict: &Verdict<Assignment>,
                   wish: fn(&mut Terms, &[(Term, &Value)]) -> Term| {
        let Verdict::Sat(model, certificate) = verdict else { return None };
        let mut problem = Some(problem).filter(|it| !it.is_recursive)?.clone();
        let named = problem.variables.iter().filter(|it| it.0 != "_").zip(model);
        let values: Vec<_> = named.map(|(variable, value)| (variable.1, &value.1)).collect();
        let wish = values
            .iter()
            .all(|it| it.1.weight() <= MAX_WEIGHT)
            .then(|| wish(&mut problem.terms, &values));
        problem.goal = problem.terms.and(&[problem.goal, wish.filter(|it| *it != Term::FALSE)?]);
        another_model(problem, certificate.source.clone(), &limits)
    };
    for _ in 0..MAX_ROUNDS {
        let Some(smaller) = improve(&verdict, smaller) else { break };
        verdict = smaller;
    }
    improve(&verdict, renamed).unwrap_or(verdict)
}

/// That no set gains an element and no integer grows, and that one loses an element or half its size.
fn smaller(terms: &mut Terms, values: &[(Term, &Value)]) -> Term {
    let (mut bounds, mut gains) = (Vec::new(), Vec::new());
    for &(variable, value) in values {
        match value {
            Value::Set(_) => {
                let old = value.to_term(terms);
                bounds.push(terms.claim("subset", &[variable, old]));
                gains
                    .extend((old != Term::EMPTY).then(|| !terms.claim("subset", &[old, variable])));
            }
            Value::Int(number) => {
                let size = number.clone().max(-number);
                gains.extend(
                    (!size.is_zero()).then(|| within(terms, variable, &Value::Int(&size / 2))),
                );
                bounds.push(within(terms, variable, &Value::Int(size)));
            }
            _ => {}
        }
    }
    bounds.push(terms.or(&gains));
    terms.and(&bounds)
}

fn within(terms: &mut Terms, variable: Term, limit: &Value) -> Term {
    let (low, high) = (terms.int(-limit.number()), limit.to_term(terms));
    let both = [terms.make(Op::Le, &[low, variable]), terms.make(Op::Le, &[variable, high])];
    terms.and(&both)
}

/// That each variable has its value, with `t:a`, `t:b`, ... for the constants of each basic type `t`.
fn renamed(terms: &mut Terms, values: &[(Term, &Value)]) -> Term {
    let mut names = Names::default();
    let plain: Vec<Value> = values.iter().map(|it| names.plain(it.1)).collect();
    if values.iter().map(|it| it.1).eq(&plain) {
        return Term::FALSE;
    }
    let equation = |(old, new): (&(Term, &Value), Value)| {
        let new = new.to_term(terms);
        terms.make(Op::Eq, &[old.0, new])
    };
    let equations: Vec<Term> = values.iter().zip(plain).map(equation).collect();
    terms.and(&equations)
}

/// For each basic type, the number of each of its constants.
#[derive(Default)]
struct Names(HashMap<Value, HashMap<Value, usize>>);

impl Names {
    fn plain(&mut self, value: &Value) -> Value {
        match value {
            Value::Compound(name, node) => match (&**name, &node.parts[..]) {
                (":", [kind, constant]) => {
                    let known = self.0.entry(kind.clone()).or_default();
                    let next = known.len();
                    let number = *known.entry(constant.clone()).or_insert(next);
                    let (letter, round) = (char::from(b'a' + (number % 26) as u8), number / 26);
                    let name = if round == 0 { letter.into() } else { format!("{letter}{round}") };
                    Value::compound(":", vec![kind.clone(), Value::compound(&name, Vec::new())])
                }
                (_, parts) => {
                    Value::compound(name, parts.iter().map(|it| self.plain(it)).collect())
                }
            },
            Value::Cons(node) => {
                Value::cons(self.plain(&node.parts[0]), self.plain(&node.parts[1]))
            }
            Value::Set(node) => {
                let others: Vec<Value> =
                    node.parts.others().iter().map(|it| self.plain(it)).collect();
                Set::new(others, node.parts.runs().to_vec()).into()
            }
            _ => value.clone(),
        }
    }
}
