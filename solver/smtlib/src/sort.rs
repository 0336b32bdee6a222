//! Sorts, with the constructors of datatypes and the number of their values.

use crate::reader::quote_symbol;
use std::cell::OnceCell;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// The positions of the constructors of `Nullable`.
pub const NULL: usize = 0;
pub const SOME: usize = 1;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    Int,
    String,
    /// Its name as it is written, with its arguments if it has any.
    Declared(Rc<str>),
    Tuple(Rc<[Sort]>),
    Set(Rc<Sort>),
    /// The indices and the elements.
    Array(Rc<[Sort; 2]>),
    Data(Rc<Datatype>),
    /// Of a datatype, while the sorts that a constructor takes are worked out.
    Parameter(usize),
}

/// A datatype at some arguments. Each is made once, so its address identifies it.
pub struct Datatype {
    pub name: String,
    pub arguments: Vec<Sort>,
    pub is_nullable: bool,
    /// Set after the datatype is made, since they may mention it.
    pub constructors: OnceCell<Vec<Constructor>>,
    measure: OnceCell<Measure>,
}

pub struct Constructor {
    pub name: String,
    pub fields: Vec<Sort>,
}

#[derive(Clone, Copy)]
struct Measure {
    count: Option<u64>,
    is_recursive: bool,
}

impl Datatype {
    pub fn new(name: &str, arguments: Vec<Sort>, is_nullable: bool) -> Rc<Datatype> {
        let (constructors, measure) = Default::default();
        Rc::new(Datatype { name: name.into(), arguments, is_nullable, constructors, measure })
    }

    pub fn constructors(&self) -> &[Constructor] {
        self.constructors.get().map_or(&[], Vec::as_slice)
    }

    fn fields(&self) -> impl Iterator<Item = &Sort> {
        self.constructors().iter().flat_map(|it| &it.fields)
    }

    pub fn is_recursive(&self) -> bool {
        self.measure().is_recursive
    }

    fn measure(&self) -> Measure {
        *self.measure.get_or_init(|| {
            let is_own = |sort: &Sort| matches!(sort, Sort::Data(it) if **it == *self);
            let is_recursive = self.fields().any(|field| field.has_part(&is_own));
            let add = |all: u64, it: &Constructor| all.checked_add(product(&it.fields)?);
            let count =
                if is_recursive { None } else { self.constructors().iter().try_fold(0, add) };
            Measure { count, is_recursive }
        })
    }
}

impl PartialEq for Datatype {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Datatype {}

impl Hash for Datatype {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        std::ptr::hash(self, hasher);
    }
}

impl fmt::Debug for Datatype {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.name)
    }
}

fn product(sorts: &[Sort]) -> Option<u64> {
    sorts.iter().try_fold(1u64, |all, it| all.checked_mul(it.count()?))
}

impl Sort {
    pub fn declared(name: &str, arguments: &[Sort]) -> Sort {
        Sort::Declared(applied(&quote_symbol(name), arguments).into())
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

    pub fn constructors(&self) -> &[Constructor] {
        if let Sort::Data(datatype) = self { datatype.constructors() } else { &[] }
    }

    /// The `T` of `(Nullable T)`.
    pub fn nullable(&self) -> Option<&Sort> {
        match self {
            Sort::Data(datatype) if datatype.is_nullable => datatype.arguments.first(),
            _ => None,
        }
    }

    /// The sorts that it is written with.
    pub fn arguments(&self) -> &[Sort] {
        match self {
            Sort::Tuple(fields) => fields,
            Sort::Set(element) => std::slice::from_ref(element),
            Sort::Array(parts) => &parts[..],
            Sort::Data(datatype) => &datatype.arguments,
            _ => &[],
        }
    }

    /// Whether the test holds of this sort, or of one whose values its own can hold.
    pub fn has_part(&self, test: &impl Fn(&Sort) -> bool) -> bool {
        fn visit<'a>(
            sort: &'a Sort,
            test: &impl Fn(&Sort) -> bool,
            seen: &mut Vec<&'a Datatype>,
        ) -> bool {
            test(sort)
                || match sort {
                    Sort::Data(it) if it.is_nullable => visit(&it.arguments[0], test, seen),
                    Sort::Data(it) if seen.contains(&&**it) => false,
                    Sort::Data(it) => {
                        seen.push(it);
                        it.fields().any(|field| visit(field, test, seen))
                    }
                    _ => sort.arguments().iter().any(|part| visit(part, test, seen)),
                }
        }
        visit(self, test, &mut Vec::new())
    }

    pub fn size(&self) -> usize {
        match self {
            Sort::Declared(name) => 1 + name.len() / 50,
            _ => 1 + self.arguments().iter().map(Sort::size).sum::<usize>(),
        }
    }

    /// How many values it has, unless they may be infinitely many or are past a machine word.
    pub fn count(&self) -> Option<u64> {
        match self {
            Sort::Bool => Some(2),
            Sort::Tuple(fields) => product(fields),
            Sort::Set(element) => 1u64.checked_shl(element.count()?.try_into().ok()?),
            Sort::Array(parts) => match parts[1].count()? {
                1 => Some(1),
                base => base.checked_pow(parts[0].count()?.try_into().ok()?),
            },
            Sort::Data(datatype) => datatype.measure().count,
            Sort::Int | Sort::String | Sort::Declared(_) | Sort::Parameter(_) => None,
        }
    }

    /// Whether it has infinitely many values in every model. A declared sort need not.
    pub fn is_infinite(&self) -> bool {
        match self {
            Sort::Int | Sort::String => true,
            Sort::Array(parts) => {
                parts[1].is_infinite() || parts[0].is_infinite() && parts[1].count() > Some(1)
            }
            Sort::Data(it) => it.is_recursive() || it.fields().any(Sort::is_infinite),
            _ => self.arguments().iter().any(Sort::is_infinite),
        }
    }
}

pub fn applied(name: &str, arguments: &[impl ToString]) -> String {
    let arguments: Vec<String> = arguments.iter().map(ToString::to_string).collect();
    if arguments.is_empty() { name.into() } else { format!("({name} {})", arguments.join(" ")) }
}

impl fmt::Display for Sort {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let name = match self {
            Sort::Bool | Sort::Int | Sort::String | Sort::Parameter(_) => &format!("{self:?}"),
            Sort::Declared(name) => &**name,
            Sort::Tuple(fields) if fields.is_empty() => "UnitTuple",
            Sort::Tuple(_) => "Tuple",
            Sort::Set(_) => "Set",
            Sort::Array(_) => "Array",
            Sort::Data(datatype) => &quote_symbol(&datatype.name),
        };
        out.write_str(&applied(name, self.arguments()))
    }
}
