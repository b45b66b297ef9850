//! `.decimal`. The configuration gives the precision and the rounding.

use super::{config, integer};
use crate::air::abort::{Abort, Outcome};
use crate::air::machine::Machine;
use crate::air::value::{Decimal, Mode, Rounding, Val};
use crate::air_constant;

pub(super) const MODE: &str = ".decimal.rounding.mode";
pub(super) const PRECISION: &str = ".decimal.rounding.precision";
const MAX_PRECISION: i64 = 10_000_000;

#[cold]
fn read_rounding(m: &Machine) -> Outcome<Rounding> {
    let name = config::import(m, &air_constant!(Val::key(MODE)))?;
    let mode = match name.as_key().unwrap_or_default() {
        ".infinity" => Mode::Infinity,
        ".zero" => Mode::Zero,
        ".positive" => Mode::Positive,
        ".negative" => Mode::Negative,
        ".half_infinity" => Mode::HalfInfinity,
        ".half_zero" => Mode::HalfZero,
        ".half_even" => Mode::HalfEven,
        _ => return Err(Abort::expected("a rounding mode", &name)),
    };
    let precision = config::import(m, &air_constant!(Val::key(PRECISION)))?;
    let Some(digits @ 1..=MAX_PRECISION) = precision.as_small() else {
        return Err(Abort::expected(&format!("a precision from 1 to {MAX_PRECISION}"), &precision));
    };
    let rounding = Rounding { precision: digits as u32, mode };
    m.rounding.set(Some(rounding));
    Ok(rounding)
}

#[inline(always)]
fn rounded(m: &Machine, operation: impl FnOnce(Rounding) -> Option<Decimal>) -> Outcome<Decimal> {
    let rounding = m.rounding.get().map_or_else(|| read_rounding(m), Ok)?;
    operation(rounding).ok_or_else(|| Abort::bug("the exponent overflows"))
}

#[inline(always)]
pub(in crate::air) fn sum(m: &Machine, a: &Decimal, b: &Decimal) -> Outcome<Decimal> {
    rounded(m, |rounding| a.sum(b, rounding))
}

#[inline(always)]
pub(in crate::air) fn difference(m: &Machine, a: &Decimal, b: &Decimal) -> Outcome<Decimal> {
    sum(m, a, &b.negated())
}

#[inline(always)]
pub(in crate::air) fn product(m: &Machine, a: &Decimal, b: &Decimal) -> Outcome<Decimal> {
    rounded(m, |rounding| a.product(b, rounding))
}

#[inline(always)]
pub(in crate::air) fn quotient(m: &Machine, a: &Decimal, b: &Decimal) -> Outcome<Decimal> {
    if b.is_zero() { Err(integer::division_by_zero()) } else { rounded(m, |rounding| a.quotient(b, rounding)) }
}

macro_rules! operations {
    ($($name:ident $result:ident;)*) => {$(
        pub fn $name(m: &Machine, a: &Val, b: &Val) -> Outcome {
            $result(m, a.expect()?, b.expect()?).map(Val::new)
        }
    )*};
}
operations!(add sum; subtract difference; multiply product; divide quotient;);

macro_rules! comparisons {
    ($($name:ident $operator:tt;)*) => {$(
        pub fn $name(a: &Val, b: &Val) -> Outcome<bool> {
            Ok(a.expect::<Decimal>()? $operator b.expect::<Decimal>()?)
        }
    )*};
}
comparisons!(less <; less_equal <=; greater >; greater_equal >=; less_greater !=;);
