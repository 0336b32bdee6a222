//! Transitive closure: each of its pairs needs a path.
//!
//! Matching makes a closure transitive. Here it is kept least, by induction on the path of each pair
//! that the named edges do not connect.

use crate::core::{Core, List, Mode, ScopedList};
use crate::key::Key;
use crate::theory::{Outcome, Theory};
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Term};

/// Pairs of later generations only get paths edge by edge.
const LAST_GENERATION: u32 = 2;

#[derive(Default)]
pub struct Closures {
    closures: ScopedList<Term>,
    /// The sets that have been made for inductions, by the closure, property and end.
    invariants: FxHashMap<Key, Option<Term>>,
}

pub enum Check {
    Induct,
    Connect,
}

/// A pair of a closure, with the nodes that named edges lead to from its first component.
struct Unconnected {
    ends: [Term; 2],
    reached: Vec<Term>,
}

impl Theory for Closures {
    type Check = Check;

    fn register(&mut self, core: &mut Core, term: Term, op: Op) {
        if op == Op::Closure && !core.pin_ground(term) {
            self.closures.push(core.level(), term);
        }
    }

    fn backtrack(&mut self, level: usize) {
        self.closures.backtrack(level);
    }

    fn check(&mut self, core: &mut Core, check: Check) -> Outcome {
        let mut pairs = Vec::new();
        for &closure in self.closures.iter() {
            pairs.extend(unconnected(core, closure).into_iter().map(|it| (closure, it)));
        }
        let age = |core: &mut Core, it: &Unconnected| it.ends.map(|end| core.generation(end));
        pairs.sort_by_cached_key(|it| age(core, &it.1).iter().sum::<u32>());
        let before = core.progress;
        for (closure, pair) in pairs {
            let ([from, to], edges) = (pair.ends, core.terms.arg(closure, 0));
            match check {
                Check::Induct if matches!(core.mode, Mode::Bounded(_)) => break,
                Check::Induct => {
                    if age(core, &pair).iter().all(|&it| it <= LAST_GENERATION) {
                        self.induct(core, closure, pair.ends)
                    }
                }
                Check::Connect => {
                    core.history.may_diverge = true;
                    let reached = core.terms.listed(&pair.reached, Term::EMPTY);
                    core.row("closure_leaves", &[from, to, edges, reached]);
                }
            }
            if core.progress > before {
                break;
            }
        }
        Ok(())
    }
}

impl Closures {
    fn induct(&mut self, core: &mut Core, closure: Term, ends @ [from, to]: [Term; 2]) {
        let (edges, pair) = (core.terms.arg(closure, 0), core.pair(from, to));
        let key = Key::of("inducted").terms(&[closure, from, to]);
        let lacks = |core: &Core, element: Term, set: Term| {
            let class = core.graph.find_congruent(&core.terms, element);
            !class.is_some_and(|class| core.index.contains(class, core.graph.class(set)))
        };
        for &other in self.closures.iter() {
            if lacks(core, pair, other) {
                let values = [from, to, edges, core.terms.arg(other, 0)];
                core.row("closure_first_new", &values);
                core.row("closure_last_new", &values);
            }
        }
        if core.branch.once(key) {
            core.row("closure_leaves", &[from, to, edges, Term::EMPTY]);
            core.row("closure_enters", &[from, to, edges, Term::EMPTY]);
            for (variables, property) in core.properties_of_pairs(edges) {
                if let Some(set) = self.invariant(core, closure, from, variables, property) {
                    core.row("closure_leaves", &[from, to, edges, set]);
                }
            }
        }
        let mut sets = core.inhabited_sets();
        sets.extend(core.branch[List::NonMembers].iter().map(|&it| core.terms.arg(it, 1)));
        sets.sort_unstable();
        sets.dedup();
        let reversed = core.pair(to, from);
        for set in sets {
            if is_denied(core, reversed, set) {
                let converse = core.terms.make(Op::Converse, &[set]);
                let start = core.terms.listed(&[from], Term::EMPTY);
                let before = core.terms.make(Op::Image, &[converse, start]);
                core.row("closure_leaves", &[from, to, edges, before]);
            }
            if !core.is_of_goal(set) || self.closures.iter().any(|&it| core.is_same(it, set)) {
                continue;
            }
            match ends.map(|end| lacks(core, end, set)) {
                [false, true] => _ = core.row("closure_leaves", &[from, to, edges, set]),
                [true, false] => _ = core.row("closure_enters", &[from, to, edges, set]),
                _ if is_denied(core, pair, set) => {
                    let [start, end] = ends.map(|it| core.terms.listed(&[it], Term::EMPTY));
                    let converse = core.terms.make(Op::Converse, &[set]);
                    let after = core.terms.make(Op::Image, &[set, start]);
                    let before = core.terms.make(Op::Image, &[converse, end]);
                    core.row("closure_leaves", &[from, to, edges, after]);
                    core.row("closure_enters", &[from, to, edges, before]);
                }
                _ => {}
            }
        }
    }

    /// The nodes that can be reached from `from`, and stand to it as the ends of an edge do.
    fn invariant(
        &mut self,
        core: &mut Core,
        closure: Term,
        from: Term,
        [first, second]: [Term; 2],
        property: Term,
    ) -> Option<Term> {
        *self.invariants.entry(Key::of(0).terms(&[closure, from, property])).or_insert_with(|| {
            let property = core.terms.substitute(property, &|it| (it == first).then_some(from));
            let pair = core.pair(from, second);
            let is_reached = core.terms.make(Op::In, &[pair, closure]);
            let formula = core.terms.and(&[is_reached, property]);
            core.comprehension(&[second], formula, second)
        })
    }
}

fn is_denied(core: &Core, element: Term, set: Term) -> bool {
    let class = core.graph.find_congruent(&core.terms, element);
    class.is_some_and(|it| core.graph.truth(Op::In, &[it, core.graph.class(set)]) == Some(false))
}

fn unconnected(core: &mut Core, closure: Term) -> Vec<Unconnected> {
    let mut successors: FxHashMap<_, Vec<Term>> = FxHashMap::default();
    for (from, to) in core.pairs_in(core.terms.arg(closure, 0)) {
        successors.entry(core.graph.class(from)).or_default().push(to);
    }
    let (mut reach, mut found) = (FxHashMap::default(), Vec::new());
    for (from, to) in core.pairs_in(closure) {
        let (classes, reached) = reach.entry(core.graph.class(from)).or_insert_with(|| {
            let (mut classes, mut reached) = (FxHashSet::default(), Vec::new());
            let mut pending = vec![from];
            while let Some(node) = pending.pop() {
                for &next in successors.get(&core.graph.class(node)).into_iter().flatten() {
                    draw(1);
                    if classes.insert(core.graph.class(next)) {
                        reached.push(next);
                        pending.push(next);
                    }
                }
            }
            (classes, reached)
        });
        core.work += 2;
        if !classes.contains(&core.graph.class(to)) {
            found.push(Unconnected { ends: [from, to], reached: reached.clone() });
        }
    }
    found
}
