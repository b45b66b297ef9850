//! Keeps a heap whole when the destructor of a host's closure panics.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

/// The first panic of some destructors, until what they belong to is in order again.
#[must_use]
pub struct Postponed(Option<Box<dyn Any + Send>>);

/// Drops all the `objects`, whether or not one panics.
pub fn drop_each<T>(objects: impl Iterator<Item = T>, drop: impl Fn(T)) -> Postponed {
    let attempt = |object: T| panic::catch_unwind(AssertUnwindSafe(|| drop(object))).err();
    Postponed(objects.map(attempt).fold(None, Option::or))
}

impl Postponed {
    /// Goes on with the panic, unless an earlier one is under way.
    pub fn resume(self) {
        if let Some(payload) = self.0.filter(|_| !std::thread::panicking()) {
            panic::resume_unwind(payload);
        }
    }
}
