//! An array that may be both indexed and run, or whose elements are evaluated when they are read.

use std::ops::{Deref, DerefMut};

use super::{Cells, Keys, Mixed, Shared};

/// Any value, in a program whose general arrays have `N` named cells.
pub type Any<const N: usize> = Mixed<Shared<General<N>>>;

#[derive(Clone)]
pub struct General<const N: usize> {
    /// The compiled loop, until the array is written to.
    pub(in crate::circle) code: Option<u32>,
    cells: Cells<Any<N>, N>,
}

impl<const N: usize> General<N> {
    pub fn new(code: Option<u32>, keys: &'static Keys, elements: impl Into<Vec<Any<N>>>) -> Shared<General<N>> {
        let elements = elements.into();
        Shared::new(General { code, cells: Cells::of(keys, elements.len().max(1), elements) })
    }
}

impl<const N: usize> Deref for General<N> {
    type Target = Cells<Any<N>, N>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.cells
    }
}

impl<const N: usize> DerefMut for General<N> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.code = None;
        &mut self.cells
    }
}
