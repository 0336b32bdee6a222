//! Which terms in the shape of an expression are evaluated, and which are data.
//!
//! The text alone decides. Each clause gives implications between facts such as "this variable is
//! used as a number", and the facts that hold are those that follow from the unconditional ones.

mod context;
mod reading;

use crate::forms::Language;
use crate::logic::Sort;
use crate::program::Signature;
use crate::syntax::Ast;
use context::Context;
use hashbrown::{HashMap, HashSet};

/// `'$value'(T)` is `T` read as data, whatever its shape.
pub const VALUE: &str = "$value";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact<'a> {
    Always,
    /// The tree at this address is evaluated.
    Evaluated(usize),
    /// The variable of this number is used as a set or an integer.
    Used(usize, Sort),
    Parameter(Signature<'a>, usize, Sort),
}

/// A term in a formula, for those who look for slips.
pub struct Place<'a> {
    pub term: &'a Ast,
    /// The constraint or call that holds it.
    pub atom: &'a Ast,
    /// The number of the variable that the term is. No two of a reading share one.
    pub variable: Option<usize>,
    /// Whether it is a constructor of a declared sum type, in the shape of an expression.
    pub is_constructor: bool,
    required: Option<(Sort, Fact<'a>)>,
}

pub struct Expressions<'a> {
    language: Language<'a>,
    context: Context<'a>,
    consequences: HashMap<Fact<'a>, Vec<Fact<'a>>>,
    facts: HashSet<Fact<'a>>,
    /// The predicates that have been called, and those of them whose clauses are still to be read.
    called: HashSet<Signature<'a>>,
    pending: Vec<Signature<'a>>,
    /// The numbers of each name in scope, innermost last.
    scope: HashMap<&'a str, Vec<usize>>,
    variables: usize,
    pub places: Vec<Place<'a>>,
}

fn evaluated<'a>(ast: &Ast) -> Fact<'a> {
    Fact::Evaluated(std::ptr::from_ref(ast).addr())
}

impl<'a> Expressions<'a> {
    /// Reads `formulas` as one goal with `calls`, which are of users' predicates, and every clause
    /// that these or `predicates` reach.
    pub fn new(
        language: Language<'a>,
        types: bool,
        (formulas, calls): (&[&'a Ast], &[&'a Ast]),
        predicates: &[Signature<'a>],
    ) -> Self {
        let context = Context::new(language.program, types, formulas);
        let (consequences, facts, called, pending, scope, variables, places) = Default::default();
        let mut this = Expressions {
            language,
            context,
            consequences,
            facts,
            called,
            pending,
            scope,
            variables,
            places,
        };
        formulas.iter().for_each(|formula| this.formula(formula));
        calls.iter().for_each(|call| this.call(call));
        predicates.iter().for_each(|signature| this.reach(*signature));
        while let Some(signature) = this.pending.pop() {
            this.predicate(signature);
        }
        let mut found = vec![Fact::Always];
        while let Some(fact) = found.pop() {
            this.facts.insert(fact);
            found.extend(this.consequences.remove(&fact).into_iter().flatten());
        }
        this
    }

    /// For a tree that was read: this very one, and no copy of it.
    pub fn is_evaluated(&self, term: &Ast) -> bool {
        self.facts.contains(&evaluated(term))
    }

    pub fn required_sort(&self, place: &Place<'a>) -> Option<Sort> {
        place.required.filter(|(_, condition)| self.facts.contains(condition)).map(|it| it.0)
    }

    pub fn is_specification(&self) -> bool {
        self.context.is_specification
    }

    /// The positions of the items, other than the clauses read, on which the reading depends.
    pub(crate) fn into_items(self) -> Vec<usize> {
        self.context.items
    }

    fn implies(&mut self, premise: Fact<'a>, conclusion: Fact<'a>) {
        self.consequences.entry(premise).or_default().push(conclusion);
    }

    fn reach(&mut self, signature: Signature<'a>) {
        self.pending.extend(self.called.insert(signature).then_some(signature));
    }
}
