//! For `fuzz/run`: writes the first inputs of each target, or shows an input as a source file.
//! `against PROGRAM` tries generated machines on another build, to show what the fuzzer would find.
//! `specimens FOLDER COUNT` writes certificates and machines for `coq/compare.py`.

use setcert_certificate::format::Certificate;
use setcert_properties::goals::{Goal, as_file};
use setcert_properties::machines::Machine;
use setcert_properties::{certificates, forgery, seeded_bytes, specimens};
use std::io::{Error, Result, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

fn seed(corpus: &Path) -> Result<()> {
    let write = |target: &str, seed: u64, bytes: &[u8]| {
        std::fs::create_dir_all(corpus.join(target))?;
        std::fs::write(corpus.join(target).join(format!("seed-{seed}")), bytes)
    };
    for seed in 0..200 {
        let bytes = seeded_bytes(seed);
        write("goals", seed, &bytes)?;
        write("machines", seed, &bytes)?;
        write("forger", seed, &bytes)?;
        write("readers", seed, as_file(&Goal::new(&bytes).source(false)).as_bytes())?;
        let sample = certificates::sample(seed, Duration::from_millis(200));
        sample.map_or(Ok(()), |bytes| write("certificates", seed, &bytes))?;
    }
    Ok(())
}

fn show(target: &str, bytes: Vec<u8>) -> Vec<u8> {
    let sources = match target {
        "goals" => [true, false].map(|with_bounds| Goal::new(&bytes).source(with_bounds)).into(),
        "forger" => vec![forgery::source(&bytes)],
        "certificates" => Certificate::decode(&bytes).map(|it| it.source).into_iter().collect(),
        "machines" => return Machine::new(&bytes).text.into(),
        _ => return bytes,
    };
    let files = sources.into_iter().enumerate().map(|(position, mut source)| {
        source.items.retain(|_| position == 0);
        as_file(&source)
    });
    files.collect::<String>().into()
}

/// Counts the machines that a program verifies and should not, by fault and by slip.
fn against(program: &str) -> Result<()> {
    let mut found = std::collections::BTreeMap::new();
    for machine in (0..2000).map(|seed| Machine::new(&seeded_bytes(seed))) {
        let mut verify = Command::new(program);
        let verify = verify.args(["verify", "-", "--timeout", "1"]).stdin(Stdio::piped());
        let mut child = verify.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        child.stdin.take().map_or(Ok(()), |mut input| input.write_all(machine.text.as_bytes()))?;
        let run = child.wait_with_output()?;
        // As in the fuzzer, an operation that cannot fire is no failure.
        let is_failure = |line: &str| {
            line.starts_with("unknown") || line.starts_with("fails") && !line.contains("is_sat")
        };
        let holds = matches!(run.status.code(), Some(0 | 1))
            && !String::from_utf8_lossy(&run.stdout).lines().any(is_failure);
        if holds && let Some(fault) = machine.fault(&String::from_utf8_lossy(&run.stderr)) {
            *found.entry((fault, machine.slip)).or_insert(0) += 1;
        }
    }
    writeln!(std::io::stdout(), "{found:#?}")
}

fn write_specimens(folder: &Path, count: u64) -> Result<()> {
    for seed in 0..count {
        let made = specimens::of_a_goal(seed, Duration::from_millis(200));
        for (number, (kind, certificate)) in made.iter().enumerate() {
            let encoded = certificate.encode().map_err(Error::other)?;
            std::fs::write(folder.join(format!("{kind}-{seed}-{number}.cert")), encoded)?;
        }
        if seed % 10 == 0 {
            let machine = Machine::new(&seeded_bytes(seed));
            std::fs::write(folder.join(format!("machine-{seed}.slog")), machine.text)?;
        }
    }
    Ok(())
}

fn main() -> Result<()> {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [corpus] => seed(Path::new(corpus)),
        [mode, program] if mode == "against" => against(program),
        [mode, folder, count] if mode == "specimens" => {
            write_specimens(Path::new(folder), count.parse().map_err(Error::other)?)
        }
        [target, input] => std::io::stdout().write_all(&show(target, std::fs::read(input)?)),
        _ => Err(Error::other(
            "usage: corpus FOLDER, corpus TARGET INPUT, corpus against PROGRAM, \
             or corpus specimens FOLDER COUNT",
        )),
    }
}
