//! What the command line asks about the least model, each as a goal.

use super::Arguments;
use crate::shell::{Failure, diagnostics, input};
use setcert_analysis::build::add_goal;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Document, Error, parse_term, quote_atom};
use std::fmt;

#[derive(Clone)]
pub struct Predicate {
    name: String,
    arity: usize,
}

impl std::str::FromStr for Predicate {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str = "expected a name and a number of arguments, such as path/2";
        let (name, arity) = text.rsplit_once('/').ok_or(EXPECTED)?;
        let name = match parse_term(name, 0).as_ref().map(Ast::as_call) {
            Ok(Some((unquoted, []))) => unquoted.into(),
            _ => name.into(),
        };
        Ok(Predicate { name, arity: arity.parse().or(Err(EXPECTED))? })
    }
}

impl fmt::Display for Predicate {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", quote_atom(&self.name), self.arity)
    }
}

impl Predicate {
    pub fn atom(&self, arguments: &[String]) -> String {
        let name = quote_atom(&self.name);
        if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(",")) }
    }

    /// The call whose arguments are distinct variables.
    fn goal(&self, document: &mut Document) -> Result<Ast, Failure> {
        let program = Program::new(document);
        if program.clauses((&self.name, self.arity)).next().is_none() {
            let namesake = program.signatures().filter(|(name, _)| *name == self.name).min();
            let hint = namesake.map(|(_, arity)| {
                format!("; did you mean {}?", Predicate { arity, ..self.clone() })
            });
            return Err(Failure::new(format!(
                "no clause defines {self}{}",
                hint.unwrap_or_default()
            )));
        }
        drop(program);
        let variables: Vec<_> = (1..=self.arity).map(|number| format!("X{number}")).collect();
        let goal = add_goal(document, &format!("<{self}>"), &self.atom(&variables));
        goal.map_err(|error| diagnostics::failure(document, &error))
    }
}

pub enum Kind {
    /// Goals are numbered from 1.
    Goal(usize),
    Count(Predicate),
    List(Predicate),
}

pub struct Request {
    pub kind: Kind,
    pub goal: Ast,
}

impl Request {
    pub fn certificate_name(&self) -> String {
        match &self.kind {
            Kind::Goal(number) => format!("goal-{number}"),
            Kind::Count(Predicate { name, arity }) => format!("count-{name}-{arity}"),
            Kind::List(Predicate { name, arity }) => format!("list-{name}-{arity}"),
        }
    }
}

impl fmt::Display for Request {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.kind {
            Kind::Goal(number) => write!(out, "goal {number}"),
            Kind::Count(predicate) | Kind::List(predicate) => predicate.fmt(out),
        }
    }
}

/// The counts, then the listings, then the goals.
pub fn read(arguments: &Arguments, document: &mut Document) -> Result<Vec<Request>, Failure> {
    let mut requests = Vec::new();
    for predicate in &arguments.count {
        requests.push(Request {
            goal: predicate.goal(document)?,
            kind: Kind::Count(predicate.clone()),
        });
    }
    for predicate in &arguments.list {
        requests
            .push(Request { goal: predicate.goal(document)?, kind: Kind::List(predicate.clone()) });
    }
    let given = input::read_goals(document, &arguments.goals)?;
    let program = Program::new(document);
    refuse_types(&program)?;
    if requests.is_empty() || !given.is_empty() {
        for (number, (goal, _)) in (1..).zip(input::goals(&program, &given)) {
            requests.push(Request { kind: Kind::Goal(number), goal: goal.clone() });
        }
    }
    if requests.is_empty() {
        return Err(Failure::new(
            "nothing is asked: give -e GOAL, --count NAME/ARITY or --list NAME/ARITY",
        ));
    }
    Ok(requests)
}

/// A declared type narrows what a variable ranges over, and the engine would not heed it.
fn refuse_types(program: &Program) -> Result<(), Failure> {
    match program.declaration_in_force() {
        Some(position) => {
            let message = "`fixpoint` takes no declared types; remove `:- type_check`, or use `setcert answers`";
            let error = Error::new(program.document.items[position].span, message);
            Err(diagnostics::failure(program.document, &error))
        }
        None => Ok(()),
    }
}
