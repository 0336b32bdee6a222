//! What the subcommands share: flags, input, messages, output files, threads and Ctrl-C.

pub mod diagnostics;
pub mod files;
mod flags;
pub mod input;
pub mod interrupt;
pub mod jobs;
pub mod output;
pub mod progress;
mod queue;
pub mod stack;
mod status;
mod stderr;

pub use flags::Common;
pub use status::{Failure, Status};
