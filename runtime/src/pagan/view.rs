//! Indexes an array or a string that a slot or another array holds, without counting a reference to it.
//!
//! A view is only the way to its target, and each operation goes that way afresh. Nothing but this crate's code runs
//! between that and the element, so the target cannot be freed meanwhile. With no count to write, the optimiser can also
//! lift the reads out of a loop.

use std::mem::ManuallyDrop;

use super::array::{Array, Indexed, Mixed, Narrow, present};
use super::heap::pause::{Pause, Peek};
use super::operator::Number;
use super::repr::{Element, Repr};
use super::scope::cell::Slot;
use super::string::Str;
use super::string::text::Characters;
use super::value::{Value, misinferred};
use crate::At;

/// An array, or a view of one.
///
/// # Safety
/// Given an `i32` for an index, its operations run no other crate's code until they have done with the array.
pub unsafe trait Rows: Indexed<Element: Repr> + Sized {
    /// The element, uncounted.
    ///
    /// # Safety
    /// The result is not used once any slot or element has been assigned.
    unsafe fn lend(&self, index: i32, is_live: bool, at: At) -> ManuallyDrop<Self::Element>;

    /// As `get`, for an element that is only about to be indexed.
    #[inline(always)]
    fn row(&self, index: impl Number, at: At) -> View<Row<'_, Self>> {
        Row { rows: self, index: index.number(at), at }.checked(false)
    }

    /// The same for `get_live`.
    #[inline(always)]
    fn live_row(&self, index: impl Number, at: At) -> View<Row<'_, Self>> {
        Row { rows: self, index: index.number(at), at }.checked(true)
    }

    /// As `get`, uncounted.
    #[inline(always)]
    fn peek<'pause>(&self, index: impl Number, at: At, pause: &'pause Pause) -> Peek<'pause, Self::Element> {
        // SAFETY: what is lent is only copied.
        Peek::of(&*unsafe { self.lend(index.number(at), false, at) }, pause)
    }

    /// The same for `get_live`.
    #[inline(always)]
    fn peek_live<'pause>(&self, index: impl Number, at: At, pause: &'pause Pause) -> Peek<'pause, Self::Element> {
        // SAFETY: what is lent is only copied.
        Peek::of(&*unsafe { self.lend(index.number(at), true, at) }, pause)
    }
}

/// The way to a target.
///
/// # Safety
/// `find` runs no other crate's code, and gives a value that something holds.
pub unsafe trait Way {
    type Target;

    /// # Safety
    /// As for [`Rows::lend`].
    unsafe fn find(&self) -> ManuallyDrop<Self::Target>;
}

/// Stands for whatever is at the end of a way.
pub struct View<W>(W);

pub struct Row<'a, A> {
    rows: &'a A,
    index: i32,
    at: At,
}

impl<A: Rows> Row<'_, A> {
    /// Fails now, as `get` would.
    #[inline(always)]
    fn checked(self, is_live: bool) -> View<Self> {
        // SAFETY: the result is not used.
        let _ = unsafe { self.rows.lend(self.index, is_live, self.at) };
        View(self)
    }
}

// SAFETY: `lend` promises as much.
unsafe impl<A: Rows> Way for Row<'_, A> {
    type Target = A::Element;

    #[inline(always)]
    unsafe fn find(&self) -> ManuallyDrop<A::Element> {
        // SAFETY: passed on from the caller.
        unsafe { self.rows.lend(self.index, false, self.at) }
    }
}

// SAFETY: the slot holds it.
unsafe impl<A> Way for &Slot<A> {
    type Target = A;

    #[inline(always)]
    unsafe fn find(&self) -> ManuallyDrop<A> {
        // SAFETY: passed on from the caller.
        unsafe { self.lend() }
    }
}

impl<A> Slot<A> {
    /// As `get`, for a value that is only about to be indexed.
    #[inline(always)]
    pub fn view(&self) -> View<&Slot<A>> {
        View(self)
    }
}

impl<W: Way> View<W> {
    #[inline(always)]
    fn with<T>(&self, index: impl Number, at: At, operation: impl FnOnce(&W::Target, i32) -> T) -> T {
        let index = index.number(at);
        // SAFETY: each `operation` is one of a `Rows` or a `Letters`, which has done with it before anything else can run.
        operation(&*unsafe { self.0.find() }, index)
    }
}

impl<W: Way<Target: Rows>> Indexed for View<W> {
    type Element = <W::Target as Indexed>::Element;

    #[inline(always)]
    fn get(&self, index: impl Number, at: At) -> Self::Element {
        self.with(index, at, |array, index| array.get(index, at))
    }

    #[inline(always)]
    fn set(&self, index: impl Number, value: Self::Element, at: At) {
        self.with(index, at, |array, index| array.set(index, value, at));
    }

    #[inline(always)]
    fn get_live(&self, index: impl Number, at: At) -> Self::Element {
        self.with(index, at, |array, index| array.get_live(index, at))
    }

    #[inline(always)]
    fn set_live(&self, index: impl Number, value: Self::Element, at: At) {
        self.with(index, at, |array, index| array.set_live(index, value, at));
    }

    /// It drops many values, so it needs a counted array.
    fn delete(&self, _: At) {
        misinferred()
    }

    fn size(&self, at: At) -> i32 {
        self.with(0, at, |array, _| array.size(at))
    }
}

// SAFETY: leaves each operation to a `Rows`.
unsafe impl<W: Way<Target: Rows>> Rows for View<W> {
    #[inline(always)]
    unsafe fn lend(&self, index: i32, is_live: bool, at: At) -> ManuallyDrop<Self::Element> {
        // SAFETY: passed on from the caller.
        unsafe { self.0.find().lend(index, is_live, at) }
    }
}

// SAFETY: leaves each operation to a `Rows`.
unsafe impl<A: Rows> Rows for Option<A> {
    #[inline(always)]
    unsafe fn lend(&self, index: i32, is_live: bool, at: At) -> ManuallyDrop<A::Element> {
        // SAFETY: passed on from the caller.
        unsafe { present(self, at).lend(index, is_live, at) }
    }
}

// SAFETY: `get` clones a `Repr`, and `set` ends by dropping the old value.
unsafe impl<T: Element> Rows for Array<T> {
    #[inline(always)]
    unsafe fn lend(&self, index: i32, is_live: bool, at: At) -> ManuallyDrop<T> {
        // SAFETY: passed on from the caller.
        unsafe { if is_live { self.live_slot(index, at) } else { self.slot(index, at) }.lend() }
    }
}

// SAFETY: it counts itself before it does more than read or write an integer.
unsafe impl<N: Narrow> Rows for Mixed<N> {
    /// An element is made as it is read, so there is none to lend.
    unsafe fn lend(&self, _: i32, _: bool, _: At) -> ManuallyDrop<Value> {
        misinferred()
    }
}

/// A string, or perhaps one.
///
/// # Safety
/// As for [`Rows`].
pub unsafe trait Letters: Characters {}

// SAFETY: only reads.
unsafe impl Letters for Str {}
// SAFETY: leaves each operation to a `Letters`.
unsafe impl<T: Letters> Letters for Option<T> {}

impl<W: Way<Target: Letters>> Characters for View<W> {
    #[inline(always)]
    fn length(&self, at: At) -> i32 {
        self.with(0, at, |text, _| text.length(at))
    }

    #[inline(always)]
    fn character(&self, index: impl Number, at: At) -> char {
        self.with(index, at, |text, index| text.character(index, at))
    }
}
