//! The names, integers and definitions of an arena.

use super::terms::{Definition, Vocabulary};
use super::{Op, Symbol, Term, Terms};
use crate::budget::draw;
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use std::hash::BuildHasher;
use std::sync::Arc;

impl Terms {
    pub fn symbol(&mut self, name: &str) -> Symbol {
        draw(name.len() as u64 / 64);
        let hash = self.hasher.hash_one(name);
        if let Some(&symbol) = self.vocabulary.symbols.find(hash, |&it| self.name(it) == name) {
            return symbol;
        }
        let Vocabulary { text, names, symbols, .. } = Arc::make_mut(&mut self.vocabulary);
        let symbol = Symbol(names.len() as u32);
        names.push(text.len()..text.len() + name.len());
        text.push_str(name);
        let hash_of = |it: &Symbol| self.hasher.hash_one(&text[names[it.0 as usize].clone()]);
        *symbols.insert_unique(hash, symbol, hash_of).get()
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.vocabulary.text[self.vocabulary.names[symbol.0 as usize].clone()]
    }

    pub fn int(&mut self, value: impl Into<IBig>) -> Term {
        let value = value.into();
        draw(value.bit_len() as u64 / 64);
        let index = self.vocabulary.integer_indices.get(&value).copied().unwrap_or_else(|| {
            let Vocabulary { integers, integer_indices, .. } = Arc::make_mut(&mut self.vocabulary);
            integer_indices.insert(value.clone(), integers.len() as u32);
            integers.push(value);
            integers.len() as u32 - 1
        });
        self.intern(Op::Int(index), &[])
    }

    pub fn as_int(&self, term: Term) -> Option<&IBig> {
        match self.op(term) {
            Op::Int(index) => Some(&self.vocabulary.integers[index as usize]),
            _ => None,
        }
    }

    pub(crate) fn reserve_predicates(&mut self, count: usize) {
        let Vocabulary { names, definitions, .. } = Arc::make_mut(&mut self.vocabulary);
        names.reserve(count);
        definitions.reserve(count);
    }

    pub fn define(&mut self, op: Op, arity: usize, definition: Definition) {
        Arc::make_mut(&mut self.vocabulary).definitions.insert((op, arity), definition);
    }

    pub fn definition(&self, atom: Term) -> Option<Definition> {
        self.vocabulary.definitions.get(&(self.op(atom), self.args(atom).len())).copied()
    }

    /// An arena with the same symbols and definitions, and no other terms.
    pub(crate) fn definitions_only(&self) -> Terms {
        let mut terms = Terms::default();
        (0..self.vocabulary.names.len() as u32)
            .for_each(|it| _ = terms.symbol(self.name(Symbol(it))));
        let mut definitions: Vec<_> = self.vocabulary.definitions.iter().collect();
        definitions.sort_by_key(|(_, definition)| definition.body);
        for (&(op, arity), definition) in definitions {
            let body = terms.copy_instance(self, definition.body, arity as u32, &[]);
            terms.define(op, arity, Definition { body, ..*definition });
        }
        terms
    }
}
