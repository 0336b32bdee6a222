//! A proof in words.

#[derive(Default)]
pub struct Explanation {
    /// A few lines on what carries the proof.
    pub overview: Vec<String>,
    /// Numbered from 1.
    pub steps: Vec<Line>,
    /// The long formulas that the steps refer to, each with its label.
    pub formulas: Vec<(String, String)>,
}

pub struct Line {
    pub statement: String,
    pub reason: String,
}

impl Explanation {
    /// Adds a step, and gives its number.
    pub(crate) fn step(
        &mut self,
        statement: impl Into<String>,
        reason: impl Into<String>,
    ) -> usize {
        self.steps.push(Line { statement: statement.into(), reason: reason.into() });
        self.steps.len()
    }
}

pub(crate) fn cut(mut text: String, limit: usize) -> String {
    if text.len() > limit {
        text.truncate(text.floor_char_boundary(limit));
        text += "...";
    }
    text
}
