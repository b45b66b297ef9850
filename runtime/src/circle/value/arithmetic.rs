//! The operators, on any values. Whole multiples of π take a few instructions in line. Out of line come fractions of
//! machine integers, then lines, and then the exact form.

use std::cmp::Ordering;

use super::fraction::{Fraction, remainder};
use super::line::{self, AXIS, LineId};
use super::{HIGH, LINE, TAG, Val, int, shifted};
use crate::At;
use crate::circle::number::{Exact, Number};
use crate::hint::cold_path;
use crate::stack::fail;

type Slow<T> = fn(&Val, &Val, At) -> T;

/// A value, or the n of nπ if that fits 63 bits.
pub trait Operand: Sized {
    fn doubled(&self) -> Option<i64>;

    #[inline]
    fn multiple(&self) -> Option<i64> {
        self.doubled().map(|doubled| doubled >> 1)
    }

    fn into_value(self) -> Val;

    /// Calls `operation` with this on the right.
    fn after<T>(self, left: &Val, operation: Slow<T>, at: At) -> T;
}

/// It is cold so that the path in line is straight. The `operation` is not, and so is still optimised for speed.
#[cold]
#[inline(never)]
fn aside<T>(left: &Val, right: &Val, operation: Slow<T>, at: At) -> T {
    operation(left, right, at)
}

impl Operand for i64 {
    #[inline]
    fn doubled(&self) -> Option<i64> {
        Some(self * 2)
    }

    #[inline]
    fn multiple(&self) -> Option<i64> {
        Some(*self)
    }

    #[inline]
    fn into_value(self) -> Val {
        int(self)
    }

    #[cold]
    #[inline(never)]
    fn after<T>(self, left: &Val, operation: Slow<T>, at: At) -> T {
        operation(left, &int(self), at)
    }
}

impl Operand for &Val {
    #[inline]
    fn doubled(&self) -> Option<i64> {
        Val::doubled(self)
    }

    #[inline]
    fn into_value(self) -> Val {
        self.clone()
    }

    #[inline]
    fn after<T>(self, left: &Val, operation: Slow<T>, at: At) -> T {
        self.lend(|right| aside(left, right, operation, at))
    }
}

impl Operand for Val {
    #[inline]
    fn doubled(&self) -> Option<i64> {
        Val::doubled(self)
    }

    #[inline]
    fn into_value(self) -> Val {
        self
    }

    #[cold]
    #[inline(never)]
    fn after<T>(self, left: &Val, operation: Slow<T>, at: At) -> T {
        operation(left, &self, at)
    }
}

impl Val {
    /// `quick` takes twice the left multiple.
    #[inline]
    fn operate<T, O: Operand>(&self, other: O, quick: impl FnOnce(i64, &O) -> Option<T>, slow: Slow<T>, at: At) -> T {
        let Some(result) = self.doubled().and_then(|doubled| quick(doubled, &other)) else {
            cold_path();
            return self.lend(|left| other.after(left, slow, at));
        };
        // It is small, and so has nothing to drop.
        std::mem::forget(other);
        result
    }

    #[inline]
    pub fn plus(&self, other: impl Operand, at: At) -> Val {
        self.operate(other, |a, b| a.checked_add(b.doubled()?).map(Val::from_doubled), slow::sum::<true>, at)
    }

    #[inline]
    pub fn minus(&self, other: impl Operand, at: At) -> Val {
        self.operate(other, |a, b| a.checked_sub(b.doubled()?).map(Val::from_doubled), slow::sum::<false>, at)
    }

    /// `self * other / 1`, which multiplies two `Int`s.
    #[inline]
    pub fn times(&self, other: impl Operand, at: At) -> Val {
        self.operate(other, |a, b| a.checked_mul(b.multiple()?).map(Val::from_doubled), slow::times, at)
    }

    /// `self / other * 1`, which divides two `Int`s.
    #[inline]
    pub fn over(&self, other: impl Operand, at: At) -> Val {
        let whole = |a: i64, b: i64| if a.checked_rem(b)? == 0 { (a / b).checked_mul(2) } else { None };
        self.operate(other, |a, b| whole(a >> 1, b.multiple()?).map(Val::from_doubled), slow::over, at)
    }

    #[inline]
    pub fn modulo(&self, other: impl Operand, at: At) -> Val {
        let rest = |a: i64, b: i64| remainder(a >> 1, b >> 1).map(|rest| Val::from_doubled(rest << 1));
        self.operate(other, |a, b| rest(a, b.doubled()?), slow::modulo, at)
    }

    #[inline]
    pub fn compare(&self, other: impl Operand, at: At) -> Ordering {
        self.operate(other, |a, b| Some(a.cmp(&b.doubled()?)), slow::compare, at)
    }

    /// Whether two numbers are in an order that `holds`, which is asked of machine integers too.
    #[inline]
    pub(super) fn is(&self, other: impl Operand, holds: impl Fn(i64, i64) -> bool) -> bool {
        match self.doubled().zip(other.doubled()) {
            Some((a, b)) => holds(a, b),
            None => {
                cold_path();
                holds(self.lend(|left| other.after(left, slow::compare, At::HOST)) as i64, 0)
            }
        }
    }

    /// Unlike an order, it needs no digits of π.
    #[inline]
    pub fn equals(&self, other: impl Operand, at: At) -> bool {
        self.operate(other, |a, b| Some(a == b.doubled()?), slow::equals, at)
    }

    /// Times π to these `powers`.
    #[inline]
    pub fn raise(&self, powers: i64, at: At) -> Val {
        let quick = match (powers, self.as_multiple(), self.as_line()) {
            (0, Some(_), _) => Some(self.clone()),
            (1, Some(multiple), _) => Val::on_line(AXIS, multiple),
            (-1, _, Some((AXIS, column))) => Some(Val::from_doubled(column << 1)),
            _ => None,
        };
        quick.unwrap_or_else(|| self.lend(|value| slow::raise(value, powers, at)))
    }

    /// `self + columns * 1`, which is how a pointer moves. Both are numbers.
    #[inline]
    pub fn step(&self, columns: impl Operand) -> Val {
        let moved = || (self.0 as i64).checked_add(shifted(columns.multiple()?, HIGH)? as i64);
        match (self.0 & TAG == LINE).then(moved).flatten() {
            Some(word) => Val::immediate(word as u64 & !TAG | LINE),
            None => {
                cold_path();
                self.lend(|start| columns.after(start, slow::step, At::HOST))
            }
        }
    }
}

mod slow {
    use super::*;

    #[inline]
    fn fractions<T>(a: &Val, b: &Val, operation: impl FnOnce(Fraction, Fraction) -> Option<T>) -> Option<T> {
        operation(Fraction::of(a)?, Fraction::of(b)?)
    }

    #[inline(never)]
    fn exactly<T>(a: &Val, b: &Val, at: At, operation: impl FnOnce(&Number, &Number) -> Exact<T>) -> T {
        operation(&a.number().unwrap_or_else(|| a.is_no_number(at)), &b.number().unwrap_or_else(|| b.is_no_number(at)))
            .unwrap_or_else(|fault| fail(at, fault))
    }

    fn raised(number: &Number, powers: i64) -> Exact<Val> {
        number.multiply(&Number::term(1, powers)).map(Val::from)
    }

    pub fn sum<const IS_SUM: bool>(a: &Val, b: &Val, at: At) -> Val {
        let on_lines = || {
            let ((first, left), (second, right)) = (line::through(a)?, line::through(b)?);
            Val::on_line(line::combine(first, second, IS_SUM)?, if IS_SUM { left + right } else { left - right })
        };
        let is_pointer = a.as_line().is_some_and(|(line, _)| line != AXIS);
        let small = if is_pointer { None } else { fractions(a, b, |a, b| a.combine(b, IS_SUM)) };
        small
            .or_else(on_lines)
            .unwrap_or_else(|| exactly(a, b, at, |a, b| if IS_SUM { a.add(b) } else { a.subtract(b) }.map(Val::from)))
    }

    pub fn step(start: &Val, columns: &Val, at: At) -> Val {
        sum::<true>(start, &columns.raise(1, at), at)
    }

    pub fn times(a: &Val, b: &Val, at: At) -> Val {
        fractions(a, b, Fraction::times).unwrap_or_else(|| exactly(a, b, at, |a, b| raised(&a.multiply(b)?, -1)))
    }

    pub fn over(a: &Val, b: &Val, at: At) -> Val {
        fractions(a, b, Fraction::over).unwrap_or_else(|| exactly(a, b, at, |a, b| raised(&a.divide(b)?, 1)))
    }

    #[inline(never)]
    pub fn raise(value: &Val, powers: i64, at: At) -> Val {
        let small = Fraction::of(value).and_then(|fraction| fraction.raise(powers));
        small.unwrap_or_else(|| exactly(value, &Val::UNSET, at, |number, _| raised(number, powers)))
    }

    pub fn modulo(a: &Val, b: &Val, at: At) -> Val {
        fractions(a, b, Fraction::modulo).unwrap_or_else(|| exactly(a, b, at, |a, b| a.remainder(b).map(Val::from)))
    }

    pub fn compare(a: &Val, b: &Val, at: At) -> Ordering {
        match a.as_line().zip(b.as_line()) {
            Some(((first, left), (second, right))) if first == second => left.cmp(&right),
            _ => fractions(a, b, Fraction::compare).unwrap_or_else(|| exactly(a, b, at, Number::compare)),
        }
    }

    pub fn equals(a: &Val, b: &Val, at: At) -> bool {
        let is_multiple = |(line, column): (LineId, i64), n: i64| column == 0 && line::multiple(line) == Some(n);
        match (a.as_line(), b.as_line(), a.as_multiple().or(b.as_multiple())) {
            (Some(a), Some(b), _) => a == b,
            (Some(place), _, Some(multiple)) | (_, Some(place), Some(multiple)) => is_multiple(place, multiple),
            _ => {
                fractions(a, b, Fraction::compare).map_or_else(|| exactly(a, b, at, |a, b| Ok(a == b)), Ordering::is_eq)
            }
        }
    }
}
