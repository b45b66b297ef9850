//! The operators out of line. Each tries the small forms, then fractions of machine integers, and then the general form.

use std::cmp::Ordering;

use super::number::{Exact, Number};
use super::small::Small;
use super::value::{Val, View, term};
use crate::At;
use crate::stack::fail;

/// A single term. Its parts fit 64 bits, so their products do not overflow.
#[derive(Clone, Copy)]
struct Fraction {
    top: i128,
    bottom: i128,
    power: i64,
}

impl Fraction {
    #[inline(always)]
    fn of(value: &Val) -> Option<Fraction> {
        let part = |part: &dashu_int::IBig| i64::try_from(part).ok().map(i128::from);
        match (value.power(), value.view()) {
            (Some(power), _) => Some(Fraction { top: value.payload().into(), bottom: 1, power: power.into() }),
            (_, View::Number(Number::Term { top, bottom, power })) => {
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
    fn combine(self, other: Fraction, sign: i128) -> Option<Val> {
        (self.power == other.power).then(|| {
            Fraction::reduced(
                self.top * other.bottom + sign * other.top * self.bottom,
                self.bottom * other.bottom,
                self.power,
            )
        })?
    }
}

#[inline(always)]
fn in_turn<T>(
    (a, b, at): (&Val, &Val, At),
    small: impl FnOnce(Small, Small) -> Option<T>,
    fraction: impl FnOnce(Fraction, Fraction) -> Option<T>,
    exact: fn(&Number, &Number) -> Exact<T>,
) -> T {
    #[inline(never)]
    fn exactly<T>(a: &Val, b: &Val, at: At, exact: fn(&Number, &Number) -> Exact<T>) -> T {
        let refuse =
            |value: &Val| fail(at, format_args!("this operator needs numbers, but it is given {}", value.described()));
        exact(&a.number().unwrap_or_else(|| refuse(a)), &b.number().unwrap_or_else(|| refuse(b)))
            .unwrap_or_else(|fault| fail(at, fault))
    }
    let small = a.small().zip(b.small()).and_then(|(a, b)| small(a, b));
    small.or_else(|| fraction(Fraction::of(a)?, Fraction::of(b)?)).unwrap_or_else(|| exactly(a, b, at, exact))
}

#[cold]
#[inline(never)]
pub fn add(a: &Val, b: &Val, at: At) -> Val {
    in_turn((a, b, at), |a, b| a.combine(b, 1).map(Val::from), |a, b| a.combine(b, 1), |a, b| a.add(b).map(Val::from))
}

#[cold]
#[inline(never)]
pub fn increase(value: &mut Val, step: &Val, at: At) {
    *value = add(value, step, at);
}

#[cold]
#[inline(never)]
pub fn subtract(a: &Val, b: &Val, at: At) -> Val {
    in_turn(
        (a, b, at),
        |a, b| a.combine(b, -1).map(Val::from),
        |a, b| a.combine(b, -1),
        |a, b| a.subtract(b).map(Val::from),
    )
}

#[cold]
#[inline(never)]
pub fn multiply(a: &Val, b: &Val, at: At) -> Val {
    let fraction = |a: Fraction, b: Fraction| Fraction::reduced(a.top * b.top, a.bottom * b.bottom, a.power + b.power);
    in_turn((a, b, at), |a, b| a.multiply(b).map(Val::from), fraction, |a, b| a.multiply(b).map(Val::from))
}

#[cold]
#[inline(never)]
pub fn divide(a: &Val, b: &Val, at: At) -> Val {
    let fraction = |a: Fraction, b: Fraction| Fraction::reduced(a.top * b.bottom, a.bottom * b.top, a.power - b.power);
    in_turn((a, b, at), |a, b| a.divide(b).map(Val::from), fraction, |a, b| a.divide(b).map(Val::from))
}

#[cold]
#[inline(never)]
pub fn remainder(a: &Val, b: &Val, at: At) -> Val {
    let small = |a: Small, b: Small| {
        let ((a, p), (b, q)) = (a.as_term()?, b.as_term()?);
        modulo(a, b).filter(|_| p == q || a == 0).map(|rest| term(rest, q))
    };
    in_turn((a, b, at), small, |_, _| None, |a, b| a.remainder(b).map(Val::from))
}

fn order(a: Fraction, b: Fraction) -> Option<Ordering> {
    (a.power == b.power || a.top == 0 || b.top == 0).then(|| (a.top * b.bottom).cmp(&(b.top * a.bottom)))
}

#[cold]
#[inline(never)]
pub fn compare(a: &Val, b: &Val, at: At) -> Ordering {
    in_turn((a, b, at), Small::compare, order, Number::compare)
}

#[cold]
#[inline(never)]
pub fn equal(a: &Val, b: &Val, at: At) -> bool {
    in_turn(
        (a, b, at),
        |a, b| a.compare(b).map(Ordering::is_eq),
        |a, b| order(a, b).map(Ordering::is_eq),
        |a, b| Ok(a == b),
    )
}

/// `value` is a number.
#[inline(never)]
pub fn is_nonzero(value: &Val) -> bool {
    value.small().and_then(Small::sign).map_or_else(|| !equal(value, &term(0, 1), At::HOST), Ordering::is_ne)
}

/// It has the sign of `b`.
#[inline(always)]
pub fn modulo(a: i64, b: i64) -> Option<i64> {
    if (a | b) >= 0 {
        return (a as u64).checked_rem(b as u64).map(|rest| rest as i64);
    }
    let rest = a.checked_rem(b)?;
    Some(if rest != 0 && (rest ^ b) < 0 { rest + b } else { rest })
}
