//! Claims about members. A query is a set that the goal language has only as an intensional one. What is said of
//! its members is said of the members of the sets that it is made from.

use super::Rewriter;
use crate::expression::{Expr, Op};
use crate::sort::Sort;

/// The most elements for which a quantifier is written out.
const MAX_SPELT_OUT: usize = 8;
/// The most operators of a query that is taken apart, counting a shared one each time.
const MAX_QUERY_SIZE: usize = 500;

/// Makes a term of a member.
pub type Body<'b, 'a> = &'b dyn Fn(&mut Rewriter<'a>, Expr) -> Expr;

#[derive(Clone, Copy)]
pub struct Shape {
    is_intensional: bool,
    size: usize,
}

impl<'a> Rewriter<'a> {
    fn shape(&mut self, set: Expr) -> Shape {
        let (op, parts) = self.parts_of(set);
        let (is_intensional, operands) = match op {
            Op::Comprehension => return Shape { is_intensional: true, size: 1 },
            Op::Filter | Op::Map => (true, &parts[2..]),
            Op::Product => (parts.iter().any(|&it| self.width(it) != 1), &parts[..]),
            Op::Union | Op::Inter | Op::Minus => (false, &parts[..]),
            Op::Ite => (false, &parts[1..]),
            Op::Insert => (false, &parts[parts.len() - 1..]),
            _ => return Shape { is_intensional: false, size: 1 },
        };
        if let Some(&known) = self.shapes.get(&set) {
            return known;
        }
        let mut whole = Shape { is_intensional, size: 1 };
        for &operand in operands {
            let part = self.shape(operand);
            whole.is_intensional |= part.is_intensional;
            whole.size = whole.size.saturating_add(part.size);
        }
        self.shapes.insert(set, whole);
        whole
    }

    pub(super) fn is_query(&mut self, set: Expr) -> bool {
        let shape = self.shape(set);
        shape.is_intensional && shape.size <= MAX_QUERY_SIZE
    }

    pub(super) fn width(&self, relation: Expr) -> usize {
        self.terms[relation].sort.columns().map_or(0, <[Sort]>::len)
    }

    /// The elements of a set that has no others.
    pub(super) fn elements(&self, set: Expr) -> Option<Vec<Expr>> {
        match (&self.terms[set].op, &self.terms[set].arguments[..]) {
            (Op::Empty, _) => Some(Vec::new()),
            (Op::Insert, [listed @ .., tail]) if self.terms[*tail].op == Op::Empty => {
                Some(listed.to_vec())
            }
            _ => None,
        }
    }

    /// New variables for a value: one for each column of a row.
    fn pattern(&mut self, sort: &Sort) -> Expr {
        let Some(fields) = sort.fields() else { return self.terms.variable(sort.clone()) };
        let fields: Vec<Expr> = fields.iter().map(|field| self.pattern(field)).collect();
        self.terms.make(Op::Construct(0), &fields, sort.clone())
    }

    fn member_pattern(&mut self, set: Expr) -> Expr {
        self.pattern(&self.terms[set].sort.arguments()[0].clone())
    }

    pub fn member(&mut self, element: Expr, set: Expr) -> Expr {
        let (op, parts) = self.parts_of(set);
        let is_short = op == Op::Insert
            && parts.len() <= MAX_SPELT_OUT
            && self.terms[element].op == Op::Construct(0);
        if !matches!(op, Op::Empty | Op::Range) && !is_short && !self.is_query(set) {
            return self.terms.formula(Op::Member, &[element, set]);
        }
        self.remembered(Op::Member, &[element, set], |this| match (&op, &parts[..]) {
            (Op::Range, &[low, high]) => {
                let bounds = [[low, element], [element, high]]
                    .map(|it| this.build(Op::AtMost, &it, Sort::Bool));
                this.and(&bounds)
            }
            (Op::Insert, [listed @ .., tail]) => {
                let mut cases: Vec<Expr> =
                    listed.iter().map(|&it| this.equal(element, it)).collect();
                cases.push(this.member(element, *tail));
                this.or(&cases)
            }
            (Op::Union | Op::Inter | Op::Minus, &[left, right]) => {
                let (left, right) = (this.member(element, left), this.member(element, right));
                let right = if op == Op::Minus { this.not(right) } else { right };
                this.junction(op != Op::Union, &[left, right])
            }
            (Op::Ite, &[condition, yes, no]) => {
                let (yes, no) = (this.member(element, yes), this.member(element, no));
                this.ite(condition, yes, no)
            }
            (Op::Filter, &[pattern, test, source]) => {
                let both =
                    [this.member(element, source), this.substitute(test, &[pattern], &[element])];
                this.and(&both)
            }
            (Op::Product, &[left, right]) => {
                let fields = this.fields(element);
                let (first, second) = fields.split_at(this.width(left));
                let both = [(first, left), (second, right)].map(|(fields, set)| {
                    let row = this.terms.tuple(fields);
                    this.member(row, set)
                });
                this.and(&both)
            }
            _ => this.some(set, &|this, member| this.equal(member, element)),
        })
    }

    pub fn subset(&mut self, part: Expr, whole: Expr) -> Expr {
        if part == whole || self.terms[part].op == Op::Empty {
            self.terms.truth(true)
        } else if self.is_query(part) || self.is_query(whole) {
            self.all(part, &|this, member| this.member(member, whole))
        } else {
            self.terms.formula(Op::Subset, &[part, whole])
        }
    }

    pub(super) fn some(&mut self, set: Expr, body: Body<'_, 'a>) -> Expr {
        let none = self.all(set, &|this, member| {
            let holds = body(this, member);
            this.not(holds)
        });
        self.not(none)
    }

    fn all_that(&mut self, set: Expr, test: Body<'_, 'a>, body: Body<'_, 'a>) -> Expr {
        self.all(set, &|this, member| {
            let (premise, conclusion) = (test(this, member), body(this, member));
            this.implies(premise, conclusion)
        })
    }

    pub(super) fn all(&mut self, set: Expr, body: Body<'_, 'a>) -> Expr {
        let (op, parts) = self.parts_of(set);
        let is_query = self.is_query(set);
        match (&op, &parts[..]) {
            (Op::Empty, _) => self.terms.truth(true),
            (Op::Insert, [listed @ .., tail])
                if is_query
                    || listed.len() <= MAX_SPELT_OUT && self.terms[*tail].op == Op::Empty =>
            {
                let mut each: Vec<Expr> = listed.iter().map(|&it| body(self, it)).collect();
                each.push(self.all(*tail, body));
                self.and(&each)
            }
            _ if !is_query => self.restricted(set, body),
            (Op::Union, &[left, right]) => {
                let both = [self.all(left, body), self.all(right, body)];
                self.and(&both)
            }
            (Op::Inter, &[left, right]) => {
                let is_endless = self.terms[left].is_quantified;
                let (source, other) = if is_endless { (right, left) } else { (left, right) };
                self.all_that(source, &|this, it| this.member(it, other), body)
            }
            (Op::Minus, &[left, right]) => self.all(left, &|this, it| {
                let cases = [this.member(it, right), body(this, it)];
                this.or(&cases)
            }),
            (Op::Ite, &[condition, yes, no]) => {
                let (yes, no) = (self.all(yes, body), self.all(no, body));
                self.ite(condition, yes, no)
            }
            (Op::Filter, &[pattern, test, source]) => {
                self.all_that(source, &|this, it| this.substitute(test, &[pattern], &[it]), body)
            }
            (Op::Map, &[pattern, image, source]) => self.all(source, &|this, it| {
                let image = this.substitute(image, &[pattern], &[it]);
                body(this, image)
            }),
            (Op::Product, &[left, right]) => self.all(left, &|this, first| {
                this.all(right, &|this, second| {
                    let fields = [this.fields(first), this.fields(second)].concat();
                    let row = this.terms.tuple(&fields);
                    body(this, row)
                })
            }),
            (Op::Comprehension, [variables @ .., test, element]) => {
                let renamed = self.renamed(variables);
                let [test, element] =
                    [*test, *element].map(|it| self.substitute(it, variables, &renamed));
                let conclusion = body(self, element);
                let claim = self.implies(test, conclusion);
                self.forall(&renamed, claim)
            }
            _ => self.restricted(set, body),
        }
    }

    /// A quantifier over the set itself, with as little in its scope as can be.
    fn restricted(&mut self, set: Expr, body: Body<'_, 'a>) -> Expr {
        let pattern = self.member_pattern(set);
        let (claim, variables) = (body(self, pattern), self.terms[pattern].free.clone());
        let cases = self.operands(Op::Or, claim);
        let solved = variables.iter().map(|&it| self.solution(it, &cases, &variables));
        if let Some(values) = solved.collect::<Option<Vec<Expr>>>().filter(|_| !self.is_query(set))
        {
            let [only, claim] = [pattern, claim].map(|it| self.substitute(it, &variables, &values));
            let is_member = self.member(only, set);
            return self.implies(is_member, claim);
        }
        let (mut inside, mut outside) = (Vec::new(), Vec::new());
        for case in cases {
            let is_dependent = self.mentions(case, &variables);
            // A test for null stays beside each `Unwrap` that it guards.
            inside.extend((is_dependent || self.null_test(case).is_some()).then_some(case));
            outside.extend((!is_dependent).then_some(case));
        }
        let claim = self.or(&inside);
        outside.push(self.terms.formula(Op::All, &[pattern, claim, set]));
        self.or(&outside)
    }

    /// A `Filter` or a `Map`.
    pub(super) fn image(&mut self, op: Op, set: Expr, body: Body<'_, 'a>) -> Expr {
        let pattern = self.member_pattern(set);
        let image = body(self, pattern);
        let sort = self.terms[if op == Op::Map { image } else { pattern }].sort.clone().set();
        match (&op, self.terms[image].op.clone(), self.elements(set)) {
            (Op::Map, ..) if image == pattern => set,
            (Op::Filter, Op::Truth(true), _) => set,
            (Op::Filter, Op::Truth(false), _) => self.terms.listed(&[], sort),
            (_, _, Some(elements)) if op == Op::Map || elements.is_empty() => {
                let images: Vec<Expr> = elements.into_iter().map(|it| body(self, it)).collect();
                let empty = self.terms.listed(&[], sort);
                self.inserted(images, empty)
            }
            (Op::Filter, _, Some(elements)) if let Some(kept) = self.decided(&elements, body) => {
                self.terms.listed(&kept, sort)
            }
            _ => self.terms.make(op, &[pattern, image, set], sort),
        }
    }

    /// The elements that pass the test, if it is plain for each whether it does.
    fn decided(&mut self, elements: &[Expr], test: Body<'_, 'a>) -> Option<Vec<Expr>> {
        let mut kept = Vec::new();
        for &element in elements {
            let result = test(self, element);
            let Op::Truth(passes) = self.terms[result].op else { return None };
            kept.extend(passes.then_some(element));
        }
        Some(kept)
    }
}
