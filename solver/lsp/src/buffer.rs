//! An editor's text, and places in it as the protocol counts them: in lines and UTF-16 units.

use lsp_types::{Location, Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use setcert_analysis::{Diagnostic, explained};
use setcert_certificate::syntax::{Document, LoadError, Span};

const IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

#[derive(Clone)]
pub struct Buffer {
    pub uri: Uri,
    pub version: i32,
    text: String,
}

impl Buffer {
    pub fn new(uri: Uri, version: i32, text: &str) -> Self {
        Buffer { uri, version, text: text.replace("\r\n", "\n").replace('\r', "\n") }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// What reads before the first error, and that error. The buffer is the document's first file.
    pub fn read(&self) -> (Document, Option<Diagnostic>) {
        let path = self
            .uri
            .as_str()
            .strip_prefix("file://")
            .map(|it| percent_decode_str(it).decode_utf8_lossy());
        // On Windows, a drive follows the slash.
        let name = path
            .as_deref()
            .map_or("untitled", |it| if cfg!(windows) { it.trim_start_matches('/') } else { it });
        let mut document = Document::default();
        // A file that consults this one back must not bring in its saved text.
        document
            .loaded
            .extend(std::path::Path::new(name).canonicalize().ok().filter(|_| path.is_some()));
        let error = document.load_text(name, self.text.clone()).err().map(|error| match error {
            LoadError::Syntax(error) => explained(error, &document),
            LoadError::Io(message) => Diagnostic::error(Span::default(), message),
        });
        (document, error)
    }

    pub fn offset(&self, position: Position) -> usize {
        let start: usize =
            self.text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
        let mut units = 0;
        let before = self.text[start..].chars().take_while(|letter| {
            units += letter.len_utf16();
            *letter != '\n' && units <= position.character as usize
        });
        start + before.map(char::len_utf8).sum::<usize>()
    }

    /// There is none in the library, which has no file.
    pub fn location(&self, document: &Document, span: Span) -> Option<Location> {
        let uri = match span.file {
            0 => self.uri.clone(),
            file => {
                let path = std::path::Path::new(&document.files.get(file as usize)?.name)
                    .canonicalize()
                    .ok()?;
                format!("file://{}", utf8_percent_encode(path.to_str()?, IN_PATH)).parse().ok()?
            }
        };
        Some(Location { uri, range: range(document, span) })
    }
}

pub fn range(document: &Document, span: Span) -> Range {
    let position = |start| {
        let place = document.locate(Span { start, ..span });
        let units: usize =
            place.source_line.chars().take(place.column - 1).map(char::len_utf16).sum();
        Position::new(place.line as u32 - 1, units as u32)
    };
    Range::new(position(span.start), position(span.end))
}
