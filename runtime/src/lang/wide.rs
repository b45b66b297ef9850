//! Integers of more than 128 bits, in two's complement over `ruint`'s limbs.

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display, LowerHex};
use std::ops::{BitAnd, BitOr, BitXor, Not};

use ruint::Uint;

use super::integer::Integer;

/// An integer of `BITS` bits, above 128. `LIMBS` is `BITS` divided by 64, rounded up.
///
/// ```
/// use pentoxide_runtime::lang::Wide;
///
/// let wide = Wide::<130, 3>::from_limbs([0, 0, 1]);
/// assert_eq!(wide.to_string(), "340282366920938463463374607431768211456");
/// assert_eq!(Wide::<130, 3, true>::from_limbs([u64::MAX; 3]).to_string(), "-1");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Wide<const BITS: usize, const LIMBS: usize, const SIGNED: bool = false>(Uint<BITS, LIMBS>);

impl<const BITS: usize, const LIMBS: usize, const SIGNED: bool> Wide<BITS, LIMBS, SIGNED> {
    /// The integer with these limbs, the lowest first. Bits past its width are dropped.
    #[inline(always)]
    pub const fn from_limbs(mut limbs: [u64; LIMBS]) -> Self {
        limbs[LIMBS - 1] &= Uint::<BITS, LIMBS>::MASK;
        Wide(Uint::from_limbs(limbs))
    }

    /// Its bits, the lowest limb first.
    #[inline(always)]
    pub const fn to_limbs(self) -> [u64; LIMBS] {
        self.0.into_limbs()
    }

    /// The top bit of the last of `limbs` fills the rest.
    #[doc(hidden)]
    #[inline(always)]
    pub fn of(limbs: &[u64]) -> Self {
        let fill = limbs.last().map_or(0, |&last| (last as i64 >> 63) as u64);
        Self::from_limbs_with(|index| limbs.get(index).copied().unwrap_or(fill))
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn wrapping_add(self, other: Self) -> Self {
        Wide(self.0.wrapping_add(other.0))
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn wrapping_sub(self, other: Self) -> Self {
        Wide(self.0.wrapping_sub(other.0))
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn wrapping_mul(self, other: Self) -> Self {
        Wide(self.0.wrapping_mul(other.0))
    }

    #[inline(always)]
    fn is_negative(&self) -> bool {
        SIGNED && self.0.bit(BITS - 1)
    }

    #[inline(always)]
    fn size(self) -> Uint<BITS, LIMBS> {
        if self.is_negative() { self.0.wrapping_neg() } else { self.0 }
    }

    /// And whether that overflows.
    #[inline(always)]
    fn with_sign(size: Uint<BITS, LIMBS>, is_negative: bool) -> (Self, bool) {
        let signed = Wide(if is_negative { size.wrapping_neg() } else { size });
        (signed, signed.is_negative() != is_negative && !size.is_zero())
    }

    /// Its leading bits, the last of which is set if any after it is, and the power of two that scales them.
    fn leading(self) -> (i128, f64) {
        let (size, dropped) = (self.size(), self.size().bit_len().saturating_sub(100));
        let kept = (size >> dropped).to::<i128>() | i128::from(size.trailing_zeros() < dropped);
        (if self.is_negative() { -kept } else { kept }, f64::from_bits((dropped.min(1024) as u64 + 1023) << 52))
    }
}

impl<const BITS: usize, const LIMBS: usize, const SIGNED: bool> Integer for Wide<BITS, LIMBS, SIGNED> {
    const ZERO: Self = Wide(Uint::ZERO);
    const LIMBS: usize = LIMBS;

    #[inline(always)]
    fn limb(&self, index: usize) -> u64 {
        let fill = if self.is_negative() { u64::MAX } else { 0 };
        let unused = if index + 1 == LIMBS { !Uint::<BITS, LIMBS>::MASK } else { 0 };
        self.0.as_limbs().get(index).map_or(fill, |limb| limb | fill & unused)
    }

    #[inline(always)]
    fn from_limbs_with(limb: impl Fn(usize) -> u64) -> Self {
        Self::from_limbs(std::array::from_fn(limb))
    }

    /// It has just its width.
    #[inline(always)]
    fn wrap(self, _: u32) -> Self {
        self
    }

    #[inline(always)]
    fn add_in_container(self, other: Self) -> (Self, bool) {
        let (sum, carry) = self.0.overflowing_add(other.0);
        let turned = self.is_negative() == other.is_negative() && Self(sum).is_negative() != self.is_negative();
        (Wide(sum), if SIGNED { turned } else { carry })
    }

    #[inline(always)]
    fn subtract_in_container(self, other: Self) -> (Self, bool) {
        let (rest, borrow) = self.0.overflowing_sub(other.0);
        let turned = self.is_negative() != other.is_negative() && Self(rest).is_negative() != self.is_negative();
        (Wide(rest), if SIGNED { turned } else { borrow })
    }

    #[inline]
    fn multiply_in_container(self, other: Self) -> (Self, bool) {
        let (size, carry) = self.size().overflowing_mul(other.size());
        let (product, turned) = Self::with_sign(size, self.is_negative() != other.is_negative());
        (product, carry || turned)
    }

    #[inline]
    fn divide_in_container(self, other: Self) -> (Self, bool) {
        Self::with_sign(self.size() / other.size(), self.is_negative() != other.is_negative())
    }

    #[inline]
    fn rest_of_division(self, other: Self) -> Self {
        Self::with_sign(self.size() % other.size(), self.is_negative()).0
    }

    #[inline(always)]
    fn shift_left(self, count: u32) -> Self {
        Wide(self.0.wrapping_shl(count as usize))
    }

    #[inline(always)]
    fn shift_right(self, count: u32) -> Self {
        Wide(if self.is_negative() {
            !(!self.0).wrapping_shr(count as usize)
        } else {
            self.0.wrapping_shr(count as usize)
        })
    }

    fn to_f32(self) -> f32 {
        let (leading, scale) = self.leading();
        (f64::from(leading as f32) * scale) as f32
    }

    fn to_f64(self) -> f64 {
        let (leading, scale) = self.leading();
        leading as f64 * scale
    }

    fn from_float(float: f64, _: u32) -> Self {
        if float.abs() < 1e18 || float.is_nan() || float < 0.0 && !SIGNED {
            return if SIGNED { (float as i64).cast() } else { (float as u64).cast() };
        }
        let (mantissa, exponent) =
            (float.to_bits() & ((1 << 52) - 1) | 1 << 52, (float.abs().to_bits() >> 52) as usize - 1075);
        let largest = Wide(Uint::MAX >> usize::from(SIGNED));
        match Uint::from(mantissa)
            .checked_shl(exponent)
            .filter(|_| float.is_finite())
            .map(|size| Self::with_sign(size, float < 0.0))
        {
            Some((exact, false)) => exact,
            _ if float < 0.0 => !largest,
            _ => largest,
        }
    }
}

macro_rules! bitwise {
    ($($name:ident $method:ident)*) => {$(
        impl<const BITS: usize, const LIMBS: usize, const SIGNED: bool> $name for Wide<BITS, LIMBS, SIGNED> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Wide(self.0.$method(other.0))
            }
        }
    )*};
}
bitwise!(BitAnd bitand BitOr bitor BitXor bitxor);

impl<const BITS: usize, const LIMBS: usize, const SIGNED: bool> Not for Wide<BITS, LIMBS, SIGNED> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Wide(!self.0)
    }
}

impl<const BITS: usize, const LIMBS: usize, const SIGNED: bool> Ord for Wide<BITS, LIMBS, SIGNED> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        other.is_negative().cmp(&self.is_negative()).then_with(|| self.0.cmp(&other.0))
    }
}

impl<const BITS: usize, const LIMBS: usize, const SIGNED: bool> PartialOrd for Wide<BITS, LIMBS, SIGNED> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<const BITS: usize, const LIMBS: usize, const SIGNED: bool> Display for Wide<BITS, LIMBS, SIGNED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad_integral(!self.is_negative(), "", &self.size().to_string())
    }
}

impl<const BITS: usize, const LIMBS: usize, const SIGNED: bool> Debug for Wide<BITS, LIMBS, SIGNED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

/// Its bits, as for Rust's signed integers.
impl<const BITS: usize, const LIMBS: usize, const SIGNED: bool> LowerHex for Wide<BITS, LIMBS, SIGNED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        LowerHex::fmt(&self.0, f)
    }
}
