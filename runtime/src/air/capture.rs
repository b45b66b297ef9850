//! The variables and the closures that a macro hands to a program.

use std::fmt::Display;

use super::abort::{Abort, OrAbort, Outcome};
use super::function::Function;
use super::host::Value;
use super::machine::Machine;
use super::value::{Kind, Val};
use crate::{At, Error, stack};

/// Converts a captured variable.
pub fn capture<Marker>(variable: impl IntoAir<Marker>, at: At) -> Val {
    stack::in_host(|| variable.convert()).or_abort(at)
}

/// What a macro can capture. `Marker` keeps the implementations apart.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot become an Air value",
    note = "Air takes any `Serialize` value, and `'static` closures of up to two parameters",
    note = "a closure's parameters need types that own their values: write `String` for `&str`, and `Vec<T>` for `&[T]`"
)]
pub trait IntoAir<Marker> {
    /// Converts, or aborts.
    fn convert(self) -> Outcome;
}

/// Marks data, as opposed to a closure.
pub struct Data;

#[cfg(feature = "serde")]
impl<T: serde::Serialize> IntoAir<Data> for T {
    fn convert(self) -> Outcome {
        super::serde::to_value(self).map(|value| value.val).map_err(|error| Abort::bug(error.message()))
    }
}

#[cfg(not(feature = "serde"))]
impl<T: Into<Value>> IntoAir<Data> for T {
    fn convert(self) -> Outcome {
        Ok(self.into().val)
    }
}

/// What a captured closure can return.
pub trait Returned {
    fn outcome(self) -> Outcome;
}

impl<T: Into<Value>> Returned for T {
    fn outcome(self) -> Outcome {
        Ok(self.into().val)
    }
}

impl<T: Into<Value>, E: Display> Returned for Result<T, E> {
    fn outcome(self) -> Outcome {
        self.map_err(Abort::bug)?.outcome()
    }
}

fn argument<T: TryFrom<Value, Error: Into<Error>>>(m: &Machine, val: &Val) -> Outcome<T> {
    T::try_from(Value::under(val.clone(), m)).map_err(|error| Abort::bug(error.into().message()))
}

impl<F: FnMut() -> R + 'static, R: Returned> IntoAir<fn() -> R> for F {
    fn convert(mut self) -> Outcome {
        Ok(Function::host(Box::new(move |_, _| self().outcome())))
    }
}

impl<F: FnMut(A) -> R + 'static, A: TryFrom<Value, Error: Into<Error>>, R: Returned> IntoAir<fn(A) -> R> for F {
    fn convert(mut self) -> Outcome {
        Ok(Function::host(Box::new(move |m, input| self(argument(m, &input)?).outcome())))
    }
}

impl<F: FnMut(A, B) -> R + 'static, A, B, R: Returned> IntoAir<fn(A, B) -> R> for F
where
    A: TryFrom<Value, Error: Into<Error>>,
    B: TryFrom<Value, Error: Into<Error>>,
{
    fn convert(mut self) -> Outcome {
        Ok(Function::host(Box::new(move |m, input| {
            let [left, right] = input.expect_parts(Kind::Pair)?;
            self(argument(m, left)?, argument(m, right)?).outcome()
        })))
    }
}
