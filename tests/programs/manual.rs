//! Runs the commands in the README and the manual, and compares what they print.
//!
//! Each page starts in a folder with a copy of `examples/`. A block with `title="FILE"` writes that
//! file, or edits it if it is a `diff`. In a `console` block, the lines after `$ COMMAND` are its
//! output: `...` stands for any lines, and a command with no lines may print anything.

use crate::sandbox::{Sandbox, example};
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::{Command, Stdio};

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        [line, rest @ ..] => {
            printed.first().is_some_and(|it| it.trim_end() == *line) && matches(rest, &printed[1..])
        }
    }
}

fn patched(mut text: String, diff: &str) -> String {
    for hunk in diff.split("\n\n") {
        let side = |sign| {
            hunk.lines()
                .filter_map(|it| it.strip_prefix([sign, ' ']))
                .collect::<Vec<_>>()
                .join("\n")
        };
        assert!(text.contains(&side('-')), "{hunk}");
        text = text.replacen(&side('-'), &side('+'), 1);
    }
    text
}

/// Gives how many commands were run, and a complaint for each that went otherwise.
fn run_page(page: &Path) -> (usize, Vec<String>) {
    let (sandbox, text) = (Sandbox::with(&[]), std::fs::read_to_string(page).unwrap());
    std::fs::create_dir(sandbox.path("bin")).unwrap();
    symlink(env!("CARGO_BIN_EXE_tested-setcert"), sandbox.path("bin/setcert")).unwrap();
    symlink(env!("CARGO_BIN_EXE_tested-setcert-check"), sandbox.path("bin/setcert-check")).unwrap();
    assert!(
        Command::new("cp")
            .args(["-r", &example("")])
            .arg(sandbox.path("examples"))
            .status()
            .unwrap()
            .success()
    );
    let path = format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap());
    let (mut count, mut complaints) = (0, Vec::new());
    for (kind, block) in text.split("\n```").skip(1).step_by(2).filter_map(|it| it.split_once('\n'))
    {
        match kind.strip_suffix('"').and_then(|it| it.split_once(" title=\"")) {
            Some(("diff", name)) => {
                sandbox.write(name, patched(String::from_utf8(sandbox.read(name)).unwrap(), block))
            }
            Some((_, name)) => sandbox.write(name, format!("{block}\n")),
            None if kind != "console" => {}
            None => {
                let entries = format!("\n{block}");
                for entry in entries
                    .split("\n$ ")
                    .skip(1)
                    .filter(|it| !it.starts_with("python") && !it.starts_with("why3"))
                {
                    let lines: Vec<_> = entry.lines().collect();
                    let mut shell = Command::new("sh");
                    shell
                        .args(["-c", &format!("exec 2>&1; {}", lines[0])])
                        .env("PATH", &path)
                        .stdin(Stdio::null());
                    let output = shell.current_dir(sandbox.path("")).output().unwrap();
                    let printed = String::from_utf8(output.stdout).unwrap();
                    let is_right = match &lines[1..] {
                        [] => output.status.success(),
                        expected => matches(expected, &printed.lines().collect::<Vec<_>>()),
                    };
                    complaints.extend(
                        (!is_right)
                            .then(|| format!("{}: $ {}\n{printed}", page.display(), lines[0])),
                    );
                    count += 1;
                }
            }
        }
    }
    (count, complaints)
}

#[test]
fn every_command_prints_what_its_page_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = root
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|it| it.unwrap().path())
        .chain([root.join("README.md")]);
    let (counts, complaints): (Vec<_>, Vec<_>) =
        pages.filter(|it| it.extension().unwrap() == "md").map(|it| run_page(&it)).unzip();
    assert!(complaints.concat().is_empty(), "{}", complaints.concat().join("\n"));
    assert!(counts.iter().sum::<usize>() > 20);
}
