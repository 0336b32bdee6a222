//! A full disk, a closed pipe and Ctrl-C each end a run cleanly.
#![cfg(target_os = "linux")]

use crate::sandbox::Sandbox;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

const SETCERT: &str = env!("CARGO_BIN_EXE_tested-setcert");
const CHECK: &str = env!("CARGO_BIN_EXE_tested-setcert-check");

/// Runs a line of shell in which `$0` is the program.
fn start(sandbox: &Sandbox, program: &str, line: &str) -> Child {
    let mut command = Command::new("sh");
    command.args(["-c", line, program]).current_dir(sandbox.path(""));
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn ending(child: Child) -> (Option<i32>, String) {
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_full_standard_output_is_an_error() {
    let sandbox = Sandbox::with(&[]);
    sandbox.setcert(&["solve", "-e", "true", "--certificates", "."]).exits(0);
    for (program, arguments) in
        [(SETCERT, "solve -e true"), (SETCERT, "explain goal-1.cert"), (CHECK, "goal-1.cert")]
    {
        let (status, message) =
            ending(start(&sandbox, program, &format!("\"$0\" {arguments} >/dev/full")));
        assert!(
            status == Some(2) && message.contains("cannot write to standard output"),
            "{arguments}: {message}"
        );
    }
}

#[test]
fn a_certificate_that_does_not_fit_leaves_the_old_one_whole() {
    let sandbox = Sandbox::with(&[]);
    sandbox.setcert(&["solve", "-e", "true", "--certificates", "proofs"]).exits(0);
    let old = sandbox.read("proofs/goal-1.cert");
    // A limit on the size of files makes a write fail part of the way, as a full disk does.
    let line = format!(
        "trap '' XFSZ; ulimit -f 1; \"$0\" solve -e 'X = {}' --certificates proofs",
        "a".repeat(5000)
    );
    let (status, message) = ending(start(&sandbox, SETCERT, &line));
    assert!(status == Some(2) && message.contains("cannot write proofs/goal-1.cert"), "{message}");
    assert_eq!(sandbox.read("proofs/goal-1.cert"), old);
    assert_eq!(sandbox.path("proofs").read_dir().unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_ends_an_endless_enumeration_without_a_word() {
    let sandbox = Sandbox::with(&[]);
    let mut child = start(
        &sandbox,
        SETCERT,
        "exec \"$0\" answers --ground -e 'X in int(1,1000000000000)' --timeout 1e9",
    );
    BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!(ending(child), (Some(141), String::new()));
}

#[test]
fn ctrl_c_leaves_whole_certificates_only() {
    let sandbox = Sandbox::with(&[("many.slog", &"?- un(A,B,C) & nsubset(A,C).\n".repeat(20_000))]);
    let mut child =
        start(&sandbox, SETCERT, "exec \"$0\" solve many.slog --json --certificates proofs");
    // The pipe fills up and is not read again, so the run cannot end by itself.
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    lines.nth(20).unwrap().unwrap();
    ending(start(&sandbox, "", &format!("kill -INT {}", child.id())));
    assert_eq!(ending(child), (Some(130), String::new()));
    let mut files = sandbox.path("proofs").read_dir().unwrap();
    assert!(files.all(|file| file.unwrap().path().extension().is_some_and(|it| it == "cert")));
    sandbox.check(&["proofs"]).exits(0);
}

#[test]
fn too_little_address_space_is_an_error_and_no_panic() {
    let sandbox = Sandbox::with(&[]);
    let child = start(&sandbox, SETCERT, "ulimit -v 200000; exec \"$0\" solve -e 'X in {1}'");
    let (status, message) = ending(child);
    assert!(status == Some(2) && message.contains("MB of address space"), "{message}");
    assert!(!message.contains("panic"), "{message}");
}
