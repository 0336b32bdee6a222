//! The arena that interns terms.

use super::{Op, Symbol, Term};
use crate::budget::draw;
use dashu_int::IBig;
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

/// The deepest term that a certificate may hold. It bounds every recursion over terms.
pub const MAX_TERM_DEPTH: u32 = 40_000;

/// A goal's variables are numbered from 0. No text has room for so many that they reach these.
pub(super) const FIRST_PARAMETER: u32 = 1 << 27;
const FIRST_PLACEHOLDER: u32 = 1 << 28;

/// How many terms most goals stay within.
const SMALL_GOAL: usize = 150;

#[derive(Clone, Copy)]
struct Node {
    op: Op,
    first_argument: u32,
    arity: u32,
    depth: u32,
    /// One more than the greatest de Bruijn index that is free here.
    loose: u32,
    has_unknowns: bool,
    hash: u32,
    /// The next term whose hash has the same low bits.
    older: Term,
}

/// The meaning of a defined atom. A constraint's arguments stand in it as free de Bruijn indices,
/// and a predicate's as [`Terms::parameters`].
#[derive(Clone, Copy)]
pub struct Definition {
    pub body: Term,
    pub is_recursive: bool,
}

/// What operators refer to by number.
#[derive(Clone, Default)]
pub(super) struct Vocabulary {
    /// All names, one after another, and where in there each symbol's lies.
    pub(super) text: String,
    pub(super) names: Vec<Range<usize>>,
    pub(super) symbols: HashTable<Symbol>,
    pub(super) integers: Vec<IBig>,
    pub(super) integer_indices: HashMap<IBig, u32>,
    pub(super) definitions: HashMap<(Op, usize), Definition>,
}

#[derive(Clone)]
pub struct Terms {
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    /// For the low bits of a hash, the newest term that has them. Unlike a library's table, this
    /// is copied as a block, and every goal starts with a copy.
    newest: Vec<Term>,
    pub(super) hasher: DefaultHashBuilder,
    /// Shared between copies of an arena, until one adds to it.
    pub(super) vocabulary: Arc<Vocabulary>,
    next_placeholder: u32,
    /// Memory that `and` uses again.
    pub(super) scratch: Vec<Term>,
}

/// Ends a chain of terms. It is negated, and so is no node's own term.
const NO_TERM: Term = Term::FALSE;

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Terms::vacant();
        terms.rehash(2 * SMALL_GOAL);
        for constant in [Op::True, Op::Empty, Op::Nil] {
            terms.intern(constant, &[]);
        }
        terms
    }
}

impl Terms {
    /// Holds the place of an arena that is lent out. It lacks even the constants.
    pub fn vacant() -> Terms {
        Terms {
            nodes: Vec::new(),
            arguments: Vec::new(),
            newest: Vec::new(),
            hasher: DefaultHashBuilder::default(),
            vocabulary: Arc::default(),
            next_placeholder: FIRST_PLACEHOLDER,
            scratch: Vec::new(),
        }
    }

    /// A copy with room for a small goal, which then never has to move.
    pub fn with_room(&self) -> Terms {
        fn roomy<T: Copy>(items: &[T], room: usize) -> Vec<T> {
            let mut copy = Vec::with_capacity(items.len() + room);
            copy.extend_from_slice(items);
            copy
        }
        Terms {
            nodes: roomy(&self.nodes, SMALL_GOAL),
            arguments: roomy(&self.arguments, 2 * SMALL_GOAL),
            newest: self.newest.clone(),
            hasher: self.hasher.clone(),
            vocabulary: self.vocabulary.clone(),
            next_placeholder: self.next_placeholder,
            scratch: Vec::with_capacity(32),
        }
    }

    /// Takes back all that has been added since this arena was a copy of `original`.
    pub(crate) fn revert(&mut self, original: &Terms) {
        let chains = self.newest.len();
        for node in self.nodes.drain(original.count()..).rev() {
            self.newest[node.hash as usize & (chains - 1)] = node.older;
        }
        self.arguments.truncate(original.arguments.len());
        self.vocabulary = original.vocabulary.clone();
        self.next_placeholder = original.next_placeholder;
    }

    /// The number of terms; every `Term::index` is below it.
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// A measure of the memory in use.
    pub fn weight(&self) -> usize {
        self.nodes.len() * 8 + self.arguments.len()
    }

    pub fn op(&self, term: Term) -> Op {
        self.nodes[term.index()].op
    }

    /// The arguments, among them the formula that a witness belongs to.
    pub fn stored_args(&self, term: Term) -> &[Term] {
        let node = &self.nodes[term.index()];
        &self.arguments[node.first_argument as usize..][..node.arity as usize]
    }

    /// The arguments. A witness is a constant, and has none.
    pub fn args(&self, term: Term) -> &[Term] {
        if matches!(self.op(term), Op::Witness(_)) { &[] } else { self.stored_args(term) }
    }

    pub fn arg(&self, term: Term, position: usize) -> Term {
        self.stored_args(term)[position]
    }

    pub fn depth(&self, term: Term) -> u32 {
        self.nodes[term.index()].depth
    }

    pub(super) fn loose(&self, term: Term) -> u32 {
        self.nodes[term.index()].loose
    }

    pub fn is_closed(&self, term: Term) -> bool {
        self.loose(term) == 0
    }

    /// Whether a variable or a witness occurs in the term.
    pub fn has_unknowns(&self, term: Term) -> bool {
        self.nodes[term.index()].has_unknowns
    }

    /// A variable that occurs in no term yet.
    pub fn fresh(&mut self) -> Term {
        self.intern(Op::Var(self.next_placeholder), &[])
    }

    /// The variables for a predicate's arguments. All have the same, so like parts are one term.
    pub fn parameters(&mut self, arity: usize) -> Vec<Term> {
        (0..arity as u32).map(|it| self.intern(Op::Var(FIRST_PARAMETER + it), &[])).collect()
    }

    #[inline]
    pub(super) fn intern(&mut self, op: Op, arguments: &[Term]) -> Term {
        draw(1 + arguments.len() as u64);
        let mix = |hash, argument: &Term| self.hasher.hash_one((hash, *argument));
        let hash = arguments.iter().fold(self.hasher.hash_one(op), mix) as u32;
        let mut term = self.newest[hash as usize & (self.newest.len() - 1)];
        while term != NO_TERM {
            let node = &self.nodes[term.index()];
            if node.hash == hash && node.op == op && self.stored_args(term).iter().eq(arguments) {
                return term;
            }
            term = node.older;
        }
        self.add(op, arguments, hash)
    }

    fn add(&mut self, op: Op, arguments: &[Term], hash: u32) -> Term {
        if self.count() == self.newest.len() {
            self.rehash(4 * self.count());
        }
        let (first_argument, arity) = (self.arguments.len() as u32, arguments.len() as u32);
        let (mut depth, mut loose, mut has_unknowns) = (0, 0, false);
        for &argument in arguments {
            let node = &self.nodes[argument.index()];
            (depth, loose) = (depth.max(node.depth + 1), loose.max(node.loose));
            has_unknowns |= node.has_unknowns;
            self.arguments.push(argument);
        }
        match op {
            Op::Var(number) => {
                has_unknowns = true;
                self.next_placeholder = self.next_placeholder.max(number + 1);
            }
            Op::Witness(_) => (depth, loose, has_unknowns) = (0, 0, true),
            Op::Bound(index) => loose = index + 1,
            _ => loose = loose.saturating_sub(op.binds()),
        }
        let (term, chain) = (Term::at(self.count()), hash as usize & (self.newest.len() - 1));
        let older = std::mem::replace(&mut self.newest[chain], term);
        self.nodes.push(Node {
            op,
            first_argument,
            arity,
            depth,
            loose,
            has_unknowns,
            hash,
            older,
        });
        term
    }

    #[cold]
    fn rehash(&mut self, chains: usize) {
        self.newest = vec![NO_TERM; chains.next_power_of_two()];
        for (index, node) in self.nodes.iter_mut().enumerate() {
            let chain = node.hash as usize & (self.newest.len() - 1);
            node.older = std::mem::replace(&mut self.newest[chain], Term::at(index));
        }
    }
}
