//! Arithmetic on single terms of machine integers. Each operation gives `None` where the exact form has to take over.

use std::cmp::Ordering;

use super::line::AXIS;
use super::{COEFFICIENT, Code, FRACTION, HIGH, LOW, TAG, TERM, Val, shifted};
use crate::circle::number::Number;

/// `top / bottom` times π to the `power`. `bottom` is positive.
#[derive(Clone, Copy)]
pub struct Fraction {
    top: i64,
    bottom: i64,
    power: i64,
}

#[inline]
fn product(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

/// `b` is not 0. One division makes the two alike in size, and shifts do the rest sooner than more divisions would.
#[inline]
fn common_divisor(a: u64, b: u64) -> u64 {
    let mut a = a % b;
    if a == 0 {
        return b;
    }
    let (twos, mut b) = ((a | b).trailing_zeros(), b >> b.trailing_zeros());
    while a != 0 {
        a >>= a.trailing_zeros();
        (a, b) = (a.abs_diff(b), a.min(b));
    }
    b << twos
}

/// It has the sign of `b`.
#[inline]
pub fn remainder(a: i64, b: i64) -> Option<i64> {
    if (a | b) >= 0 {
        return (a as u64).checked_rem(b as u64).map(|rest| rest as i64);
    }
    let rest = if b == -1 { 0 } else { a.checked_rem(b)? };
    Some(if rest != 0 && (rest ^ b) < 0 { rest + b } else { rest })
}

impl Fraction {
    #[inline]
    pub fn of(value: &Val) -> Option<Fraction> {
        let whole = |top: i64, power: i64| Some(Fraction { top, bottom: 1, power });
        match (value.as_multiple(), value.as_line(), value.as_term()) {
            (Some(multiple), ..) => whole(multiple, 1),
            _ if value.0 & TAG == FRACTION => {
                Some(Fraction { top: value.0 as i64 >> HIGH, bottom: (value.0 & LOW) as i64 >> 3, power: 1 })
            }
            (_, Some((AXIS, column)), _) => whole(column, 2),
            (.., Some((coefficient, power))) if value.as_code().is_none() => whole(coefficient, power.into()),
            _ => Fraction::of_number(value.as_large()?),
        }
    }

    pub fn of_number(number: &Number) -> Option<Fraction> {
        let Number::Term { top, bottom, power } = number else { return None };
        Some(Fraction { top: top.try_into().ok()?, bottom: bottom.try_into().ok()?, power: *power })
    }

    /// As a value, if that needs no allocation. It is whole only if `bottom` is 1.
    #[inline]
    pub fn in_line(self) -> Option<Val> {
        match self {
            Fraction { top: 0, .. } | Fraction { bottom: 1, power: 1, .. } => {
                self.top.checked_mul(2).map(Val::from_doubled)
            }
            Fraction { top, bottom: 1, power: 2 } => Val::on_line(AXIS, top),
            Fraction { top, bottom: 1, power } => {
                let power = i8::try_from(power).ok().filter(|&power| power > Code::Lazy as i8)?;
                Some(Val::immediate(shifted(top, COEFFICIENT)? | u64::from(power as u8) << 3 | TERM))
            }
            Fraction { top, bottom, power: 1 } if bottom as u64 <= LOW >> 3 => {
                Some(Val::immediate(shifted(top, HIGH)? | (bottom as u64) << 3 | FRACTION))
            }
            _ => None,
        }
    }

    /// It looks for a common factor only if the value would not fit a word with it.
    #[inline]
    fn value(top: i128, bottom: i128, power: i64) -> Option<Val> {
        let (top, bottom) = if bottom < 0 { (-top, -bottom) } else { (top, bottom) };
        let (top, bottom) = (i64::try_from(top).ok()?, i64::try_from(bottom).ok().filter(|&bottom| bottom > 0)?);
        let cancelled = |common: i64| Fraction { top: top / common, bottom: bottom / common, power };
        let fraction =
            if bottom > 1 && top % bottom == 0 { cancelled(bottom) } else { Fraction { top, bottom, power } };
        fraction.in_line().or_else(|| {
            let lowest = cancelled(common_divisor(top.unsigned_abs(), bottom as u64) as i64);
            let Fraction { top, bottom, .. } = lowest;
            let large = || Val::large(Number::Term { top: top.into(), bottom: bottom.into(), power });
            lowest.in_line().or_else(|| i8::try_from(power).is_ok().then(large))
        })
    }

    /// The two numerators over one denominator, that, and the power, if they share one. 0 fits any power.
    #[inline]
    fn aligned(self, other: Fraction) -> Option<(i128, i128, i128, i64)> {
        let power = if self.top == 0 { other.power } else { self.power };
        (power == other.power || other.top == 0).then(|| match self.bottom == other.bottom {
            true => (self.top.into(), other.top.into(), self.bottom.into(), power),
            false => {
                let bottom = product(self.bottom, other.bottom);
                (product(self.top, other.bottom), product(other.top, self.bottom), bottom, power)
            }
        })
    }

    #[inline]
    pub fn combine(self, other: Fraction, is_sum: bool) -> Option<Val> {
        let (a, b, bottom, power) = self.aligned(other)?;
        Fraction::value(if is_sum { a + b } else { a - b }, bottom, power)
    }

    /// The product, over π.
    #[inline]
    pub fn times(self, other: Fraction) -> Option<Val> {
        Fraction::value(product(self.top, other.top), product(self.bottom, other.bottom), self.power + other.power - 1)
    }

    /// The quotient, times π.
    #[inline]
    pub fn over(self, other: Fraction) -> Option<Val> {
        Fraction::value(product(self.top, other.bottom), product(self.bottom, other.top), self.power - other.power + 1)
    }

    #[inline]
    pub fn raise(self, powers: i64) -> Option<Val> {
        Fraction::value(self.top.into(), self.bottom.into(), self.power + powers)
    }

    #[inline]
    pub fn modulo(self, other: Fraction) -> Option<Val> {
        let (a, b, bottom, power) = self.aligned(other)?;
        Fraction::value(remainder(a.try_into().ok()?, b.try_into().ok()?)?.into(), bottom, power)
    }

    #[inline]
    pub fn compare(self, other: Fraction) -> Option<Ordering> {
        self.aligned(other).map(|(a, b, ..)| a.cmp(&b))
    }
}

impl From<Fraction> for Number {
    fn from(Fraction { top, bottom, power }: Fraction) -> Number {
        Number::fraction(top.into(), bottom.into(), power)
    }
}
