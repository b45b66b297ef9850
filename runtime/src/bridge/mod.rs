//! What a bridged module needs in any language: loans of the host's objects, its errors, and interruption.

mod interrupt;
mod loan;

use std::fmt::Display;
use std::sync::Arc;

#[cfg(feature = "air")]
pub(crate) use interrupt::is_interrupted;
pub use interrupt::{Interrupter, poll};
pub use loan::{borrow, borrow_mut, lend, lend_mut};

use crate::{At, Error};

/// A call needs no stack of its own only where a failure can unwind.
#[cfg(any(feature = "air", feature = "pagan"))]
pub(crate) const CAN_RUN_IN_PLACE: bool = cfg!(panic = "unwind");

/// The `Err` of a Rust function. Its own `error` is found first, and the trait's only if `E` does not suit that.
pub struct Failed<E>(pub E);

impl<E: std::error::Error + Send + Sync + 'static> Failed<E> {
    /// The error that stops the call, with `E` as its source.
    #[cold]
    pub fn error(self, at: At) -> Error {
        Error::new(at, &self.0).with_source(Arc::new(self.0))
    }
}

/// For an `Err` that is only a message.
pub trait Displayed {
    /// The error that stops the call.
    fn error(self, at: At) -> Error;
}

impl<E: Display> Displayed for Failed<E> {
    #[cold]
    fn error(self, at: At) -> Error {
        Error::new(at, self.0)
    }
}

/// Calls a Rust function as the host's code, and stops the program if it fails.
#[inline(always)]
pub fn call_host<T>(function: impl FnOnce() -> Result<T, Error>) -> T {
    crate::stack::in_host(function).unwrap_or_else(|error| crate::stack::stop(error))
}
