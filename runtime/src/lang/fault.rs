//! Overflows, and what a statement's hint makes of them.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::{At, Error, console, stack};

/// The result of an operation that can overflow.
#[must_use]
pub struct Checked<T> {
    pub wrapped: T,
    pub overflowed: bool,
}

/// Whether a place has had its warning.
pub struct Warned(AtomicBool);

impl Warned {
    #[expect(clippy::new_without_default, reason = "it is made only in statics")]
    pub const fn new() -> Warned {
        Warned(AtomicBool::new(false))
    }
}

/// The places of a long program that have had their warning.
pub struct WarnedPlaces(Mutex<BTreeSet<Option<(u32, u32)>>>);

impl WarnedPlaces {
    #[expect(clippy::new_without_default, reason = "it is made only in statics")]
    pub const fn new() -> WarnedPlaces {
        WarnedPlaces(Mutex::new(BTreeSet::new()))
    }
}

const MESSAGE: &str = "this operation overflows its type";

impl<T> Checked<T> {
    #[inline(always)]
    pub fn or_warn(self, warned: &Warned, at: At) -> T {
        #[cold]
        fn warn(warned: &Warned, at: At) {
            if let Some(place) = at.place().filter(|_| !warned.0.swap(true, Ordering::Relaxed)) {
                console::complain(format_args!("warning: {MESSAGE}\n --> {place}\n"));
            }
        }
        if self.overflowed && !warned.0.load(Ordering::Relaxed) {
            warn(warned, at);
        }
        self.wrapped
    }

    pub fn or_warn_among(self, warned: &WarnedPlaces, at: At) -> T {
        let position = at.place().map(|place| (place.line, place.column));
        let is_new = self.overflowed && warned.0.lock().unwrap_or_else(PoisonError::into_inner).insert(position);
        self.or_warn(&Warned(AtomicBool::new(!is_new)), at)
    }

    #[inline(always)]
    pub fn or_deny(self, at: At) -> Result<T, Error> {
        if self.overflowed { Err(refuse(at, MESSAGE)) } else { Ok(self.wrapped) }
    }
}

/// A float operation, which overflows if it makes an infinity of finite operands.
#[inline(always)]
pub fn finite<F: Copy + Into<f64>>(a: F, operation: impl FnOnce(F, F) -> F, b: F) -> Checked<F> {
    let wrapped = operation(a, b);
    Checked { wrapped, overflowed: wrapped.into().is_infinite() && a.into().is_finite() && b.into().is_finite() }
}

/// For a program that runs on a stack of its own.
pub fn or_stop<T>(result: Result<T, Error>) -> T {
    result.unwrap_or_else(|error| stack::stop(error))
}

#[cold]
pub fn refuse(at: At, message: &str) -> Error {
    Error::new(at, message)
}
