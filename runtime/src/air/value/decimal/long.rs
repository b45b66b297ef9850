//! Decimals of any size, on the heap.

use std::cmp::Ordering;
use std::fmt::{self, Display};

use dashu_int::ops::{Abs, BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Rounding;

/// `significand`, with the point after its first digit, times ten to the `magnitude`. Trailing zeros are kept.
#[derive(Clone)]
pub struct Long {
    pub significand: IBig,
    digits: usize,
    /// 0 for zero.
    magnitude: i64,
}

/// An integer times a power of ten. For a result that has more digits than will be kept, the last may stand for any
/// remainder.
pub struct Exact(IBig, i128);

fn ten_to(power: usize) -> UBig {
    UBig::from(10_u8).pow(power)
}

fn count_digits(integer: &IBig) -> usize {
    if integer.is_zero() { 1 } else { integer.unsigned_abs().ilog(&UBig::from(10_u8)) + 1 }
}

impl Long {
    /// `significand` times ten to the `exponent`, unless its magnitude overflows.
    pub fn new(significand: IBig, exponent: i128) -> Option<Long> {
        let digits = count_digits(&significand);
        let magnitude = if significand.is_zero() { 0 } else { (exponent + digits as i128 - 1).try_into().ok()? };
        Some(Long { significand, digits, magnitude })
    }

    pub fn exponent(&self) -> i128 {
        i128::from(self.magnitude) - self.digits as i128 + 1
    }

    fn is_zero(&self) -> bool {
        self.significand.is_zero()
    }

    fn sign(&self) -> Ordering {
        self.significand.cmp(&IBig::ZERO)
    }

    /// The same for equal decimals.
    pub fn outline(&self) -> (i64, IBig) {
        const LEADING: usize = 18;
        let scaled = &self.significand * ten_to(LEADING.saturating_sub(self.digits));
        (self.magnitude, scaled / ten_to(self.digits.saturating_sub(LEADING)))
    }

    pub fn negated(&self) -> Long {
        Long { significand: -&self.significand, ..*self }
    }

    /// The significand, for an `exponent` that is at most its own.
    fn at_exponent(&self, exponent: i128) -> IBig {
        &self.significand * ten_to((self.exponent() - exponent) as usize)
    }

    pub fn sum(&self, other: &Long, precision: usize) -> Exact {
        let by_size = |a: &Long| (!a.is_zero(), a.magnitude);
        let (large, small) = if by_size(self) >= by_size(other) { (self, other) } else { (other, self) };
        // Below this place, an addend only decides which way to round.
        let floor = large.exponent().min(i128::from(large.magnitude) - precision as i128 - 2) - 1;
        if small.is_zero() || i128::from(small.magnitude) <= floor {
            return Exact(large.at_exponent(floor) + small.significand.signum(), floor);
        }
        let exponent = large.exponent().min(small.exponent());
        Exact(large.at_exponent(exponent) + small.at_exponent(exponent), exponent)
    }

    pub fn product(&self, other: &Long, _precision: usize) -> Exact {
        Exact(&self.significand * &other.significand, self.exponent() + other.exponent())
    }

    /// `other` is not zero.
    pub fn quotient(&self, other: &Long, precision: usize) -> Exact {
        let shift = (precision + 2 + other.digits).saturating_sub(self.digits);
        let (quotient, remainder) = (&self.significand * ten_to(shift)).div_rem(&other.significand);
        let rest = if remainder.is_zero() { IBig::ZERO } else { quotient.signum() };
        Exact(quotient * 10 + rest, self.exponent() - other.exponent() - shift as i128 - 1)
    }
}

impl Exact {
    /// With exactly `precision` digits, unless its magnitude overflows.
    pub fn round(self, rounding: Rounding) -> Option<Long> {
        let precision = rounding.precision as usize;
        let (Exact(exact, exponent), digits) = (&self, count_digits(&self.0));
        let Some(excess) = digits.checked_sub(precision) else {
            return Long::new(exact * ten_to(precision - digits), exponent - (precision - digits) as i128);
        };
        let (unit, is_negative) = (ten_to(excess), *exact < IBig::ZERO);
        let (mut kept, dropped) = exact.unsigned_abs().div_rem(&unit);
        let half = (&dropped << 1).cmp(&unit);
        let goes_up = rounding.mode.goes_up(half, is_negative, kept.bit(0));
        kept += u8::from(goes_up && !dropped.is_zero());
        let carried = kept == ten_to(precision);
        let kept = IBig::from(if carried { kept / 10_u8 } else { kept });
        Long::new(if is_negative { -kept } else { kept }, exponent + excess as i128 + i128::from(carried))
    }
}

impl Long {
    pub fn compare(&self, other: &Long) -> Ordering {
        let by_magnitude = self.magnitude.cmp(&other.magnitude);
        let by_magnitude = if self.sign().is_lt() { by_magnitude.reverse() } else { by_magnitude };
        self.sign().cmp(&other.sign()).then(by_magnitude).then_with(|| {
            let exponent = self.exponent().min(other.exponent());
            self.at_exponent(exponent).cmp(&other.at_exponent(exponent))
        })
    }
}

impl Display for Long {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (digits, sign) = ((&self.significand).abs().to_string(), if self.sign().is_lt() { "-" } else { "" });
        write!(f, "0{sign}E{}*{}.{}", self.magnitude, &digits[..1], &digits[1..])
    }
}
