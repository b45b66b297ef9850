//! What only Rust that release 3844334 generated calls. It does not say how much stack its values take.

use std::process::ExitCode;

use super::host::{embed, execute};
use crate::Error;
use crate::stack::{MAX_SIZE, with_room};

pub fn executable(program: fn() -> Result<(), Error>) -> ExitCode {
    with_room(MAX_SIZE, || execute(program))
}

pub fn on_own_stack<T>(program: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    with_room(MAX_SIZE, || embed((), |()| program()))
}
