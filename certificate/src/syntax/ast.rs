//! Syntax trees, their places in the text, and errors that point at a place.

use dashu_int::IBig;

/// A range of bytes in one of a document's texts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Ast {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A variable; each lone `_` is a new one.
    Var(String),
    Int(IBig),
    Str(String),
    /// An atom if there are no arguments. Operators are compounds too, except `&` and `or`.
    Compound(String, Vec<Ast>),
    /// `[a,b | Tail]`
    List(Vec<Ast>, Option<Box<Ast>>),
    /// `{a,b / Tail}`, and `Tail with b with a`
    Set(Vec<Ast>, Option<Box<Ast>>),
    /// `{X : Goal}`
    Comprehension(Box<Ast>, Box<Ast>),
    /// A chain of `&`, kept flat so that its length costs no depth.
    And(Vec<Ast>),
    /// A chain of `or`.
    Or(Vec<Ast>),
}

impl Ast {
    /// The name and the arguments of an atom or a compound.
    pub fn as_call(&self) -> Option<(&str, &[Ast])> {
        match &self.kind {
            Kind::Compound(name, arguments) => Some((name, arguments)),
            _ => None,
        }
    }

    pub fn as_variable(&self) -> Option<&str> {
        if let Kind::Var(name) = &self.kind { Some(name) } else { None }
    }

    /// The elements of a list, or else this tree alone.
    pub fn one_or_many(&self) -> &[Ast] {
        if let Kind::List(parts, None) = &self.kind { parts } else { std::slice::from_ref(self) }
    }

    /// Visits the conjuncts of a formula, however they are bracketed.
    pub fn each_conjunct<'a>(&'a self, visit: &mut impl FnMut(&'a Ast)) {
        match &self.kind {
            Kind::And(parts) => parts.iter().for_each(|part| part.each_conjunct(visit)),
            _ => visit(self),
        }
    }

    /// Visits this tree and every tree in it, from left to right.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Ast)) {
        crate::budget::draw(1);
        visit(self);
        match &self.kind {
            Kind::Var(_) | Kind::Int(_) | Kind::Str(_) => {}
            Kind::Compound(_, parts) | Kind::And(parts) | Kind::Or(parts) => {
                parts.iter().for_each(|part| part.walk(visit));
            }
            Kind::List(parts, tail) | Kind::Set(parts, tail) => {
                parts.iter().chain(tail.as_deref()).for_each(|part| part.walk(visit));
            }
            Kind::Comprehension(variable, goal) => {
                variable.walk(visit);
                goal.walk(visit);
            }
        }
    }
}

/// Bad input, and where it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub message: String,
    pub span: Span,
}

impl Error {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { message, span }
    }
}
