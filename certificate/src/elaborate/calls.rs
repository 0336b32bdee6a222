//! Which predicate calls which: recursion, its ban through negation, and the size of unfolding.

use super::Outcome;
use crate::program::Signature;
use crate::syntax::{Error, Span, quote_atom};
use hashbrown::HashMap;

#[derive(Default)]
pub(super) struct CallGraph<'a> {
    pub(super) predicates: Vec<Predicate<'a>>,
    numbers: HashMap<Signature<'a>, usize>,
    /// The predicate whose clauses are being read.
    pub(super) caller: Option<usize>,
    /// The predicates to which `neg` is applied.
    pub(super) negated: Vec<usize>,
    /// The most calls that one predicate unfolds to, recursion aside.
    pub(super) unfolded_calls: u64,
}

pub(super) struct Predicate<'a> {
    pub(super) signature: Signature<'a>,
    /// Each callee, with the place of the call if it is under a negation.
    callees: Vec<(usize, Option<Span>)>,
    is_negated: bool,
}

impl<'a> CallGraph<'a> {
    pub(super) fn reserve(&mut self, predicates: usize) {
        self.predicates.reserve(predicates);
        self.numbers.reserve(predicates);
    }

    pub(super) fn record(
        &mut self,
        signature: Signature<'a>,
        positive: bool,
        negative_at: Option<Span>,
    ) {
        let number = *self.numbers.entry(signature).or_insert_with(|| {
            self.predicates.push(Predicate { signature, callees: Vec::new(), is_negated: false });
            self.predicates.len() - 1
        });
        if !positive && !std::mem::replace(&mut self.predicates[number].is_negated, true) {
            self.negated.push(number);
        }
        if let Some(caller) = self.caller {
            self.predicates[caller].callees.push((number, negative_at));
        }
    }

    /// Whether each predicate is recursive. Also counts `unfolded_calls`.
    pub(super) fn recursive_predicates(&mut self) -> Outcome<Vec<bool>> {
        let edges: Vec<Vec<usize>> = self
            .predicates
            .iter()
            .map(|caller| caller.callees.iter().map(|callee| callee.0).collect())
            .collect();
        let (component, callees_first) = components(&edges);
        let mut calls = vec![1u64; edges.len()];
        for caller in callees_first {
            for &callee in edges[caller].iter().filter(|it| component[**it] != component[caller]) {
                calls[caller] = calls[caller].saturating_add(calls[callee]);
            }
        }
        self.unfolded_calls = calls.into_iter().max().unwrap_or(0);
        let mut recursive = vec![false; edges.len()];
        for (caller, predicate) in self.predicates.iter().enumerate() {
            for &(_, negative_at) in
                predicate.callees.iter().filter(|callee| component[callee.0] == component[caller])
            {
                if let Some(span) = negative_at {
                    let (name, arity) = predicate.signature;
                    let message = format!(
                        "{}/{arity} depends on itself through a negation or an intensional set, so it has no meaning",
                        quote_atom(name)
                    );
                    return Err(Error::new(span, message));
                }
                recursive[caller] = true;
            }
        }
        Ok(recursive)
    }
}

/// Names each node's strongly connected component by one of its nodes, as Kosaraju does, and
/// lists the nodes as a depth-first search leaves them.
fn components(edges: &[Vec<usize>]) -> (Vec<Option<usize>>, Vec<usize>) {
    fn flood(
        node: usize,
        edges: &[Vec<usize>],
        mark: usize,
        marks: &mut [Option<usize>],
        finished: &mut Vec<usize>,
    ) {
        if marks[node].is_none() {
            marks[node] = Some(mark);
            edges[node].iter().for_each(|&next| flood(next, edges, mark, marks, finished));
            finished.push(node);
        }
    }
    let (mut seen, mut finished, mut reversed) =
        (vec![None; edges.len()], Vec::new(), vec![Vec::new(); edges.len()]);
    for (node, targets) in edges.iter().enumerate() {
        flood(node, edges, node, &mut seen, &mut finished);
        targets.iter().for_each(|&target| reversed[target].push(node));
    }
    let (mut component, mut unused) = (vec![None; edges.len()], Vec::with_capacity(edges.len()));
    for &node in finished.iter().rev() {
        flood(node, &reversed, node, &mut component, &mut unused);
    }
    (component, finished)
}
