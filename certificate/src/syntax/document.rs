//! The files of one run, with their includes followed.

use super::operators::Operators;
use super::{Ast, Error, Item, ItemKind, Kind, Span, decode};
use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

const LIBRARY: &str =
    concat!(include_str!("../../library.slog"), include_str!("../../library-setlog.slog"));
/// The library files that come with {log}. Ours stands in for one that is not there.
const LIBRARY_NAMES: [&str; 3] = ["setloglib", "setloglib_tc", "setloglibIntervals"];
const MAX_FILE_MEGABYTES: u64 = 64;

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    pub is_library: bool,
}

/// Items in the order read. An include comes after the clauses and directives that it names.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// Indexed by [`Span::file`]. A file that failed to parse is here too, to locate its error.
    pub files: Vec<SourceFile>,
    pub items: Vec<Item>,
    /// The positions of the items that declare operators.
    pub(crate) operator_items: Vec<usize>,
    pub operators: Operators,
    /// The files that have been read.
    pub loaded: HashSet<PathBuf>,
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
        let is_new = path.canonicalize().map_or(true, |path| self.loaded.insert(path));
        Ok(self.splice(&name, text, |item| is_new || is_goal(item))?)
    }

    /// Loads a text as if it were the file `name`.
    pub fn load_text(&mut self, name: &str, text: String) -> Result<(), LoadError> {
        Ok(self.splice(name, text, |_| true)?)
    }

    /// A document of one item for each text, in which no include is followed. This one must be such
    /// a document too: where it has the same text in the same place, its tree is kept.
    pub(crate) fn with_items(self, texts: &[String]) -> Result<Document, Error> {
        let mut document = Document::default();
        document.files.reserve(texts.len());
        document.items.reserve(texts.len());
        let mut earlier = self.files.into_iter().zip(self.items);
        for text in texts {
            // Operators could make another tree of the same text.
            let is_plain = self.operator_items.is_empty() && document.operator_items.is_empty();
            let item = match earlier.next() {
                Some((file, item)) if is_plain && file.text == *text => {
                    document.files.push(file);
                    item
                }
                _ => document.only_item(text)?,
            };
            document.push(item)?;
        }
        Ok(document)
    }

    fn only_item(&mut self, text: &str) -> Result<Item, Error> {
        let file = self.add_file("certificate", text.into());
        let item = self.operators.item(text, file, 0)?;
        item.filter(|item| self.operators.item(text, file, item.span.end) == Ok(None)).ok_or_else(
            || Error::new(Span::default(), "expected exactly one clause or declaration"),
        )
    }

    /// Reads a goal under this document's operators. Its spans belong to no file.
    pub fn parse_goal(&self, text: &str) -> Result<Ast, Error> {
        self.operators.term(text, u32::MAX)
    }

    /// The same for clauses and directives, which are not obeyed.
    pub fn parse_items(&self, text: &str) -> Result<Vec<Item>, Error> {
        self.operators.items(text, u32::MAX)
    }

    pub fn is_library(&self, span: Span) -> bool {
        self.files.get(span.file as usize).is_some_and(|file| file.is_library)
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

    fn add_file(&mut self, name: &str, text: String) -> u32 {
        self.files.push(SourceFile { name: name.into(), text, is_library: false });
        self.files.len() as u32 - 1
    }

    fn push(&mut self, item: Item) -> Result<(), Error> {
        if let ItemKind::Directive(directive) = &item.kind
            && self.operators.declare(directive)?
        {
            self.operator_items.push(self.items.len());
        }
        self.items.push(item);
        Ok(())
    }

    /// Items are read one by one, since each may bring operators for the next.
    fn splice(
        &mut self,
        name: &str,
        text: String,
        keep: impl Fn(&Item) -> bool,
    ) -> Result<(), Error> {
        let (file, mut from) = (self.add_file(name, text), 0);
        while let Some(item) = self.operators.item(&self.files[file as usize].text, file, from)? {
            from = item.span.end;
            if !keep(&item) {
                continue;
            }
            let (mut commands, is_directive) =
                (Vec::new(), matches!(item.kind, ItemKind::Directive(_)));
            if let ItemKind::Directive(body) | ItemKind::Clause { body: Some(body), .. } =
                &item.kind
            {
                body.each_conjunct(&mut |part| {
                    commands.extend(part.as_call().filter(|it| is_directive || it.1.is_empty()))
                });
            }
            for command in commands {
                match command {
                    ("consult" | "add_lib", [file]) | ("consult", [file, _]) => {
                        self.include(file, Path::new(name))?
                    }
                    ("consult_lib", []) => self.include_library()?,
                    _ => {}
                }
            }
            self.push(item)?;
        }
        Ok(())
    }

    fn include_library(&mut self) -> Result<(), Error> {
        if !self.files.iter().any(|file| file.is_library) {
            let file = self.add_file("<library>", LIBRARY.into());
            self.files[file as usize].is_library = true;
            self.items.extend(super::parse_items(LIBRARY, file)?);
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
        if LIBRARY_NAMES.iter().any(|it| path.file_stem() == Some(it.as_ref())) && !path.exists() {
            return self.include_library();
        }
        let name = path.display().to_string();
        let identity = path.canonicalize().map_err(|cause| fail(unreadable(&name, cause)))?;
        // Reading a device or a pipe might never end.
        if !identity.is_file() {
            return Err(fail(unreadable(&name, "it is not a regular file")));
        }
        if !self.loaded.insert(identity) {
            return Ok(());
        }
        self.splice(&name, read(&name, File::open(&path)).map_err(fail)?, |item| !is_goal(item))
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
