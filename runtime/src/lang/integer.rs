//! Integers of any width. A value is always in the range of its `bits`, which the compiler passes as a constant.

use std::fmt::Display;
use std::ops::Not;

use super::fault::{Checked, refuse};
use crate::{At, Error};

pub trait Integer: Copy + Ord + Display + Not<Output = Self> {
    const ZERO: Self;
    /// How many limbs hold it.
    const LIMBS: usize;

    /// 64 of its bits, in two's complement, however far up.
    fn limb(&self, index: usize) -> u64;

    /// Drops the bits that it has no room for.
    fn from_limbs_with(limb: impl Fn(usize) -> u64) -> Self;

    /// Masks, or extends the sign.
    fn wrap(self, bits: u32) -> Self;

    fn add_in_container(self, other: Self) -> (Self, bool);
    fn subtract_in_container(self, other: Self) -> (Self, bool);
    fn multiply_in_container(self, other: Self) -> (Self, bool);
    /// `other` is not zero.
    fn divide_in_container(self, other: Self) -> (Self, bool);
    /// `other` is not zero.
    fn rest_of_division(self, other: Self) -> Self;
    fn shift_left(self, count: u32) -> Self;
    fn shift_right(self, count: u32) -> Self;
    fn to_f32(self) -> f32;
    fn to_f64(self) -> f64;
    /// Truncates and saturates. NaN gives 0.
    fn from_float(float: f64, bits: u32) -> Self;

    #[inline(always)]
    fn cast<T: Integer>(self) -> T {
        T::from_limbs_with(|index| self.limb(index))
    }

    /// The same number, if `bits` of a `T` hold it.
    #[inline(always)]
    fn fit<T: Integer>(self, bits: u32) -> Option<T> {
        let cast = self.cast::<T>().wrap(bits);
        // The limb past the last holds the sign.
        (0..Self::LIMBS.max(T::LIMBS) + 1).all(|index| cast.limb(index) == self.limb(index)).then_some(cast)
    }

    #[inline(always)]
    fn plus(self, other: Self, bits: u32) -> Checked<Self> {
        narrow(self.add_in_container(other), bits)
    }

    #[inline(always)]
    fn minus(self, other: Self, bits: u32) -> Checked<Self> {
        narrow(self.subtract_in_container(other), bits)
    }

    #[inline(always)]
    fn times(self, other: Self, bits: u32) -> Checked<Self> {
        narrow(self.multiply_in_container(other), bits)
    }

    #[inline(always)]
    fn negated(self, bits: u32) -> Checked<Self> {
        Self::ZERO.minus(self, bits)
    }

    #[inline(always)]
    fn magnitude(self, bits: u32) -> Checked<Self> {
        if self < Self::ZERO { self.negated(bits) } else { Checked { wrapped: self, overflowed: false } }
    }

    #[inline(always)]
    fn over(self, other: Self, bits: u32, at: At) -> Result<Checked<Self>, Error> {
        if other == Self::ZERO {
            Err(refuse(at, "division by zero"))
        } else {
            Ok(narrow(self.divide_in_container(other), bits))
        }
    }

    #[inline(always)]
    fn remainder(self, other: Self, at: At) -> Result<Self, Error> {
        if other == Self::ZERO { Err(refuse(at, "division by zero")) } else { Ok(self.rest_of_division(other)) }
    }

    /// As the count of a shift.
    #[inline(always)]
    fn as_count(self, at: At) -> Result<u32, Error> {
        if self < Self::ZERO {
            Err(refuse(at, "the count of a shift is negative"))
        } else {
            Ok(self.fit(32).unwrap_or(u32::MAX))
        }
    }

    #[inline(always)]
    fn as_index(self, length: usize, at: At) -> Result<usize, Error> {
        #[cold]
        fn outside(index: impl Display, length: usize, at: At) -> Error {
            Error::new(at, format_args!("the index {index} is out of range for {length} elements"))
        }
        self.fit::<u64>(64)
            .filter(|&index| index < length as u64)
            .map(|index| index as usize)
            .ok_or_else(|| outside(self, length, at))
    }
}

#[inline(always)]
fn narrow<T: Integer>((result, overflowed): (T, bool), bits: u32) -> Checked<T> {
    Checked { wrapped: result.wrap(bits), overflowed: overflowed || result.wrap(bits) != result }
}

macro_rules! primitives {
    ($($integer:ident)*) => {$(
        impl Integer for $integer {
            const ZERO: Self = 0;
            const LIMBS: usize = $integer::BITS.div_ceil(64) as usize;

            #[inline(always)]
            fn limb(&self, index: usize) -> u64 {
                self.shift_right(64 * index.min(2) as u32) as u64
            }

            #[inline(always)]
            fn from_limbs_with(limb: impl Fn(usize) -> u64) -> Self {
                (u128::from(limb(0)) | u128::from(limb(1)) << 64) as Self
            }

            #[inline(always)]
            fn wrap(self, bits: u32) -> Self {
                self << (Self::BITS - bits) >> (Self::BITS - bits)
            }

            #[inline(always)]
            fn add_in_container(self, other: Self) -> (Self, bool) {
                self.overflowing_add(other)
            }

            #[inline(always)]
            fn subtract_in_container(self, other: Self) -> (Self, bool) {
                self.overflowing_sub(other)
            }

            #[inline(always)]
            fn multiply_in_container(self, other: Self) -> (Self, bool) {
                self.overflowing_mul(other)
            }

            #[inline(always)]
            fn divide_in_container(self, other: Self) -> (Self, bool) {
                self.overflowing_div(other)
            }

            #[inline(always)]
            fn rest_of_division(self, other: Self) -> Self {
                self.wrapping_rem(other)
            }

            #[inline(always)]
            fn shift_left(self, count: u32) -> Self {
                self.unbounded_shl(count)
            }

            #[inline(always)]
            fn shift_right(self, count: u32) -> Self {
                self.unbounded_shr(count)
            }

            #[inline(always)]
            fn to_f32(self) -> f32 {
                self as f32
            }

            #[inline(always)]
            fn to_f64(self) -> f64 {
                self as f64
            }

            #[inline(always)]
            fn from_float(float: f64, bits: u32) -> Self {
                (float as Self).clamp(Self::MIN >> (Self::BITS - bits), Self::MAX.shift_right(Self::BITS - bits))
            }
        }
    )*};
}
primitives!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
