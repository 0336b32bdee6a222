//! What a theory can tell the core: lemmas, which become duties of the branch, and wishes.

use super::Core;
use super::branch::{Role, Trial};
use super::clauses::{key, literals_of, tidy};
use crate::egraph::EGraph;
use crate::key::Key;
use crate::matching::rows;
use crate::sat::{ClauseId, Duty, Literals, Origin, Reason};
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Sort, Term};
use setcert_certificate::step::Step;
use smallvec::{SmallVec, smallvec};

const MAX_URGENT_VISITS: usize = 200;
/// A longer conjunction is not looked into until it is relevant.
const SHORT_CONJUNCTION: usize = 24;

impl Core<'_> {
    /// Makes the clause of a step active, and says whether that is new.
    pub fn lemma(&mut self, step: Step) -> bool {
        let clause = self.clause_of(step);
        clause.is_some_and(|clause| self.activate(clause))
    }

    /// Like `lemma`, and the existentials that the clause offers get their witnesses at once.
    /// Returns those.
    pub fn urgent_lemma(&mut self, step: Step) -> Literals {
        let (mut found, clause) = (Literals::new(), self.clause_of(step));
        let Some(clause) = clause else { return found };
        let mut pending: SmallVec<[Term; 16]> = self.clauses.sat.clause(clause).literals[..].into();
        for _ in 0..MAX_URGENT_VISITS {
            let Some(part) = pending.pop() else { break };
            match self.terms.op(part) {
                Op::And => pending.extend(
                    self.terms.args(part).iter().map(|it| it.negated_if(part.is_negated())),
                ),
                Op::Exists(_) if !part.is_negated() && self.branch.give(part, Role::Urgent) => {
                    found.push(part)
                }
                _ => {}
            }
        }
        self.activate(clause);
        found
    }

    /// Records that a literal follows from what is relevant at level 0.
    pub fn settle(&mut self, literal: Term) {
        self.settled[literal] = Some(literal);
    }

    /// An instance of a row, from left to right.
    pub fn row(&mut self, name: &str, values: &[Term]) -> bool {
        self.lemma(Step::Rule { rule: rows().named(name), backwards: false, values: values.into() })
    }

    pub fn row_backwards(&mut self, name: &str, values: &[Term]) -> bool {
        self.lemma(Step::Rule { rule: rows().named(name), backwards: true, values: values.into() })
    }

    /// Lets the clause of a step propagate without being a duty. Says whether it is not trivial.
    pub fn prepare(&mut self, step: Step) -> bool {
        self.clause_of(step).is_some()
    }

    pub fn equate_numbers(&mut self, left: Term, right: Term) {
        self.row("equal_below", &[left, right]);
        self.row("equal_below", &[right, left]);
    }

    /// Says that the parts of a tree have lower ranks than it has.
    pub fn rank_parts(&mut self, tree: Term) {
        for position in 0..self.terms.args(tree).len() as u32 {
            self.lemma(Step::Rank { tree, position });
        }
    }

    /// Applies the rule that would make `element` a member of a product or an interval.
    pub fn offer(&mut self, element: Term, set: Term) -> bool {
        let [left, right] = [0, 1].map(|position| self.terms.arg(set, position));
        if self.terms.op(set) == Op::Interval {
            return self.row("interval_intro", &[element, left, right]);
        }
        let parts = self.terms.as_pair(element).or_else(|| self.pair_parts(element));
        parts
            .is_some_and(|(first, second)| self.row("product_intro", &[first, left, second, right]))
    }

    /// Restricts the search by a clause that does not follow.
    pub fn suppose(&mut self, literals: Vec<Term>) {
        let clause = *(self.clauses.by_step.entry(Key::of("supposed").terms(&literals)))
            .or_insert_with(|| {
                tidy(literals.into()).map(|it| self.clauses.sat.add(it, Origin::Assumed))
            });
        if let Some(clause) = clause {
            self.activate(clause);
        }
    }

    /// Splits on the equality of sets that have the same members and different sums or totals.
    pub fn wish_alike_sets_equal(&mut self, totals: impl Iterator<Item = Term>) -> bool {
        let (before, mut first) = (self.progress, FxHashMap::default());
        for total in totals {
            let members = self.index.members(self.graph.class(self.terms.arg(total, 0))).iter();
            let members = Key::unordered(members.map(|it| Key::of(self.graph.class(it.element))));
            let other = *first.entry(members).or_insert(total);
            if self.value(other) != self.value(total) {
                let sets = [other, total].map(|total| self.terms.arg(total, 0));
                let equation = self.terms.make(Op::Eq, &sets);
                self.wish(equation);
            }
        }
        self.progress > before
    }

    /// Asks for a case split in which `literal` comes first.
    pub fn wish(&mut self, literal: Term) -> bool {
        if literal.atom() == Term::TRUE {
            return false;
        }
        let before = self.progress;
        match self.clauses.sat.true_literal(literal) {
            Some(known) if self.terms.op(known) == Op::Eq => self.make_relevant(known),
            Some(_) => {}
            None => {
                self.progress += 1;
                self.wishes.push(literal);
            }
        }
        self.progress > before
    }

    pub fn grant_wish(&mut self) -> bool {
        while let Some(literal) = self.wishes.pop() {
            if !self.clauses.sat.is_assigned(literal) {
                self.decide(literal);
                return true;
            }
        }
        false
    }

    /// Supposes an existential that is known to be false, and attends to it alone until that shows.
    pub fn refute(&mut self, exists: Term) {
        self.decide(exists);
        self.branch.counters.first_open = self.branch.open.len();
        self.make_relevant(exists);
    }

    /// Supposes an existential on a level of its own.
    pub fn open_trial(&mut self, trial: Trial) {
        let exists = trial.exists;
        self.open_level();
        self.branch.trial = Some(trial);
        if !self.holds(exists) {
            self.clauses.sat.assign(exists, Reason::Decision);
        }
        self.make_relevant(exists);
    }

    pub(super) fn decide(&mut self, literal: Term) {
        self.open_level();
        self.attach(literal);
        if !self.clauses.sat.is_assigned(literal) {
            self.clauses.sat.assign(literal, Reason::Decision);
        }
    }

    fn clause_of(&mut self, step: Step) -> Option<ClauseId> {
        self.work += 2;
        draw(1);
        let key = key(&step);
        if let Some(&known) = self.clauses.by_step.get(&key) {
            return known;
        }
        let literals = literals_of(&mut self.terms, self.task.goal, &step);
        self.work += 4 * literals.len() as u64;
        draw(literals.len() as u64);
        let clause = tidy(literals).and_then(|literals| self.add_narrowed(literals, step));
        self.clauses.by_step.insert(key, clause);
        clause
    }

    /// Adds a clause, in which a conjunction gives way to its one conjunct that is not settled.
    /// Sort conditions wrap most literals in this way, and would keep them from propagating.
    fn add_narrowed(&mut self, mut literals: Literals, step: Step) -> Option<ClauseId> {
        let is_conjunction = |&it: &Term| !it.is_negated() && self.terms.op(it) == Op::And;
        if !literals.iter().any(is_conjunction) {
            return Some(self.clauses.sat.add(literals, Origin::Step(step)));
        }
        let mut narrowings = Vec::new();
        for at in 0..literals.len() {
            let (conjunction, parts) = (literals[at], self.terms.args(literals[at]));
            if self.terms.op(conjunction) != Op::And
                || conjunction.is_negated()
                || parts.len() > SHORT_CONJUNCTION
                || at == 0 && matches!(step, Step::Goal | Step::Conjunction(_))
            {
                continue;
            }
            let mut open = (0..).zip(parts).filter(|it| !self.is_settled(*it.1));
            if let (Some((position, &only)), None) = (open.next(), open.next())
                && self.terms.op(only) != Op::And
            {
                narrowings.push((conjunction, position));
                literals[at] = only;
            }
        }
        if narrowings.is_empty() {
            return Some(self.clauses.sat.add(literals, Origin::Step(step)));
        }
        Some(self.clauses.sat.add(tidy(literals)?, Origin::Narrowed(Box::new((step, narrowings)))))
    }

    /// Denies each conjunction of a clause that has a false conjunct. Says whether there was one.
    pub(super) fn deny_conjunctions(&mut self, clause: ClauseId) -> bool {
        let mut has_denied = false;
        for at in 0..self.clauses.sat.clause(clause).literals.len() {
            let conjunction = self.clauses.sat.clause(clause).literals[at];
            let parts = self.terms.args(conjunction);
            if self.terms.op(conjunction) == Op::And
                && !conjunction.is_negated()
                && parts.len() <= SHORT_CONJUNCTION
                && !self.clauses.sat.is_assigned(conjunction)
                && let Some(position) =
                    parts.iter().position(|&it| self.holds(!it) && self.terms.op(it) != Op::And)
                && let Some(denial) =
                    self.clause_of(Step::Conjunct { conjunction, position: position as u32 })
            {
                has_denied |= self.enforce(denial);
            }
        }
        has_denied
    }

    pub(super) fn activate(&mut self, clause: ClauseId) -> bool {
        if self.clauses.sat.clause(clause).duty != Duty::Inactive {
            return false;
        }
        self.progress += 1;
        if self.justify(clause) || self.enforce(clause) && self.justify(clause) {
            return true;
        }
        self.set_duty(clause, Duty::Open);
        self.branch.open.push(clause);
        for position in 0..self.clauses.sat.clause(clause).literals.len() {
            let literal = self.clauses.sat.clause(clause).literals[position];
            if !self.clauses.sat.is_assigned(literal) {
                self.attach(literal);
            }
        }
        true
    }

    fn set_duty(&mut self, clause: ClauseId, duty: Duty) {
        self.branch.set_duty(&mut self.clauses.sat, clause, duty);
    }

    /// Acts on a clause without true literals, if it is unit or false, and says whether it was.
    pub(super) fn enforce(&mut self, clause: ClauseId) -> bool {
        let mut free = self
            .clauses
            .sat
            .clause(clause)
            .literals
            .iter()
            .filter(|&&it| !self.clauses.sat.holds(!it));
        match (free.next().copied(), free.next()) {
            (None, _) => _ = self.conflict.get_or_insert(clause),
            (Some(only), None) => self.clauses.sat.assign(only, Reason::Clause(clause)),
            _ => return false,
        }
        true
    }

    /// Picks a true literal to answer for the clause, and says whether there is one.
    pub(super) fn justify(&mut self, clause: ClauseId) -> bool {
        let cost =
            |&literal: &Term| (!self.branch.has(literal, Role::Relevant), self.cost(literal));
        let literals = self.clauses.sat.clause(clause).literals.iter().copied();
        let cheaper = |best, other| std::cmp::min_by_key(best, other, cost);
        let Some(literal) = literals.filter(|&it| self.clauses.sat.holds(it)).reduce(cheaper)
        else {
            return false;
        };
        self.set_duty(clause, Duty::Justified);
        self.make_relevant(literal);
        true
    }

    /// Roughly how much follows from making a literal relevant.
    pub(super) fn cost(&self, literal: Term) -> u8 {
        match (self.terms.op(literal), literal.is_negated()) {
            // Integers make the most compact models.
            (Op::Is(Sort::Integer), true) => 9,
            (Op::In | Op::Eq | Op::Is(_) | Op::IsPair, true) | (Op::Le, _) => 2,
            (Op::Is(_), false) => 3,
            (Op::Eq, false) => 4,
            (Op::In, false) => 5,
            (Op::Exists(_), false) => 7,
            _ => 6,
        }
    }

    /// Lets a theory decide an atom, as soon as it can.
    pub(super) fn attach(&mut self, literal: Term) {
        let (atom, op) = (literal.atom(), self.terms.op(literal));
        if EGraph::takes(op)
            && self.graph.attach(&self.terms, atom)
            && let Some(literal) = self.clauses.sat.true_literal(atom)
        {
            self.graph.assume(&self.terms, literal);
        } else if op == Op::Le {
            if let Some(literal) = self.arithmetic.constant_literal(&self.terms, atom) {
                self.lemma(Step::Farkas(vec![(!literal, IBig::ONE)]));
            }
            for pair in self.arithmetic.exclusions(&self.terms, atom) {
                let step = Step::Farkas(pair.map(|literal| (literal, IBig::ONE)).into());
                let clause =
                    self.clauses.sat.add(smallvec![!pair[0], !pair[1]], Origin::Step(step));
                if !pair.iter().any(|&literal| self.clauses.sat.holds(!literal)) {
                    self.enforce(clause);
                }
            }
        }
    }
}
