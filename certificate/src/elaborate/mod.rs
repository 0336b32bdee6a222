//! From syntax trees to the kernel's logic: this is where the input language gets its meaning.
//!
//! A bound variable is a placeholder while its scope is read, and a de Bruijn index afterwards.

mod atom;
mod calls;
mod claim;
mod expression;
mod formula;
mod predicate;
mod quantifier;
mod row;
mod term;
mod types;

pub(crate) use claim::Member;
pub use claim::{Claim, Ending, Family};
pub(crate) use row::read_rows;

use crate::expressions::Expressions;
use crate::forms::Language;
use crate::logic::{Op, Term, Terms};
use crate::problem::{MAX_UNFOLDED_CALLS, Problem};
use crate::program::Program;
use crate::syntax::{Ast, Error, Kind, Span};
use crate::table::Table;
use calls::CallGraph;
use hashbrown::{HashMap, HashSet};

type Outcome<T> = Result<T, Error>;

/// What is being read.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Goal,
    Clause,
    /// A row of the table, which has the kernel's functions and no sort conditions.
    Row,
}

/// What must hold for the terms of one atom to have a meaning.
#[derive(Default)]
struct Conditions {
    formulas: Vec<Term>,
    /// Variables that stand for calls and `{X : G}` terms, and that `formulas` define.
    collections: Vec<Term>,
}

pub(crate) struct Elaborator<'a> {
    terms: Terms,
    language: Language<'a>,
    types: bool,
    /// The question's formulas, and its calls of users' predicates.
    roots: (Vec<&'a Ast>, Vec<&'a Ast>),
    expressions: Option<Expressions<'a>>,
    /// In the filter and the pattern of a `ris`, the calls that join its section.
    section: Option<Conditions>,
    mode: Mode,
    /// The variables of the binders in scope, innermost last.
    locals: Vec<(&'a str, Term)>,
    /// The variables of the goal or clause, in order of first occurrence.
    shared: Vec<(&'a str, Term)>,
    shared_by_name: HashMap<&'a str, Term>,
    /// Those of them that only `dec` has named so far, and the names that binders have had.
    only_declared: HashSet<Term>,
    bound_names: HashSet<&'a str>,
    /// How many true negations and intensional sets enclose the current place.
    negations: u32,
    /// How many `Control in Domain` enclose it.
    binders: usize,
    calls: CallGraph<'a>,
    reached: Vec<usize>,
    intensional_sets: Vec<(Term, Span)>,
    effect: Option<Span>,
    type_expansions: u32,
    is_reread: bool,
}

impl Problem {
    pub fn new(
        goal: &Ast,
        types: bool,
        program: &Program,
        table: &Table,
    ) -> Result<Problem, Error> {
        Elaborator::new(table.start.with_room(), program, table, types).problem(goal)
    }
}

impl<'a> Elaborator<'a> {
    pub(crate) fn new(
        terms: Terms,
        program: &'a Program<'a>,
        table: &'a Table,
        types: bool,
    ) -> Self {
        Elaborator {
            terms,
            language: Language { program, table },
            types,
            roots: Default::default(),
            expressions: None,
            section: None,
            mode: Mode::Goal,
            locals: Vec::new(),
            shared: Vec::with_capacity(14),
            shared_by_name: HashMap::with_capacity(14),
            only_declared: HashSet::new(),
            bound_names: HashSet::new(),
            negations: 0,
            binders: 0,
            calls: CallGraph::default(),
            reached: Vec::new(),
            intensional_sets: Vec::new(),
            effect: None,
            type_expansions: 0,
            is_reread: false,
        }
    }

    pub(crate) fn problem(mut self, goal: &'a Ast) -> Outcome<Problem> {
        self.roots.0.push(goal);
        let goal = self.formula(goal, true)?;
        self.finish(goal)
    }

    fn finish(mut self, goal: Term) -> Outcome<Problem> {
        let variables =
            self.shared.iter().map(|&(name, variable)| (name.to_string(), variable)).collect();
        let is_recursive = self.define_predicates()?;
        for (set, span) in std::mem::take(&mut self.intensional_sets) {
            if !self.terms.is_finite(set, &mut 0) {
                let message = "this set could be infinite: a parameter in the pattern must be the result of a functional constraint, and `{X : G}` cannot stand there";
                return Err(Error::new(span, message));
            }
        }
        self.reached.sort_unstable();
        self.reached.dedup();
        Ok(Problem {
            terms: self.terms,
            goal,
            variables,
            reached: self.reached,
            context: self.expressions.map(Expressions::into_items).unwrap_or_default(),
            is_reread: self.is_reread,
            is_recursive,
            is_explosive: self.calls.unfolded_calls > MAX_UNFOLDED_CALLS,
            effect: self.effect,
        })
    }

    fn start_scope(&mut self, mode: Mode) {
        self.mode = mode;
        self.shared.clear();
        self.shared_by_name.clear();
        self.only_declared.clear();
        self.bound_names.clear();
    }

    fn variable(&mut self, name: &'a str) -> Term {
        crate::budget::draw(1 + self.locals.len() as u64 / 8);
        if name != "_" {
            let local =
                self.locals.iter().rev().find(|local| local.0 == name).map(|local| &local.1);
            if let Some(&known) = local.or_else(|| self.shared_by_name.get(name)) {
                if !self.only_declared.is_empty() {
                    self.only_declared.remove(&known);
                }
                return known;
            }
        }
        let variable = match self.mode {
            Mode::Goal => self.terms.make(Op::Var(self.shared.len() as u32), &[]),
            Mode::Clause | Mode::Row => self.terms.fresh(),
        };
        self.shared.push((name, variable));
        self.shared_by_name.insert(name, variable);
        variable
    }

    fn shared_from(&self, first: usize) -> Vec<Term> {
        self.shared[first..].iter().map(|shared| shared.1).collect()
    }

    /// Brings a variable, or a list of them, into scope.
    fn declare(&mut self, variables: &'a Ast) -> Outcome<()> {
        for variable in variables.one_or_many() {
            let Kind::Var(name) = &variable.kind else {
                return Err(Error::new(
                    variable.span,
                    "expected a variable or a list of variables",
                ));
            };
            self.locals.push((name, self.terms.fresh()));
        }
        Ok(())
    }

    /// Ends the scope of the locals from `first` on, and returns them.
    fn leave(&mut self, first: usize) -> Vec<Term> {
        // Only a clause under `neg` asks, and that is read when no caller is recorded.
        if self.mode == Mode::Clause && self.calls.caller.is_none() {
            self.bound_names.extend(self.locals[first..].iter().map(|local| local.0));
        }
        self.locals.drain(first..).map(|local| local.1).collect()
    }

    fn under_negation<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.negations += 1;
        let result = read(self);
        self.negations -= 1;
        result
    }

    /// Reads a scope of its own, whose calls cannot join the section of a `ris` around it.
    fn outside_section<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let section = self.section.take();
        let result = read(self);
        self.section = section;
        result
    }

    /// `claim`, together with the conditions on its terms.
    fn provided(&mut self, mut conditions: Conditions, claim: Term) -> Term {
        if self.mode == Mode::Row {
            return claim;
        }
        conditions.formulas.push(claim);
        let whole = self.terms.and(&conditions.formulas);
        self.terms.exists(&conditions.collections, whole)
    }
}
