//! Decimals of up to 38 digits, in registers. An operation gives `None` where it would need more.

use std::cmp::Ordering;

use super::Rounding;

const MAX_DIGITS: u32 = 38;
/// The most digits that fit 64 bits.
const WORD_DIGITS: u32 = 19;
/// Two exponents add up without overflow.
const MAX_EXPONENT: u32 = 1 << 29;

const POWERS: [u128; MAX_DIGITS as usize + 1] = {
    let (mut powers, mut index) = ([1; MAX_DIGITS as usize + 1], 1);
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// `size` times ten to the `exponent`.
#[derive(Clone, Copy)]
pub struct Short {
    size: u128,
    exponent: i32,
    /// How many digits it prints with. Those that `size` lacks are zeros.
    shown: u32,
    is_negative: bool,
}

/// None for 0.
#[inline(always)]
const fn count_digits(size: u128) -> u32 {
    let at_least = ((u128::BITS - size.leading_zeros()) * 1233) >> 12;
    at_least + (size >= POWERS[at_least as usize]) as u32
}

#[inline(always)]
fn divide(size: u128, by: u128) -> (u128, u128) {
    let quotient = if (size | by) >> 64 == 0 { u128::from(size as u64 / by as u64) } else { size / by };
    (quotient, size - quotient * by)
}

/// `a` times `b`, without its last `dropped` digits, and whether any of those is not 0.
fn leading_digits(a: u128, b: u128, mut dropped: u32) -> (u128, bool) {
    let (mut limbs, mut is_inexact) = ([0_u64; 4], false);
    for (i, x) in [a as u64, (a >> 64) as u64].into_iter().enumerate() {
        let mut carry = 0;
        for (j, y) in [b as u64, (b >> 64) as u64].into_iter().enumerate() {
            let sum = u128::from(x) * u128::from(y) + u128::from(limbs[i + j]) + carry;
            (limbs[i + j], carry) = (sum as u64, sum >> 64);
        }
        limbs[i + 2] = carry as u64;
    }
    while dropped > 0 {
        let (step, mut rest) = (dropped.min(WORD_DIGITS), 0);
        for limb in limbs.iter_mut().rev().skip_while(|limb| **limb == 0) {
            let quotient;
            (quotient, rest) = divide(rest << 64 | u128::from(*limb), POWERS[step as usize]);
            *limb = quotient as u64;
        }
        (dropped, is_inexact) = (dropped - step, is_inexact || rest != 0);
    }
    (u128::from(limbs[1]) << 64 | u128::from(limbs[0]), is_inexact)
}

impl Short {
    const ZERO: Short = Short { size: 0, exponent: 0, shown: 1, is_negative: false };

    #[inline(always)]
    pub const fn new(significand: i128, exponent: i32) -> Option<Short> {
        let size = significand.unsigned_abs();
        if size == 0 {
            return Some(Short::ZERO);
        } else if size >= POWERS[MAX_DIGITS as usize] || exponent.unsigned_abs() > MAX_EXPONENT {
            return None;
        }
        Some(Short { size, exponent, shown: count_digits(size), is_negative: significand < 0 })
    }

    /// The significand, its exponent, and the number of zeros that it prints with.
    pub fn parts(self) -> (i128, i32, u32) {
        let significand = if self.is_negative { -(self.size as i128) } else { self.size as i128 };
        (significand, self.exponent, self.shown - count_digits(self.size).max(1))
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.size == 0
    }

    #[inline(always)]
    pub fn negated(self) -> Short {
        Short { is_negative: !self.is_negative && self.size != 0, ..self }
    }

    /// If it `is_inexact`, the true size is a little more.
    #[inline(always)]
    fn rounded(mut size: u128, mut exponent: i32, is_negative: bool, is_inexact: bool, to: Rounding) -> Option<Short> {
        let excess = count_digits(size).saturating_sub(to.precision);
        if excess > 0 {
            let unit = POWERS[excess as usize];
            let (kept, rest) = divide(size, unit);
            let half = rest.cmp(&(unit / 2)).then(if is_inexact { Ordering::Greater } else { Ordering::Equal });
            size = kept + u128::from((rest != 0 || is_inexact) & to.mode.goes_up(half, is_negative, kept & 1 == 1));
            exponent += excess as i32;
            if size == POWERS[to.precision as usize] {
                (size, exponent) = (1, exponent + to.precision as i32);
            }
        } else if is_inexact {
            return None;
        } else if size == 0 {
            return Some(Short::ZERO);
        }
        let fits = size < POWERS[MAX_DIGITS as usize] && exponent.unsigned_abs() <= MAX_EXPONENT;
        fits.then_some(Short { size, exponent, shown: to.precision, is_negative })
    }

    #[inline]
    pub fn sum(self, other: Short, rounding: Rounding) -> Option<Short> {
        let (high, low) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let gap = high.exponent.abs_diff(low.exponent);
        let raised = if high.size == 0 { 0 } else { gap.min(MAX_DIGITS - count_digits(high.size)) };
        let a = high.size * POWERS[raised as usize];
        // What does not fit under the larger operand only decides which way to round.
        let ((b, rest), exponent) = match gap - raised {
            lowered @ 1.. if high.size != 0 => {
                (divide(low.size, POWERS[lowered.min(MAX_DIGITS) as usize]), low.exponent + lowered as i32)
            }
            _ => ((low.size, 0), low.exponent),
        };
        let (size, is_negative) = match high.is_negative == low.is_negative {
            true => (a + b, low.is_negative),
            false if a > b => (a - b - u128::from(rest != 0), high.is_negative),
            false => (b - a, low.is_negative),
        };
        Short::rounded(size, exponent, is_negative, rest != 0, rounding)
    }

    #[inline]
    pub fn product(self, other: Short, rounding: Rounding) -> Option<Short> {
        let is_narrow = (self.size | other.size) >> 64 == 0;
        let count = || count_digits(self.size) + count_digits(other.size);
        let dropped = if is_narrow { 0 } else { count().saturating_sub(MAX_DIGITS) };
        let (size, is_inexact) =
            if dropped == 0 { (self.size * other.size, false) } else { leading_digits(self.size, other.size, dropped) };
        let exponent = self.exponent + other.exponent + dropped as i32;
        Short::rounded(size, exponent, self.is_negative != other.is_negative, is_inexact, rounding)
    }

    /// Long division, by as many digits at a time as fit.
    #[inline]
    pub fn quotient(self, other: Short, rounding: Rounding) -> Option<Short> {
        let ((mut size, mut rest), mut exponent) = (divide(self.size, other.size), self.exponent - other.exponent);
        while rest != 0 && count_digits(size) <= rounding.precision {
            let room = MAX_DIGITS - count_digits(other.size).max(count_digits(size));
            let step = (rounding.precision + 1 - count_digits(size)).min(room);
            let digits;
            (digits, rest) = divide(rest * POWERS[step as usize], other.size);
            (size, exponent) = (size * POWERS[step as usize] + digits, exponent - step as i32);
            if step == 0 {
                return None;
            }
        }
        Short::rounded(size, exponent, self.is_negative != other.is_negative, rest != 0, rounding)
    }

    #[inline]
    pub fn compare(self, other: Short) -> Ordering {
        let sign = |short: Short| if short.is_negative { -1 } else { i8::from(short.size != 0) };
        let magnitude = |short: Short| short.exponent + count_digits(short.size) as i32;
        let aligned = |a: Short, b: Short| a.size * POWERS[(a.exponent - b.exponent).max(0) as usize];
        sign(self).cmp(&sign(other)).then_with(|| {
            let by_size = magnitude(self).cmp(&magnitude(other));
            let by_size = by_size.then_with(|| aligned(self, other).cmp(&aligned(other, self)));
            if self.is_negative { by_size.reverse() } else { by_size }
        })
    }
}
