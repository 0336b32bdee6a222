//! The flags that the subcommands have in common.

use super::files::CertificateFolder;
use super::{Failure, Status, diagnostics, interrupt, output, stderr};
use setcert_certificate::budget::Exhausted;
use setcert_certify::Limits;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Common options", about = None, long_about = None)]
pub struct Common {
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,

    /// Print only what fails or stays unknown, and diagnostics
    #[arg(long, short)]
    quiet: bool,

    /// End with status 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,

    /// The time for each goal, checking included; fractions are allowed
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,

    /// The memory for each goal
    #[arg(long, value_name = "MB", default_value = "2048")]
    memory: NonZeroUsize,

    /// How many goals to work on at once [default: all cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Write one .cert file for each result into this folder
    #[arg(long, value_name = "DIR")]
    certificates: Option<PathBuf>,
}

impl Default for Common {
    fn default() -> Self {
        #[derive(clap::Parser)]
        struct Flags {
            #[command(flatten)]
            common: Common,
        }
        <Flags as clap::Parser>::parse_from(["setcert"]).common
    }
}

impl Common {
    /// Puts into force the flags that hold for the whole process.
    pub fn apply(&self) {
        output::set_quiet(self.quiet && !self.json);
        if self.deny_warnings {
            diagnostics::deny_warnings();
        }
    }

    /// Runs work that comes before any goal, such as reading. It has the time of one goal, or a second.
    pub fn preparing<T>(&self, work: impl FnOnce() -> T) -> Result<T, Failure> {
        let limits = Limits { deadline: None, ..self.limits(Instant::now()) };
        limits.within(self.timeout.max(Duration::from_secs(1))).enforce(work).map_err(exhausted)
    }

    pub fn memory_bytes(&self) -> usize {
        self.memory.get().saturating_mul(1 << 20)
    }

    /// The limits for a goal on which work began at `started`.
    pub fn limits(&self, started: Instant) -> Limits {
        let (deadline, interrupt) = (Some(started + self.timeout), Some(interrupt::flag()));
        Limits { deadline, memory_bytes: self.memory_bytes(), interrupt }
    }

    pub fn jobs(&self) -> usize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from)
    }

    /// Creates the folder, so that a bad path fails before any work is done.
    pub fn certificate_folder(&self) -> Result<CertificateFolder, Failure> {
        CertificateFolder::create(self.certificates.clone())
    }
}

pub(super) fn exhausted(Exhausted(limit): Exhausted) -> Failure {
    stderr::emit(&stderr::unplaced("error", &format!("while reading the input, {limit}")));
    Failure::Reported(Status::Unknown)
}

fn seconds(text: &str) -> Result<Duration, String> {
    /// A century, which any clock can add to the present.
    const LONGEST: f64 = 3.2e9;
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.min(LONGEST))),
        _ => Err("expected a number of seconds above 0, such as 10 or 0.5".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_timeout_is_positive_and_can_be_added_to_the_clock() {
        assert_eq!(seconds("0.25"), Ok(Duration::from_millis(250)));
        assert!(Instant::now().checked_add(seconds("inf").unwrap()).is_some());
        for bad in ["0", "-1", "NaN", "soon", ""] {
            assert!(seconds(bad).is_err(), "{bad}");
        }
    }
}
