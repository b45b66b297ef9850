//! Tells the optimiser which branches are seldom taken, so that the usual path is a straight line.

use std::sync::atomic::{Ordering, compiler_fence};

/// Unlike `#[cold]` on a function that the branch calls, it does not make that function slow.
#[cold]
#[inline]
pub fn unlikely() {}

/// The fence keeps the branch a branch. Without it, the optimiser computes both sides and chooses between them.
#[inline(always)]
pub fn rarely<T>(value: T) -> T {
    unlikely();
    compiler_fence(Ordering::SeqCst);
    value
}
