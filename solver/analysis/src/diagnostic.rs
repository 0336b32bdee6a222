//! What is said about a place in the text.

use setcert_certificate::syntax::{Error, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    /// Something is ignored that could not have changed a verdict.
    Note,
}

/// The likely repair: this text in the place of that span.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    /// Other places that it is about.
    pub notes: Vec<(Span, String)>,
    pub fix: Option<Fix>,
}

impl Severity {
    pub fn word(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        }
    }
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Error, ..Self::warning(span, message) }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        let (severity, message) = (Severity::Warning, message.into());
        Diagnostic { severity, span, message, notes: Vec::new(), fix: None }
    }

    pub fn with_fix(self, span: Span, text: impl Into<String>) -> Self {
        Diagnostic { fix: Some(Fix { span, text: text.into() }), ..self }
    }

    pub fn with_note(mut self, span: Span, message: impl Into<String>) -> Self {
        self.notes.push((span, message.into()));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl From<Error> for Diagnostic {
    fn from(Error { message, span }: Error) -> Self {
        Diagnostic::error(span, message)
    }
}
