//! Ground values, held in the plainest way.

use setcert_certificate::logic::Value as Checked;
use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

pub type Set = BTreeSet<Value>;

/// A larger set or integer is beyond brute force.
pub const LARGEST: i64 = 200;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Int(i64),
    Str(Rc<str>),
    Compound(Rc<str>, Rc<[Value]>),
    Nil,
    Cons(Rc<[Value; 2]>),
    Set(Rc<Set>),
}

impl Value {
    pub fn compound(name: &str, parts: &[Value]) -> Value {
        Value::Compound(name.into(), parts.into())
    }

    pub fn cons(head: Value, tail: Value) -> Value {
        Value::Cons([head, tail].into())
    }

    pub fn pair(first: &Value, second: &Value) -> Value {
        Value::cons(first.clone(), Value::cons(second.clone(), Value::Nil))
    }

    pub fn set(elements: impl IntoIterator<Item = Value>) -> Value {
        Value::Set(Rc::new(elements.into_iter().collect()))
    }

    pub fn as_set(&self) -> Option<&Set> {
        if let Value::Set(set) = self { Some(set) } else { None }
    }

    pub fn as_int(&self) -> Option<i64> {
        if let Value::Int(integer) = self { Some(*integer) } else { None }
    }

    pub fn as_pair(&self) -> Option<(&Value, &Value)> {
        let Value::Cons(first) = self else { return None };
        let Value::Cons(second) = &first[1] else { return None };
        (second[1] == Value::Nil).then_some((&first[0], &second[0]))
    }

    /// The product's value, unless it is too large.
    pub fn from_checked(value: &Checked) -> Option<Value> {
        let all =
            |parts: &[Checked]| parts.iter().map(Value::from_checked).collect::<Option<Vec<_>>>();
        Some(match value {
            _ if value.weight() > LARGEST as u64 || value.members().size() > LARGEST.into() => {
                return None;
            }
            Checked::Int(integer) => {
                Value::Int(integer.try_into().ok().filter(|it| (-LARGEST..=LARGEST).contains(it))?)
            }
            Checked::Str(text) => Value::Str(text.clone()),
            Checked::Compound(name, node) => Value::compound(name, &all(&node.parts)?),
            Checked::Nil => Value::Nil,
            Checked::Cons(cell) => Value::Cons(Rc::new(all(&cell.parts)?.try_into().ok()?)),
            Checked::Set(set) => Value::set(all(&set.parts.elements().collect::<Vec<_>>())?),
        })
    }
}

pub fn joined(parts: impl IntoIterator<Item = impl ToString>) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(",")
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (self, self.as_pair()) {
            (_, Some((first, second))) => write!(out, "[{first},{second}]"),
            (Value::Int(integer), _) => write!(out, "{integer}"),
            (Value::Str(text), _) => write!(out, "\"{text}\""),
            (Value::Compound(name, parts), _) if parts.is_empty() => out.write_str(name),
            (Value::Compound(name, parts), _) => write!(out, "{name}({})", joined(parts.iter())),
            (Value::Nil, _) => out.write_str("[]"),
            (Value::Cons(cell), _) => write!(out, "[{}|{}]", cell[0], cell[1]),
            (Value::Set(set), _) => write!(out, "{{{}}}", joined(set.iter())),
        }
    }
}
