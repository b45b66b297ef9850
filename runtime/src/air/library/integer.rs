//! `.integer`. Small integers are worked on in line, as twice their values. Division truncates.

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem};

use crate::air::abort::{Abort, Outcome};
use crate::air::value::{Kind, Val};
use crate::hint::cold_path;

/// A product of more bits would take too long.
const MAX_BITS: usize = 1 << 27;

#[cold]
pub(in crate::air) fn division_by_zero() -> Abort {
    Abort::bug("division by zero")
}

fn big(value: &Val) -> Outcome<Cow<'_, IBig>> {
    value.as_integer().ok_or_else(|| value.is_not(Kind::Integer))
}

#[inline(always)]
fn operate<T>(
    a: &Val,
    b: &Val,
    small: impl FnOnce(isize, isize) -> Option<T>,
    large: fn(&IBig, &IBig) -> Outcome<T>,
) -> Outcome<T> {
    #[cold]
    #[inline(never)]
    fn slowly<T>(a: &Val, b: &Val, large: fn(&IBig, &IBig) -> Outcome<T>) -> Outcome<T> {
        large(&*big(a)?, &*big(b)?)
    }
    if let (Some(x), Some(y)) = (a.doubled(), b.doubled())
        && let Some(result) = small(x, y)
    {
        return Ok(result);
    }
    cold_path();
    a.lend(|a| b.lend(|b| slowly(a, b, large)))
}

#[inline(always)]
pub fn add(a: &Val, b: &Val) -> Outcome {
    operate(a, b, |x, y| x.checked_add(y).map(Val::from_doubled), large::add)
}

#[inline(always)]
pub fn subtract(a: &Val, b: &Val) -> Outcome {
    operate(a, b, |x, y| x.checked_sub(y).map(Val::from_doubled), large::subtract)
}

#[inline(always)]
pub fn multiply(a: &Val, b: &Val) -> Outcome {
    operate(a, b, |x, y| x.checked_mul(y >> 1).map(Val::from_doubled), large::multiply)
}

#[inline(always)]
pub fn divide(a: &Val, b: &Val) -> Outcome {
    operate(a, b, |x, y| x.checked_div(y)?.checked_mul(2).map(Val::from_doubled), large::divide)
}

#[inline(always)]
pub fn remainder(a: &Val, b: &Val) -> Outcome {
    operate(a, b, |x, y| x.checked_rem(y).map(Val::from_doubled), large::remainder)
}

#[inline]
pub fn divide_remainder(a: &Val, b: &Val) -> Outcome {
    let small = |x: isize, y: isize| Some(Val::pair(Val::int(x.checked_div(y)? as i64), Val::from_doubled(x % y)));
    operate(a, b, small, large::divide_remainder)
}

macro_rules! comparisons {
    ($($name:ident $operator:tt;)*) => {$(
        #[inline(always)]
        pub fn $name(a: &Val, b: &Val) -> Outcome<bool> {
            match (a.doubled(), b.doubled()) {
                (Some(_), Some(_)) => Ok((a.word() as isize) $operator (b.word() as isize)),
                _ => {
                    cold_path();
                    a.lend(|a| b.lend(|b| large::compare(a, b))).map(|order| order $operator Ordering::Equal)
                }
            }
        }
    )*};
}
comparisons! {
    less <;
    less_equal <=;
    greater >;
    greater_equal >=;
    less_greater !=;
}

mod large {
    use super::*;

    pub fn add(a: &IBig, b: &IBig) -> Outcome {
        Ok(Val::big(a + b))
    }

    pub fn subtract(a: &IBig, b: &IBig) -> Outcome {
        Ok(Val::big(a - b))
    }

    pub fn multiply(a: &IBig, b: &IBig) -> Outcome {
        if a.bit_len() + b.bit_len() > MAX_BITS {
            return Err(Abort::bug(format_args!("the product would have more than {MAX_BITS} bits")));
        }
        Ok(Val::big(a * b))
    }

    fn divisor(b: &IBig) -> Outcome<&IBig> {
        if b.is_zero() { Err(division_by_zero()) } else { Ok(b) }
    }

    pub fn divide(a: &IBig, b: &IBig) -> Outcome {
        Ok(Val::big(a / divisor(b)?))
    }

    pub fn remainder(a: &IBig, b: &IBig) -> Outcome {
        Ok(Val::big(a % divisor(b)?))
    }

    pub fn divide_remainder(a: &IBig, b: &IBig) -> Outcome {
        let (quotient, remainder) = a.div_rem(divisor(b)?);
        Ok(Val::pair(Val::big(quotient), Val::big(remainder)))
    }

    #[cold]
    pub fn compare(a: &Val, b: &Val) -> Outcome<Ordering> {
        Ok(big(a)?.cmp(&big(b)?))
    }
}
