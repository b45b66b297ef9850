//! The objects that values point at: counted, copied when a shared one is written, and freed without recursion.

use std::cell::{Cell, RefCell};
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ptr::{self, NonNull};

use dashu_int::IBig;

use super::key::{self, LongKey};
use super::{Decimal, Kind, Map, Val};
use crate::air::function::Function;
use crate::air::machine::Config;
use crate::hint::cold_path;
use crate::stack::Lock;

/// Objects inside objects are freed by recursion down to this depth, and from a queue below it.
const MAX_DEPTH: u32 = 64;
const MAX_SPARE_NODES: u32 = 4096;
/// The count of references lies above the kind.
const ONE: u64 = 1 << 8;

#[repr(align(8))]
pub struct Header(Cell<u64>);

impl Header {
    #[inline(always)]
    pub fn kind(&self) -> Kind {
        // SAFETY: the low byte was made from a `Kind`, and the count never borrows from it.
        unsafe { std::mem::transmute::<u8, Kind>(self.0.get() as u8) }
    }

    #[inline(always)]
    pub fn retain(&self) {
        self.0.set(self.0.get() + ONE);
    }

    /// Returns whether that was the last reference.
    #[inline(always)]
    pub fn release(&self) -> bool {
        self.0.set(self.0.get() - ONE);
        self.0.get() < ONE
    }
}

#[repr(C)]
struct Object<T> {
    header: Header,
    payload: T,
}

#[derive(Clone)]
pub struct Node(pub [Val; 2]);

/// The one kind of object that all its holders see change.
pub struct Link {
    pub target: Lock<Val>,
    pub is_constant: bool,
}

/// What an object holds.
///
/// # Safety
/// An object of a kind that `is_for` accepts holds this type.
pub unsafe trait Stored {
    fn is_for(kind: Kind) -> bool;
}

// SAFETY: `destroy` lists the same pairs.
unsafe impl Stored for Node {
    #[inline(always)]
    fn is_for(kind: Kind) -> bool {
        kind.arity() > 0
    }
}

/// What the objects of one kind hold.
pub trait Payload: Stored {
    const KIND: Kind;
}

macro_rules! payloads {
    ($($kind:ident: $payload:ty),*) => {
        $(
            // SAFETY: each kind is listed once.
            unsafe impl Stored for $payload {
                #[inline(always)]
                fn is_for(kind: Kind) -> bool {
                    kind == Kind::$kind
                }
            }

            impl Payload for $payload {
                const KIND: Kind = Kind::$kind;
            }
        )*

        /// # Safety
        /// Nothing refers to the object any more, and it is not a node.
        unsafe fn free(kind: Kind, object: NonNull<Header>) {
            match kind {
                // SAFETY: `Val::new` made it from this type of box.
                $(Kind::$kind => drop(unsafe { Box::from_raw(object.cast::<Object<$payload>>().as_ptr()) }),)*
                _ => unreachable!("no object has this kind"),
            }
        }
    };
}
payloads!(
    Key: LongKey, Text: String, Integer: IBig, Decimal: Decimal, Byte: Vec<u8>, List: Vec<Val>, Map: Map, Link: Link,
    Config: Config, Function: Function
);

impl Val {
    /// An integer goes through [`Val::big`], and a key through [`Val::key`].
    pub fn new<T: Payload>(payload: T) -> Val {
        Val::boxed(T::KIND, payload)
    }

    fn boxed<T>(kind: Kind, payload: T) -> Val {
        let object = Box::new(Object { header: Header(Cell::new(ONE | kind as u64)), payload });
        Val(NonNull::from(Box::leak(object)).cast())
    }

    /// A cell, a quote, a pair, a call or a solve.
    #[inline(always)]
    pub fn node(kind: Kind, first: Val, second: Val) -> Val {
        assert!(Node::is_for(kind));
        let object = Object { header: Header(Cell::new(ONE | kind as u64)), payload: Node([first, second]) };
        let memory = HEAP.with(Heap::take_node).cast::<Object<Node>>();
        // SAFETY: the memory is a node's, and nobody else's.
        unsafe { memory.write(object) };
        Val(memory.cast())
    }

    #[inline(always)]
    pub fn get<T: Payload>(&self) -> Option<&T> {
        self.payload(T::KIND)
    }

    /// Copies the object first, if it is shared.
    #[inline(always)]
    pub fn get_mut<T: Payload + Clone>(&mut self) -> Option<&mut T> {
        self.payload_mut(T::KIND)
    }

    #[inline(always)]
    pub(super) fn payload<T: Stored>(&self, kind: Kind) -> Option<&T> {
        // SAFETY: an object of this kind holds a `T`.
        (T::is_for(kind) && self.is(kind)).then(|| unsafe { &self.0.cast::<Object<T>>().as_ref().payload })
    }

    #[inline(always)]
    pub(super) fn payload_mut<T: Stored + Clone>(&mut self, kind: Kind) -> Option<&mut T> {
        #[cold]
        fn copy<T: Clone>(kind: Kind, payload: &T) -> Val {
            Val::boxed(kind, payload.clone())
        }
        let payload = self.payload::<T>(kind)?;
        if self.is_shared() {
            cold_path();
            *self = copy(kind, payload);
        }
        // SAFETY: the object holds a `T`, and this is the only reference to it.
        Some(unsafe { &mut self.0.cast::<Object<T>>().as_mut().payload })
    }

    #[inline(always)]
    pub fn is_shared(&self) -> bool {
        self.header().is_some_and(|header| header.0.get() >= 2 * ONE)
    }
}

/// The memory of a node that is not in use.
struct Spare {
    next: *mut Spare,
}

type NodeMemory = MaybeUninit<Object<Node>>;

struct Heap {
    spare: Cell<*mut Spare>,
    /// How many more nodes can be kept. It is 0 outside programs, so that a thread ends with none.
    room: Cell<u32>,
    depth: Cell<u32>,
    queue: ManuallyDrop<RefCell<Vec<NonNull<Header>>>>,
}

thread_local! {
    static HEAP: Heap = const {
        let queue = ManuallyDrop::new(RefCell::new(Vec::new()));
        Heap { spare: Cell::new(ptr::null_mut()), room: Cell::new(0), depth: Cell::new(0), queue }
    };
}

impl Heap {
    #[inline(always)]
    fn take_node(&self) -> NonNull<NodeMemory> {
        let Some(spare) = NonNull::new(self.spare.get()) else { return Box::leak(Box::new_uninit()).into() };
        // SAFETY: `keep_node` wrote it.
        self.spare.set(unsafe { spare.as_ref().next });
        self.room.update(|room| room + 1);
        spare.cast()
    }

    /// # Safety
    /// The memory is a node's that is no longer in use.
    #[inline(always)]
    unsafe fn keep_node(&self, memory: NonNull<NodeMemory>) {
        let Some(room) = self.room.get().checked_sub(1) else {
            // SAFETY: it came from a box of this layout.
            return drop(unsafe { Box::from_raw(memory.as_ptr()) });
        };
        self.room.set(room);
        // SAFETY: a node is larger than a pointer.
        unsafe { memory.cast().write(Spare { next: self.spare.replace(memory.cast().as_ptr()) }) };
    }

    /// # Safety
    /// Nothing refers to the object any more.
    #[inline(always)]
    unsafe fn dismantle(&self, object: NonNull<Header>) {
        // SAFETY: the object is whole until here, and its kind says what it holds.
        unsafe {
            let kind = object.as_ref().kind();
            if Node::is_for(kind) {
                let node = object.cast::<Object<Node>>().read();
                self.keep_node(object.cast());
                drop(node);
            } else {
                free(kind, object);
            }
        }
    }
}

/// # Safety
/// Nothing refers to the object any more.
#[inline(never)]
pub(super) unsafe fn destroy(object: NonNull<Header>) {
    let value = ManuallyDrop::new(Val(object));
    // At once, since the table of keys must not hand out one that waits in the queue.
    if let Some(long) = value.get::<LongKey>() {
        key::forget(&value, long);
    }
    HEAP.with(|heap| {
        let depth = heap.depth.get();
        if depth >= MAX_DEPTH {
            return heap.queue.borrow_mut().push(object);
        }
        heap.depth.set(depth + 1);
        let _level = Level(heap, depth);
        // SAFETY: the caller's promise.
        unsafe { heap.dismantle(object) };
    });
}

/// Ends the destructor that began at this depth, even if one of a host's panics.
struct Level<'a>(&'a Heap, u32);

impl Drop for Level<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        let Level(heap, depth) = *self;
        if depth == 0 && heap.queue.borrow().capacity() > 0 {
            return heap.empty_queue();
        }
        heap.depth.set(depth);
    }
}

impl Heap {
    /// Ends the outermost destructor.
    #[cold]
    fn empty_queue(&self) {
        let queued = std::iter::from_fn(|| self.queue.borrow_mut().pop());
        // SAFETY: only objects that nothing refers to are queued.
        let panic = crate::unwind::drop_each(queued, |object| unsafe { self.dismantle(object) });
        self.queue.take();
        self.depth.set(0);
        panic.resume();
    }
}

/// While this lasts, the memory of nodes is kept for the next ones.
pub struct Recycling {
    is_outermost: bool,
}

impl Recycling {
    pub fn start() -> Recycling {
        HEAP.with(|heap| {
            let is_outermost = heap.room.get() == 0 && heap.spare.get().is_null();
            heap.room.update(|room| if is_outermost { MAX_SPARE_NODES } else { room });
            Recycling { is_outermost }
        })
    }
}

impl Drop for Recycling {
    fn drop(&mut self) {
        if !self.is_outermost {
            return;
        }
        HEAP.with(|heap| {
            while !heap.spare.get().is_null() {
                // SAFETY: it came from a box of this layout.
                drop(unsafe { Box::from_raw(heap.take_node().as_ptr()) });
            }
            heap.room.set(0);
        });
    }
}
