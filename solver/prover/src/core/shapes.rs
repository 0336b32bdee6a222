//! Reading relations off the branch, and building the sets that lemmas are about.

use super::Core;
use crate::egraph::Class;
use rustc_hash::{FxHashMap, FxHashSet};
use setcert_certificate::budget::draw;
use setcert_certificate::logic::{Op, Term};

/// The variables with which binders are opened and built.
#[derive(Default)]
pub struct Openings {
    binders: FxHashMap<Term, (Vec<Term>, Vec<Term>)>,
    placeholders: Vec<Term>,
    built: FxHashSet<Term>,
}

impl Core<'_> {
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
        self.work += self.branch[super::List::Universals].len() as u64;
        for exists in self.branch[super::List::Universals].clone() {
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
