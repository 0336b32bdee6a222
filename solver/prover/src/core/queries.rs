//! What a theory can ask of the present branch.

use super::branch::{List, Role};
use super::{Core, Mode};
use crate::egraph::Class;
use crate::matching::Point;
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Sort, Term, Value};
use setcert_check::internal::{Budget, Evaluator};

/// The variables with which binders are opened and built.
#[derive(Default)]
pub struct Openings {
    binders: FxHashMap<Term, (Vec<Term>, Vec<Term>)>,
    placeholders: Vec<Term>,
    built: FxHashSet<Term>,
}

impl Core<'_> {
    pub fn level(&self) -> usize {
        self.clauses.sat.level()
    }

    pub fn holds(&self, literal: Term) -> bool {
        self.clauses.sat.holds(literal)
    }

    /// Whether a literal holds on every branch, and every model heeds it.
    pub fn is_settled(&self, literal: Term) -> bool {
        self.clauses.sat.holds_for_good(literal) && self.branch.has(literal, Role::Relevant)
            || self.settled[literal] == Some(literal)
    }

    /// What the branch knows of an atom `Is`.
    pub fn sort_truth(&self, test: Term) -> Option<bool> {
        if test.atom() == Term::TRUE {
            return Some(test == Term::TRUE);
        }
        let sort = self.graph.find(self.terms.arg(test, 0)).and_then(|class| self.sort_of(class));
        let assigned = || self.clauses.sat.true_literal(test).map(|literal| literal == test);
        sort.map(|sort| self.terms.op(test) == Op::Is(sort)).or_else(assigned)
    }

    /// The sort of a class, if its terms or a true test show it.
    pub fn sort_of(&self, class: Class) -> Option<Sort> {
        let tested = |&sort: &Sort| self.graph.truth(Op::Is(sort), &[class]) == Some(true);
        match self.graph.example(class) {
            Some(example) => self.terms.op(example).sort(),
            None => [Sort::Set, Sort::Integer, Sort::String].into_iter().find(tested),
        }
    }

    /// Whether a class that has a number in the simplex takes that as its value.
    pub fn may_be_integer(&self, class: Class) -> bool {
        match self.sort_of(class) {
            Some(sort) => sort == Sort::Integer,
            None => self.graph.truth(Op::Is(Sort::Integer), &[class]) != Some(false),
        }
    }

    /// The components of a term that is known to be a pair.
    pub fn pair_parts(&self, term: Term) -> Option<(Term, Term)> {
        let top = |term| self.graph.constructor(&self.terms, self.graph.find(term)?);
        let cell = |term| top(term).filter(|&cell| self.terms.op(cell) == Op::Cons);
        let first = cell(term)?;
        let second = cell(self.terms.arg(first, 1))?;
        (top(self.terms.arg(second, 1))? == Term::NIL)
            .then(|| (self.terms.arg(first, 0), self.terms.arg(second, 0)))
    }

    /// Whether the constraint `name` is known to hold of a set.
    pub fn claims(&mut self, name: &str, set: Term) -> bool {
        let op = Op::Claim(self.terms.symbol(name));
        let class = self.graph.find_congruent(&self.terms, set);
        class.is_some_and(|class| self.graph.truth(op, &[class]) == Some(true))
    }

    pub fn is_recursive(&self, atom: Term) -> bool {
        self.terms.definition(atom).is_some_and(|definition| definition.is_recursive)
    }

    pub fn is_size_of_single(&self, term: Term) -> bool {
        let set = self.terms.arg(term, 0);
        self.terms.op(term) == Op::Card
            && self.terms.op(set) == Op::Listed
            && self.terms.args(set)[1..] == [Term::EMPTY]
    }

    pub fn update_index(&mut self) {
        let (memberships, lazy) = (&self.branch.memberships, &self.branch[List::LazySets]);
        self.work += self.index.update(&self.terms, &self.graph, memberships, lazy) as u64;
    }

    /// The value of a term, if the simplex answers for all its leaves.
    pub fn number_of(&mut self, term: Term) -> Option<IBig> {
        let leaves = self.arithmetic.leaves(&self.terms, term);
        let is_known = leaves.into_iter().all(|leaf| self.branch.has(leaf, Role::Number));
        is_known.then(|| self.value(term))
    }

    pub fn value(&mut self, term: Term) -> IBig {
        self.arithmetic.value(&self.terms, term)
    }

    pub fn shifted(&mut self, term: Term, offset: IBig) -> Term {
        let linear = self.arithmetic.linear(&self.terms, term);
        if offset.is_zero() {
            term
        } else if linear.form.is_empty() {
            self.terms.int(&linear.constant + offset)
        } else {
            let offset = self.terms.int(offset);
            self.terms.make(Op::Add, &[term, offset])
        }
    }

    /// The first number of each class that has one.
    pub fn class_numbers(&mut self) -> FxHashMap<Class, Term> {
        self.work += self.branch[List::Numbers].len() as u64;
        draw(self.branch[List::Numbers].len() as u64);
        let numbers = self.branch[List::Numbers].iter().rev();
        numbers.map(|&number| (self.graph.class(number), number)).collect()
    }

    /// The compared classes that are integers with a value, as a term and that value.
    pub fn compared_numbers(&mut self) -> Vec<(IBig, Term)> {
        let (numbers, mut seen, mut found) =
            (self.class_numbers(), FxHashSet::default(), Vec::new());
        for position in 0..self.branch[List::Compared].len() {
            let term = self.branch[List::Compared][position];
            let class = self.graph.class(term);
            if let Some(&number) = numbers.get(&class)
                && seen.insert(class)
                && self.may_be_integer(class)
            {
                let term = if self.branch.has(term, Role::Number) { term } else { number };
                found.push((self.value(number), term));
            }
        }
        found
    }

    pub fn limits(&mut self, interval: Term) -> [IBig; 2] {
        [0, 1].map(|position| self.value(self.terms.arg(interval, position)))
    }

    pub fn intervals(&self) -> Vec<Term> {
        let lazy = self.branch[List::LazySets].iter().copied();
        lazy.filter(|&set| self.terms.op(set) == Op::Interval).collect()
    }

    /// The places where membership in an interval, or a quantifier's comparison, can change.
    pub fn points(&self) -> Vec<Point> {
        let mut points = self.branch.points.clone();
        for interval in self.intervals().into_iter().filter(|it| !self.is_segment(*it)) {
            points.extend([0, 1].map(|at| Point(self.terms.arg(interval, at), at as i8)));
        }
        let mut seen = FxHashSet::default();
        points.retain(|&point| seen.insert(point));
        points
    }

    pub fn is_segment(&self, interval: Term) -> bool {
        self.branch.has(interval, Role::Segment)
    }

    pub fn position(&mut self, Point(term, offset): Point) -> IBig {
        self.value(term) + offset
    }

    /// The length of the longest chain of witnesses behind a term.
    pub fn generation(&mut self, term: Term) -> u32 {
        if term.index() < self.input_terms || !self.terms.has_unknowns(term) {
            return 0;
        }
        self.generations[term].unwrap_or_else(|| {
            let parts = 0..self.terms.stored_args(term).len();
            let within = parts.map(|at| self.generation(self.terms.arg(term, at))).max();
            let is_witness = matches!(self.terms.op(term), Op::Witness(_));
            *self.generations[term].insert(within.unwrap_or(0) + u32::from(is_witness))
        })
    }

    /// Counts the witnesses of an existential as no younger than this.
    pub fn set_generation(&mut self, exists: Term, generation: u32) {
        for witness in self.terms.witnesses(exists) {
            self.generations[witness].get_or_insert(generation);
        }
    }

    /// The generation of a term that has been asked about before.
    pub fn known_generation(&self, term: Term) -> Option<u32> {
        self.generations[term]
    }

    /// Whether a bounded search does without this term, so that its branches are finite.
    pub fn is_out_of_reach(&mut self, term: Term) -> bool {
        let Mode::Bounded(size) = self.mode else { return false };
        let is_deep =
            self.terms.op(term).is_constructor() && self.terms.depth(term) as usize > 2 * size + 2;
        term.index() >= self.input_terms
            && (is_deep || self.generation(term) as usize > 2 * size + 2)
    }

    pub fn ground_value(&mut self, term: Term) -> Option<Value> {
        if self.terms.has_unknowns(term) {
            return None;
        }
        self.evaluate(|evaluator| evaluator.ground_value(term))
    }

    pub fn evaluate<T>(
        &mut self,
        work: impl FnOnce(&mut Evaluator) -> Result<T, String>,
    ) -> Option<T> {
        let mut budget = Budget::until(self.task.limits.deadline);
        let result = work(&mut Evaluator::without_hints(&mut self.terms, &mut budget));
        self.work += budget.spent() / 16;
        result.ok()
    }

    pub fn pair(&mut self, first: Term, second: Term) -> Term {
        self.terms.list(&[first, second], Term::NIL)
    }

    /// The components of the named members of a registered set that are pairs.
    pub fn pairs_in(&self, set: Term) -> Vec<(Term, Term)> {
        let members = self.index.members(self.graph.class(set));
        draw(members.len() as u64);
        let parts = |it| self.terms.as_pair(it).or_else(|| self.pair_parts(it));
        members.iter().filter_map(|it| parts(it.element)).collect()
    }

    pub fn is_same(&self, left: Term, right: Term) -> bool {
        let class = self.graph.find(left);
        left == right || class.is_some() && class == self.graph.find(right)
    }

    /// The terms that are known to be equal to a registered one.
    pub fn synonyms(&self, term: Term) -> Vec<Term> {
        let all: Vec<Term> = self.graph.terms_of(self.graph.class(term)).collect();
        draw(all.len() as u64);
        all
    }

    /// One term for each class of sets that has named members and that the goal speaks of.
    pub fn inhabited_sets(&mut self) -> Vec<Term> {
        self.work += self.branch.memberships.len() as u64;
        let mut classes: Vec<Class> =
            self.branch.memberships.iter().map(|it| self.graph.class(it.set)).collect();
        classes.sort_unstable_by_key(|class| class.index());
        classes.dedup();
        let sets: Vec<Term> = classes.into_iter().map(|it| self.graph.oldest(it)).collect();
        sets.into_iter().filter(|&set| self.is_of_goal(set)).collect()
    }

    /// Whether a registered term is equal to one that the goal has, or to a local variable of it.
    pub fn is_of_goal(&mut self, term: Term) -> bool {
        self.synonyms(term).into_iter().any(|it| {
            it.index() < self.input_terms
                || matches!(self.terms.op(it), Op::Witness(_)) && self.generation(it) <= 2
        })
    }

    /// The values of `pattern` where `formula` holds, if the checker will see that they are few.
    pub fn comprehension(&mut self, over: &[Term], formula: Term, pattern: Term) -> Option<Term> {
        let parts = [formula, pattern].map(|part| self.terms.bind(over, part));
        let set = self.terms.make(Op::Ris(over.len() as u32), &parts);
        self.openings.built.extend((set.index() >= self.input_terms).then_some(set));
        self.terms.is_finite(set, &mut 0).then_some(set)
    }

    /// Whether this set was built for a lemma, so that no model needs its size.
    pub fn is_auxiliary(&self, set: Term) -> bool {
        self.openings.built.contains(&set)
    }

    /// The arguments of each relevant constraint of this name that holds.
    pub fn stated(&mut self, name: &str) -> Vec<Vec<Term>> {
        let op = Op::Claim(self.terms.symbol(name));
        self.work += self.branch.relevant.len() as u64 / 8;
        let claims =
            self.branch.relevant.iter().filter(|&&it| !it.is_negated() && self.terms.op(it) == op);
        claims.map(|&it| self.terms.args(it).to_vec()).collect()
    }

    /// A binder's formula and pattern, over variables that are the same each time.
    pub fn opened(&mut self, binder: Term) -> (Vec<Term>, Vec<Term>) {
        self.openings.binders.entry(binder).or_insert_with(|| self.terms.open(binder)).clone()
    }

    pub fn placeholder(&mut self, number: usize) -> Term {
        while self.openings.placeholders.len() <= number {
            self.openings.placeholders.push(self.terms.fresh());
        }
        self.openings.placeholders[number]
    }

    pub fn mentions(&self, term: Term, any: &[Term]) -> bool {
        self.terms.unknowns(term).iter().any(|it| any.contains(it))
    }

    /// For each universal `foreach([X,Y] in relation, P)`: `X`, `Y` and `P`.
    pub fn properties_of_pairs(&mut self, relation: Term) -> Vec<([Term; 2], Term)> {
        let mut found = Vec::new();
        self.work += self.branch[List::Universals].len() as u64;
        for exists in self.branch[List::Universals].clone() {
            let first = self.terms.conjuncts(self.terms.arg(exists, 0)).next();
            let Some(guard) = first.filter(|it| !it.is_negated()) else { continue };
            if self.terms.op(exists) != Op::Exists(2)
                || self.terms.op(guard) != Op::In
                || !self.is_same(self.terms.arg(guard, 1), relation)
            {
                continue;
            }
            let (variables, parts) = self.opened(exists);
            let conjuncts: Vec<Term> = self.terms.conjuncts(parts[0]).collect();
            if let Some((first, second)) = self.terms.as_pair(self.terms.arg(conjuncts[0], 0))
                && first != second
                && variables.contains(&first)
                && variables.contains(&second)
            {
                found.push(([first, second], !self.terms.and(&conjuncts[1..])));
            }
        }
        found
    }
}
