//! Arrays, with their elements stored as the narrowest type that inference finds.

mod mixed;

use std::any::TypeId;
use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::{ptr, slice};

pub use mixed::{Mixed, Narrow};

use super::heap::object::{Body, Class, Header, Object, Shape, Trace};
use super::heap::{Heap, Tracer, with_heap};
use super::operator::Number;
use super::repr::{Element, Identity, Repr};
use super::scope::cell::Slot;
use super::value::{Kind, Value, misinferred, tracking};
use crate::At;
use crate::stack::fail;

const MAX_LENGTH: usize = if cfg!(target_pointer_width = "64") { 1 << 28 } else { 1 << 26 };

/// What precedes the elements.
#[repr(C, align(8))]
struct Prefix {
    header: Header,
    length: u32,
    /// The length again, or [`DELETED`], so that one test of an index does for both.
    usable: Cell<i32>,
}

const DELETED: i32 = -1;

/// For an `object` that is an array.
#[inline(always)]
fn prefix(object: &Object) -> &Prefix {
    // SAFETY: every array starts with a prefix.
    unsafe { object.start().cast().as_ref() }
}

/// A counted reference to an array. Two are equal if they are the same array.
pub struct Array<T: Element> {
    object: Object,
    /// A copy of the prefix's, which the optimiser can keep in a register.
    length: usize,
    element: PhantomData<T>,
}

/// An array's operations, for one of unknown element type. Each takes an array of that type.
pub(in crate::pagan) struct ArrayClass {
    get: fn(Object, i32, At) -> Value,
    set: fn(Object, i32, Value, At),
    delete: fn(Object, At),
}

// SAFETY: `Array::new` makes each such object, as a prefix and `length` elements.
unsafe impl<T: Element> Body for Array<T> {
    const TRACKED: bool = T::CYCLIC;
    const OWNS: bool = std::mem::needs_drop::<T>();

    #[inline(always)]
    unsafe fn size(object: Object) -> usize {
        Self::size_for(prefix(&object).length as usize)
    }

    unsafe fn trace(object: Object, tracer: &mut Tracer) {
        Self::lent(object).slots().iter().for_each(|slot| slot.trace(tracer));
    }

    unsafe fn drop_contents(object: Object) {
        let array = Self::lent(object);
        // SAFETY: nobody reads the elements again.
        unsafe { ptr::slice_from_raw_parts_mut(array.first(), array.length).drop_in_place() }
    }
}

impl<T: Element> Array<T> {
    const CLASS: &'static Class = &Class::of::<Self>(Shape::Array(ArrayClass {
        get: |object, index, at| Self::lent(object).get_live(index, at).into_value(),
        set: |object, index, value, at| Self::lent(object).set_live(index, T::from_value(value), at),
        delete: |object, at| Self::lent(object).delete(at),
    }));

    /// `Array(length)`.
    #[inline]
    pub fn new(length: impl Number, at: At) -> Array<T> {
        let length = length.number(at);
        if length as usize > MAX_LENGTH {
            bad_length(length, at);
        }
        let (length, size) = (length as usize, Self::size_for(length as usize));
        let object = with_heap(|heap| heap.allocate(size, T::CYCLIC, Self::CLASS, at));
        let array = Self { object, length, element: PhantomData };
        let prefix = object.start().cast::<Prefix>().as_ptr();
        // SAFETY: the object has room for the prefix and the elements.
        unsafe {
            (&raw mut (*prefix).length).write(length as u32);
            (&raw mut (*prefix).usable).write(Cell::new(length as i32));
            if !(T::ZEROED && Heap::zeroes(size)) {
                (0..length).for_each(|index| array.first().add(index).write(T::ZERO));
            }
        }
        array
    }

    #[inline(always)]
    fn size_for(length: usize) -> usize {
        size_of::<Prefix>() + length * size_of::<T>()
    }

    /// For an `object` that is an `Array<T>`, and that the caller keeps alive.
    #[inline(always)]
    fn lent(object: Object) -> ManuallyDrop<Array<T>> {
        ManuallyDrop::new(Array { object, length: prefix(&object).length as usize, element: PhantomData })
    }

    #[inline(always)]
    fn first(&self) -> *mut T {
        self.object.start().as_ptr().wrapping_add(size_of::<Prefix>()).cast()
    }

    #[inline(always)]
    fn slots(&self) -> &[Slot<T>] {
        // SAFETY: `new` initialised `length` elements, and a `Slot` is transparent. With the bound on the length, the
        // optimiser folds the tests for a negative and for a large index into one.
        unsafe {
            std::hint::assert_unchecked(self.length <= MAX_LENGTH);
            slice::from_raw_parts(self.first().cast(), self.length)
        }
    }

    #[inline(always)]
    pub(super) fn slot(&self, index: i32, at: At) -> &Slot<T> {
        let length = self.length;
        self.slots().get(index as u32 as usize).unwrap_or_else(|| out_of_range(index, length, at))
    }

    #[inline(always)]
    pub(super) fn live(&self, at: At) -> &Array<T> {
        if prefix(&self.object).usable.get() == DELETED {
            deleted(at);
        }
        self
    }

    /// As `slot`, of an array that may have been deleted.
    #[inline(always)]
    pub(super) fn live_slot(&self, index: i32, at: At) -> &Slot<T> {
        #[cold]
        #[inline(never)]
        fn unusable(index: i32, usable: i32, at: At) -> ! {
            usize::try_from(usable).map_or_else(|_| deleted(at), |length| out_of_range(index, length, at))
        }
        let usable = prefix(&self.object).usable.get();
        if i64::from(index as u32) >= i64::from(usable) {
            unusable(index, usable, at);
        }
        // SAFETY: the index is below the length.
        unsafe { self.slots().get_unchecked(index as u32 as usize) }
    }
}

/// The array builtins. The `_live` forms are for an array that the program may have deleted.
pub trait Indexed {
    /// The type of the elements.
    type Element;
    /// `arrayGet`.
    fn get(&self, index: impl Number, at: At) -> Self::Element;
    /// `arraySet`.
    fn set(&self, index: impl Number, value: Self::Element, at: At);
    /// `arrayGet`.
    fn get_live(&self, index: impl Number, at: At) -> Self::Element;
    /// `arraySet`.
    fn set_live(&self, index: impl Number, value: Self::Element, at: At);
    /// `arrayDelete`.
    fn delete(&self, at: At);
    /// The length, which only a bridge asks for.
    fn size(&self, at: At) -> i32;
}

impl<T: Element> Indexed for Array<T> {
    type Element = T;

    #[inline(always)]
    fn get(&self, index: impl Number, at: At) -> T {
        self.slot(index.number(at), at).get()
    }

    #[inline(always)]
    fn set(&self, index: impl Number, value: T, at: At) {
        self.slot(index.number(at), at).set(value);
    }

    #[inline(always)]
    fn get_live(&self, index: impl Number, at: At) -> T {
        self.live_slot(index.number(at), at).get()
    }

    #[inline(always)]
    fn set_live(&self, index: impl Number, value: T, at: At) {
        self.live_slot(index.number(at), at).set(value);
    }

    fn delete(&self, at: At) {
        prefix(&self.live(at).object).usable.set(DELETED);
        if Self::OWNS {
            self.slots().iter().for_each(|slot| slot.set(T::ZERO));
        }
    }

    #[inline(always)]
    fn size(&self, at: At) -> i32 {
        self.live(at).length as i32
    }
}

#[inline(always)]
pub(super) fn present<A>(array: &Option<A>, at: At) -> &A {
    array.as_ref().unwrap_or_else(|| not_an_array(Kind::Integer, at))
}

impl<A: Indexed> Indexed for Option<A> {
    type Element = A::Element;

    #[inline(always)]
    fn get(&self, index: impl Number, at: At) -> A::Element {
        present(self, at).get(index, at)
    }

    #[inline(always)]
    fn set(&self, index: impl Number, value: A::Element, at: At) {
        present(self, at).set(index, value, at);
    }

    #[inline(always)]
    fn get_live(&self, index: impl Number, at: At) -> A::Element {
        present(self, at).get_live(index, at)
    }

    #[inline(always)]
    fn set_live(&self, index: impl Number, value: A::Element, at: At) {
        present(self, at).set_live(index, value, at);
    }

    fn delete(&self, at: At) {
        present(self, at).delete(at);
    }

    #[inline(always)]
    fn size(&self, at: At) -> i32 {
        present(self, at).size(at)
    }
}

impl Value {
    #[inline(always)]
    fn array_class(&self, at: At) -> (Object, &'static ArrayClass) {
        match self.object().map(|object| (object, &object.class().shape)) {
            Some((&object, Shape::Array(class))) => (object, class),
            _ => not_an_array(self.kind(), at),
        }
    }

    /// The length of an array that is not deleted.
    pub(in crate::pagan) fn array_length(&self) -> Option<i32> {
        Some(prefix(self.object_of(Kind::Array)?).usable.get()).filter(|&usable| usable != DELETED)
    }
}

impl Indexed for Value {
    type Element = Value;

    #[inline(always)]
    fn get(&self, index: impl Number, at: At) -> Value {
        self.get_live(index, at)
    }

    #[inline(always)]
    fn set(&self, index: impl Number, value: Value, at: At) {
        self.set_live(index, value, at);
    }

    #[inline(always)]
    fn get_live(&self, index: impl Number, at: At) -> Value {
        let (object, class) = self.array_class(at);
        (class.get)(object, index.number(at), at)
    }

    #[inline(always)]
    fn set_live(&self, index: impl Number, value: Value, at: At) {
        let (object, class) = self.array_class(at);
        (class.set)(object, index.number(at), value, at);
    }

    fn delete(&self, at: At) {
        let (object, class) = self.array_class(at);
        (class.delete)(object, at);
    }

    fn size(&self, at: At) -> i32 {
        self.array_class(at);
        self.array_length().unwrap_or_else(|| deleted(at))
    }
}

impl<T: Element> Clone for Array<T> {
    #[inline(always)]
    fn clone(&self) -> Array<T> {
        self.object.retain();
        Array { ..*self }
    }
}

impl<T: Element> Drop for Array<T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: this is a reference to an `Array<T>`, and it ends here.
        unsafe { self.object.release_as::<Self>() }
    }
}

impl<T: Element> PartialEq for Array<T> {
    #[inline(always)]
    fn eq(&self, other: &Array<T>) -> bool {
        self.object == other.object
    }
}

// SAFETY: owns its one reference.
unsafe impl<T: Element> Trace for Array<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.object, T::CYCLIC);
    }
}

impl<T: Element> Identity for Array<T> {
    #[inline(always)]
    fn address(&self) -> usize {
        self.object.start().addr().get()
    }
}

// SAFETY: cloning counts.
unsafe impl<T: Element> Repr for Array<T> {
    const CYCLIC: bool = T::CYCLIC;

    #[inline(always)]
    fn into_value(self) -> Value {
        Value::owning(Kind::Array, tracking(T::CYCLIC), ManuallyDrop::new(self).object)
    }

    #[inline]
    fn from_value(value: Value) -> Array<T> {
        let object = value.into_object();
        // A constant can have several addresses, so only an equal address is conclusive.
        if !ptr::eq(object.class(), Self::CLASS) && (object.class().body)() != TypeId::of::<Self>() {
            misinferred();
        }
        ManuallyDrop::into_inner(Self::lent(object))
    }
}

#[cold]
#[inline(never)]
fn bad_length(length: i32, at: At) -> ! {
    if length < 0 {
        fail(at, format_args!("an array cannot have {length} elements"));
    }
    fail(at, format_args!("an array of {length} elements is too large; the most is {MAX_LENGTH}"))
}

#[cold]
#[inline(never)]
pub(super) fn out_of_range(index: i32, length: usize, at: At) -> ! {
    fail(at, format_args!("index {index} is out of range for an array of length {length}"))
}

#[cold]
#[inline(never)]
pub(in crate::pagan) fn deleted(at: At) -> ! {
    fail(at, "this array has been deleted")
}

#[cold]
#[inline(never)]
pub(super) fn not_an_array(kind: Kind, at: At) -> ! {
    fail(at, format_args!("expected an array, found {kind}"))
}
