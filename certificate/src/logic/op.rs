//! The operators of the kernel's logic. Their order is part of the certificate format.

use serde::{Deserialize, Serialize};
use std::hash::{Hash, Hasher};
use std::mem::discriminant;

/// An interned name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Symbol(pub u32);

#[derive(Clone, Copy, Debug, Eq, Serialize, Deserialize)]
pub enum Op {
    Var(u32),
    /// A de Bruijn index: a binder of `n` variables takes the indices below `n`.
    Bound(u32),
    /// The value of one variable of a closed `Exists`, chosen to make it true if anything does.
    Witness(u32),
    /// An index into the table of integers.
    Int(u32),
    Str(Symbol),
    /// An atom, if there are no arguments.
    Compound(Symbol),
    Nil,
    Cons,

    Empty,
    /// Elements, and last the tail.
    Listed,
    /// Binds variables in a formula and a pattern: the pattern's values where the formula holds.
    Ris(u32),
    Interval,
    Product,
    Union,
    Inter,
    Minus,
    Domain,
    Range,
    Image,
    Converse,
    Identity,
    Compose,
    KeepDomain,
    DropDomain,
    KeepRange,
    DropRange,

    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Card,
    Total,
    Occurs,
    Rank,

    True,
    And,
    Exists(u32),
    Eq,
    In,
    Le,
    Is(Sort),
    IsPair,
    /// The claim of a constraint that the rule table defines.
    Claim(Symbol),
    /// A user's predicate.
    Call(Symbol),
    /// `neg` of a user's predicate.
    NegCall(Symbol),
    /// Has no logical meaning; the checker refuses a problem that holds one.
    Effect(Effect),

    /// The transitive closure of the pairs of a set.
    Closure,
    /// The sum of the second components of the pairs of a set.
    Tally,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[repr(u32)]
pub enum Sort {
    Set,
    Integer,
    String,
    /// Atoms, compounds and lists.
    Tree,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[repr(u32)]
pub enum Effect {
    Naf,
    Once,
    Write,
    Newline,
    IsVar,
    IsNonvar,
}

// The derived forms of these two branch on the variant, which costs a tenth of a small goal's time.
impl PartialEq for Op {
    #[inline]
    fn eq(&self, other: &Op) -> bool {
        discriminant(self) == discriminant(other) && self.parameter() == other.parameter()
    }
}

impl Hash for Op {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (discriminant(self), self.parameter()).hash(hasher);
    }
}

impl Op {
    /// What tells apart the operators of one variant.
    #[inline]
    fn parameter(self) -> u32 {
        use Op::*;
        match self {
            Var(number) | Bound(number) | Witness(number) | Int(number) | Ris(number)
            | Exists(number) => number,
            Str(name) | Compound(name) | Claim(name) | Call(name) | NegCall(name) => name.0,
            Is(sort) => sort as u32,
            Effect(effect) => effect as u32,
            Nil | Cons | Empty | Listed | Interval | Product | Union | Inter | Minus | Domain
            | Range | Image | Converse | Identity | Compose | KeepDomain | DropDomain
            | KeepRange | DropRange | Add | Sub | Mul | Div | Mod | Card | Total | Occurs
            | Rank | True | And | Eq | In | Le | IsPair | Closure | Tally => 0,
        }
    }

    /// The functions that the rule table writes as calls.
    #[rustfmt::skip]
    pub const FUNCTIONS: [(&'static str, Op); 21] = [
        ("int", Op::Interval), ("cp", Op::Product), ("union", Op::Union), ("inter", Op::Inter),
        ("minus", Op::Minus), ("domain", Op::Domain), ("range", Op::Range), ("image", Op::Image),
        ("converse", Op::Converse), ("identity", Op::Identity), ("compose", Op::Compose),
        ("keep_domain", Op::KeepDomain), ("drop_domain", Op::DropDomain),
        ("keep_range", Op::KeepRange), ("drop_range", Op::DropRange),
        ("card", Op::Card), ("total", Op::Total), ("occurs", Op::Occurs), ("rank", Op::Rank),
        ("closure", Op::Closure), ("tally", Op::Tally),
    ];

    /// The sort of every value that a term with this operator can have.
    pub fn sort(self) -> Option<Sort> {
        use Op::*;
        match self {
            Int(_) | Add | Sub | Mul | Div | Mod | Card | Total | Tally | Occurs | Rank => {
                Some(Sort::Integer)
            }
            Str(_) => Some(Sort::String),
            Compound(_) | Nil | Cons => Some(Sort::Tree),
            Var(_) | Bound(_) | Witness(_) => None,
            _ if self.is_formula() => None,
            _ => Some(Sort::Set),
        }
    }

    pub fn is_formula(self) -> bool {
        use Op::*;
        matches!(self, True | And | Exists(_) | Eq | In | Le | Is(_) | IsPair | Effect(_))
            || self.is_defined()
    }

    pub fn is_defined(self) -> bool {
        matches!(self, Op::Claim(_) | Op::Call(_) | Op::NegCall(_))
    }

    /// Constructors are injective, and no two of them share a value.
    pub fn is_constructor(self) -> bool {
        matches!(self, Op::Int(_) | Op::Str(_) | Op::Compound(_) | Op::Nil | Op::Cons)
    }

    /// How many variables this operator binds in its arguments.
    pub fn binds(self) -> u32 {
        match self {
            Op::Exists(count) | Op::Ris(count) => count,
            _ => 0,
        }
    }

    pub fn accepts_arity(self, arity: usize) -> bool {
        use Op::*;
        match self {
            Compound(_) | Add | And | Claim(_) | Call(_) | NegCall(_) | Effect(_) => true,
            Listed => arity >= 2,
            Var(_) | Bound(_) | Int(_) | Str(_) | Nil | Empty | True => arity == 0,
            Witness(_) | Domain | Range | Converse | Identity | Card | Total | Rank | Exists(_)
            | Is(_) | IsPair | Closure | Tally => arity == 1,
            _ => arity == 2,
        }
    }

    pub fn takes_formula_at(self, position: usize) -> bool {
        matches!((self, position), (Op::And | Op::Exists(_) | Op::Witness(_), _) | (Op::Ris(_), 0))
    }
}
