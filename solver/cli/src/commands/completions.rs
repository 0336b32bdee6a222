//! `setcert completions`: prints the script with which a shell completes the command line.

use crate::shell::{Failure, Status, output};
use clap::CommandFactory;
use clap_complete::Shell;

const EXAMPLES: &str = "\
Examples:
  source <(setcert completions bash)
  setcert completions zsh > \"${fpath[1]}/_setcert\"
  setcert completions fish > ~/.config/fish/completions/setcert.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell that is to read the script
    shell: Shell,
}

pub fn run(Arguments { shell }: Arguments) -> Result<Status, Failure> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut super::CommandLine::command(), "setcert", &mut script);
    output::line(String::from_utf8_lossy(&script).trim_end())?;
    Ok(Status::Success)
}
