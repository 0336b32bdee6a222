//! Constraints `Y >= X + D` as a graph, along which bounds are propagated.
//!
//! The least values are a solution, so no pivots are needed. A variable without a lower bound is
//! supposed to have 0 for one, and a conflict that rests on this hands the problem to the simplex.

use super::simplex::Var;
use setcert_certificate::budget::draw;
use setcert_certificate::logic::Term;
use std::collections::VecDeque;

/// With constants up to this, no sum along a path overflows.
pub const MAX_CONSTANT: i64 = 1 << 36;

/// Bounds come in two directions: lower bounds, and upper bounds with their signs changed. Then
/// both only ever rise, the first along an edge and the second against it.
const DIRECTIONS: [usize; 2] = [0, 1];

/// `ends[1] >= ends[0] + distance`, where a missing end is zero.
#[derive(Clone, Copy)]
pub struct Edge {
    pub ends: [Option<Var>; 2],
    pub distance: i64,
    pub literal: Term,
}

#[derive(Clone, Copy)]
struct Arc {
    to: u32,
    distance: i64,
    literal: Term,
}

/// A place in the list of facts.
#[derive(Clone, Copy, PartialEq)]
pub struct FactId(u32);

#[derive(Clone, Copy)]
struct Bound {
    value: i64,
    fact: Option<FactId>,
    /// Whether it follows from the literals, and is not only supposed.
    is_real: bool,
}

/// That a literal, and perhaps an earlier fact, have raised a bound.
struct Fact {
    var: Var,
    direction: usize,
    literal: Term,
    parent: Option<FactId>,
    before: Bound,
}

#[derive(Default)]
struct Node {
    arcs: [Vec<Arc>; 2],
    /// The arcs of all literals, true or not.
    possible: [Vec<Arc>; 2],
}

pub enum Failure {
    /// These literals, each taken once, add up to a false comparison.
    Conflict(Vec<Term>),
    Supposed,
}

#[derive(Default)]
pub struct Differences {
    nodes: Vec<Node>,
    bounds: Vec<[Bound; 2]>,
    facts: Vec<Fact>,
    edges: Vec<[Var; 2]>,
    /// Literals that two facts have come to imply.
    pub implied: Vec<(Term, [FactId; 2])>,
    /// The variables whose least values may have changed.
    pub moved: Vec<Var>,
    pub work: u64,
}

impl Differences {
    fn make_room(&mut self, edge: &Edge) {
        let count =
            edge.ends.iter().flatten().map(|var| var + 1).fold(self.nodes.len(), usize::max);
        let start = [0, -i64::MAX / 4].map(|value| Bound { value, fact: None, is_real: false });
        self.moved.extend(self.nodes.len()..count);
        self.nodes.resize_with(count, Node::default);
        self.bounds.resize(count, start);
    }

    pub fn least(&self, var: Var) -> i64 {
        self.bounds[var][0].value
    }

    /// From now on, the edge's literal is denied as soon as the bounds leave no room for it.
    pub fn watch(&mut self, edge: Edge) {
        self.make_room(&edge);
        if let [Some(from), Some(to)] = edge.ends {
            let arc =
                |to: Var| Arc { to: to as u32, distance: edge.distance, literal: edge.literal };
            self.nodes[from].possible[0].push(arc(to));
            self.nodes[to].possible[1].push(arc(from));
        }
    }

    pub fn assume(
        &mut self,
        edge: Edge,
        is_assigned: &impl Fn(Term) -> bool,
    ) -> Result<(), Failure> {
        self.make_room(&edge);
        let arc = |to: Var| Arc { to: to as u32, distance: edge.distance, literal: edge.literal };
        if let [Some(from), Some(to)] = edge.ends {
            self.nodes[from].arcs[0].push(arc(to));
            self.nodes[to].arcs[1].push(arc(from));
            self.edges.push([from, to]);
        }
        for direction in DIRECTIONS {
            let (from, Some(to)) = (edge.ends[direction], edge.ends[1 - direction]) else {
                continue;
            };
            let (mut raised, first) = (VecDeque::new(), self.facts.len());
            self.raise(from, arc(to), direction, &mut raised)?;
            while let Some((var, fact)) = raised.pop_front() {
                if Some(var) == from {
                    return Err(Failure::Conflict(self.path(fact, first).collect()));
                } else if self.bounds[var][direction].fact == Some(fact) {
                    for at in 0..self.nodes[var].arcs[direction].len() {
                        self.raise(
                            Some(var),
                            self.nodes[var].arcs[direction][at],
                            direction,
                            &mut raised,
                        )?;
                    }
                    self.deny_edges(var, direction, is_assigned);
                }
            }
        }
        Ok(())
    }

    fn raise(
        &mut self,
        from: Option<Var>,
        arc: Arc,
        direction: usize,
        raised: &mut VecDeque<(Var, FactId)>,
    ) -> Result<(), Failure> {
        let source = from
            .map_or(Bound { value: 0, fact: None, is_real: true }, |it| self.bounds[it][direction]);
        let (var, value) = (arc.to as usize, source.value + arc.distance);
        let (before, opposite) = (self.bounds[var][direction], self.bounds[var][1 - direction]);
        if (value, source.is_real) <= (before.value, before.is_real)
            || direction == 1 && !source.is_real
        {
            return Ok(());
        }
        let fact = FactId(self.facts.len() as u32);
        self.facts.push(Fact { var, direction, literal: arc.literal, parent: source.fact, before });
        self.bounds[var][direction] = Bound { value, fact: Some(fact), is_real: source.is_real };
        self.moved.extend((direction == 0).then_some(var));
        raised.push_back((var, fact));
        match opposite.fact.filter(|_| source.is_real && opposite.is_real) {
            _ if value + opposite.value <= 0 => Ok(()),
            Some(other) => Err(Failure::Conflict(self.explain([fact, other]))),
            None => Err(Failure::Supposed),
        }
    }

    fn deny_edges(&mut self, var: Var, direction: usize, is_assigned: &impl Fn(Term) -> bool) {
        let (bound, possible) = (self.bounds[var][direction], &self.nodes[var].possible[direction]);
        self.work += 1 + possible.len() as u64 / 16;
        draw(1 + possible.len() as u64 / 16);
        for arc in possible.iter().filter(|_| bound.is_real) {
            let opposite = self.bounds[arc.to as usize][1 - direction];
            if bound.value + arc.distance + opposite.value > 0
                && opposite.is_real
                && !is_assigned(arc.literal)
                && let (Some(this), Some(that)) = (bound.fact, opposite.fact)
            {
                self.implied.push((!arc.literal, [this, that]));
            }
        }
    }

    /// The literals behind a fact, back to the fact at place `first`.
    fn path(&self, fact: FactId, first: usize) -> impl Iterator<Item = Term> {
        let facts = std::iter::successors(Some(fact), |it| self.facts[it.0 as usize].parent);
        facts
            .take_while(move |it| it.0 as usize >= first)
            .map(|it| self.facts[it.0 as usize].literal)
    }

    pub fn explain(&self, facts: [FactId; 2]) -> Vec<Term> {
        facts.into_iter().flat_map(|fact| self.path(fact, 0)).collect()
    }

    pub fn checkpoint(&self) -> [usize; 2] {
        [self.facts.len(), self.edges.len()]
    }

    pub fn backtrack(&mut self, [facts, edges]: [usize; 2]) {
        self.implied.clear();
        for Fact { var, direction, before, .. } in self.facts.drain(facts..).rev() {
            self.bounds[var][direction] = before;
            self.moved.extend((direction == 0).then_some(var));
        }
        for ends in self.edges.drain(edges..) {
            DIRECTIONS.into_iter().for_each(|it| _ = self.nodes[ends[it]].arcs[it].pop());
        }
    }
}
