//! Tells the optimiser which branches are seldom taken, so that the usual path is a straight line.

/// Unlike `#[cold]` on a function that the branch calls, it does not make that function slow.
#[cold]
#[inline]
pub fn unlikely() {}

#[inline(always)]
pub fn rarely<T>(value: T) -> T {
    unlikely();
    value
}
