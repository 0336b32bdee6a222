//! Output files, which appear whole or not at all.

use super::{Failure, interrupt};
use setcert_certificate::format::Certificate;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};

/// Writes a temporary file beside `path`, and renames it.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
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
pub struct CertificateFolder(Option<PathBuf>);

impl CertificateFolder {
    pub fn create(folder: Option<PathBuf>) -> Result<Self, Failure> {
        if let Some(folder) = &folder {
            std::fs::create_dir_all(folder).map_err(|error| {
                Failure::new(format!("cannot create the folder {}: {error}", folder.display()))
            })?;
        }
        Ok(CertificateFolder(folder))
    }

    /// Writes `NAME.cert` and gives its path, unless no folder was asked for. Any name is safe.
    pub fn write(&self, name: &str, certificate: &Certificate) -> Result<Option<String>, Failure> {
        let Some(folder) = &self.0 else { return Ok(None) };
        let path = folder.join(file_stem(name) + ".cert");
        write_atomically(&path, &certificate.encode().map_err(Failure::new)?)?;
        Ok(Some(path.display().to_string()))
    }
}

/// A plain name stays as it is. Any other gets a hash, which keeps different names apart.
fn file_stem(name: &str) -> String {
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
