//! Rust's operators for an `Int`, which the compiler has proved to be a number.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

use super::fraction::remainder;
use super::{Operand, Val, int};
use crate::At;
use crate::circle::number::Fault;
use crate::hint::cold_path;
use crate::stack::fail;

/// Circle's `%` on machine integers.
#[inline]
pub fn modulo(a: i64, b: i64, at: At) -> i64 {
    remainder(a, b).unwrap_or_else(|| fail(at, Fault::DivisionByZero))
}

macro_rules! operators {
    ($($trait:ident $method:ident: $general:ident $(, $assigning:ident $assign:ident $checked:ident)?;)*) => {$(
        impl<O: Operand> $trait<O> for &Val {
            type Output = Val;

            #[inline]
            fn $method(self, other: O) -> Val {
                self.$general(other, At::HOST)
            }
        }

        impl<O: Operand> $trait<O> for Val {
            type Output = Val;

            #[inline]
            fn $method(self, other: O) -> Val {
                self.$general(other, At::HOST)
            }
        }

        $(impl<O: Operand> $assigning<O> for Val {
            #[inline]
            fn $assign(&mut self, other: O) {
                match self.doubled().zip(other.doubled()).and_then(|(a, b)| a.$checked(b)) {
                    // Both are small, and so have nothing to drop.
                    Some(result) => std::mem::forget((std::mem::replace(self, Val::from_doubled(result)), other)),
                    None => {
                        cold_path();
                        *self = self.$general(other, At::HOST);
                    }
                }
            }
        })?
    )*};
}
operators! {
    Add add: plus, AddAssign add_assign checked_add;
    Sub sub: minus, SubAssign sub_assign checked_sub;
    Mul mul: times;
}

macro_rules! comparisons {
    ($other:ty, |$name:ident| $operand:expr; $($method:ident $operator:tt)*) => {
        impl PartialEq<$other> for Val {
            #[inline]
            fn eq(&self, $name: &$other) -> bool {
                self.equals($operand, At::HOST)
            }
        }

        impl PartialOrd<$other> for Val {
            fn partial_cmp(&self, $name: &$other) -> Option<Ordering> {
                Some(self.compare($operand, At::HOST))
            }

            $(#[inline]
            fn $method(&self, $name: &$other) -> bool {
                self.is($operand, |a, b| a $operator b)
            })*
        }
    };
}
comparisons!(Val, |other| other; lt < le <= gt > ge >=);
comparisons!(i64, |other| *other; lt < le <= gt > ge >=);

impl Val {
    /// n, if it is nπ, in any form, and n fits.
    #[inline]
    pub fn whole(&self) -> Option<i64> {
        #[cold]
        fn exactly(value: &Val) -> Option<i64> {
            value.number()?.coefficient(1)?.try_into().ok()
        }
        self.as_multiple().or_else(|| self.lend(exactly))
    }

    /// An `Int` that is known to be whole, and to fit.
    #[inline]
    pub fn small(&self) -> i64 {
        self.whole().expect("the compiler has proved that it fits")
    }

    /// Of a whole `Int`, by a positive `divisor`.
    #[inline]
    pub fn rem_euclid(&self, divisor: i64) -> i64 {
        #[cold]
        fn exactly(value: &Val, divisor: i64) -> i64 {
            value.modulo(divisor, At::HOST).small()
        }
        match self.as_multiple() {
            Some(multiple) => multiple.rem_euclid(divisor),
            None => {
                cold_path();
                self.lend(|value| exactly(value, divisor))
            }
        }
    }

    /// -1, 0 or 1, as it is less than, equal to or greater than the `other` number.
    #[inline]
    pub fn order(&self, other: impl Operand) -> i64 {
        self.compare(other, At::HOST) as i64
    }

    /// Modulo a positive `length`.
    #[inline]
    pub fn wrapped(&self, length: i64) -> Val {
        self.as_multiple().map_or_else(|| self.modulo(length, At::HOST), |multiple| int(multiple.rem_euclid(length)))
    }

    /// How often a loop that counts it down to 0 is sure to go round.
    #[inline]
    pub fn at_least_one(&self) -> Val {
        if *self > 0 { self.clone() } else { Val::UNSET }
    }

    /// Which of the `length` elements of a literal this index names, if any.
    #[inline]
    pub fn element(&self, length: i64) -> Option<i64> {
        #[cold]
        fn exactly(index: &Val, length: i64) -> Option<i64> {
            Val::from(index.number()?.wrapped(length as usize).ok()?).whole()
        }
        self.as_multiple().map(|multiple| multiple.rem_euclid(length)).or_else(|| self.lend(|it| exactly(it, length)))
    }
}
