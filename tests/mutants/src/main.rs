//! Mutation testing of the checker: builds a copy that holds every mutant, and runs the checker's
//! tests once for each. It fails if a mutant survives that `equivalent.txt` does not account for.
//!
//! With `--survivors`, only the survivors of the last run are tried.

mod schema;

use std::error::Error;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const MUTATED: [&str; 15] = [
    "certificate/src/elaborate/",
    "certificate/src/expressions/",
    "certificate/src/forms.rs",
    "certificate/src/machine/",
    "certificate/src/program.rs",
    "certificate/src/surroundings.rs",
    "checker/src/reading.rs",
    "certificate/src/pool.rs",
    "checker/src/audit.rs",
    "checker/src/derivation/",
    "checker/src/evaluate/",
    "checker/src/kernel/",
    "checker/src/model.rs",
    "checker/src/tables/",
    "checker/src/verdict.rs",
];

/// A mutant that loops or eats memory meets these limits, and counts as caught.
const LIMITED: &str = "ulimit -t 3; ulimit -v 3000000; ulimit -c 0; exec \"$0\" --test-threads 1";

/// Copies the two trusted crates, and describes the mutants in the copy.
fn instrument(root: &Path, copy: &Path) -> Result<Vec<String>> {
    let (mut mutants, mut pending) =
        (Vec::new(), vec![PathBuf::from("checker"), "certificate".into(), "allocator".into()]);
    while let Some(path) = pending.pop() {
        if root.join(&path).is_dir() {
            fs::create_dir_all(copy.join(&path))?;
            for entry in root.join(&path).read_dir()? {
                pending.push(path.join(entry?.file_name()));
            }
            pending.sort_by(|one, other| other.cmp(one));
            continue;
        }
        let (name, mut text) = (path.to_string_lossy(), fs::read_to_string(root.join(&path))?);
        if MUTATED.iter().any(|prefix| name.starts_with(prefix)) {
            text = schema::instrument(
                name.split_once("src/").map_or("", |it| it.1),
                &text,
                &mut mutants,
            )?;
        } else if name.ends_with("src/lib.rs") {
            text += schema::SWITCH;
        }
        update(&copy.join(&path), &text)?;
    }
    let manifest = fs::read_to_string(root.join("Cargo.toml"))?;
    let (before, rest) =
        manifest.split_once("members = [").ok_or("the workspace has no members")?;
    let (_, after) = rest.split_once(']').ok_or("the list of members has no end")?;
    update(&copy.join("Cargo.toml"), &format!("{before}members = [\"checker\"]{after}"))?;
    fs::copy(root.join("Cargo.lock"), copy.join("Cargo.lock"))?;
    Ok(mutants)
}

/// An unchanged file keeps its date, and so is not compiled again.
fn update(path: &Path, text: &str) -> Result<()> {
    if !fs::read_to_string(path).is_ok_and(|old| old == text) {
        fs::write(path, text)?;
    }
    Ok(())
}

fn build_tests(copy: &Path) -> Result<Vec<PathBuf>> {
    let arguments =
        ["test", "--test", "*", "--no-run", "--target-dir", "target", "--color", "never"];
    let mut cargo = Command::new("cargo");
    let output = cargo.args(arguments).env("RUSTFLAGS", "-Awarnings").current_dir(copy).output()?;
    let messages = String::from_utf8(output.stderr)?;
    if !output.status.success() {
        return Err(messages.into());
    }
    let programs = messages.lines().filter(|line| line.trim().starts_with("Executable"));
    Ok(programs
        .filter_map(|line| Some(copy.join(line.rsplit_once('(')?.1.strip_suffix(')')?)))
        .collect())
}

fn passes(programs: &[PathBuf], mutant: &str) -> Result<bool> {
    for program in programs {
        let mut command = Command::new("sh");
        command.args(["-c", LIMITED]).arg(program).env("SETCERT_MUTANT", mutant);
        let mut child = command
            .env("RUST_BACKTRACE", "0")
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let mut lines = BufReader::new(child.stdout.take().ok_or("there is no output")?).lines();
        if lines.any(|line| line.is_ok_and(|line| line.ends_with("FAILED"))) {
            child.kill()?;
        }
        if !child.wait()?.success() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn run() -> Result<bool> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let copy = root.join("target/mutants");
    let mutants = instrument(&root, &copy)?;
    let programs = build_tests(&copy)?;
    if !passes(&programs, "none")? {
        return Err("the tests fail without a mutant".into());
    }
    let record = copy.join("survivors.txt");
    let earlier = env::args()
        .any(|it| it == "--survivors")
        .then(|| fs::read_to_string(&record))
        .transpose()?;
    let equivalent = fs::read_to_string(root.join("tests/mutants/equivalent.txt"))?;
    let is_in = |list: &str, mutant: &str| list.lines().any(|line| line == mutant);
    let (mut tried, mut survivors, mut open) = (0, Vec::new(), 0);
    for (number, mutant) in mutants.iter().enumerate() {
        if earlier.as_ref().is_some_and(|list| !is_in(list, mutant)) {
            continue;
        }
        tried += 1;
        if passes(&programs, &number.to_string())? {
            survivors.push(mutant.as_str());
            // Two mutants may have one description, and then each needs its line.
            let alike = survivors.iter().filter(|it| *it == mutant).count();
            if equivalent.lines().filter(|line| line == mutant).count() < alike {
                open += 1;
                println!("{mutant}");
            }
        }
    }
    fs::write(record, survivors.join("\n"))?;
    let (caught, harmless) = (tried - survivors.len(), survivors.len() - open);
    println!("{tried} mutants: {caught} caught, {harmless} listed as equivalent, {open} open");
    Ok(open == 0)
}

fn main() -> ExitCode {
    match run() {
        Ok(is_clean) => ExitCode::from(u8::from(!is_clean)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
