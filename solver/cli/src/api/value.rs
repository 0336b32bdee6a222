//! Values as data.

use setcert_certificate::syntax::{Ast, Kind, parse_term};

/// A value of the language.
///
/// ```
/// use setcert::Value;
///
/// let outcome = setcert::solve("X = {[a,1 + 1]} & Y is 1 + 1")?;
/// assert_eq!(outcome.data("Y"), Some(Value::Integer(2)));
/// assert!(matches!(outcome.data("X"), Some(Value::Set(pairs)) if pairs.len() == 1));
/// # Ok::<(), setcert::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// An integer.
    Integer(i128),
    /// An atom, such as `red`.
    Atom(String),
    /// A string.
    String(String),
    /// A name with arguments. The constant `book:emma` has the name `:`.
    Compound(String, Vec<Value>),
    /// A list, or a tuple.
    List(Vec<Value>),
    /// A set, with each element once.
    Set(Vec<Value>),
    /// What fits none of the above, in the input syntax: a larger integer, a list that does not end
    /// in `[]`, or a set that is too large to be written out.
    Other(String),
}

impl Value {
    pub(super) fn read(text: &str) -> Value {
        let read =
            || parse_term(text, 0).map_or_else(|_| Value::Other(text.into()), |it| Value::of(&it));
        // A short text is a shallow one, and needs no stack of its own.
        if text.len() < 40 {
            read()
        } else {
            setcert_check::internal::on_large_stack(read)
                .unwrap_or_else(|_| Value::Other(text.into()))
        }
    }

    fn of(tree: &Ast) -> Value {
        let all = |parts: &[Ast]| parts.iter().map(Value::of).collect();
        match (&tree.kind, tree.as_call()) {
            (Kind::Int(number), _) if let Ok(number) = i128::try_from(number) => {
                Value::Integer(number)
            }
            (Kind::Str(text), _) => Value::String(text.clone()),
            (Kind::List(parts, None), _) => Value::List(all(parts)),
            (Kind::Set(parts, None), _) => Value::Set(all(parts)),
            (_, Some((name, []))) => Value::Atom(name.into()),
            (_, Some((name, parts))) if (name, parts.len()) != ("int", 2) => {
                Value::Compound(name.into(), all(parts))
            }
            _ => Value::Other(tree.to_string()),
        }
    }
}
