//! Proposes the simplest clause that holds in every good state, and not in a given bad one.

use super::facts::{self, Fact, Hashed};
use super::rows::{Cube, Indexed, Row, matcher};
use super::sampling::{Printed, read};
use super::separation::Table;
use super::signature::{Shape, Signature, State, Symbol};
use super::template::{Scope, Template, Vocabulary};
use super::wording;
use crate::values;
use hashbrown::{HashMap, HashSet};
use setcert_certificate::logic::Value;
use setcert_certificate::machine::{Machine, RoleKind};
use setcert_certificate::syntax::ItemKind;

const MAX_VARIABLES: usize = 6;
const MAX_OF_ONE_SORT: usize = 4;
/// A relation with so many columns is ranged over by its tuples, each at the price of some variables.
const WIDE: usize = 4;
const PRICE_OF_TUPLE: usize = 2;
const MAX_CONSTANTS: usize = 8;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Clause {
    Fact(usize),
    /// Its variables, and what it denies of them.
    Denial(Scope, Cube),
}

pub(super) struct Learner {
    vocabulary: Vocabulary,
    /// The first `shapes` of them say only what shape a variable has.
    facts: Vec<Fact>,
    shapes: usize,
    /// The facts that hold in every good state.
    alive: Vec<usize>,
    conditions: Vec<Fact>,
    good: Vec<Indexed>,
    seen: HashSet<Printed>,
    tables: HashMap<Scope, Option<Table>>,
}

/// A state as clauses are tested on it.
pub(super) struct Sample(Hashed, Indexed);

impl Learner {
    /// The first reachable states show which parameters hold a sort, and which values have names.
    pub fn new(machine: &Machine, states: &[Printed]) -> Learner {
        let (signature, states) =
            (Signature::new(machine), Vec::from_iter(states.iter().filter_map(read)));
        let domains: Vec<_> = states.iter().map(|state| signature.domains(state)).collect();
        // A parameter about which nothing is said may be no set, and nothing could range over it.
        let is_described = |symbol: &usize| {
            let name = &signature.names[*symbol];
            machine.declared_type(name).is_some()
                || machine.roles_of(RoleKind::Axiom).any(|it| it.takes(name))
        };
        let carrier = |sort: usize| {
            (0..signature.parameters).filter(is_described).find(|&symbol| {
                matches!(&signature.symbols[symbol], Symbol::Set { shape, .. } if *shape == Shape::Leaf(sort))
                    && states.iter().zip(&domains).all(|(state, it)| it[sort].iter().all(|it| state[symbol].members().contains(it)))
            })
        };
        let carriers: Vec<_> = (0..signature.sorts.len()).map(carrier).collect();
        let mut named = HashSet::new();
        for item in &machine.program.document.items {
            if let ItemKind::Clause { head, body } = &item.kind {
                let is_constant = |it: &(&str, &[_])| it.1.is_empty() || it.0 == ":";
                body.as_ref().unwrap_or(head).walk(&mut |it| {
                    named.extend(
                        it.as_call()
                            .filter(is_constant)
                            .and_then(|_| values::read(&it.to_string())),
                    )
                });
            }
        }
        let constants = |sort: usize| {
            let mut found: Vec<Value> = domains
                .iter()
                .flat_map(|it| &it[sort])
                .filter(|it| named.contains(*it) && carriers[sort].is_none())
                .cloned()
                .collect();
            if let Some(("enum", [cases])) = signature.sorts[sort].as_call() {
                found.extend(
                    cases.one_or_many().iter().filter_map(|it| values::read(&it.to_string())),
                );
            } else if signature.is_integer(sort) {
                found.extend(facts::integers(machine).iter().filter_map(|it| values::read(it)));
            }
            found.sort();
            found.dedup();
            found.truncate(MAX_CONSTANTS);
            found
        };
        let constants = (0..signature.sorts.len()).map(constants).collect();
        let [mut facts, more, conditions] = [
            facts::shapes(machine, &signature),
            facts::candidates(machine, &signature),
            facts::conditions(machine),
        ]
        .map(|texts| Fact::all(texts, machine, &signature));
        let shapes = facts.len();
        facts.extend(more);
        // A function that can lack a result is a relation like any other.
        let mut signature = signature;
        for symbol in 0..signature.symbols.len() {
            let keys = &signature.columns(symbol)[..signature.columns(symbol).len() - 1];
            let cells = |state: &State| {
                keys.iter()
                    .map(|sort| Some(state[carriers[*sort]?].members().elements().count()))
                    .product::<Option<usize>>()
            };
            let is_total = states
                .iter()
                .all(|state| cells(state) == Some(signature.rows(symbol, state).len()));
            if let Symbol::Set { is_function, .. } = &mut signature.symbols[symbol] {
                *is_function &= is_total;
            }
        }
        let vocabulary = Vocabulary {
            signature,
            carriers,
            constants,
            conditions: conditions.iter().map(|it| it.text.clone()).collect(),
        };
        let (good, seen, tables) = Default::default();
        Learner {
            vocabulary,
            alive: (0..facts.len()).collect(),
            facts,
            shapes,
            conditions,
            good,
            seen,
            tables,
        }
    }

    pub fn shapes(&self) -> Vec<Clause> {
        self.alive.iter().filter(|it| **it < self.shapes).map(|it| Clause::Fact(*it)).collect()
    }

    pub fn sample(&mut self, state: &Printed) -> Option<Sample> {
        let state = Hashed::new(read(state)?, state);
        let conditions = self.conditions.iter_mut().map(|it| it.holds(&state)).collect();
        Indexed::new(&state.state, conditions, &self.vocabulary)
            .map(|indexed| Sample(state, indexed))
    }

    pub fn holds(&mut self, clause: &Clause, Sample(state, indexed): &Sample) -> bool {
        match clause {
            Clause::Fact(fact) => self.facts[*fact].holds(state),
            Clause::Denial(scope, cube) => {
                self.tables[scope].iter().all(|it| !matcher(&it.template, cube)(indexed))
            }
        }
    }

    pub fn is_new(&mut self, state: &Printed) -> bool {
        self.seen.insert(state.clone())
    }

    pub fn add_good(&mut self, Sample(state, indexed): Sample) {
        self.alive.retain(|fact| self.facts[*fact].holds(&state));
        self.good.push(indexed);
    }

    pub fn forget(&mut self) {
        (self.good, self.seen, self.alive) =
            (Vec::new(), HashSet::new(), (0..self.facts.len()).collect());
        self.tables.values_mut().flatten().for_each(Table::forget);
    }

    /// A clause whose variables and literals number at most `budget` together.
    pub fn separate(
        &mut self,
        bad: &Sample,
        budget: usize,
        is_allowed: impl Fn(&Clause) -> bool,
    ) -> Option<Clause> {
        // Facts about whole sets are the plainest. Those about sizes are hard for the prover,
        // and sums often hold of the samples by chance.
        let mut broken = self
            .alive
            .iter()
            .filter(|it| is_allowed(&Clause::Fact(**it)) && !self.facts[**it].holds(&bad.0));
        let fact = broken.next().map(|it| Clause::Fact(*it));
        let is_counting = |it: &Clause| matches!(it, Clause::Fact(it) if ["size(", " + "].iter().any(|word| self.facts[*it].text.contains(word)));
        if fact.as_ref().is_some_and(|it| !is_counting(it)) {
            return fact;
        }
        let mut open: HashMap<Scope, Vec<(Row, Vec<Row>)>> = HashMap::new();
        let most = if fact.is_some() { budget.min(4) } else { budget };
        for (cost, count) in
            (1..=most).flat_map(|cost| (0..cost.min(MAX_VARIABLES + 1)).map(move |it| (cost, it)))
        {
            let sorts = self.sorts_of_variables(count).into_iter().map(Scope::Sorts);
            for scope in self.wide_guards(count).into_iter().map(Scope::Tuples).chain(sorts) {
                let new = |scope: &Scope| {
                    Template::new(scope, &self.vocabulary)
                        .map(|it| Table::new(it, &self.vocabulary))
                };
                let Some(table) = self.tables.entry(scope.clone()).or_insert_with_key(new) else {
                    continue;
                };
                let rows =
                    || table.new_rows(&bad.1).into_iter().map(|row| (row, Vec::new())).collect();
                for (row, differences) in open.entry(scope.clone()).or_insert_with(rows) {
                    let clause = table
                        .separate(row, cost - count, differences, &self.good)
                        .map(|it| Clause::Denial(scope.clone(), it));
                    if clause.as_ref().is_some_and(&is_allowed) {
                        return clause;
                    }
                }
            }
        }
        fact
    }

    /// Each choice of one or two relations that has this price, and a wide one in it.
    fn wide_guards(&self, price: usize) -> Vec<Vec<usize>> {
        let signature = &self.vocabulary.signature;
        let relations = (0..signature.symbols.len()).filter(|it| {
            matches!(signature.symbols[*it], Symbol::Set { is_function: false, .. })
                && !self.vocabulary.carriers.contains(&Some(*it))
        });
        let is_wide = |it: &usize| signature.columns(*it).len() >= WIDE;
        let choices = relations.clone().filter(is_wide).flat_map(|wide| {
            let others = relations.clone().filter(move |it| *it >= wide || !is_wide(it));
            others.map(move |other| vec![wide, other]).chain([vec![wide]])
        });
        // Variables of one sort can change places, and so give as many clauses as free ones do.
        let price_of = |relation: &usize| {
            let columns = signature.columns(*relation);
            let alike = columns.iter().map(|sort| columns.iter().filter(|it| *it == sort).count());
            alike.fold(PRICE_OF_TUPLE, usize::max)
        };
        choices.filter(|it| it.iter().map(price_of).sum::<usize>() == price).collect()
    }

    /// Each way to give sorts to so many variables. Only a sort that a set has is worth one.
    fn sorts_of_variables(&self, count: usize) -> Vec<Vec<usize>> {
        let signature = &self.vocabulary.signature;
        let is_used = |sort: &usize| {
            signature
                .symbols
                .iter()
                .any(|it| matches!(it, Symbol::Set { columns, .. } if columns.contains(sort)))
        };
        (0..count).fold(vec![Vec::new()], |all, _| {
            let longer = |sorts: Vec<usize>| {
                let next =
                    (sorts.last().copied().unwrap_or(0)..signature.sorts.len()).filter(is_used);
                let has_room =
                    |sort: &usize| sorts.iter().filter(|it| *it == sort).count() < MAX_OF_ONE_SORT;
                next.filter(has_room).map(|sort| [&sorts[..], &[sort]].concat()).collect::<Vec<_>>()
            };
            all.into_iter().flat_map(longer).collect()
        })
    }

    pub fn formula(&self, clause: &Clause) -> String {
        match clause {
            Clause::Fact(fact) => self.facts[*fact].text.clone(),
            Clause::Denial(scope, cube) => self.tables[scope]
                .iter()
                .map(|it| wording::formula(cube, &it.template, &self.vocabulary))
                .collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use setcert_certificate::program::Program;
    use setcert_certificate::syntax::Document;

    #[test]
    fn a_tuple_costs_as_much_as_its_columns_of_one_sort() {
        let price = |columns: &str| {
            let text =
                format!("variables([R]). invariant(i). dec_p_type(i(set([{columns}]))). i(R).");
            let mut document = Document::default();
            document.load_text("wide.slog", text).unwrap();
            let program = Program::new(&document);
            let learner = Learner::new(&Machine::new(&program).unwrap(), &[]);
            (0..9).find(|price| !learner.wide_guards(*price).is_empty())
        };
        assert_eq!(
            ["a,b,c,d", "a,a,a,b", "a,a,a,a", "a,b,c"].map(price),
            [Some(2), Some(3), Some(4), None]
        );
    }
}
