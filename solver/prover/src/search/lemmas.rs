//! From a step to its clause, and from a clause to a duty of the branch.

use super::Search;
use super::branch::Role;
use crate::egraph::EGraph;
use crate::key::Key;
use crate::matching::rows;
use crate::sat::{ClauseId, Duty, Literals, Origin, Reason};
use dashu_int::IBig;
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::step::Step;
use setcert_check::internal::table;
use smallvec::{SmallVec, smallvec};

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
        Step::Resolve(_) | Step::Equality { .. } => (Term::TRUE, smallvec![]),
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
fn tidy(mut literals: Literals) -> Option<Literals> {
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

impl Search<'_> {
    /// Makes the clause of a step active, and says whether that is new.
    pub(super) fn lemma(&mut self, step: Step) -> bool {
        let clause = self.clause_of(step);
        clause.is_some_and(|clause| self.activate(clause))
    }

    /// An instance of a row, from left to right.
    pub(super) fn row(&mut self, name: &str, values: &[Term]) -> bool {
        self.lemma(Step::Rule { rule: rows().named(name), backwards: false, values: values.into() })
    }

    pub(super) fn row_backwards(&mut self, name: &str, values: &[Term]) -> bool {
        self.lemma(Step::Rule { rule: rows().named(name), backwards: true, values: values.into() })
    }

    pub(super) fn clause_of(&mut self, step: Step) -> Option<ClauseId> {
        self.work += 2;
        let key = key(&step);
        if let Some(&known) = self.lemmas.get(&key) {
            return known;
        }
        let (whole, spread) = disjunction(&mut self.terms, self.task.goal, &step);
        let mut literals = Literals::new();
        if whole != Term::FALSE {
            literals.push(whole);
        }
        for &formula in &spread {
            self.terms.disjuncts(formula).for_each(|literal| literals.push(literal));
        }
        self.work += 4 * literals.len() as u64;
        let clause = tidy(literals).map(|literals| self.sat.add(literals, Origin::Step(step)));
        self.lemmas.insert(key, clause);
        clause
    }

    /// Restricts the search by a clause that does not follow.
    pub(super) fn suppose(&mut self, literals: Vec<Term>) {
        let clause = *(self.lemmas.entry(Key::of("supposed").terms(&literals)))
            .or_insert_with(|| tidy(literals.into()).map(|it| self.sat.add(it, Origin::Assumed)));
        if let Some(clause) = clause {
            self.activate(clause);
        }
    }

    pub(super) fn activate(&mut self, clause: ClauseId) -> bool {
        if self.sat.clause(clause).duty != Duty::Inactive {
            return false;
        }
        self.progress += 1;
        if self.justify(clause) || self.enforce(clause) && self.justify(clause) {
            return true;
        }
        self.set_duty(clause, Duty::Open);
        self.branch.open.push(clause);
        for position in 0..self.sat.clause(clause).literals.len() {
            let literal = self.sat.clause(clause).literals[position];
            if !self.sat.is_assigned(literal) {
                self.attach(literal);
            }
        }
        true
    }

    /// Acts on a clause without true literals, if it is unit or false, and says whether it was.
    pub(super) fn enforce(&mut self, clause: ClauseId) -> bool {
        let mut free = self.sat.clause(clause).literals.iter().filter(|&&it| !self.sat.holds(!it));
        match (free.next().copied(), free.next()) {
            (None, _) => _ = self.conflict.get_or_insert(clause),
            (Some(only), None) => self.sat.assign(only, Reason::Clause(clause)),
            _ => return false,
        }
        true
    }

    /// Picks a true literal to answer for the clause, and says whether there is one.
    pub(super) fn justify(&mut self, clause: ClauseId) -> bool {
        let cost =
            |&literal: &Term| (!self.branch.has(literal, Role::Relevant), self.cost(literal));
        let literals = self.sat.clause(clause).literals.iter().copied();
        let cheaper = |best, other| std::cmp::min_by_key(best, other, cost);
        let Some(literal) = literals.filter(|&it| self.sat.holds(it)).reduce(cheaper) else {
            return false;
        };
        self.set_duty(clause, Duty::Justified);
        self.make_relevant(literal);
        true
    }

    pub(super) fn make_relevant(&mut self, literal: Term) {
        if self.branch.give(literal, Role::Relevant) {
            self.progress += 1;
            self.branch.relevant.push(literal);
        }
    }

    /// Lets a theory decide an atom, as soon as it can.
    pub(super) fn attach(&mut self, literal: Term) {
        let (atom, op) = (literal.atom(), self.terms.op(literal));
        if EGraph::takes(op)
            && self.graph.attach(&self.terms, atom)
            && let Some(literal) = self.sat.true_literal(atom)
        {
            self.graph.assume(&self.terms, literal);
        } else if op == Op::Le {
            if let Some(literal) = self.arithmetic.constant_literal(&self.terms, atom) {
                self.lemma(Step::Farkas(vec![(!literal, IBig::ONE)]));
            }
            for pair in self.arithmetic.exclusions(&self.terms, atom) {
                let step = Step::Farkas(pair.map(|literal| (literal, IBig::ONE)).into());
                let clause = self.sat.add(smallvec![!pair[0], !pair[1]], Origin::Step(step));
                if !pair.iter().any(|&literal| self.sat.holds(!literal)) {
                    self.enforce(clause);
                }
            }
        }
    }
}
