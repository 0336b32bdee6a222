//! Tests for a machine's operations, after Stocks and Carrington's "A Framework for
//! Specification-Based Testing": split the inputs into classes, and solve each class.

mod tactics;
mod unfolding;

mod tree;

pub use tree::Tree;

use crate::traces::scenario_step;
use crate::{frame, values};
use setcert_analysis::Types;
use setcert_analysis::build::{all, variable};
use setcert_analysis::scopes::free_variables;
use setcert_certificate::machine::{Machine, Role};
use setcert_certificate::syntax::{Ast, Error, Kind};
use setcert_certify::{Asker, Certified, Limits, Values};
use tactics::Tactic;

pub struct Class<'a> {
    pub operation: &'a Role<'a>,
    pub name: String,
    /// The disjunct, and what each tactic has added.
    conditions: Vec<Ast>,
    /// The tactics that are still to split it.
    tactics: std::sync::Arc<[Tactic]>,
}

pub struct Test {
    /// The variables of the operation's head.
    pub values: Values,
    /// The parameters and the whole state before.
    pub state: Values,
    /// What `simulate` takes to replay it.
    pub scenario: String,
}

/// A class for each disjunct of each operation.
pub fn classes<'a>(operations: &[&'a Role<'a>], machine: &Machine) -> Vec<Class<'a>> {
    Types::of(machine.program, Some(machine), |types| {
        let mut classes = Vec::new();
        for &operation in operations {
            for (number, disjunct) in (1..).zip(unfolding::disjuncts(operation, machine)) {
                let (name, tactics) = (
                    format!("{}_dnf_{number}", operation.name),
                    fitting(&disjunct, operation, machine, types),
                );
                classes.push(Class {
                    operation,
                    name,
                    conditions: vec![all(disjunct)],
                    tactics: tactics.into(),
                });
            }
        }
        classes
    })
}

/// One tactic for the sets of a disjunct, and one for its inputs.
fn fitting(
    disjunct: &[Ast],
    operation: &Role,
    machine: &Machine,
    types: &mut Types,
) -> Vec<Tactic> {
    let is_known =
        |part: &Ast| free_variables(part).iter().all(|name| machine.before(name).is_none());
    let (mut on_sets, mut compared, mut pending) =
        (None, Vec::new(), Vec::from_iter(disjunct.iter().rev()));
    while let Some(part) = pending.pop() {
        match part.as_call() {
            Some((
                "foreach" | "exists" | "forall" | "nforeach" | "nexists" | "ris" | "let" | "neg"
                | "implies" | "dec",
                _,
            ))
            | None => {}
            Some(("<" | "=<" | ">" | ">=", [one, other])) if matches!(one.kind, Kind::Int(_)) => {
                compared.push((other, one))
            }
            Some(("<" | "=<" | ">" | ">=", [one, other])) if matches!(other.kind, Kind::Int(_)) => {
                compared.push((one, other))
            }
            Some((name, parts)) => {
                on_sets = on_sets.or_else(|| {
                    tactics::partition(name, parts).filter(|_| parts[..2].iter().all(is_known))
                });
                pending.extend(parts.iter().rev());
            }
        }
    }
    let mentioned: Vec<&str> = disjunct.iter().flat_map(free_variables).collect();
    let inputs = || {
        operation
            .arguments
            .iter()
            .filter(|name| !machine.owns(name) && mentioned.contains(&name.as_str()))
    };
    let is_fixed = |name: &str| {
        disjunct.iter().any(|it| matches!(it.as_call(), Some(("=" | "is", [it, _])) if it.as_variable() == Some(name)))
    };
    let on_inputs = inputs().filter(|name| !is_fixed(name)).find_map(|name| {
        let points: Vec<Ast> = compared
            .iter()
            .filter(|it| it.0.as_variable() == Some(name))
            .map(|it| it.1.clone())
            .collect();
        let by_type = types
            .of_argument(operation.name, name)
            .and_then(|it| tactics::constructors(&variable(name), &it));
        by_type.or_else(|| tactics::intervals(&variable(name), &points))
    });
    let on_sets = on_sets.or_else(|| {
        let mut state = machine.variables.iter().filter(|name| mentioned.contains(name));
        let set = state.find(|name| {
            types.of_variable(name).is_some_and(|it| matches!(it.as_call(), Some(("set", _))))
        })?;
        Some(tactics::cardinality(&variable(set), 0))
    });
    on_sets.into_iter().chain(on_inputs).collect()
}

impl<'a> Class<'a> {
    /// What the tactics have added to its disjunct.
    pub fn refinement(&self) -> String {
        self.conditions[1..].iter().map(ToString::to_string).collect::<Vec<_>>().join(" & ")
    }

    /// The classes into which its tactics split it. One that is proved empty is not split further.
    pub fn leaves(&self, machine: &Machine, limits: &dyn Fn() -> Limits) -> Vec<Class<'a>> {
        let mut classes = vec![Class {
            name: self.name.clone(),
            conditions: self.conditions.clone(),
            tactics: self.tactics.clone(),
            ..*self
        }];
        for Tactic { tag, conditions } in self.tactics.iter() {
            let split = |class: Class<'a>| {
                if Asker::new(machine.program, &limits()).is_impossible(class.question(machine)) {
                    return vec![class];
                }
                let child = |(number, condition): (usize, &Ast)| Class {
                    name: format!("{}_{tag}_{number}", class.name),
                    conditions: [&class.conditions[..], std::slice::from_ref(condition)].concat(),
                    tactics: Default::default(),
                    ..class
                };
                (1..).zip(conditions).map(child).collect()
            };
            classes = classes.into_iter().flat_map(split).collect();
        }
        classes
    }

    /// The operation is called too, so that a test is a step of it however it was unfolded.
    fn question(&self, machine: &Machine) -> Vec<Ast> {
        let present =
            frame::owned(machine).map(|name| frame::present(machine, name, name)).collect();
        let step = vec![self.operation.call(str::to_string)];
        [
            frame::assumptions(machine),
            present,
            frame::types_after(machine, self.operation),
            step,
            self.conditions.clone(),
        ]
        .concat()
    }

    /// A checked test, or a checked proof that the class has none.
    pub fn solve(&self, machine: &Machine, limits: &Limits) -> Result<Certified<Test>, Error> {
        let asker = Asker { is_tidy: true, ..Asker::new(machine.program, limits) };
        Ok(asker.decide(self.question(machine))?.map_model(|model| {
            let value =
                |name: &str| Some((name.to_string(), values::find(&model, name)?.to_string()));
            let mut values: Values =
                self.operation.arguments.iter().filter_map(|name| value(name)).collect();
            values.dedup();
            let state: Values = frame::owned(machine).filter_map(value).collect();
            let arguments = values
                .iter()
                .filter(|it| state.iter().all(|known| known.0 != it.0))
                .cloned()
                .collect();
            let start = scenario_step("start", state.clone());
            let start =
                start.strip_prefix("start(").and_then(|it| it.strip_suffix(')')).unwrap_or("");
            Test {
                scenario: format!("[{start}] >> {}", scenario_step(self.operation.name, arguments)),
                values,
                state,
            }
        }))
    }
}
