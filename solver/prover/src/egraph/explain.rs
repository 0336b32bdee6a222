//! Equality steps, read from the trees of causes.

use super::{Cause, Class, EGraph};
use crate::sat::{Literals, Reason};
use rustc_hash::FxHashSet;
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Term, Terms};
use setcert_certificate::step::{Merge, Step};

struct Explanation<'a> {
    graph: &'a EGraph,
    terms: &'a Terms,
    assumed: Vec<Term>,
    merges: Vec<Merge>,
    /// The nodes whose edges are explained.
    done: FxHashSet<Class>,
}

impl EGraph {
    fn explanation<'a>(&'a self, terms: &'a Terms, assumed: Vec<Term>) -> Explanation<'a> {
        Explanation {
            graph: self,
            terms,
            assumed,
            merges: Vec::new(),
            done: FxHashSet::with_capacity_and_hasher(14, Default::default()),
        }
    }

    pub fn explain_conflict(&self, terms: &Terms, clash: (Term, Term)) -> (Literals, Step) {
        let mut explanation = self.explanation(terms, Vec::new());
        explanation.equal(clash.0, clash.1);
        explanation.finish(clash)
    }

    pub fn explain(&self, terms: &Terms, literal: Term, reason: Reason) -> (Literals, Step) {
        let mut explanation = self.explanation(terms, vec![!literal]);
        if let Reason::Clash(left, right) = reason {
            explanation.equal(terms.arg(literal, 0), left);
            explanation.equal(terms.arg(literal, 1), right);
            return explanation.finish((left, right));
        }
        explanation.equal(literal.atom(), Term::TRUE.negated_if(literal.is_negated()));
        explanation.finish((Term::TRUE, Term::FALSE))
    }

    fn path_to_root(&self, node: Class) -> impl Iterator<Item = Class> + '_ {
        std::iter::successors(Some(node), |&node| self.at(node).edge.map(|edge| edge.0))
    }
}

impl Explanation<'_> {
    fn equal(&mut self, left: Term, right: Term) {
        if left == right {
            return;
        }
        let graph = self.graph;
        let mut ends = [graph.node(left), graph.node(right)];
        let mut depths = ends.map(|end| graph.path_to_root(end).count());
        draw((depths[0] + depths[1]) as u64);
        while ends[0] != ends[1] {
            let deeper = usize::from(depths[1] > depths[0]);
            let (next, cause) = graph.at(ends[deeper]).edge.expect("the terms are in one tree");
            if !self.done.contains(&ends[deeper]) {
                self.cause(cause);
                self.done.insert(ends[deeper]);
            }
            (ends[deeper], depths[deeper]) = (next, depths[deeper] - 1);
        }
    }

    fn cause(&mut self, cause: Cause) {
        let terms = self.terms;
        let merge = match cause {
            Cause::Literal(literal) => return self.assumed.push(literal),
            Cause::Congruent { left, right, is_swapped } => {
                for (position, &part) in terms.args(left).iter().enumerate() {
                    self.equal(part, terms.arg(right, position ^ usize::from(is_swapped)));
                }
                Merge::Congruent(left, right)
            }
            Cause::Injective(left, right) => {
                self.equal(left, right);
                Merge::Injective(left, right)
            }
            Cause::Reflexive(equation) => {
                self.equal(terms.arg(equation, 0), terms.arg(equation, 1));
                Merge::Reflexive(equation)
            }
            Cause::Sorted { test, example } => {
                self.equal(terms.arg(test, 0), example);
                Merge::Sorted { test, example }
            }
        };
        self.merges.push(merge);
    }

    fn finish(self, clash: (Term, Term)) -> (Literals, Step) {
        let Explanation { mut assumed, merges, .. } = self;
        assumed.sort_unstable();
        assumed.dedup();
        (
            assumed.iter().map(|&literal| !literal).collect(),
            Step::Equality { assumed, merges, clash },
        )
    }
}
