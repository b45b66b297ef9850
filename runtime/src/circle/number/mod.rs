//! Ratios of polynomials in π, in lowest terms. Since π is transcendental, equal numbers have equal forms.

mod interval;
mod polynomial;
mod spell;

use std::cmp::Ordering;
use std::fmt::{self, Display};

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid, Gcd, RemEuclid};
use polynomial::Polynomial;

/// A product of more bits would take too long.
const MAX_BITS: usize = 1 << 27;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    /// `top / bottom` times π to the `power`. `bottom` is positive, and zero has the power 0.
    Term {
        top: IBig,
        bottom: IBig,
        power: i64,
    },
    Ratio(Box<Ratio>),
}

/// `top / bottom` times π to the `power`. Neither is a multiple of π, one is not constant, and the leading coefficient of
/// `bottom` is positive.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ratio {
    top: Polynomial,
    bottom: Polynomial,
    power: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    DivisionByZero,
    TooLarge,
}

pub type Exact<T = Number> = Result<T, Fault>;

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Fault::TooLarge { "the number would be too large" } else { "division by zero" })
    }
}

fn product(a: &IBig, b: &IBig) -> Exact<IBig> {
    if a.bit_len() + b.bit_len() > MAX_BITS { Err(Fault::TooLarge) } else { Ok(a * b) }
}

fn add_powers(a: i64, b: i64) -> Exact<i64> {
    a.checked_add(b).filter(|sum| sum.unsigned_abs() < 1 << 61).ok_or(Fault::TooLarge)
}

impl Number {
    pub const ZERO: Number = Number::Term { top: IBig::ZERO, bottom: IBig::ONE, power: 0 };

    pub fn term(coefficient: impl Into<IBig>, power: i64) -> Number {
        Number::fraction(coefficient.into(), IBig::ONE, power)
    }

    /// `bottom` is not zero.
    pub fn fraction(top: IBig, bottom: IBig, power: i64) -> Number {
        if top.is_zero() {
            return Number::ZERO;
        } else if bottom.is_one() {
            return Number::Term { top, bottom, power };
        }
        let common = IBig::from((&top).gcd(&bottom)) * bottom.sign();
        if common.is_one() {
            Number::Term { top, bottom, power }
        } else {
            Number::Term { top: top / &common, bottom: bottom / common, power }
        }
    }

    /// `bottom` is not zero.
    fn ratio(top: Polynomial, bottom: Polynomial, power: i64) -> Exact {
        let ((mut top, up), (mut bottom, down)) = (top.without_factors_of_pi(), bottom.without_factors_of_pi());
        let power = add_powers(power, up - down)?;
        polynomial::cancel(&mut top, &mut bottom)?;
        Ok(match (&top.0[..], &bottom.0[..]) {
            ([], _) => Number::ZERO,
            ([top], [bottom]) => Number::Term { top: top.clone(), bottom: bottom.clone(), power },
            _ => Number::Ratio(Box::new(Ratio { top, bottom, power })),
        })
    }

    fn to_ratio(&self) -> Ratio {
        match self {
            Number::Term { top, bottom, power } => Ratio {
                top: Polynomial::new(vec![top.clone()]),
                bottom: Polynomial(vec![bottom.clone()]),
                power: *power,
            },
            Number::Ratio(ratio) => (**ratio).clone(),
        }
    }

    /// The coefficients of the numerator and of the denominator, from the constant ones.
    pub fn decompose(&self) -> Exact<[Vec<IBig>; 2]> {
        let Ratio { top, bottom, power } = self.to_ratio();
        Ok([top.raised(power.max(0))?.0, bottom.raised((-power).max(0))?.0])
    }

    /// Its nonzero coefficients with their powers, if it is a sum of whole multiples of powers of π.
    pub fn terms(&self) -> Option<impl Iterator<Item = (&IBig, i64)>> {
        let (top, bottom, power) = match self {
            Number::Term { top, bottom, power } => (std::slice::from_ref(top), std::slice::from_ref(bottom), *power),
            Number::Ratio(ratio) => (&ratio.top.0[..], &ratio.bottom.0[..], ratio.power),
        };
        (*bottom == [IBig::ONE]).then(|| top.iter().zip(power..).filter(|(coefficient, _)| !coefficient.is_zero()))
    }

    /// n, if it is n times π to the `wanted` power.
    pub fn coefficient(&self, wanted: i64) -> Option<&IBig> {
        let Number::Term { top, bottom, power } = self else { return None };
        (bottom.is_one() && (*power == wanted || top.is_zero())).then_some(top)
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Number::Term { top, .. } if top.is_zero())
    }

    /// Roughly, in bits.
    pub fn size(&self) -> usize {
        let Ratio { top, bottom, power } = self.to_ratio();
        top.0
            .iter()
            .chain(&bottom.0)
            .map(|coefficient| coefficient.bit_len() + 1)
            .sum::<usize>()
            .saturating_add(power.unsigned_abs() as usize)
    }

    pub fn negated(&self) -> Number {
        let mut negated = self.clone();
        match &mut negated {
            Number::Term { top, .. } => *top = -&*top,
            Number::Ratio(ratio) => ratio.top.0.iter_mut().for_each(|coefficient| *coefficient = -&*coefficient),
        }
        negated
    }

    pub fn add(&self, other: &Number) -> Exact {
        match (self, other) {
            (zero, rest) | (rest, zero) if zero.is_zero() => Ok(rest.clone()),
            (Number::Term { top: a, bottom: b, power }, Number::Term { top: c, bottom: d, power: same })
                if power == same =>
            {
                Ok(match b == d {
                    true => Number::fraction(a + c, b.clone(), *power),
                    false => Number::fraction(product(a, d)? + product(c, b)?, product(b, d)?, *power),
                })
            }
            _ => {
                let (a, b) = (self.to_ratio(), other.to_ratio());
                let power = a.power.min(b.power);
                let (left, right) = (a.top.raised(a.power - power)?, b.top.raised(b.power - power)?);
                match a.bottom == b.bottom {
                    true => Number::ratio(left.plus(&right), a.bottom, power),
                    false => Number::ratio(
                        left.times(&b.bottom)?.plus(&right.times(&a.bottom)?),
                        a.bottom.times(&b.bottom)?,
                        power,
                    ),
                }
            }
        }
    }

    pub fn subtract(&self, other: &Number) -> Exact {
        self.add(&other.negated())
    }

    pub fn multiply(&self, other: &Number) -> Exact {
        if let (Number::Term { top: a, bottom: b, power: p }, Number::Term { top: c, bottom: d, power: q }) =
            (self, other)
        {
            return Ok(Number::fraction(product(a, c)?, product(b, d)?, add_powers(*p, *q)?));
        }
        let (a, b) = (self.to_ratio(), other.to_ratio());
        Number::ratio(a.top.times(&b.top)?, a.bottom.times(&b.bottom)?, add_powers(a.power, b.power)?)
    }

    pub fn divide(&self, other: &Number) -> Exact {
        // Multiplying brings the sign back to the top.
        self.multiply(&match other.clone() {
            _ if other.is_zero() => return Err(Fault::DivisionByZero),
            Number::Term { top, bottom, power } => Number::Term { top: bottom, bottom: top, power: -power },
            Number::Ratio(ratio) => {
                Number::Ratio(Box::new(Ratio { top: ratio.bottom, bottom: ratio.top, power: -ratio.power }))
            }
        })
    }

    /// It has the sign of `other`.
    pub fn remainder(&self, other: &Number) -> Exact {
        if let Number::Term { power, .. } = *other
            && let (Some(a), Some(b)) = (self.coefficient(power), other.coefficient(power).filter(|&b| *b > IBig::ZERO))
        {
            return Ok(Number::term(a.rem_euclid(b), power));
        }
        self.subtract(&other.multiply(&Number::term(self.divide(other)?.floor()?, 0))?)
    }

    pub fn floor(&self) -> Exact<IBig> {
        match self {
            Number::Term { top, bottom, power: 0 } => Ok(top.div_euclid(bottom)),
            _ => self.decompose().map(|[top, bottom]| interval::floor(&top, &bottom)),
        }
    }

    pub fn compare(&self, other: &Number) -> Exact<Ordering> {
        if let (Number::Term { top: a, bottom: b, power: p }, Number::Term { top: c, bottom: d, power: q }) =
            (self, other)
        {
            let (left, right) = (product(a, d)?, product(c, b)?);
            if p == q || left.signum() != right.signum() || left.is_zero() {
                return Ok(left.cmp(&right));
            }
            // Each power of π adds more than a bit, so a large enough difference of powers decides.
            let (by_power, by_bits) = (p - q, left.bit_len() as i64 - right.bit_len() as i64);
            if (by_power + by_bits) * by_power.signum() > 2 {
                return Ok(if left > IBig::ZERO { p.cmp(q) } else { q.cmp(p) });
            }
        }
        let Ratio { top, bottom, .. } = self.subtract(other)?.to_ratio();
        let sign = interval::sign(&top.0);
        Ok(if interval::sign(&bottom.0).is_lt() { sign.reverse() } else { sign })
    }

    /// The same for all indices that name one cell of an array that is `length` times π long, and for no other. It takes
    /// whole lengths off the multiple of π in the number's polynomial part.
    pub fn wrapped(&self, length: usize) -> Exact {
        let (top, bottom) = match self {
            Number::Term { top, bottom, power: 1 } => (top.clone(), bottom.clone()),
            Number::Term { .. } => return Ok(self.clone()),
            Number::Ratio(ratio) if ratio.bottom.0.len() == 1 => {
                let linear = usize::try_from(1 - ratio.power).ok().and_then(|index| ratio.top.0.get(index));
                (linear.cloned().unwrap_or_default(), ratio.bottom.0[0].clone())
            }
            Number::Ratio(_) => {
                let [top, bottom] = self.decompose()?.map(Polynomial);
                let (quotient, _, scale) = top.divided(&bottom)?;
                (quotient.0.get(1).cloned().unwrap_or_default(), scale)
            }
        };
        self.subtract(&Number::term(top.div_euclid(bottom * length) * length, 1))
    }
}
