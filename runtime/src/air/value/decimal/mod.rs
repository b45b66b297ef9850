//! Decimals of any size. An operation gives the exact result, rounded once, and allocates nothing while that fits 128 bits.

mod long;
mod short;

use std::cmp::Ordering;
use std::fmt::{self, Display};
use std::rc::Rc;

use dashu_int::IBig;
use long::Long;
use short::Short;

/// A decimal, with the trailing zeros that it prints with.
#[derive(Clone)]
pub struct Decimal(Repr);

#[derive(Clone)]
enum Repr {
    Short(Short),
    Long(Rc<Long>),
}

/// Where a result that does not fit is rounded towards.
#[derive(Clone, Copy)]
pub enum Mode {
    Infinity,
    Zero,
    Positive,
    Negative,
    HalfInfinity,
    HalfZero,
    HalfEven,
}

#[derive(Clone, Copy)]
pub struct Rounding {
    pub precision: u32,
    pub mode: Mode,
}

impl Mode {
    /// Whether to round away from zero, where the digits that are dropped are not all 0 and compare so with a `half`.
    #[inline(always)]
    fn goes_up(self, half: Ordering, is_negative: bool, is_odd: bool) -> bool {
        match self {
            Mode::HalfEven => half.is_gt() | (half.is_eq() & is_odd),
            Mode::Infinity => true,
            Mode::Zero => false,
            Mode::Positive => !is_negative,
            Mode::Negative => is_negative,
            Mode::HalfInfinity => half.is_ge(),
            Mode::HalfZero => half.is_gt(),
        }
    }
}

impl From<Long> for Decimal {
    fn from(long: Long) -> Decimal {
        let short = || Short::new(i128::try_from(&long.significand).ok()?, long.exponent().try_into().ok()?);
        Decimal(short().map_or_else(|| Repr::Long(Rc::new(long.clone())), Repr::Short))
    }
}

macro_rules! operations {
    ($($name:ident)*) => {$(
        /// `None` if the magnitude overflows.
        #[inline(always)]
        pub fn $name(&self, other: &Decimal, rounding: Rounding) -> Option<Decimal> {
            #[cold]
            fn slowly(a: &Decimal, b: &Decimal, rounding: Rounding) -> Option<Decimal> {
                a.long().$name(&b.long(), rounding.precision as usize).round(rounding).map(Decimal::from)
            }
            if let (Repr::Short(a), Repr::Short(b)) = (&self.0, &other.0)
                && let Some(result) = a.$name(*b, rounding)
            {
                return Some(Decimal(Repr::Short(result)));
            }
            slowly(self, other, rounding)
        }
    )*};
}

impl Decimal {
    /// `significand` times ten to the `exponent`, unless its magnitude overflows.
    pub fn new(significand: IBig, exponent: i128) -> Option<Decimal> {
        Long::new(significand, exponent).map(Decimal::from)
    }

    /// The same, for what [`Decimal::as_literal`] gave.
    #[inline(always)]
    pub const fn literal(significand: i128, exponent: i32) -> Decimal {
        Decimal(Repr::Short(Short::new(significand, exponent).expect("it was short")))
    }

    pub fn as_literal(&self) -> Option<(i128, i32)> {
        let long = self.long();
        let (significand, exponent) = (i128::try_from(&long.significand).ok()?, long.exponent().try_into().ok()?);
        Short::new(significand, exponent).map(|_| (significand, exponent))
    }

    fn long(&self) -> Rc<Long> {
        match &self.0 {
            Repr::Short(short) => {
                let (significand, exponent, zeros) = short.parts();
                let padded = IBig::from(significand) * IBig::from(10).pow(zeros as usize);
                Rc::new(Long::new(padded, i128::from(exponent) - i128::from(zeros)).expect("its exponent is small"))
            }
            Repr::Long(long) => Rc::clone(long),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(&self.0, Repr::Short(short) if short.is_zero())
    }

    /// The same for equal decimals.
    pub fn outline(&self) -> (i64, IBig) {
        self.long().outline()
    }

    #[inline(always)]
    pub fn negated(&self) -> Decimal {
        Decimal(match &self.0 {
            Repr::Short(short) => Repr::Short(short.negated()),
            Repr::Long(long) => Repr::Long(Rc::new(long.negated())),
        })
    }

    // A divisor is not zero.
    operations!(sum product quotient);

    /// The shortest decimal that reads back as `float`, if that is finite.
    pub fn of_float(float: impl std::fmt::LowerExp) -> Option<Decimal> {
        let text = format!("{float:e}");
        let (digits, magnitude) = text.split_once('e')?;
        let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        Decimal::new(digits.replace('.', "").parse().ok()?, magnitude.parse::<i128>().ok()? - places as i128)
    }

    /// In Rust's notation for floats.
    pub fn scientific(&self) -> String {
        let long = self.long();
        format!("{}e{}", long.significand, long.exponent())
    }
}

impl Ord for Decimal {
    #[inline]
    fn cmp(&self, other: &Decimal) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Short(a), Repr::Short(b)) => a.compare(*b),
            _ => self.long().compare(&other.long()),
        }
    }
}

impl PartialOrd for Decimal {
    #[inline]
    fn partial_cmp(&self, other: &Decimal) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    #[inline]
    fn eq(&self, other: &Decimal) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

impl Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.long().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_arithmetic_gives_the_digits_that_long_arithmetic_does() {
        use Mode::*;
        let (mut rng, mut stayed_short) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..30_000 {
            let mut draw = || {
                let (length, digits) =
                    (rng.usize(1..40), [&b"0123456789"[..], b"09", b"05", b"9", b"0001"][rng.usize(..5)]);
                let text: String = (0..length).map(|_| char::from(digits[rng.usize(..digits.len())])).collect();
                let significand = text.parse::<IBig>().unwrap() * [1, -1][rng.usize(..2)];
                Decimal::new(significand, rng.i128(-40..10) - length as i128 / 2).unwrap()
            };
            let (a, b) = (draw(), draw());
            let mode = [Infinity, Zero, Positive, Negative, HalfInfinity, HalfZero, HalfEven][rng.usize(..7)];
            let (rounding, x, y) = (Rounding { precision: rng.u32(1..44), mode }, a.long(), b.long());
            let digits = rounding.precision as usize;
            let mut both =
                vec![(a.sum(&b, rounding), x.sum(&y, digits)), (a.product(&b, rounding), x.product(&y, digits))];
            both.extend((!b.is_zero()).then(|| (a.quotient(&b, rounding), x.quotient(&y, digits))));
            for (result, exact) in both {
                let result = result.unwrap();
                assert_eq!(result.to_string(), exact.round(rounding).unwrap().to_string(), "{a} and {b}");
                assert_eq!(result.cmp(&a), result.long().compare(&x));
                stayed_short += usize::from(matches!(result.0, Repr::Short(_)));
            }
        }
        assert!(stayed_short > 60_000);
    }
}
