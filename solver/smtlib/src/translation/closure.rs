//! Transitive closure.

use super::writer::Writer;
use crate::expression::Expr;

/// With how many of the closures before it each one is compared.
const MAX_COMPARED_CLOSURES: usize = 8;

impl Writer<'_> {
    /// A transitive relation that includes this one, in which each pair has a length and is either
    /// an edge, or an edge and a shorter pair. Sets are finite, so the lengths lead to a path.
    pub(super) fn closure(&mut self, term: Expr, relation: Expr) -> String {
        if !self.terms[term].free.is_empty() {
            self.refusal =
                Some("rel.tclosure of a term that depends on the variable of a lambda".into());
        }
        let edges = self.value(relation);
        let [lengths, twice, sources, targets] = [(); 4].map(|()| self.names.fresh());
        let name = self.define(term, |name| {
            format!(
                "subset({edges},{name}) & comp({name},{name},{twice}) & subset({twice},{name}) & \
                 dom({edges},{sources}) & dom({name},{sources}) & \
                 ran({edges},{targets}) & ran({name},{targets}) & dompf({lengths},{name}) & \
                 foreach([[From,To],Length] in {lengths},[From,To] in {edges} or exists([Via,Rest],\
                 [From,Via] in {edges} & [[Via,To],Rest] in {lengths} & Rest < Length))"
            )
        });
        self.compare_closures(term, edges, name.clone());
        name
    }

    /// A closure is within any other that has its edges, which would take an induction to show.
    fn compare_closures(&mut self, term: Expr, edges: String, closure: String) {
        let sort = &self.terms[term].sort;
        let others = self.closures.iter().rev().filter(|other| other.0 == *sort);
        for (_, its_edges, other) in others.take(MAX_COMPARED_CLOSURES) {
            for (edges, inner, outer) in [(&edges, &closure, other), (its_edges, other, &closure)] {
                let lemma = format!("(nsubset({edges},{outer}) or subset({inner},{outer}))");
                self.levels[0].definitions.push(lemma);
            }
        }
        self.closures.push((sort.clone(), edges, closure));
    }
}
