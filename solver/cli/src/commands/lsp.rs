//! `setcert lsp`: the language server.

use crate::shell::{Failure, Status};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  setcert lsp    (an editor starts this; docs/editors.md has the settings)"
)]
pub struct Arguments {
    /// Changes nothing. Some editors pass it
    #[arg(long)]
    stdio: bool,
}

pub fn run() -> Result<Status, Failure> {
    // The protocol asks for status 1 where the editor leaves without a shutdown request.
    Ok(if setcert_lsp::serve().map_err(Failure::new)? { Status::Success } else { Status::Fails })
}
