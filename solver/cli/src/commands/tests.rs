//! `setcert tests`: splits each operation into classes, and gives a test for each that has one.

use crate::shell::output::{self, Tone};
use crate::shell::{Common, Failure, Status, diagnostics, input, jobs};
use serde_json::json;
use setcert_analysis::words::excerpt;
use setcert_certificate::machine::{Role, RoleKind};
use setcert_certificate::program::Program;
use setcert_certify::{Certified, Verdict};
use setcert_machines::testing::{Class, Test, classes};
use std::path::PathBuf;
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  setcert tests spec.slog
  setcert tests spec.slog --operation lend --json > lend-tests.jsonl";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The specification, after any files that it needs
    #[arg(value_name = "SPEC", required = true)]
    files: Vec<PathBuf>,

    /// Test only this operation; may be repeated
    #[arg(long, value_name = "NAME")]
    operation: Vec<String>,

    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { files, operation, common }: Arguments) -> Result<Status, Failure> {
    let document = input::load(&files, &common)?;
    let program = Program::new(&document);
    let (machine, _) = input::machine(&program, &common)?;
    let mut operations: Vec<&Role> = machine.roles_of(RoleKind::Operation).collect();
    if let Some(name) = operation.iter().find(|name| operations.iter().all(|it| it.name != *name)) {
        return Err(Failure::new(format!("there is no operation {name}")));
    } else if operations.is_empty() {
        return Err(Failure::new(
            "there is no operation to test: declare one with `operation(p).`",
        ));
    }
    operations.retain(|role| operation.is_empty() || operation.iter().any(|it| it == role.name));
    let (folder, limits) = (common.certificate_folder()?, || common.limits(Instant::now()));
    let (disjuncts, mut leaves) =
        (common.preparing(|| classes(&operations, &machine))?, Vec::new());
    jobs::run(
        &common,
        &disjuncts,
        |_, class| class.leaves(&machine, &limits),
        |_, found| {
            leaves.extend(found);
            Ok(Status::Success)
        },
    )?;
    let mut counts = [0; 3];
    let status = jobs::run(
        &common,
        &leaves,
        |_, class| class.solve(&machine, &limits()),
        |position, solved| {
            let (class, solved) =
                (&leaves[position], solved.map_err(|it| diagnostics::failure(&document, &it))?);
            let path = solved
                .verdict
                .certificate()
                .map(|it| folder.write(&class.name, it))
                .transpose()?
                .flatten();
            let (kind, status) = match &solved.verdict {
                Verdict::Sat(..) => (0, Status::Success),
                Verdict::Unsat(_) => (1, Status::Success),
                Verdict::Unknown(_) => (2, Status::Unknown),
                Verdict::Bug(cause) => return Ok(diagnostics::bug(&class.name, cause)),
            };
            counts[kind] += 1;
            output::result(status, || {
                print(class, &solved, ["test", "empty", "unknown"][kind], path, common.json)
            })
        },
    )?;
    let is_class =
        |stem: &str| operations.iter().any(|it| stem.starts_with(&format!("{}_dnf_", it.name)));
    folder.remove_stale(|stem, _| is_class(stem))?;
    if !common.json {
        let [tests, empty, unknown] = counts;
        output::line(&format!(
            "{} classes: {tests} with a test, {empty} proved empty, {unknown} unknown.",
            leaves.len()
        ))?;
    }
    Ok(status)
}

fn print(
    class: &Class,
    solved: &Certified<Test>,
    word: &str,
    path: Option<String>,
    as_json: bool,
) -> Result<(), Failure> {
    if as_json {
        let checked = solved.verdict.certificate().is_some();
        let mut object = json!({"operation": class.operation.name, "class": class.name, "status": word, "checked": checked});
        match &solved.verdict {
            Verdict::Sat(test, _) => {
                object["values"] = output::object(&test.values);
                object["state"] = output::object(&test.state);
                object["scenario"] = test.scenario.as_str().into();
            }
            Verdict::Unknown(reason) => object["reason"] = reason.as_str().into(),
            _ => {}
        }
        object["condition"] = class.refinement().into();
        output::add_record(&mut object, solved.solve_time, solved.check_time, path);
        return output::json(&object);
    }
    let tone = if word == "unknown" { Tone::Open } else { Tone::Good };
    output::verdict(
        "",
        tone,
        &format!("{word:7}"),
        format!(" {}  {}", class.name, excerpt(&class.refinement())).trim_end(),
    )?;
    match &solved.verdict {
        Verdict::Sat(test, _) => {
            let rows: Vec<[&str; 3]> =
                test.values.iter().map(|(name, value)| [name, "=", value]).collect();
            output::table("          ", &rows)
        }
        Verdict::Unknown(reason) => output::line(&format!("          {reason}")),
        _ => Ok(()),
    }
}
