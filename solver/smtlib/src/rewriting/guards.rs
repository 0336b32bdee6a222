//! A `forall` whose variables have guards or few values, as a restricted quantifier.

use super::Rewriter;
use crate::expression::{Expr, Op};
use crate::sort::Sort;
use crate::value::all_values;

/// The most instances in which the variables of finite sorts are written out.
const MAX_INSTANCES: u64 = 4_096;

impl Rewriter<'_> {
    pub(super) fn mentions(&self, term: Expr, variables: &[Expr]) -> bool {
        self.terms[term].free.iter().any(|it| variables.contains(it))
    }

    /// The one value of the variable at which no case holds for being unequal to it.
    pub(super) fn solution(
        &mut self,
        variable: Expr,
        cases: &[Expr],
        avoided: &[Expr],
    ) -> Option<Expr> {
        cases.iter().find_map(|&case| {
            let (op, sides) = self.parts_of(self.negated(case)?);
            let other = match (op, &sides[..]) {
                (Op::Equal, &[one, other] | &[other, one]) if one == variable => other,
                (Op::Is(at), &[it]) if it == variable => {
                    let sort = self.terms[it].sort.clone();
                    sort.constructors()[at]
                        .fields
                        .is_empty()
                        .then(|| self.terms.make(Op::Construct(at), &[], sort))?
                }
                _ => return None,
            };
            (!self.mentions(other, avoided)).then_some(other)
        })
    }

    pub(super) fn forall(&mut self, variables: &[Expr], body: Expr) -> Expr {
        let free = &self.terms[body].free;
        let variables: Vec<Expr> =
            variables.iter().copied().filter(|it| free.contains(it)).collect();
        match self.parts_of(body) {
            _ if variables.is_empty() => body,
            (Op::And, parts) => {
                let each: Vec<Expr> = parts.iter().map(|&it| self.forall(&variables, it)).collect();
                self.and(&each)
            }
            (Op::Forall, inner) => {
                let last = inner.len() - 1;
                self.forall(&[&variables, &inner[..last]].concat(), inner[last])
            }
            _ => self
                .without_variable(&variables, body)
                .unwrap_or_else(|| self.terms.binder(Op::Forall, &variables, body)),
        }
    }

    fn without_variable(&mut self, variables: &[Expr], body: Expr) -> Option<Expr> {
        let cases = self.operands(Op::Or, body);
        for &variable in variables {
            if let Some(value) = self.solution(variable, &cases, &[variable]) {
                return Some(self.instance(variables, body, &[variable], &[value]));
            }
        }
        let guarded = (0..cases.len()).find_map(|at| self.by_membership(variables, &cases, at));
        let guarded = guarded
            .or_else(|| variables.iter().find_map(|&it| self.by_bounds(variables, &cases, it)));
        // Instances are found more easily for one quantifier than for one within another.
        if guarded.is_some_and(|it| self.terms[body].is_quantified || !self.terms[it].is_quantified)
        {
            return guarded;
        }
        let counts = variables.iter().filter_map(|&it| self.terms[it].sort.count());
        (counts.fold(1, u64::saturating_mul) <= MAX_INSTANCES).then_some(())?;
        variables.iter().find_map(|&variable| {
            let (sort, mut each) = (self.terms[variable].sort.clone(), Vec::new());
            for value in all_values(&sort)? {
                let value = self.terms.literal(&value, &sort)?;
                each.push(self.instance(variables, body, &[variable], &[value]));
            }
            Some(self.and(&each))
        })
    }

    /// The quantifier, with values for some of its variables.
    fn instance(
        &mut self,
        variables: &[Expr],
        body: Expr,
        fixed: &[Expr],
        values: &[Expr],
    ) -> Expr {
        let body = self.substitute(body, fixed, values);
        self.forall(variables, body)
    }

    /// Finds the variables that stand under constructors alone in `pattern`, as parts of `whole`.
    fn take_apart(
        &mut self,
        pattern: Expr,
        whole: Expr,
        variables: &[Expr],
        found: &mut [Vec<Expr>; 2],
    ) {
        match self.parts_of(pattern) {
            _ if !self.mentions(pattern, variables) => {}
            (Op::Bound(_), _) if !found[0].contains(&pattern) => {
                found[0].push(pattern);
                found[1].push(whole);
            }
            (Op::Construct(constructor), fields) => {
                for (at, &field) in fields.iter().enumerate() {
                    let part = self.field(whole, constructor, at);
                    self.take_apart(field, part, variables, found);
                }
            }
            _ => {}
        }
    }

    fn by_membership(&mut self, variables: &[Expr], cases: &[Expr], at: usize) -> Option<Expr> {
        let (op, parts) = self.parts_of(self.negated(cases[at])?);
        let (pattern, set) = match (op, &parts[..]) {
            (Op::Member, &[pattern, set]) if !self.mentions(set, variables) => (pattern, set),
            _ => return None,
        };
        let mut found = Default::default();
        self.take_apart(pattern, pattern, variables, &mut found);
        let is_finite = self.terms[pattern].sort.count().is_some();
        let is_allowed = is_finite || self.finite_sets.as_ref().is_none_or(|it| it.contains(&set));
        (is_allowed && !found[0].is_empty()).then_some(())?;
        self.guards.extend((!is_finite).then_some(set));
        let rest = self.or(&[&cases[..at], &cases[at + 1..]].concat());
        Some(self.all(set, &|this, member| {
            let mut found = Default::default();
            this.take_apart(pattern, member, variables, &mut found);
            let [rebuilt, rest] =
                [pattern, rest].map(|it| this.substitute(it, &found[0], &found[1]));
            let fits = this.equal(rebuilt, member);
            let claim = this.implies(fits, rest);
            this.forall(variables, claim)
        }))
    }

    fn by_bounds(&mut self, variables: &[Expr], cases: &[Expr], variable: Expr) -> Option<Expr> {
        let (mut low, mut high) = (None, None);
        for &case in cases {
            let (op, sides) = self.parts_of(self.negated(case).unwrap_or(case));
            let (Op::Less | Op::AtMost, &[left, right]) = (&op, &sides[..]) else { continue };
            let (below, above) =
                if self.negated(case).is_some() { (left, right) } else { (right, left) };
            let is_limit = |it| !self.mentions(it, variables) && self.terms[it].op != Op::Unwrap;
            low = low.or((above == variable && is_limit(below)).then_some(below));
            high = high.or((below == variable && is_limit(above)).then_some(above));
        }
        let range = self.terms.make(Op::Range, &[low?, high?], Sort::Int.set());
        let body = self.or(cases);
        Some(self.all(range, &|this, it| this.instance(variables, body, &[variable], &[it])))
    }
}
