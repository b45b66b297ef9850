//! Ends a call from another thread.

use std::cell::Cell;
use std::ptr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::At;
use crate::stack::fail;

/// Ends the running call of one bridged `Program`, from any thread. `Program::interrupter` gives one.
///
/// ```
/// # let interrupter = pentoxide_runtime::Interrupter::unused();
/// // `interrupter` is `rules.interrupter()`.
/// std::thread::spawn(move || {
///     std::thread::sleep(std::time::Duration::from_millis(50));
///     interrupter.interrupt();
/// });
/// ```
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

thread_local! {
    /// The flag of the innermost call that can be interrupted, or null.
    static FLAG: Cell<*const AtomicBool> = const { Cell::new(ptr::null()) };
}

struct Ending(*const AtomicBool);

impl Drop for Ending {
    #[inline(always)]
    fn drop(&mut self) {
        FLAG.set(self.0);
    }
}

impl Interrupter {
    /// Ends the running call with an [`Error`](crate::Error), at its next loop or call. Between calls it does nothing.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    #[doc(hidden)]
    pub fn unused() -> Interrupter {
        Interrupter(Arc::default())
    }

    /// Setting it interrupts, as a signal handler can.
    #[doc(hidden)]
    pub fn flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.0)
    }

    /// Has [`poll`] heed this during `call`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn watch<T>(&self, call: impl FnOnce() -> T) -> T {
        // A program that is running could abandon this frame, and leave the flag behind.
        crate::stack::assert_in_host();
        self.0.store(false, Ordering::Relaxed);
        let _ending = Ending(FLAG.replace(Arc::as_ptr(&self.0)));
        call()
    }
}

#[inline(always)]
pub(crate) fn is_interrupted() -> bool {
    // SAFETY: it is null, or the flag that a running `watch` borrows.
    unsafe { FLAG.get().as_ref() }.is_some_and(|flag| flag.load(Ordering::Relaxed))
}

/// Stops the program if its call has been interrupted.
#[inline(always)]
pub fn poll(at: At) {
    if is_interrupted() {
        fail(at, "the call was interrupted");
    }
}
