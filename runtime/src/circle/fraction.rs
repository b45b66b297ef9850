//! Arithmetic on fractions of machine integers. Each operation gives `None` where the general form has to take over.

use std::cmp::Ordering;

use super::number::Number;
use super::value::{Val, View, term};

/// A single term. Its parts fit 64 bits, so their products do not overflow.
#[derive(Clone, Copy)]
pub struct Fraction {
    top: i128,
    bottom: i128,
    power: i64,
}

impl Fraction {
    #[inline(always)]
    pub fn of(value: &Val) -> Option<Fraction> {
        let part = |part: &dashu_int::IBig| i64::try_from(part).ok().map(i128::from);
        match value.view() {
            View::Small(small) => {
                small.as_term().map(|(top, power)| Fraction { top: top.into(), bottom: 1, power: power.into() })
            }
            View::Number(Number::Term { top, bottom, power }) => {
                Some(Fraction { top: part(top)?, bottom: part(bottom)?, power: *power })
            }
            _ => None,
        }
    }

    /// In lowest terms, if machine words can find them.
    #[inline(always)]
    fn reduced(top: i128, bottom: i128, power: i64) -> Option<Val> {
        let (top, bottom) = (
            i64::try_from(top * bottom.signum()).ok()?,
            i64::try_from(bottom.abs()).ok().filter(|&bottom| bottom > 0)?,
        );
        let (power, (mut common, mut rest)) =
            (i8::try_from(power).ok().filter(|&power| power != i8::MIN)?, (bottom, top % bottom));
        while rest != 0 {
            (common, rest) = (rest.abs(), common % rest);
        }
        Some(match (top / common, bottom / common) {
            (whole, 1) => term(whole, power),
            (top, bottom) => Val::large(Number::Term { top: top.into(), bottom: bottom.into(), power: power.into() }),
        })
    }

    #[inline(always)]
    pub fn combine(self, other: Fraction, sign: i128) -> Option<Val> {
        (self.power == other.power).then(|| {
            Fraction::reduced(
                self.top * other.bottom + sign * other.top * self.bottom,
                self.bottom * other.bottom,
                self.power,
            )
        })?
    }

    #[inline(always)]
    pub fn multiply(self, other: Fraction) -> Option<Val> {
        Fraction::reduced(self.top * other.top, self.bottom * other.bottom, self.power + other.power)
    }

    #[inline(always)]
    pub fn divide(self, other: Fraction) -> Option<Val> {
        Fraction::reduced(self.top * other.bottom, self.bottom * other.top, self.power - other.power)
    }

    pub fn compare(self, other: Fraction) -> Option<Ordering> {
        (self.power == other.power || self.top == 0 || other.top == 0)
            .then(|| (self.top * other.bottom).cmp(&(other.top * self.bottom)))
    }
}
