//! The program, built with no solver: what it prints, and its exit status.

use crate::audit::{MACHINE, OBLIGATIONS, goal, least_model, model, obligation};
use crate::support::{logical, problem, source};
use setcert_certificate::derivation::{Derivation, Node};
use setcert_certificate::format::{Certificate, Model, Proof};
use setcert_certificate::step::Step;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

struct Folder(PathBuf);

impl Folder {
    /// The certificates are `proofs/1.cert`, `proofs/2.cert` and so on.
    fn new(test: &str, certificates: &[Certificate]) -> Folder {
        let folder = Folder(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(test));
        _ = fs::remove_dir_all(&folder.0);
        fs::create_dir_all(folder.0.join("proofs")).unwrap();
        for (number, certificate) in (1..).zip(certificates) {
            folder.write(&format!("proofs/{number}.cert"), certificate.encode().unwrap());
        }
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), content).unwrap();
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_setcert-check"));
        command.current_dir(&self.0).args(arguments.split_whitespace());
        command
    }

    /// The standard output, then the standard error after `!`, and the exit status.
    fn run(&self, arguments: &str) -> (String, i32) {
        let output = self.command(arguments).output().unwrap();
        let [out, error] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        let text = if error.is_empty() { out } else { format!("{out}!{error}") };
        (text.replace("proofs\\", "proofs/"), output.status.code().unwrap())
    }

    #[track_caller]
    fn prints(&self, arguments: &str, status: i32, lines: &[&str]) {
        let text = lines.iter().map(|line| format!("{line}\n")).collect();
        assert_eq!(self.run(arguments), (text, status));
    }

    #[track_caller]
    fn refuses(&self, arguments: &str, cause: &str) {
        let (text, status) = self.run(arguments);
        assert!(text.starts_with(&format!("!error: {cause}")) && status == 2, "{status}: {text}");
    }
}

fn proved(text: &str, proof: Proof) -> Certificate {
    Certificate { source: source(text), evidence: logical(proof, &problem(text).terms) }
}

fn refutation(text: &str) -> Certificate {
    proved(text, Proof::Refutation(vec![Step::Goal]))
}

#[test]
fn each_certificate_gets_a_line_and_a_rejection_gives_status_1() {
    let answer = Derivation { nodes: vec![Node::Answer(Box::default())], is_complete: true };
    let all = [
        goal("dec_p_type(p(enum([a]))).\np(a).\np(X)", true),
        refutation("1 = 2"),
        proved("set(X)", Proof::Derivation(answer)),
        goal("X = b", false),
    ];
    let folder = Folder::new("lines", &all);
    folder.write("proofs/notes.txt", "");
    fs::create_dir(folder.0.join("proofs/inner.cert")).unwrap();
    let rejection = "proofs/4.cert: rejected: the model makes X = b false";
    let lines = [
        "proofs/1.cert: accepted: sat: p(X) (with 2 clauses and declarations) (with types on)",
        "  X = a",
        "proofs/2.cert: accepted: unsat: 1 = 2",
        "proofs/3.cert: accepted: sat, with these answers and no others: set(X)",
        "  set(X)",
        rejection,
        "assumed: dec_p_type(p(enum([a]))).",
        "3 accepted, 1 rejected or missing",
    ];
    folder.prints("proofs", 1, &lines);
    folder.prints("proofs --quiet", 1, &[rejection]);
    folder.prints("proofs/2.cert", 0, &[lines[2], "1 accepted, 0 rejected or missing"]);
    folder.prints("proofs/4.cert", 1, &[rejection, "0 accepted, 1 rejected or missing"]);
    let input = fs::File::open(folder.0.join("proofs/2.cert")).unwrap();
    let output = folder.command("-").stdin(input).output().unwrap();
    assert!(output.stdout.starts_with(b"-: accepted: unsat: 1 = 2\n"));
}

#[test]
fn json_has_one_object_for_each_certificate() {
    let [sat, implies] = OBLIGATIONS.map(obligation);
    let all = [
        goal("X neq \"é\"", false),
        refutation("1 = 2"),
        least_model("p."),
        model(sat, "1"),
        model(implies, "5"),
        goal("X = b", false),
    ];
    let lines = [
        r#"{"certificate":"1.cert","accepted":true,"goal":"X neq \"\u00e9\"","verdict":"sat","established":"sat: X neq \"\u00e9\"","assumes":[],"model":{"X":"a"}}"#,
        r#"{"certificate":"2.cert","accepted":true,"goal":"1 = 2","verdict":"unsat","established":"unsat: 1 = 2","assumes":[]}"#,
        r#"{"certificate":"3.cert","accepted":true,"goal":"p","verdict":"sat","established":"sat in the least model: p","assumes":[]}"#,
        r#"{"certificate":"4.cert","accepted":true,"obligation":"start_sat_small","status":"holds","established":"start_sat_small holds: start(N) & small(N) is satisfiable","assumes":[],"model":{"N":"1"}}"#,
        r#"{"certificate":"5.cert","accepted":true,"obligation":"start_implies_small","status":"fails","established":"start_implies_small fails: start(N) & not small(N) is satisfiable","assumes":[],"model":{"N":"5"}}"#,
        r#"{"certificate":"6.cert","accepted":false,"status":"rejected","reason":"the model makes X = b false"}"#,
    ];
    let folder = Folder(Folder::new("json", &all).0.join("proofs"));
    folder.prints("1.cert 2.cert 3.cert 4.cert 5.cert 6.cert --json", 1, &lines);
    folder.prints("3.cert --json", 0, &lines[2..3]);
}

#[test]
fn an_obligation_that_fails_or_is_missing_gives_status_1() {
    let [sat, implies] = OBLIGATIONS.map(obligation);
    let folder = Folder::new("obligations", &[model(sat, "1"), model(implies, "5")]);
    folder.write("machine.slog", MACHINE.join("\n") + "\n?- true.");
    let lines = [
        "proofs/1.cert: accepted: start_sat_small holds: start(N) & small(N) is satisfiable (with 5 clauses and declarations)",
        "  N = 1",
        "proofs/2.cert: accepted: start_implies_small fails: start(N) & not small(N) is satisfiable (with 5 clauses and declarations)",
        "  N = 5",
        "note: only the obligations were audited, and not the file's `?-` goals",
        "2 accepted, 0 rejected or missing, 1 failing",
    ];
    folder.prints("proofs --problem machine.slog", 1, &lines);
    folder.prints("proofs --quiet", 1, &lines[2..4]);

    fs::remove_file(folder.0.join("proofs/2.cert")).unwrap();
    let missing = "missing: no certificate establishes start_implies_small";
    folder.prints("proofs --problem=machine.slog --quiet", 1, &[missing, lines[4]]);
    let json = r#"{"certificate":null,"accepted":false,"status":"missing","missing":"start_implies_small"}"#;
    let note = format!("!{}", lines[4]);
    folder.prints("proofs --problem machine.slog --quiet --json", 1, &[json, &note]);
    let input = fs::File::open(folder.0.join("machine.slog")).unwrap();
    let output = folder.command("proofs --problem - --quiet").stdin(input).output().unwrap();
    assert!(output.stdout.starts_with(missing.as_bytes()));
    // Only a folder claims to cover the file.
    folder.prints("proofs/1.cert --problem machine.slog --quiet", 0, &[]);
    folder.write("machine.slog", MACHINE.join("\n").replace('3', "4"));
    assert_eq!(folder.run("proofs/1.cert --problem machine.slog").1, 1);
}

#[test]
fn a_condition_with_the_wrong_verdict_gives_status_1() {
    let folder = Folder::new("conditions", &[goal("p(a).\np(a)", false)]);
    folder.write("clauses.slog", "p(a).");
    folder.write("conditions.slog", "check_aux :- check_unsat_vc(p(a)).");
    let lines = [
        "proofs/1.cert: accepted: sat: p(a) (with 1 clauses and declarations), so this condition fails",
        "1 accepted, 0 rejected or missing, 1 failing",
    ];
    folder.prints("proofs --problem clauses.slog --problem conditions.slog", 1, &lines);
}

#[test]
fn checking_that_meets_a_limit_gives_status_3() {
    let text = "ris(X in int(1,1000000),[],true,f(X)) neq {}";
    let folder = Folder::new("limits", &[proved(text, Proof::Model(Model::default()))]);
    let unknown = "proofs/1.cert: unknown: the memory limit was reached";
    folder.prints(
        "proofs --memory 1",
        3,
        &[unknown, "0 accepted, 0 rejected or missing, 1 unknown"],
    );
    let late = "proofs/1.cert: unknown: the time limit was reached";
    folder.prints("proofs --timeout 0.000001 --quiet", 3, &[late]);
    folder.write("goal.slog", format!("?- {text}."));
    let missing = "missing: no certificate establishes goal 1 (line 1)";
    folder.prints("proofs --memory 1 --problem goal.slog --quiet", 3, &[unknown, missing]);
    folder
        .write("proofs/1.cert", refutation(&("1 = 1 & ".repeat(5000) + "false")).encode().unwrap());
    folder.prints("proofs --memory 50 --quiet", 0, &[]);
}

#[test]
fn bad_usage_or_input_gives_status_2() {
    let folder = Folder::new("usage", &[]);
    folder.write("bad.slog", "p.\n?- q(X).");
    folder.write("broken.slog", "p(.");
    for (arguments, cause) in [
        ("", "no certificate was given"),
        ("proofs", "there is no .cert file"),
        ("absent.cert", "absent.cert: "),
        ("proofs --fast", "unknown option --fast"),
        ("proofs --problem", "--problem needs a file"),
        ("proofs --timeout 0", "--timeout needs a number above 0"),
        ("proofs --problem absent.slog", "cannot read \"absent.slog\""),
        ("proofs --problem bad.slog", "bad.slog:2:4: q/1 is not defined\n?- q(X)."),
        ("proofs --problem broken.slog", "broken.slog:1:3: expected a term"),
    ] {
        folder.refuses(arguments, cause);
    }
    folder.prints("--version", 0, &[concat!("setcert-check ", env!("CARGO_PKG_VERSION"))]);
    assert!(folder.run("--help").0.contains("Usage: setcert-check"));
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_is_lost_is_an_error_unless_its_reader_left() {
    let folder = Folder::new("output", &[refutation("1 = 2")]);
    let status = |output: Stdio| {
        folder.command("proofs").stdout(output).stderr(Stdio::null()).status().unwrap().code()
    };
    assert_eq!(status(fs::File::create("/dev/full").unwrap().into()), Some(2));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(status(writer.into()), Some(0));
}

#[cfg(target_os = "linux")]
#[test]
fn the_problem_may_come_from_a_pipe_that_has_no_path() {
    let folder = Folder::new("pipe", &[goal("p(a).\np(X)", false)]);
    let (reader, mut writer) = std::io::pipe().unwrap();
    std::io::Write::write_all(&mut writer, b"p(a). ?- p(X).").unwrap();
    drop(writer);
    let output = folder.command("proofs --problem /dev/stdin").stdin(reader).output().unwrap();
    assert!(output.status.success());
}
