//! Interned first-order terms. An atom is a term whose symbol is its predicate.

use crate::syntax::MAX_DEPTH;
use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

pub const MAX_TERM_DEPTH: usize = 2 * MAX_DEPTH;
/// Shared parts can make a term's text exponentially long, so it is cut off here.
const MAX_TEXT_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Term(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Symbol(pub u32);

pub const NIL: Symbol = Symbol(0);
pub const CONS: Symbol = Symbol(1);
/// The constant that stands where any value will do.
pub const FILLER: Symbol = Symbol(2);

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Node {
    Var(u32),
    App(Symbol, Box<[Term]>),
}

#[derive(Clone)]
pub struct Terms {
    /// Each symbol as it is written, with its arity. Quotes keep `1`, `'1'` and `"1"` apart.
    pub symbols: Vec<(String, usize)>,
    symbol_numbers: HashMap<(String, usize), Symbol>,
    /// Each node with its [`Terms::variables`] and its depth.
    nodes: Vec<(Node, u32, u32)>,
    numbers: HashMap<Node, Term>,
}

impl Default for Terms {
    fn default() -> Self {
        let (symbol_numbers, numbers) = Default::default();
        let mut terms = Terms { symbols: Vec::new(), symbol_numbers, nodes: Vec::new(), numbers };
        for (text, arity) in [("[]", 0), ("[|]", 2), ("a", 0)] {
            terms.symbol(text.into(), arity);
        }
        terms
    }
}

impl Terms {
    pub fn symbol(&mut self, text: String, arity: usize) -> Symbol {
        *self.symbol_numbers.entry((text, arity)).or_insert_with_key(|key| {
            self.symbols.push(key.clone());
            Symbol(self.symbols.len() as u32 - 1)
        })
    }

    pub fn intern(&mut self, node: Node) -> Term {
        *self.numbers.entry(node).or_insert_with_key(|node| {
            let (variables, depth) = match node {
                Node::Var(number) => (number + 1, 1),
                Node::App(_, arguments) => arguments.iter().fold((0, 1), |so_far, argument| {
                    let (_, variables, depth) = self.nodes[argument.0 as usize];
                    (variables.max(so_far.0), (depth + 1).max(so_far.1))
                }),
            };
            self.nodes.push((node.clone(), variables, depth));
            Term(self.nodes.len() as u32 - 1)
        })
    }

    pub fn app(&mut self, symbol: Symbol, arguments: impl Into<Box<[Term]>>) -> Term {
        self.intern(Node::App(symbol, arguments.into()))
    }

    /// The atom whose arguments are distinct variables.
    pub fn most_general(&mut self, predicate: Symbol) -> Term {
        let arity = self.symbols[predicate.0 as usize].1 as u32;
        let arguments: Vec<_> = (0..arity).map(|number| self.intern(Node::Var(number))).collect();
        self.app(predicate, arguments)
    }

    pub fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize].0
    }

    /// One more than the greatest variable, so 0 for a ground term.
    pub fn variables(&self, term: Term) -> usize {
        self.nodes[term.0 as usize].1 as usize
    }

    pub fn depth(&self, term: Term) -> usize {
        self.nodes[term.0 as usize].2 as usize
    }

    pub fn root(&self, term: Term) -> Option<Symbol> {
        if let Node::App(symbol, _) = self.node(term) { Some(*symbol) } else { None }
    }

    pub fn arguments(&self, term: Term) -> &[Term] {
        if let Node::App(_, arguments) = self.node(term) { arguments } else { &[] }
    }

    /// Appends each occurrence of a variable.
    pub fn occurrences(&self, term: Term, found: &mut Vec<u32>) {
        match self.node(term) {
            Node::Var(number) => found.push(*number),
            Node::App(..) if self.variables(term) == 0 => {}
            Node::App(_, parts) => parts.iter().for_each(|part| self.occurrences(*part, found)),
        }
    }

    /// The term in the input syntax, with variables `_1`, `_2` and so on.
    pub fn show(&self, term: Term) -> String {
        let mut text = String::new();
        if self.write(term, &mut text).is_none() {
            text += "...";
        }
        text
    }

    fn write(&self, mut term: Term, text: &mut String) -> Option<()> {
        (text.len() < MAX_TEXT_BYTES).then_some(())?;
        match self.node(term) {
            Node::Var(number) => *text += &format!("_{}", number + 1),
            Node::App(CONS, _) => {
                let mut separator = '[';
                while let (Some(CONS), &[head, tail]) = (self.root(term), self.arguments(term)) {
                    text.push(std::mem::replace(&mut separator, ','));
                    self.write(head, text)?;
                    term = tail;
                }
                if self.root(term) != Some(NIL) {
                    text.push('|');
                    self.write(term, text)?;
                }
                text.push(']');
            }
            Node::App(symbol, arguments) => {
                *text += &self.symbols[symbol.0 as usize].0;
                for (index, argument) in arguments.iter().enumerate() {
                    text.push(if index == 0 { '(' } else { ',' });
                    self.write(*argument, text)?;
                }
                text.extend(arguments.first().map(|_| ')'));
            }
        }
        Some(())
    }
}
