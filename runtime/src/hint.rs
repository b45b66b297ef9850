//! Tells the optimiser which way a branch goes.

/// Marks the branch that it stands in as rare. A `#[cold]` callee is not enough: where the call can unwind, as in most hosts,
/// LLVM overlooks that, and lays the slow path out in the middle of the quick one.
#[cold]
#[inline(always)]
pub fn cold_path() {}
