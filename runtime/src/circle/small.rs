//! Nearly every number in a real program is *small*, and lies whole in two words:
//!
//! ```text
//! constant + extra × π^extra_power + coefficient × π^power
//! ```
//!
//! `constant` is one of the program's own, such as a word, and is never a single term. One word is `coefficient`, and the
//! tag holds the rest. A number can have several small forms. All the operations here are quick ones.

use std::cmp::Ordering;

use super::hint::{rarely, unlikely};
use super::sum::{Sum, Term};

/// The low byte of the tag of any value that is not a small number.
pub const NO_POWER: u64 = i8::MIN as u8 as u64;
/// The bits below the constant's tell a value's kind, and those after it are the extra term.
const CONSTANT_SHIFT: u32 = 11;
const EXTRA_POWER_SHIFT: u32 = 24;
const EXTRA_SHIFT: u32 = 32;
/// How many of a program's constants can be part of a small number.
pub const CONSTANTS: usize = (1 << (EXTRA_POWER_SHIFT - CONSTANT_SHIFT)) - 1;

/// The low byte of its tag is the power, and the three bits above are clear.
#[derive(Clone, Copy)]
pub struct Small {
    tag: u64,
    coefficient: i64,
}

#[inline(always)]
pub fn add(a: i64, b: i64) -> Option<i64> {
    a.checked_add(b)
}

#[inline(always)]
pub fn sub(a: i64, b: i64) -> Option<i64> {
    a.checked_sub(b)
}

#[inline(always)]
pub fn mul(a: i64, b: i64) -> Option<i64> {
    a.checked_mul(b)
}

/// The quotient, if it is whole.
#[inline(always)]
pub fn div(a: i64, b: i64) -> Option<i64> {
    if a.checked_rem(b)? == 0 { a.checked_div(b) } else { None }
}

/// It has the sign of `b`.
#[inline(always)]
pub fn rem(a: i64, b: i64) -> Option<i64> {
    if (a | b) >= 0 {
        return (a as u64).checked_rem(b as u64).map(|rest| rest as i64);
    }
    unlikely();
    let rest = a.checked_rem(b)?;
    Some(if rest != 0 && (rest ^ b) < 0 { rest + b } else { rest })
}

impl Small {
    /// `power` is above -128.
    #[inline(always)]
    pub const fn term(coefficient: i64, power: i8) -> Small {
        assert!(power != i8::MIN);
        Small { tag: power as u8 as u64, coefficient }
    }

    /// It is ready for steps of π², which is how programs walk from a word.
    #[inline(always)]
    pub fn constant(index: usize) -> Small {
        assert!(index < CONSTANTS);
        Small { tag: (index as u64 + 1) << CONSTANT_SHIFT | 2, coefficient: 0 }
    }

    /// `column` times π², plus a term with another power.
    #[inline(always)]
    pub fn pair(column: i64, coefficient: i64, power: i8) -> Option<Small> {
        Small::term(column, 2).with_extra(coefficient, power)
    }

    /// The words are a value's.
    #[inline(always)]
    pub(super) fn from_words(tag: u64, coefficient: i64) -> Option<Small> {
        if u64::from(tag as u8) == NO_POWER { None } else { Some(Small { tag, coefficient }) }
    }

    /// Numbers with the same tag differ only in their coefficients.
    #[inline(always)]
    pub(super) const fn tag(self) -> u64 {
        self.tag
    }

    #[inline(always)]
    pub(super) fn coefficient(self) -> i64 {
        self.coefficient
    }

    #[inline(always)]
    pub(super) fn sum(self) -> Sum {
        let Small { tag, coefficient } = self;
        let constant = ((tag >> CONSTANT_SHIFT) as u16 & CONSTANTS as u16).checked_sub(1);
        Sum {
            constant,
            extra: (tag as i64 >> EXTRA_SHIFT, (tag >> EXTRA_POWER_SHIFT) as i8),
            main: (coefficient, tag as i8),
        }
    }

    #[inline(always)]
    fn with_extra(self, coefficient: i64, power: i8) -> Option<Small> {
        let extra =
            (i32::try_from(coefficient).ok()? as u64) << EXTRA_SHIFT | u64::from(power as u8) << EXTRA_POWER_SHIFT;
        let rest = self.tag & ((1 << EXTRA_POWER_SHIFT) - 1);
        Some(Small { tag: if coefficient == 0 { rest } else { rest | extra }, ..self })
    }

    #[inline(always)]
    pub(super) fn as_term(self) -> Option<Term> {
        if self.tag <= 0xff { Some((self.coefficient, self.tag as i8)) } else { None }
    }

    /// The index of the constant that it is.
    #[inline(always)]
    pub(super) fn as_constant(self) -> Option<u16> {
        self.sum().constant.filter(|_| self.coefficient == 0 && self.tag >> EXTRA_SHIFT == 0)
    }

    /// n, if it is nπ, perhaps as the start of a walk.
    #[inline(always)]
    pub(super) fn as_multiple(self) -> Option<i64> {
        match self.sum() {
            _ if self.tag == 1 => Some(self.coefficient),
            Sum { constant: None, extra: (multiple @ 0, _) | (multiple, 1), main: (0, _) } => Some(multiple),
            _ => None,
        }
    }

    /// It, plus a term.
    #[inline(always)]
    pub fn step(self, coefficient: i64, power: i8) -> Option<Small> {
        if self.tag as i8 == power {
            return Some(Small { coefficient: add(self.coefficient, coefficient)?, ..self });
        }
        unlikely();
        match self.sum().extra {
            (extra, its_power) if power != 2 && extra != 0 && its_power == power => {
                self.with_extra(add(extra, coefficient)?, power)
            }
            _ => self.combine(Small::term(coefficient, power), 1),
        }
    }

    #[inline(always)]
    pub fn plus(self, other: Small) -> Option<Small> {
        if u64::from(self.tag as u8) != other.tag {
            return rarely(self.combine(other, 1));
        }
        Some(Small { coefficient: add(self.coefficient, other.coefficient)?, ..self })
    }

    #[inline(always)]
    pub fn minus(self, other: Small) -> Option<Small> {
        if u64::from(self.tag as u8) != other.tag {
            return rarely(self.combine(other, -1));
        }
        Some(Small { coefficient: sub(self.coefficient, other.coefficient)?, ..self })
    }

    #[inline(never)]
    fn combine(self, other: Small, sign: i64) -> Option<Small> {
        self.sum().combine(other.sum(), sign).map(Small::from)
    }

    #[inline(always)]
    pub fn times(self, other: Small) -> Option<Small> {
        #[inline(never)]
        fn of_sums(a: Small, b: Small) -> Option<Small> {
            a.sum().multiply(b.sum()).map(Small::from)
        }
        let (Some((a, p)), Some((b, q))) = (self.as_term(), other.as_term()) else {
            return rarely(of_sums(self, other));
        };
        Small::scaled(mul(a, b)?, p.checked_add(q)?)
    }

    #[inline(always)]
    pub fn over(self, other: Small) -> Option<Small> {
        #[inline(never)]
        fn of_sums(a: Small, b: Small) -> Option<Small> {
            a.sum().divide(b.sum()).map(Small::from)
        }
        let (Some((a, p)), Some((b, q))) = (self.as_term(), other.as_term()) else {
            return rarely(of_sums(self, other));
        };
        Small::scaled(div(a, b)?, p.checked_sub(q)?)
    }

    #[inline(always)]
    pub fn modulo(self, other: Small) -> Option<Small> {
        let ((a, p), (b, q)) = (self.as_term()?, other.as_term()?);
        if p == q || a == 0 { Small::scaled(rem(a, b)?, q) } else { None }
    }

    #[inline(always)]
    fn scaled(coefficient: i64, power: i8) -> Option<Small> {
        if power == i8::MIN { None } else { Some(Small::term(coefficient, power)) }
    }

    #[inline(always)]
    pub fn compare(self, other: Small) -> Option<Ordering> {
        #[inline(never)]
        fn of_sums(a: Small, b: Small) -> Option<Ordering> {
            a.sum().compare(b.sum())
        }
        if self.tag == other.tag || self.tag | other.tag <= 0xff && other.coefficient == 0 {
            return Some(self.coefficient.cmp(&other.coefficient));
        }
        rarely(of_sums(self, other))
    }

    /// Whether it is not 0. No term cancels a constant, nor a term with another power.
    #[inline(always)]
    pub fn is_true(self) -> Option<bool> {
        #[inline(never)]
        fn of_sum(small: Small) -> Option<bool> {
            match small.sum() {
                Sum { constant: None, .. } => Some(true),
                sum => sum.sign().map(Ordering::is_ne),
            }
        }
        match self.tag {
            ..=0xff => Some(self.coefficient != 0),
            tag if tag >> EXTRA_SHIFT == 0 => Some(true),
            _ => rarely(of_sum(self)),
        }
    }
}

impl From<Sum> for Small {
    #[inline(always)]
    fn from(Sum { constant, extra, main }: Sum) -> Small {
        let constant = constant.map_or(0, |index| u64::from(index) + 1) << CONSTANT_SHIFT;
        let start = Small { tag: Small::term(0, main.1).tag | constant, coefficient: main.0 };
        start.with_extra(extra.0, extra.1).expect("a sum's extra coefficient fits")
    }
}
