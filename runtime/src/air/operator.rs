//! `.integer` and `=` as methods, so that compiled arithmetic reads from left to right.

use super::abort::OrAbort;
use super::library::integer;
use super::value::Val;
use crate::At;

/// A value, or a small integer.
pub trait Operand: Copy {
    fn small(self) -> Option<i64>;

    fn with<T>(self, operation: impl FnOnce(&Val) -> T) -> T;
}

impl Operand for &Val {
    #[inline(always)]
    fn small(self) -> Option<i64> {
        Val::as_small(self)
    }

    #[inline(always)]
    fn with<T>(self, operation: impl FnOnce(&Val) -> T) -> T {
        operation(self)
    }
}

impl Operand for i64 {
    #[inline(always)]
    fn small(self) -> Option<i64> {
        Some(self)
    }

    #[inline(always)]
    fn with<T>(self, operation: impl FnOnce(&Val) -> T) -> T {
        operation(&Val::small(self))
    }
}

/// A left operand whose operation is not worth the time that it takes to inline.
#[derive(Clone, Copy)]
pub struct OutOfLine<'a>(&'a Val);

macro_rules! operators {
    ($($method:ident = $function:ident -> $result:ty;)*) => {
        /// The key of each library function that has a method, and that method.
        pub const METHODS: &[(&str, &str)] = &[$((concat!(".integer.", stringify!($function)), stringify!($method))),*];

        impl Val {$(
            #[inline(always)]
            pub fn $method(&self, other: impl Operand, at: At) -> $result {
                other.with(#[inline(always)] |other| integer::$function(self, other).or_abort(at))
            }
        )*}

        impl OutOfLine<'_> {$(
            #[inline(never)]
            pub fn $method(self, other: impl Operand, at: At) -> $result {
                self.0.$method(other, at)
            }
        )*}
    };
}
operators! {
    plus = add -> Val;
    minus = subtract -> Val;
    times = multiply -> Val;
    over = divide -> Val;
    remainder = remainder -> Val;
    is_below = less -> bool;
    is_at_most = less_equal -> bool;
    is_above = greater -> bool;
    is_at_least = greater_equal -> bool;
    differs_from = less_greater -> bool;
}

impl Val {
    #[inline(always)]
    pub fn cold(&self) -> OutOfLine<'_> {
        OutOfLine(self)
    }

    #[inline(always)]
    pub fn equals(&self, other: impl Operand) -> bool {
        other.with(
            #[inline(always)]
            |other| self == other,
        )
    }
}
