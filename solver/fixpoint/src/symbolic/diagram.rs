//! A BDD read as a decision diagram over whole symbols, for the passes that depend on paths.

use super::space::{Bdd, Cell, Code, Space, Test};
use crate::limits::Stop;
use dashu_int::UBig;
use hashbrown::HashMap;
use oxidd::{BooleanFunction, Function, HasLevel, InnerNode, Manager, Node};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

const REMEMBERED_DIAGRAMS: usize = 4;

/// Decisions are numbered from 2, each after its children.
pub const FALSE: usize = 0;
pub const TRUE: usize = 1;

pub struct Decision {
    pub test: Test,
    /// The codes that lead elsewhere than code 0. An equation that holds has code 1.
    pub branches: Vec<(Code, usize)>,
    pub otherwise: usize,
}

#[derive(Default)]
pub struct Diagram {
    pub root: usize,
    pub decisions: Vec<Decision>,
    /// The symbols that the formula mentions at each cell.
    pub symbols: BTreeMap<Cell, BTreeSet<Code>>,
    pub equations: BTreeSet<(Cell, Cell)>,
}

impl Diagram {
    pub fn decision(&self, number: usize) -> Option<&Decision> {
        self.decisions.get(number.checked_sub(2)?)
    }

    pub fn symbols_at(&self, cell: Cell) -> impl Iterator<Item = Code> {
        self.symbols.get(&cell).into_iter().flatten().copied()
    }

    pub fn constrains(&self, cell: Cell) -> bool {
        self.symbols.contains_key(&cell)
            || self.equations.iter().any(|(p, q)| *p == cell || *q == cell)
    }

    /// Whether every route to true takes a branch at each of its decisions.
    pub fn always_branches(&self) -> bool {
        self.decisions.iter().all(|decision| decision.otherwise == FALSE)
    }

    /// Evaluates from the leaves up. A decision sees the results so far, by number.
    pub fn fold<T, E>(
        &self,
        leaves: [T; 2],
        mut decide: impl FnMut(&Decision, &[T]) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut results = Vec::from(leaves);
        for decision in &self.decisions {
            results.push(decide(decision, &results)?);
        }
        Ok(results.swap_remove(self.root))
    }

    /// The number of routes to true.
    pub fn routes(&self) -> UBig {
        let Ok(routes) = self.fold([UBig::ZERO, UBig::ONE], |decision, counts| {
            let branches = decision.branches.iter().map(|(_, child)| &counts[*child]);
            Ok::<_, std::convert::Infallible>(branches.sum::<UBig>() + &counts[decision.otherwise])
        });
        routes
    }
}

/// A copy of a BDD's nodes, made under a single lock.
struct Bit {
    test: Test,
    bit: u32,
    children: [usize; 2],
}

/// Copies the nodes below an edge, numbered like decisions.
fn copy_nodes(space: &Space, set: &Bdd) -> (Vec<Bit>, usize) {
    set.with_manager_shared(|manager, root| {
        let leaf = |leaf: &Bdd| leaf.as_edge(manager).node_id();
        let mut numbers =
            HashMap::<_, _>::from([(leaf(&space.none), FALSE), (leaf(&space.all), TRUE)]);
        let (mut bits, mut pending) = (Vec::new(), vec![root]);
        while let Some(&edge) = pending.last() {
            let (false, Node::Inner(node)) =
                (numbers.contains_key(&edge.node_id()), manager.get_node(edge))
            else {
                pending.pop();
                continue;
            };
            let (high, low) = (node.child(0), node.child(1));
            match [low, high].map(|child| numbers.get(&child.node_id()).copied()) {
                [None, _] => pending.push(low),
                [_, None] => pending.push(high),
                [Some(low), Some(high)] => {
                    let (test, bit) = space.tests[manager.level_to_var(node.level()) as usize];
                    numbers.insert(edge.node_id(), bits.len() + 2);
                    bits.push(Bit { test, bit, children: [low, high] });
                    pending.pop();
                }
            }
        }
        (bits, numbers[&root.node_id()])
    })
}

struct Reader<'a> {
    bits: &'a [Bit],
    bits_per_symbol: u32,
    /// The decision that starts at each node, once it is read.
    numbers: Vec<Option<usize>>,
    diagram: Diagram,
}

impl Reader<'_> {
    fn bit_of(&self, node: usize, test: Test) -> Option<&Bit> {
        self.bits.get(node.checked_sub(2)?).filter(|bit| bit.test == test)
    }

    fn read(&mut self, node: usize) -> usize {
        if node <= TRUE {
            return node;
        }
        if let Some(number) = self.numbers[node - 2] {
            return number;
        }
        let (test, mut otherwise) = (self.bits[node - 2].test, node);
        while let Some(bit) = self.bit_of(otherwise, test) {
            otherwise = bit.children[0];
        }
        let mut branches = Vec::new();
        self.find_branches(test, otherwise, (node, 0, 0), &mut branches);
        match test {
            Test::Symbol(cell) => {
                self.diagram.symbols.entry(cell).or_default().extend(branches.iter().map(|b| b.0))
            }
            Test::Equal(one, other) => self.diagram.equations.extend([(one, other)]),
        }
        branches.iter_mut().for_each(|(_, child)| *child = self.read(*child));
        let otherwise = self.read(otherwise);
        self.diagram.decisions.push(Decision { test, branches, otherwise });
        *self.numbers[node - 2].insert(self.diagram.decisions.len() + 1)
    }

    /// Goes on from `node`, where the bits before `bit` have spelt `code`.
    fn find_branches(
        &self,
        test: Test,
        otherwise: usize,
        (node, bit, code): (usize, u32, Code),
        branches: &mut Vec<(Code, usize)>,
    ) {
        if node == otherwise {
            return;
        }
        if bit == if matches!(test, Test::Equal(..)) { 1 } else { self.bits_per_symbol } {
            return branches.push((code, node));
        }
        let tested = self.bit_of(node, test).filter(|tested| tested.bit == bit);
        for (value, child) in (0..).zip(tested.map_or([node; 2], |tested| tested.children)) {
            self.find_branches(test, otherwise, (child, bit + 1, code | value << bit), branches);
        }
    }
}

impl Space {
    pub fn diagram(&mut self, set: &Bdd) -> Rc<Diagram> {
        if let Some((_, diagram)) = self.recent_diagrams.iter().find(|(known, _)| known == set) {
            return diagram.clone();
        }
        let (bits, root) = copy_nodes(self, set);
        let numbers = vec![None; bits.len()];
        let mut reader = Reader {
            bits: &bits,
            bits_per_symbol: self.bits,
            numbers,
            diagram: Diagram::default(),
        };
        reader.diagram.root = reader.read(root);
        let diagram = Rc::new(reader.diagram);
        self.recent_diagrams.push_front((set.clone(), diagram.clone()));
        self.recent_diagrams.truncate(REMEMBERED_DIAGRAMS);
        diagram
    }

    /// Builds a formula from the leaves of a diagram up.
    pub fn rebuild(
        &mut self,
        diagram: &Diagram,
        mut decide: impl FnMut(&mut Space, &Decision, &[Bdd]) -> Result<Bdd, Stop>,
    ) -> Result<Bdd, Stop> {
        diagram.fold([self.none.clone(), self.all.clone()], |decision, built| {
            self.interrupt.poll()?;
            decide(self, decision, built)
        })
    }

    /// The decision, made on `test` instead, over the formulas built for its children.
    pub fn switch(&mut self, test: Test, decision: &Decision, built: &[Bdd]) -> Result<Bdd, Stop> {
        decision.branches.iter().try_fold(
            built[decision.otherwise].clone(),
            |rest, (code, child)| {
                let condition = match test {
                    Test::Symbol(cell) => self.holds(cell, *code)?,
                    Test::Equal(one, other) => self.equation(one, other)?,
                };
                Ok(condition.ite(&built[*child], &rest)?)
            },
        )
    }
}
