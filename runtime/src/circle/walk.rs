//! The index of a quick form: a value, plus some steps of π².
//!
//! Nothing about it is checked when it is made. A window that has its tag thereby knows that it is a small number, and that
//! the steps add to its coefficient.

use super::small::Small;
use super::value::Val;

#[derive(Clone, Copy)]
pub struct Walk {
    pub(super) tag: u64,
    pub(super) start: i64,
    pub(super) steps: i64,
}

impl Val {
    #[inline(always)]
    pub fn walk(&self, steps: i64) -> Walk {
        let (tag, start) = self.words();
        Walk { tag, start, steps }
    }
}

impl Small {
    #[inline(always)]
    pub fn walk(self, steps: i64) -> Walk {
        Walk { tag: self.tag(), start: self.coefficient(), steps }
    }
}

impl Walk {
    /// Where it ends.
    #[inline(always)]
    pub(super) fn small(self) -> Option<Small> {
        let start = Small::from_words(self.tag, self.start)?;
        if self.steps == 0 { Some(start) } else { start.step(self.steps, 2) }
    }

    /// The index of the constant that it is.
    #[inline(always)]
    pub(super) fn as_constant(self) -> Option<u16> {
        if self.steps == 0 { self.small()?.as_constant() } else { None }
    }
}
