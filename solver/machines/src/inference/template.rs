//! Some quantified variables, and the atoms over them.

use super::signature::{Signature, Symbol};
use setcert_certificate::logic::Value;
use std::ops::Range;

const MAX_ATOMS: usize = 640;

pub(super) struct Vocabulary {
    pub signature: Signature,
    /// For each sort, a parameter that holds all its values, if there is one.
    pub carriers: Vec<Option<usize>>,
    /// For each sort, the values that the text names.
    pub constants: Vec<Vec<Value>>,
    /// Formulas of the text, which are atoms with no variable.
    pub conditions: Vec<String>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Term {
    Variable(usize),
    Scalar(usize),
    Constant(usize, usize),
    /// A function, on earlier terms.
    Applied(usize, Vec<usize>),
}

pub(super) enum Atom {
    Member(usize, Vec<usize>),
    Equal(usize, usize),
    Less(usize, usize),
    Condition(usize),
}

/// What the variables of a clause range over.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Scope {
    /// Each has one of these sorts.
    Sorts(Vec<usize>),
    /// They are the parts of one tuple from each of these relations. So a wide relation costs no
    /// more than a narrow one, and no assignment is tried that makes the clause hold trivially.
    Tuples(Vec<usize>),
}

pub(super) struct Template {
    /// The sort of each variable. The variables are the first terms.
    pub variables: Vec<usize>,
    /// The relations of a scope of tuples, each with its variables.
    pub guards: Vec<(usize, Range<usize>)>,
    /// Each with its sort.
    pub terms: Vec<(Term, usize)>,
    pub atoms: Vec<Atom>,
}

impl Template {
    /// There is none if it would have too many atoms.
    pub fn new(scope: &Scope, vocabulary: &Vocabulary) -> Option<Template> {
        let (signature, mut variables, mut guards) =
            (&vocabulary.signature, Vec::new(), Vec::new());
        match scope {
            Scope::Sorts(sorts) => variables.extend(sorts),
            Scope::Tuples(relations) => {
                for &relation in relations {
                    let first = variables.len();
                    variables.extend(signature.columns(relation));
                    guards.push((relation, first..variables.len()));
                }
            }
        }
        let terms =
            variables.iter().enumerate().map(|(at, sort)| (Term::Variable(at), *sort)).collect();
        let mut this = Template { variables, guards, terms, atoms: Vec::new() };
        for (symbol, kind) in signature.symbols.iter().enumerate() {
            if let Symbol::Scalar(sort) = kind {
                this.terms.push((Term::Scalar(symbol), *sort));
            }
        }
        for (sort, constants) in vocabulary.constants.iter().enumerate() {
            this.terms.extend((0..constants.len()).map(|at| (Term::Constant(sort, at), sort)));
        }
        let plain = this.terms.len();
        for (symbol, kind) in signature.symbols.iter().enumerate() {
            if let Symbol::Set { columns, is_function: true, .. } = kind {
                let (result, keys) = columns.split_last()?;
                let applied = this
                    .tuples(keys, plain)?
                    .into_iter()
                    .map(|it| (Term::Applied(symbol, it), *result));
                this.terms.extend(applied);
            }
        }
        for (symbol, kind) in signature.symbols.iter().enumerate().rev() {
            if let Symbol::Set { columns, is_function: false, .. } = kind
                && !vocabulary.carriers.contains(&Some(symbol))
            {
                let members = this
                    .tuples(columns, this.terms.len())?
                    .into_iter()
                    .map(|it| Atom::Member(symbol, it));
                this.atoms.extend(members);
            }
        }
        for (right, left) in
            (0..this.terms.len()).flat_map(|right| (0..right).map(move |left| (right, left)))
        {
            let ((one, sort), (other, its_sort)) = (&this.terms[left], &this.terms[right]);
            if sort == its_sort && !matches!((one, other), (Term::Constant(..), Term::Constant(..)))
            {
                this.atoms.push(Atom::Equal(left, right));
                let orders = [Atom::Less(left, right), Atom::Less(right, left)];
                this.atoms.extend(orders.into_iter().filter(|_| signature.is_integer(*sort)));
            }
        }
        this.atoms.extend((0..vocabulary.conditions.len()).map(Atom::Condition));
        (this.atoms.len() <= MAX_ATOMS).then_some(this)
    }

    /// Every way to pick terms of these sorts, from the first `count`.
    fn tuples(&self, sorts: &[usize], count: usize) -> Option<Vec<Vec<usize>>> {
        sorts.iter().try_fold(vec![Vec::new()], |tuples, sort| {
            let terms = || (0..count).filter(|term| self.terms[*term].1 == *sort);
            let longer: Vec<_> = tuples
                .iter()
                .flat_map(|it| terms().map(move |term| [&it[..], &[term]].concat()))
                .filter(|it| !self.mixes_guards(it))
                .collect();
            (longer.len() <= MAX_ATOMS).then_some(longer)
        })
    }

    /// Only equations relate the parts of two guards, which keeps the atoms few.
    fn mixes_guards(&self, terms: &[usize]) -> bool {
        let has_part = |guard: &&(usize, Range<usize>)| terms.iter().any(|it| guard.1.contains(it));
        self.guards.iter().filter(has_part).count() > 1
    }

    pub fn mentions(&self, atom: usize, variable: usize) -> bool {
        let has = |term: &usize| {
            *term == variable
                || matches!(&self.terms[*term].0, Term::Applied(_, it) if it.contains(&variable))
        };
        match &self.atoms[atom] {
            Atom::Member(_, terms) => terms.iter().any(has),
            Atom::Equal(one, other) | Atom::Less(one, other) => has(one) || has(other),
            Atom::Condition(_) => false,
        }
    }
}
