//! A reference to a term in its arena.

use serde::{Deserialize, Serialize};

/// A term or a formula. The lowest bit negates a formula, so a formula is also a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Term(u32);

impl Term {
    pub const TRUE: Term = Term(0);
    pub const FALSE: Term = Term(1);
    pub const EMPTY: Term = Term(2);
    pub const NIL: Term = Term(4);

    pub fn at(index: usize) -> Term {
        Term((index as u32) << 1)
    }

    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// An index that tells a literal from its negation.
    pub fn signed_index(self) -> usize {
        self.0 as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn atom(self) -> Term {
        Term(self.0 & !1)
    }

    pub fn negated_if(self, negate: bool) -> Term {
        Term(self.0 ^ u32::from(negate))
    }
}

impl std::ops::Not for Term {
    type Output = Term;
    fn not(self) -> Term {
        self.negated_if(true)
    }
}
