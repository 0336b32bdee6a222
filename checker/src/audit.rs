//! Checks certificates against a given file: each formula is built from that file, and not from the
//! text that the certificate carries, which could read otherwise in its absence.

use crate::budget::Budget;
use crate::reading::Asked;
use crate::table::table;
use crate::text::one_line;
use crate::verdict::{Finding, examine, examine_against};
use hashbrown::{HashMap, HashSet};
use setcert_certificate::definite::Definite;
use setcert_certificate::format::{Certificate, Question, Source};
use setcert_certificate::machine::{Machine, Obligation};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Ast, Document, Error};

const FOREIGN: &str =
    "its goal, or a clause that the goal reaches, is not the one in the problem file";

pub struct Audit<'a> {
    program: &'a Program<'a>,
    file: Texts<'a>,
    /// The file's goals, each with whether types are on there.
    goals: Vec<(&'a Ast, bool)>,
    types_at_end: bool,
    /// By a goal's text and whether types are on: whether a certificate has settled it.
    settled: HashMap<(String, bool), bool>,
    /// The conditions that the file lists, by their text: whether each needs a model, and has a verdict.
    conditions: Vec<(&'a str, bool, bool)>,
    machine: Option<&'a Machine<'a>>,
    obligations: Vec<Obligation<'a>>,
    /// By an obligation's name: its position, and whether a certificate has decided it.
    decided: HashMap<String, (usize, bool)>,
    last_read: Option<Asked>,
}

impl<'a> Audit<'a> {
    /// `machine` is the one that the program declares, if there is one.
    pub fn new(program: &'a Program<'a>, machine: Option<&'a Machine<'a>>) -> Result<Self, Error> {
        let (document, (goals, types_at_end)) = (program.document, program.goals());
        goals.iter().try_for_each(|&(goal, types)| Asked::goal(goal, types, program).map(drop))?;
        machine.map(|machine| machine.read_roles(table())).transpose()?;
        let obligations = machine.map(Machine::obligations).transpose()?.unwrap_or_default();
        Ok(Audit {
            program,
            file: Texts {
                document,
                items: document.items.iter().map(|item| document.text(item.span)).collect(),
            },
            settled: goals
                .iter()
                .map(|(goal, types)| ((document.text(goal.span).into(), *types), false))
                .collect(),
            decided: obligations
                .iter()
                .enumerate()
                .map(|(at, it)| (it.name.clone(), (at, false)))
                .collect(),
            conditions: program
                .conditions()
                .iter()
                .map(|it| (document.text(it.0.span), it.1, false))
                .collect(),
            goals,
            types_at_end,
            machine,
            obligations,
            last_read: None,
        })
    }

    pub fn examine(
        &mut self,
        certificate: &Certificate,
        budget: Budget,
    ) -> Result<Finding, String> {
        let source = &certificate.source;
        let (mut finding, settled) = match &source.question {
            Question::Obligation(name) => {
                let finding = examine_against(self.obligation(name, source)?, certificate, budget)?;
                self.decided.entry_ref(name).and_modify(|it| it.1 = true);
                (finding, None)
            }
            Question::Goal(goal) => {
                (examine_against(&mut self.goal(goal, source)?, certificate, budget)?, Some(goal))
            }
            Question::LeastModel(goal) => {
                let is_the_goal = self.least_model(goal, source)?;
                (examine(certificate, budget)?, is_the_goal.then_some(goal))
            }
        };
        if let Some(goal) = settled {
            self.settled.entry((goal.clone(), source.types)).and_modify(|it| *it = true);
            for condition in self
                .conditions
                .iter_mut()
                .filter(|it| it.0 == goal && source.types == self.types_at_end)
            {
                finding.fails |= finding.established.is_satisfiable() != Some(condition.1);
                condition.2 = true;
            }
        }
        Ok(finding)
    }

    fn obligation(&mut self, name: &str, source: &Source) -> Result<&mut Asked, String> {
        let absent = || format!("the problem file has no obligation {name}");
        let known = self.machine.zip(self.decided.get(name)).filter(|_| source.types);
        let (machine, &(position, _)) = known.ok_or_else(absent)?;
        if self.last_read.as_ref().is_none_or(|known| !known.has(name)) {
            let read = Asked::family(machine, &self.obligations[position]);
            self.last_read = Some(read.map_err(|error| error.message)?);
        }
        let asked = self.last_read.as_mut().and_then(|it| it.pose(name)).ok_or_else(absent)?;
        match self.file.difference(asked, source) {
            Some(detail) => Err(format!("it is about another text of {name}: {detail}")),
            None => Ok(asked),
        }
    }

    /// A goal given with `-e` is not in the file, but all that it reaches must be.
    fn goal(&self, text: &str, source: &Source) -> Result<Asked, String> {
        let is_asked = |types| self.settled.contains_key(&(text.to_string(), types));
        // A step of a simulation has types on, whatever the file's directives say.
        let types = self.types_at_end || source.types && !self.obligations.is_empty();
        if !is_asked(source.types) && is_asked(!source.types) {
            let state = if source.types { "off" } else { "on" };
            return Err(format!("the problem file asks this goal with types {state}"));
        } else if !is_asked(source.types) && (source.types != types || source.items.is_empty()) {
            return Err(FOREIGN.into());
        }
        let goal = self.program.document.parse_goal(text).map_err(|_| FOREIGN)?;
        let asked = Asked::goal(&goal, source.types, self.program).map_err(|_| FOREIGN)?;
        match self.file.difference(&asked, source) {
            Some(detail) => Err(format!("{FOREIGN}: {detail}")),
            None => Ok(asked),
        }
    }

    /// Whether the goal also means the same outside `fixpoint`, where nothing is an expression.
    fn least_model(&self, text: &str, source: &Source) -> Result<bool, String> {
        if self.program.declaration_in_force().is_some() {
            return Err(
                "the problem file declares types, and a least model does not heed them".into()
            );
        }
        let goal = self.program.document.parse_goal(text).map_err(|_| FOREIGN)?;
        let definite = Definite::new(&goal, self.program).map_err(|_| FOREIGN)?;
        if definite.source(text, self.program.document) != *source {
            return Err(FOREIGN.into());
        }
        Ok(Asked::goal(&goal, false, self.program).is_ok_and(|it| !it.problem.is_reread))
    }

    /// Whether the file's `?-` goals are left out, as they are when only its obligations are proved.
    pub fn skips_goals(&self) -> bool {
        !self.obligations.is_empty()
            && !self.goals.is_empty()
            && !self.settled.values().any(|it| *it)
    }

    /// The name of each goal and obligation that no certificate has settled.
    pub fn missing(&self) -> Vec<String> {
        let (document, mut missing) = (self.program.document, Vec::new());
        for (number, (goal, types)) in
            (1..).zip(if self.skips_goals() { &[] } else { &self.goals[..] })
        {
            if !self.settled[&(document.text(goal.span).to_string(), *types)] {
                missing.push(format!("goal {number} (line {})", document.locate(goal.span).line));
            }
        }
        // A file of conditions stands for them, and not for the obligations of the machine that it loads.
        if !self.conditions.is_empty() {
            missing.extend(self.conditions.iter().filter(|it| !it.2).map(|it| one_line(it.0)));
            return missing;
        }
        let open = self.obligations.iter().filter(|it| !self.decided[&it.name].1);
        missing.extend(open.map(|it| one_line(&it.name)));
        missing
    }
}

/// The text of each item of the given file.
struct Texts<'a> {
    document: &'a Document,
    items: HashSet<&'a str>,
}

impl Texts<'_> {
    /// A certificate that shows another text than the file's would mislead whoever reads it alone.
    fn difference(&self, asked: &Asked, source: &Source) -> Option<String> {
        let start =
            |item: &str| item.lines().next().unwrap_or("").chars().take(80).collect::<String>();
        let (document, carried) = (self.document, source.items.iter().map(String::as_str));
        let carried_set: HashSet<&str> = carried.clone().collect();
        let mut needed =
            asked.problem.reached.iter().map(|it| document.text(document.items[*it].span));
        let detail = match needed.find(|item| !carried_set.contains(item)) {
            Some(item) => format!("it lacks the file's `{}`", start(item)),
            None => format!(
                "the file lacks its `{}`",
                start(carried.clone().find(|it| !self.items.contains(it))?)
            ),
        };
        Some(detail + "; prove it again")
    }
}
