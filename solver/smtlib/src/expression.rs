//! Well-sorted terms, each stored once.

use crate::sort::Sort;
use crate::value::{Value, field_sorts};
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::budget;
use std::ops::Index;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr(u32);

/// A function whose meaning a model gives. A constant has no parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub origin: Origin,
    pub parameters: Vec<Sort>,
    pub result: Sort,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Declared(Rc<str>),
    Universe,
    /// What the theories leave open: `set.choose`, and `div` and `mod` by zero.
    Unspecified(&'static str),
    /// This field of this constructor of this sort, on the values of the others.
    WrongField(Sort, usize, usize),
    /// The member that a fold with this function takes last.
    Order(Expr),
    /// What stands for this term in a goal, or a witness for it.
    Proxy(Expr, usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Truth(bool),
    Numeral(IBig),
    Text(Rc<str>),
    Abstract(usize),
    Apply(Rc<Function>),
    Bound(u32),
    /// Variables and a body, whose sort it has.
    Lambda,
    /// A `Lambda` and its arguments.
    Call,
    Not,
    And,
    Or,
    Ite,
    Equal,
    Distinct,
    Add,
    Subtract,
    Multiply,
    Less,
    AtMost,
    /// These two take the dividend, the divisor, and the result if that is zero.
    Quotient,
    Remainder,
    /// With the constructor of this position. Tuples and arrays with cells have one.
    Construct(usize),
    /// Of a constructor. If there are others, a second argument is the result on their values.
    Field(usize, usize),
    Is(usize),
    /// The value of a `Nullable`, as an operand of a comparison that is beside its `is_some`.
    Unwrap,
    Read,
    Store,
    ConstantArray,
    Empty,
    /// Elements, and last a set.
    Insert,
    /// The integers between two limits.
    Range,
    Member,
    Subset,
    Union,
    Inter,
    Minus,
    Card,
    /// The model's choice, and the set.
    Choose,
    Join,
    Transpose,
    Product,
    Identity,
    Closure,
    JoinImage(usize),
    Group(Rc<[usize]>),
    /// These three take a variable or a tuple of such, a body and a set.
    Filter,
    Map,
    All,
    /// A closed `Lambda`, the start and the set.
    Fold,
    /// Variables and a body.
    Forall,
    /// Variables, a condition and an element.
    Comprehension,
}

pub struct Node {
    pub op: Op,
    pub arguments: Rc<[Expr]>,
    pub sort: Sort,
    /// The variables of enclosing binders that occur in it, in order.
    pub free: Vec<Expr>,
    pub depth: u32,
    /// Whether it has what a goal can say only by instances: a `Forall`, a `Comprehension`, or a
    /// `Fold` that has variables.
    pub is_quantified: bool,
}

type Key = (Op, Rc<[Expr]>, Option<Sort>);

#[derive(Default)]
pub struct Expressions {
    nodes: Vec<Node>,
    known: FxHashMap<Key, Expr>,
}

impl Index<Expr> for Expressions {
    type Output = Node;

    fn index(&self, expr: Expr) -> &Node {
        &self.nodes[expr.0 as usize]
    }
}

/// The sort is left out where the rest fixes it, since it may be long.
fn key(op: &Op, arguments: Rc<[Expr]>, sort: &Sort) -> Key {
    let is_open = matches!(op, Op::Empty | Op::Abstract(_) | Op::ConstantArray | Op::Construct(_));
    (op.clone(), arguments, (is_open && sort.fields().is_none()).then(|| sort.clone()))
}

impl Expressions {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Forgets the terms that were made since there were `count`.
    pub fn truncate(&mut self, count: usize) {
        for node in self.nodes.drain(count..) {
            self.known.remove(&key(&node.op, node.arguments, &node.sort));
        }
    }

    pub fn make(&mut self, op: Op, arguments: &[Expr], sort: Sort) -> Expr {
        budget::draw(1 + arguments.len() as u64);
        let (arguments, expr) = (Rc::<[Expr]>::from(arguments), Expr(self.nodes.len() as u32));
        let is_variable = matches!(op, Op::Bound(_));
        if !is_variable {
            let known = *self.known.entry(key(&op, arguments.clone(), &sort)).or_insert(expr);
            if known != expr {
                return known;
            }
        }
        let parts = || arguments.iter().map(|&it| &self[it]);
        let mut free: Vec<Expr> = parts().flat_map(|it| &it.free).copied().collect();
        free.sort_unstable();
        free.dedup();
        let bound = match op {
            Op::Filter | Op::Map | Op::All => &self[arguments[0]].free[..],
            Op::Lambda | Op::Forall => &arguments[..arguments.len() - 1],
            Op::Comprehension => &arguments[..arguments.len() - 2],
            _ => &[],
        };
        free.retain(|it| !bound.contains(it));
        free.extend(is_variable.then_some(expr));
        let depth = parts().map(|it| it.depth + 1).max().unwrap_or(0);
        let is_quantified = matches!(op, Op::Forall | Op::Comprehension)
            || op == Op::Fold && !free.is_empty()
            || parts().any(|it| it.is_quantified);
        self.nodes.push(Node { op, arguments, sort, free, depth, is_quantified });
        expr
    }

    pub fn formula(&mut self, op: Op, arguments: &[Expr]) -> Expr {
        self.make(op, arguments, Sort::Bool)
    }

    pub fn truth(&mut self, holds: bool) -> Expr {
        self.formula(Op::Truth(holds), &[])
    }

    pub fn not(&mut self, formula: Expr) -> Expr {
        self.formula(Op::Not, &[formula])
    }

    pub fn numeral(&mut self, value: impl Into<IBig>) -> Expr {
        self.make(Op::Numeral(value.into()), &[], Sort::Int)
    }

    pub fn variable(&mut self, sort: Sort) -> Expr {
        self.make(Op::Bound(self.nodes.len() as u32), &[], sort)
    }

    pub fn tuple(&mut self, fields: &[Expr]) -> Expr {
        let sort = Sort::Tuple(self.sorts(fields).into());
        self.make(Op::Construct(0), fields, sort)
    }

    pub fn listed(&mut self, elements: &[Expr], sort: Sort) -> Expr {
        let empty = self.make(Op::Empty, &[], sort.clone());
        match elements {
            [] => empty,
            _ => self.make(Op::Insert, &[elements, &[empty]].concat(), sort),
        }
    }

    pub fn binder(&mut self, op: Op, variables: &[Expr], body: Expr) -> Expr {
        self.make(op, &[variables, &[body]].concat(), self[body].sort.clone())
    }

    pub fn field(&mut self, whole: Expr, constructor: usize, position: usize) -> Expr {
        let (op, sort) = (Op::Field(constructor, position), self[whole].sort.clone());
        let result = match &sort {
            Sort::Data(datatype) => datatype.constructors()[constructor].fields[position].clone(),
            Sort::Array(parts) => parts[1].clone(),
            _ => sort.arguments()[position].clone(),
        };
        let arguments: &[Expr] = match sort.constructors() {
            [] | [_] => return self.make(op, &[whole], result),
            both @ [_, _] if both[1 - constructor].fields.is_empty() => &[],
            _ => &[whole],
        };
        let origin = Origin::WrongField(sort, constructor, position);
        let otherwise = self.apply(origin, arguments, result.clone());
        self.make(op, &[whole, otherwise], result)
    }

    pub fn apply(&mut self, origin: Origin, arguments: &[Expr], result: Sort) -> Expr {
        let function =
            Function { origin, parameters: self.sorts(arguments), result: result.clone() };
        self.make(Op::Apply(function.into()), arguments, result)
    }

    /// A term with this value in every model, which the values of declared sorts lack.
    pub fn literal(&mut self, value: &Value, sort: &Sort) -> Option<Expr> {
        Some(match value {
            Value::Bool(holds) => self.truth(*holds),
            Value::Int(integer) => self.numeral(integer.clone()),
            Value::Text(text) => self.make(Op::Text(text.clone()), &[], Sort::String),
            Value::Data(constructor, fields) => {
                let fields = fields.iter().zip(field_sorts(sort, *constructor));
                let fields: Option<Vec<_>> = fields.map(|it| self.literal(it.0, &it.1)).collect();
                self.make(Op::Construct(*constructor), &fields?, sort.clone())
            }
            Value::Set(members) => {
                let members = members.iter().map(|it| self.literal(it, sort.element()?));
                let members: Vec<Expr> = members.collect::<Option<_>>()?;
                self.listed(&members, sort.clone())
            }
            Value::Abstract(_) | Value::Array(_) => return None,
        })
    }

    pub fn sorts(&self, exprs: &[Expr]) -> Vec<Sort> {
        exprs.iter().map(|&expr| self[expr].sort.clone()).collect()
    }

    /// The terms and all their parts, each once.
    pub fn parts(&self, roots: &[Expr]) -> Vec<Expr> {
        let mut seen = FxHashSet::default();
        let mut parts: Vec<Expr> = roots.iter().copied().filter(|&it| seen.insert(it)).collect();
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            budget::draw(1);
            parts.extend(self[part].arguments.iter().filter(|&&it| seen.insert(it)));
            next += 1;
        }
        parts
    }
}
