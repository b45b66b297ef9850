//! Keys that may have no value, and the parts of a dynamic value as places.

use std::cell::OnceCell;

use crate::At;
use crate::air::abort::{Abort, OrAbort};
use crate::air::context::{self, unbound};
use crate::air::library::{config, link};
use crate::air::pattern::mismatch;
use crate::air::value::{Kind, Map, Val};
use crate::stack::{Locked, fail};

/// Aborts with a `message` that the compiler has worked out.
#[cold]
#[inline(never)]
pub fn refuse(message: &str, at: At) -> ! {
    fail(at, message)
}

/// Stands where the compiler has proved that the program cannot get.
#[cold]
pub fn unreachable() -> ! {
    fail(At::HOST, "the program got where the compiler proved it could not; this is a bug in Pentoxide")
}

/// Stands for a value of a type that has none.
#[cold]
pub fn impossible<T>() -> T {
    unreachable()
}

#[cold]
pub fn unmatched(value: &Val, at: At) -> ! {
    mismatch(value).or_abort(at);
    unreachable()
}

/// The value of `key`, which is bound on some paths only.
#[inline(always)]
pub fn bound<T>(value: Option<T>, key: &'static str, at: At) -> T {
    #[cold]
    fn missing(key: &str) -> Abort {
        unbound(&Val::key(key))
    }
    value.ok_or_else(|| missing(key)).or_abort(at)
}

/// An item of the configuration that only one place exports.
pub struct Export<T>(OnceCell<T>);

impl<T> Default for Export<T> {
    fn default() -> Export<T> {
        Export(OnceCell::new())
    }
}

impl<T: Clone> Export<T> {
    pub fn export(&self, value: T) {
        self.0.get_or_init(|| value);
    }

    #[inline(always)]
    pub fn exists(&self) -> bool {
        self.0.get().is_some()
    }

    #[inline(always)]
    pub fn import(&self, key: &'static str, at: At) -> T {
        #[cold]
        fn missing(key: &str) -> Abort {
            config::missing(&Val::key(key))
        }
        self.0.get().cloned().ok_or_else(|| missing(key)).or_abort(at)
    }
}

impl Val {
    #[inline(always)]
    pub fn at(&self, key: &Val, at: At) -> &Val {
        context::lookup(self, key).or_abort(at)
    }

    #[inline(always)]
    pub fn at_mut(&mut self, key: &Val, at: At) -> &mut Val {
        context::lookup_mut(self, key).or_abort(at)
    }

    #[inline(always)]
    pub fn bind(&mut self, key: &Val, value: Val, at: At) {
        context::bind(self, key, value).or_abort(at);
    }

    /// The target of a link, for a function that only reads it.
    #[inline(always)]
    pub fn open(&self, at: At) -> Locked<'_, Val> {
        link::target(self, false).or_abort(at)
    }

    #[inline(always)]
    pub fn open_mut(&self, at: At) -> Locked<'_, Val> {
        link::target(self, true).or_abort(at)
    }

    #[inline(always)]
    pub fn truth(&self, at: At) -> bool {
        self.expect_bit().or_abort(at)
    }

    /// Itself, if it is a key.
    #[inline(always)]
    pub fn into_key(self, at: At) -> Val {
        self.expect_key().or_abort(at);
        self
    }

    #[inline(always)]
    pub fn into_pair(self, at: At) -> Val {
        self.expect_parts(Kind::Pair).or_abort(at);
        self
    }

    #[inline(always)]
    pub fn into_function(self, at: At) -> Val {
        self.expect_function().or_abort(at);
        self
    }

    #[inline(always)]
    pub fn into_callable(self, at: At) -> Val {
        self.callable().or_abort(at)
    }

    /// The value at `key`, if this is a map that has one.
    #[inline]
    pub fn find(&self, key: &Val) -> Option<Val> {
        self.get::<Map>()?.get(key).cloned()
    }

    /// An item that a pattern has found.
    #[inline(always)]
    pub fn nth(&self, index: usize) -> Val {
        self.item(index).clone()
    }

    /// The text of a key.
    #[inline(always)]
    pub fn name(&self) -> &str {
        self.as_key().unwrap_or_default()
    }

    /// A part that a pattern has found.
    #[inline(always)]
    pub fn child(&self, kind: Kind, index: usize) -> Val {
        self.part(kind, index).clone()
    }
}
