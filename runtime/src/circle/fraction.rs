//! Arithmetic on fractions of machine integers. Each operation gives `None` where the general form has to take over.

use std::cmp::Ordering;

use super::number::Number;
use super::small;
use super::value::{Val, View, term};

/// A single term in lowest terms, with a positive `bottom`.
#[derive(Clone, Copy)]
pub struct Fraction {
    top: i64,
    bottom: i64,
    power: i64,
}

#[inline(always)]
fn product(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

/// `b` is not 0. One division makes the two alike in size, and shifts do the rest sooner than more divisions would.
#[inline(always)]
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

impl Fraction {
    #[inline(always)]
    pub fn new(top: i64, bottom: i64, power: i64) -> Fraction {
        Fraction { top, bottom, power }
    }

    #[inline(always)]
    pub fn of(value: &Val) -> Option<Fraction> {
        match value.view() {
            View::Small(small) => small.as_term().map(|(top, power)| Fraction::new(top, 1, power.into())),
            View::Fraction(fraction) => Some(fraction),
            View::Number(number) => Fraction::of_number(number),
            _ => None,
        }
    }

    pub fn of_number(number: &Number) -> Option<Fraction> {
        let Number::Term { top, bottom, power } = number else { return None };
        Some(Fraction::new(top.try_into().ok()?, bottom.try_into().ok()?, *power))
    }

    /// As a value, if that needs no allocation.
    #[inline(always)]
    pub fn in_line(self) -> Option<Val> {
        let power = i8::try_from(self.power).ok().filter(|&power| power != i8::MIN)?;
        Some(match self.bottom {
            1 => term(self.top, power),
            bottom => Val::fraction(self.top, bottom.try_into().ok()?, power),
        })
    }

    /// In lowest terms, if machine words can find them.
    #[inline(always)]
    fn reduced(top: i128, bottom: i128, power: i64) -> Option<Val> {
        let (top, bottom) = if bottom < 0 { (-top, -bottom) } else { (top, bottom) };
        let (top, bottom) = (i64::try_from(top).ok()?, i64::try_from(bottom).ok().filter(|&bottom| bottom > 0)?);
        let common = common_divisor(top.unsigned_abs(), bottom as u64) as i64;
        let (top, bottom) = if common == 1 { (top, bottom) } else { (top / common, bottom / common) };
        let fraction = Fraction::new(top, bottom, power);
        fraction.in_line().or_else(|| (top != 0 && i8::try_from(power).is_ok()).then(|| Val::large(fraction.into())))
    }

    #[inline(always)]
    pub fn combine(self, other: Fraction, sign: i128) -> Option<Val> {
        let power = self.shared_power(other)?;
        let top = product(self.top, other.bottom) + sign * product(other.top, self.bottom);
        Fraction::reduced(top, product(self.bottom, other.bottom), power)
    }

    #[inline(always)]
    pub fn multiply(self, other: Fraction) -> Option<Val> {
        Fraction::reduced(product(self.top, other.top), product(self.bottom, other.bottom), self.power + other.power)
    }

    #[inline(always)]
    pub fn divide(self, other: Fraction) -> Option<Val> {
        Fraction::reduced(product(self.top, other.bottom), product(self.bottom, other.top), self.power - other.power)
    }

    #[inline(always)]
    pub fn remainder(self, other: Fraction) -> Option<Val> {
        let (a, b) = (product(self.top, other.bottom), product(other.top, self.bottom));
        let rest = small::rem(a.try_into().ok()?, b.try_into().ok()?)?;
        Fraction::reduced(rest.into(), product(self.bottom, other.bottom), self.shared_power(other)?)
    }

    pub fn compare(self, other: Fraction) -> Option<Ordering> {
        self.shared_power(other).map(|_| product(self.top, other.bottom).cmp(&product(other.top, self.bottom)))
    }

    /// 0 fits any power.
    #[inline(always)]
    fn shared_power(self, other: Fraction) -> Option<i64> {
        match self.top {
            0 => Some(other.power),
            _ => (self.power == other.power || other.top == 0).then_some(self.power),
        }
    }
}

/// It is not 0.
impl From<Fraction> for Number {
    fn from(Fraction { top, bottom, power }: Fraction) -> Number {
        Number::Term { top: top.into(), bottom: bottom.into(), power }
    }
}
