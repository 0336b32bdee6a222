//! Declared types: how they are chosen and written, and which values they have.

use super::value::Value;
use crate::choices::Choices;
use std::fmt::{self, Display, Formatter};

#[derive(Clone)]
pub enum Type {
    Int,
    Str,
    /// `enum([a,b])`
    Letters,
    /// `sum([b,f(T)])`
    Optional(Box<Type>),
    Pair(Box<[Type; 2]>),
    Set(Box<Type>),
    Relation(Box<[Type; 2]>),
    /// `letters`, which is `enum([a,b])`
    NamedLetters,
    /// `numbers`, which is `set(number)`, which is `set(int)`
    NamedNumbers,
}

pub const DEFINITIONS: [&str; 3] =
    ["def_type(letters,enum([a,b])).", "def_type(number,int).", "def_type(numbers,set(number))."];

impl Type {
    /// A type that terms of this kind may well have.
    pub fn chosen(choices: &mut Choices, kind: char, depth: u32) -> Type {
        let below = depth.saturating_sub(1);
        let part = |choices: &mut Choices| Type::chosen(choices, 'e', below);
        match (kind, choices.below(if depth == 0 { 6 } else { 9 })) {
            ('r', _) => Type::Relation([part(choices), part(choices)].into()),
            ('s', 0) => Type::NamedNumbers,
            ('e', 3) if choices.one_in(2) => Type::NamedLetters,
            ('s', _) | (_, 6) => Type::Set(part(choices).into()),
            (_, 7) => Type::Pair([part(choices), part(choices)].into()),
            (_, 8) => Type::Optional(part(choices).into()),
            (_, 4) => Type::Letters,
            (_, 5) => Type::Str,
            _ => Type::Int,
        }
    }

    pub fn has(&self, value: &Value) -> bool {
        let is_pair_of = |[left, right]: &[Type; 2], value: &Value| {
            value.as_pair().is_some_and(|(first, second)| left.has(first) && right.has(second))
        };
        match (self, value) {
            (Type::NamedLetters, _) => Type::Letters.has(value),
            (Type::NamedNumbers, _) => Type::Set(Type::Int.into()).has(value),
            (Type::Int, Value::Int(_)) | (Type::Str, Value::Str(_)) => true,
            (Type::Letters, Value::Compound(name, parts)) => {
                matches!((&**name, &parts[..]), ("a" | "b", []))
            }
            (Type::Optional(inner), Value::Compound(name, parts)) => match (&**name, &parts[..]) {
                ("b", []) => true,
                ("f", [part]) => inner.has(part),
                _ => false,
            },
            (Type::Pair(parts), _) => is_pair_of(parts, value),
            (Type::Set(inner), Value::Set(set)) => set.iter().all(|member| inner.has(member)),
            (Type::Relation(parts), Value::Set(set)) => set.iter().all(|it| is_pair_of(parts, it)),
            _ => false,
        }
    }
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Type::Int => out.write_str("int"),
            Type::NamedLetters => out.write_str("letters"),
            Type::NamedNumbers => out.write_str("numbers"),
            Type::Str => out.write_str("str"),
            Type::Letters => out.write_str("enum([a,b])"),
            Type::Optional(inner) => write!(out, "sum([b,f({inner})])"),
            Type::Pair(parts) => write!(out, "[{},{}]", parts[0], parts[1]),
            Type::Set(inner) => write!(out, "set({inner})"),
            Type::Relation(parts) => write!(out, "rel({},{})", parts[0], parts[1]),
        }
    }
}
