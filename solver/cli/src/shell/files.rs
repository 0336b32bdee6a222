//! Output files, which appear whole or not at all.

use super::{Failure, diagnostics, interrupt};
use setcert_analysis::words::counted;
use setcert_certificate::format::Certificate;
use setcert_check::internal::read_certificate;
use std::cell::RefCell;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

thread_local!(static INPUTS: RefCell<HashSet<PathBuf>> = RefCell::default());

/// No output will replace this file.
pub fn protect(input: &Path) {
    INPUTS.with_borrow_mut(|inputs| {
        inputs.extend(input.canonicalize().ok().filter(|it| it.is_file()))
    });
}

/// Fails if writing there would replace an input. Called before the work, it spares the user a wait.
pub fn refuse_input(path: &Path) -> Result<(), Failure> {
    match path.canonicalize().is_ok_and(|path| INPUTS.with_borrow(|inputs| inputs.contains(&path)))
    {
        true => {
            Err(Failure::new(format!("{} is an input, so it is not overwritten", path.display())))
        }
        false => Ok(()),
    }
}

/// Writes a temporary file beside `path`, and renames it.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    refuse_input(path)?;
    let write = || -> std::io::Result<()> {
        // A rename would replace a device or a pipe, such as /dev/stdout, and not write to it.
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            return std::fs::write(path, bytes);
        }
        let _exit_waits = interrupt::postpone_exit();
        let create = |path: &Path| std::fs::File::create_new(path);
        let folder = path.parent().unwrap_or(Path::new("."));
        let mut file = tempfile::Builder::new().prefix(".setcert-").make_in(folder, create)?;
        file.as_file_mut().write_all(bytes)?;
        file.persist(path)?;
        Ok(())
    };
    write().map_err(|error| Failure::new(format!("cannot write {}: {error}", path.display())))
}

/// Where `--certificates` points, if it was given.
pub struct CertificateFolder(Option<PathBuf>, RefCell<HashSet<PathBuf>>);

impl CertificateFolder {
    pub fn create(folder: Option<PathBuf>) -> Result<Self, Failure> {
        if let Some(folder) = &folder {
            std::fs::create_dir_all(folder).map_err(|error| {
                Failure::new(format!("cannot create the folder {}: {error}", folder.display()))
            })?;
        }
        Ok(CertificateFolder(folder, RefCell::default()))
    }

    pub fn is_wanted(&self) -> bool {
        self.0.is_some()
    }

    /// Writes `NAME.cert` and gives its path, unless no folder was asked for. Any name is safe.
    pub fn write(&self, name: &str, certificate: &Certificate) -> Result<Option<String>, Failure> {
        let Some(folder) = &self.0 else { return Ok(None) };
        let path = folder.join(file_stem(name) + ".cert");
        if path.is_file() && !is_certificate(&path) {
            let message = format!("{} is no certificate, so it is not overwritten", path.display());
            return Err(Failure::new(message));
        }
        write_atomically(&path, &certificate.encode().map_err(Failure::new)?)?;
        self.1.borrow_mut().insert(path.clone());
        Ok(Some(path.display().to_string()))
    }

    /// Removes the certificates of an earlier run that this one has not replaced, and that
    /// `is_stale` picks by their file's stem and their content.
    pub fn remove_stale(
        &self,
        mut is_stale: impl FnMut(&str, &Certificate) -> bool,
    ) -> Result<(), Failure> {
        let Some(folder) = &self.0 else { return Ok(()) };
        let mut removed = 0;
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let (path, name) = (entry.path(), entry.file_name());
            if let Some(stem) = name.to_str().and_then(|name| name.strip_suffix(".cert"))
                && entry.file_type().is_ok_and(|kind| kind.is_file())
                && !self.1.borrow().contains(&path)
                && let Ok(Ok(certificate)) =
                    read_certificate(&path).map(|it| Certificate::decode(&it))
                && is_stale(stem, &certificate)
            {
                let failure =
                    |error| Failure::new(format!("cannot remove {}: {error}", path.display()));
                std::fs::remove_file(&path).map_err(failure)?;
                removed += 1;
            }
        }
        if removed > 0 {
            diagnostics::note(&format!(
                "note: removed {} from {}",
                counted(removed, "stale certificate"),
                folder.display()
            ));
        }
        Ok(())
    }

    /// Removes each `PREFIX-NUMBER.cert` that this run has not written.
    pub fn remove_other_numbers(&self, prefix: &str) -> Result<(), Failure> {
        let number =
            |stem: &str| stem.strip_prefix(prefix)?.strip_prefix('-')?.parse::<usize>().ok();
        self.remove_stale(|stem, _| number(stem).is_some())
    }
}

/// Whether a file starts as a certificate does, however damaged the rest may be.
fn is_certificate(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(8).read_to_end(&mut start));
    read.is_ok() && b"setcert\0".starts_with(&start)
}

/// A plain name stays as it is. Any other gets a hash, which keeps different names apart.
pub fn file_stem(name: &str) -> String {
    const MAX_LETTERS: usize = 50;
    let plain = |(position, letter): (usize, char)| {
        if letter.is_alphanumeric() || letter == '-' && position > 0 { letter } else { '_' }
    };
    let stem: String = name.chars().take(MAX_LETTERS).enumerate().map(plain).collect();
    if stem == name && !stem.is_empty() {
        return stem;
    }
    let mut hasher = DefaultHasher::new();
    name.hash(&mut hasher);
    format!("{stem}.{:016x}", hasher.finish())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_in_the_folder_and_apart() {
        assert_eq!(file_stem("añadir_pi_fits-2"), "añadir_pi_fits-2");
        let long = "𝒳".repeat(400);
        let names = ["../a", "..\\a", "___a", "/a", "", "-a", "a\0", &long, &long[4..]];
        let stems: std::collections::HashSet<_> = names.map(file_stem).into();
        assert_eq!(stems.len(), names.len());
        for stem in stems {
            assert!(!stem.contains(['/', '\\', '\0']) && !stem.contains(".."), "{stem}");
            assert!(stem.len() < 250 && !stem.starts_with('-'), "{stem}");
        }
    }

    #[test]
    fn a_write_replaces_the_file_and_leaves_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("report");
        write_atomically(&path, b"a long first text").unwrap();
        write_atomically(&path, b"second").unwrap();
        assert!(write_atomically(&folder.path().join("absent/report"), b"").is_err());
        assert_eq!(std::fs::read(&path).unwrap(), b"second");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
