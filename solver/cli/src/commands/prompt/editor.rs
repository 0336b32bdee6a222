//! Reading from the terminal: line editing, history, completion, and goals over several lines.

use crate::shell::{Failure, diagnostics};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Document, decode, parse_items, quote_atom};
use setcert_check::internal::{printable, table};
use std::collections::{BTreeSet, VecDeque};
use std::io::{BufRead, IsTerminal, Read};
use std::path::PathBuf;

const HISTORY_LENGTH: usize = 1000;

/// Commands that need no full stop.
const BARE_COMMANDS: [&str; 5] = ["help", "halt", "quit", "exit", "reload"];

/// What can be completed, besides the table's constraints and the loaded predicates.
const KEYWORDS: &str = "consult consult_lib reload ground noground type_check notype_check help halt \
    foreach forall exists let ris neg neq nin implies nimplies int integer set pair true false write \
    assert abolish listing timeout groundsol type_of type_decs idef_type expand_type reset_types setpp \
    findh vcgce ttf applydnf applysp applyst applyii applysc applyex prunett gentc writett writetc exporttt";

pub enum Input {
    Text(String),
    /// Ctrl-C
    Cancelled,
    End,
}

pub struct Editor {
    lines: rustyline::Editor<Names, FileHistory>,
    history: Option<PathBuf>,
    is_interactive: bool,
    /// Lines of a script that have been read ahead.
    pending: VecDeque<String>,
}

impl Editor {
    pub fn new() -> Result<Editor, Failure> {
        let config = Config::builder().completion_type(CompletionType::List);
        let config = config.max_history_size(HISTORY_LENGTH).map_err(unreadable)?.build();
        let mut lines = rustyline::Editor::with_config(config).map_err(unreadable)?;
        let is_interactive = std::io::stdin().is_terminal();
        let history = std::env::home_dir().map(|home| home.join(".setcert_history"));
        let history = history.filter(|_| is_interactive);
        if let Some(path) = &history {
            // There is none on the first run.
            let _ = lines.load_history(path);
        }
        Ok(Editor { lines, history, is_interactive, pending: VecDeque::new() })
    }

    pub fn is_interactive(&self) -> bool {
        self.is_interactive
    }

    pub fn complete_names_of(&mut self, document: &Document) {
        let program = Program::new(document);
        let predicates = program.signatures().map(|(name, _)| printable(&quote_atom(name)));
        let constraints =
            table().constraints.keys().flat_map(|name| [name.clone(), format!("n{name}")]);
        let names = predicates.chain(constraints).chain(KEYWORDS.split(' ').map(String::from));
        self.lines.set_helper(Some(Names(names.collect())));
    }

    /// Lines up to a full stop. An empty line or the end of the input also ends an unfinished one.
    pub fn sentence(&mut self) -> Result<Input, Failure> {
        let mut text = String::new();
        loop {
            let line = match self.line(if text.is_empty() { "?- " } else { "|  " })? {
                Input::Text(line) => line,
                Input::End if !text.is_empty() => break,
                other => return Ok(other),
            };
            text = if text.is_empty() { line.clone() } else { format!("{text}\n{line}") };
            if parse_items(&text, 0).is_ok_and(|items| items.is_empty()) {
                text.clear();
            } else if is_finished(&text) || self.is_interactive && line.trim().is_empty() {
                break;
            }
        }
        self.remember(&text);
        Ok(Input::Text(text))
    }

    /// The reply to a question, which is empty if it is cancelled.
    pub fn reply(&mut self, question: &str) -> Result<String, Failure> {
        Ok(match self.line(question)? {
            Input::Text(line) => line.trim().to_lowercase(),
            Input::Cancelled | Input::End => String::new(),
        })
    }

    fn line(&mut self, prompt: &str) -> Result<Input, Failure> {
        if !self.is_interactive {
            return self.script_line().map(|line| line.map_or(Input::End, Input::Text));
        }
        match self.lines.readline(prompt) {
            Ok(line) => Ok(Input::Text(line)),
            Err(ReadlineError::Interrupted) => Ok(Input::Cancelled),
            Err(ReadlineError::Eof) => Ok(Input::End),
            Err(error) => Err(unreadable(error)),
        }
    }

    /// A script may be in any encoding that a file may. One in UTF-16 is read whole.
    fn script_line(&mut self) -> Result<Option<String>, Failure> {
        let (mut input, mut bytes) = (std::io::stdin().lock(), Vec::new());
        if self.pending.is_empty() {
            input.read_until(b'\n', &mut bytes).map_err(unreadable)?;
            if bytes.contains(&0) || bytes.starts_with(b"\xff\xfe") {
                input.read_to_end(&mut bytes).map_err(unreadable)?;
            }
            self.pending.extend(decode(&bytes).map_err(unreadable)?.lines().map(String::from));
        }
        Ok(self.pending.pop_front())
    }

    /// Saves at once, so that nothing is lost however the program ends.
    fn remember(&mut self, text: &str) {
        let _ = self.lines.add_history_entry(text.trim_end());
        if let Some(path) = &self.history
            && let Err(error) = self.lines.append_history(path)
        {
            diagnostics::note(&format!("the history is not saved in {}: {error}", path.display()));
            self.history = None;
        }
    }
}

fn unreadable(error: impl std::fmt::Display) -> Failure {
    Failure::new(format!("cannot read the input: {error}"))
}

fn is_finished(text: &str) -> bool {
    let last_line = text.lines().last().unwrap_or_default();
    let before_comment = last_line.split('%').next().unwrap_or_default();
    BARE_COMMANDS.contains(&text.trim())
        || before_comment.trim_end().ends_with('.')
        || parse_items(text, 0).is_ok()
        || parse_items(&format!("?- {text}"), 0).is_ok()
}

/// Completes the names of predicates, and of files after a quote.
struct Names(BTreeSet<String>);

impl Completer for Names {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..end];
        if before.matches(['\'', '"']).count() % 2 == 1 {
            return FilenameCompleter::new().complete_path(line, end);
        }
        let start = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        let names = self.0.iter().filter(|name| name.starts_with(&before[start..]));
        let pair = |name: &String| Pair { display: name.clone(), replacement: name.clone() };
        Ok((start, names.map(pair).collect()))
    }
}

impl rustyline::Helper for Names {}
impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl rustyline::hint::Hinter for Names {
    type Hint = String;
}
