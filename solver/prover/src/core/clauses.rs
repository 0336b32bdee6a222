//! From a step to its clause.

use crate::key::{Key, KeyMap};
use crate::sat::{ClauseId, Duty, Literals, Sat};
use dashu_int::IBig;
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::Step;
use setcert_check::internal::table;
use smallvec::{SmallVec, smallvec};

/// The clauses and the assignment. Only the core changes them.
pub struct Clauses {
    pub(super) sat: Sat,
    /// The clause of each step taken so far, or `None` if it is trivially true.
    pub(super) by_step: KeyMap<Option<ClauseId>>,
}

impl Default for Clauses {
    fn default() -> Self {
        let by_step = KeyMap::with_capacity_and_hasher(crate::SMALL_GOAL, Default::default());
        Clauses { sat: Sat::default(), by_step }
    }
}

impl Clauses {
    pub fn bytes(&self) -> usize {
        self.sat.bytes() + self.by_step.len() * 48
    }

    /// Whether the step has been taken on any branch.
    pub fn has(&self, step: &Step) -> bool {
        self.by_step.contains_key(&key(step))
    }

    /// Whether taking the step again would change nothing.
    pub fn is_active(&self, step: &Step) -> bool {
        let is_active = |clause| self.sat.clause(clause).duty != Duty::Inactive;
        self.by_step.get(&key(step)).is_some_and(|clause| clause.is_none_or(is_active))
    }
}

pub fn key(step: &Step) -> Key {
    let kind = Key::of(std::mem::discriminant(step));
    match step {
        Step::Conjunct { conjunction: term, position }
        | Step::ListedMember { set: term, position }
        | Step::Rank { tree: term, position } => kind.term(*term).number(u64::from(*position)),
        Step::Conjunction(term)
        | Step::Unfold(term)
        | Step::Witness(term)
        | Step::RisSize(term)
        | Step::Evaluate(term) => kind.term(*term),
        Step::Instance { exists: term, values } | Step::RisIntro { set: term, values } => {
            kind.term(*term).terms(values)
        }
        Step::Rule { rule, backwards, values } => {
            kind.number(u64::from(2 * rule.0 + u32::from(*backwards))).terms(values)
        }
        Step::ListedTail { set, element }
        | Step::ListedCases { set, element }
        | Step::RisElim { set, element } => kind.term(*set).term(*element),
        Step::Farkas(weighted) | Step::Count(weighted) => Key::of((kind, weighted)),
        Step::Given(position) => kind.number(u64::from(*position)),
        Step::Goal | Step::Resolve(_) | Step::Equality { .. } => kind,
    }
}

/// The two literals of a counting step: that the total is not negative, and that some share is.
pub fn counting_literals(terms: &mut Terms, weights: &[(Term, IBig)]) -> [Term; 2] {
    let (zero, element) = (terms.int(0), terms.make(Op::Bound(0), &[]));
    let [total, share] = [None, Some(element)].map(|element| {
        let summands: Vec<Term> = (weights.iter())
            .map(|(set, weight)| {
                let amount = match element {
                    Some(element) => terms.make(Op::Occurs, &[element, *set]),
                    None => terms.make(Op::Card, &[*set]),
                };
                let weight = terms.int(weight.clone());
                terms.make(Op::Mul, &[weight, amount])
            })
            .collect();
        let sum = terms.make(Op::Add, &summands);
        terms.make(Op::Le, &[zero, sum])
    });
    [total, terms.make(Op::Exists(1), &[!share])]
}

pub fn literals_of(terms: &mut Terms, goal: Term, step: &Step) -> Literals {
    let (whole, spread) = disjunction(terms, goal, step);
    let mut literals = Literals::new();
    if whole != Term::FALSE {
        literals.push(whole);
    }
    for &formula in &spread {
        terms.disjuncts(formula).for_each(|literal| literals.push(literal));
    }
    literals
}

/// The clause of a step: a literal that stays whole, and formulas that are spread out.
fn disjunction(terms: &mut Terms, goal: Term, step: &Step) -> (Term, Literals) {
    let member = |terms: &mut Terms, element, set| terms.make(Op::In, &[element, set]);
    let part = |terms: &mut Terms, binder, position, values: &[Term]| {
        terms.instantiate(terms.arg(binder, position), values)
    };
    match *step {
        Step::Goal => (goal, smallvec![]),
        Step::Evaluate(literal) => (literal, smallvec![]),
        Step::Conjunct { conjunction, position } => {
            (!conjunction, smallvec![terms.arg(conjunction, position as usize)])
        }
        Step::Given(position) => (!goal, smallvec![terms.arg(goal, position as usize)]),
        Step::Conjunction(conjunction) => (conjunction, smallvec![!conjunction]),
        Step::Unfold(literal) => (!literal, smallvec![terms.unfold(literal).unwrap_or(Term::TRUE)]),
        Step::Instance { exists, ref values } => {
            (exists, smallvec![!part(terms, exists, 0, values)])
        }
        Step::Witness(exists) => {
            let values = terms.witnesses(exists);
            (!exists, smallvec![part(terms, exists, 0, &values)])
        }
        Step::Rule { rule, backwards, ref values } => {
            let mut literals = Literals::new();
            table().clause(terms, table().rule(rule), backwards, values, |it| literals.push(it));
            (Term::FALSE, literals)
        }
        Step::ListedMember { set, position } => {
            (member(terms, terms.arg(set, position as usize), set), smallvec![])
        }
        Step::ListedTail { set, element } => {
            let tail = terms.arg(set, terms.args(set).len() - 1);
            (!member(terms, element, tail), smallvec![member(terms, element, set)])
        }
        Step::ListedCases { set, element } => {
            let mut cases = SmallVec::from_slice(terms.args(set));
            let tail = cases.pop().filter(|&tail| tail != Term::EMPTY);
            cases.iter_mut().for_each(|case| *case = terms.make(Op::Eq, &[element, *case]));
            cases.extend(tail.map(|tail| member(terms, element, tail)));
            (!member(terms, element, set), cases)
        }
        Step::RisIntro { set, ref values } => {
            let element = part(terms, set, 1, values);
            (member(terms, element, set), smallvec![!part(terms, set, 0, values)])
        }
        Step::RisElim { set, element } => {
            (!member(terms, element, set), smallvec![origin(terms, set, element)])
        }
        Step::RisSize(set) => {
            let first = terms.conjuncts(terms.arg(set, 0)).next().unwrap_or(Term::TRUE);
            let sizes = [set, terms.arg(first, 1)].map(|set| terms.make(Op::Card, &[set]));
            (terms.make(Op::Le, &sizes), smallvec![])
        }
        Step::Rank { tree, position } => {
            let part = terms.arg(tree, position as usize);
            let ranks = [tree, part].map(|term| terms.make(Op::Rank, &[term]));
            (!terms.make(Op::Le, &ranks), smallvec![])
        }
        Step::Farkas(ref multiples) => (Term::FALSE, multiples.iter().map(|it| !it.0).collect()),
        Step::Count(ref weights) => (Term::FALSE, counting_literals(terms, weights)[..].into()),
        Step::Equality { ref assumed, .. } => {
            (Term::FALSE, assumed.iter().map(|&it| !it).collect())
        }
        Step::Resolve(_) => (Term::TRUE, smallvec![]),
    }
}

/// That `element` comes from values which satisfy the formula of a `Ris`.
fn origin(terms: &mut Terms, ris: Term, element: Term) -> Term {
    let (formula, pattern, count) = (terms.arg(ris, 0), terms.arg(ris, 1), terms.op(ris).binds());
    if (count, terms.op(pattern)) == (1, Op::Bound(0)) {
        return terms.instantiate(formula, &[element]);
    }
    let is_pattern = terms.make(Op::Eq, &[element, pattern]);
    let body = terms.and(&[formula, is_pattern]);
    terms.make(Op::Exists(count), &[body])
}

/// Drops `false` and repeats, or gives `None` for a clause that is trivially true.
pub fn tidy(mut literals: Literals) -> Option<Literals> {
    let is_tidy = |(at, it): (usize, &Term)| {
        it.atom() != Term::TRUE && literals[..at].iter().all(|other| other.atom() != it.atom())
    };
    if !literals.spilled() && literals.iter().enumerate().all(is_tidy) {
        return Some(literals);
    }
    literals.retain(|&mut literal| literal != Term::FALSE);
    let mut sorted = literals.clone();
    sorted.sort_unstable();
    sorted.dedup();
    if sorted.first() == Some(&Term::TRUE) || sorted.windows(2).any(|pair| pair[0] == !pair[1]) {
        return None;
    }
    Some(if sorted.len() < literals.len() { sorted } else { literals })
}
