//! Whether certificates are about a given file, and cover all that it asks.

use crate::table::table;
use crate::verdict::Established;
use hashbrown::{HashMap, HashSet};
use setcert_certificate::definite::Definite;
use setcert_certificate::format::{Question, Source};
use setcert_certificate::machine::Machine;
use setcert_certificate::problem::Problem;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Document, Error, parse_term};

pub struct Audit<'a> {
    program: Program<'a>,
    /// Each question of the file, with a name for it.
    required: Vec<(String, Source)>,
    asked: HashSet<Source>,
    covered: HashSet<Source>,
    types_at_end: bool,
    /// The file's obligations in order, each with whether it holds when it has a model.
    obligations: Vec<(String, Source, bool)>,
    /// Whether each obligation that has an admitted certificate holds.
    holds: HashMap<String, bool>,
}

impl<'a> Audit<'a> {
    pub fn new(document: &'a Document) -> Result<Self, Error> {
        let program = Program::new(document);
        let (goals, types_at_end) = program.goals();
        let mut required = Vec::new();
        for (number, (goal, types)) in (1..).zip(goals) {
            let question = Question::Goal(document.text(goal.span).into());
            let source =
                Problem::new(goal, types, &program, table())?.source(question, types, document);
            required.push((
                format!("goal {number} (line {})", document.locate(goal.span).line),
                source,
            ));
        }
        let asked = required.iter().map(|(_, source)| source.clone()).collect();
        let mut obligations = Vec::new();
        if Machine::is_declared(&program) {
            let machine = Machine::new(&program)?;
            for obligation in machine.obligations()? {
                let (_, source) = machine.problem(&obligation, table())?;
                obligations.push((obligation.name.clone(), source, obligation.needs_model()));
            }
        }
        let (covered, holds) = Default::default();
        Ok(Audit { program, required, asked, covered, types_at_end, obligations, holds })
    }

    /// Takes note of an accepted certificate, which must be about this file.
    pub fn admit(&mut self, source: &Source, established: &Established) -> Result<(), String> {
        if self.asked.contains(source) {
            self.covered.insert(source.clone());
            return Ok(());
        }
        match &source.question {
            Question::Obligation(name) => match self.obligations.iter().find(|it| it.0 == *name) {
                Some((_, expected, needs_model)) if expected == source => {
                    self.holds.insert(name.clone(), established.satisfiable == Some(*needs_model));
                    Ok(())
                }
                Some((_, expected, _)) => Err(difference(name, expected, source)),
                None => Err(format!("the problem file has no obligation {name}")),
            },
            Question::Goal(goal) if self.is_asked_only_with(goal, !source.types) => {
                let state = if source.types { "off" } else { "on" };
                Err(format!("the problem file asks this goal with types {state}"))
            }
            Question::LeastModel(_) if self.program.declaration_in_force().is_some() => {
                Err("the problem file declares types, and a least model does not heed them".into())
            }
            // A goal given with `-e` is not in the file, but all that it reaches must be.
            Question::Goal(goal)
                if !source.items.is_empty()
                    && self.source_of(goal, source.types).as_ref() == Some(source) =>
            {
                Ok(())
            }
            Question::LeastModel(goal)
                if self.definite_source_of(goal).as_ref() == Some(source) =>
            {
                self.covered
                    .insert(Source { question: Question::Goal(goal.clone()), ..source.clone() });
                Ok(())
            }
            Question::Goal(_) | Question::LeastModel(_) => Err(
                "its goal, or a clause that the goal reaches, is not the one in the problem file"
                    .into(),
            ),
        }
    }

    fn is_asked_only_with(&self, goal: &str, types: bool) -> bool {
        let is_same = |asked: &&Source| matches!(&asked.question, Question::Goal(it) if it == goal);
        let mut same = self.asked.iter().filter(is_same).peekable();
        same.peek().is_some() && same.all(|asked| asked.types == types)
    }

    fn source_of(&self, goal: &str, is_typed: bool) -> Option<Source> {
        // A step of a simulation has types on, whatever the file's directives say.
        let types = self.types_at_end || is_typed && !self.obligations.is_empty();
        let problem =
            Problem::new(&parse_term(goal, 0).ok()?, types, &self.program, table()).ok()?;
        Some(problem.source(Question::Goal(goal.into()), types, self.program.document))
    }

    fn definite_source_of(&self, goal: &str) -> Option<Source> {
        let definite = Definite::new(&parse_term(goal, 0).ok()?, &self.program).ok()?;
        Some(definite.source(goal, self.program.document))
    }

    /// Whether the file's `?-` goals are left out, as they are when only its obligations are proved.
    pub fn skips_goals(&self) -> bool {
        !self.obligations.is_empty() && !self.required.is_empty() && self.covered.is_empty()
    }

    /// A line for each goal that no admitted certificate settles, and each obligation not proved.
    pub fn faults(&self) -> impl Iterator<Item = String> {
        let missing = |name| format!("missing: no certificate establishes {name}");
        let goals = self.required.iter().filter(|(_, source)| !self.covered.contains(source));
        let obligations =
            self.obligations.iter().filter_map(move |(name, ..)| match self.holds.get(name) {
                Some(true) => None,
                Some(false) => {
                    Some(format!("fails: its certificate shows that {name} does not hold"))
                }
                None => Some(missing(name)),
            });
        goals.filter(|_| !self.skips_goals()).map(move |(name, _)| missing(name)).chain(obligations)
    }
}

fn difference(name: &str, expected: &Source, found: &Source) -> String {
    let start =
        |item: &String| item.lines().next().unwrap_or("").chars().take(80).collect::<String>();
    let only_in = |one: &Source, other: &Source| {
        one.items.iter().find(|item| !other.items.contains(item)).map(start)
    };
    let detail = match (only_in(expected, found), only_in(found, expected)) {
        (Some(item), _) => format!("it lacks the file's `{item}`"),
        (_, Some(item)) => format!("the file lacks its `{item}`"),
        _ => "the order of the clauses differs".into(),
    };
    format!("it is about another text of {name}: {detail}")
}
