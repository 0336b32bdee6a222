//! The order in which a binder's conjuncts give values to its variables.

use crate::term_map::TermMap;
use setcert_certificate::logic::{Op, Term, Terms};
use std::rc::Rc;

/// One bit for each de Bruijn index.
type Indices = u128;

pub enum Action {
    Test(Term),
    /// The variable takes the value of the term.
    Bind(u32, Term),
    /// The variable is this argument of a constraint, whose definition makes it equal to a term.
    Define {
        variable: u32,
        claim: Term,
        position: usize,
        term: Term,
    },
    Unpack {
        pattern: Term,
        term: Term,
        binds: Indices,
    },
    /// `known` has the parts of the pattern that have values, each with the path to it.
    Range {
        pattern: Term,
        set: Term,
        binds: Indices,
        known: Vec<(Vec<usize>, Term)>,
    },
}

#[derive(Default)]
pub struct Planner {
    indices: TermMap<Option<Indices>>,
    plans: TermMap<Option<Rc<[Action]>>>,
}

impl Planner {
    fn indices(&mut self, terms: &Terms, term: Term) -> Indices {
        match terms.op(term) {
            _ if terms.is_closed(term) => 0,
            Op::Bound(index) => Indices::checked_shl(1, index).unwrap_or(0),
            op => self.indices[term].unwrap_or_else(|| {
                let all = terms.args(term).iter().fold(0, |all, &it| all | self.indices(terms, it));
                *self.indices[term].insert(all.checked_shr(op.binds()).unwrap_or(0))
            }),
        }
    }

    /// Whether the open variables of a term are all under constructors alone.
    fn is_pattern(&mut self, terms: &Terms, term: Term, open: Indices) -> bool {
        self.indices(terms, term) & open == 0
            || matches!(terms.op(term), Op::Bound(_))
            || terms.op(term).is_constructor()
                && terms.args(term).iter().all(|&it| self.is_pattern(terms, it, open))
    }

    fn range(&mut self, terms: &Terms, pattern: Term, set: Term, open: Indices) -> Option<Action> {
        let (mut pending, mut known) = (vec![(Vec::new(), pattern)], Vec::new());
        (self.indices(terms, set) & open == 0 && self.is_pattern(terms, pattern, open))
            .then_some(())?;
        while let Some((path, part)) = pending.pop() {
            if self.indices(terms, part) & open != 0 {
                let parts = terms.args(part).iter().enumerate();
                pending.extend(parts.map(|(at, &part)| ([&path[..], &[at]].concat(), part)));
            } else if part != Term::NIL {
                known.push((path, part));
            }
        }
        Some(Action::Range { pattern, set, binds: self.indices(terms, pattern) & open, known })
    }

    /// What a conjunct can do now, how soon it should, and whether it must be tested afterwards.
    fn action(
        &mut self,
        terms: &mut Terms,
        conjunct: Term,
        open: Indices,
    ) -> Option<(u32, Action, bool)> {
        let binds = self.indices(terms, conjunct) & open;
        if binds == 0 {
            return Some((0, Action::Test(conjunct), false));
        }
        let rank = |range: &Action| match range {
            Action::Range { known, .. } if !known.is_empty() => 2,
            _ => 3,
        };
        match (terms.op(conjunct), terms.args(conjunct).to_vec().as_slice()) {
            _ if conjunct.is_negated() => None,
            (Op::Eq, &[pattern, term] | &[term, pattern])
                if self.indices(terms, term) & open == 0 =>
            {
                match terms.op(pattern) {
                    Op::Bound(variable) => Some((1, Action::Bind(variable, term), false)),
                    _ => self.is_pattern(terms, pattern, open).then_some((
                        1,
                        Action::Unpack { pattern, term, binds },
                        false,
                    )),
                }
            }
            (Op::In, &[pattern, set]) => {
                self.range(terms, pattern, set, open).map(|it| (rank(&it), it, false))
            }
            (Op::Claim(name), &[set, input, result]) if terms.name(name).starts_with("apply") => {
                let pattern = terms.list(&[input, result], Term::NIL);
                self.range(terms, pattern, set, open).map(|it| (rank(&it), it, true))
            }
            (Op::Claim(_), arguments) => {
                let equation = terms.conjuncts(terms.definition(conjunct)?.body).last()?;
                let mut unknown = (0..arguments.len())
                    .filter(|&at| self.indices(terms, arguments[at]) & open != 0);
                let (Some(position), None) = (unknown.next(), unknown.next()) else { return None };
                match (terms.op(arguments[position]), terms.op(equation), terms.args(equation)) {
                    (Op::Bound(variable), Op::Eq, &[result, term] | &[term, result])
                        if terms.op(result) == Op::Bound(position as u32) =>
                    {
                        Some((
                            1,
                            Action::Define { variable, claim: conjunct, position, term },
                            true,
                        ))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    pub fn plan(&mut self, terms: &mut Terms, binder: Term) -> Option<Rc<[Action]>> {
        if let Some(plan) = &self.plans[binder] {
            return Some(plan.clone());
        }
        let mut open = Indices::checked_shl(1, terms.op(binder).binds())? - 1;
        let (mut rest, mut actions) =
            (terms.conjuncts(terms.arg(binder, 0)).collect::<Vec<_>>(), Vec::new());
        rest.sort_by_key(|&conjunct| terms.depth(conjunct));
        while !rest.is_empty() {
            let options =
                (0..rest.len()).filter_map(|at| Some((at, self.action(terms, rest[at], open)?)));
            let options: Vec<_> = options.collect();
            // An inner quantifier waits for all values, so that it is the last test.
            let is_inner = |at: usize| {
                terms.depth(rest[at]) > 4 && matches!(terms.op(rest[at]), Op::And | Op::Exists(_))
            };
            let lateness = |at, rank| if rank == 0 && is_inner(at) { 4 } else { rank };
            let (at, (_, action, stays)) =
                options.into_iter().min_by_key(|it| lateness(it.0, it.1.0))?;
            open &= !self.indices(terms, rest[at]);
            actions.push(action);
            if !stays {
                rest.remove(at);
            }
        }
        Some(self.plans[binder].insert(actions.into()).clone())
    }
}
