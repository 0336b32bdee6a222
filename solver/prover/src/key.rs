//! Hashes that stand for what they were made from. A collision can cost a proof, never soundness.

use rustc_hash::{FxBuildHasher, FxHasher};
use setcert_certificate::logic::Term;
use std::hash::{Hash, Hasher};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(u64);

pub type KeyMap<T> = hashbrown::HashMap<Key, T, FxBuildHasher>;

impl Key {
    pub const EMPTY: Key = Key(0x243f_6a88_85a3_08d3);

    pub fn bits(self) -> u64 {
        self.0
    }

    pub fn of(kind: impl Hash) -> Key {
        let mut hasher = FxHasher::default();
        kind.hash(&mut hasher);
        Key::EMPTY.number(hasher.finish())
    }

    /// A key that does not depend on the order of the parts.
    pub fn unordered(parts: impl IntoIterator<Item = Key>) -> Key {
        Key(parts.into_iter().fold(0, |sum, part| sum.wrapping_add(part.0)))
    }

    pub fn number(self, number: u64) -> Key {
        let product = u128::from(self.0 ^ number) * 0x9e37_79b9_7f4a_7c15;
        let folded = (product >> 64) as u64 ^ product as u64;
        Key((folded ^ folded >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9))
    }

    pub fn key(self, key: Key) -> Key {
        self.number(key.0)
    }

    pub fn term(self, term: Term) -> Key {
        self.number(term.signed_index() as u64)
    }

    pub fn terms(self, terms: &[Term]) -> Key {
        terms.iter().fold(self, |key, &term| key.term(term))
    }
}
