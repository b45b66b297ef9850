//! Scopes on the heap: structs, and the variables that closures capture. The compiler gives each a Rust struct.

pub(super) mod cell;

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr;

use super::heap::object::{Body, Class, Header, Object, Shape, Trace};
use super::heap::{Tracer, with_heap};
use super::repr::{Identity, Repr};
use super::value::{Kind, Value, misinferred, tracking};
use crate::At;
use crate::stack::fail;

/// What a scope tells the runtime about itself. The defaults suit one that is never printed or reached by name.
pub trait Scope: Sized + 'static {
    /// Whether an instance can lie on a cycle.
    const CYCLIC: bool = false;

    /// The names of the struct's own fields, in the order in which they print.
    fn names(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// The value of `this.name`, if there is one.
    fn field(_this: &Gc<Self>, _name: &str) -> Option<Value>
    where
        Self: Traced,
    {
        None
    }

    /// Assigns to `this.name`, and says whether it could.
    fn set_field(_this: &Gc<Self>, _name: &str, _value: Value) -> bool
    where
        Self: Traced,
    {
        false
    }
}

/// Implemented by `trace!`.
///
/// # Safety
/// `class` always returns one static, which is `Class::of_scope::<Self>()`.
pub unsafe trait Traced: Scope + Trace {
    /// The class of all instances.
    fn class() -> &'static Class;
}

#[repr(C)]
struct Boxed<S> {
    header: Header,
    scope: S,
}

// SAFETY: `Gc::new` makes each such object, as a `Boxed<S>`.
unsafe impl<S: Traced> Body for Boxed<S> {
    const TRACKED: bool = S::CYCLIC;
    const OWNS: bool = std::mem::needs_drop::<S>();

    #[inline(always)]
    unsafe fn size(_: Object) -> usize {
        size_of::<Self>()
    }

    unsafe fn trace(object: Object, tracer: &mut Tracer) {
        // SAFETY: the object is a live `Boxed<S>`.
        unsafe { (*Gc::<S>::scope(object)).trace(tracer) }
    }

    #[inline(always)]
    unsafe fn drop_contents(object: Object) {
        // SAFETY: the object is a `Boxed<S>` that nobody reads again.
        unsafe { Gc::<S>::scope(object).drop_in_place() }
    }
}

/// [`Scope`]'s functions, for a struct of unknown type. Each takes a struct of that type.
pub(in crate::pagan) struct StructClass {
    names: fn(&Value) -> Vec<&'static str>,
    field: fn(&Value, &str) -> Option<Value>,
    set_field: fn(&Value, &str, Value) -> bool,
}

impl Class {
    /// The class of the scope `S`.
    pub const fn of_scope<S: Traced>() -> Class {
        Class::of::<Boxed<S>>(Shape::Struct(StructClass {
            names: |this| this.as_struct::<S>().map_or_else(Vec::new, |this| S::names(this)),
            field: |this, name| S::field(this.as_struct()?, name),
            set_field: |this, name, value| this.as_struct().is_some_and(|this| S::set_field(this, name, value)),
        }))
    }
}

/// A counted reference to a scope. Two are equal if they are the same instance.
#[repr(transparent)]
pub struct Gc<S: Traced>(Object, PhantomData<S>);

impl<S: Traced> Gc<S> {
    /// Moves `scope` to the heap.
    #[inline(always)]
    pub fn new(scope: S) -> Gc<S> {
        const { assert!(align_of::<Boxed<S>>() <= 8) };
        let object = with_heap(|heap| heap.allocate(size_of::<Boxed<S>>(), S::CYCLIC, S::class(), At::HOST));
        // SAFETY: the object has the size and alignment of a `Boxed<S>`.
        unsafe { Self::scope(object).write(scope) };
        Gc(object, PhantomData)
    }

    #[inline(always)]
    fn scope(object: Object) -> *mut S {
        object.start().as_ptr().wrapping_add(std::mem::offset_of!(Boxed<S>, scope)).cast()
    }

    #[inline(always)]
    pub(in crate::pagan) fn into_object(self) -> Object {
        ManuallyDrop::new(self).0
    }

    /// Views the reference to `object` as one to an `S`, if it is one.
    #[inline(always)]
    pub(in crate::pagan) fn downcast(object: &Object) -> Option<&Gc<S>> {
        // SAFETY: `Gc` is a transparent `Object`, and the class is that of `S` alone.
        ptr::eq(object.class(), S::class()).then(|| unsafe { &*ptr::from_ref(object).cast() })
    }
}

impl<S: Traced> Deref for Gc<S> {
    type Target = S;

    #[inline(always)]
    fn deref(&self) -> &S {
        // SAFETY: this reference keeps the scope alive, and it is only ever shared.
        unsafe { &*Self::scope(self.0) }
    }
}

impl<S: Traced> Clone for Gc<S> {
    #[inline(always)]
    fn clone(&self) -> Gc<S> {
        self.0.retain();
        Gc(self.0, PhantomData)
    }
}

impl<S: Traced> Drop for Gc<S> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: this reference ends here. Going by the class makes all the arms that drop an `enum` alike.
        unsafe { self.0.release() }
    }
}

impl<S: Traced> PartialEq for Gc<S> {
    #[inline(always)]
    fn eq(&self, other: &Gc<S>) -> bool {
        self.0 == other.0
    }
}

// SAFETY: owns its one reference.
unsafe impl<S: Traced> Trace for Gc<S> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.0, S::CYCLIC);
    }
}

impl<S: Traced> Identity for Gc<S> {
    #[inline(always)]
    fn address(&self) -> usize {
        self.0.start().addr().get()
    }
}

// SAFETY: cloning counts, and an `Object` is a transparent `NonNull`.
unsafe impl<S: Traced> Repr for Gc<S> {
    const CYCLIC: bool = S::CYCLIC;
    const IS_POINTER: bool = true;

    #[inline(always)]
    fn into_value(self) -> Value {
        Value::owning(Kind::Struct, tracking(S::CYCLIC), self.into_object())
    }

    #[inline(always)]
    fn from_value(value: Value) -> Gc<S> {
        value.as_struct().cloned().unwrap_or_else(|| misinferred())
    }
}

/// Stops the program because a struct lacks the field `name`.
#[cold]
#[inline(never)]
pub fn no_field(name: &str, at: At) -> ! {
    fail(at, format_args!("no field `{name}` in this struct or in the scopes around it"))
}

#[cold]
#[inline(never)]
pub(super) fn not_a_struct(kind: Kind, name: &str, at: At) -> ! {
    fail(at, format_args!("{kind} has no field `{name}`"))
}

#[doc(hidden)]
impl Value {
    /// The struct, if it is an `S`.
    #[inline(always)]
    pub fn as_struct<S: Traced>(&self) -> Option<&Gc<S>> {
        Gc::downcast(self.object_of(Kind::Struct)?)
    }

    /// Whether it is a struct of the type `S`.
    #[inline(always)]
    pub fn is_struct<S: Traced>(&self) -> bool {
        self.as_struct::<S>().is_some()
    }

    pub(in crate::pagan) fn struct_class(&self) -> Option<&'static StructClass> {
        if let Shape::Struct(class) = &self.object_of(Kind::Struct)?.class().shape { Some(class) } else { None }
    }

    pub(in crate::pagan) fn field_names(&self) -> Vec<&'static str> {
        self.struct_class().map(|class| (class.names)(self)).unwrap_or_default()
    }

    pub(in crate::pagan) fn find_field(&self, name: &str) -> Option<Value> {
        (self.struct_class()?.field)(self, name)
    }

    /// `self.name`, looked up at run time.
    pub fn get_field(&self, name: &str, at: At) -> Value {
        match self.kind() {
            Kind::Struct => self.find_field(name).unwrap_or_else(|| no_field(name, at)),
            kind => not_a_struct(kind, name, at),
        }
    }

    /// `self.name = value`, looked up at run time.
    pub fn set_field(&self, name: &str, value: Value, at: At) {
        let Some(class) = self.struct_class() else { not_a_struct(self.kind(), name, at) };
        if !(class.set_field)(self, name, value) {
            self.get_field(name, at);
            fail(at, format_args!("`{name}` belongs to another program, which compiled it as a constant"));
        }
    }
}
