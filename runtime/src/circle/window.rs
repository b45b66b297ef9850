//! A window leads from a small index straight to a cell of a vector, in a few instructions.

use std::cell::Cell;
use std::ptr::NonNull;

use super::hint::rarely;
use super::place::{ELSEWHERE, Place};
use super::run::{Dense, Run};
use super::small::Small;
use super::value::{Lent, Val};
use super::walk::Walk;

/// For the indices with one tag, the cell of the coefficient `first` and those after it.
#[derive(Clone, Copy)]
pub struct Window {
    /// The tag, if the cells are of `i64`.
    whole: u64,
    /// The tag, if the cells are of `Val`.
    any: u64,
    first: i64,
    length: u64,
    cells: NonNull<()>,
}

/// No value has it.
const NO_TAG: u64 = u64::MAX;
/// A sum that overflows by a short walk lands further from 0, and so in no window.
const MAX_FIRST: u64 = 1 << 62;

enum Pointer {
    Whole(NonNull<i64>),
    Any(NonNull<Val>),
}

impl Window {
    pub const CLOSED: Window = Window { whole: NO_TAG, any: NO_TAG, first: 0, length: 0, cells: NonNull::dangling() };

    /// For the indices like `index`, which names this `column` of the `run`, if they walk along it.
    pub fn on(run: &Run, column: i64, index: Small) -> Option<Window> {
        let (whole, any, length, cells) = match &run.dense {
            Dense::Whole(cells) => (index.tag(), NO_TAG, cells.len(), cells.as_ptr().cast::<()>()),
            Dense::Any(cells) => (NO_TAG, index.tag(), cells.len(), cells.as_ptr().cast::<()>()),
        };
        let first = i64::try_from(i128::from(run.first) - i128::from(column) + i128::from(index.coefficient())).ok()?;
        (first.unsigned_abs() < MAX_FIRST && index.tag() as u8 == 2).then_some(())?;
        Some(Window { whole, any, first, length: length as u64, cells: NonNull::new(cells.cast_mut())? })
    }

    #[inline(always)]
    fn offset(&self, index: Walk) -> Option<usize> {
        let steps = i32::try_from(index.steps).ok()?;
        let offset = index.start.wrapping_add(steps.into()).wrapping_sub(self.first) as u64;
        if offset < self.length { Some(offset as usize) } else { rarely(None) }
    }

    /// The cell, if the window shows it and it `is_wanted`. It is valid for as long as the vector has not moved.
    ///
    /// # Safety
    /// As for [`Window::find`].
    #[inline(always)]
    pub unsafe fn any(&self, index: Walk, is_wanted: impl FnOnce(&Val) -> bool) -> Option<NonNull<Val>> {
        if self.any != index.tag {
            return rarely(None);
        }
        // SAFETY: as in `find`.
        let cell = unsafe { self.cells.cast::<Val>().add(self.offset(index)?) };
        // SAFETY: as above.
        if is_wanted(unsafe { cell.as_ref() }) { Some(cell) } else { rarely(None) }
    }

    /// The cell, if the window shows it and it is not kept elsewhere.
    ///
    /// # Safety
    /// The vector has not moved, nor been dropped, since the window was opened on it.
    #[inline(always)]
    unsafe fn find(&self, index: Walk) -> Option<Pointer> {
        let offset = self.offset(index)?;
        // SAFETY: the offset lies in the vector, which is live and has the type that the tags say.
        unsafe {
            if self.whole == index.tag {
                let cell = self.cells.cast::<i64>().add(offset);
                if *cell.as_ref() == ELSEWHERE { rarely(None) } else { Some(Pointer::Whole(cell)) }
            } else if self.any == index.tag {
                let cell = self.cells.cast::<Val>().add(offset);
                if cell.as_ref().is_elsewhere() { rarely(None) } else { Some(Pointer::Any(cell)) }
            } else {
                rarely(None)
            }
        }
    }

    /// # Safety
    /// As for [`Window::find`], and the vector is borrowed for `'a`.
    #[inline(always)]
    pub unsafe fn get<'a>(window: &Cell<Window>, index: Walk) -> Option<Lent<'a>> {
        // SAFETY: the caller says so, and nothing sets the window meanwhile.
        unsafe {
            Some(match (*window.as_ptr()).find(index)? {
                Pointer::Whole(cell) => Lent::of(Small::term(cell.read(), 1)),
                Pointer::Any(cell) => cell.as_ref().lend(),
            })
        }
    }

    /// # Safety
    /// As for [`Window::find`], and the vector is borrowed exclusively for `'a`.
    #[inline(always)]
    pub unsafe fn place<'a>(&self, index: Walk) -> Option<Place<'a>> {
        // SAFETY: the caller says so, and the window has the pointer that the vector itself has.
        unsafe {
            Some(match self.find(index)? {
                Pointer::Whole(mut cell) => Place::Whole(cell.as_mut()),
                Pointer::Any(mut cell) => Place::Any(cell.as_mut()),
            })
        }
    }
}
