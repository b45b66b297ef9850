//! The calls that a place cannot carry in its bits, from the outermost.

use std::cell::Cell;

use super::{At, Call};

/// Deeper ones are only counted.
const KEPT: usize = 128;

#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "air"), allow(dead_code))]
pub enum Anchor {
    /// Of a function that is not known until it runs.
    Call(At),
    /// Into a recursion. It has no place itself, and its calls start with that one. It is set before the arguments are evaluated.
    Recursion(At),
    /// No call: the code at this place hands over to an evaluator.
    Within(At),
    /// A call by an evaluator, with what finds it from the number.
    Evaluated(fn(usize) -> Call, usize),
}

thread_local! {
    static COUNT: Cell<usize> = const { Cell::new(0) };
    static ANCHORS: [Cell<Option<Anchor>>; KEPT] = const { [const { Cell::new(None) }; KEPT] };
}

/// Takes the anchors that were set since it began off again.
pub struct Anchored(usize);

impl Anchor {
    #[inline(always)]
    pub fn drop_here(self) -> Anchored {
        let count = COUNT.get();
        ANCHORS.with(|anchors| anchors.get(count).map(|slot| slot.set(Some(self))));
        COUNT.set(count + 1);
        Anchored(count)
    }
}

impl Anchored {
    /// For the anchors of frames that may be abandoned.
    pub(crate) fn from_now() -> Anchored {
        Anchored(COUNT.get())
    }

    /// Ends the call that gives this `result`.
    #[inline(always)]
    pub fn leave<T: Unchanged>(self, result: T) -> T::Same {
        result.unchanged()
    }
}

/// Keeps `rustc` from expecting of an argument what it expects of the result, which a reference to that may only coerce to.
pub trait Unchanged {
    type Same;

    fn unchanged(self) -> Self::Same;
}

impl<T> Unchanged for T {
    type Same = T;

    #[inline(always)]
    fn unchanged(self) -> T {
        self
    }
}

impl Drop for Anchored {
    #[inline(always)]
    fn drop(&mut self) {
        COUNT.set(self.0);
    }
}

/// Those that are kept, and whether there are deeper ones.
pub(super) fn current() -> (Vec<Anchor>, bool) {
    let count = COUNT.get();
    (ANCHORS.with(|anchors| anchors.iter().take(count).filter_map(Cell::get).collect()), count > KEPT)
}
