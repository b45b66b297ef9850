//! A small number taken apart, for arithmetic across powers of π. Each operation gives `None` where the general form has
//! to take over.

use std::cmp::Ordering;

use super::number::Number;
use super::program;

/// An estimate has at most 128 factors of π in a term, and 258 terms. With each step off by 2⁻⁵² at most, its error is far
/// below this part of the sum of its terms' sizes.
const MARGIN: f64 = 1e-9;
/// Of π, by the power's byte.
const POWERS: [f64; 256] = {
    let (mut powers, mut step) = ([1.0; 256], 1);
    while step <= 128 {
        powers[step % 128] = if step < 128 { powers[step - 1] * std::f64::consts::PI } else { 1.0 };
        powers[256 - step] = powers[(257 - step) % 256] / std::f64::consts::PI;
        step += 1;
    }
    powers
};

/// A coefficient, and its power of π.
pub type Term = (i64, i8);

#[derive(Clone, Copy)]
pub struct Sum {
    /// The index of a constant of the program.
    pub constant: Option<u16>,
    /// The coefficient fits 32 bits. Unless it is 0, the power is not that of `main`.
    pub extra: Term,
    pub main: Term,
}

impl Sum {
    fn of_term(main: Term) -> Option<Sum> {
        (main.1 != i8::MIN).then_some(Sum { constant: None, extra: (0, 0), main })
    }

    pub fn of_number(number: &Number) -> Option<Sum> {
        let mut terms =
            number.terms()?.map(|(coefficient, power)| Some((coefficient.try_into().ok()?, power.try_into().ok()?)));
        match [terms.next(), terms.next(), terms.next()] {
            [None, ..] => Sum::of_term((0, 1)),
            [Some(main), None, _] => Sum::of_term(main?),
            [Some(extra), Some(main), None] => Sum::of_term(main?)?.with_extra(extra?),
            _ => None,
        }
    }

    fn with_extra(self, extra: Term) -> Option<Sum> {
        i32::try_from(extra.0).is_ok().then_some(Sum { extra, ..self })
    }

    pub fn to_number(self) -> Number {
        let add = |sum: Number, (coefficient, power): Term| match coefficient {
            0 => sum,
            _ => sum
                .add(&Number::term(coefficient, power.into()))
                .expect("the compiler keeps its constants small enough"),
        };
        let constant = self
            .constant
            .map(|index| program::with_tables(|tables| tables.constants[usize::from(index)].number.clone()));
        [self.extra, self.main].into_iter().fold(constant.unwrap_or(Number::ZERO), add)
    }

    #[inline(always)]
    pub fn as_term(self) -> Option<Term> {
        (self.constant.is_none() && self.extra.0 == 0).then_some(self.main)
    }

    /// `self` plus `sign` times `other`. The main term is that in π², along which vectors lie, or else that of `other`,
    /// since a loop tends to add the same again.
    #[inline(always)]
    pub fn combine(self, other: Sum, sign: i64) -> Option<Sum> {
        let constant = match (self.constant, other.constant, sign) {
            (constant, None, _) | (None, constant, 1) => constant,
            (a, b, -1) if a == b => None,
            _ => return None,
        };
        let signed = |(coefficient, power): Term| Some((coefficient.checked_mul(sign)?, power));
        let is_walk = self.main.1 == 2 && (self.main.0 != 0 || self.as_term().is_none());
        let (mut main, mut extra) = ((0_i64, if is_walk { 2 } else { other.main.1 }), (0_i64, 0));
        for (coefficient, power) in [self.main, signed(other.main)?, self.extra, signed(other.extra)?] {
            if power == main.1 {
                main.0 = main.0.checked_add(coefficient)?;
            } else if coefficient != 0 && (extra.0 == 0 || power == extra.1) {
                extra = (extra.0.checked_add(coefficient)?, power);
            } else if coefficient != 0 {
                // A third power has room only if the first has cancelled.
                main = Some((coefficient, power)).filter(|_| main.0 == 0)?;
            }
        }
        // A single term is its main one, but for the start of a walk.
        if main.0 == 0 && extra.0 != 0 && main.1 != 2 || i32::try_from(extra.0).is_err() {
            (main, extra) = (extra, main);
        }
        Sum { constant, ..Sum::of_term(main)? }.with_extra(extra)
    }

    pub fn multiply(self, other: Sum) -> Option<Sum> {
        let (sum, (factor, shift)) =
            other.as_term().map(|term| (self, term)).or(self.as_term().map(|term| (other, term)))?;
        sum.scaled(|coefficient| coefficient.checked_mul(factor), shift)
    }

    pub fn divide(self, other: Sum) -> Option<Sum> {
        let (divisor, power) = other.as_term()?;
        self.scaled(|coefficient| (coefficient.checked_rem(divisor)? == 0).then(|| coefficient / divisor), -power)
    }

    fn scaled(self, scale: impl Fn(i64) -> Option<i64>, shift: i8) -> Option<Sum> {
        let term = |(coefficient, power): Term| Some((scale(coefficient)?, power.checked_add(shift)?));
        Sum::of_term(term(self.main).filter(|_| self.constant.is_none())?)?.with_extra(term(self.extra)?)
    }

    /// Its value, and the sum of the sizes of its terms.
    #[inline(always)]
    fn estimate(self) -> (f64, f64) {
        let constant = self
            .constant
            .map_or(0.0, |index| program::with_tables(|tables| tables.constants[usize::from(index)].estimate));
        let [extra, main] =
            [self.extra, self.main].map(|(coefficient, power)| coefficient as f64 * POWERS[usize::from(power as u8)]);
        (constant + extra + main, constant.abs() + extra.abs() + main.abs())
    }

    /// How it compares with zero.
    #[inline(always)]
    pub fn sign(self) -> Option<Ordering> {
        let (value, size) = self.estimate();
        (value.abs() > MARGIN * size || size == 0.0).then(|| value.partial_cmp(&0.0))?
    }

    #[inline(always)]
    pub fn compare(self, other: Sum) -> Option<Ordering> {
        self.combine(other, -1).and_then(Sum::sign).or_else(|| {
            let ((a, a_size), (b, b_size)) = (self.estimate(), other.estimate());
            ((a - b).abs() > MARGIN * (a_size + b_size)).then(|| a.total_cmp(&b))
        })
    }
}

/// The value of a whole polynomial whose coefficients are all positive, and otherwise NaN, which decides nothing.
pub fn estimate(number: &Number) -> f64 {
    let term = |(coefficient, power): (&dashu_int::IBig, i64)| {
        let (coefficient, power) = (coefficient.to_f64().value(), i8::try_from(power).ok()?);
        (coefficient > 0.0).then(|| coefficient * POWERS[usize::from(power as u8)])
    };
    number.terms().and_then(|terms| terms.map(term).sum()).unwrap_or(f64::NAN)
}
