//! The files and clauses that the prompt has loaded.

use crate::shell::{Failure, files, input};
use setcert_certificate::syntax::{Document, quote_atom};
use std::path::{Path, PathBuf};

#[derive(Clone, PartialEq)]
pub enum Origin {
    File(PathBuf),
    /// Clauses or directives typed at the prompt.
    Text(String),
}

impl Origin {
    /// `-` names a file here, since standard input is the prompt's.
    pub fn file(name: &str) -> Origin {
        if name.starts_with("setloglib") {
            // The reader knows where {log}'s own libraries are.
            return Origin::Text(format!(":- add_lib({}).", quote_atom(name)));
        }
        Origin::File(if name == "-" { Path::new(".").join(name) } else { name.into() })
    }
}

#[derive(Default)]
pub struct Loaded {
    origins: Vec<Origin>,
    pub document: Document,
}

impl Loaded {
    /// Keeps only the directives that were typed, such as those that load the library.
    pub fn forget_clauses(&mut self) {
        self.origins
            .retain(|it| matches!(it, Origin::Text(text) if text.trim_start().starts_with(":-")));
    }

    /// Reads everything again, and then `origin`. After a failure all stays as it was.
    pub fn reload_with(&mut self, origin: Option<Origin>) -> Result<(), Failure> {
        let mut origins = self.origins.clone();
        origins.retain(|known| Some(known) != origin.as_ref());
        origins.extend(origin);
        let mut document = Document::default();
        for origin in &origins {
            let outcome = match origin {
                Origin::File(path) => document.load_file(path),
                Origin::Text(text) => document.load_text("<prompt>", text.clone()),
            };
            outcome.map_err(|error| input::load_failure(&document, error))?;
        }
        document.loaded.iter().for_each(|path| files::protect(path));
        *self = Loaded { origins, document };
        Ok(())
    }
}
