//! A `RefCell` that a failed program cannot leave borrowed for ever.

#![cfg_attr(not(feature = "air"), allow(dead_code))]

use std::cell::{Cell, RefCell, UnsafeCell};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

/// One entry into a program on this thread.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Run(u64);

thread_local! {
    static LAST: Cell<u64> = const { Cell::new(Run::HOST.0) };
    /// It leaks, as the frames of those runs do.
    static ABANDONED: ManuallyDrop<RefCell<Vec<Run>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

impl Run {
    const NONE: Run = Run(0);
    const HOST: Run = Run(1);

    pub(super) fn next() -> Run {
        LAST.set(LAST.get() + 1);
        Run(LAST.get())
    }

    pub(super) fn note_abandoned(self) {
        ABANDONED.with(|runs| runs.borrow_mut().push(self));
    }

    #[cold]
    fn was_abandoned(self) -> bool {
        ABANDONED.with(|runs| runs.borrow().iter().rev().any(|&run| run == self))
    }
}

/// A value that one holder at a time can reach.
pub struct Lock<T> {
    holder: Cell<Run>,
    value: UnsafeCell<T>,
    /// Runs are numbered for each thread.
    _not_send: PhantomData<*const ()>,
}

/// The right to reach the value. It must stay in the frames of the run that took it.
pub struct Locked<'a, T>(&'a Lock<T>);

impl<T> Lock<T> {
    pub(crate) fn new(value: T) -> Lock<T> {
        Lock { holder: Cell::new(Run::NONE), value: UnsafeCell::new(value), _not_send: PhantomData }
    }

    /// `None` if it is in use.
    #[inline(always)]
    pub(crate) fn take(&self) -> Option<Locked<'_, T>> {
        if self.holder.get() != Run::NONE && !self.holder.get().was_abandoned() {
            return None;
        }
        self.holder.set(super::with_running(|running| running.run).unwrap_or(Run::HOST));
        Some(Locked(self))
    }
}

impl<T> Deref for Locked<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: any other holder has been dropped, or is in a frame that never runs again.
        unsafe { &*self.0.value.get() }
    }
}

impl<T> DerefMut for Locked<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as above.
        unsafe { &mut *self.0.value.get() }
    }
}

impl<T> Drop for Locked<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.holder.set(Run::NONE);
    }
}
