//! `.decimal`. The configuration gives the precision and the rounding.

use super::config;
use crate::air::abort::{Abort, Outcome};
use crate::air::machine::Machine;
use crate::air::value::{Decimal, Exact, Rounding, Val};
use crate::air_constant;

pub(super) const MODE: &str = ".decimal.rounding.mode";
pub(super) const PRECISION: &str = ".decimal.rounding.precision";
const MAX_PRECISION: i64 = 10_000_000;

fn rounded(m: &Machine, a: &Val, b: &Val, exact: fn(&Decimal, &Decimal, usize) -> Exact) -> Outcome {
    let (a, b, mode) = (a.expect()?, b.expect()?, config::import(m, &air_constant!(Val::key(MODE)))?);
    let rounding = match mode.as_key().unwrap_or_default() {
        ".infinity" => Rounding::Infinity,
        ".zero" => Rounding::Zero,
        ".positive" => Rounding::Positive,
        ".negative" => Rounding::Negative,
        ".half_infinity" => Rounding::HalfInfinity,
        ".half_zero" => Rounding::HalfZero,
        ".half_even" => Rounding::HalfEven,
        _ => return Err(Abort::expected("a rounding mode", &mode)),
    };
    let precision = config::import(m, &air_constant!(Val::key(PRECISION)))?;
    let Some(digits @ 1..=MAX_PRECISION) = precision.as_small() else {
        return Err(Abort::expected(&format!("a precision from 1 to {MAX_PRECISION}"), &precision));
    };
    let result = exact(a, b, digits as usize).round(digits as usize, rounding);
    result.map(Val::new).ok_or_else(|| Abort::bug("the exponent overflows"))
}

pub fn add(m: &Machine, a: &Val, b: &Val) -> Outcome {
    rounded(m, a, b, Decimal::sum)
}

pub fn subtract(m: &Machine, a: &Val, b: &Val) -> Outcome {
    rounded(m, a, b, |a, b, precision| a.sum(&b.negated(), precision))
}

pub fn multiply(m: &Machine, a: &Val, b: &Val) -> Outcome {
    rounded(m, a, b, |a, b, _| a.product(b))
}

pub fn divide(m: &Machine, a: &Val, b: &Val) -> Outcome {
    if b.expect::<Decimal>()?.is_zero() {
        Err(Abort::bug("division by zero"))
    } else {
        rounded(m, a, b, Decimal::quotient)
    }
}

macro_rules! comparisons {
    ($($name:ident $operator:tt;)*) => {$(
        pub fn $name(a: &Val, b: &Val) -> Outcome<bool> {
            Ok(a.expect::<Decimal>()? $operator b.expect::<Decimal>()?)
        }
    )*};
}
comparisons!(less <; less_equal <=; greater >; greater_equal >=; less_greater !=;);
