//! The flags that the subcommands have in common.

use super::files::CertificateFolder;
use super::{Failure, interrupt};
use setcert_prover::Limits;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Common options", about = None, long_about = None)]
pub struct Common {
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,

    /// The time for each goal, checking included; fractions are allowed
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,

    /// The memory for each goal's search, roughly
    #[arg(long, value_name = "MB", default_value = "2048")]
    memory: NonZeroUsize,

    /// How many goals to work on at once [default: all cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Write one .cert file for each result into this folder
    #[arg(long, value_name = "DIR")]
    certificates: Option<PathBuf>,
}

impl Common {
    pub fn memory_bytes(&self) -> usize {
        self.memory.get().saturating_mul(1 << 20)
    }

    /// The prover's limits for a goal on which work began at `started`.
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
