//! Random goals over a small universe, with a meaning that shares no code with the product.

mod constraints;
mod generator;
mod meaning;
mod syntax;
mod types;
mod value;

pub use value::Value;

use crate::choices::Choices;
use meaning::World;
use setcert_certificate::format::{Question, Source};
use syntax::{Formula, Predicate};

#[derive(Clone)]
pub struct Variable {
    pub name: &'static str,
    /// The constraint that keeps it among `values`.
    bound: String,
    values: Vec<Value>,
}

#[derive(Clone)]
pub struct Goal {
    /// Those that occur in the conjuncts.
    pub variables: Vec<Variable>,
    /// Each with how many of the variables occur up to it.
    conjuncts: Vec<(Formula, usize)>,
    predicates: Vec<Predicate>,
    /// Named types, and the clauses that only the goal's own conjuncts call.
    declarations: Vec<String>,
    /// Whether declarations count.
    types: bool,
}

impl Goal {
    pub fn new(bytes: &[u8]) -> Goal {
        Goal::chosen(&mut Choices::new(bytes))
    }

    pub(crate) fn chosen(choices: &mut Choices) -> Goal {
        generator::goal(choices)
    }

    pub fn conjunct_count(&self) -> usize {
        self.conjuncts.len()
    }

    /// A neighbour of this goal, in which one conjunct is negated.
    pub fn negated_at(&self, position: usize) -> Goal {
        let mut goal = self.clone();
        let conjunct = &mut goal.conjuncts[position].0;
        *conjunct = Formula::Neg(conjunct.clone().into());
        goal
    }

    /// With bounds, the goal's solutions are exactly those that brute force finds.
    pub fn source(&self, with_bounds: bool) -> Source {
        let conjuncts = self.conjuncts.iter().map(|(conjunct, _)| conjunct.to_string());
        let bounds = self.variables.iter().filter(|_| with_bounds).map(|it| it.bound.clone());
        let text = conjuncts.chain(bounds).collect::<Vec<_>>().join(" & ");
        let items = self
            .predicates
            .iter()
            .flat_map(Predicate::texts)
            .chain(self.declarations.clone())
            .collect();
        Source { question: Question::Goal(text), items, types: self.types }
    }

    /// How many solutions there are within the bounds, counted up to `most`. `None` if the goal's
    /// sets are too large for brute force.
    pub fn count_solutions(&self, most: usize) -> Option<usize> {
        let (mut world, mut found) = (World::new(&self.predicates, self.types), 0);
        self.search(&mut world, &self.conjuncts, &mut found, most);
        (!world.is_exhausted()).then_some(found)
    }

    fn search(&self, world: &mut World, rest: &[(Formula, usize)], found: &mut usize, most: usize) {
        let Some(((conjunct, needed), later)) = rest.split_first() else { return *found += 1 };
        if world.values.len() >= *needed {
            if world.holds(conjunct, true) {
                self.search(world, later, found, most);
            }
            return;
        }
        let variable = &self.variables[world.values.len()];
        for value in &variable.values {
            if *found < most && !world.is_exhausted() {
                world.values.push((variable.name, value.clone()));
                self.search(world, rest, found, most);
                world.values.pop();
            }
        }
    }

    /// Whether these values, which may lie outside the bounds, are a solution.
    pub fn holds_at(&self, values: &[(String, Value)], with_bounds: bool) -> Option<bool> {
        let mut world = World::new(&self.predicates, self.types);
        for variable in &self.variables {
            let (_, value) = values.iter().find(|(name, _)| name == variable.name)?;
            if with_bounds && !variable.values.contains(value) {
                return Some(false);
            }
            world.values.push((variable.name, value.clone()));
        }
        let holds = self.conjuncts.iter().all(|(conjunct, _)| world.holds(conjunct, true));
        (!world.is_exhausted()).then_some(holds)
    }
}

/// The text of a file that asks the question.
pub fn as_file(source: &Source) -> String {
    let (Question::Goal(goal) | Question::LeastModel(goal) | Question::Obligation(goal)) =
        &source.question;
    let items: String = source.items.iter().map(|item| format!("{item}\n")).collect();
    format!("{}{items}?- {goal}.\n", if source.types { ":- type_check.\n" } else { "" })
}
