//! Some quantified variables, the atoms over them, and which of those are true together in a state.

use super::signature::{Signature, State, Symbol};
use setcert_certificate::budget::draw;
use setcert_certificate::logic::Value;
use std::collections::HashMap;

const MAX_ATOMS: usize = 640;
/// The most assignments that are tried in one state, and the most cells of one relation's table.
const MAX_ASSIGNMENTS: usize = 8_000;
const MAX_CELLS: usize = 1 << 16;
/// Stands for the result of a function where it has none.
const UNDEFINED: u16 = u16::MAX;

/// One bit for each atom.
pub(super) type Row = Vec<u64>;

pub(super) fn bit(row: &[u64], position: usize) -> bool {
    row[position / 64] >> (position % 64) & 1 == 1
}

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

/// A state in which each value is its position among those of its sort.
pub(super) struct Indexed {
    domains: Vec<Vec<Value>>,
    /// What a variable of each sort ranges over.
    ranges: Vec<Vec<u16>>,
    /// For a scalar its value; for a function, its result at each cell; otherwise 1 at each member.
    tables: Vec<Vec<u16>>,
    conditions: Vec<bool>,
}

impl Indexed {
    pub fn new(state: &State, conditions: Vec<bool>, vocabulary: &Vocabulary) -> Option<Indexed> {
        let (signature, mut domains) = (&vocabulary.signature, vocabulary.constants.clone());
        for (domain, found) in domains.iter_mut().zip(signature.domains(state)) {
            let new: Vec<Value> = found.into_iter().filter(|it| !domain.contains(it)).collect();
            domain.extend(new);
        }
        let places: Vec<HashMap<&Value, u16>> =
            domains.iter().map(|it| it.iter().zip(0..).collect()).collect();
        let mut tables = Vec::new();
        for (symbol, kind) in signature.symbols.iter().enumerate() {
            let (columns, is_relation) =
                (signature.columns(symbol), matches!(kind, Symbol::Set { is_function: false, .. }));
            let keys = &columns[..columns.len() - usize::from(!is_relation)];
            let cells =
                keys.iter().try_fold(1usize, |cells, sort| cells.checked_mul(domains[*sort].len()));
            let mut table =
                vec![if is_relation { 0 } else { UNDEFINED }; cells.filter(|it| *it <= MAX_CELLS)?];
            for row in signature.rows(symbol, state) {
                let cell = keys.iter().zip(&row).fold(0, |cell, (sort, it)| {
                    cell * domains[*sort].len() + usize::from(places[*sort][it])
                });
                table[cell] =
                    if is_relation { 1 } else { places[columns[keys.len()]][&row[keys.len()]] };
            }
            tables.push(table);
        }
        let range = |(sort, domain): (usize, &Vec<Value>)| {
            let is_carried = |it: &&Value| {
                vocabulary.carriers[sort].is_none_or(|set| state[set].members().contains(it))
            };
            domain.iter().filter(is_carried).map(|it| places[sort][it]).collect()
        };
        let ranges = domains.iter().enumerate().map(range).collect();
        drop(places);
        Some(Indexed { domains, ranges, tables, conditions })
    }
}

pub(super) struct Template {
    /// The sort of each variable. The variables are the first terms.
    pub variables: Vec<usize>,
    /// Each with its sort.
    pub terms: Vec<(Term, usize)>,
    pub atoms: Vec<Atom>,
}

impl Template {
    /// There is none if it would have too many atoms.
    pub fn new(variables: Vec<usize>, vocabulary: &Vocabulary) -> Option<Template> {
        let signature = &vocabulary.signature;
        let terms =
            variables.iter().enumerate().map(|(at, sort)| (Term::Variable(at), *sort)).collect();
        let mut this = Template { variables, terms, atoms: Vec::new() };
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
                .collect();
            (longer.len() <= MAX_ATOMS).then_some(longer)
        })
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

    /// Visits the row of each assignment at which every function has a result.
    pub fn each_row(&self, state: &Indexed, mut visit: impl FnMut(&Row)) {
        let ranges: Vec<&Vec<u16>> =
            self.variables.iter().map(|sort| &state.ranges[*sort]).collect();
        let count = ranges.iter().fold(1usize, |count, range| count.saturating_mul(range.len()));
        let (mut values, mut row) =
            (vec![0; self.terms.len()], vec![0; self.atoms.len().div_ceil(64)]);
        let sizes: Vec<usize> = self.terms.iter().map(|it| state.domains[it.1].len()).collect();
        let cell = |terms: &[usize], values: &[u16]| {
            terms.iter().fold(0, |cell, it| cell * sizes[*it] + usize::from(values[*it]))
        };
        'assignments: for mut number in 0..count.min(MAX_ASSIGNMENTS) {
            draw(self.atoms.len() as u64 / 8);
            for (position, (term, _)) in self.terms.iter().enumerate() {
                values[position] = match term {
                    Term::Variable(it) => {
                        let (range, rest) = (ranges[*it], number);
                        number /= range.len();
                        range[rest % range.len()]
                    }
                    Term::Scalar(symbol) => state.tables[*symbol][0],
                    Term::Constant(_, place) => *place as u16,
                    Term::Applied(symbol, terms) => state.tables[*symbol][cell(terms, &values)],
                };
                if values[position] == UNDEFINED {
                    continue 'assignments;
                }
            }
            row.fill(0);
            let value = |term: usize| &state.domains[self.terms[term].1][usize::from(values[term])];
            for (position, atom) in self.atoms.iter().enumerate() {
                let holds = match atom {
                    Atom::Member(symbol, terms) => state.tables[*symbol][cell(terms, &values)] == 1,
                    Atom::Equal(one, other) => values[*one] == values[*other],
                    Atom::Less(one, other) => value(*one) < value(*other),
                    Atom::Condition(number) => state.conditions[*number],
                };
                row[position / 64] |= u64::from(holds) << (position % 64);
            }
            visit(&row);
        }
    }
}
