//! How a run ends.

use super::stderr;
use std::process::ExitCode;

/// In rising order of precedence: a run's status is the `max` over its results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Success,
    Unknown,
    /// An obligation fails, or a certificate is rejected.
    Fails,
    BadInput,
    /// The checker rejected our own certificate.
    Bug,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        ExitCode::from(match status {
            Status::Success => 0,
            Status::Fails => 1,
            Status::BadInput => 2,
            Status::Unknown => 3,
            Status::Bug => 70,
        })
    }
}

/// What ends a run before all its results are out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Bad usage, bad input or a failed write, with its finished text for standard error.
    Message(String),
    /// The run ends with this status, and its cause has been reported.
    Reported(Status),
    ClosedPipe,
}

impl Failure {
    /// A failure that has no place in the input. `diagnostics::failure` makes one that has.
    pub fn new(message: impl AsRef<str>) -> Self {
        Failure::Message(stderr::unplaced("error", message.as_ref()))
    }

    pub fn report(self) -> ExitCode {
        /// What a shell shows for a program that SIGPIPE ended.
        const CLOSED_PIPE: u8 = 141;
        match self {
            Failure::Message(text) => {
                stderr::emit(&text);
                Status::BadInput.into()
            }
            Failure::Reported(status) => status.into(),
            Failure::ClosedPipe => ExitCode::from(CLOSED_PIPE),
        }
    }
}
