//! Arithmetic. An `i64` is an integer that the compiler has proved to be below 2⁶² in size.

use crate::At;
use crate::air::abort::{OrAbort, Outcome};
use crate::air::library::{control, decimal, integer};
use crate::air::machine::Machine;
use crate::air::operator::Operand;
use crate::air::value::{Decimal, Val};
use crate::hint::cold_path;

#[inline(always)]
pub fn quotient(a: i64, b: i64, at: At) -> i64 {
    a.checked_div(b).ok_or_else(integer::division_by_zero).or_abort(at)
}

#[inline(always)]
pub fn remainder(a: i64, b: i64, at: At) -> i64 {
    a.checked_rem(b).ok_or_else(integer::division_by_zero).or_abort(at)
}

/// The integers below `limit`. No loop gets as far as one that is not small.
#[inline(always)]
pub fn count(limit: impl Operand, at: At) -> std::ops::Range<i64> {
    const ENDLESS: i64 = (1 << 60) - 1;
    match limit.small() {
        Some(small @ 0..) => 0..small.min(ENDLESS),
        _ => limit.with(|limit| control::items(limit.clone())).map(|_| 0..ENDLESS).or_abort(at),
    }
}

impl Val {
    /// The remainder, which is smaller than `divisor`.
    #[inline(always)]
    pub fn modulo(&self, divisor: i64, at: At) -> i64 {
        #[cold]
        fn slowly(a: &Val, b: i64) -> Outcome<i64> {
            integer::remainder(a, &Val::int(b)).map(|rest| rest.as_small().unwrap_or_default())
        }
        match self.as_small() {
            Some(small) if divisor != 0 => small % divisor,
            _ => {
                cold_path();
                self.lend(|a| slowly(a, divisor)).or_abort(at)
            }
        }
    }

    #[inline]
    pub fn decimal(&self, at: At) -> Decimal {
        self.expect().cloned().or_abort(at)
    }
}

macro_rules! operators {
    ($($method:ident = $function:ident;)*) => {
        impl Decimal {$(
            #[inline(always)]
            pub fn $method(&self, other: &Decimal, m: &Machine, at: At) -> Decimal {
                decimal::$function(m, self, other).or_abort(at)
            }
        )*}
    };
}
operators! {
    plus = sum;
    minus = difference;
    times = product;
    over = quotient;
}
