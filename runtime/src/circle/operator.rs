//! The general operators. Each tries the small forms, then fractions of machine integers, and then the general form.

use std::cmp::Ordering;

use super::fraction::Fraction;
use super::number::{Exact, Number};
use super::small::Small;
use super::value::{Val, pi};
use crate::At;
use crate::stack::fail;

#[inline(always)]
fn in_turn<T>(
    (a, b, at): (&Val, &Val, At),
    small: impl FnOnce(Small, Small) -> Option<T>,
    fraction: impl FnOnce(Fraction, Fraction) -> Option<T>,
    exact: fn(&Number, &Number) -> Exact<T>,
) -> T {
    #[inline(never)]
    fn otherwise<T>(
        (a, b, at): (&Val, &Val, At),
        fraction: impl FnOnce(Fraction, Fraction) -> Option<T>,
        exact: fn(&Number, &Number) -> Exact<T>,
    ) -> T {
        let refuse =
            |value: &Val| fail(at, format_args!("this operator needs numbers, but it is given {}", value.described()));
        Fraction::of(a).zip(Fraction::of(b)).and_then(|(a, b)| fraction(a, b)).unwrap_or_else(|| {
            exact(&a.number().unwrap_or_else(|| refuse(a)), &b.number().unwrap_or_else(|| refuse(b)))
                .unwrap_or_else(|fault| fail(at, fault))
        })
    }
    a.small().zip(b.small()).and_then(|(a, b)| small(a, b)).unwrap_or_else(|| otherwise((a, b, at), fraction, exact))
}

macro_rules! arithmetic {
    ($($name:ident: $fraction:expr, $exact:ident;)*) => {$(
        #[inline(never)]
        pub fn $name(&self, other: &Val, at: At) -> Val {
            in_turn((self, other, at), |a, b| a.$name(b).map(Val::from), $fraction, |a, b| a.$exact(b).map(Val::from))
        }
    )*};
}

impl Val {
    arithmetic! {
        plus: |a, b| a.combine(b, 1), add;
        minus: |a, b| a.combine(b, -1), subtract;
        times: Fraction::multiply, multiply;
        over: Fraction::divide, divide;
        modulo: Fraction::remainder, remainder;
    }

    #[inline(never)]
    pub fn compare(&self, other: &Val, at: At) -> Ordering {
        in_turn((self, other, at), Small::compare, Fraction::compare, Number::compare)
    }

    /// Unlike an order, it needs no digits of π.
    #[inline(never)]
    pub fn equals(&self, other: &Val, at: At) -> bool {
        in_turn(
            (self, other, at),
            |a, b| a.compare(b).map(Ordering::is_eq),
            |a, b| a.compare(b).map(Ordering::is_eq),
            |a, b| Ok(a == b),
        )
    }

    /// Whatever is not the number 0 is true.
    #[inline(never)]
    pub fn is_true(&self) -> bool {
        self.small().is_none_or(|small| small.is_true().unwrap_or_else(|| !self.equals(&pi(0), At::HOST)))
    }

    /// The quick form of [`Val::is_true`].
    #[inline(always)]
    pub fn holds(&self) -> Option<bool> {
        self.small().map_or(Some(true), Small::is_true)
    }
}
