//! The files of one run, with their includes followed.

use super::{Ast, Error, Item, ItemKind, Kind, Span, decode, parse_items, parse_term};
use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

const LIBRARY: &str = include_str!("../../library.slog");
const MAX_FILE_MEGABYTES: u64 = 64;

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    pub is_library: bool,
}

/// Items in the order read. An include is replaced by the clauses and directives that it names.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// Indexed by [`Span::file`]. A file that failed to parse is here too, to locate its error.
    pub files: Vec<SourceFile>,
    pub items: Vec<Item>,
    loaded: HashSet<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoadError {
    /// The message names the file.
    Io(String),
    Syntax(Error),
}

impl From<Error> for LoadError {
    fn from(error: Error) -> Self {
        Self::Syntax(error)
    }
}

/// Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
    pub source_line: &'a str,
}

impl Document {
    /// Loads a file, or standard input for `-`. A file that is loaded already adds only its goals.
    pub fn load_file(&mut self, path: &Path) -> Result<(), LoadError> {
        if path == Path::new("-") {
            let text = read("<stdin>", Ok(std::io::stdin())).map_err(LoadError::Io)?;
            return self.load_text("<stdin>", text);
        }
        let name = path.display().to_string();
        let text = read(&name, File::open(path)).map_err(LoadError::Io)?;
        let mut items = self.parse(&name, text, false)?;
        if path.canonicalize().is_ok_and(|path| !self.loaded.insert(path)) {
            items.retain(is_goal);
        }
        Ok(self.splice(items, path)?)
    }

    /// Loads a text as if it were the file `name`.
    pub fn load_text(&mut self, name: &str, text: String) -> Result<(), LoadError> {
        let items = self.parse(name, text, false)?;
        Ok(self.splice(items, Path::new(name))?)
    }

    /// Reads a goal that is in no file, and keeps its text. The goal does not join `items`.
    pub fn add_goal(&mut self, name: &str, text: &str) -> Result<Ast, Error> {
        self.files.push(SourceFile { name: name.into(), text: text.into(), is_library: false });
        parse_term(text, self.files.len() as u32 - 1)
    }

    /// The text of a span, which must come from this document.
    pub fn text(&self, span: Span) -> &str {
        let file = self.files.get(span.file as usize);
        file.and_then(|file| file.text.get(span.start as usize..span.end as usize)).unwrap_or("")
    }

    /// Where a span starts.
    pub fn locate(&self, span: Span) -> Location<'_> {
        let file = self.files.get(span.file as usize);
        let (name, text) = file.map_or(("", ""), |file| (&file.name, &file.text));
        let before = text.get(..span.start as usize).unwrap_or(text);
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Location {
            file: name,
            line: before.bytes().filter(|byte| *byte == b'\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            source_line: text[line_start..].lines().next().unwrap_or(""),
        }
    }

    fn parse(&mut self, name: &str, text: String, is_library: bool) -> Result<Vec<Item>, Error> {
        let items = parse_items(&text, self.files.len() as u32);
        self.files.push(SourceFile { name: name.into(), text, is_library });
        items
    }

    fn splice(&mut self, items: Vec<Item>, includer: &Path) -> Result<(), Error> {
        for item in items {
            let directive = match &item.kind {
                ItemKind::Directive(directive) => directive.as_call(),
                _ => None,
            };
            match directive {
                Some(("consult" | "add_lib", [file])) => self.include(file, includer)?,
                Some(("consult_lib", [])) if self.files.iter().any(|file| file.is_library) => {}
                Some(("consult_lib", [])) => {
                    let library = self.parse("<library>", LIBRARY.into(), true)?;
                    self.items.extend(library);
                }
                _ => self.items.push(item),
            }
        }
        Ok(())
    }

    fn include(&mut self, file: &Ast, includer: &Path) -> Result<(), Error> {
        let fail = |message| Error::new(file.span, message);
        let relative = match &file.kind {
            Kind::Str(name) => name,
            Kind::Compound(name, arguments) if arguments.is_empty() => name,
            _ => return Err(fail("expected a file name in quotes".into())),
        };
        let path = includer.parent().unwrap_or(Path::new("")).join(relative);
        let name = path.display().to_string();
        let identity = path.canonicalize().map_err(|cause| fail(unreadable(&name, cause)))?;
        // Reading a device or a pipe might never end.
        if !identity.is_file() {
            return Err(fail(unreadable(&name, "it is not a regular file")));
        }
        if !self.loaded.insert(identity) {
            return Ok(());
        }
        let mut items = self.parse(&name, read(&name, File::open(&path)).map_err(fail)?, false)?;
        items.retain(|item| !is_goal(item));
        self.splice(items, &path)
    }
}

fn is_goal(item: &Item) -> bool {
    matches!(item.kind, ItemKind::Goal(_))
}

fn unreadable(name: &str, cause: impl std::fmt::Display) -> String {
    format!("cannot read {}: {cause}", super::quote_string(name))
}

fn read(name: &str, source: std::io::Result<impl Read>) -> Result<String, String> {
    let limit = MAX_FILE_MEGABYTES << 20;
    let mut bytes = Vec::new();
    let size = source.and_then(|source| source.take(limit + 1).read_to_end(&mut bytes));
    if size.map_err(|cause| unreadable(name, cause))? as u64 > limit {
        return Err(unreadable(name, format!("it is larger than {MAX_FILE_MEGABYTES} MB")));
    }
    decode(&bytes).map_err(|cause| unreadable(name, cause))
}
