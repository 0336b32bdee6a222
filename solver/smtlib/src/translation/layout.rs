//! How the values of each sort are held in the goal language.

use crate::expression::Function;
use crate::sort::Sort;
use crate::value::{Value, all_values, cells, field_sorts};
use setcert_certificate::budget;

/// Past so many values, a finite sort is listed, since the prover then counts them at once.
const MAX_DESCRIBED: usize = 4;

/// How much a goal says about the sorts of its variables.
#[derive(Clone, Copy, PartialEq)]
pub enum Typing {
    /// Nothing of members whose sort is infinite. A member of the wrong kind then stands for a new
    /// value, which nearly always gives a model of the script, at much less cost.
    Lean,
    Full,
}

impl Function {
    /// Whether it is held as a set of pairs of arguments and results. A predicate is the set of
    /// the arguments on which it holds.
    pub fn is_table(&self) -> bool {
        !self.parameters.is_empty()
            && (self.result != Sort::Bool || matches!(self.parameters.last(), Some(Sort::Set(_))))
    }

    /// The sort of its variable.
    pub fn representation(&self) -> Sort {
        match &self.parameters[..] {
            [] => self.result.clone(),
            all if self.is_table() => {
                Sort::relation(&[Sort::Tuple(all.into()), self.result.clone()])
            }
            all => Sort::relation(all),
        }
    }
}

/// A tuple is a list. One of a single field is that field, so that `cp` and `rimg` apply to it.
pub fn tuple(fields: &[String]) -> String {
    if let [only] = fields { only.clone() } else { format!("[{}]", fields.join(",")) }
}

/// The letters of a name that the goal language allows after a prefix.
pub fn letters(name: &str) -> String {
    name.chars().take(40).map(|it| if it.is_ascii_alphanumeric() { it } else { '_' }).collect()
}

/// Whether it is a `Nullable` whose values are `null` and those of its argument.
pub fn is_unboxed(sort: &Sort) -> bool {
    fn may_be_null(sort: &Sort) -> bool {
        match sort {
            Sort::Tuple(fields) => matches!(&fields[..], [only] if may_be_null(only)),
            Sort::Array(_) => true,
            _ => sort.nullable().is_some(),
        }
    }
    sort.nullable().is_some_and(|inner| !may_be_null(inner))
}

/// The prefix keeps a constructor's name apart from those of the goal language.
pub fn constructed(sort: &Sort, constructor: usize, fields: &[String]) -> String {
    match (sort.constructors().get(constructor), fields) {
        (None, _) => tuple(fields),
        (_, []) if is_unboxed(sort) => "null".into(),
        (_, [only]) if is_unboxed(sort) => only.clone(),
        (Some(it), []) => format!("c{constructor}_{}", letters(&it.name)),
        (Some(it), _) => format!("c{constructor}_{}({})", letters(&it.name), fields.join(",")),
    }
}

/// For a value that has only Booleans and constructors.
fn literal(value: &Value, sort: &Sort) -> Option<String> {
    match value {
        Value::Bool(truth) => Some(truth.to_string()),
        Value::Data(constructor, fields) => {
            let fields =
                fields.iter().zip(field_sorts(sort, *constructor)).map(|it| literal(it.0, &it.1));
            Some(constructed(sort, *constructor, &fields.collect::<Option<Vec<_>>>()?))
        }
        _ => None,
    }
}

pub fn exists(variables: &[String], body: String) -> String {
    if variables.is_empty() { body } else { format!("exists([{}],{body})", variables.join(",")) }
}

/// Gives out the names of variables.
#[derive(Default)]
pub struct Namer(usize);

impl Namer {
    pub fn fresh(&mut self) -> String {
        self.0 += 1;
        format!("T{}", self.0)
    }

    pub fn several(&mut self, count: usize) -> Vec<String> {
        (0..count).map(|_| self.fresh()).collect()
    }

    /// That `value` has the sort, unless any value will do. Only the top of a recursive
    /// datatype's value is described, and a field when it is selected.
    pub fn typed(&mut self, value: &str, sort: &Sort, typing: Typing) -> Option<String> {
        budget::draw(10);
        Some(match sort {
            Sort::Bool => format!("({value} = false or {value} = true)"),
            Sort::Int => format!("integer({value})"),
            Sort::String => format!("dec({value},str)"),
            Sort::Declared(_) | Sort::Parameter(_) => return None,
            Sort::Set(element) => match self.members(value, element, typing) {
                Some(members) => members,
                None => format!("set({value})"),
            },
            Sort::Array(parts) if cells(sort).is_none() => {
                let [usual, others, element] = [(); 3].map(|()| self.fresh());
                let mut facts = vec![format!(
                    "{value} = [{usual},{others}] & pfun({others}) & \
                     foreach([_,{element}] in {others},{element} neq {usual})"
                )];
                facts.extend(self.part(&usual, &parts[1], typing));
                facts.extend(self.members(&others, &Sort::Tuple(parts[..].into()), typing));
                exists(&[usual, others], facts.join(" & "))
            }
            _ if is_unboxed(sort) => {
                format!("({value} = null or {})", self.part(value, &sort.arguments()[0], typing)?)
            }
            _ => {
                let case = |constructor: usize| {
                    let sorts = field_sorts(sort, constructor);
                    let fields = self.several(sorts.len());
                    let mut facts =
                        vec![format!("{value} = {}", constructed(sort, constructor, &fields))];
                    facts.extend(
                        fields.iter().zip(&sorts).filter_map(|it| self.part(it.0, it.1, typing)),
                    );
                    exists(&fields, facts.join(" & "))
                };
                let cases: Vec<String> = (0..sort.constructors().len().max(1)).map(case).collect();
                format!("({})", cases.join(" or "))
            }
        })
    }

    fn part(&mut self, value: &str, sort: &Sort, typing: Typing) -> Option<String> {
        let is_recursive = matches!(sort, Sort::Data(it) if it.is_recursive());
        (!is_recursive).then(|| self.typed(value, sort, typing))?
    }

    fn members(&mut self, set: &str, element: &Sort, typing: Typing) -> Option<String> {
        if let Some(values) = all_values(element).filter(|it| it.len() > MAX_DESCRIBED) {
            let values: Option<Vec<String>> =
                values.iter().map(|it| literal(it, element)).collect();
            if let Some(values) = values {
                return Some(format!("subset({set},{{{}}})", values.join(",")));
            }
        }
        let sorts = element.fields().unwrap_or(std::slice::from_ref(element));
        let is_tight = |it: &Sort| it.count().is_some() || matches!(it, Sort::Array(_));
        let (columns, mut facts) = (self.several(sorts.len()), Vec::new());
        for (column, sort) in columns.iter().zip(sorts) {
            if typing == Typing::Full || sort.has_part(&is_tight) {
                facts.extend(self.part(column, sort, typing));
            }
        }
        if facts.is_empty() {
            let needs_shape = sorts.is_empty() || typing == Typing::Full && sorts.len() > 1;
            facts.push(needs_shape.then(|| "true".into())?);
        }
        Some(format!("foreach({} in {set},{})", tuple(&columns), facts.join(" & ")))
    }
}
