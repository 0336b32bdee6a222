//! Mutation testing of the checker: builds a copy that holds every mutant, and runs for each the
//! tests that reach it. It fails unless the survivors are just those that `equivalent.txt` explains.
//!
//! With `--survivors`, only the survivors of the last run are tried.

mod schema;
mod suite;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};
use suite::Suite;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const MUTATED: [&str; 2] = ["certificate/src/", "checker/src/"];
/// These only count work, and stop it.
const SPARED: [&str; 2] = ["certificate/src/budget.rs", "checker/src/budget.rs"];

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
        if MUTATED.iter().any(|prefix| name.starts_with(prefix)) && !SPARED.contains(&&*name) {
            text = schema::instrument(
                name.split_once("src/").map_or("", |it| it.1),
                &text,
                &mut mutants,
            )?;
        }
        if name.ends_with("src/lib.rs") {
            text += schema::SWITCH;
        }
        update(&copy.join(&path), &text)?;
    }
    let manifest = fs::read_to_string(root.join("Cargo.toml"))?;
    let (before, rest) =
        manifest.split_once("members = [").ok_or("the workspace has no members")?;
    let (_, after) = rest.split_once(']').ok_or("the list of members has no end")?;
    let members = r#"members = ["certificate", "checker"]"#;
    update(&copy.join("Cargo.toml"), &[before, members, after].concat())?;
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

fn run() -> Result<bool> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let copy = root.join("target/mutants");
    let mutants = instrument(&root, &copy)?;
    let mut suite = Suite::build(&copy)?;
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
        if suite.passes_with(number)? {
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
    let mut stale: Vec<_> =
        equivalent.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    for survivor in &survivors {
        stale.iter().position(|line| line == survivor).map(|at| stale.remove(at));
    }
    stale.iter().for_each(|line| println!("listed, but no survivor: {line}"));
    let (caught, harmless) = (tried - survivors.len(), survivors.len() - open);
    println!("{tried} mutants: {caught} caught, {harmless} listed as equivalent, {open} open");
    Ok(open == 0 && stale.is_empty())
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
