//! The tests of the mutated copy, and which mutants each of them reaches.

use crate::Result;
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// A mutant that loops or eats memory meets these limits, and counts as caught.
const LIMITED: &str =
    "ulimit -t $2; ulimit -v 3000000; ulimit -c 0; \"$0\" --exact \"$1\" && times";
/// A test may take this many times the CPU time that it does with no mutant, and a second at least.
const SLOWDOWN: u32 = 20;

struct Test {
    program: PathBuf,
    name: String,
    time: Duration,
    reached: HashSet<usize>,
}

/// At the start, the quickest test comes first.
pub struct Suite(Vec<Test>);

impl Suite {
    pub fn build(copy: &Path) -> Result<Suite> {
        let mut tests = Vec::new();
        for program in build_programs(copy)? {
            let listing = String::from_utf8(Command::new(&program).arg("--list").output()?.stdout)?;
            for name in listing.lines().filter_map(|line| line.strip_suffix(": test")) {
                tests.push(Test::measure(&program, name, &copy.join("reached.txt"))?);
            }
        }
        tests.sort_by_key(|test| test.time);
        Ok(Suite(tests))
    }

    /// A test that catches a mutant moves to the front, since it is likely to catch the next.
    pub fn passes_with(&mut self, mutant: usize) -> Result<bool> {
        for (at, test) in self.0.iter().enumerate().filter(|it| it.1.reached.contains(&mutant)) {
            let seconds = (SLOWDOWN * test.time).as_secs() + 1;
            let mut run = limited(&test.program, &test.name, seconds);
            if !run.env("SETCERT_MUTANT", mutant.to_string()).output()?.status.success() {
                self.0[..=at].rotate_right(1);
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Test {
    fn measure(program: &Path, name: &str, notes: &Path) -> Result<Test> {
        fs::write(notes, "")?;
        let output = limited(program, name, 60).env("SETCERT_REACHED", notes).output()?;
        if !output.status.success() {
            return Err(format!("the test {name} fails without a mutant").into());
        }
        let notes = fs::read_to_string(notes)?;
        let reached = notes.lines().filter_map(|it| it.parse().ok());
        let time = cpu_time(&String::from_utf8_lossy(&output.stdout)).ok_or("no time is given")?;
        Ok(Test { program: program.into(), name: name.into(), time, reached: reached.collect() })
    }
}

/// Reads the last line of the shell's `times`, such as `0m0.25s 0m0.01s`.
fn cpu_time(printed: &str) -> Option<Duration> {
    let read = |time: &str| {
        let (minutes, seconds) = time.strip_suffix('s')?.split_once('m')?;
        let [minutes, seconds] = [minutes, seconds].map(|it| it.replace(',', ".").parse::<f64>());
        Some(Duration::from_secs_f64(60.0 * minutes.ok()? + seconds.ok()?))
    };
    printed.lines().last()?.split(' ').map(read).sum()
}

fn limited(program: &Path, test: &str, seconds: u64) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", LIMITED]).arg(program).args([test, &seconds.to_string()]);
    command.env("RUST_BACKTRACE", "0");
    command
}

fn build_programs(copy: &Path) -> Result<Vec<PathBuf>> {
    let arguments =
        "test --test * --all-features --no-run --target-dir target --color never".split(' ');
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
