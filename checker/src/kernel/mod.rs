//! The kernel: the only code that can turn a step into a proved clause.

mod arithmetic;
mod equality;
mod logic;
mod resolution;
mod sets;

use crate::budget::Budget;
use crate::evaluate::Evaluator;
use crate::table::table;
use setcert_certificate::logic::{Op, Printer, Term, Terms};
use setcert_certificate::step::Step;
use std::ops::Range;

/// The most that terms and clauses may weigh together, in words of four bytes.
const MAX_MEMORY: usize = 250_000_000;

/// A disjunction that follows from the goal, as a part of the kernel's `literals`.
struct Clause(Range<usize>);

/// The literals of a clause, or why a step gives none.
type Derived = Result<Vec<Term>, String>;

pub struct Kernel<'a> {
    terms: &'a mut Terms,
    budget: &'a mut Budget,
    goal: Term,
    proved: Vec<Clause>,
    literals: Vec<Term>,
    /// Scratch space: for each literal, whether it is in the clause being built.
    is_present: Vec<bool>,
    /// Empty. The commonest steps build their clauses in it, which saves an allocation each.
    spare: Vec<Term>,
    finite_sets: hashbrown::HashSet<Term>,
}

impl<'a> Kernel<'a> {
    pub fn new(terms: &'a mut Terms, goal: Term, budget: &'a mut Budget) -> Self {
        Kernel {
            terms,
            budget,
            goal,
            proved: Vec::with_capacity(64),
            literals: Vec::with_capacity(256),
            is_present: Vec::new(),
            spare: Vec::with_capacity(32),
            finite_sets: Default::default(),
        }
    }

    /// Checks that the steps lead from the goal to the empty clause. Their terms must be closed.
    pub fn refute(mut self, steps: &[Step]) -> Result<(), String> {
        for step in steps {
            self.apply(step)?;
        }
        match self.proved.last().map(|clause| self.literals[clause.0.clone()].first()) {
            Some(None) => Ok(()),
            Some(Some(&left)) => Err(format!(
                "step {}: the proof ends without a contradiction; {} is left",
                steps.len() - 1,
                self.show(left)
            )),
            None => Err("the proof has no steps".into()),
        }
    }

    /// Checks one more step, and returns its clause.
    pub fn apply(&mut self, step: &Step) -> Result<&[Term], String> {
        let number = self.proved.len();
        let clause = self
            .derive_within_limits(step)
            .map_err(|cause| format!("step {number} ({}): {cause}", name(step)))?;
        self.proved.push(clause);
        Ok(&self.literals[self.proved[number].0.clone()])
    }

    fn derive_within_limits(&mut self, step: &Step) -> Result<Clause, String> {
        let weight = self.terms.weight();
        let (mut derived, start) = (self.derive(step)?, self.literals.len());
        if self.is_present.len() < 2 * self.terms.count() {
            self.is_present.resize(2 * self.terms.count() + 256, false);
        }
        for literal in derived.drain(..).filter(|&literal| literal != Term::FALSE) {
            if !std::mem::replace(&mut self.is_present[literal.signed_index()], true) {
                self.literals.push(literal);
            }
        }
        if derived.capacity() > self.spare.capacity() {
            self.spare = derived;
        }
        let literals = &self.literals[start..];
        literals.iter().for_each(|literal| self.is_present[literal.signed_index()] = false);
        self.budget.spend((literals.len() + self.terms.weight() - weight) as u64 + 1)?;
        if self.literals.len() + 4 * self.proved.len() + self.terms.weight() > MAX_MEMORY {
            return Err("the checker's limit on memory was reached".into());
        }
        Ok(Clause(start..self.literals.len()))
    }

    fn derive(&mut self, step: &Step) -> Derived {
        match *step {
            Step::Goal => Ok(vec![self.goal]),
            Step::Resolve(ref premises) => self.resolve(premises),
            Step::Conjunct { conjunction, position } => self.conjunct(conjunction, position),
            Step::Given(position) => self.conjunct(self.goal, position),
            Step::Conjunction(conjunction) => self.conjunction(conjunction),
            Step::Unfold(literal) => self.unfold(literal),
            Step::Instance { exists, ref values } => self.instance(exists, values),
            Step::Witness(exists) => self.witness(exists),
            Step::Rule { rule, backwards, ref values } => {
                self.rule(table().rule(rule), backwards, values)
            }
            Step::ListedMember { set, position } => self.listed_member(set, position),
            Step::ListedTail { set, element } => self.listed_tail(set, element),
            Step::ListedCases { set, element } => self.listed_cases(set, element),
            Step::RisIntro { set, ref values } => self.ris_intro(set, values),
            Step::RisElim { set, element } => self.ris_elim(set, element),
            Step::RisSize(set) => self.ris_size(set),
            Step::Equality { ref assumed, ref merges, clash } => {
                self.equality(assumed, merges, clash)
            }
            Step::Rank { tree, position } => self.rank(tree, position),
            Step::Farkas(ref multiples) => self.farkas(multiples),
            Step::Count(ref weights) => self.count(weights),
            Step::Evaluate(literal) => self.evaluate(literal),
        }
    }

    fn evaluate(&mut self, literal: Term) -> Derived {
        self.expect(
            literal,
            "a ground formula",
            self.terms.op(literal).is_formula() && !self.terms.has_unknowns(literal),
        )?;
        let holds = Evaluator::without_hints(self.terms, self.budget).holds(literal)?;
        if holds { Ok(vec![literal]) } else { Err(format!("{} is false", self.show(literal))) }
    }

    /// `V1` is the goal's first variable.
    fn show(&self, term: Term) -> String {
        let name = |term| match self.terms.op(term) {
            Op::Var(number) => Some(format!("V{}", u64::from(number) + 1)),
            _ => None,
        };
        Printer::print(self.terms, term, &name, 200)
    }

    fn expect(&self, term: Term, wanted: &str, is_as_wanted: bool) -> Result<(), String> {
        if is_as_wanted {
            Ok(())
        } else {
            Err(format!("expected {wanted}, found {}", self.show(term)))
        }
    }

    /// The arguments of a term that is not negated and whose operator passes `test`.
    fn parts(
        &self,
        term: Term,
        wanted: &str,
        test: impl Fn(Op) -> bool,
    ) -> Result<&[Term], String> {
        self.expect(term, wanted, !term.is_negated() && test(self.terms.op(term)))?;
        Ok(self.terms.args(term))
    }

    fn expect_values(&self, values: &[Term], count: usize) -> Result<(), String> {
        if values.len() != count {
            return Err(format!("expected {count} values, found {}", values.len()));
        }
        values.iter().try_for_each(|&value| {
            self.expect(value, "a value", !self.terms.op(value).is_formula())
        })
    }
}

fn name(step: &Step) -> &'static str {
    match step {
        Step::Goal => "goal",
        Step::Resolve(_) => "resolve",
        Step::Conjunct { .. } => "conjunct",
        Step::Given(_) => "given",
        Step::Conjunction(_) => "conjunction",
        Step::Unfold(_) => "unfold",
        Step::Instance { .. } => "instance",
        Step::Witness(_) => "witness",
        Step::Rule { rule, .. } => &table().rule(*rule).name,
        Step::ListedMember { .. } => "listed_member",
        Step::ListedTail { .. } => "listed_tail",
        Step::ListedCases { .. } => "listed_cases",
        Step::RisIntro { .. } => "ris_intro",
        Step::RisElim { .. } => "ris_elim",
        Step::RisSize(_) => "ris_size",
        Step::Equality { .. } => "equality",
        Step::Rank { .. } => "rank",
        Step::Farkas(_) => "farkas",
        Step::Count(_) => "count",
        Step::Evaluate(_) => "evaluate",
    }
}
