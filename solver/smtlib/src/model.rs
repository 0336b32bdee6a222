//! A model of the translated goal, as the meanings of the script's functions.

use crate::expression::{Function, Origin};
use crate::reader::{quote_symbol, quote_text};
use crate::sort::{Sort, applied};
use rustc_hash::FxHashMap;
use setcert_certificate::logic::{Set, Value};
use std::rc::Rc;

impl Function {
    /// Whether it is held as a set of pairs of arguments and results.
    pub fn is_table(&self) -> bool {
        !self.parameters.is_empty() && (self.result != Sort::Bool || self.is_choice())
    }

    /// `set.choose` has no one default, so a model's table for it grows as values are asked for.
    pub fn is_choice(&self) -> bool {
        self.origin == Origin::Unspecified("choose")
    }

    /// The sort of its variable. A predicate is the set of the arguments on which it holds.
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

/// The parameters and the body of a `define-fun`.
pub type Definition = (String, String);

pub struct Model {
    values: FxHashMap<Rc<Function>, Value>,
    /// The numbers by which the values of each declared sort are shown.
    numbers: FxHashMap<Sort, FxHashMap<Value, usize>>,
}

fn default(sort: &Sort) -> Value {
    match sort {
        Sort::Bool => Value::compound("false", Vec::new()),
        Sort::Int | Sort::Declared(_) => Value::Int(0.into()),
        Sort::String => Value::Str("".into()),
        Sort::Set(_) => Set::default().into(),
        Sort::Tuple(fields) => match &fields[..] {
            [only] => default(only),
            all => all.iter().rfold(Value::Nil, |rest, field| Value::cons(default(field), rest)),
        },
    }
}

fn fields(tuple: &Value, count: usize) -> Vec<&Value> {
    let cells = std::iter::successors(tuple.as_cons(), |[_, rest]| rest.as_cons());
    if count == 1 { vec![tuple] } else { cells.map(|[field, _]| field).collect() }
}

/// The number of elements that the value has when it is written out, or a larger one.
fn extent(value: &Value) -> usize {
    match value {
        Value::Set(set) => {
            let own = usize::try_from(set.parts.size()).unwrap_or(usize::MAX);
            set.parts.others().iter().map(extent).fold(own, usize::saturating_add)
        }
        _ => value.as_cons().map_or(0, |[head, rest]| extent(head).saturating_add(extent(rest))),
    }
}

fn as_term(value: &Value) -> String {
    match value {
        Value::Set(set) => {
            let elements: Vec<String> = set.parts.elements().map(|it| as_term(&it)).collect();
            format!("{{{}}}", elements.join(","))
        }
        Value::Cons(cell) => format!("[{}|{}]", as_term(&cell.parts[0]), as_term(&cell.parts[1])),
        _ => format!("({value})"),
    }
}

impl Model {
    pub fn new(values: FxHashMap<Rc<Function>, Value>) -> Model {
        Model { values, numbers: FxHashMap::default() }
    }

    pub fn set(&mut self, function: Rc<Function>, value: Value) {
        self.values.insert(function, value);
    }

    /// The most elements that the value of one function has.
    pub fn extent(&self) -> usize {
        self.values.values().map(extent).max().unwrap_or(0)
    }

    fn value(&self, function: &Function) -> Value {
        match (self.values.get(function), &function.origin) {
            (Some(value), _) => value.clone(),
            (None, Origin::Universe) => {
                let mut elements = Vec::new();
                let is_within = |it: &Function| it.result == function.result && !it.is_choice();
                for (other, value) in self.values.iter().filter(|it| is_within(it.0)) {
                    match other.is_table() {
                        true => value
                            .members()
                            .others()
                            .iter()
                            .filter_map(Value::as_pair)
                            .for_each(|entry| elements.extend(entry.1.members().elements())),
                        false => elements.extend(value.members().elements()),
                    }
                }
                Set::new(elements, Vec::new()).into()
            }
            (None, _) => default(&function.representation()),
        }
    }

    pub fn as_term(&self, function: &Function) -> String {
        as_term(&self.value(function))
    }

    pub fn default_term(&self, sort: &Sort) -> String {
        as_term(&default(sort))
    }

    /// A value in SMT-LIB.
    pub fn show(&mut self, value: &Value, sort: &Sort) -> String {
        match (sort, value) {
            (Sort::Declared(name), _) => {
                let numbers = self.numbers.entry(sort.clone()).or_default();
                let next = numbers.len();
                let number = numbers.entry(value.clone()).or_insert(next);
                format!(
                    "(as {} {name})",
                    quote_symbol(&format!("@{}_{number}", name.replace('|', "")))
                )
            }
            (Sort::Tuple(sorts), _) if sorts.is_empty() => "tuple.unit".into(),
            (Sort::Tuple(sorts), _) => {
                let fields = fields(value, sorts.len()).into_iter().zip(sorts.iter());
                applied(
                    "tuple",
                    &fields.map(|(field, sort)| self.show(field, sort)).collect::<Vec<_>>(),
                )
            }
            (Sort::Set(element), _) => {
                let single = |member| format!("(set.singleton {})", self.show(&member, element));
                let mut singles: Vec<String> = value.members().elements().map(single).collect();
                let Some(last) = singles.pop() else { return format!("(as set.empty {sort})") };
                let opened: String = singles.iter().map(|it| format!("(set.union {it} ")).collect();
                format!("{opened}{last}{}", ")".repeat(singles.len()))
            }
            (_, Value::Int(integer)) if *integer < 0.into() => format!("(- {})", -integer),
            (_, Value::Str(text)) => quote_text(text),
            _ => value.to_string(),
        }
    }

    /// There is none if the function's value has over `limit` elements.
    pub fn definition(&mut self, function: &Function, limit: usize) -> Option<Definition> {
        let value = Some(self.value(function)).filter(|value| extent(value) <= limit)?;
        let parameters = function.parameters.iter().enumerate();
        let parameters: Vec<String> =
            parameters.map(|(at, sort)| format!("(_arg_{at} {sort})")).collect();
        if parameters.is_empty() {
            return Some(("()".into(), self.show(&value, &function.result)));
        }
        let (mut body, mut count) = (String::new(), 0);
        for entry in value.members().elements() {
            let (key, result) = match entry.as_pair().filter(|_| function.is_table()) {
                Some((key, result)) => (key, self.show(result, &function.result)),
                None => (&entry, "true".into()),
            };
            let arguments = fields(key, parameters.len()).into_iter().zip(&function.parameters);
            let tests = arguments
                .enumerate()
                .map(|(at, (value, sort))| format!("(= _arg_{at} {})", self.show(value, sort)));
            let tests: Vec<String> = tests.collect();
            let test = if let [only] = &tests[..] { only.clone() } else { applied("and", &tests) };
            body += &format!("(ite {test} {result} ");
            count += 1;
        }
        body += &self.show(&default(&function.result), &function.result);
        Some((format!("({})", parameters.join(" ")), body + &")".repeat(count)))
    }
}
