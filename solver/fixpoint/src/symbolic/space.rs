//! The Boolean variables: which path constraint each stands for, and their order.
//!
//! A set holds tuples of terms. A [`Cell`] is a path into one column of the tuple, and its bits
//! spell the code of the symbol there. Code 0 is no symbol of the program, so a formula accepts it
//! only where a term has a variable. One more variable stands for each equation between two cells.
//!
//! Variables are ordered by the length of the path, then by the path, then by the column. So
//! corresponding paths of all columns are neighbours, and stay close when a term moves into a
//! constructor or out of one.

use super::diagram::Diagram;
use crate::limits::{Interrupt, Stop};
use hashbrown::HashMap;
use oxidd::bdd::{BDDFunction, BDDManagerRef};
use oxidd::{BooleanFunction, Manager, ManagerRef, VarNo};
use setcert_certificate::definite::Symbol;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

pub type Bdd = BDDFunction;
pub type Code = u32;

/// The library recurses once for each variable, and the stack must hold that.
const MAX_VARIABLES: usize = 200_000;
/// A node, its share of the unique tables, and its share of the diagrams being traversed.
const BYTES_PER_NODE: usize = 64;
const APPLY_CACHE_ENTRIES: usize = 1 << 18;
const FIRST_COLLECTION_NODES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    pub path: u32,
    pub column: u32,
}

impl Cell {
    pub fn root(column: usize) -> Self {
        Cell { path: 0, column: column as u32 }
    }
}

/// What a variable, or a group of bits, is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Symbol(Cell),
    Equal(Cell, Cell),
}

/// A step from a path: into an argument of a symbol.
type Step = (Code, usize);

#[derive(Default)]
struct Path {
    parent: Option<(u32, Step)>,
    children: BTreeMap<Step, u32>,
}

pub struct Space {
    pub manager: BDDManagerRef,
    pub none: Bdd,
    pub all: Bdd,
    pub interrupt: Interrupt,
    pub bits: u32,
    /// The symbol and the arity of each code from 1 on.
    symbols: Vec<(Symbol, usize)>,
    codes: HashMap<Symbol, Code>,
    columns: u32,
    paths: Vec<Path>,
    /// The first variable of each path that has got its variables.
    first_variables: Vec<VarNo>,
    /// Each variable's test, and which bit of it the variable is.
    pub tests: Vec<(Test, u32)>,
    equations: HashMap<(Cell, Cell), VarNo>,
    cubes: HashMap<(Cell, Code), Bdd>,
    pub recent_diagrams: VecDeque<(Bdd, Rc<Diagram>)>,
    next_collection: usize,
}

impl Space {
    pub fn new(
        symbols: Vec<(Symbol, usize)>,
        columns: usize,
        memory: usize,
        interrupt: Interrupt,
    ) -> Self {
        let capacity = (memory / BYTES_PER_NODE).clamp(1 << 10, 1 << 30);
        let manager = oxidd::bdd::new_manager(capacity, APPLY_CACHE_ENTRIES, 1);
        let (none, all) = manager.with_manager_shared(|manager| (Bdd::f(manager), Bdd::t(manager)));
        Space {
            manager,
            none,
            all,
            interrupt,
            bits: symbols.len().max(1).ilog2() + 1,
            codes: symbols.iter().map(|(symbol, _)| *symbol).zip(1..).collect(),
            symbols,
            columns: columns.max(1) as u32,
            paths: vec![Path::default()],
            first_variables: Vec::new(),
            tests: Vec::new(),
            equations: HashMap::new(),
            cubes: HashMap::new(),
            recent_diagrams: VecDeque::new(),
            next_collection: FIRST_COLLECTION_NODES,
        }
    }

    pub fn code(&self, symbol: Symbol) -> Code {
        self.codes[&symbol]
    }

    pub fn symbol(&self, code: Code) -> Symbol {
        self.symbols[code as usize - 1].0
    }

    pub fn arity(&self, code: Code) -> usize {
        self.symbols[code as usize - 1].1
    }

    /// Until the first equation is made, every formula is closed.
    pub fn has_equations(&self) -> bool {
        !self.equations.is_empty()
    }

    pub fn child(&mut self, cell: Cell, step: Step) -> Cell {
        let fresh = self.paths.len() as u32;
        let path = *self.paths[cell.path as usize].children.entry(step).or_insert(fresh);
        if path == fresh {
            self.paths.push(Path { parent: Some((cell.path, step)), children: BTreeMap::new() });
        }
        Cell { path, ..cell }
    }

    pub fn parent(&self, cell: Cell) -> Option<(Cell, Step)> {
        self.paths[cell.path as usize].parent.map(|(path, step)| (Cell { path, ..cell }, step))
    }

    fn is_inside(&self, inner: Cell, outer: Cell) -> bool {
        std::iter::successors(Some(inner), |cell| Some(self.parent(*cell)?.0))
            .any(|cell| cell == outer)
    }

    /// The paper's `p ↦ f`.
    pub fn holds(&mut self, cell: Cell, code: Code) -> Result<Bdd, Stop> {
        if let Some(cube) = self.cubes.get(&(cell, code)) {
            return Ok(cube.clone());
        }
        self.allocate_new_paths()?;
        let first = self.first_variables[cell.path as usize] + cell.column * self.bits;
        let mut cube = self.all.clone();
        for bit in (0..self.bits).rev() {
            let variable = self.variable(first + bit)?;
            cube = if code >> bit & 1 == 1 {
                variable.and(&cube)?
            } else {
                variable.imp_strict(&cube)?
            };
        }
        self.cubes.insert((cell, code), cube.clone());
        Ok(cube)
    }

    /// The paper's `p = q`. No term equals a part of itself, which is its rule CYCLE.
    pub fn equation(&mut self, one: Cell, other: Cell) -> Result<Bdd, Stop> {
        let (low, high) = (one.min(other), one.max(other));
        if let Some(variable) = self.equations.get(&(low, high)) {
            return self.variable(*variable);
        }
        if self.is_inside(high, low) {
            return Ok(if low == high { &self.all } else { &self.none }.clone());
        }
        let variable = self.add_variables([(Test::Equal(low, high), 0)].into_iter())?;
        self.equations.insert((low, high), variable);
        self.variable(variable)
    }

    fn variable(&self, variable: VarNo) -> Result<Bdd, Stop> {
        Ok(self.manager.with_manager_shared(|manager| Bdd::var(manager, variable))?)
    }

    fn add_variables(&mut self, tests: impl Iterator<Item = (Test, u32)>) -> Result<VarNo, Stop> {
        let first = self.tests.len();
        self.tests.extend(tests.take(MAX_VARIABLES));
        if self.tests.len() >= MAX_VARIABLES {
            return Err(Stop::TermSize);
        }
        let count = (self.tests.len() - first) as VarNo;
        Ok(self.manager.with_manager_exclusive(|manager| manager.add_vars(count)).start)
    }

    /// Gives variables to the paths that have none, and moves them to their place in the order.
    /// No node uses them yet, so that move is cheap.
    fn allocate_new_paths(&mut self) -> Result<(), Stop> {
        if self.first_variables.len() == self.paths.len() {
            return Ok(());
        }
        let (bits, width) = (self.bits, self.columns * self.bits);
        for path in self.first_variables.len() as u32..self.paths.len() as u32 {
            let tests =
                (0..width).map(|at| (Test::Symbol(Cell { path, column: at / bits }), at % bits));
            let first = self.add_variables(tests)?;
            self.first_variables.push(first);
        }
        let (mut order, mut paths) = (Vec::new(), VecDeque::from([0]));
        while let Some(path) = paths.pop_front() {
            let first = self.first_variables[path as usize];
            order.extend(first..first + width);
            paths.extend(self.paths[path as usize].children.values().copied());
        }
        let is_equation =
            |variable: &VarNo| matches!(self.tests[*variable as usize].0, Test::Equal(..));
        order.extend((0..self.tests.len() as VarNo).filter(is_equation));
        self.manager.with_manager_exclusive(|manager| {
            if !order.is_sorted_by_key(|variable| manager.var_to_level(*variable)) {
                oxidd_reorder::set_var_order_seq(manager, &order);
            }
        });
        Ok(())
    }

    pub fn node_count(&self) -> usize {
        self.manager.with_manager_shared(|manager| manager.approx_num_inner_nodes())
    }

    /// The library would collect only when it is nearly full.
    pub fn collect_garbage(&mut self) {
        if self.node_count() > self.next_collection {
            let live = self.manager.with_manager_shared(|manager| {
                manager.gc();
                manager.num_inner_nodes()
            });
            self.next_collection = FIRST_COLLECTION_NODES.max(2 * live);
        }
    }

    /// Joins formulas pairwise, which keeps most of the operands small.
    pub fn union(&self, mut parts: Vec<Bdd>) -> Result<Bdd, Stop> {
        while parts.len() > 1 {
            self.interrupt.poll()?;
            let pairs = parts.chunks(2).map(|pair| pair[0].or(&pair[pair.len() - 1]));
            parts = pairs.collect::<Result<_, _>>()?;
        }
        Ok(parts.pop().unwrap_or(self.none.clone()))
    }
}
