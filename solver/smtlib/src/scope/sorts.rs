//! The sorts that a script has declared, and reading a sort with them.

use crate::Result;
use crate::reader::Form;
use crate::sort::{Constructor, Datatype, Sort};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub const MAX_SORT_SIZE: usize = 1_000;
const MAX_EXPANSIONS: usize = 100_000;
const MAX_NESTING: usize = 2_000;
#[rustfmt::skip]
const OUT_OF_SCOPE: [&str; 12] = [
    "Real", "Bag", "Table", "Seq", "RegLan", "RoundingMode", "Float16", "Float32", "Float64",
    "Float128", "BitVec", "FloatingPoint",
];

pub enum SortMeaning {
    Declared {
        arity: usize,
    },
    Defined {
        parameters: Vec<String>,
        body: Form,
    },
    /// Each constructor has a name and the sorts of its fields.
    Data {
        parameters: Vec<String>,
        constructors: Vec<(String, Vec<Form>)>,
    },
}

#[derive(Default)]
pub struct Sorts {
    meanings: FxHashMap<String, Rc<SortMeaning>>,
    expansions: FxHashMap<String, FxHashMap<Vec<Sort>, Sort>>,
    nullables: FxHashMap<Sort, Sort>,
    expanded: usize,
    nesting: usize,
}

impl Sorts {
    pub fn declare(&mut self, name: &Form, meaning: SortMeaning) -> Result<()> {
        let key = name.symbol()?;
        if ["Bool", "Int"].contains(&key) {
            return Err(name.error(format!("{name} is built in, and cannot be declared")));
        } else if self.meanings.contains_key(key) {
            return Err(name.error(format!("{name} is declared already")));
        }
        self.meanings.insert(key.into(), meaning.into());
        Ok(())
    }

    pub fn forget(&mut self, name: &str) {
        self.meanings.remove(name);
        self.expanded -= self.expansions.remove(name).map_or(0, |it| it.len());
    }

    pub fn nullable(&mut self, inner: Sort) -> Sort {
        let make = |inner: &Sort| {
            let datatype = Datatype::new("Nullable", vec![inner.clone()], true);
            datatype.constructors.get_or_init(|| {
                vec![
                    Constructor { name: "nullable.null".into(), fields: Vec::new() },
                    Constructor { name: "nullable.some".into(), fields: vec![inner.clone()] },
                ]
            });
            Sort::Data(datatype)
        };
        self.nullables.entry(inner).or_insert_with_key(make).clone()
    }

    pub fn read(&mut self, form: &Form) -> Result<Sort> {
        self.read_with(form, &[])
    }

    pub fn read_with(&mut self, form: &Form, parameters: &[(&str, Sort)]) -> Result<Sort> {
        if self.nesting >= MAX_NESTING {
            return Err(form.error("this sort is too large"));
        }
        self.nesting += 1;
        let sort = self.compound(form, parameters);
        self.nesting -= 1;
        if sort.as_ref().is_ok_and(|sort| sort.size() > MAX_SORT_SIZE) {
            return Err(form.error("this sort is too large"));
        }
        sort
    }

    fn compound(&mut self, form: &Form, parameters: &[(&str, Sort)]) -> Result<Sort> {
        let (name, arguments) = form.as_call().map_or_else(|| Ok((form.symbol()?, &[][..])), Ok)?;
        if let ("_", [name, ..]) = (name, arguments) {
            return Err(form.unsupported(&format!("the sort {name}")));
        }
        let arguments = arguments.iter().map(|it| self.read_with(it, parameters));
        let arguments: Vec<Sort> = arguments.collect::<Result<_>>()?;
        match parameters.iter().find(|parameter| parameter.0 == name) {
            Some((_, sort)) if arguments.is_empty() => Ok(sort.clone()),
            _ => self.applied(form, name, arguments),
        }
    }

    pub fn applied(&mut self, form: &Form, name: &str, arguments: Vec<Sort>) -> Result<Sort> {
        let meaning = self.meanings.get(name).cloned();
        Ok(match (meaning.as_deref(), name, &arguments[..]) {
            (Some(&SortMeaning::Declared { arity }), ..) if arity == arguments.len() => {
                Sort::declared(name, &arguments)
            }
            (
                Some(
                    it @ (SortMeaning::Defined { parameters, .. }
                    | SortMeaning::Data { parameters, .. }),
                ),
                ..,
            ) if parameters.len() == arguments.len() => {
                let bindings: Vec<_> =
                    parameters.iter().map(String::as_str).zip(arguments).collect();
                self.expand(form, name, it, &bindings)?
            }
            (None, "Bool", []) => Sort::Bool,
            (None, "Int", []) => Sort::Int,
            (None, "String", []) => Sort::String,
            (None, "Set" | "FiniteSet", [element]) => element.clone().set(),
            (None, "Tuple", _) | (None, "UnitTuple", []) => Sort::Tuple(arguments.into()),
            (None, "Relation", _) => Sort::relation(&arguments),
            (None, "Array", [index, element]) => {
                Sort::Array([index.clone(), element.clone()].into())
            }
            (None, "Nullable", [inner]) => self.nullable(inner.clone()),
            (Some(_), ..) | (_, "Bool" | "Int" | "String" | "Set" | "Array" | "Nullable", _) => {
                let count = arguments.len();
                return Err(form.error(format!("the sort {name} does not take {count} arguments")));
            }
            (_, "->", _) => return Err(form.unsupported("a sort of functions in this place")),
            _ if OUT_OF_SCOPE.contains(&name) => {
                return Err(form.unsupported(&format!("the sort {name}")));
            }
            _ => return Err(form.error(format!("the sort {name} is not declared"))),
        })
    }

    fn expand(
        &mut self,
        form: &Form,
        name: &str,
        meaning: &SortMeaning,
        bindings: &[(&str, Sort)],
    ) -> Result<Sort> {
        let arguments: Vec<Sort> = bindings.iter().map(|it| it.1.clone()).collect();
        if let Some(known) = self.expansions.get(name).and_then(|it| it.get(&arguments)) {
            return Ok(known.clone());
        } else if self.expanded >= MAX_EXPANSIONS {
            return Err(form.error(format!("sorts are expanded in over {MAX_EXPANSIONS} ways")));
        }
        let sort = match meaning {
            SortMeaning::Defined { body, .. } => self.read_with(body, bindings)?,
            _ => Sort::Data(Datatype::new(name, arguments.clone(), false)),
        };
        self.expanded += 1;
        self.expansions.entry(name.into()).or_default().insert(arguments.clone(), sort.clone());
        if let (SortMeaning::Data { constructors, .. }, Sort::Data(datatype)) = (meaning, &sort) {
            let read = |(name, fields): &(String, Vec<Form>)| {
                let fields = fields.iter().map(|it| self.read_with(it, bindings));
                Ok(Constructor { name: name.clone(), fields: fields.collect::<Result<_>>()? })
            };
            let constructors = constructors.iter().map(read).collect::<Result<Vec<_>>>();
            let constructors = constructors.inspect_err(|_| {
                self.expansions.get_mut(name).and_then(|it| it.remove(&arguments));
            })?;
            datatype.constructors.get_or_init(|| constructors);
        }
        Ok(sort)
    }
}
