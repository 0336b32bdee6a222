//! The checker's command line.

use setcert_certificate::budget::Limits;
use std::path::PathBuf;
use std::time::Duration;

pub(super) const USAGE: &str = "\
Checks setcert's certificates, and prints what each one establishes.

Usage: setcert-check CERT... [--problem FILE] [--json] [--timeout SECONDS] [--memory MB]

  CERT               A certificate, a folder of .cert files, or - for standard input
  --problem FILE     Check them against FILE and, given a folder, demand that they cover
                     every goal or obligation in it. Repeat it for files that are read together
  --json             Print one JSON object a line
  --quiet            Print only what is wrong
  --timeout SECONDS  The time for each certificate [default: 60]
  --memory MB        The memory for each certificate [default: 2048]

Examples:
  setcert-check proofs/goal-1.cert
  setcert-check proofs --problem spec.slog

Exit status: 0 if all are accepted; 1 if one is rejected or missing, or shows that an obligation
fails; 2 on bad usage or input; 3 if the time or the memory did not suffice.";

#[derive(Default)]
pub(super) struct Options {
    pub paths: Vec<PathBuf>,
    pub problems: Vec<PathBuf>,
    pub json: bool,
    pub quiet: bool,
    /// Text to print in place of any checking.
    pub information: Option<&'static str>,
    seconds: Option<f64>,
    megabytes: Option<f64>,
}

impl Options {
    pub fn read() -> Result<Options, String> {
        let (mut arguments, mut options) = (std::env::args_os().skip(1), Options::default());
        while let Some(argument) = arguments.next() {
            let text = argument.to_str().unwrap_or_default();
            let (flag, attached) =
                text.split_once('=').map_or((text, None), |it| (it.0, Some(it.1)));
            let mut value = |what| {
                let value = attached.map(Into::into).or_else(|| arguments.next());
                value.ok_or_else(|| format!("{flag} needs {what}"))
            };
            match flag {
                "-h" | "--help" => options.information = Some(USAGE),
                "-V" | "--version" => {
                    options.information = Some(concat!("setcert-check ", env!("CARGO_PKG_VERSION")))
                }
                "--json" => options.json = true,
                "--quiet" => options.quiet = true,
                "--problem" => options.problems.push(value("a file")?.into()),
                "--timeout" | "--memory" => {
                    let number = value("a number")?.to_str().and_then(|it| it.parse::<f64>().ok());
                    let number = number
                        .filter(|it| *it > 0.0)
                        .ok_or(format!("{flag} needs a number above 0"))?;
                    *(if flag == "--timeout" {
                        &mut options.seconds
                    } else {
                        &mut options.megabytes
                    }) = Some(number.min(1e9));
                }
                _ if text.starts_with('-') && text != "-" => {
                    return Err(format!("unknown option {text}\n\n{USAGE}"));
                }
                _ => options.paths.push(argument.into()),
            }
        }
        if options.paths.is_empty() && options.information.is_none() {
            return Err(format!("no certificate was given\n\n{USAGE}"));
        }
        Ok(options)
    }

    /// For one piece of work that starts now.
    pub fn limits(&self) -> Limits {
        let memory_bytes = (self.megabytes.unwrap_or(2048.0) * f64::from(1 << 20)) as usize;
        let limits = Limits {
            memory_bytes: memory_bytes.saturating_add(setcert_allocator::bytes_held()),
            ..Limits::default()
        };
        limits.within(Duration::from_secs_f64(self.seconds.unwrap_or(60.0)))
    }
}
