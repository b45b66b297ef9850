//! The ways in which a scope on the heap stores a variable. One that never changes is a plain field.

use std::cell::{OnceCell, RefCell, UnsafeCell};
use std::mem::ManuallyDrop;

use crate::At;
use crate::pagan::heap::Tracer;
use crate::pagan::heap::object::Trace;
use crate::pagan::heap::pause::{Pause, Peek};
use crate::pagan::repr::Repr;
use crate::pagan::value::misinferred;
use crate::pagan::view::View;
use crate::stack::fail;

/// A variable that always has a value, and that changes.
#[derive(Default)]
#[repr(transparent)]
pub struct Slot<T>(UnsafeCell<T>);

impl<T: Repr> Slot<T> {
    /// A slot that holds `value`.
    #[inline(always)]
    pub fn new(value: T) -> Slot<T> {
        Slot(UnsafeCell::new(value))
    }

    /// A copy of the value.
    #[inline(always)]
    pub fn get(&self) -> T {
        // SAFETY: cloning a `Repr` runs no code that could reach the slot.
        unsafe { (*self.0.get()).clone() }
    }

    /// The same, uncounted.
    #[inline(always)]
    pub fn peek<'pause>(&self, pause: &'pause Pause) -> Peek<'pause, T> {
        // SAFETY: what is lent is only copied.
        Peek::of(&*unsafe { self.lend() }, pause)
    }

    /// Replaces the value.
    #[inline(always)]
    pub fn set(&self, value: T) {
        // SAFETY: no reference into the slot outlives a method, and the old value is dropped after the write.
        drop(unsafe { self.0.get().replace(value) });
    }
}

impl<T> Slot<T> {
    /// The value, uncounted.
    ///
    /// # Safety
    /// The result is not used once the slot has been assigned or dropped.
    #[inline(always)]
    pub(in crate::pagan) unsafe fn lend(&self) -> ManuallyDrop<T> {
        // SAFETY: the copy is never dropped, and is only used while the original is there.
        ManuallyDrop::new(unsafe { self.0.get().read() })
    }
}

// SAFETY: owns what its value owns.
unsafe impl<T: Trace> Trace for Slot<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: the collector writes to no slot.
        unsafe { (*self.0.get()).trace(tracer) }
    }
}

/// A variable that is declared after its scope is made, and then never changes.
pub struct Once<T>(OnceCell<T>);

impl<T> Once<T> {
    /// A variable that has `value`, or is not declared yet.
    #[inline(always)]
    pub fn new(value: Option<T>) -> Once<T> {
        Once(value.map_or_else(OnceCell::new, OnceCell::from))
    }

    /// The value, if the declaration has run.
    #[inline(always)]
    pub fn find(&self) -> Option<&T> {
        self.0.get()
    }

    /// Whether the declaration has run.
    #[inline(always)]
    pub fn is_declared(&self) -> bool {
        self.find().is_some()
    }

    /// The value, where the declaration is known to have run.
    #[inline(always)]
    pub fn get(&self) -> &T {
        self.find().unwrap_or_else(|| misinferred())
    }

    /// Runs the declaration.
    #[inline(always)]
    pub fn set(&self, value: T) {
        self.0.set(value).unwrap_or_else(|_| misinferred());
    }
}

// SAFETY: owns what its value owns.
unsafe impl<T: Trace> Trace for Once<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        if let Some(value) = self.find() {
            value.trace(tracer);
        }
    }
}

/// A variable that may not be declared yet, and that changes.
pub struct Maybe<T>(Slot<Option<T>>);

impl<T: Repr> Maybe<T> {
    /// A variable that has `value`, or is not declared yet.
    #[inline(always)]
    pub fn new(value: Option<T>) -> Maybe<T> {
        Maybe(Slot::new(value))
    }

    /// A copy of the value, if a declaration has run.
    #[inline(always)]
    pub fn find(&self) -> Option<T> {
        self.0.get()
    }

    /// Whether a declaration has run.
    #[inline(always)]
    pub fn is_declared(&self) -> bool {
        self.find().is_some()
    }

    /// A copy of the value, where a declaration is known to have run.
    #[inline(always)]
    pub fn get(&self) -> T {
        self.find().unwrap_or_else(|| misinferred())
    }

    /// The same, uncounted.
    #[inline(always)]
    pub fn peek<'pause>(&self, pause: &'pause Pause) -> Peek<'pause, T> {
        Peek::of(self.0.peek(pause).as_ref().unwrap_or_else(|| misinferred()), pause)
    }

    /// As `get`, for a value that is only about to be indexed.
    #[inline(always)]
    pub fn view(&self) -> View<&Slot<Option<T>>> {
        self.0.view()
    }

    /// Declares or assigns the variable.
    #[inline(always)]
    pub fn set(&self, value: T) {
        self.0.set(Some(value));
    }
}

// SAFETY: owns what its slot owns.
unsafe impl<T: Trace> Trace for Maybe<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

/// The order in which a struct's fields were first declared, where only running it can tell.
#[derive(Default)]
pub struct Order(RefCell<Vec<&'static str>>);

impl Order {
    /// The names of those `fields` that are declared, where the order is that of the text.
    pub fn of(fields: &[(&'static str, bool)]) -> Vec<&'static str> {
        fields.iter().filter(|(_, is_declared)| *is_declared).map(|(name, _)| *name).collect()
    }

    /// Records that a declaration of `name` has run.
    pub fn note(&self, name: &'static str) {
        let mut names = self.0.borrow_mut();
        if !names.contains(&name) {
            names.push(name);
        }
    }

    /// The names so far.
    pub fn names(&self) -> Vec<&'static str> {
        self.0.borrow().clone()
    }
}

// SAFETY: owns no object.
unsafe impl Trace for Order {
    fn trace(&self, tracer: &mut Tracer) {
        if tracer.is_releasing() {
            self.0.take();
        }
    }
}

/// Stops the program because it used `name` where no declaration of it has run.
#[cold]
#[inline(never)]
pub fn undeclared(name: &str, at: At) -> ! {
    fail(at, format_args!("`{name}` is not declared at this point"))
}
