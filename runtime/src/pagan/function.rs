//! Functions as dynamic values: static code, and the scope that it was defined in. Making one allocates nothing.

use std::ptr;

use super::heap::object::Trace;
use super::repr::{Identity, Repr};
use super::scope::{Gc, Traced};
use super::value::{Kind, TAG, TRACKED, Value, misinferred, tracking};
use crate::At;
use crate::stack::{descend, fail};
use crate::story::Anchor;

/// Calls a function, which is passed first, with arguments whose number is already checked.
type Entry = fn(&Value, &[Value], At) -> Value;

/// What all values of one function literal or builtin share. The alignment leaves room for a value's tag.
#[repr(align(32))]
pub struct Code {
    /// Only the files of the first release ask for it.
    pub(super) id: u32,
    name: &'static str,
    /// `None` takes any number of arguments.
    arity: Option<usize>,
    /// The lines that the function prints as.
    pub(super) source: &'static [&'static str],
    entry: Entry,
}

impl Code {
    /// The code of a function that is only ever called by code that knows of it.
    pub const fn of(name: &'static str, arity: usize) -> Code {
        Code { id: u32::MAX, name, arity: Some(arity), source: &[], entry: |_, _, _| misinferred() }
    }

    /// Adds the lines that the function prints as.
    pub const fn source(self, source: &'static [&'static str]) -> Code {
        Code { source, ..self }
    }

    /// Adds the way in for callers that know nothing of the function.
    pub const fn entry(self, entry: Entry) -> Code {
        Code { entry, ..self }
    }

    pub(super) const fn variadic(self) -> Code {
        Code { arity: None, ..self }
    }

    #[inline(always)]
    fn address(&'static self) -> u64 {
        ptr::from_ref(self).expose_provenance() as u64
    }

    /// The function, where it needs no scope.
    #[inline(always)]
    pub fn function(&'static self) -> Value {
        Value { head: self.address() | Kind::Function as u64, tail: ptr::null() }
    }

    /// The function as it is defined in `scope`.
    #[inline(always)]
    pub fn closure<S: Traced>(&'static self, scope: Gc<S>) -> Value {
        Value::owning(Kind::Function, self.address() | tracking(S::CYCLIC), scope.into_object())
    }
}

/// A function that needs no scope, where the compiler knows which it is.
#[derive(Clone, Copy)]
pub struct Stateless {}

impl Stateless {
    /// Any one of them.
    pub const FUNCTION: Stateless = Stateless {};
}

// SAFETY: owns nothing.
unsafe impl Trace for Stateless {}
// SAFETY: is `Copy`, and claims nothing.
unsafe impl Repr for Stateless {}

impl Identity for Stateless {
    #[inline(always)]
    fn address(&self) -> usize {
        1
    }
}

#[doc(hidden)]
impl Value {
    #[inline(always)]
    pub(super) fn code(&self) -> Option<&'static Code> {
        // SAFETY: a function's head holds the address of a static `Code`.
        self.is(Kind::Function)
            .then(|| unsafe { &*ptr::with_exposed_provenance((self.head & !(TAG | TRACKED)) as usize) })
    }

    /// Whether it is a function with this `code`.
    #[inline(always)]
    pub fn is_function(&self, code: &Code) -> bool {
        self.code().is_some_and(|own| ptr::eq(own, code))
    }

    /// The scope of a closure that is known to have an `S`.
    #[inline(always)]
    pub fn captured<S: Traced>(&self) -> &Gc<S> {
        self.object().and_then(Gc::downcast).unwrap_or_else(|| misinferred())
    }

    /// Calls a value about which nothing is known.
    pub fn apply(&self, arguments: &[Value], at: At) -> Value {
        let code = self.code().unwrap_or_else(|| not_a_function(self.kind(), at));
        match code.arity {
            Some(arity) if arity != arguments.len() => wrong_arity(code.name, arity, arguments.len(), at),
            _ => {
                let _call = (descend(at), Anchor::Call(at).drop_here());
                (code.entry)(self, arguments, at)
            }
        }
    }
}

/// Stops the program because it called the function `name`, which is empty if it has none, with `given` arguments.
#[cold]
#[inline(never)]
pub fn wrong_arity(name: &str, arity: usize, given: usize, at: At) -> ! {
    let function = if name.is_empty() { "this function".to_owned() } else { format!("`{name}`") };
    let plural = if arity == 1 { "" } else { "s" };
    fail(at, format_args!("{function} takes {arity} argument{plural}, but was given {given}"))
}

#[cold]
#[inline(never)]
pub(super) fn not_a_function(kind: Kind, at: At) -> ! {
    fail(at, format_args!("cannot call {kind}"))
}
