//! The instances of deferred quantifiers that a model makes false.

use super::relaxation::Deferred;
use crate::evaluation::Evaluator;
use crate::expression::{Expr, Expressions, Op, Origin};
use crate::model::Model;
use crate::sort::Sort;
use crate::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::budget;

/// For each quantifier and model: how many instances are taken, and how many are looked at.
const MAX_TAKEN: usize = 12;
const MAX_TRIED: usize = 3_000;
const MAX_IN_ROUND: usize = 40;

pub enum Choice {
    Terms(Vec<Expr>),
    /// Where the goal has no terms with these values.
    Values(Vec<Value>),
}

type Binding = Vec<Option<Expr>>;

struct Search<'a> {
    terms: &'a Expressions,
    evaluator: Evaluator<'a>,
    /// The goal's closed terms, shallow ones first.
    by_operator: FxHashMap<&'a Op, Vec<Expr>>,
    /// One of them for each value.
    by_sort: FxHashMap<&'a Sort, Vec<(Expr, Value)>>,
}

/// Instances at terms that the quantifier's own applications match come first, then those at any
/// terms of the goal, and last those at any values. Each has the position of its quantifier.
pub fn false_instances(
    terms: &Expressions,
    model: &Model,
    deferred: &[Deferred],
    roots: &[Expr],
    is_thorough: bool,
) -> Vec<(usize, Choice)> {
    let (by_operator, by_sort) = Default::default();
    let mut search =
        Search { terms, evaluator: Evaluator::new(terms, model), by_operator, by_sort };
    let parts = search.relevant(roots);
    search.index(&parts);
    let is_claimed = |it: &(usize, &Deferred)| search.evaluator.holds(it.1.proxy).unwrap_or(true);
    let claimed: Vec<_> = deferred.iter().enumerate().filter(is_claimed).collect();
    let mut found = Vec::new();
    for by_matching in [true, false] {
        for &(position, quantifier) in &claimed {
            let unbound = vec![None; quantifier.variables.len()];
            let starts = if by_matching { search.matches(quantifier) } else { vec![unbound] };
            let choices = search.falsify(quantifier, starts);
            found.extend(choices.into_iter().map(|it| (position, Choice::Terms(it))));
        }
        if !found.is_empty() && !is_thorough {
            return shallowest(terms, found);
        }
    }
    // A quantifier may be false at the simplest values already, for which the goal has no terms.
    let is_idle = |it: &(usize, &Deferred)| found.iter().all(|found| found.0 != it.0);
    for (position, it) in claimed.into_iter().filter(is_idle).collect::<Vec<_>>() {
        let values = search.evaluator.counterexample(&it.variables, it.body).ok().flatten();
        found.extend(values.map(|values| (position, Choice::Values(values))));
    }
    shallowest(terms, found)
}

/// Deep terms are mostly those that earlier instances have made. They can wait.
fn shallowest(terms: &Expressions, mut found: Vec<(usize, Choice)>) -> Vec<(usize, Choice)> {
    found.sort_by_key(|(_, choice)| match choice {
        Choice::Terms(chosen) => chosen.iter().map(|&it| terms[it].depth).max(),
        Choice::Values(_) => None,
    });
    found.truncate(MAX_IN_ROUND);
    found
}

impl Search<'_> {
    /// The terms that the formulas' values rest on, which leaves out the branches that are not taken.
    fn relevant(&mut self, roots: &[Expr]) -> Vec<Expr> {
        let (mut seen, mut pending, mut parts) = (FxHashSet::default(), roots.to_vec(), Vec::new());
        while let Some(term) = pending.pop() {
            let node = &self.terms[term];
            if !seen.insert(term) {
                continue;
            }
            parts.push(term);
            let mut is = |formula: Expr, truth: bool| {
                self.evaluator.holds(formula).is_ok_and(|it| it == truth)
            };
            match (&node.op, &node.arguments[..]) {
                (Op::Field(..), all) => pending.push(all[0]),
                (_, all) if !node.free.is_empty() => pending.extend(all),
                (Op::Ite, &[condition, yes, no]) => {
                    pending.extend([condition, if is(condition, true) { yes } else { no }])
                }
                (Op::And | Op::Or, all)
                    if let Some(decisive) = all.iter().find(|&&it| is(it, node.op == Op::Or)) =>
                {
                    pending.push(*decisive)
                }
                (_, all) => pending.extend(all),
            }
        }
        parts
    }

    fn index(&mut self, parts: &[Expr]) {
        let terms = self.terms;
        let is_term = |it: &Expr| terms[*it].free.is_empty() && terms[*it].op != Op::Lambda;
        let (mut closed, mut seen) =
            (Vec::from_iter(parts.iter().copied().filter(is_term)), FxHashSet::default());
        closed.sort_by_key(|&it| (terms[it].depth, it));
        for term in closed {
            let node = &terms[term];
            self.by_operator.entry(&node.op).or_default().push(term);
            if (node.sort != Sort::Bool || node.arguments.is_empty())
                && let Ok(value) = self.evaluator.value(term)
                && seen.insert((&node.sort, value.clone()))
            {
                self.by_sort.entry(&node.sort).or_default().push((term, value));
            }
        }
    }

    fn are_equal(&mut self, left: Expr, right: Expr) -> bool {
        left == right
            || self.terms[left].sort == self.terms[right].sort
                && matches!((self.evaluator.value(left), self.evaluator.value(right)), (Ok(a), Ok(b)) if a == b)
    }

    /// Values for variables, from the applications in the body that have the most of them.
    fn matches(&mut self, quantifier: &Deferred) -> Vec<Binding> {
        let (terms, variables) = (self.terms, &quantifier.variables);
        let is_trigger = |it: &Expr| {
            !matches!(&terms[*it].op, Op::Apply(it) if matches!(it.origin, Origin::WrongField(..)))
                && matches!(terms[*it].op, Op::Apply(_) | Op::Member | Op::Read)
                && !terms[*it].free.is_empty()
                && terms[*it].free.iter().all(|it| variables.contains(it))
        };
        let mut triggers: Vec<Expr> =
            terms.parts(&[quantifier.body]).into_iter().filter(is_trigger).collect();
        triggers.sort_by_key(|&it| std::cmp::Reverse((terms[it].free.len(), terms[it].depth)));
        // One that is deeper than a like one, as in a recursive definition, breeds ever deeper terms.
        let others = triggers.clone();
        triggers.retain(|&it| {
            let node = &terms[it];
            let is_shallower = |other: &Expr| {
                terms[*other].op == node.op
                    && terms[*other].depth < node.depth
                    && terms[*other].free == node.free
            };
            node.op == Op::Member || !others.iter().any(is_shallower)
        });
        let mut all = Vec::new();
        for &first in triggers.iter().take(MAX_TAKEN) {
            let (mut bindings, mut covered) =
                (vec![vec![None; variables.len()]], FxHashSet::<Expr>::default());
            for &trigger in [first].iter().chain(&triggers) {
                if terms[trigger].free.iter().any(|it| !covered.contains(it)) {
                    covered.extend(&terms[trigger].free);
                    bindings = self.extend(variables, trigger, None, bindings);
                }
            }
            all.extend(bindings);
        }
        all
    }

    /// The ways in which the pattern matches a term, which must be equal to `target` if there is one.
    fn extend(
        &mut self,
        variables: &[Expr],
        pattern: Expr,
        target: Option<Expr>,
        mut bindings: Vec<Binding>,
    ) -> Vec<Binding> {
        let node = &self.terms[pattern];
        budget::draw(1 + bindings.len() as u64);
        match (target, variables.iter().position(|&it| it == pattern)) {
            _ if bindings.is_empty() => {}
            (Some(target), _) if self.terms[target].sort != node.sort => bindings.clear(),
            (Some(target), Some(at)) => {
                bindings.retain_mut(|it| self.are_equal(*it[at].get_or_insert(target), target))
            }
            (Some(target), None) if node.free.is_empty() => {
                bindings.retain(|_| self.are_equal(pattern, target))
            }
            _ => {
                let mut extended = Vec::new();
                for term in self.by_operator.get(&node.op).cloned().unwrap_or_default() {
                    if extended.len() < MAX_TRIED
                        && target.is_none_or(|it| self.are_equal(it, term))
                    {
                        let pairs = node.arguments.iter().zip(&self.terms[term].arguments[..]);
                        extended.extend(pairs.fold(
                            bindings.clone(),
                            |bindings, (&pattern, &target)| {
                                self.extend(variables, pattern, Some(target), bindings)
                            },
                        ));
                    }
                }
                return extended;
            }
        }
        bindings
    }

    /// Completes the bindings with the goal's terms, and keeps those that make the body false.
    fn falsify(&mut self, quantifier: &Deferred, mut pending: Vec<Binding>) -> Vec<Vec<Expr>> {
        let (mut found, mut tried) = (Vec::new(), FxHashSet::default());
        pending.reverse();
        while let Some(binding) =
            pending.pop().filter(|_| found.len() < MAX_TAKEN && tried.len() < MAX_TRIED)
        {
            budget::draw(1);
            if let Some(at) = binding.iter().position(Option::is_none) {
                let known = self.by_sort.get(&self.terms[quantifier.variables[at]].sort);
                for &(term, _) in known.into_iter().flatten().rev() {
                    pending.push([&binding[..at], &[Some(term)], &binding[at + 1..]].concat());
                }
                continue;
            }
            let choice: Vec<Expr> = binding.into_iter().flatten().collect();
            let values: Result<Vec<Value>, _> =
                choice.iter().map(|&it| self.evaluator.value(it)).collect();
            if let Ok(values) = values
                && tried.insert(values.clone())
            {
                let holds = self
                    .evaluator
                    .with(&quantifier.variables, &values, |it| it.holds(quantifier.body));
                found.extend((!holds.unwrap_or(false)).then_some(choice));
            }
        }
        found
    }
}
