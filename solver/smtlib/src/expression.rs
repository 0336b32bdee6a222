//! Well-sorted terms, each stored once.

use crate::sort::Sort;
use dashu_int::IBig;
use rustc_hash::FxHashMap;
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
    Declared(String),
    Universe,
    /// What the theories leave open: `set.choose`, and `div` and `mod` by zero.
    Unspecified(&'static str),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Truth(bool),
    Numeral(IBig),
    Text(String),
    Apply(Rc<Function>),
    /// The variable of a `lambda`.
    Bound(u32),
    Not,
    And,
    Or,
    Ite,
    Equal,
    /// An operator or a comparison that the goal language writes the same way, between numbers.
    Infix(&'static str),
    Quotient,
    Remainder,
    Tuple,
    Select(usize),
    Empty,
    /// Elements, and last a set.
    Insert,
    Member,
    Subset,
    /// The constraint of this name on the arguments and the result.
    Constraint(&'static str),
    Choose,
    Join,
    Transpose,
    Product,
    Closure,
    /// These four take a variable, a body and a set.
    Filter,
    Map,
    All,
    Some,
}

pub struct Node {
    pub op: Op,
    pub arguments: Vec<Expr>,
    pub sort: Sort,
    /// The variables of enclosing lambdas that occur in it.
    pub free: Vec<Expr>,
    pub depth: u32,
    pub uses: u32,
}

#[derive(Default)]
pub struct Expressions {
    nodes: Vec<Node>,
    known: FxHashMap<(Op, Vec<Expr>, Sort), Expr>,
}

impl Index<Expr> for Expressions {
    type Output = Node;

    fn index(&self, expr: Expr) -> &Node {
        &self.nodes[expr.0 as usize]
    }
}

impl Expressions {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn make(&mut self, op: Op, arguments: &[Expr], sort: Sort) -> Expr {
        let (key, expr) = ((op, arguments.to_vec(), sort), Expr(self.nodes.len() as u32));
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let (op, arguments, sort) = key.clone();
        let mut free: Vec<Expr> =
            arguments.iter().flat_map(|&it| &self[it].free).copied().collect();
        free.sort_unstable();
        free.dedup();
        match op {
            Op::Bound(_) => free.push(expr),
            Op::Filter | Op::Map | Op::All | Op::Some => free.retain(|&it| it != arguments[0]),
            _ => {}
        }
        let depth = arguments.iter().map(|&it| self[it].depth + 1).max().unwrap_or(0);
        arguments.iter().for_each(|argument| self.nodes[argument.0 as usize].uses += 1);
        self.nodes.push(Node { op, arguments, sort, free, depth, uses: 0 });
        self.known.insert(key, expr);
        expr
    }

    pub fn formula(&mut self, op: Op, arguments: &[Expr]) -> Expr {
        self.make(op, arguments, Sort::Bool)
    }

    pub fn numeral(&mut self, value: impl Into<IBig>) -> Expr {
        self.make(Op::Numeral(value.into()), &[], Sort::Int)
    }

    pub fn variable(&mut self, sort: Sort) -> Expr {
        self.make(Op::Bound(self.nodes.len() as u32), &[], sort)
    }

    pub fn apply(&mut self, origin: Origin, arguments: &[Expr], result: Sort) -> Expr {
        let function =
            Function { origin, parameters: self.sorts(arguments), result: result.clone() };
        self.make(Op::Apply(function.into()), arguments, result)
    }

    pub fn sorts(&self, exprs: &[Expr]) -> Vec<Sort> {
        exprs.iter().map(|&expr| self[expr].sort.clone()).collect()
    }
}
