//! What the assertions say, sorted into definitions and claims.

use crate::expression::{Expr, Expressions, Function, Op, Origin};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct Premise {
    pub formula: Expr,
    /// Whether an unsatisfiable core is to say if it was needed.
    pub is_tracked: bool,
    /// The `Lambda`, if it was written as `(= f (lambda ...))`.
    pub lambda: Option<Expr>,
}

pub struct Premises {
    pub defined: FxHashMap<Rc<Function>, Expr>,
    /// The bodies of the definitions, each after those that it needs.
    pub bodies: Vec<Expr>,
    /// The other conjuncts, each with the position of its premise if that is tracked.
    pub claims: Vec<(Expr, Option<usize>)>,
    /// The tracked premises that are taken as definitions.
    pub assumed: Vec<usize>,
    /// Every term in them.
    pub parts: Vec<Expr>,
}

/// A function and a term for it. Only sets are replaced: their equations are the dear ones.
fn definition(
    terms: &Expressions,
    formula: Expr,
    premise: &Premise,
) -> Option<(Rc<Function>, Expr)> {
    let declared = |side: Expr| match &terms[side].op {
        Op::Apply(it) if matches!(it.origin, Origin::Declared(_)) => Some(it.clone()),
        _ => None,
    };
    match (&terms[formula].op, &terms[formula].arguments[..], premise.lambda) {
        (Op::Forall, &[.., equation], Some(lambda)) => {
            Some((declared(terms[equation].arguments[0])?, lambda))
        }
        (Op::Equal, &[left, right], _)
            if !premise.is_tracked && terms[left].sort.element().is_some() =>
        {
            let constant = |side| declared(side).filter(|it| it.parameters.is_empty());
            constant(left).map(|it| (it, right)).or_else(|| Some((constant(right)?, left)))
        }
        _ => None,
    }
}

impl Premises {
    pub fn new(terms: &mut Expressions, premises: &[Premise]) -> Premises {
        let (mut conjuncts, mut seen) = (Vec::new(), FxHashSet::default());
        for (position, premise) in premises.iter().enumerate() {
            let mut pending = vec![premise.formula];
            while let Some(formula) = pending.pop() {
                match terms[formula].op {
                    _ if premise.is_tracked => conjuncts.push((formula, position)),
                    _ if !seen.insert(formula) => {}
                    Op::And => pending.extend(terms[formula].arguments.iter().rev()),
                    _ => conjuncts.push((formula, position)),
                }
            }
        }
        let mut candidates = FxHashMap::default();
        for (at, &(formula, position)) in conjuncts.iter().enumerate() {
            if let Some((function, body)) = definition(terms, formula, &premises[position]) {
                candidates.entry(function).or_insert((at, body));
            }
        }
        let parts = terms.parts(&Vec::from_iter(premises.iter().map(|it| it.formula)));
        let (defined, bodies, claims, assumed) = Default::default();
        let (mut sorted, mut is_claim) =
            (Premises { defined, bodies, claims, assumed, parts }, vec![true; conjuncts.len()]);
        for function in in_order(terms, &candidates) {
            let (at, body) = candidates[&function];
            is_claim[at] = false;
            sorted.defined.insert(function, body);
            sorted.bodies.push(body);
        }
        for ((formula, position), is_claim) in conjuncts.into_iter().zip(is_claim) {
            let tracked = premises[position].is_tracked.then_some(position);
            if is_claim {
                sorted.claims.push((formula, tracked))
            } else {
                sorted.assumed.extend(tracked)
            }
        }
        sorted.include_in_universes(terms);
        sorted
    }

    /// A universe includes the sets of its sort that no operator on sets builds.
    fn include_in_universes(&mut self, terms: &mut Expressions) {
        let is_universe =
            |it: &&Expr| matches!(&terms[**it].op, Op::Apply(it) if it.origin == Origin::Universe);
        let universes: Vec<Expr> = self.parts.iter().filter(is_universe).copied().collect();
        for universe in universes {
            for &part in &self.parts {
                let node = &terms[part];
                let is_opaque = match &node.op {
                    Op::Apply(it) => matches!(it.origin, Origin::Declared(_)),
                    Op::Field(..) | Op::Read => !matches!(
                        terms[node.arguments[0]].op,
                        Op::Construct(_) | Op::Store | Op::ConstantArray
                    ),
                    op => matches!(op, Op::Ite | Op::Comprehension),
                };
                if is_opaque && node.free.is_empty() && node.sort == terms[universe].sort {
                    self.claims.push((terms.formula(Op::Subset, &[part, universe]), None));
                }
            }
        }
    }
}

/// The candidates that do not lead back to themselves, each after those that it mentions.
fn in_order(
    terms: &Expressions,
    candidates: &FxHashMap<Rc<Function>, (usize, Expr)>,
) -> Vec<Rc<Function>> {
    let (mut waiting, mut users) = (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default());
    let mut ready = Vec::new();
    for (function, &(_, body)) in candidates {
        let mut needs = 0;
        for part in terms.parts(&[body]) {
            if let Op::Apply(needed) = &terms[part].op
                && candidates.contains_key(needed)
            {
                users.entry(needed).or_default().push(function);
                needs += 1;
            }
        }
        waiting.insert(function, needs);
        ready.extend((needs == 0).then_some(function));
    }
    let mut order = Vec::new();
    // A datatype is hashed by its address, and the goal must not depend on that.
    ready.sort_by_key(|it| candidates[*it].0);
    while let Some(function) = ready.pop() {
        order.push(function.clone());
        let mut users = users.remove(function).unwrap_or_default();
        users.sort_by_key(|it| candidates[*it].0);
        for user in users {
            waiting.entry(user).and_modify(|needs| *needs -= 1);
            ready.extend((waiting[user] == 0).then_some(user));
        }
    }
    order
}
