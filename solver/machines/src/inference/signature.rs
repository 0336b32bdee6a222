//! The sorts and symbols of a machine, from the types that its text implies.

use crate::frame;
use setcert_analysis::Types;
use setcert_certificate::logic::Value;
use setcert_certificate::machine::{Machine, RoleKind};
use setcert_certificate::syntax::{Ast, ItemKind, Kind};
use std::collections::{HashMap, HashSet};

/// The values of the parameters, and then of the state variables.
pub(super) type State = Vec<Value>;

/// How the elements of a set are built from the values of sorts.
#[derive(Clone, PartialEq)]
pub(super) enum Shape {
    Leaf(usize),
    Tuple(Vec<Shape>),
}

pub(super) enum Symbol {
    Scalar(usize),
    /// `columns` has the sorts of the shape's leaves. A function's last one is its result.
    Set {
        shape: Shape,
        columns: Vec<usize>,
        is_function: bool,
    },
}

pub(super) struct Signature {
    pub names: Vec<String>,
    pub parameters: usize,
    pub symbols: Vec<Symbol>,
    /// Each sort's type, as it is written.
    pub sorts: Vec<Ast>,
    /// The sort of each input, by the names of its operation and of itself.
    pub inputs: HashMap<(String, String), usize>,
}

impl Shape {
    fn leaves(&self) -> Vec<usize> {
        match self {
            Shape::Leaf(sort) => vec![*sort],
            Shape::Tuple(parts) => parts.iter().flat_map(Shape::leaves).collect(),
        }
    }

    /// Adds the leaves of a value, and says whether it has this shape.
    pub fn split(&self, mut value: &Value, leaves: &mut Vec<Value>) -> bool {
        let Shape::Tuple(parts) = self else {
            leaves.push(value.clone());
            return true;
        };
        let mut next = |part: &Shape| {
            let [first, rest] = value.as_cons()?;
            value = rest;
            part.split(first, leaves).then_some(())
        };
        parts.iter().all(|part| next(part).is_some()) && *value == Value::Nil
    }

    pub fn text(&self, leaves: &mut impl Iterator<Item = String>) -> String {
        match self {
            Shape::Leaf(_) => leaves.next().unwrap_or_default(),
            Shape::Tuple(parts) => format!(
                "[{}]",
                parts.iter().map(|it| it.text(leaves)).collect::<Vec<_>>().join(",")
            ),
        }
    }
}

impl Signature {
    pub fn new(machine: &Machine) -> Self {
        let names: Vec<String> = frame::owned(machine).map(String::from).collect();
        let (symbols, sorts, inputs) = Default::default();
        let mut this = Signature {
            names: names.clone(),
            parameters: machine.parameters.len(),
            symbols,
            sorts,
            inputs,
        };
        let mut applied = HashSet::new();
        for item in &machine.program.document.items {
            if let ItemKind::Clause { body: Some(body), .. } = &item.kind {
                body.walk(&mut |part| {
                    if let Some(("apply" | "applyTo", [function, ..])) = part.as_call() {
                        applied.extend(function.as_variable());
                    }
                });
            }
        }
        Types::of(machine.program, Some(machine), |types| {
            types.name_unknowns();
            for name in &names {
                let its_type =
                    types.of_variable(name).unwrap_or(setcert_analysis::build::variable(name));
                let symbol = match its_type.as_call() {
                    Some(("set", [element])) => {
                        let shape = this.shape(element);
                        let is_map = matches!(&shape, Shape::Tuple(parts) if matches!(parts[..], [_, Shape::Leaf(_)]));
                        Symbol::Set {
                            columns: shape.leaves(),
                            is_function: is_map && applied.contains(name.as_str()),
                            shape,
                        }
                    }
                    _ => Symbol::Scalar(this.sort(&its_type)),
                };
                this.symbols.push(symbol);
            }
            for role in machine.roles_of(RoleKind::Operation) {
                for name in role.arguments.iter().filter(|name| !machine.owns(name)) {
                    let sort = types.of_argument(role.name, name).map(|it| this.sort(&it));
                    this.inputs.extend(sort.map(|sort| ((role.name.into(), name.clone()), sort)));
                }
            }
        });
        this
    }

    fn sort(&mut self, written: &Ast) -> usize {
        self.sorts.iter().position(|it| it == written).unwrap_or_else(|| {
            self.sorts.push(written.clone());
            self.sorts.len() - 1
        })
    }

    fn shape(&mut self, written: &Ast) -> Shape {
        match &written.kind {
            Kind::List(parts, None) => {
                Shape::Tuple(parts.iter().map(|part| self.shape(part)).collect())
            }
            _ => Shape::Leaf(self.sort(written)),
        }
    }

    pub fn is_integer(&self, sort: usize) -> bool {
        self.sorts[sort].as_call() == Some(("int", &[]))
    }

    /// The leaves of each element of a symbol's value that has its shape. A scalar has one row.
    pub fn rows(&self, symbol: usize, state: &State) -> Vec<Vec<Value>> {
        const MAX_ELEMENTS: usize = 200;
        let Symbol::Set { shape, .. } = &self.symbols[symbol] else {
            return vec![vec![state[symbol].clone()]];
        };
        let row = |element: Value| {
            let mut leaves = Vec::new();
            shape.split(&element, &mut leaves).then_some(leaves)
        };
        state[symbol].members().elements().take(MAX_ELEMENTS).filter_map(row).collect()
    }

    pub fn columns(&self, symbol: usize) -> &[usize] {
        match &self.symbols[symbol] {
            Symbol::Scalar(sort) => std::slice::from_ref(sort),
            Symbol::Set { columns, .. } => columns,
        }
    }

    /// The values of each sort that occur in a state.
    pub fn domains(&self, state: &State) -> Vec<Vec<Value>> {
        let mut domains = vec![Vec::new(); self.sorts.len()];
        for symbol in 0..self.symbols.len() {
            for (sort, value) in self
                .rows(symbol, state)
                .into_iter()
                .flat_map(|row| self.columns(symbol).iter().zip(row))
            {
                if !domains[*sort].contains(&value) {
                    domains[*sort].push(value);
                }
            }
        }
        domains
    }
}
