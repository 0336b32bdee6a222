//! The arena that interns terms, and the few simplifications that it makes while doing so.

use super::{Op, Sort, Symbol};
use dashu_int::IBig;
use hashbrown::{DefaultHashBuilder, HashMap, HashSet, HashTable};
use serde::{Deserialize, Serialize};
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

/// The deepest term that a certificate may hold. It bounds every recursion over terms.
pub const MAX_TERM_DEPTH: u32 = 40_000;

/// A goal's variables are numbered from 0; placeholders start here.
const FIRST_PLACEHOLDER: u32 = 1 << 28;

/// How many terms most goals stay within.
const SMALL_GOAL: usize = 150;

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

/// The meaning of a defined atom, with its arguments as free de Bruijn indices.
#[derive(Clone, Copy)]
pub struct Definition {
    pub body: Term,
    pub is_recursive: bool,
}

#[derive(Clone)]
pub struct Terms {
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    /// For the low bits of a hash, the newest term that has them. Unlike a library's table, this
    /// is copied as a block, and every goal starts with a copy.
    newest: Vec<Term>,
    hasher: DefaultHashBuilder,
    /// Shared between copies of an arena, until one adds to it.
    vocabulary: Arc<Vocabulary>,
    next_placeholder: u32,
    /// Memory that `and` uses again.
    scratch: Vec<Term>,
}

/// What operators refer to by number.
#[derive(Clone, Default)]
struct Vocabulary {
    /// All names, one after another, and where in there each symbol's lies.
    text: String,
    names: Vec<Range<usize>>,
    symbols: HashTable<Symbol>,
    integers: Vec<IBig>,
    integer_indices: HashMap<IBig, u32>,
    definitions: HashMap<(Op, usize), Definition>,
}

/// Ends a chain of terms. It is negated, and so is no node's own term.
const NO_TERM: Term = Term::FALSE;

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Terms::vacant();
        terms.rehash(1);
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
        terms.rehash(2 * (terms.count() + SMALL_GOAL));
        terms
    }

    /// A copy with room for a small goal, which then never has to move.
    pub(crate) fn with_room(&self) -> Terms {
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

    pub fn symbol(&mut self, name: &str) -> Symbol {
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

    pub fn compound(&mut self, name: &str, arguments: &[Term]) -> Term {
        let name = self.symbol(name);
        self.intern(Op::Compound(name), arguments)
    }

    /// The claim of the table's constraint `name`.
    pub fn claim(&mut self, name: &str, arguments: &[Term]) -> Term {
        let name = self.symbol(name);
        self.intern(Op::Claim(name), arguments)
    }

    /// A variable that occurs in no term yet.
    pub fn fresh(&mut self) -> Term {
        self.intern(Op::Var(self.next_placeholder), &[])
    }

    pub fn list(&mut self, elements: &[Term], tail: Term) -> Term {
        elements.iter().rev().fold(tail, |rest, &element| self.intern(Op::Cons, &[element, rest]))
    }

    pub fn listed(&mut self, elements: &[Term], tail: Term) -> Term {
        if elements.is_empty() {
            tail
        } else {
            self.make(Op::Listed, &[elements, &[tail]].concat())
        }
    }

    pub fn and(&mut self, conjuncts: &[Term]) -> Term {
        /// So few conjuncts are searched faster than they are hashed.
        const FEW: usize = 48;
        let (mut flat, mut seen) = (std::mem::take(&mut self.scratch), None);
        flat.clear();
        for conjunct in conjuncts {
            let is_chain =
                !conjunct.is_negated() && matches!(self.op(*conjunct), Op::And | Op::True);
            for &part in
                if is_chain { self.args(*conjunct) } else { std::slice::from_ref(conjunct) }
            {
                let is_new = match flat.len() {
                    ..FEW => !flat.contains(&part),
                    _ => seen
                        .get_or_insert_with(|| HashSet::<Term>::from_iter(flat.iter().copied()))
                        .insert(part),
                };
                if is_new {
                    flat.push(part);
                }
            }
        }
        let is_effect = |&conjunct: &Term| matches!(self.op(conjunct), Op::Effect(_));
        let conjunction = match flat[..] {
            [] => Term::TRUE,
            [only] => only,
            // An effect must still happen in a conjunction that fails later.
            _ if flat.contains(&Term::FALSE) && !flat.iter().any(is_effect) => Term::FALSE,
            _ => self.intern(Op::And, &flat),
        };
        self.scratch = flat;
        conjunction
    }

    pub fn or(&mut self, disjuncts: &[Term]) -> Term {
        !self.and(&disjuncts.iter().map(|&disjunct| !disjunct).collect::<Vec<_>>())
    }

    /// The formulas whose conjunction this one is.
    pub fn conjuncts(&self, formula: Term) -> impl Iterator<Item = Term> + '_ {
        let is_chain = !formula.is_negated() && matches!(self.op(formula), Op::And | Op::True);
        let parts = if is_chain { self.args(formula) } else { &[] };
        parts.iter().copied().chain((!is_chain).then_some(formula))
    }

    /// The formulas whose disjunction this one is.
    pub fn disjuncts(&self, formula: Term) -> impl Iterator<Item = Term> + '_ {
        self.conjuncts(!formula).map(|conjunct| !conjunct)
    }

    /// Builds a term. The arguments must fit the operator in number and kind.
    pub fn make(&mut self, op: Op, arguments: &[Term]) -> Term {
        let truth = |holds: bool| Term::FALSE.negated_if(holds);
        match (op, arguments) {
            (Op::And, _) => self.and(arguments),
            (Op::Exists(_), &[body]) if self.is_closed(body) => body,
            (Op::Eq, &[left, right]) if left == right => Term::TRUE,
            (Op::Eq, &[left, right]) if self.clash(left, right) => Term::FALSE,
            (Op::Eq, &[left, right]) => self.intern(op, &[left.min(right), left.max(right)]),
            (Op::Le, &[left, right]) => match (self.as_int(left), self.as_int(right)) {
                (Some(left), Some(right)) => truth(left <= right),
                _ => self.intern(op, arguments),
            },
            (Op::Is(sort), &[term]) => match self.op(term).sort() {
                Some(known) => truth(known == sort),
                None => self.intern(op, arguments),
            },
            (Op::IsPair, &[term]) if self.as_pair(term).is_some() => Term::TRUE,
            (Op::Listed, &[ref elements @ .., tail]) if self.op(tail) == Op::Listed => {
                self.intern(op, &[elements, self.args(tail)].concat())
            }
            _ => self.intern(op, arguments),
        }
    }

    pub fn is(&mut self, sort: Sort, term: Term) -> Term {
        self.make(Op::Is(sort), &[term])
    }

    pub fn as_pair(&self, term: Term) -> Option<(Term, Term)> {
        let cell =
            |term| (self.op(term) == Op::Cons).then(|| (self.arg(term, 0), self.arg(term, 1)));
        let (first, rest) = cell(term)?;
        let (second, end) = cell(rest)?;
        (end == Term::NIL).then_some((first, second))
    }

    /// Whether the outermost operators alone show that two terms differ.
    pub fn clash(&self, left: Term, right: Term) -> bool {
        let (left_op, right_op) = (self.op(left), self.op(right));
        if left_op.is_constructor() && right_op.is_constructor() {
            return left_op != right_op || self.args(left).len() != self.args(right).len();
        }
        matches!((left_op.sort(), right_op.sort()), (Some(left), Some(right)) if left != right)
    }

    pub fn define(&mut self, op: Op, arity: usize, definition: Definition) {
        Arc::make_mut(&mut self.vocabulary).definitions.insert((op, arity), definition);
    }

    pub fn definition(&self, atom: Term) -> Option<Definition> {
        self.vocabulary.definitions.get(&(self.op(atom), self.args(atom).len())).copied()
    }

    #[inline]
    fn intern(&mut self, op: Op, arguments: &[Term]) -> Term {
        let mix = |hash, argument: &Term| self.hasher.hash_one((hash, argument.0));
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
