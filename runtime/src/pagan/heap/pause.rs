//! Lets code that allocates nothing read references without counting them. While a pause lasts, nothing is freed: an
//! object that loses its last reference is kept until the end.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;

use super::object::Object;
use super::{Heap, with_heap};
use crate::pagan::repr::Repr;
use crate::unwind::drop_each;

/// The parts of `Heap::pauses`: whether any object is kept, and each pause.
const HAS_KEPT: usize = 1;
const ONE_PAUSE: usize = 2;
/// What the list of kept objects keeps for the next pause.
const SPARE_ROOM: usize = 1024;

/// A pause in freeing on this thread. It stays in the frame that made it, since it ends with a run that is abandoned.
pub struct Pause {
    thread: PhantomData<*const ()>,
}

impl Pause {
    /// Starts one.
    #[inline(always)]
    pub fn start() -> Pause {
        with_heap(|heap| heap.pauses.update(|pauses| pauses + ONE_PAUSE));
        Pause { thread: PhantomData }
    }
}

impl Drop for Pause {
    #[inline(always)]
    fn drop(&mut self) {
        with_heap(|heap| heap.set_pauses(heap.pauses.get() - ONE_PAUSE));
    }
}

/// Calls `run`, and then ends the pauses of any frames that it has abandoned.
pub(in crate::pagan) fn ending_pauses<T>(run: impl FnOnce() -> T) -> T {
    let before = with_heap(|heap| heap.pauses.get() & !HAS_KEPT);
    let result = run();
    with_heap(|heap| heap.set_pauses(before | heap.pauses.get() & HAS_KEPT));
    result
}

impl Heap {
    #[inline(always)]
    pub(super) fn is_paused(&self) -> bool {
        self.pauses.get() >= ONE_PAUSE
    }

    #[inline(always)]
    fn set_pauses(&self, pauses: usize) {
        self.pauses.set(pauses);
        if pauses == HAS_KEPT {
            self.release_kept();
        }
    }

    /// Holds a reference to `object`, which has no other, until the last pause ends.
    #[cold]
    #[inline(never)]
    pub(super) fn keep(&self, object: Object) {
        object.count().set(1);
        self.kept.borrow_mut().push(object);
        self.pauses.update(|pauses| pauses | HAS_KEPT);
    }

    #[cold]
    #[inline(never)]
    fn release_kept(&self) {
        self.pauses.set(0);
        let kept = std::iter::from_fn(|| if self.is_paused() { None } else { self.kept.borrow_mut().pop() });
        // SAFETY: the list owns a reference to each.
        let panic = drop_each(kept, |object| unsafe { object.release() });
        self.kept.borrow_mut().shrink_to(SPARE_ROOM);
        panic.resume();
    }
}

/// A value that is not counted. Its objects last as long as the pause does.
pub struct Peek<'pause, T>(ManuallyDrop<T>, PhantomData<&'pause Pause>);

impl<'pause, T: Repr> Peek<'pause, T> {
    /// As a clone of `value`.
    #[inline(always)]
    pub fn of(value: &T, _: &'pause Pause) -> Peek<'pause, T> {
        // SAFETY: a `Repr` owns nothing but counts, the copy is never dropped, and no object is freed while it lasts.
        Peek(ManuallyDrop::new(unsafe { std::ptr::read(value) }), PhantomData)
    }

    /// As `Some`.
    #[inline(always)]
    pub fn some(Peek(value, pause): Peek<'pause, T>) -> Peek<'pause, Option<T>> {
        Peek(ManuallyDrop::new(Some(ManuallyDrop::into_inner(value))), pause)
    }
}

/// As `Some(value.clone())`. It needs no pause, since what is borrowed keeps its objects.
#[inline(always)]
pub fn some_of<T: Repr>(value: &T) -> Peek<'_, Option<T>> {
    // SAFETY: a `Repr` owns nothing but counts, the copy is never dropped, and `value` holds those counts meanwhile.
    Peek(ManuallyDrop::new(Some(unsafe { std::ptr::read(value) })), PhantomData)
}

impl<T> Deref for Peek<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}
