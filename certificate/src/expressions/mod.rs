//! Which terms in the shape of an expression are evaluated, and which are data.
//!
//! The text alone decides. Each clause gives implications between facts such as "this variable is
//! used as a number", and the facts that hold are those that follow from the unconditional ones.

mod context;
mod fact;
mod reading;

pub use reading::{Place, VALUE};

use crate::forms::Language;
use crate::logic::Sort;
use crate::program::Signature;
use crate::syntax::Ast;
use context::Context;
use fact::{Fact, evaluated};
use hashbrown::HashSet;
use reading::Reader;

pub struct Expressions<'a> {
    context: Context<'a>,
    facts: HashSet<Fact<'a>>,
}

impl<'a> Expressions<'a> {
    /// Reads `formulas` as one goal with `calls`, which are of users' predicates, and every clause
    /// that these or `predicates` reach. `observe` is shown each term, and has no say in the result.
    pub fn new(
        language: Language<'a>,
        types: bool,
        (formulas, calls): (&[&'a Ast], &[&'a Ast]),
        predicates: &[Signature<'a>],
        observe: &mut dyn FnMut(Place<'a>),
    ) -> Self {
        let context = Context::new(language.program, types, formulas);
        let mut reader = Reader::new(language, context, observe);
        formulas.iter().for_each(|formula| reader.formula(formula));
        calls.iter().for_each(|call| reader.call(call));
        predicates.iter().for_each(|signature| reader.reach(*signature));
        let (context, mut consequences) = reader.finish();
        let (mut facts, mut found) = (HashSet::new(), vec![Fact::Always]);
        while let Some(fact) = found.pop() {
            facts.insert(fact);
            found.extend(consequences.remove(&fact).into_iter().flatten());
        }
        Expressions { context, facts }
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
}
