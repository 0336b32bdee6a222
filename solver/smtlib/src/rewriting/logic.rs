//! Connectives and equality.

use super::Rewriter;
use crate::expression::{Expr, Op};
use crate::sort::{NULL, SOME, Sort};
use rustc_hash::FxHashSet;

/// Past so many terms, `distinct` is a claim about a size, which grows no faster than they do.
const MAX_PAIRWISE: usize = 48;
/// How deep a formula may be, for a fact beside it to be taken into it.
const MAX_GUARDED_DEPTH: u32 = 12;

impl Rewriter<'_> {
    pub fn and(&mut self, parts: &[Expr]) -> Expr {
        self.junction(true, parts)
    }

    pub fn or(&mut self, parts: &[Expr]) -> Expr {
        self.junction(false, parts)
    }

    pub fn implies(&mut self, premise: Expr, conclusion: Expr) -> Expr {
        let fails = self.not(premise);
        self.or(&[fails, conclusion])
    }

    pub fn not(&mut self, formula: Expr) -> Expr {
        match self.parts_of(formula) {
            (Op::Truth(holds), _) => self.terms.truth(!holds),
            (Op::Not, inner) => inner[0],
            (op @ (Op::And | Op::Or), parts) => self.remembered(Op::Not, &[formula], |this| {
                let parts: Vec<Expr> = parts.iter().map(|&part| this.not(part)).collect();
                this.flattened(op == Op::Or, &parts)
            }),
            _ => self.terms.not(formula),
        }
    }

    /// The operands of `op`, or the formula alone if it has another operator.
    pub fn operands(&self, op: Op, formula: Expr) -> Vec<Expr> {
        if self.terms[formula].op == op {
            self.terms[formula].arguments.to_vec()
        } else {
            vec![formula]
        }
    }

    pub(super) fn negated(&self, formula: Expr) -> Option<Expr> {
        (self.terms[formula].op == Op::Not).then(|| self.terms[formula].arguments[0])
    }

    fn flattened(&mut self, is_and: bool, parts: &[Expr]) -> Expr {
        let (op, mut flat) = (if is_and { Op::And } else { Op::Or }, Vec::new());
        for &part in parts {
            match &self.terms[part].op {
                Op::Truth(holds) if *holds == is_and => {}
                Op::Truth(_) => return part,
                own if *own == op => flat.extend_from_slice(&self.terms[part].arguments),
                _ => flat.push(part),
            }
        }
        let mut seen = FxHashSet::with_capacity_and_hasher(flat.len(), Default::default());
        flat.retain(|&part| seen.insert(part));
        match flat[..] {
            [] => self.terms.truth(is_and),
            [only] => only,
            _ if flat.iter().any(|&it| self.negated(it).is_some_and(|it| seen.contains(&it))) => {
                self.terms.truth(!is_and)
            }
            _ => self.terms.formula(op, &flat),
        }
    }

    pub(super) fn junction(&mut self, is_and: bool, parts: &[Expr]) -> Expr {
        let whole = self.flattened(is_and, parts);
        let parts = self.operands(if is_and { Op::And } else { Op::Or }, whole);
        let tested = |&part: &Expr| self.null_test(if is_and { self.negated(part)? } else { part });
        let present: Vec<Expr> = parts.iter().filter_map(tested).collect();
        if present.is_empty() {
            return whole;
        }
        let parts: Vec<Expr> = parts.iter().map(|&it| self.given(&present, it)).collect();
        self.flattened(is_and, &parts)
    }

    /// What the formula says is null.
    pub(super) fn null_test(&self, formula: Expr) -> Option<Expr> {
        let node = &self.terms[formula];
        (node.op == Op::Is(NULL))
            .then(|| node.arguments[0])
            .filter(|&it| self.terms[it].sort.nullable().is_some())
    }

    /// The formula, where these terms are not null. Their values then need no case split.
    fn given(&mut self, present: &[Expr], formula: Expr) -> Expr {
        let whole_of = |this: &Self, term: Expr| {
            let node = &this.terms[term];
            (node.op == Op::Field(SOME, 0))
                .then(|| node.arguments[0])
                .filter(|it| present.contains(it))
        };
        let (op, parts) = self.parts_of(formula);
        match (&op, &parts[..]) {
            (Op::Not | Op::And | Op::Or, _) if self.terms[formula].depth <= MAX_GUARDED_DEPTH => {
                let new: Vec<Expr> = parts.iter().map(|&part| self.given(present, part)).collect();
                if new == *parts { formula } else { self.build(op, &new, Sort::Bool) }
            }
            (Op::Equal, &[left, right])
                if let Some(whole) = whole_of(self, left).or(whole_of(self, right)) =>
            {
                let sort = self.terms[whole].sort.clone();
                let [left, right] = [left, right].map(|side| {
                    whole_of(self, side).unwrap_or_else(|| {
                        self.terms.make(Op::Construct(SOME), &[side], sort.clone())
                    })
                });
                self.equal(left, right)
            }
            (Op::Less | Op::AtMost, &[left, right]) => {
                let mut facts = Vec::new();
                let sides = [left, right].map(|side| {
                    let Some(whole) = whole_of(self, side) else { return side };
                    facts.push(self.is(SOME, whole));
                    self.terms.make(Op::Unwrap, &[whole], Sort::Int)
                });
                facts.push(self.terms.formula(op, &sides));
                self.flattened(true, &facts)
            }
            _ => formula,
        }
    }

    pub fn ite(&mut self, condition: Expr, yes: Expr, no: Expr) -> Expr {
        match (&self.terms[condition].op, self.terms[yes].sort.clone()) {
            (Op::Truth(false), _) => no,
            (op, _) if yes == no || *op == Op::Truth(true) => yes,
            (_, Sort::Bool) => {
                let fails = self.not(condition);
                match (&self.terms[yes].op, &self.terms[no].op) {
                    (Op::Truth(true), _) => self.or(&[condition, no]),
                    (_, Op::Truth(true)) => self.or(&[fails, yes]),
                    _ => {
                        let cases = [self.and(&[condition, yes]), self.and(&[fails, no])];
                        self.or(&cases)
                    }
                }
            }
            (_, sort) => self.terms.make(Op::Ite, &[condition, yes, no], sort),
        }
    }

    /// Takes `make` into the branches of an `ite`, if one of them shows its constructor.
    pub(super) fn by_cases(
        &mut self,
        term: Expr,
        make: &dyn Fn(&mut Self, Expr) -> Expr,
    ) -> Option<Expr> {
        let node = &self.terms[term];
        let (Op::Ite, &[condition, yes, no]) = (&node.op, &node.arguments[..]) else { return None };
        let is_constructed = |it: Expr| matches!(self.terms[it].op, Op::Construct(_));
        (node.depth <= 2 * MAX_GUARDED_DEPTH && (is_constructed(yes) || is_constructed(no))).then(
            || {
                let (yes, no) = (make(self, yes), make(self, no));
                self.ite(condition, yes, no)
            },
        )
    }

    pub fn equal(&mut self, left: Expr, right: Expr) -> Expr {
        let are_sets = self.terms[left].sort.element().is_some();
        if are_sets && left != right && (self.is_query(left) || self.is_query(right)) {
            let both = [self.subset(left, right), self.subset(right, left)];
            return self.and(&both);
        }
        let (first, second) = (&self.terms[left], &self.terms[right]);
        match (&first.op, &second.op) {
            _ if left == right => self.terms.truth(true),
            (Op::Numeral(_), Op::Numeral(_))
            | (Op::Text(_), Op::Text(_))
            | (Op::Empty, Op::Insert)
            | (Op::Insert, Op::Empty) => self.terms.truth(false),
            (&Op::Truth(holds), _) => {
                if holds {
                    right
                } else {
                    self.not(right)
                }
            }
            (_, Op::Truth(_)) => self.equal(right, left),
            (Op::Construct(one), Op::Construct(other)) if one != other => self.terms.truth(false),
            (Op::Construct(_), Op::Construct(_)) => {
                let (ones, others) = (first.arguments.clone(), second.arguments.clone());
                let fields = ones.iter().zip(&others[..]).map(|(&one, &other)| {
                    self.remembered(Op::Equal, &[one, other], |this| this.equal(one, other))
                });
                let fields: Vec<Expr> = fields.collect();
                self.and(&fields)
            }
            (&Op::Construct(constructor), _) if first.arguments.is_empty() => {
                self.is(constructor, right)
            }
            (_, &Op::Construct(constructor)) if second.arguments.is_empty() => {
                self.is(constructor, left)
            }
            _ => self
                .by_cases(left, &|this, case| this.equal(case, right))
                .or_else(|| self.by_cases(right, &|this, case| this.equal(left, case)))
                .unwrap_or_else(|| {
                    self.terms.formula(Op::Equal, &[left.min(right), left.max(right)])
                }),
        }
    }

    pub fn unequal(&mut self, left: Expr, right: Expr) -> Expr {
        let equation = self.equal(left, right);
        self.not(equation)
    }

    pub(super) fn distinct(&mut self, terms: &[Expr]) -> Expr {
        if terms.len() > MAX_PAIRWISE {
            let set = self.terms.listed(terms, self.terms[terms[0]].sort.clone().set());
            let sides =
                [self.terms.make(Op::Card, &[set], Sort::Int), self.terms.numeral(terms.len())];
            return self.equal(sides[0], sides[1]);
        }
        let pairs = (0..terms.len()).flat_map(|at| (0..at).map(move |other| (other, at)));
        let unequal: Vec<Expr> = pairs.map(|(a, b)| self.unequal(terms[a], terms[b])).collect();
        self.and(&unequal)
    }
}
