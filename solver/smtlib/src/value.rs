//! The values of SMT-LIB's sorts, in a form in which equal values are equal as data.

use crate::reader::{quote_symbol, quote_text};
use crate::sort::{Datatype, Sort, applied};
use dashu_int::IBig;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The most values of a sort that are gone through one by one.
const MAX_LISTED: u64 = 64;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Bool(bool),
    Int(IBig),
    Text(Rc<str>),
    /// Of a declared sort.
    Abstract(usize),
    /// The position of a constructor, and its fields. Tuples have one constructor, and so have
    /// arrays with [`cells`].
    Data(usize, Rc<[Value]>),
    Set(Rc<BTreeSet<Value>>),
    /// What most places hold, and the places that hold something else.
    Array(Rc<(Value, BTreeMap<Value, Value>)>),
}

/// The indices of an array that is held as the tuple of its elements. One whose elements can have
/// only one value needs no cell.
pub fn cells(array: &Sort) -> Option<Vec<Value>> {
    let Sort::Array(parts) = array else { return None };
    if parts[1].count() == Some(1) { Some(Vec::new()) } else { all_values(&parts[0]) }
}

/// The sorts of the fields of a constructor, of a tuple, or of an array with cells.
pub fn field_sorts(sort: &Sort, constructor: usize) -> Vec<Sort> {
    match sort {
        Sort::Data(datatype) => datatype.constructors()[constructor].fields.clone(),
        Sort::Array(parts) => vec![parts[1].clone(); cells(sort).map_or(0, |it| it.len())],
        _ => sort.arguments().to_vec(),
    }
}

/// Every value of a sort that has few.
pub fn all_values(sort: &Sort) -> Option<Vec<Value>> {
    sort.count().filter(|&count| count <= MAX_LISTED)?;
    values_from(sort, MAX_LISTED as usize, &all_values)
}

/// Every value of a sort, given those of its parts, unless they are over `limit`.
pub fn values_from(
    sort: &Sort,
    limit: usize,
    of_part: &dyn Fn(&Sort) -> Option<Vec<Value>>,
) -> Option<Vec<Value>> {
    let constructed = |constructor: usize| {
        let mut rows = vec![Vec::new()];
        for field in field_sorts(sort, constructor) {
            let values = of_part(&field).filter(|it| it.len() * rows.len() <= limit)?;
            let extend = |row: &Vec<Value>| {
                values.iter().map(|it| [&row[..], std::slice::from_ref(it)].concat()).collect()
            };
            rows = rows.iter().flat_map::<Vec<_>, _>(extend).collect();
        }
        Some(rows.into_iter().map(|row| Value::Data(constructor, row.into())).collect::<Vec<_>>())
    };
    match sort {
        Sort::Bool => Some(vec![Value::Bool(false), Value::Bool(true)]),
        Sort::Tuple(_) => constructed(0),
        Sort::Array(_) => cells(sort).and_then(|_| constructed(0)),
        Sort::Data(datatype) if !datatype.is_recursive() => {
            let all = (0..datatype.constructors().len()).map(constructed);
            Some(all.collect::<Option<Vec<_>>>()?.concat())
        }
        Sort::Set(element) => {
            let elements = of_part(element).filter(|it| it.len() <= limit.ilog2() as usize)?;
            let subset = |bits: usize| {
                let chosen = elements.iter().enumerate().filter(|it| bits >> it.0 & 1 == 1);
                Value::set(chosen.map(|it| it.1.clone()))
            };
            Some((0..1 << elements.len()).map(subset).collect())
        }
        _ => None,
    }
}

/// Some value of the sort. A datatype whose constructors all need one of its values has none.
pub fn simplest(sort: &Sort, within: &mut Vec<Rc<Datatype>>) -> Option<Value> {
    let constructed = |constructor: usize, within: &mut Vec<Rc<Datatype>>| {
        let fields = field_sorts(sort, constructor);
        let fields = fields.iter().map(|it| simplest(it, within)).collect::<Option<_>>()?;
        Some(Value::Data(constructor, fields))
    };
    setcert_certificate::budget::draw(1);
    match sort {
        Sort::Bool => Some(Value::Bool(false)),
        Sort::Int => Some(Value::Int(IBig::ZERO)),
        Sort::String => Some(Value::Text("".into())),
        Sort::Declared(_) | Sort::Parameter(_) => Some(Value::Abstract(0)),
        Sort::Set(_) => Some(Value::set([])),
        Sort::Array(parts) if cells(sort).is_none() => {
            Some(Value::array(simplest(&parts[1], within)?, BTreeMap::new()))
        }
        Sort::Tuple(_) | Sort::Array(_) => constructed(0, within),
        Sort::Data(datatype) if within.contains(datatype) => None,
        Sort::Data(datatype) => {
            within.push(datatype.clone());
            let value = (0..datatype.constructors().len()).find_map(|at| constructed(at, within));
            within.pop();
            value
        }
    }
}

impl Value {
    /// Datatypes without values are refused when they are declared.
    pub fn default_of(sort: &Sort) -> Value {
        simplest(sort, &mut Vec::new()).unwrap_or(Value::Abstract(0))
    }

    pub fn set(elements: impl IntoIterator<Item = Value>) -> Value {
        Value::Set(Rc::new(elements.into_iter().collect()))
    }

    pub fn tuple(fields: impl IntoIterator<Item = Value>) -> Value {
        Value::Data(0, fields.into_iter().collect())
    }

    pub fn array(usual: Value, mut others: BTreeMap<Value, Value>) -> Value {
        others.retain(|_, element| *element != usual);
        Value::Array(Rc::new((usual, others)))
    }

    pub fn is_true(&self) -> bool {
        *self == Value::Bool(true)
    }

    pub fn number(&self) -> IBig {
        if let Value::Int(integer) = self { integer.clone() } else { IBig::ZERO }
    }

    pub fn fields(&self) -> &[Value] {
        if let Value::Data(_, fields) = self { fields } else { &[] }
    }

    pub fn members(&self) -> &BTreeSet<Value> {
        const NONE: &BTreeSet<Value> = &BTreeSet::new();
        if let Value::Set(members) = self { members } else { NONE }
    }

    /// How many members of sets it has when it is written out.
    pub fn extent(&self) -> usize {
        let parts = self.members().iter().chain(self.fields());
        self.members().len() + parts.map(Value::extent).sum::<usize>()
    }

    /// In SMT-LIB.
    pub fn show(&self, sort: &Sort) -> String {
        let parts = sort.arguments();
        let stored = |usual: &Value, places: &mut dyn Iterator<Item = (&Value, &Value)>| {
            let place = |(index, element): (&Value, &Value)| {
                format!(" {} {})", index.show(&parts[0]), element.show(&parts[1]))
            };
            let places: Vec<String> = places.filter(|it| it.1 != usual).map(place).collect();
            let (opened, usual) = ("(store ".repeat(places.len()), usual.show(&parts[1]));
            format!("{opened}((as const {sort}) {usual}){}", places.concat())
        };
        match (self, sort) {
            (Value::Bool(truth), _) => truth.to_string(),
            (Value::Int(integer), _) if *integer < IBig::ZERO => format!("(- {})", -integer),
            (Value::Int(integer), _) => integer.to_string(),
            (Value::Text(text), _) => quote_text(text),
            (Value::Abstract(number), _) => {
                format!(
                    "(as {} {sort})",
                    quote_symbol(&format!("{}{number}", abstract_prefix(sort)))
                )
            }
            (Value::Set(members), _) => {
                let single = |member: &Value| format!("(set.singleton {})", member.show(&parts[0]));
                let mut singles: Vec<String> = members.iter().map(single).collect();
                let Some(last) = singles.pop() else { return format!("(as set.empty {sort})") };
                let opened: String = singles.iter().map(|it| format!("(set.union {it} ")).collect();
                format!("{opened}{last}{}", ")".repeat(singles.len()))
            }
            (Value::Array(array), _) => stored(&array.0, &mut array.1.iter()),
            (Value::Data(_, elements), Sort::Array(_)) => {
                let usual = elements.first().cloned().unwrap_or(Value::default_of(&parts[1]));
                stored(&usual, &mut cells(sort).unwrap_or_default().iter().zip(&elements[..]))
            }
            (Value::Data(constructor, fields), _) => {
                let sorts = field_sorts(sort, *constructor);
                let shown: Vec<_> = fields.iter().zip(&sorts).map(|it| it.0.show(it.1)).collect();
                let name = match sort.constructors().get(*constructor) {
                    None if fields.is_empty() => "tuple.unit".into(),
                    None => "tuple".into(),
                    Some(it) if parts.iter().all(|part| sorts.contains(part)) => {
                        quote_symbol(&it.name)
                    }
                    Some(it) => format!("(as {} {sort})", quote_symbol(&it.name)),
                };
                applied(&name, &shown)
            }
        }
    }
}

/// How the names of a declared sort's values start.
pub fn abstract_prefix(sort: &Sort) -> String {
    format!("@{}_", sort.to_string().replace('|', ""))
}
