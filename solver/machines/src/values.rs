//! Printed values, which can leave their thread, as values again and as changes.

use setcert_certificate::logic::{Set, Value};
use setcert_certificate::syntax::{Ast, Kind, parse_term};
use setcert_certify::Values;

pub fn find<'v>(values: &'v Values, name: &str) -> Option<&'v str> {
    values.iter().find(|it| it.0 == name).map(|it| it.1.as_str())
}

/// There is none for a value that was too large to be printed in the input syntax.
pub fn read(text: &str) -> Option<Value> {
    of_tree(&parse_term(text, 0).ok()?)
}

fn of_tree(tree: &Ast) -> Option<Value> {
    let all = |parts: &[Ast]| parts.iter().map(of_tree).collect::<Option<Vec<_>>>();
    Some(match (&tree.kind, tree.as_call()) {
        (Kind::Int(number), _) => Value::Int(number.clone()),
        (Kind::Str(text), _) => Value::Str(text.as_str().into()),
        (Kind::List(parts, tail), _) => {
            let tail = tail.as_deref().map_or(Some(Value::Nil), of_tree)?;
            all(parts)?.into_iter().rev().fold(tail, |rest, head| Value::cons(head, rest))
        }
        (Kind::Set(parts, tail), _) => {
            let tail = tail.as_deref().map(of_tree).unwrap_or(Some(Value::Nil))?;
            Set::new(all(parts)?, tail.members().runs().to_vec()).into()
        }
        (_, Some(("int", [low, high]))) => {
            Set::new([], vec![(of_tree(low)?.number(), of_tree(high)?.number())]).into()
        }
        (_, Some((name, parts))) => Value::compound(name, all(parts)?),
        _ => return None,
    })
}

/// The elements of a printed set, unless it is no set or a huge one.
pub fn elements(text: &str) -> Option<Vec<Value>> {
    let value = read(text)
        .filter(|it| matches!(it, Value::Set(_)) && it.members().size() <= 10_000.into())?;
    Some(value.members().elements().collect())
}

/// How a value has changed: for sets, as `+ {added} - {removed}`, and otherwise as the new value.
pub fn change(before: &str, after: &str) -> String {
    let (Some(old), Some(new)) = (elements(before), elements(after)) else { return after.into() };
    let part = |sign, from: &[Value], without: &[Value]| {
        let without = Set::new(without.to_vec(), Vec::new());
        let left = Set::new(from.iter().filter(|it| !without.contains(it)).cloned(), Vec::new());
        (left != *Set::EMPTY).then(|| format!("{sign} {}", Value::from(left)))
    };
    [part('+', &new, &old), part('-', &old, &new)]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" ")
}
