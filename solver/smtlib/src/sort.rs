//! Sorts, and the types of the goal language that stand for them.

use crate::reader::quote_symbol;
use std::fmt;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    Int,
    String,
    /// Its name as it is written, with its arguments if it has any.
    Declared(Rc<str>),
    Tuple(Rc<[Sort]>),
    Set(Rc<Sort>),
}

impl Sort {
    pub fn declared(name: &str, arguments: &[Sort]) -> Sort {
        let name = quote_symbol(name);
        Sort::Declared(if arguments.is_empty() { name } else { applied(&name, arguments) }.into())
    }

    pub fn set(self) -> Sort {
        Sort::Set(self.into())
    }

    pub fn relation(columns: &[Sort]) -> Sort {
        Sort::Tuple(columns.into()).set()
    }

    pub fn element(&self) -> Option<&Sort> {
        if let Sort::Set(element) = self { Some(element) } else { None }
    }

    pub fn fields(&self) -> Option<&[Sort]> {
        if let Sort::Tuple(fields) = self { Some(fields) } else { None }
    }

    pub fn columns(&self) -> Option<&[Sort]> {
        self.element()?.fields()
    }

    pub fn size(&self) -> usize {
        match self {
            Sort::Tuple(fields) => 1 + fields.iter().map(Sort::size).sum::<usize>(),
            Sort::Set(element) => 1 + element.size(),
            Sort::Declared(name) => 1 + name.len() / 50,
            _ => 1,
        }
    }

    /// How many values it has, unless they are infinitely many or past a machine word.
    pub fn count(&self) -> Option<u64> {
        match self {
            Sort::Bool => Some(2),
            Sort::Tuple(fields) => {
                fields.iter().try_fold(1u64, |all, it| all.checked_mul(it.count()?))
            }
            Sort::Set(element) => 1u64.checked_shl(element.count()?.try_into().ok()?),
            Sort::Int | Sort::String | Sort::Declared(_) => None,
        }
    }

    /// A declared sort has only equality, so any values will do for it.
    pub fn as_type(&self) -> String {
        match self {
            Sort::Bool => "enum([false,true])".into(),
            Sort::Int => "int".into(),
            Sort::String => "str".into(),
            Sort::Declared(_) => "_".into(),
            Sort::Tuple(fields) => tuple(&fields.iter().map(Sort::as_type).collect::<Vec<_>>()),
            Sort::Set(element) => match element.fields() {
                Some([first, second]) => format!("rel({},{})", first.as_type(), second.as_type()),
                _ => format!("set({})", element.as_type()),
            },
        }
    }
}

/// A tuple is a list. One of a single field is that field, so that `cp` and `rimg` apply to it.
pub fn tuple(fields: &[String]) -> String {
    if let [only] = fields { only.clone() } else { format!("[{}]", fields.join(",")) }
}

pub fn applied(name: &str, arguments: &[impl ToString]) -> String {
    let arguments: Vec<String> = arguments.iter().map(ToString::to_string).collect();
    format!("({name} {})", arguments.join(" "))
}

impl fmt::Display for Sort {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Sort::Bool | Sort::Int | Sort::String => write!(out, "{self:?}"),
            Sort::Declared(name) => out.write_str(name),
            Sort::Tuple(fields) if fields.is_empty() => out.write_str("UnitTuple"),
            Sort::Tuple(fields) => out.write_str(&applied("Tuple", fields)),
            Sort::Set(element) => write!(out, "(Set {element})"),
        }
    }
}
