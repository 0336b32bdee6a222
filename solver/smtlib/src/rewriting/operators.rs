//! The operators on sets and relations, in terms of those that the goal language has.

use super::Rewriter;
use crate::expression::{Expr, Op};
use crate::sort::Sort;
use rustc_hash::FxHashSet;

/// The most elements that an insertion copies from the listed set under it.
const MAX_MERGED: usize = 500;
/// Up to so many successors are named one by one, and more are counted.
const MAX_NAMED_SUCCESSORS: usize = 3;

impl Rewriter<'_> {
    /// The rows of the relation, each changed by `change`.
    fn rearranged(&mut self, relation: Expr, change: &dyn Fn(&mut Vec<Expr>)) -> Expr {
        self.image(Op::Map, relation, &|this, row| {
            let mut fields = this.fields(row);
            change(&mut fields);
            this.terms.tuple(&fields)
        })
    }

    pub(super) fn set_operator(
        &mut self,
        op: &Op,
        arguments: &[Expr],
        sort: &Sort,
    ) -> Option<Expr> {
        let is_empty = |it: Expr| self.terms[it].op == Op::Empty;
        Some(match (op, arguments) {
            (Op::Union | Op::Inter, &[left, right]) if left == right => left,
            (Op::Union | Op::Minus, &[left, right]) if is_empty(right) => left,
            (Op::Minus, &[left, right]) if left == right || is_empty(left) => {
                self.terms.listed(&[], sort.clone())
            }
            (Op::Inter | Op::Product | Op::Join, &[left, right])
                if is_empty(left) || is_empty(right) =>
            {
                self.terms.listed(&[], sort.clone())
            }
            (Op::Union, &[left, right]) => {
                let listed = self.elements(right).map(|it| (it, left));
                let (elements, tail) = listed.or(self.elements(left).map(|it| (it, right)))?;
                self.inserted(elements, tail)
            }
            (Op::Insert, [listed @ .., tail]) => self.inserted(listed.to_vec(), *tail),
            (Op::Transpose, &[relation]) if self.width(relation) != 2 => {
                self.rearranged(relation, &|fields| fields.reverse())
            }
            (Op::Join, &[left, right]) if self.width(left) > 2 || self.width(right) != 2 => {
                self.wide_join(left, right)
            }
            (Op::Closure, &[edges]) => self.listed_closure(edges)?,
            (&Op::JoinImage(least), &[relation]) => {
                let sources = self.rearranged(relation, &|fields| fields.truncate(1));
                self.image(Op::Filter, sources, &|this, row| {
                    let source = this.field(row, 0, 0);
                    this.has_successors(relation, source, least, &[])
                })
            }
            (Op::Group(columns), &[relation]) => self.classes(relation, columns, sort),
            _ => return None,
        })
    }

    pub(super) fn inserted(&mut self, mut elements: Vec<Expr>, mut tail: Expr) -> Expr {
        // A long chain would be copied at each of its links.
        if let Some(more) = self.elements(tail).filter(|it| it.len() <= MAX_MERGED) {
            elements.extend(more);
            tail = self.terms.listed(&[], self.terms[tail].sort.clone());
        }
        elements.sort_unstable();
        elements.dedup();
        if elements.is_empty() {
            return tail;
        }
        elements.push(tail);
        self.terms.make(Op::Insert, &elements, self.terms[tail].sort.clone())
    }

    fn wide_join(&mut self, left: Expr, right: Expr) -> Expr {
        let columns = [left, right].map(|it| self.terms[it].sort.columns().unwrap_or(&[]).to_vec());
        let seam = columns[0].len();
        let product =
            self.terms.make(Op::Product, &[left, right], Sort::relation(&columns.concat()));
        let meeting = self.image(Op::Filter, product, &|this, row| {
            let fields = this.fields(row);
            this.equal(fields[seam - 1], fields[seam])
        });
        self.rearranged(meeting, &|fields| drop(fields.drain(seam - 1..=seam)))
    }

    /// The closure of listed edges between numerals or strings.
    fn listed_closure(&mut self, relation: Expr) -> Option<Expr> {
        let is_literal = |it: &Expr| matches!(self.terms[*it].op, Op::Numeral(_) | Op::Text(_));
        let ends = |edge: Expr| match (&self.terms[edge].op, &self.terms[edge].arguments[..]) {
            (Op::Construct(_), ends @ &[from, to]) if ends.iter().all(is_literal) => {
                Some([from, to])
            }
            _ => None,
        };
        let edges: Vec<[Expr; 2]> =
            self.elements(relation)?.into_iter().map(ends).collect::<Option<_>>()?;
        let (mut seen, mut pending, mut paths) = (FxHashSet::default(), edges.clone(), Vec::new());
        while let Some(path) = pending.pop() {
            if seen.insert(path) {
                setcert_certificate::budget::draw(edges.len() as u64 / 8);
                paths.push(self.terms.tuple(&path));
                pending
                    .extend(edges.iter().filter(|it| it[0] == path[1]).map(|it| [path[0], it[1]]));
            }
        }
        Some(self.terms.listed(&paths, self.terms[relation].sort.clone()))
    }

    /// That `source` has `count` successors besides those `named`.
    fn has_successors(
        &mut self,
        relation: Expr,
        source: Expr,
        count: usize,
        named: &[Expr],
    ) -> Expr {
        let starts_there = |this: &mut Self, edge: Expr| {
            let from = this.field(edge, 0, 0);
            this.equal(from, source)
        };
        if count > MAX_NAMED_SUCCESSORS {
            let edges = self.image(Op::Filter, relation, &starts_there);
            let sides = [self.terms.numeral(count), self.terms.make(Op::Card, &[edges], Sort::Int)];
            return self.terms.formula(Op::AtMost, &sides);
        } else if count == 0 {
            return self.terms.truth(true);
        }
        self.some(relation, &|this, edge| {
            let next = this.field(edge, 0, 1);
            let mut facts = vec![starts_there(this, edge)];
            facts.extend(named.iter().map(|&other| this.unequal(other, next)));
            facts.push(this.has_successors(
                relation,
                source,
                count - 1,
                &[named, &[next]].concat(),
            ));
            this.and(&facts)
        })
    }

    fn classes(&mut self, relation: Expr, columns: &[usize], sort: &Sort) -> Expr {
        let mut columns = columns.to_vec();
        columns.sort_unstable();
        columns.dedup();
        self.remembered(Op::Group(columns[..].into()), &[relation], |this| {
            let classes = this.image(Op::Map, relation, &|this, row| {
                this.image(Op::Filter, relation, &|this, other| {
                    let (ones, others) = (this.fields(row), this.fields(other));
                    let agree: Vec<Expr> =
                        columns.iter().map(|&at| this.equal(ones[at], others[at])).collect();
                    this.and(&agree)
                })
            });
            let empty = this.terms.listed(&[], sort.arguments()[0].clone());
            let (is_empty, only) =
                (this.equal(relation, empty), this.terms.listed(&[empty], sort.clone()));
            this.ite(is_empty, only, classes)
        })
    }
}
