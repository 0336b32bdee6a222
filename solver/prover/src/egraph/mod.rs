//! Congruence closure with constructors. An atom is a term, equal to `true` or `false` once known.

mod explain;

use crate::SMALL_GOAL;
use crate::key::{Key, KeyMap};
use crate::sat::Reason;
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Term, Terms};
use smallvec::SmallVec;

/// Longer argument lists would make each merge slow, and their rules do without congruence.
const MAX_CONGRUENT_LISTING: usize = 16;

/// A node. One that is the root of its class stands for the class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class(u32);

impl Class {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Stands for a value that no term has, and that differs from those with other numbers.
    pub fn nameless(number: u64) -> Class {
        Class(number as u32 | 1 << 31)
    }

    pub fn is_named(self) -> bool {
        self.0 >> 31 == 0
    }
}

const TRUE: Class = Class(0);
const FALSE: Class = Class(1);
const DETACHED: Class = Class(u32::MAX);

/// Why two nodes were joined.
#[derive(Clone, Copy)]
enum Cause {
    Literal(Term),
    Congruent { left: Term, right: Term, is_swapped: bool },
    Injective(Term, Term),
    Reflexive(Term),
    Sorted { test: Term, example: Term },
}

struct Node {
    term: Term,
    root: Class,
    /// The next node of the class, in a ring.
    next: Class,
    edge: Option<(Class, Cause)>,
    // The rest counts for a root only.
    size: u32,
    parents: SmallVec<[Class; 4]>,
    /// A term whose sort shows: a constructor, if the class has one.
    example: Option<Term>,
    oldest: Class,
    /// When the class last grew.
    touched: u64,
}

enum Undo {
    Attach,
    Signature(Key),
    Union {
        absorbed: Class,
        ends: [Class; 2],
        parents: usize,
        example: Option<Term>,
        oldest: Class,
    },
}

pub struct EGraph {
    nodes: Vec<Node>,
    /// The node of each literal, or `DETACHED`.
    node_of: Vec<Class>,
    signatures: KeyMap<Class>,
    pending: Vec<(Class, Class, Cause)>,
    undo: Vec<Undo>,
    /// Literals that have come to follow.
    pub implied: Vec<(Term, Reason)>,
    /// Orders events. It never goes back.
    pub clock: u64,
    /// When two classes of values last became one.
    pub last_union: u64,
    pub work: u64,
}

impl Default for EGraph {
    fn default() -> Self {
        let mut graph = EGraph {
            nodes: Vec::with_capacity(SMALL_GOAL),
            node_of: vec![DETACHED; 12 * SMALL_GOAL],
            signatures: KeyMap::with_capacity_and_hasher(SMALL_GOAL, Default::default()),
            pending: Vec::with_capacity(SMALL_GOAL / 4),
            undo: Vec::with_capacity(4 * SMALL_GOAL),
            implied: Vec::with_capacity(SMALL_GOAL / 4),
            clock: 1,
            last_union: 0,
            work: 0,
        };
        graph.push_node(Term::TRUE, None);
        graph.push_node(Term::FALSE, None);
        graph
    }
}

/// The arguments on which congruence looks.
fn operands(terms: &Terms, term: Term) -> &[Term] {
    match (terms.op(term), terms.args(term)) {
        (Op::Ris(_), _) => &[],
        (Op::Listed | Op::Add, all) if all.len() > MAX_CONGRUENT_LISTING => &[],
        (_, all) => all,
    }
}

fn signature(op: Op, classes: impl IntoIterator<Item = Class>) -> Key {
    let mut classes = classes.into_iter().map(|class| u64::from(class.0));
    if op == Op::Eq {
        let sides = [classes.next().unwrap_or(0), classes.next().unwrap_or(0)];
        return Key::of(op).number(sides[0].min(sides[1])).number(sides[0].max(sides[1]));
    }
    classes.fold(Key::of(op), Key::number)
}

impl EGraph {
    pub fn takes(op: Op) -> bool {
        op.is_defined() || matches!(op, Op::Eq | Op::In | Op::Is(_) | Op::IsPair)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    fn at(&self, node: Class) -> &Node {
        &self.nodes[node.0 as usize]
    }

    fn at_mut(&mut self, node: Class) -> &mut Node {
        &mut self.nodes[node.0 as usize]
    }

    fn node(&self, term: Term) -> Class {
        self.node_of[term.signed_index()]
    }

    pub fn find(&self, term: Term) -> Option<Class> {
        Some(self.nodes.get(self.node_of.get(term.signed_index())?.index())?.root)
    }

    /// The class of a term that is attached.
    pub fn class(&self, term: Term) -> Class {
        self.at(self.node(term)).root
    }

    pub fn lookup(&self, op: Op, arguments: &[Class]) -> Option<Class> {
        let node = self.signatures.get(&signature(op, arguments.iter().copied()))?;
        Some(self.at(*node).root)
    }

    /// The class that a term would join if it were attached.
    pub fn find_congruent(&self, terms: &Terms, term: Term) -> Option<Class> {
        self.find(term).or_else(|| {
            let parts = operands(terms, term).iter().map(|&part| self.find_congruent(terms, part));
            self.lookup(terms.op(term), &parts.collect::<Option<SmallVec<[_; 4]>>>()?)
        })
    }

    /// What is known of the atom with this operator and these arguments.
    pub fn truth(&self, op: Op, arguments: &[Class]) -> Option<bool> {
        self.lookup(op, arguments).filter(|&class| class <= FALSE).map(|class| class == TRUE)
    }

    pub fn example(&self, class: Class) -> Option<Term> {
        self.at(class).example
    }

    pub fn constructor(&self, terms: &Terms, class: Class) -> Option<Term> {
        self.example(class).filter(|&example| terms.op(example).is_constructor())
    }

    pub fn terms_of(&self, class: Class) -> impl Iterator<Item = Term> + '_ {
        let next = move |&node: &Class| Some(self.at(node).next).filter(|&next| next != class);
        std::iter::successors(Some(class), next).map(|node| self.at(node).term)
    }

    /// The term of the class that was attached first.
    pub fn oldest(&self, class: Class) -> Term {
        self.at(self.at(class).oldest).term
    }

    /// Whether the class has a term that was there when the graph had `len` nodes.
    pub fn is_older_than(&self, class: Class, len: usize) -> bool {
        (self.at(class).oldest.0 as usize) < len
    }

    pub fn touched(&self, class: Class) -> u64 {
        self.at(class).touched
    }

    fn push_node(&mut self, term: Term, example: Option<Term>) -> Class {
        let node = Class(self.nodes.len() as u32);
        if term.signed_index() >= self.node_of.len() {
            self.node_of.resize(term.signed_index() + 256, DETACHED);
        }
        self.node_of[term.signed_index()] = node;
        let (root, next, oldest, parents) = (node, node, node, SmallVec::new());
        let (edge, size, touched) = (None, 1, 0);
        self.nodes.push(Node { term, root, next, edge, size, parents, example, oldest, touched });
        node
    }

    /// Adds a term with its parts, and says whether it is new.
    #[inline]
    pub fn attach(&mut self, terms: &Terms, term: Term) -> bool {
        let is_new = self.find(term).is_none();
        if is_new {
            self.add(terms, term);
        }
        is_new
    }

    fn add(&mut self, terms: &Terms, term: Term) {
        let parts = operands(terms, term);
        for &part in parts {
            self.attach(terms, part);
        }
        let node = self.push_node(term, terms.op(term).sort().map(|_| term));
        self.undo.push(Undo::Attach);
        for &part in parts {
            self.at_mut(self.class(part)).parents.push(node);
        }
        if !parts.is_empty() {
            self.examine(terms, node);
        }
    }

    /// Takes in a true literal whose atom is attached.
    pub fn assume(&mut self, terms: &Terms, literal: Term) {
        let truth = if literal.is_negated() { FALSE } else { TRUE };
        // The stack is worked from the top, so the atom gets this cause and not a derived one.
        if let (Op::Eq, TRUE, &[left, right]) = (terms.op(literal), truth, terms.args(literal)) {
            self.pending.push((self.node(left), self.node(right), Cause::Literal(literal)));
        }
        self.pending.push((self.node(literal.atom()), truth, Cause::Literal(literal)));
    }

    /// Looks for what follows for a node from the classes of its arguments.
    fn examine(&mut self, terms: &Terms, node: Class) {
        let term = self.at(node).term;
        let (op, parts) = (terms.op(term), operands(terms, term));
        self.work += 1;
        draw(1);
        let key = signature(op, parts.iter().map(|&part| self.class(part)));
        let other = *self.signatures.entry(key).or_insert_with(|| {
            self.undo.push(Undo::Signature(key));
            node
        });
        if self.at(other).root != self.at(node).root {
            let right = self.at(other).term;
            let is_swapped =
                op == Op::Eq && self.class(parts[0]) != self.class(terms.arg(right, 0));
            self.pending.push((node, other, Cause::Congruent { left: term, right, is_swapped }));
        }
        let example = |position: usize| self.example(self.class(parts[position]));
        match op {
            Op::Eq if self.class(parts[0]) == self.class(parts[1]) => {
                self.pending.push((node, TRUE, Cause::Reflexive(term)));
            }
            Op::Eq if self.at(node).root != FALSE => {
                if let (Some(left), Some(right)) = (example(0), example(1))
                    && terms.clash(left, right)
                {
                    self.implied.push((!term, Reason::Clash(left, right)));
                }
            }
            Op::Is(sort) => {
                if let Some(example) = example(0) {
                    let truth = if terms.op(example).sort() == Some(sort) { TRUE } else { FALSE };
                    self.pending.push((node, truth, Cause::Sorted { test: term, example }));
                }
            }
            _ => {}
        }
    }

    pub fn is_closed(&self) -> bool {
        self.pending.is_empty() && self.implied.is_empty()
    }

    /// Does the pending merges, or gives two terms that have become equal and cannot be.
    pub fn close(&mut self, terms: &Terms) -> Result<(), (Term, Term)> {
        while let Some((left, right, cause)) = self.pending.pop() {
            self.union(terms, left, right, cause)?;
        }
        Ok(())
    }

    fn union(
        &mut self,
        terms: &Terms,
        left: Class,
        right: Class,
        cause: Cause,
    ) -> Result<(), (Term, Term)> {
        let weight = |node| {
            let root = self.at(node).root;
            (root <= FALSE, self.at(root).size as usize + self.at(root).parents.len())
        };
        let ends = if weight(left) <= weight(right) { [left, right] } else { [right, left] };
        let [absorbed, root] = ends.map(|end| self.at(end).root);
        if absorbed == root {
            return Ok(());
        }
        self.work += 1;
        self.add_edge(ends[0], ends[1], cause);
        let (parents, example) = (self.at(root).parents.len(), self.example(root));
        let oldest = self.at(root).oldest;
        self.undo.push(Undo::Union { absorbed, ends, parents, example, oldest });
        self.set_root(absorbed, root, root <= FALSE);
        self.swap_rings(absorbed, root);
        self.at_mut(root).size += self.at(absorbed).size;
        self.at_mut(root).oldest = oldest.min(self.at(absorbed).oldest);
        if absorbed <= FALSE {
            return Err((Term::TRUE, Term::FALSE));
        }
        if terms.op(self.at(root).term).is_formula() {
            return Ok(());
        }
        self.clock += 1;
        (self.at_mut(root).touched, self.last_union) = (self.clock, self.clock);
        let is_constructor = |term| terms.op(term).is_constructor();
        let mut has_new_example = false;
        match (self.example(absorbed), example) {
            (Some(this), Some(that)) if terms.clash(this, that) => return Err((this, that)),
            (Some(this), Some(that)) if is_constructor(this) && is_constructor(that) => {
                for (&left, &right) in terms.args(this).iter().zip(terms.args(that)) {
                    let cause = Cause::Injective(this, that);
                    self.pending.push((self.node(left), self.node(right), cause));
                }
            }
            (Some(this), that) if that.is_none() || is_constructor(this) => {
                (self.at_mut(root).example, has_new_example) = (Some(this), true);
            }
            _ => {}
        }
        for position in 0..self.at(absorbed).parents.len() {
            let parent = self.at(absorbed).parents[position];
            self.at_mut(root).parents.push(parent);
            self.examine(terms, parent);
        }
        for position in 0..if has_new_example { parents } else { 0 } {
            let parent = self.at(root).parents[position];
            if matches!(terms.op(self.at(parent).term), Op::Eq | Op::Is(_)) {
                self.examine(terms, parent);
            }
        }
        Ok(())
    }

    fn set_root(&mut self, ring: Class, root: Class, is_news: bool) {
        let mut node = ring;
        loop {
            self.at_mut(node).root = root;
            if is_news {
                let literal = self.at(node).term.negated_if(root == FALSE);
                self.implied.push((literal, Reason::Congruence));
            }
            node = self.at(node).next;
            if node == ring {
                return;
            }
        }
    }

    fn swap_rings(&mut self, left: Class, right: Class) {
        (self.at_mut(left).next, self.at_mut(right).next) =
            (self.at(right).next, self.at(left).next);
    }

    /// Makes `from` the root of its tree of causes, and hangs it under `to`.
    fn add_edge(&mut self, from: Class, to: Class, cause: Cause) {
        let (mut node, mut edge) = (from, (to, cause));
        while let Some((next, cause)) = self.at_mut(node).edge.replace(edge) {
            (node, edge) = (next, (node, cause));
        }
    }

    pub fn checkpoint(&self) -> usize {
        self.undo.len()
    }

    pub fn backtrack(&mut self, terms: &Terms, checkpoint: usize) {
        self.pending.clear();
        self.implied.clear();
        while self.undo.len() > checkpoint {
            match self.undo.pop() {
                Some(Undo::Signature(key)) => _ = self.signatures.remove(&key),
                Some(Undo::Union { absorbed, ends, parents, example, oldest }) => {
                    let root = self.at(absorbed).root;
                    let points_on = self.at(ends[0]).edge.is_some_and(|edge| edge.0 == ends[1]);
                    self.at_mut(ends[usize::from(!points_on)]).edge = None;
                    self.swap_rings(absorbed, root);
                    self.set_root(absorbed, absorbed, false);
                    self.at_mut(root).size -= self.at(absorbed).size;
                    let root = self.at_mut(root);
                    root.parents.truncate(parents);
                    (root.example, root.oldest) = (example, oldest);
                }
                _ => {
                    let term = self.nodes[self.nodes.len() - 1].term;
                    for &part in operands(terms, term) {
                        self.at_mut(self.class(part)).parents.pop();
                    }
                    self.node_of[term.signed_index()] = DETACHED;
                    self.nodes.pop();
                }
            }
        }
    }
}
