//! Which atoms of a template are true together in a state.

use super::signature::{State, Symbol};
use super::template::{Atom, Template, Term, Vocabulary};
use setcert_certificate::budget::draw;
use setcert_certificate::logic::Value;
use std::collections::HashMap;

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

/// Atoms with their truth values. The clause that it stands for denies that they all have them.
pub(super) type Cube = Vec<(usize, bool)>;

/// A state in which each value is its position among those of its sort.
pub(super) struct Indexed {
    domains: Vec<Vec<Value>>,
    /// What a variable of each sort ranges over.
    ranges: Vec<Vec<u16>>,
    /// For a scalar its value; for a function, its result at each cell; otherwise 1 at each member.
    tables: Vec<Vec<u16>>,
    /// The members of each symbol, one after another.
    tuples: Vec<Vec<u16>>,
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
        let (mut tables, mut tuples) = (Vec::new(), Vec::new());
        for (symbol, kind) in signature.symbols.iter().enumerate() {
            let (columns, is_relation) =
                (signature.columns(symbol), matches!(kind, Symbol::Set { is_function: false, .. }));
            let keys = &columns[..columns.len() - usize::from(!is_relation)];
            let cells =
                keys.iter().try_fold(1usize, |cells, sort| cells.checked_mul(domains[*sort].len()));
            let mut table =
                vec![if is_relation { 0 } else { UNDEFINED }; cells.filter(|it| *it <= MAX_CELLS)?];
            let members = tuples.push_mut(Vec::new());
            for row in signature.rows(symbol, state) {
                members.extend(columns.iter().zip(&row).map(|(sort, it)| places[*sort][it]));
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
        Some(Indexed { domains, ranges, tables, tuples, conditions })
    }
}

/// Values for the terms of a template in one state.
struct Assignment<'a> {
    template: &'a Template,
    state: &'a Indexed,
    values: Vec<u16>,
    tries_left: usize,
}

impl<'a> Assignment<'a> {
    fn new(template: &'a Template, state: &'a Indexed) -> Self {
        let values = vec![0; template.terms.len()];
        Assignment { template, state, values, tries_left: MAX_ASSIGNMENTS }
    }

    /// The choices for the variables from `first` on, each for so many of them at a time.
    fn range(&self, first: usize) -> Option<(&'a [u16], usize)> {
        let sort = self.template.variables.get(first)?;
        Some(match self.template.guards.iter().find(|guard| guard.1.start == first) {
            Some((relation, variables)) => (&self.state.tuples[*relation], variables.len()),
            None => (&self.state.ranges[*sort], 1),
        })
    }

    /// Goes through the values of the variables from `first` on. `visit` is told how many have
    /// values, and says whether to go deeper. The result is whether it has accepted them all.
    fn extend(&mut self, first: usize, visit: &mut impl FnMut(&Self, usize) -> bool) -> bool {
        draw(1);
        if !visit(self, first) {
            return false;
        }
        let Some((range, width)) = self.range(first) else { return true };
        range.chunks_exact(width).any(|choice| {
            self.values[first..first + width].iter_mut().zip(choice).for_each(|it| *it.0 = *it.1);
            self.tries_left = self.tries_left.saturating_sub(1);
            self.tries_left > 0 && self.extend(first + width, visit)
        })
    }

    fn value(&self, term: usize) -> Option<u16> {
        let value = match &self.template.terms[term].0 {
            Term::Variable(_) => self.values[term],
            Term::Scalar(symbol) => self.state.tables[*symbol][0],
            Term::Constant(_, place) => *place as u16,
            Term::Applied(symbol, terms) => self.cell(*symbol, terms)?,
        };
        (value != UNDEFINED).then_some(value)
    }

    fn cell(&self, symbol: usize, terms: &[usize]) -> Option<u16> {
        let cell = terms.iter().try_fold(0, |cell, &term| {
            Some(cell * self.domain(term).len() + usize::from(self.value(term)?))
        });
        Some(self.state.tables[symbol][cell?])
    }

    fn domain(&self, term: usize) -> &'a [Value] {
        &self.state.domains[self.template.terms[term].1]
    }

    /// It has none if a function in it has no result.
    fn truth(&self, atom: usize) -> Option<bool> {
        let value = |term: usize| Some(&self.domain(term)[usize::from(self.value(term)?)]);
        Some(match &self.template.atoms[atom] {
            Atom::Member(symbol, terms) => self.cell(*symbol, terms)? == 1,
            Atom::Equal(one, other) => self.value(*one)? == self.value(*other)?,
            Atom::Less(one, other) => value(*one)? < value(*other)?,
            Atom::Condition(number) => self.state.conditions[*number],
        })
    }
}

/// Visits the row of each assignment at which every function has a result. With `is_ascending`,
/// variables that could change places have their values in order, and never the same.
pub(super) fn each_row(
    template: &Template,
    state: &Indexed,
    is_ascending: bool,
    mut visit: impl FnMut(&Row),
) {
    let (sorts, mut row) = (&template.variables, vec![0; template.atoms.len().div_ceil(64)]);
    let is_ascending = is_ascending && template.guards.is_empty();
    Assignment::new(template, state).extend(0, &mut |assignment, count| {
        if let ([.., one, other], [.., first, second]) =
            (&sorts[..count], &assignment.values[..count])
            && is_ascending
            && one == other
            && first >= second
        {
            return false;
        } else if count < sorts.len() {
            return true;
        }
        draw(template.atoms.len() as u64 / 8);
        row.fill(0);
        let is_defined = (0..template.atoms.len()).all(|atom| {
            assignment
                .truth(atom)
                .map(|it| row[atom / 64] |= u64::from(it) << (atom % 64))
                .is_some()
        });
        if is_defined {
            visit(&row);
        }
        false
    });
}

/// Tells the states in which some assignment makes a cube true.
pub(super) fn matcher(template: &Template, cube: &Cube) -> impl Fn(&Indexed) -> bool {
    // Each literal is tested as soon as its variables have values.
    let mut tests = vec![Vec::new(); template.variables.len() + 1];
    for &(atom, truth) in cube {
        let last = (0..template.variables.len()).rfind(|it| template.mentions(atom, *it));
        let guard = last.and_then(|last| template.guards.iter().find(|it| it.1.contains(&last)));
        tests[guard.map(|it| it.1.end).or(last.map(|it| it + 1)).unwrap_or(0)].push((atom, truth));
    }
    move |state| {
        Assignment::new(template, state).extend(0, &mut |assignment, count| {
            tests[count].iter().all(|&(atom, truth)| assignment.truth(atom) == Some(truth))
        })
    }
}
