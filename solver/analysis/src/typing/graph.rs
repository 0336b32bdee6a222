//! Types as a graph, and their unification. Each node remembers the place that gave rise to it.

use crate::build::{call, list, variable};
use setcert_certificate::syntax::{Ast, Span, quote_atom};
use std::collections::HashMap;

/// Polymorphism can make types exponentially large. Past this, new ones are left open.
const MAX_NODES: usize = 2_000_000;
/// How deep a type is written out.
const MAX_SHOWN_DEPTH: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(usize);

/// An atom or a compound: a case of a sum, or a term whose type is not known yet.
#[derive(Clone)]
pub struct Constructor<'a> {
    pub name: &'a str,
    pub parts: Vec<Type>,
    pub span: Span,
}

#[derive(Clone)]
pub enum Shape<'a> {
    Same(Type),
    /// Unknown so far, except that these terms have it.
    Open(Vec<Constructor<'a>>),
    Int,
    Str,
    Basic(&'a str),
    Sum(Vec<Constructor<'a>>),
    Tuple(Vec<Type>),
    Set(Type),
}

/// How firmly a type is meant. Untyped text may mix atoms with numbers, and lists of all lengths.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Literal,
    BuiltIn,
    Declared,
}

#[derive(Clone)]
struct Node<'a> {
    shape: Shape<'a>,
    origin: Origin,
    span: Span,
}

/// Two things that must have one type and do not: each as text, with the place that it comes from.
pub struct Clash {
    pub sides: [(String, Span); 2],
    /// An atom of no declared type among the constants of a basic type is legal, though never one.
    pub is_legal: bool,
}

#[derive(Default)]
pub struct Graph<'a> {
    nodes: Vec<Node<'a>>,
    /// For each constructor, the declared enumerations and sums that have it.
    pub sums: HashMap<(&'a str, usize), Vec<Span>>,
    pub names_unknowns: bool,
}

impl<'a> Graph<'a> {
    pub fn add(&mut self, shape: Shape<'a>, origin: Origin, span: Span) -> Type {
        self.nodes.push(Node { shape, origin, span });
        Type(self.nodes.len() - 1)
    }

    pub fn open(&mut self) -> Type {
        self.add(Shape::Open(Vec::new()), Origin::Literal, Span::default())
    }

    pub fn is_full(&self) -> bool {
        self.nodes.len() > MAX_NODES
    }

    fn root(&mut self, start: Type) -> Type {
        let mut root = start;
        while let Shape::Same(next) = self.nodes[root.0].shape {
            root = next;
        }
        if root != start {
            self.nodes[start.0].shape = Shape::Same(root);
        }
        root
    }

    pub fn unify(&mut self, left: Type, right: Type) -> Result<(), Clash> {
        setcert_certificate::budget::draw(1);
        let (mut kept, mut merged) = (self.root(left), self.root(right));
        if kept == merged {
            return Ok(());
        }
        let firmness =
            |it: Type| (!matches!(self.nodes[it.0].shape, Shape::Open(_)), self.nodes[it.0].origin);
        if firmness(merged) > firmness(kept) {
            std::mem::swap(&mut kept, &mut merged);
        }
        let parts = match (self.nodes[kept.0].shape.clone(), self.nodes[merged.0].shape.clone()) {
            (_, Shape::Open(terms)) => {
                self.nodes[merged.0].shape = Shape::Same(kept);
                return terms.into_iter().try_for_each(|term| self.admit(kept, term));
            }
            (Shape::Int, Shape::Int) | (Shape::Str, Shape::Str) => Some(Vec::new()),
            (Shape::Basic(one), Shape::Basic(other)) => (one == other).then(Vec::new),
            (Shape::Set(one), Shape::Set(other)) => Some(vec![(one, other)]),
            (Shape::Tuple(one), Shape::Tuple(other)) if one.len() == other.len() => {
                Some(one.into_iter().zip(other).collect())
            }
            (Shape::Tuple(_), Shape::Tuple(_)) if self.nodes[kept.0].origin == Origin::Literal => {
                return Ok(());
            }
            (Shape::Sum(one), Shape::Sum(other)) if one.len() == other.len() => {
                let pairs = |case: &Constructor| Some(case.paired(case.among(&other)?));
                one.iter().map(pairs).collect::<Option<Vec<_>>>().map(|pairs| pairs.concat())
            }
            _ => None,
        };
        let Some(parts) = parts else {
            return Err(Clash { sides: [self.side(left), self.side(right)], is_legal: false });
        };
        // Merging first ends the walk over a type that holds itself.
        self.nodes[merged.0].shape = Shape::Same(kept);
        parts.into_iter().try_for_each(|(one, other)| self.unify(one, other))
    }

    /// Gives an atom or a compound the type `whole`.
    fn admit(&mut self, whole: Type, term: Constructor<'a>) -> Result<(), Clash> {
        let whole = self.root(whole);
        let sums = |term: &Constructor<'a>| self.sums.get(&(term.name, term.parts.len()));
        let (node, own_sums) = (&self.nodes[whole.0], sums(&term));
        let is_legal = match &node.shape {
            Shape::Sum(cases) => match term.among(cases).map(|case| term.paired(case)) {
                Some(pairs) => return pairs.into_iter().try_for_each(|it| self.unify(it.0, it.1)),
                None => false,
            },
            Shape::Open(others) => {
                let is_apart = |other: &&Constructor<'a>| match (own_sums, sums(other)) {
                    (Some(own), Some(its)) => !own.iter().any(|sum| its.contains(sum)),
                    _ => false,
                };
                if let Some(other) = own_sums.and_then(|_| others.iter().find(is_apart)) {
                    return Err(Clash { sides: [other.side(), term.side()], is_legal: false });
                }
                if let Shape::Open(others) = &mut self.nodes[whole.0].shape
                    && (!term.parts.is_empty() || term.among(others).is_none())
                {
                    others.push(term);
                }
                return Ok(());
            }
            _ if own_sums.is_none() && node.origin != Origin::Declared => return Ok(()),
            Shape::Basic(_) => own_sums.is_none(),
            _ => false,
        };
        Err(Clash { sides: [self.side(whole), term.side()], is_legal })
    }

    /// A copy whose unknown parts are independent of the original's.
    pub fn copy(&mut self, original: Type, copies: &mut HashMap<Type, Type>) -> Type {
        let original = self.root(original);
        if let Some(&known) = copies.get(&original) {
            return known;
        }
        let copy = self.open();
        copies.insert(original, copy);
        if !self.is_full() {
            let mut node = self.nodes[original.0].clone();
            let parts: Vec<&mut Type> = match &mut node.shape {
                Shape::Open(cases) | Shape::Sum(cases) => {
                    cases.iter_mut().flat_map(|case| &mut case.parts).collect()
                }
                Shape::Tuple(parts) => parts.iter_mut().collect(),
                Shape::Set(element) => vec![element],
                Shape::Same(_) | Shape::Int | Shape::Str | Shape::Basic(_) => Vec::new(),
            };
            parts.into_iter().for_each(|part| *part = self.copy(*part, copies));
            self.nodes[copy.0] = node;
        }
        copy
    }

    fn side(&mut self, of: Type) -> (String, Span) {
        let root = self.root(of);
        (format!("the type {}", self.written(root)), self.nodes[root.0].span)
    }

    /// The type as it would be declared, with `_` for what is unknown.
    pub fn written(&mut self, of: Type) -> Ast {
        self.written_within(of, MAX_SHOWN_DEPTH)
    }

    fn written_within(&mut self, of: Type, depth: usize) -> Ast {
        let (root, Some(depth)) = (self.root(of), depth.checked_sub(1)) else {
            return variable("_");
        };
        let (shape, names_unknowns) = (self.nodes[root.0].shape.clone(), self.names_unknowns);
        let mut each = |parts: &[Type]| -> Vec<Ast> {
            parts.iter().map(|part| self.written_within(*part, depth)).collect()
        };
        match shape {
            Shape::Open(_) if names_unknowns => variable(&format!("T{}", root.0)),
            Shape::Same(_) | Shape::Open(_) => variable("_"),
            Shape::Int => call("int", []),
            Shape::Str => call("str", []),
            Shape::Basic(name) => call(name, []),
            Shape::Tuple(parts) => list(each(&parts)),
            Shape::Set(element) => call("set", each(&[element])),
            Shape::Sum(cases) => {
                let is_plain = cases.iter().all(|case| case.parts.is_empty());
                let cases: Vec<_> = cases.iter().map(|it| call(it.name, each(&it.parts))).collect();
                call(if is_plain { "enum" } else { "sum" }, [list(cases)])
            }
        }
    }
}

impl<'a> Constructor<'a> {
    fn among<'c, 'o>(&self, others: &'c [Constructor<'o>]) -> Option<&'c Constructor<'o>> {
        others.iter().find(|it| it.name == self.name && it.parts.len() == self.parts.len())
    }

    fn paired(&self, other: &Constructor) -> Vec<(Type, Type)> {
        self.parts.iter().copied().zip(other.parts.iter().copied()).collect()
    }

    fn side(&self) -> (String, Span) {
        match self.parts.len() {
            0 => (format!("the atom {}", quote_atom(self.name)), self.span),
            arity => (format!("the compound {}/{arity}", quote_atom(self.name)), self.span),
        }
    }
}
