//! A cell that is about to be written.

use super::value::Val;

/// Among whole multiples of π, it marks a cell whose value is kept elsewhere.
pub const ELSEWHERE: i64 = i64::MIN;

pub enum Place<'a> {
    /// It holds only the n of a whole multiple nπ.
    Whole(&'a mut i64),
    Any(&'a mut Val),
}

/// How a [`Place::Whole`] would hold `value`.
#[inline(always)]
pub fn whole(value: &Val) -> Option<i64> {
    value.term(1).filter(|&multiple| multiple != ELSEWHERE)
}

impl<'a> Place<'a> {
    #[inline(always)]
    pub fn set(self, value: Val) -> Option<()> {
        match self {
            Place::Whole(cell) => *cell = whole(&value)?,
            Place::Any(cell) => *cell = value,
        }
        Some(())
    }

    #[inline(always)]
    pub fn increase(self, coefficient: i64, power: i8) -> Option<()> {
        match self {
            Place::Whole(cell) if power == 1 => {
                *cell = cell.checked_add(coefficient).filter(|&sum| sum != ELSEWHERE)?
            }
            Place::Whole(_) => return None,
            Place::Any(cell) => cell.increase(coefficient, power)?,
        }
        Some(())
    }

    /// What it holds, to store through.
    #[inline(always)]
    pub fn inner(self) -> Option<&'a mut Val> {
        if let Place::Any(cell) = self { Some(cell) } else { None }
    }

    /// Whether it can take a value that `is_whole`, or is not.
    #[inline(always)]
    pub(super) fn takes(&self, is_whole: bool) -> bool {
        is_whole || matches!(self, Place::Any(_))
    }
}
