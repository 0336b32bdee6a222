//! `verify --infer`: finds the missing invariants, prints them, and adds them to the machine.

use crate::shell::files::write_atomically;
use crate::shell::progress::{self, Progress};
use crate::shell::{Common, Failure, diagnostics, input, output};
use serde_json::json;
use setcert_certificate::machine::RoleKind;
use setcert_certificate::program::Program;
use setcert_certificate::syntax::{Document, quote_atom};
use setcert_machines::inference::{Ending, Invariant, infer};
use std::path::{Component, Path, PathBuf};
use std::time::Instant;

/// Gives the depth to which a trace must be searched, if the machine is unsafe.
pub fn extend(
    document: &mut Document,
    files: &[PathBuf],
    kept_in: Option<&Path>,
    common: &Common,
) -> Result<Option<usize>, Failure> {
    let consults = kept_in
        .map(|target| files.iter().map(|file| consult(file, target)).collect::<Result<String, _>>())
        .transpose()?;
    let (invariants, ending) = search(document, common)?;
    let mut text = String::new();
    for invariant in &invariants {
        let declared = format!("invariant({}).\n{}\n", invariant.name, invariant.clause);
        match common.json {
            true => output::json(&json!({"inferred": invariant.name, "clause": invariant.clause}))?,
            false => output::line(&declared)?,
        }
        text += &format!("\n{declared}");
    }
    match ending {
        Ending::Proved if invariants.is_empty() => {
            diagnostics::note("note: no invariant is missing")
        }
        Ending::Proved => {}
        Ending::Unsafe(_) => {
            diagnostics::note("note: no invariant can help, since a run breaks one")
        }
        Ending::Open => diagnostics::note(&format!(
            "note: inference did not succeed within the limits; {} proved all the same",
            match invariants.len() {
                1 => "1 invariant is".into(),
                count => format!("{count} invariants are"),
            }
        )),
    }
    if let Some((path, consults)) = kept_in.zip(consults) {
        write_atomically(path, (consults + &text).as_bytes())?;
    }
    let name = kept_in.map_or("<inferred>".into(), |it| it.display().to_string());
    document.load_text(&name, text).map_err(|error| input::load_failure(document, error))?;
    Ok(if let Ending::Unsafe(length) = ending { Some(length) } else { None })
}

fn search(document: &Document, common: &Common) -> Result<(Vec<Invariant>, Ending), Failure> {
    let program = Program::new(document);
    // Its diagnostics are reported with the obligations, unless one stops the run here.
    let machine = match common.preparing(|| setcert_analysis::read_machine(&program))?.0 {
        Some(machine) => machine,
        None => input::machine(&program, common)?.0,
    };
    if machine.roles_of(RoleKind::Initial).next().is_none() {
        return Err(Failure::new(
            "--infer needs an initial state, or any formula would pass for an invariant: declare one with `initial(p).`",
        ));
    }
    // The rest of the time is for proving the machine with what was found.
    let limits = common.limits(Instant::now()).within(common.timeout.mul_f64(0.9));
    let _bar = Progress::start(1);
    Ok(infer(&machine, &limits, common.jobs(), &progress::narrate))
}

/// The directive with which `target` loads `file`, wherever the two are moved together.
fn consult(file: &Path, target: &Path) -> Result<String, Failure> {
    let whole = |path: &Path| {
        path.canonicalize().map_err(|error| {
            Failure::new(format!("--write-invariants cannot refer to {}: {error}", path.display()))
        })
    };
    let (file, folder) = (whole(file)?, whole(&Path::new(".").join(target).with_file_name("."))?);
    let shared = file.components().zip(folder.components()).take_while(|it| it.0 == it.1).count();
    let path: PathBuf = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir)
        .chain(file.components().skip(shared))
        .collect();
    Ok(format!(":- consult({}).\n", quote_atom(&path.to_string_lossy())))
}
