//! Ground values in canonical form: equal values are equal as data.

use super::{Op, Term, Terms};
use crate::budget::draw;
use crate::syntax::{infix, quote_atom, quote_string};
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use std::fmt;
use std::rc::Rc;

/// The most elements that the runs of a set are spelt out to when it is printed.
const MAX_SPELT_OUT: usize = 1000;
/// The highest priority that may follow `X =`.
const ARGUMENT_OF_EQUATION: u16 = 699;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Int(IBig),
    Str(Rc<str>),
    Compound(Rc<str>, Rc<Node<Vec<Value>>>),
    Nil,
    Cons(Rc<Node<[Value; 2]>>),
    Set(Rc<Node<Set>>),
}

/// The parts of a value, with measures that bound the cost of walking them.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node<T> {
    pub parts: T,
    weight: u64,
    rank: u32,
}

/// Runs of integers, ascending with gaps between them, and the other elements in order.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set {
    runs: Vec<(IBig, IBig)>,
    others: Vec<Value>,
}

impl Set {
    pub const EMPTY: &'static Set = &Set { runs: Vec::new(), others: Vec::new() };

    /// The set of the elements and of the integers within the inclusive runs.
    pub fn new(elements: impl IntoIterator<Item = Value>, mut runs: Vec<(IBig, IBig)>) -> Set {
        let mut set = Set::default();
        for element in elements {
            match element {
                Value::Int(integer) => runs.push((integer.clone(), integer)),
                other => set.others.push(other),
            }
        }
        set.others.sort();
        set.others.dedup();
        runs.sort();
        for (low, high) in runs.into_iter().filter(|(low, high)| low <= high) {
            match set.runs.last_mut() {
                Some((_, end)) if low <= &*end + 1 => *end = high.max(end.clone()),
                _ => set.runs.push((low, high)),
            }
        }
        set
    }

    pub fn runs(&self) -> &[(IBig, IBig)] {
        &self.runs
    }

    pub fn others(&self) -> &[Value] {
        &self.others
    }

    pub fn size(&self) -> IBig {
        self.runs.iter().map(|(low, high)| high - low + 1).sum::<IBig>() + self.others.len()
    }

    pub fn contains(&self, element: &Value) -> bool {
        let Value::Int(integer) = element else {
            return self.others.binary_search(element).is_ok();
        };
        let run = self.runs.get(self.runs.partition_point(|(_, high)| high < integer));
        run.is_some_and(|(low, _)| low <= integer)
    }

    pub fn elements(&self) -> impl Iterator<Item = Value> + '_ {
        let integers = self.runs.iter().flat_map(|(low, high)| {
            std::iter::successors(Some(low.clone()), move |last| (last < high).then(|| last + 1))
        });
        integers.map(Value::Int).chain(self.others.iter().cloned())
    }
}

impl From<Set> for Value {
    fn from(set: Set) -> Value {
        let (weight, rank) = measure(&set.others);
        let rank = rank.max(u32::from(!set.runs.is_empty()));
        let runs = set.runs.iter().map(|(low, high)| weight_of(low).max(weight_of(high)));
        Value::Set(Rc::new(Node { weight: weight.saturating_add(runs.sum()), rank, parts: set }))
    }
}

/// One for every 512 bits, which take about the memory of a small value.
fn weight_of(integer: &IBig) -> u64 {
    1 + integer.bit_len() as u64 / 512
}

fn measure(parts: &[Value]) -> (u64, u32) {
    let add = |(weight, rank): (u64, u32), part: &Value| {
        (weight.saturating_add(part.weight()), rank.max(part.rank() + 1))
    };
    parts.iter().fold((1, 0), add)
}

impl Value {
    pub fn compound(name: &str, parts: Vec<Value>) -> Value {
        let (weight, rank) = measure(&parts);
        Value::Compound(name.into(), Rc::new(Node { parts, weight, rank }))
    }

    pub fn cons(head: Value, tail: Value) -> Value {
        let parts = [head, tail];
        let (weight, rank) = measure(&parts);
        Value::Cons(Rc::new(Node { parts, weight, rank }))
    }

    pub fn pair(first: Value, second: Value) -> Value {
        Value::cons(first, Value::cons(second, Value::Nil))
    }

    /// The value of the constructor at the top of `term`, given those of its arguments.
    pub fn construct(terms: &Terms, term: Term, parts: Vec<Value>) -> Option<Value> {
        match (terms.op(term), &parts[..]) {
            (Op::Str(text), _) => Some(Value::Str(terms.name(text).into())),
            (Op::Compound(name), _) => Some(Value::compound(terms.name(name), parts)),
            (Op::Nil, _) => Some(Value::Nil),
            (Op::Cons, [head, tail]) => Some(Value::cons(head.clone(), tail.clone())),
            _ => terms.as_int(term).cloned().map(Value::Int),
        }
    }

    /// The size of this value written as a tree.
    pub fn weight(&self) -> u64 {
        match self {
            Value::Compound(_, node) => node.weight,
            Value::Cons(node) => node.weight,
            Value::Set(node) => node.weight,
            Value::Int(integer) => weight_of(integer),
            _ => 1,
        }
    }

    /// 0 for a value without parts, and otherwise one more than the greatest rank of a part.
    pub fn rank(&self) -> u32 {
        match self {
            Value::Compound(_, node) => node.rank,
            Value::Cons(node) => node.rank,
            Value::Set(node) => node.rank,
            _ => 0,
        }
    }

    /// The members: none if this is no set.
    pub fn members(&self) -> &Set {
        if let Value::Set(node) = self { &node.parts } else { Set::EMPTY }
    }

    /// The value in arithmetic: 0 if this is no integer.
    pub fn number(&self) -> IBig {
        if let Value::Int(integer) = self { integer.clone() } else { IBig::ZERO }
    }

    pub fn as_cons(&self) -> Option<&[Value; 2]> {
        if let Value::Cons(node) = self { Some(&node.parts) } else { None }
    }

    pub fn as_pair(&self) -> Option<(&Value, &Value)> {
        let [first, rest] = self.as_cons()?;
        let [second, end] = rest.as_cons()?;
        (*end == Value::Nil).then_some((first, second))
    }

    pub fn to_term(&self, terms: &mut Terms) -> Term {
        let mut all =
            |parts: &[Value]| parts.iter().map(|part| part.to_term(terms)).collect::<Vec<_>>();
        let (op, parts) = match self {
            Value::Int(integer) => return terms.int(integer.clone()),
            Value::Nil => return Term::NIL,
            Value::Str(text) => (Op::Str(terms.symbol(text)), Vec::new()),
            Value::Cons(node) => (Op::Cons, all(&node.parts)),
            Value::Compound(name, node) => {
                let parts = all(&node.parts);
                return terms.compound(name, &parts);
            }
            Value::Set(node) => {
                let (long, short): (Vec<_>, Vec<_>) =
                    node.parts.runs.iter().cloned().partition(|(low, high)| high - low > 32.into());
                let listed = Set { runs: short, others: node.parts.others.clone() };
                let elements = all(&listed.elements().collect::<Vec<_>>());
                let tail = union_of_runs(&long, terms);
                return terms.listed(&elements, tail);
            }
        };
        terms.make(op, &parts)
    }
}

fn union_of_runs(runs: &[(IBig, IBig)], terms: &mut Terms) -> Term {
    let (left, right) = runs.split_at(runs.len() / 2);
    let (op, parts) = match runs {
        [] => return Term::EMPTY,
        [(low, high)] => (Op::Interval, [terms.int(low.clone()), terms.int(high.clone())]),
        _ => (Op::Union, [union_of_runs(left, terms), union_of_runs(right, terms)]),
    };
    terms.make(op, &parts)
}

fn joined(parts: impl IntoIterator<Item = impl ToString>) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(",")
}

fn elements(set: &Set) -> String {
    joined(set.elements().map(|element| operand(&element, ARGUMENT_OF_EQUATION, true)))
}

/// A value in a place that takes priorities up to `limit`. Inside braces, `/` would start the tail.
fn operand(value: &Value, limit: u16, in_braces: bool) -> String {
    let Value::Compound(name, node) = value else { return value.to_string() };
    let is_plain = !(in_braces && matches!(&**name, "/" | "\\") || matches!(&**name, "&" | "or"));
    draw(1);
    match (infix(name).filter(|_| is_plain), &node.parts[..]) {
        (_, []) => quote_atom(name),
        (Some(operator), [left, right]) => {
            let left = operand(left, operator.left, in_braces);
            let right = operand(right, operator.right, in_braces);
            let right = if right.starts_with('-') { format!("({right})") } else { right };
            let space =
                if matches!(&**name, "+" | "-" | "*" | "/" | "^" | ":" | ",") { "" } else { " " };
            let text = [&left, space, name, space, &right].concat();
            draw(text.len() as u64 / 64);
            if operator.priority > limit { format!("({text})") } else { text }
        }
        (_, parts) => format!("{}({})", quote_atom(name), joined(parts)),
    }
}

/// The input syntax, except that a large set with several long runs shows them as `low..high`.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        draw(1);
        match self {
            Value::Int(integer) => {
                draw(integer.bit_len() as u64);
                write!(out, "{integer}")
            }
            Value::Str(text) => out.write_str(&quote_string(text)),
            Value::Compound(..) => out.write_str(&operand(self, ARGUMENT_OF_EQUATION, false)),
            Value::Nil | Value::Cons(_) => {
                let (mut elements, mut rest) = (Vec::new(), self);
                while let Some([head, tail]) = rest.as_cons() {
                    elements.push(head);
                    rest = tail;
                }
                let tail = if *rest == Value::Nil { String::new() } else { format!("|{rest}") };
                write!(out, "[{}{tail}]", joined(elements))
            }
            Value::Set(node) if node.parts.size() <= MAX_SPELT_OUT.into() => {
                write!(out, "{{{}}}", elements(&node.parts))
            }
            Value::Set(node) => {
                let (long, short): (Vec<_>, Vec<_>) =
                    node.parts.runs.iter().cloned().partition(|(low, high)| high - low > 8.into());
                let rest = Set { runs: short, others: node.parts.others.clone() };
                match &long[..] {
                    [(low, high)] if rest == *Set::EMPTY => write!(out, "int({low},{high})"),
                    [(low, high)] => {
                        write!(out, "{{{} / int({low},{high})}}", elements(&rest))
                    }
                    _ => {
                        let runs = long.iter().map(|(low, high)| format!("{low}..{high}"));
                        write!(
                            out,
                            "{{{}}}",
                            joined(runs.chain(rest.elements().map(|element| element.to_string())))
                        )
                    }
                }
            }
        }
    }
}
