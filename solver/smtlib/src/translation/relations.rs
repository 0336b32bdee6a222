//! Relations of any arity. Those of one or two columns have constraints of their own.

use super::Translator;
use crate::expression::{Expr, Op};
use crate::sort::{Sort, tuple};

/// With how many of the closures before it each one is compared.
const MAX_COMPARED_CLOSURES: usize = 8;

impl Translator<'_> {
    pub(super) fn relation(&mut self, term: Expr) -> String {
        let (expressions, node) = (self.expressions, &self.expressions[term]);
        let arity = |&set: &Expr| expressions[set].sort.columns().map_or(0, <[Sort]>::len);
        let arities: Vec<usize> = node.arguments.iter().map(arity).collect();
        match (&node.op, &arities[..], &node.arguments[..]) {
            (Op::Closure, _, &[relation]) => self.closure(term, relation),
            (Op::Transpose, [0 | 1], &[relation]) => self.value(relation),
            (Op::Transpose, [2], arguments) => self.constrained(term, "inv", arguments),
            (Op::Join, [2, 2], arguments) => self.constrained(term, "comp", arguments),
            (Op::Join, [1, 2], &[set, relation]) => {
                self.constrained(term, "rimg", &[relation, set])
            }
            (Op::Product, [1, 1], arguments) => format!("cp({})", self.values(arguments).join(",")),
            (op, _, arguments) => {
                let (sets, left) = (self.values(arguments), self.fresh_names(arities[0]));
                let own = arities.get(1).map_or(0, |arity| arity - usize::from(*op == Op::Join));
                let right = self.fresh_names(own);
                let (filter, columns) = match (op, left.split_last()) {
                    (Op::Transpose, _) => ("true".into(), left.iter().rev().cloned().collect()),
                    (Op::Join, Some((shared, kept))) => {
                        let other = tuple(&[std::slice::from_ref(shared), &right].concat());
                        (format!("{other} in {}", sets[1]), [kept, &right].concat())
                    }
                    _ => {
                        (format!("{} in {}", tuple(&right), sets[1]), [&left[..], &right].concat())
                    }
                };
                let (control, parameters, pattern) =
                    (tuple(&left), right.join(","), tuple(&columns));
                self.define(term, |name| {
                    format!(
                        "{name} = ris({control} in {},[{parameters}],{filter},{pattern})",
                        sets[0]
                    )
                })
            }
        }
    }

    /// A transitive relation that includes this one, in which each pair has a length and is either
    /// an edge, or an edge and a shorter pair. Sets are finite, so the lengths lead to a path.
    fn closure(&mut self, term: Expr, relation: Expr) -> String {
        if !self.expressions[term].free.is_empty() {
            self.refusal =
                Some("rel.tclosure of a term that depends on the variable of a lambda".into());
        }
        let edges = self.value(relation);
        let [lengths, twice, sources, targets] = [(); 4].map(|()| self.fresh());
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
        let sort = &self.expressions[term].sort;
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
