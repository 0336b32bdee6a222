//! Whether certificates are about a given file, and cover all that it asks.

use crate::verdict::table;
use hashbrown::HashSet;
use setcert_certificate::definite::Definite;
use setcert_certificate::format::{Question, Source};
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
        Ok(Audit { program, required, asked, covered: HashSet::new(), types_at_end })
    }

    /// Takes note of an accepted certificate, which must be about this file.
    pub fn admit(&mut self, source: &Source) -> Result<(), String> {
        if self.asked.contains(source) {
            self.covered.insert(source.clone());
            return Ok(());
        }
        match &source.question {
            // A goal given with `-e` is not in the file, but all that it reaches must be.
            Question::Goal(goal)
                if !source.items.is_empty() && self.source_of(goal).as_ref() == Some(source) =>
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

    fn source_of(&self, goal: &str) -> Option<Source> {
        let problem =
            Problem::new(&parse_term(goal, 0).ok()?, self.types_at_end, &self.program, table())
                .ok()?;
        Some(problem.source(Question::Goal(goal.into()), self.types_at_end, self.program.document))
    }

    fn definite_source_of(&self, goal: &str) -> Option<Source> {
        let definite = Definite::new(&parse_term(goal, 0).ok()?, &self.program).ok()?;
        Some(definite.source(goal, self.program.document))
    }

    /// The names of the file's questions that no admitted certificate settles.
    pub fn missing(&self) -> impl Iterator<Item = &str> {
        self.required
            .iter()
            .filter(|(_, source)| !self.covered.contains(source))
            .map(|(name, _)| name.as_str())
    }
}

/// Text that a terminal shows as it is: control and direction characters are escaped.
pub fn printable(text: &str) -> String {
    let is_active = |letter: char| {
        letter.is_control() && !matches!(letter, '\n' | '\t')
            || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.chars()
        .map(|letter| {
            if is_active(letter) { letter.escape_unicode().to_string() } else { letter.to_string() }
        })
        .collect()
}
