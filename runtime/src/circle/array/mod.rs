//! What the compiler builds arrays from.
//!
//! An array whose uses are all known is a struct of its own. Each member is a single cell, a [`Row`] that one kind of
//! index walks along, or [`Cells`] for indices of several kinds. Any other array is [`General`].

mod cells;
mod general;
mod keys;
mod row;
mod shared;

pub use cells::Cells;
pub use general::{Any, General};
pub use keys::Keys;
pub use row::Row;
pub use shared::Shared;

use super::value::{Val, int};
use crate::At;

/// That of the global array, in multiples of π.
pub const LENGTH: usize = 256;

/// What a [`Row`] or [`Cells`] can hold. An integer stands for that multiple of π.
pub trait Cell: Clone + 'static {
    const UNSET: &'static Self;

    fn is_unset(&self) -> bool;

    /// Its value, for a host. A row takes the first of the `keys`.
    fn peek(&self, keys: &[Val]) -> Val;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Cell for $integer {
            const UNSET: &Self = &1;

            fn is_unset(&self) -> bool {
                *self == 1
            }

            fn peek(&self, _: &[Val]) -> Val {
                int(i64::from(*self))
            }
        }
    )*};
}
integers!(u8 u16 i64);

impl Cell for Val {
    const UNSET: &Val = &Val::UNSET;

    fn is_unset(&self) -> bool {
        self.as_multiple() == Some(1)
    }

    fn peek(&self, _: &[Val]) -> Val {
        self.clone()
    }
}

/// An array of Rust's, of any length, with the default in each place.
pub fn filled<T: Default, const N: usize>() -> [T; N] {
    std::array::from_fn(|_| T::default())
}

/// A cell that holds an array at some times, and something else at others.
#[derive(Clone)]
pub enum Mixed<A> {
    Array(A),
    Other(Val),
}

impl<A> Default for Mixed<A> {
    #[inline]
    fn default() -> Mixed<A> {
        Mixed::Other(Val::UNSET)
    }
}

impl<A> Mixed<A> {
    /// For an operator or an index.
    #[inline]
    pub fn value(&self) -> &Val {
        const ARRAY: &Val = &Val::ARRAY;
        if let Mixed::Other(value) = self { value } else { ARRAY }
    }

    #[inline]
    pub fn is_true(&self) -> bool {
        self.value().is_true()
    }

    #[inline]
    pub fn array(&self, at: At) -> &A {
        match self {
            Mixed::Array(array) => array,
            Mixed::Other(value) => value.is_no_array(at),
        }
    }

    #[inline]
    pub fn array_mut(&mut self, at: At) -> &mut A {
        match self {
            Mixed::Array(array) => array,
            Mixed::Other(value) => value.holds_no_array(at),
        }
    }
}

impl<A: Clone + 'static> Cell for Mixed<A> {
    const UNSET: &Mixed<A> = &Mixed::Other(Val::UNSET);

    fn is_unset(&self) -> bool {
        self.value().is_unset()
    }

    fn peek(&self, _: &[Val]) -> Val {
        self.value().clone()
    }
}
