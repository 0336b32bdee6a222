//! Gates over the literals of a propositional solver, which is simplified as it grows.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;
use setcert_certificate::budget::{Limits, draw};

/// Ends a turn of the solver after some conflicts, or at the limits.
#[derive(Default)]
struct Turn {
    conflicts_left: u64,
    limits: Limits,
}

impl Callbacks for Turn {
    fn on_new_clause(&mut self, _: &[Lit], _: ClauseKind) {
        let is_over = self.limits.reached(0).is_some();
        self.conflicts_left = if is_over { 0 } else { self.conflicts_left.saturating_sub(1) };
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0
    }
}

pub struct Circuit {
    solver: Solver<Turn>,
    pub truth: Lit,
    conjunctions: FxHashMap<Vec<Lit>, Lit>,
    clause: Vec<Lit>,
}

impl Circuit {
    pub fn new(limits: &Limits) -> Circuit {
        let turn = Turn { conflicts_left: 0, limits: limits.clone() };
        let mut solver = Solver::new(SolverOpts::default(), turn);
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Circuit { solver, truth, conjunctions: FxHashMap::default(), clause: Vec::new() }
    }

    pub fn constant(&self, holds: bool) -> Lit {
        if holds { self.truth } else { !self.truth }
    }

    pub fn fresh(&mut self) -> Lit {
        draw(10);
        Lit::new(self.solver.new_var_default(), true)
    }

    /// Whether the clauses so far make the literal true.
    pub fn is_true(&self, literal: Lit) -> bool {
        self.solver.raw_value_lit(literal) == lbool::TRUE
    }

    pub fn is_refuted(&self) -> bool {
        !self.solver.is_ok()
    }

    pub fn add(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        self.clause.extend(literals);
        draw(2 + self.clause.len() as u64);
        self.solver.add_clause_reuse(&mut self.clause);
        if self.clause.len() == 1 {
            self.solver.simplify();
        }
    }

    pub fn and(&mut self, literals: &[Lit]) -> Lit {
        if literals.iter().any(|&it| self.is_true(!it)) {
            return !self.truth;
        }
        let mut open = literals.iter().copied().filter(|&it| !self.is_true(it));
        let first = open.next().unwrap_or(self.truth);
        let Some(second) = open.next() else { return first };
        let mut open: Vec<Lit> = [first, second].into_iter().chain(open).collect();
        open.sort_unstable();
        open.dedup();
        if let Some(&known) =
            self.conjunctions.get(&open).or(open.first().filter(|_| open.len() == 1))
        {
            return known;
        }
        let gate = self.fresh();
        open.iter().for_each(|&input| self.add([!gate, input]));
        self.add(open.iter().map(|&input| !input).chain([gate]));
        self.conjunctions.insert(open, gate);
        gate
    }

    pub fn or(&mut self, literals: &[Lit]) -> Lit {
        !self.and(&literals.iter().map(|&it| !it).collect::<Vec<_>>())
    }

    /// For each number from 1 on, whether at least so many inputs hold: the totalizer of Bailleux
    /// and Boufkhad, "Efficient CNF Encoding of Boolean Cardinality Constraints".
    pub fn count(&mut self, inputs: &[Lit]) -> Vec<Lit> {
        if inputs.len() < 2 {
            return inputs.to_vec();
        }
        let halves = inputs.split_at(inputs.len() / 2);
        let padded = |counts: Vec<Lit>, truth: Lit| [&[truth], &counts[..], &[!truth]].concat();
        let [left, right] = [halves.0, halves.1].map(|half| padded(self.count(half), self.truth));
        let outputs: Vec<Lit> = inputs.iter().map(|_| self.fresh()).collect();
        let sum = padded(outputs.clone(), self.truth);
        for this in 0..left.len() - 1 {
            for that in 0..right.len() - 1 {
                self.add([!left[this], !right[that], sum[this + that]]);
                self.add([left[this + 1], right[that + 1], !sum[this + that + 1]]);
            }
        }
        outputs
    }

    pub fn exactly_one(&mut self, literals: &[Lit]) {
        self.add(literals.iter().copied());
        let mut some_before = !self.truth;
        for &literal in literals {
            self.add([!some_before, !literal]);
            some_before = self.or(&[some_before, literal]);
        }
    }

    /// Whether the clauses have a model, if that shows within so many conflicts.
    pub fn solve(&mut self, conflicts: u64) -> Option<bool> {
        self.solver.cb_mut().conflicts_left = conflicts;
        let outcome = self.solver.solve_limited(&[]);
        (outcome != lbool::UNDEF).then_some(outcome == lbool::TRUE)
    }

    pub fn holds_in_model(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}
