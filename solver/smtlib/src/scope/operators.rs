//! The theories' operators: their spellings, which sorts each takes, and what it stands for.

use crate::expression::{Expr, Expressions, Op, Origin};
use crate::sort::{NULL, SOME, Sort};

/// The names that no script may declare.
pub const CORE: [&str; 10] =
    ["true", "false", "not", "and", "or", "=>", "xor", "=", "distinct", "ite"];

#[rustfmt::skip]
const OTHERS: [&str; 38] = [
    "+", "-", "*", "div", "mod", "abs", "<", "<=", ">", ">=", "tuple", "tuple.unit", "select",
    "store", "set.singleton", "set.insert", "set.member", "set.subset", "set.union", "set.inter",
    "set.minus", "set.card", "set.complement", "set.choose", "set.is_empty", "set.is_singleton",
    "set.range", "rel.join", "rel.transpose", "rel.product", "rel.iden", "rel.tclosure",
    "rel.join_image", "rel.project", "rel.group", "nullable.is_null", "nullable.is_some",
    "nullable.val",
];

/// The current name for one of CVC4's or z3's.
pub fn respell(name: &str) -> &str {
    match name {
        "union" => "set.union",
        "intersection" | "set.intersect" => "set.inter",
        "setminus" | "set.difference" => "set.minus",
        "member" | "set.in" => "set.member",
        "subset" => "set.subset",
        "emptyset" => "set.empty",
        "singleton" => "set.singleton",
        "insert" => "set.insert",
        "card" | "set.size" => "set.card",
        "univset" => "set.universe",
        "complement" => "set.complement",
        "choose" => "set.choose",
        "is_singleton" => "set.is_singleton",
        "comprehension" => "set.comprehension",
        "join" => "rel.join",
        "product" => "rel.product",
        "transpose" => "rel.transpose",
        "tclosure" => "rel.tclosure",
        "iden" => "rel.iden",
        "join_image" => "rel.join_image",
        "mkTuple" => "tuple",
        "tupSel" => "tuple.select",
        "implies" => "=>",
        _ => name,
    }
}

pub fn is_operator(name: &str) -> bool {
    CORE.contains(&name) || OTHERS.contains(&name)
}

/// The application of an operator, or `None` if it does not take these arguments.
pub fn operator(terms: &mut Expressions, name: &str, arguments: &[Expr]) -> Option<Expr> {
    let sorts = terms.sorts(arguments);
    let common = sorts.first().filter(|&first| sorts.iter().all(|sort| sort == first));
    match (name, arguments, common) {
        ("true" | "false", [], _) => Some(terms.truth(name == "true")),
        ("and" | "or", [], _) => Some(terms.truth(name == "and")),
        ("tuple", ..) | ("tuple.unit", [], _) => Some(terms.tuple(arguments)),
        ("ite", [_, _, _], _) if sorts[0] == Sort::Bool && sorts[1] == sorts[2] => {
            Some(terms.make(Op::Ite, arguments, sorts[1].clone()))
        }
        ("=", [_, _, ..], Some(_)) => Some(chain(terms, Op::Equal, arguments)),
        ("distinct", [_, _, ..], Some(_)) => Some(terms.formula(Op::Distinct, arguments)),
        ("select" | "store", ..) => array(terms, name, arguments, &sorts),
        ("nullable.is_null" | "nullable.is_some" | "nullable.val", &[operand], _) => {
            sorts[0].nullable()?;
            Some(match name {
                "nullable.is_null" => terms.formula(Op::Is(NULL), arguments),
                "nullable.is_some" => terms.formula(Op::Is(SOME), arguments),
                _ => terms.field(operand, SOME, 0),
            })
        }
        ("set.range", [_, _], Some(Sort::Int)) => {
            Some(terms.make(Op::Range, arguments, Sort::Int.set()))
        }
        ("rel.project" | "rel.group", ..) => indexed(terms, name, &[], arguments),
        ("rel.join_image", &[relation, count], _) => join_image(terms, relation, count),
        _ if name.starts_with("set.") => set_operator(terms, name, arguments, &sorts),
        _ if name.starts_with("rel.") => relational_operator(terms, name, arguments, &sorts),
        (_, _, Some(Sort::Bool)) => connective(terms, name, arguments),
        (_, _, Some(Sort::Int)) => arithmetic(terms, name, arguments),
        _ => None,
    }
}

fn chain(terms: &mut Expressions, op: Op, arguments: &[Expr]) -> Expr {
    let links: Vec<Expr> = arguments.windows(2).map(|it| terms.formula(op.clone(), it)).collect();
    if let [only] = links[..] { only } else { terms.formula(Op::And, &links) }
}

fn connective(terms: &mut Expressions, name: &str, arguments: &[Expr]) -> Option<Expr> {
    Some(match (name, arguments) {
        ("not", &[formula]) => terms.not(formula),
        ("and", _) => terms.formula(Op::And, arguments),
        ("or", _) => terms.formula(Op::Or, arguments),
        ("=>", [premises @ .., conclusion]) if !premises.is_empty() => {
            let cases = premises.iter().map(|&premise| terms.not(premise));
            let cases: Vec<Expr> = cases.chain([*conclusion]).collect();
            terms.formula(Op::Or, &cases)
        }
        ("xor", [_, _, ..]) => {
            arguments.iter().copied().reduce(|a, b| terms.formula(Op::Distinct, &[a, b]))?
        }
        _ => return None,
    })
}

fn arithmetic(terms: &mut Expressions, name: &str, arguments: &[Expr]) -> Option<Expr> {
    let reversed = || arguments.iter().rev().copied().collect::<Vec<_>>();
    Some(match (name, arguments) {
        ("-", &[operand]) => match &terms[operand].op {
            Op::Numeral(value) => terms.numeral(-value),
            _ => {
                let zero = terms.numeral(0);
                terms.make(Op::Subtract, &[zero, operand], Sort::Int)
            }
        },
        ("+", _) => terms.make(Op::Add, arguments, Sort::Int),
        ("-", _) => terms.make(Op::Subtract, arguments, Sort::Int),
        ("*", _) => terms.make(Op::Multiply, arguments, Sort::Int),
        ("div", [_, _, ..]) | ("mod", [_, _]) => {
            let (op, name) =
                if name == "div" { (Op::Quotient, "div") } else { (Op::Remainder, "mod") };
            arguments.iter().copied().reduce(|dividend, divisor| {
                let by_zero = terms.apply(Origin::Unspecified(name), &[dividend], Sort::Int);
                terms.make(op.clone(), &[dividend, divisor, by_zero], Sort::Int)
            })?
        }
        ("abs", &[operand]) => {
            let (zero, negated) = (terms.numeral(0), arithmetic(terms, "-", arguments)?);
            let is_negative = terms.formula(Op::Less, &[operand, zero]);
            terms.make(Op::Ite, &[is_negative, negated, operand], Sort::Int)
        }
        ("<", [_, _, ..]) => chain(terms, Op::Less, arguments),
        ("<=", [_, _, ..]) => chain(terms, Op::AtMost, arguments),
        (">", [_, _, ..]) => chain(terms, Op::Less, &reversed()),
        (">=", [_, _, ..]) => chain(terms, Op::AtMost, &reversed()),
        _ => return None,
    })
}

/// z3 reads and changes a set as an array.
fn array(terms: &mut Expressions, name: &str, arguments: &[Expr], sorts: &[Sort]) -> Option<Expr> {
    let (whole, rest) = sorts.split_first()?;
    Some(match (name, whole, arguments) {
        ("select", Sort::Array(parts), _) if rest == &parts[..1] => {
            terms.make(Op::Read, arguments, parts[1].clone())
        }
        ("store", Sort::Array(parts), _) if rest == &parts[..] => {
            terms.make(Op::Store, arguments, whole.clone())
        }
        ("select", Sort::Set(_), &[set, element]) => {
            operator(terms, "set.member", &[element, set])?
        }
        ("store", Sort::Set(_), &[set, element, is_in]) => {
            let single = operator(terms, "set.singleton", &[element])?;
            let with = operator(terms, "set.union", &[set, single])?;
            let without = operator(terms, "set.minus", &[set, single])?;
            match terms[is_in].op {
                Op::Truth(true) => with,
                Op::Truth(false) => without,
                _ => operator(terms, "ite", &[is_in, with, without])?,
            }
        }
        _ => return None,
    })
}

fn set_operator(
    terms: &mut Expressions,
    name: &str,
    arguments: &[Expr],
    sorts: &[Sort],
) -> Option<Expr> {
    let (set, others) = sorts.split_last()?;
    if let ("set.singleton", [_]) = (name, arguments) {
        return Some(terms.listed(arguments, set.clone().set()));
    }
    let element = set.element()?;
    let [are_elements, are_sets] = [element, set].map(|it| others.iter().all(|sort| sort == it));
    let mut nested = |op: Op| {
        arguments.iter().copied().reduce(|a, b| terms.make(op.clone(), &[a, b], set.clone()))
    };
    Some(match (name, arguments) {
        ("set.union", [_, _, ..]) if are_sets => nested(Op::Union)?,
        ("set.inter", [_, _, ..]) if are_sets => nested(Op::Inter)?,
        ("set.minus", [_, _, ..]) if are_sets => nested(Op::Minus)?,
        ("set.insert", [_, _, ..]) if are_elements => {
            terms.make(Op::Insert, arguments, set.clone())
        }
        ("set.member", [_, _]) if are_elements => terms.formula(Op::Member, arguments),
        ("set.subset", [_, _]) if are_sets => terms.formula(Op::Subset, arguments),
        ("set.card", [_]) => terms.make(Op::Card, arguments, Sort::Int),
        ("set.complement", &[operand]) => {
            let universe = terms.apply(Origin::Universe, &[], set.clone());
            terms.make(Op::Minus, &[universe, operand], set.clone())
        }
        ("set.choose", &[operand]) => {
            let choice = terms.apply(Origin::Unspecified("choose"), arguments, element.clone());
            terms.make(Op::Choose, &[choice, operand], element.clone())
        }
        ("set.is_empty", &[operand]) => {
            let empty = terms.listed(&[], set.clone());
            terms.formula(Op::Equal, &[operand, empty])
        }
        ("set.is_singleton", [_]) => {
            let sides = [terms.make(Op::Card, arguments, Sort::Int), terms.numeral(1)];
            terms.formula(Op::Equal, &sides)
        }
        _ => return None,
    })
}

fn relational_operator(
    terms: &mut Expressions,
    name: &str,
    arguments: &[Expr],
    sorts: &[Sort],
) -> Option<Expr> {
    let columns: Vec<&[Sort]> = sorts.iter().map(Sort::columns).collect::<Option<_>>()?;
    let (op, result) = match (name, &columns[..]) {
        ("rel.transpose", [all]) => (Op::Transpose, all.iter().rev().cloned().collect()),
        ("rel.product", [left, right]) => (Op::Product, [*left, *right].concat()),
        ("rel.join", [[left @ .., last], [first, right @ ..]])
            if last == first && left.len() + right.len() > 0 =>
        {
            (Op::Join, [left, right].concat())
        }
        ("rel.iden", [[only]]) => (Op::Identity, vec![only.clone(); 2]),
        ("rel.tclosure", [both @ [from, to]]) if from == to => (Op::Closure, both.to_vec()),
        _ => return None,
    };
    Some(terms.make(op, arguments, Sort::relation(&result)))
}

fn join_image(terms: &mut Expressions, relation: Expr, count: Expr) -> Option<Expr> {
    let (Some([first, _]), Op::Numeral(count)) = (terms[relation].sort.columns(), &terms[count].op)
    else {
        return None;
    };
    let sort = Sort::relation(std::slice::from_ref(first));
    Some(match usize::try_from(count).ok()? {
        0 => terms.apply(Origin::Universe, &[], sort),
        count => terms.make(Op::JoinImage(count), &[relation], sort),
    })
}

pub fn is_indexed(name: &str) -> bool {
    ["tuple.select", "tuple.update", "tuple.project", "divisible"].contains(&name)
        || ["rel.project", "rel.group", "rel.table_join"].contains(&name)
}

/// The application of `(_ name indices...)`.
pub fn indexed(
    terms: &mut Expressions,
    name: &str,
    indices: &[usize],
    arguments: &[Expr],
) -> Option<Expr> {
    let sort = terms[*arguments.first()?].sort.clone();
    let column = |terms: &mut Expressions, row: Expr, at: usize| {
        (at < terms[row].sort.fields()?.len()).then(|| terms.field(row, 0, at))
    };
    Some(match (name, indices, arguments) {
        ("tuple.select", &[at], &[row]) => column(terms, row, at)?,
        ("tuple.update", &[at], &[row, new]) if *sort.fields()?.get(at)? == terms[new].sort => {
            let field = |it| if it == at { new } else { terms.field(row, 0, it) };
            let fields: Vec<Expr> = (0..sort.arguments().len()).map(field).collect();
            terms.tuple(&fields)
        }
        ("tuple.project", _, &[row]) if sort.fields().is_some() => {
            let fields: Option<Vec<_>> = indices.iter().map(|&at| column(terms, row, at)).collect();
            terms.tuple(&fields?)
        }
        ("divisible", &[divisor], &[number]) if divisor > 0 => {
            let (divisor, zero) = (terms.numeral(divisor), terms.numeral(0));
            let remainder = operator(terms, "mod", &[number, divisor])?;
            terms.formula(Op::Equal, &[remainder, zero])
        }
        ("rel.project", _, &[relation]) => {
            let row = terms.variable(sort.element()?.clone());
            let kept = indexed(terms, "tuple.project", indices, &[row])?;
            terms.make(Op::Map, &[row, kept, relation], terms[kept].sort.clone().set())
        }
        ("rel.group", _, [_]) => {
            let width = sort.columns()?.len();
            indices.iter().all(|&at| at < width).then_some(())?;
            terms.make(Op::Group(indices.into()), arguments, sort.set())
        }
        ("rel.table_join", _, [_, _]) if indices.len().is_multiple_of(2) => {
            let (product, width) =
                (operator(terms, "rel.product", arguments)?, sort.columns()?.len());
            let sort = terms[product].sort.clone();
            let (row, mut tests) = (terms.variable(sort.element()?.clone()), Vec::new());
            for pair in indices.chunks(2) {
                let left = column(terms, row, pair[0]).filter(|_| pair[0] < width)?;
                let right = column(terms, row, pair[1].checked_add(width)?)?;
                tests.push(operator(terms, "=", &[left, right])?);
            }
            let test = operator(terms, "and", &tests)?;
            terms.make(Op::Filter, &[row, test, product], sort)
        }
        _ => return None,
    })
}
