//! The two ways into a program: as an executable's `main`, and from a host.

use std::io::{self, Write};
use std::process::ExitCode;

use crate::error::Cause;
use crate::{Error, console, stack};

/// Runs `program` for a host, and sends its output even if it fails.
pub fn embedded<T>(program: impl FnOnce() -> T) -> Result<T, Error> {
    let result = stack::enter(program);
    let flushed = console::try_flush();
    result.and_then(|value| flushed.map(|()| value))
}

/// Runs `program` as a process, and reports its error.
pub fn executable(program: impl FnOnce()) -> ExitCode {
    let Err(error) = embedded(program) else { return ExitCode::SUCCESS };
    if error.cause() == Cause::ClosedPipe {
        return ExitCode::SUCCESS;
    }
    // If standard error is closed too, the status alone has to tell.
    let _ = io::stderr().write_all(format!("{error:#}\n").as_bytes());
    ExitCode::FAILURE
}
