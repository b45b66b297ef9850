//! What every heap object starts with: its reference count, and the class that describes the rest.

use std::any::TypeId;
use std::cell::Cell;
use std::marker::PhantomData;
use std::ptr::{self, NonNull};

use super::collect::Tracer;
use super::{Heap, with_heap};
use crate::pagan::array::ArrayClass;
use crate::pagan::scope::StructClass;
use crate::unwind::{Postponed, drop_each};

/// Destructors nest at most this deep, so that a long list is dropped on any stack.
const MAX_DROP_DEPTH: u32 = 64;

#[repr(C)]
pub(in crate::pagan) struct Header {
    /// The number of references. In a vacant or deferred object, the address of the next one.
    count: Cell<usize>,
    /// `None` in a vacant slot.
    class: Cell<Option<&'static Class>>,
}

impl Header {
    pub(in crate::pagan) fn vacant() -> Header {
        Header { count: Cell::new(0), class: Cell::new(None) }
    }
}

/// The layout of one kind of object.
///
/// # Safety
/// The functions describe objects of that kind truly. `trace` reports no reference that the object does not own.
pub(in crate::pagan) unsafe trait Body: 'static {
    /// Whether such an object can lie on a cycle.
    const TRACKED: bool;
    /// Whether it can own other objects.
    const OWNS: bool;
    unsafe fn size(object: Object) -> usize;
    unsafe fn trace(object: Object, tracer: &mut Tracer);
    unsafe fn drop_contents(object: Object);
}

/// A `Body` as a table, for objects whose type is not known at compile time.
pub struct Class {
    pub(in crate::pagan) size: unsafe fn(Object) -> usize,
    pub(in crate::pagan) trace: unsafe fn(Object, &mut Tracer),
    destroy: unsafe fn(Object),
    pub(in crate::pagan) body: fn() -> TypeId,
    pub(in crate::pagan) shape: Shape,
}

/// What a program can do with an object.
pub(in crate::pagan) enum Shape {
    Opaque,
    Struct(StructClass),
    Array(ArrayClass),
}

impl Class {
    pub(in crate::pagan) const fn of<B: Body>(shape: Shape) -> Class {
        Class { size: B::size, trace: B::trace, destroy: destroy::<B>, body: TypeId::of::<B>, shape }
    }
}

/// The address of an object or of a vacant slot. It owns nothing: whoever holds one knows that the memory is there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Object(NonNull<Header>);

impl Object {
    /// # Safety
    /// `start` points to a header for as long as the result is used.
    #[inline(always)]
    pub(in crate::pagan) unsafe fn at(start: NonNull<u8>) -> Object {
        Object(start.cast())
    }

    #[inline(always)]
    pub(in crate::pagan) fn start(self) -> NonNull<u8> {
        self.0.cast()
    }

    #[inline(always)]
    fn header(&self) -> &Header {
        // SAFETY: promised to `Object::at`.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    pub(in crate::pagan) fn count(&self) -> &Cell<usize> {
        &self.header().count
    }

    #[inline(always)]
    pub(in crate::pagan) fn class(self) -> &'static Class {
        // SAFETY: only the heap handles vacant slots, and it does not ask for their class.
        unsafe { self.header().class.get().unwrap_unchecked() }
    }

    #[inline(always)]
    pub(in crate::pagan) fn is_vacant(self) -> bool {
        self.header().class.get().is_none()
    }

    #[inline(always)]
    pub(in crate::pagan) fn occupy(self, class: &'static Class) {
        self.count().set(1);
        self.header().class.set(Some(class));
    }

    #[inline(always)]
    pub(in crate::pagan) fn vacate(self, next: Option<Object>) {
        self.link(next);
        self.header().class.set(None);
    }

    /// Has the object, which nothing refers to, destroyed when the outermost destructor ends.
    #[inline(always)]
    pub(super) fn defer(self, heap: &Heap) {
        self.link(heap.deferred.replace(Some(self)));
    }

    #[inline(always)]
    fn link(self, next: Option<Object>) {
        self.count().set(next.map_or(0, |next| next.0.as_ptr().expose_provenance()));
    }

    #[inline(always)]
    pub(in crate::pagan) fn next(self) -> Option<Object> {
        NonNull::new(ptr::with_exposed_provenance_mut(self.count().get())).map(Object)
    }

    #[inline(always)]
    pub(in crate::pagan) fn retain(self) {
        let count = self.count().get();
        // SAFETY: the caller holds a reference. Knowing so, the optimiser cancels a retain against a release.
        unsafe { std::hint::assert_unchecked(count != 0) };
        self.count().set(count + 1);
    }

    /// Gives up a reference, and says whether it was the last.
    #[inline(always)]
    pub(super) fn was_last(self) -> bool {
        self.count().set(self.count().get() - 1);
        self.count().get() == 0
    }

    /// # Safety
    /// The caller owns a reference to this object, which is a `B`, and does not use it again.
    #[inline(always)]
    pub(in crate::pagan) unsafe fn release_as<B: Body>(self) {
        if self.was_last() {
            // SAFETY: no reference is left.
            unsafe { destroy::<B>(self) }
        }
    }

    /// # Safety
    /// The caller owns a reference to this object, and does not use it again.
    #[inline(always)]
    pub(in crate::pagan) unsafe fn release(self) {
        if self.was_last() {
            // SAFETY: no reference is left.
            unsafe { (self.class().destroy)(self) }
        }
    }
}

/// # Safety
/// `object` is a `B` that nothing refers to.
#[inline(never)]
unsafe fn destroy<B: Body>(object: Object) {
    // SAFETY: the object is a `B`, and is dropped and freed once: here, or when it comes back from a list.
    with_heap(|heap| unsafe {
        if heap.is_paused() {
            return heap.keep(object);
        } else if !B::OWNS {
            return heap.free(object, B::size(object), B::TRACKED);
        }
        let depth = heap.dropping.get();
        if depth >= MAX_DROP_DEPTH {
            return object.defer(heap);
        }
        heap.dropping.set(depth + 1);
        let _ending = Ending::<B> { heap, object, depth, body: PhantomData };
        B::drop_contents(object);
    });
}

/// Frees an object once its contents are dropped. If a host's destructor among them panics, Rust drops the others, and
/// then this.
struct Ending<'a, B: Body> {
    heap: &'a Heap,
    object: Object,
    /// How many destructors were running before.
    depth: u32,
    body: PhantomData<B>,
}

impl<B: Body> Drop for Ending<'_, B> {
    #[inline(always)]
    fn drop(&mut self) {
        let Ending { heap, object, depth, .. } = *self;
        // SAFETY: `destroy` has dropped the contents of this `B`, which nothing refers to.
        unsafe { heap.free(object, B::size(object), B::TRACKED) };
        if depth == 0 && heap.deferred.get().is_some() {
            return destroy_deferred(heap).resume();
        }
        heap.dropping.set(depth);
    }
}

/// Ends the outermost destructor.
#[cold]
pub(in crate::pagan) fn destroy_deferred(heap: &Heap) -> Postponed {
    let deferred = std::iter::from_fn(|| heap.deferred.get().inspect(|object| heap.deferred.set(object.next())));
    // SAFETY: only objects that nothing refers to are deferred.
    let panic = drop_each(deferred, |object| unsafe { (object.class().destroy)(object) });
    heap.dropping.set(0);
    panic
}

/// What a field of a scope or an element of an array can be.
///
/// # Safety
/// `trace` reports only references that `self` owns, and each of them once. The collector drops a value by that alone.
pub unsafe trait Trace {
    /// Reports the references that `self` owns.
    fn trace(&self, _tracer: &mut Tracer) {}
}

// SAFETY: owns nothing.
unsafe impl Trace for bool {}
// SAFETY: owns nothing.
unsafe impl Trace for u8 {}
// SAFETY: owns nothing.
unsafe impl Trace for i32 {}
// SAFETY: owns nothing.
unsafe impl Trace for char {}

// SAFETY: owns what its content owns.
unsafe impl<T: Trace> Trace for Option<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        if let Some(content) = self {
            content.trace(tracer);
        }
    }
}
