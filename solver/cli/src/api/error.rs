//! What is wrong with the input, as data.

use setcert_certificate::syntax::Document;
use setcert_check::internal::printable;
use std::fmt;

/// An error or a warning, at its place. Its `Display` is `FILE:LINE:COLUMN: MESSAGE`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// A file's path, or `<goal>`, or `<clauses 1>` for the first text that was added.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
    /// The wording may change.
    pub message: String,
}

impl Diagnostic {
    pub(super) fn new(document: &Document, found: &setcert_analysis::Diagnostic) -> Self {
        let place = document.locate(found.span);
        let note = |(span, note): &(_, String)| {
            let place = document.locate(*span);
            format!("; at {}:{}:{}, {note}", place.file, place.line, place.column)
        };
        let message = found.message.clone() + &found.notes.iter().map(note).collect::<String>();
        Diagnostic { file: place.file.into(), line: place.line, column: place.column, message }
    }

    /// The warnings, or else the first error.
    pub(super) fn all(
        document: &Document,
        found: &[setcert_analysis::Diagnostic],
    ) -> Result<Vec<Self>, Error> {
        match found.iter().find(|it| it.is_error()) {
            Some(error) => Err(Error::placed(document, error)),
            None => Ok(found.iter().map(|it| Diagnostic::new(document, it)).collect()),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&printable(&format!(
            "{}:{}:{}: {}",
            self.file, self.line, self.column, self.message
        )))
    }
}

/// Why there is no result. A fault in the input is shown with its line and column.
///
/// ```
/// let error = setcert::solve("X in {1} & nonsense(X)").unwrap_err();
/// assert!(error.to_string().starts_with("<goal>:1:12: "));
/// assert_eq!(error.diagnostic().map(|it| it.column), Some(12));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String, Option<Diagnostic>);

impl Error {
    /// The fault and its place, if it is one in the input.
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        self.1.as_ref()
    }

    pub(super) fn unplaced(message: String) -> Self {
        Error(printable(&message), None)
    }

    pub(super) fn placed(document: &Document, error: &setcert_analysis::Diagnostic) -> Self {
        let diagnostic = Diagnostic::new(document, error);
        Error(diagnostic.to_string(), Some(diagnostic))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
