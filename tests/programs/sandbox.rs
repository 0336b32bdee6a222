//! A temporary folder in which the programs run.

use assert_cmd::Command;
use serde_json::Value;
use setcert_certificate::format::Certificate;
use std::path::PathBuf;
use tempfile::TempDir;

pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn example(name: &str) -> String {
    format!("{}/../examples/{name}", env!("CARGO_MANIFEST_DIR"))
}

impl Sandbox {
    /// With these files, each as its name and its text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Sandbox(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn setcert(&self, arguments: &[&str]) -> Run {
        self.setcert_reading("", arguments)
    }

    pub fn setcert_reading(&self, input: &str, arguments: &[&str]) -> Run {
        self.run(env!("CARGO_BIN_EXE_tested-setcert"), input, arguments)
    }

    pub fn check(&self, arguments: &[&str]) -> Run {
        self.run(env!("CARGO_BIN_EXE_tested-setcert-check"), "", arguments)
    }

    /// Checks a changed copy of a certificate.
    pub fn check_forged(&self, name: &str, forge: impl FnOnce(&mut Certificate)) -> Run {
        let mut certificate = Certificate::decode(&self.read(name)).unwrap();
        forge(&mut certificate);
        self.write("forged.cert", certificate.encode().unwrap());
        self.check(&["forged.cert"])
    }

    fn run(&self, program: &str, input: &str, arguments: &[&str]) -> Run {
        let mut command = Command::new(program);
        let output =
            command.args(arguments).current_dir(&self.0).write_stdin(input).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "standard output lacks {text:?}: {self:#?}");
        self
    }

    #[track_caller]
    pub fn reports(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "standard error lacks {text:?}: {self:#?}");
        self
    }

    /// Standard output, which must have one JSON object a line.
    pub fn objects(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One field of each object.
    pub fn column(&self, field: &str) -> Vec<Value> {
        self.objects().iter().map(|object| object[field].clone()).collect()
    }
}
