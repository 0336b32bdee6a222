//! From the model of a goal to that of the script.

use super::layout::is_unboxed;
use crate::expression::Function;
use crate::model::{MAX_MEMBERS, Model, Table};
use crate::sort::{NULL, SOME, Sort};
use crate::value::{Value, cells, field_sorts};
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::budget;
use setcert_certificate::logic::Value as Held;
use std::rc::Rc;

/// A value that is not of the kind that its sort asks for stands for a new one of that sort.
#[derive(Default)]
struct Decoder {
    model: Model,
    strays: FxHashMap<(Sort, Held), Value>,
    greatest: IBig,
    texts: FxHashSet<Rc<str>>,
    /// How deep the last new value of a recursive datatype was.
    depth: usize,
}

/// `literals` are the script's own numbers and strings, from which new values must differ too.
pub fn decode(
    functions: &[(Rc<Function>, String)],
    values: Vec<(String, Held)>,
    literals: &[Value],
) -> Model {
    let (values, mut decoder) = (FxHashMap::from_iter(values), Decoder::default());
    values.values().for_each(|value| decoder.note(value));
    for literal in literals {
        match literal {
            Value::Text(text) => drop(decoder.texts.insert(text.clone())),
            _ => decoder.greatest = literal.number().max(decoder.greatest),
        }
    }
    for (function, name) in functions {
        let Some(held) = values.get(name) else { continue };
        match decoder.table(function, held) {
            Some(table) => drop(decoder.model.tables.insert(function.clone(), table)),
            None => drop(decoder.model.too_large.insert(function.clone())),
        }
    }
    decoder.model
}

fn items(list: &Held, count: usize) -> Option<Vec<&Held>> {
    if count == 1 {
        return Some(vec![list]);
    }
    let (mut items, mut rest) = (Vec::new(), list);
    while let Some([item, tail]) = rest.as_cons() {
        items.push(item);
        rest = tail;
    }
    (*rest == Held::Nil && items.len() == count).then_some(items)
}

impl Decoder {
    fn note(&mut self, held: &Held) {
        budget::draw(1);
        match held {
            Held::Int(integer) if *integer > self.greatest => self.greatest = integer.clone(),
            Held::Str(text) => drop(self.texts.insert(text.clone())),
            Held::Compound(_, node) => node.parts.iter().for_each(|it| self.note(it)),
            Held::Cons(node) => node.parts.iter().for_each(|it| self.note(it)),
            Held::Set(node) => {
                node.parts.runs().last().inspect(|run| self.note(&Held::Int(run.1.clone())));
                node.parts.others().iter().for_each(|it| self.note(it));
            }
            _ => {}
        }
    }

    /// There is none if it has too large a set.
    fn table(&mut self, function: &Function, held: &Held) -> Option<Table> {
        let value = self.value(held, &function.representation())?;
        let entry = |row: &Value| match row.fields() {
            [arguments, result] if function.is_table() => {
                (arguments.fields().to_vec(), result.clone())
            }
            arguments => (arguments.to_vec(), Value::Bool(true)),
        };
        Some(match function.parameters.is_empty() {
            true => Table::from([(Vec::new(), value)]),
            false => value.members().iter().map(entry).collect(),
        })
    }

    fn value(&mut self, held: &Held, sort: &Sort) -> Option<Value> {
        budget::draw(1);
        Some(match (sort, held) {
            (Sort::Bool, _) => {
                Value::Bool(matches!(held, Held::Compound(name, _) if &**name == "true"))
            }
            (Sort::Int, Held::Int(integer)) => Value::Int(integer.clone()),
            (Sort::String, Held::Str(text)) => Value::Text(text.clone()),
            (Sort::Set(_), Held::Set(node)) if node.parts.size() > MAX_MEMBERS.into() => {
                return None;
            }
            (Sort::Set(element), Held::Set(node)) => Value::set(
                node.parts
                    .elements()
                    .map(|it| self.value(&it, element))
                    .collect::<Option<Vec<_>>>()?,
            ),
            (Sort::Array(parts), _)
                if let (None, Some((usual, others))) = (cells(sort), held.as_pair()) =>
            {
                let others = self.value(others, &Sort::relation(&parts[..]))?;
                let others = others
                    .members()
                    .iter()
                    .map(|it| (it.fields()[0].clone(), it.fields()[1].clone()));
                Value::array(self.value(usual, &parts[1])?, others.collect())
            }
            (_, Held::Compound(name, _)) if is_unboxed(sort) && &**name == "null" => {
                Value::Data(NULL, [].into())
            }
            _ if is_unboxed(sort) => self.constructed(sort, SOME, &[held])?,
            (Sort::Data(_), Held::Compound(name, node))
                if let Some(at) =
                    name.get(1..).and_then(|it| it.split('_').next()?.parse::<usize>().ok())
                    && name.contains('_')
                    && sort
                        .constructors()
                        .get(at)
                        .is_some_and(|it| it.fields.len() == node.parts.len()) =>
            {
                self.constructed(sort, at, &Vec::from_iter(&node.parts))?
            }
            _ if (sort.fields().is_some() || cells(sort).is_some())
                && let Some(fields) = items(held, field_sorts(sort, 0).len()) =>
            {
                self.constructed(sort, 0, &fields)?
            }
            _ => {
                let key = (sort.clone(), held.clone());
                if !self.strays.contains_key(&key) {
                    let new = self.new_value(sort, &mut Vec::new());
                    self.strays.insert(key.clone(), new.unwrap_or_else(|| Value::default_of(sort)));
                }
                self.strays[&key].clone()
            }
        })
    }

    fn constructed(&mut self, sort: &Sort, constructor: usize, fields: &[&Held]) -> Option<Value> {
        let fields = fields.iter().zip(field_sorts(sort, constructor));
        Some(Value::Data(
            constructor,
            fields.map(|it| self.value(it.0, &it.1)).collect::<Option<_>>()?,
        ))
    }

    /// A value that the model does not have yet, if the sort has room.
    fn new_value(&mut self, sort: &Sort, within: &mut Vec<Sort>) -> Option<Value> {
        match sort {
            Sort::Int => {
                self.greatest += 1;
                Some(Value::Int(self.greatest.clone()))
            }
            Sort::String => {
                let texts =
                    (self.texts.len()..).map(|number| Rc::<str>::from(format!("s{number}")));
                texts.into_iter().find(|text| self.texts.insert(text.clone())).map(Value::Text)
            }
            Sort::Declared(_) => {
                let size = self.model.sizes.entry(sort.clone()).or_default();
                Some(Value::Abstract(std::mem::replace(size, *size + 1)))
            }
            Sort::Set(element) => Some(Value::set([self.new_value(element, within)?])),
            Sort::Array(parts) if cells(sort).is_none() => {
                Some(Value::array(self.new_value(&parts[1], within)?, Default::default()))
            }
            _ if *sort == Sort::Bool || within.contains(sort) => None,
            _ => {
                within.push(sort.clone());
                let new = around(sort, &mut |field| self.new_value(field, within));
                within.pop();
                new.or_else(|| self.deeper(sort))
            }
        }
    }

    /// For a datatype that is infinite only by holding itself.
    fn deeper(&mut self, sort: &Sort) -> Option<Value> {
        const BEYOND_MOST_TERMS: usize = 8;
        self.depth += 1;
        (0..self.depth + BEYOND_MOST_TERMS).try_fold(Value::default_of(sort), |inner, _| {
            around(sort, &mut |field| (field == sort).then(|| inner.clone()))
        })
    }
}

/// A value with the first field that `make` has a value for, and defaults in the others.
fn around(sort: &Sort, make: &mut dyn FnMut(&Sort) -> Option<Value>) -> Option<Value> {
    (0..sort.constructors().len().max(1)).find_map(|constructor| {
        let sorts = field_sorts(sort, constructor);
        let (at, field) = sorts.iter().enumerate().find_map(|(at, it)| Some((at, make(it)?)))?;
        let mut fields: Vec<Value> = sorts.iter().map(Value::default_of).collect();
        fields[at] = field;
        Some(Value::Data(constructor, fields.into()))
    })
}
