//! How a program starts, and how a host's values become its own.

use std::process::ExitCode;

use super::integer::Integer;
use crate::{At, Error, run, stack};

pub fn execute(program: fn() -> Result<(), Error>) -> ExitCode {
    run::executable(|| program().unwrap_or_else(|error| stack::stop(error)))
}

/// For a program that neither reads nor writes, and whose values are small.
#[inline(always)]
pub fn directly<C, T>(captures: C, program: impl FnOnce(C) -> Result<T, Error>) -> Result<T, Error> {
    program(captures)
}

/// The captures and the result are boxed on the way, since each copy on the caller's stack may be megabytes.
pub fn embed<C, T>(captures: C, program: impl FnOnce(C) -> Result<T, Error>) -> Result<T, Error> {
    let captures = Box::new(captures);
    *run::embedded(move || Box::new(program(*captures)))?
}

/// What can be captured as an integer.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot become a `<lang>` integer",
    note = "it takes integers, `Wide` and `bool`"
)]
pub trait Whole: Copy {
    fn whole(self) -> impl Integer;
}

impl<T: Integer> Whole for T {
    #[inline(always)]
    fn whole(self) -> impl Integer {
        self
    }
}

impl Whole for bool {
    #[inline(always)]
    fn whole(self) -> impl Integer {
        u8::from(self)
    }
}

/// `name` is the type's.
#[inline(always)]
pub fn capture_integer<T: Integer>(value: impl Whole, name: &str, bits: u32, at: At) -> Result<T, Error> {
    #[cold]
    fn refuse(value: impl Integer, name: &str, at: At) -> Error {
        Error::new(at, format_args!("{value} does not fit `{name}`"))
    }
    value.whole().fit(bits).ok_or_else(|| refuse(value.whole(), name, at))
}

#[inline(always)]
pub fn capture_float<F>(value: impl Into<F>) -> Result<F, Error> {
    Ok(value.into())
}

/// Takes an array, a slice or a vector.
#[inline(always)]
pub fn capture_array<S: Copy, T: Copy, const N: usize>(
    values: impl AsRef<[S]>,
    at: At,
    mut convert: impl FnMut(S) -> Result<T, Error>,
) -> Result<[T; N], Error> {
    #[cold]
    fn refuse(expected: usize, found: usize, at: At) -> Error {
        Error::new(at, format_args!("expected {expected} elements, found {found}"))
    }
    let values: &[S; N] = values.as_ref().try_into().map_err(|_| refuse(N, values.as_ref().len(), at))?;
    let Some(&first) = values.first() else { return Ok(std::array::from_fn(|_| unreachable!("it is empty"))) };
    let mut converted = [convert(first)?; N];
    for (slot, value) in converted.iter_mut().zip(values) {
        *slot = convert(*value)?;
    }
    Ok(converted)
}
