//! The files and clauses that the prompt has loaded.

use crate::shell::{Failure, input};
use setcert_certificate::syntax::Document;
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
        Origin::File(if name == "-" { Path::new(".").join(name) } else { name.into() })
    }
}

#[derive(Default)]
pub struct Loaded {
    origins: Vec<Origin>,
    pub document: Document,
}

impl Loaded {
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
        *self = Loaded { origins, document };
        Ok(())
    }
}
