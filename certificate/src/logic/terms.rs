//! The arena that interns terms, and the few simplifications that it makes while doing so.

use super::{Op, Sort, Symbol};
use dashu_int::IBig;
use hashbrown::{DefaultHashBuilder, HashMap, HashSet, HashTable};
use serde::{Deserialize, Serialize};
use std::hash::BuildHasher;
use std::sync::Arc;

/// The deepest term that a certificate may hold. It bounds every recursion over terms.
pub const MAX_TERM_DEPTH: u32 = 40_000;

/// A goal's variables are numbered from 0; placeholders start here.
const FIRST_PLACEHOLDER: u32 = 1 << 28;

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
    interned: HashTable<Term>,
    hasher: DefaultHashBuilder,
    names: Vec<Arc<str>>,
    symbols: HashTable<Symbol>,
    integers: Vec<IBig>,
    integer_indices: HashMap<IBig, u32>,
    definitions: HashMap<(Op, usize), Definition>,
    next_placeholder: u32,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Terms {
            nodes: Vec::new(),
            arguments: Vec::new(),
            interned: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            names: Vec::new(),
            symbols: HashTable::new(),
            integers: Vec::new(),
            integer_indices: HashMap::new(),
            definitions: HashMap::new(),
            next_placeholder: FIRST_PLACEHOLDER,
        };
        for constant in [Op::True, Op::Empty, Op::Nil] {
            terms.intern(constant, &[]);
        }
        terms
    }
}

impl Terms {
    /// A copy with room for a small goal, which then never has to move.
    pub fn with_room(&self) -> Terms {
        fn roomy<T: Copy>(items: &[T]) -> Vec<T> {
            let mut copy = Vec::with_capacity(2 * items.len());
            copy.extend_from_slice(items);
            copy
        }
        Terms {
            nodes: roomy(&self.nodes),
            arguments: roomy(&self.arguments),
            interned: self.interned.clone(),
            hasher: self.hasher.clone(),
            names: self.names.clone(),
            symbols: self.symbols.clone(),
            integers: self.integers.clone(),
            integer_indices: self.integer_indices.clone(),
            definitions: self.definitions.clone(),
            next_placeholder: self.next_placeholder,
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
        let Terms { symbols, names, hasher, .. } = self;
        let text = |symbol: &Symbol| &*names[symbol.0 as usize];
        let entry =
            symbols.entry(hasher.hash_one(name), |s| text(s) == name, |s| hasher.hash_one(text(s)));
        let symbol = *entry.or_insert(Symbol(names.len() as u32)).get();
        if symbol.0 as usize == names.len() {
            names.push(name.into());
        }
        symbol
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.0 as usize]
    }

    pub fn int(&mut self, value: impl Into<IBig>) -> Term {
        let index = *self.integer_indices.entry(value.into()).or_insert_with_key(|value| {
            self.integers.push(value.clone());
            self.integers.len() as u32 - 1
        });
        self.intern(Op::Int(index), &[])
    }

    pub fn as_int(&self, term: Term) -> Option<&IBig> {
        match self.op(term) {
            Op::Int(index) => Some(&self.integers[index as usize]),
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
        let mut flat = Vec::with_capacity(conjuncts.len());
        for &conjunct in conjuncts {
            flat.extend(self.conjuncts(conjunct));
        }
        if flat.len() > 24 {
            let mut seen = HashSet::with_capacity(flat.len());
            flat.retain(|&conjunct| seen.insert(conjunct));
        } else {
            for position in (1..flat.len()).rev() {
                if flat[..position].contains(&flat[position]) {
                    flat.remove(position);
                }
            }
        }
        let is_effect = |&conjunct: &Term| matches!(self.op(conjunct), Op::Effect(_));
        match flat[..] {
            [] => Term::TRUE,
            [only] => only,
            // An effect must still happen in a conjunction that fails later.
            _ if flat.contains(&Term::FALSE) && !flat.iter().any(is_effect) => Term::FALSE,
            _ => self.intern(Op::And, &flat),
        }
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
        self.definitions.insert((op, arity), definition);
    }

    pub fn definition(&self, atom: Term) -> Option<Definition> {
        self.definitions.get(&(self.op(atom), self.args(atom).len())).copied()
    }

    fn intern(&mut self, op: Op, arguments: &[Term]) -> Term {
        let hash = self.hasher.hash_one((op, arguments));
        let same = |&term: &Term| self.op(term) == op && self.stored_args(term) == arguments;
        if let Some(&term) = self.interned.find(hash, same) {
            return term;
        }
        let (first_argument, arity) = (self.arguments.len() as u32, arguments.len() as u32);
        let mut node = Node { op, first_argument, arity, depth: 0, loose: 0, has_unknowns: false };
        match op {
            Op::Var(number) => {
                node.has_unknowns = true;
                self.next_placeholder = self.next_placeholder.max(number + 1);
            }
            Op::Witness(_) => node.has_unknowns = true,
            Op::Bound(index) => node.loose = index + 1,
            _ => {
                for argument in arguments.iter().map(|argument| &self.nodes[argument.index()]) {
                    node.depth = node.depth.max(argument.depth + 1);
                    node.loose = node.loose.max(argument.loose.saturating_sub(op.binds()));
                    node.has_unknowns |= argument.has_unknowns;
                }
            }
        }
        let term = Term::at(self.nodes.len());
        self.nodes.push(node);
        self.arguments.extend_from_slice(arguments);
        let Terms { interned, nodes, arguments, hasher, .. } = self;
        interned.insert_unique(hash, term, |term| {
            let node = &nodes[term.index()];
            hasher.hash_one((
                node.op,
                &arguments[node.first_argument as usize..][..node.arity as usize],
            ))
        });
        term
    }
}
