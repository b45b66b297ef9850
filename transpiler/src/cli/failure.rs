//! Why a command failed, and the status that says so.

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

use pentoxide::internal::Report;

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    /// The user has been told. This is the status.
    Reported(u8),
    Error(String),
    Usage(String),
}

impl Failure {
    pub const REJECTED: Failure = Failure::Reported(1);

    /// What is left to tell the user, and the status.
    pub fn explain(self) -> (Report, u8) {
        match self {
            Failure::Reported(status) => (Report::default(), status),
            Failure::Error(message) => (Report::of_failure(&message), 1),
            Failure::Usage(message) => (Report::of_failure(&message), 2),
        }
    }

    pub fn report(self) -> ExitCode {
        let (report, status) = self.explain();
        show(&report);
        ExitCode::from(status)
    }
}

/// Writes `report` to standard error, in colour where that is wanted.
pub fn show(report: &Report) {
    // If standard error is closed, the status alone has to tell.
    let _ = anstream::stderr().write_all(report.render(true).as_bytes());
}

pub trait Context<T> {
    /// Turns an error into a failure whose message starts with `what`.
    fn context(self, what: impl Display) -> Outcome<T>;
}

impl<T> Context<T> for std::io::Result<T> {
    fn context(self, what: impl Display) -> Outcome<T> {
        self.map_err(|error| Failure::Error(format!("{what}: {error}")))
    }
}
