//! Between atoms and substitutions: matching, projection, renaming, and reading terms back.

use super::diagram::{FALSE, TRUE};
use super::space::{Bdd, Cell, Code, Space, Test};
use crate::limits::Stop;
use dashu_int::UBig;
use hashbrown::HashMap;
use oxidd::BooleanFunction;
use setcert_certificate::definite::{Node, Term, Terms};
use std::collections::BTreeMap;

/// A tuple of terms, as its symbols and the places of its variables.
pub struct Pattern {
    pub skeleton: Bdd,
    pub occurrences: BTreeMap<u32, Vec<Cell>>,
}

/// The column that holds each variable of a clause in a set of substitutions.
pub type Columns = HashMap<u32, usize>;

impl Space {
    pub fn pattern(&mut self, terms: &Terms, tuple: &[Term]) -> Result<Pattern, Stop> {
        let mut parts: Vec<_> =
            tuple.iter().enumerate().map(|(at, term)| (Cell::root(at), *term)).collect();
        let (mut symbols, mut occurrences) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        let mut next = 0;
        while let Some(&(cell, term)) = parts.get(next) {
            self.interrupt.poll()?;
            next += 1;
            match terms.node(term) {
                Node::Var(number) => occurrences.entry(*number).or_default().push(cell),
                Node::App(symbol, arguments) => {
                    let code = self.code(*symbol);
                    symbols.push((cell, code));
                    parts.extend(
                        arguments
                            .iter()
                            .enumerate()
                            .map(|(at, part)| (self.child(cell, (code, at)), *part)),
                    );
                }
            }
        }
        let mut skeleton = self.all.clone();
        for (cell, code) in symbols.into_iter().rev() {
            skeleton = self.holds(cell, code)?.and(&skeleton)?;
        }
        Ok(Pattern { skeleton, occurrences })
    }

    /// The substitutions that take the pattern into a set of tuples.
    pub fn matches(
        &mut self,
        tuples: &Bdd,
        pattern: &Pattern,
        columns: &Columns,
    ) -> Result<Bdd, Stop> {
        let mut set = self.intersect(tuples, &pattern.skeleton)?;
        let mut moves = HashMap::new();
        for (variable, cells) in &pattern.occurrences {
            // An occurrence about which the set says nothing can take any value.
            let diagram = self.diagram(&set);
            let mut constrained = cells.iter().filter(|cell| diagram.constrains(**cell));
            let Some(&first) = constrained.next() else { continue };
            for &other in constrained {
                set = self.unify(&set, first, other)?;
            }
            moves.insert(first, Cell::root(columns[variable]));
        }
        self.transfer(&set, moves)
    }

    /// The instances of the pattern under a set of substitutions.
    pub fn instances(
        &mut self,
        substitutions: &Bdd,
        pattern: &Pattern,
        columns: &Columns,
    ) -> Result<Bdd, Stop> {
        let moves = pattern
            .occurrences
            .iter()
            .map(|(variable, cells)| (Cell::root(columns[variable]), cells[0]));
        let mut set = self.transfer(substitutions, moves.collect())?.and(&pattern.skeleton)?;
        for cells in pattern.occurrences.values() {
            for &other in &cells[1..] {
                set = self.unify(&set, cells[0], other)?;
            }
        }
        Ok(set)
    }

    /// Projection and renaming in one pass: moves the terms at some cells, and forgets all others.
    pub fn transfer(&mut self, set: &Bdd, moves: HashMap<Cell, Cell>) -> Result<Bdd, Stop> {
        let diagram = self.diagram(set);
        let mut targets: HashMap<_, _> =
            moves.into_iter().map(|(from, to)| (from, Some(to))).collect();
        let sides = diagram.equations.iter().flat_map(|(one, other)| [one, other]);
        let mut is_identity = true;
        for &cell in diagram.symbols.keys().chain(sides) {
            is_identity &= self.target(cell, &mut targets) == Some(cell);
        }
        if is_identity {
            return Ok(set.clone());
        }
        self.rebuild(&diagram, |space, decision, built| {
            let moved = match decision.test {
                Test::Symbol(cell) => targets[&cell].map(Test::Symbol),
                Test::Equal(one, other) => {
                    targets[&one].zip(targets[&other]).map(|(p, q)| Test::Equal(p, q))
                }
            };
            match moved {
                Some(test) => space.switch(test, decision, built),
                None => {
                    let mut children = decision.branches.iter().map(|(_, child)| &built[*child]);
                    Ok(children
                        .try_fold(built[decision.otherwise].clone(), |any, child| any.or(child))?)
                }
            }
        })
    }

    fn target(&mut self, cell: Cell, targets: &mut HashMap<Cell, Option<Cell>>) -> Option<Cell> {
        if let Some(target) = targets.get(&cell) {
            return *target;
        }
        let parent = self
            .parent(cell)
            .and_then(|(parent, step)| Some((self.target(parent, targets)?, step)));
        let target = parent.map(|(parent, step)| self.child(parent, step));
        targets.insert(cell, target);
        target
    }

    /// The number of ground tuples of this width, unless there are infinitely many.
    pub fn count(&mut self, set: &Bdd, width: usize) -> Option<UBig> {
        let diagram = self.diagram(set);
        if !diagram.always_branches() || !diagram.equations.is_empty() {
            return None;
        }
        // A symbol fills one cell and opens one for each argument. A route that fills fewer cells
        // than exist has skipped a variable.
        let Ok(fewest_filled) = diagram.fold([width as i64, 0], |decision, filled| {
            let branches = decision
                .branches
                .iter()
                .map(|(code, child)| filled[*child] + 1 - self.arity(*code) as i64);
            Ok::<_, std::convert::Infallible>(branches.min().unwrap_or(0))
        });
        (fewest_filled == width as i64).then(|| diagram.routes())
    }

    /// One of the most general tuples, unless the set is empty.
    pub fn pick(&mut self, terms: &mut Terms, set: &Bdd, width: usize) -> Option<Vec<Term>> {
        let diagram = self.diagram(set);
        let (mut choice, mut at) = (Choice::default(), diagram.root);
        // The first route in lexicographic order is a minimal valuation.
        while let Some(decision) = diagram.decision(at) {
            at = decision.otherwise;
            if at != FALSE {
                continue;
            }
            let (code, child) = *decision.branches.iter().min()?;
            at = child;
            match decision.test {
                Test::Symbol(cell) => choice.symbols.extend([(cell, code)]),
                Test::Equal(low, high) => {
                    let least = choice.least_equal.entry(high).or_insert(low);
                    *least = low.min(*least);
                }
            }
        }
        (at == TRUE).then(|| {
            (0..width).map(|at| self.read_term(terms, Cell::root(at), &mut choice)).collect()
        })
    }

    fn read_term(&mut self, terms: &mut Terms, cell: Cell, choice: &mut Choice) -> Term {
        let Some(&code) = choice.symbols.get(&cell) else {
            let (class, fresh) =
                (*choice.least_equal.get(&cell).unwrap_or(&cell), choice.variables.len() as u32);
            return terms.intern(Node::Var(*choice.variables.entry(class).or_insert(fresh)));
        };
        let arguments = (0..self.arity(code)).map(|index| {
            let child = self.child(cell, (code, index));
            self.read_term(terms, child, choice)
        });
        let arguments: Vec<_> = arguments.collect();
        terms.app(self.symbol(code), arguments)
    }
}

/// One route through a diagram.
#[derive(Default)]
struct Choice {
    symbols: HashMap<Cell, Code>,
    least_equal: HashMap<Cell, Cell>,
    variables: HashMap<Cell, u32>,
}
