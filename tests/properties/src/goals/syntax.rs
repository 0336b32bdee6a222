//! The shapes of generated goals, and their text.

use super::types::Type;
use super::value::{Value, joined};
use std::fmt::{self, Display, Formatter};

pub type Name = &'static str;

#[derive(Clone)]
pub enum Term {
    Variable(Name),
    Constant(Value),
    /// Only where arithmetic is evaluated.
    Arithmetic(Name, Box<[Term; 2]>),
    Pair(Box<[Term; 2]>),
    Cons(Box<[Term; 2]>),
    Compound(Name, Vec<Term>),
    Listed(Vec<Term>, Option<Box<Term>>),
    Interval(Box<[Term; 2]>),
    Product(Box<[Term; 2]>),
    Ris(Box<Binder>, Box<Term>),
    /// `{C : C in Domain & Body}`
    Collection(Box<Binder>),
}

#[derive(Clone, Copy)]
pub enum Control {
    Variable(Name),
    Pair(Name, Name),
}

/// A parameter, and the functional constraint whose result it is.
#[derive(Clone)]
pub enum Section {
    Is(Name, Term),
    ApplyTo(Name, Term, Term),
}

#[derive(Clone)]
pub struct Binder {
    pub control: Control,
    pub domain: Term,
    pub section: Option<Section>,
    pub body: Formula,
}

#[derive(Clone)]
pub enum Formula {
    Constraint(Name, Vec<Term>),
    /// The negative form of a constraint.
    Negative(Name, Vec<Term>),
    Dec(Term, Type),
    Neg(Box<Formula>),
    Connective(Name, Box<[Formula; 2]>),
    Foreach(Box<Binder>),
    Exists(Box<Binder>),
    Let(Section, Box<Formula>),
    Call(usize, Vec<Term>),
    /// A call of a fact that takes anything, and whose `dec_p_type` gives this type. It is only
    /// ever a conjunct of the goal.
    Typed(usize, Term, Type),
    /// A call of the recursive predicate `SMALL_EVEN`.
    SmallEven(Term),
}

/// Holds of 0 and 2.
pub const SMALL_EVEN: [&str; 2] = ["even(0).", "even(N) :- N > 0 & N < 4 & even(N - 2)."];

#[derive(Clone)]
pub struct Predicate {
    pub number: usize,
    pub clauses: Vec<Clause>,
}

#[derive(Clone)]
pub struct Clause {
    pub head: [Control; 2],
    /// A variable that is not in the head, and the set that the body takes it from.
    pub local: Option<(Name, Term)>,
    pub body: Formula,
}

impl Predicate {
    pub fn texts(&self) -> impl Iterator<Item = String> {
        self.clauses.iter().map(|Clause { head, local, body }| {
            let local =
                local.as_ref().map_or(String::new(), |(name, set)| format!("{name} in {set} & "));
            format!("p{}({}) :- {local}{body}.", self.number, joined(head))
        })
    }
}

impl Section {
    pub fn parameter(&self) -> Name {
        let (Section::Is(name, _) | Section::ApplyTo(name, ..)) = self;
        name
    }
}

impl Display for Control {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Control::Variable(name) => out.write_str(name),
            Control::Pair(first, second) => write!(out, "[{first},{second}]"),
        }
    }
}

impl Display for Section {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Section::Is(name, value) => write!(out, "{name} is {value}"),
            Section::ApplyTo(name, relation, at) => write!(out, "applyTo({relation},{at},{name})"),
        }
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Term::Variable(name) => out.write_str(name),
            Term::Constant(value) => value.fmt(out),
            Term::Arithmetic(name, parts) => write!(out, "({} {name} {})", parts[0], parts[1]),
            Term::Pair(parts) => write!(out, "[{},{}]", parts[0], parts[1]),
            Term::Cons(parts) => write!(out, "[{}|{}]", parts[0], parts[1]),
            Term::Compound(name, parts) => write!(out, "{name}({})", joined(parts)),
            Term::Listed(elements, None) => write!(out, "{{{}}}", joined(elements)),
            Term::Listed(elements, Some(tail)) => write!(out, "{{{} / {tail}}}", joined(elements)),
            Term::Interval(parts) => write!(out, "int({},{})", parts[0], parts[1]),
            Term::Product(parts) => write!(out, "cp({},{})", parts[0], parts[1]),
            Term::Ris(binder, pattern) => match &**binder {
                Binder { control, domain, section: Some(section), body } => {
                    let parameter = section.parameter();
                    write!(
                        out,
                        "ris({control} in {domain},[{parameter}],{body},{pattern},{section})"
                    )
                }
                Binder { control, domain, body, .. } => {
                    write!(out, "ris({control} in {domain},[],{body},{pattern})")
                }
            },
            Term::Collection(binder) => {
                let Binder { control, domain, body, .. } = &**binder;
                write!(out, "{{{control} : {control} in {domain} & {body}}}")
            }
        }
    }
}

impl Display for Binder {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{} in {},", self.control, self.domain)?;
        match &self.section {
            Some(section) => write!(out, "[{}],{},{section}", section.parameter(), self.body),
            None => self.body.fmt(out),
        }
    }
}

impl Display for Formula {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Formula::Constraint(name, parts)
                if *name == "in" || !name.starts_with(char::is_alphabetic) =>
            {
                write!(out, "{} {name} {}", parts[0], parts[1])
            }
            Formula::Constraint(name, parts) => write!(out, "{name}({})", joined(parts)),
            Formula::Negative("=", parts) => write!(out, "{} neq {}", parts[0], parts[1]),
            Formula::Negative(name, parts) => write!(out, "n{name}({})", joined(parts)),
            Formula::Dec(term, declared) => write!(out, "dec([{term}],{declared})"),
            Formula::Typed(number, term, _) => write!(out, "typed{number}({term})"),
            Formula::SmallEven(term) => write!(out, "even({term})"),
            Formula::Neg(inner) => write!(out, "neg({inner})"),
            Formula::Connective(name, parts) => write!(out, "({} {name} {})", parts[0], parts[1]),
            Formula::Foreach(binder) => write!(out, "foreach({binder})"),
            Formula::Exists(binder) => write!(out, "exists({binder})"),
            Formula::Let(section, body) => {
                write!(out, "let([{}],{section},{body})", section.parameter())
            }
            Formula::Call(number, parts) => write!(out, "p{number}({})", joined(parts)),
        }
    }
}
