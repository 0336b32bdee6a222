//! The built-in constraints: the kinds of their arguments, and their claims on ground values.

use super::syntax::Name;
use super::value::{Set, Value};

/// `e` is an element, `x` anything, `i` an integer, `n` an expression, `s` a set, `r` a relation.
#[rustfmt::skip]
pub const ON_SETS: [(Name, &str); 27] = [
    ("in", "es"), ("=", "ss"), ("=", "ee"), ("subset", "ss"), ("un", "sss"), ("size", "sn"),
    ("<", "nn"), ("=<", "nn"), (">", "nn"), (">=", "nn"), ("=:=", "nn"), ("=\\=", "nn"),
    ("ssubset", "ss"), ("disj", "ss"), ("inters", "sss"), ("diff", "sss"), ("sdiff", "sss"),
    ("smin", "si"), ("smax", "si"), ("sum", "si"), ("set", "x"), ("integer", "x"), ("pair", "x"),
    ("in", "es"), ("size", "si"), ("subset", "ss"), ("=", "xx"),
];

#[rustfmt::skip]
pub const ON_RELATIONS: [(Name, &str); 27] = [
    ("in", "pr"), ("rel", "r"), ("pfun", "r"), ("dom", "rs"), ("ran", "rs"), ("inv", "rr"),
    ("id", "sr"), ("comp", "rrr"), ("dres", "srr"), ("dares", "srr"), ("rres", "rsr"),
    ("rares", "rsr"), ("rimg", "rss"), ("oplus", "rrr"), ("apply", "ree"), ("applyTo", "ree"),
    ("dompf", "rs"), ("comppf", "rrr"), ("drespf", "srr"), ("arr", "ri"), ("size", "ri"),
    ("un", "rrr"), ("subset", "rr"), ("=", "rr"), ("tclosure", "rr"), ("total", "ri"),
    ("seq", "r"),
];

/// The claim of a constraint, or `None` if its sort condition fails.
pub fn claim(name: &str, values: &[Value]) -> Option<bool> {
    let (set, int) = (|at: usize| values[at].as_set(), |at: usize| values[at].as_int());
    let integers = |set: &Set| set.iter().map(Value::as_int).collect::<Option<Vec<_>>>();
    Some(match name {
        "=" => values[0] == values[1],
        "in" => set(1)?.contains(&values[0]),
        "set" => set(0).is_some(),
        "integer" => int(0).is_some(),
        "pair" => values[0].as_pair().is_some(),
        "<" => int(0)? < int(1)?,
        "=<" => int(0)? <= int(1)?,
        ">" => int(0)? > int(1)?,
        ">=" => int(0)? >= int(1)?,
        "=:=" => int(0)? == int(1)?,
        "=\\=" => int(0)? != int(1)?,
        "subset" => set(0)?.is_subset(set(1)?),
        "ssubset" => set(0)?.is_subset(set(1)?) && values[0] != values[1],
        "disj" => set(0)?.is_disjoint(set(1)?),
        "un" => set(0)? | set(1)? == *set(2)?,
        "inters" => set(0)? & set(1)? == *set(2)?,
        "diff" => set(0)? - set(1)? == *set(2)?,
        "sdiff" => set(0)? ^ set(1)? == *set(2)?,
        "size" => set(0)?.len() as i64 == int(1)?,
        "smin" => integers(set(0)?).and_then(|all| all.into_iter().min()) == Some(int(1)?),
        "smax" => integers(set(0)?).and_then(|all| all.into_iter().max()) == Some(int(1)?),
        "sum" => {
            let naturals = integers(set(0)?).filter(|all| all.iter().all(|it| *it >= 0));
            naturals.map(|all| all.iter().sum()) == Some(int(1)?)
        }
        _ => {
            let (_, kinds) = ON_RELATIONS.iter().find(|it| it.0 == name).expect("a constraint");
            let fits = |(at, kind)| match kind {
                's' | 'r' => set(at).is_some(),
                'i' => int(at).is_some(),
                _ => true,
            };
            kinds.char_indices().all(fits).then(|| on_relations(name, values) == Some(true))?
        }
    })
}

type Pairs<'a> = Vec<(&'a Value, &'a Value)>;

/// `None` where a relation or a function is none.
fn on_relations(name: &str, values: &[Value]) -> Option<bool> {
    let set = |at: usize| values[at].as_set();
    let relation = |at: usize| set(at)?.iter().map(Value::as_pair).collect::<Option<Pairs>>();
    let domain = |pairs: &Pairs| pairs.iter().map(|it| it.0.clone()).collect::<Set>();
    let function = |at| relation(at).filter(|pairs| domain(pairs).len() == pairs.len());
    let is = |at, pairs: Pairs| {
        Some(*set(at)? == pairs.iter().map(|it| Value::pair(it.0, it.1)).collect())
    };
    let operand = |at| if name.ends_with("pf") { function(at) } else { relation(at) };
    match name {
        "rel" => relation(0).map(|_| true),
        "pfun" => function(0).map(|_| true),
        "dom" | "dompf" => Some(domain(&operand(0)?) == *set(1)?),
        "ran" => Some(*set(1)? == relation(0)?.iter().map(|it| it.1.clone()).collect()),
        "inv" => is(1, relation(0)?.iter().map(|it| (it.1, it.0)).collect()),
        "id" => is(1, set(0)?.iter().map(|it| (it, it)).collect()),
        "comp" | "comppf" => {
            let (left, right) = (operand(0)?, operand(1)?);
            let joined =
                left.iter().flat_map(|l| right.iter().filter(|r| r.0 == l.1).map(|r| (l.0, r.1)));
            is(2, joined.collect())
        }
        "dres" | "drespf" | "dares" => {
            let (chosen, keeps) = (set(0)?, name != "dares");
            is(2, operand(1)?.into_iter().filter(|it| chosen.contains(it.0) == keeps).collect())
        }
        "rres" | "rares" => {
            let (chosen, keeps) = (set(1)?, name == "rres");
            is(2, relation(0)?.into_iter().filter(|it| chosen.contains(it.1) == keeps).collect())
        }
        "rimg" => {
            let (pairs, chosen) = (relation(0)?, set(1)?);
            Some(
                *set(2)?
                    == pairs
                        .iter()
                        .filter(|it| chosen.contains(it.0))
                        .map(|it| it.1.clone())
                        .collect(),
            )
        }
        "oplus" => {
            let replaced = domain(&relation(1)?);
            let kept = relation(0)?.into_iter().filter(|it| !replaced.contains(it.0));
            is(2, kept.chain(relation(1)?).collect())
        }
        "apply" => Some(function(0)?.contains(&(&values[1], &values[2]))),
        "applyTo" => Some(apply_to(&values[0], &values[1])? == values[2]),
        "arr" => {
            let length = values[1].as_int()?;
            Some(length > 0 && domain(&function(0)?).into_iter().eq((1..=length).map(Value::Int)))
        }
        "seq" => {
            let length = set(0)?.len() as i64;
            Some(domain(&function(0)?).into_iter().eq((1..=length).map(Value::Int)))
        }
        "total" => {
            let amounts = relation(0)?.into_iter().map(|it| it.1.as_int());
            Some(amounts.sum::<Option<i64>>()? == values[1].as_int()?)
        }
        "tclosure" => {
            let mut pairs = relation(0)?;
            for middle in &domain(&pairs) {
                for before in pairs.clone().into_iter().filter(|it| it.1 == middle) {
                    let after = pairs.iter().filter(|it| it.0 == middle);
                    pairs.extend(after.map(|it| (before.0, it.1)).collect::<Pairs>());
                }
                pairs.sort();
                pairs.dedup();
            }
            is(1, pairs)
        }
        _ => unreachable!("{name} is no constraint"),
    }
}

/// The only value that a relation gives to `first`.
pub fn apply_to(relation: &Value, first: &Value) -> Option<Value> {
    let mut pairs = relation.as_set()?.iter().map(Value::as_pair).collect::<Option<Pairs>>()?;
    pairs.retain(|pair| pair.0 == first);
    (pairs.len() == 1).then(|| pairs[0].1.clone())
}
