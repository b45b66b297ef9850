//! The thread's allocator. Small objects come from pages of equal slots, and large ones from the system.
//!
//! Objects that can lie on a cycle are *tracked*: they have pages of their own, so the collector finds them all with
//! no list to maintain.

mod collect;
pub(super) mod object;
pub(super) mod pause;

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

pub use collect::Tracer;
use object::{Class, Header, Object, destroy_deferred};

use crate::At;
use crate::stack::fail;

const GRAIN: usize = 8;
const LARGEST_SLOT: usize = 512;
const PAGE_SIZE: usize = 32 << 10;
const LISTS: usize = 2 * (LARGEST_SLOT / GRAIN + 1);
/// The heap grows by at least this much between two collections.
const LEAST_GROWTH: usize = 2 << 20;

/// The objects that share a free list: those of one slot size, tracked or not.
#[derive(Clone, Copy)]
struct List(usize);

impl List {
    #[inline(always)]
    fn of(size: usize, tracked: bool) -> List {
        List(size.div_ceil(GRAIN) * 2 + usize::from(tracked))
    }

    fn slot_size(self) -> usize {
        self.0 / 2 * GRAIN
    }

    fn is_tracked(self) -> bool {
        self.0 % 2 == 1
    }
}

struct Page {
    start: NonNull<u8>,
    list: List,
}

impl Page {
    fn slots(&self) -> impl DoubleEndedIterator<Item = Object> + '_ {
        let size = self.list.slot_size();
        // SAFETY: each slot lies within the page, and starts with a header that `Heap::grow` initialised.
        (0..PAGE_SIZE / size).map(move |index| unsafe { Object::at(self.start.add(index * size)) })
    }
}

/// Has no destructor, so that reaching it costs no check and values can outlive the thread's other locals.
pub(in crate::pagan) struct Heap {
    free: [Cell<Option<Object>>; LISTS],
    pages: ManuallyDrop<RefCell<Vec<Page>>>,
    /// Pages that a collection has emptied, kept for the growth that it allows.
    spare: ManuallyDrop<RefCell<Vec<NonNull<u8>>>>,
    large_tracked: ManuallyDrop<RefCell<HashSet<Object, BuildHasherDefault<DefaultHasher>>>>,
    /// Bytes taken from the system, but for the spare pages.
    footprint: Cell<usize>,
    /// The footprint at which the next collection is due.
    limit: Cell<usize>,
    /// The footprint after the last [`Heap::tidy`].
    tidied: Cell<usize>,
    /// How many destructors are running, one inside another. The collector waits for none.
    pub(in crate::pagan) dropping: Cell<u32>,
    /// Dead objects whose destructors would have nested too deep.
    pub(in crate::pagan) deferred: Cell<Option<Object>>,
    /// Tells of the pauses that last, and of the objects that have been `kept` for them.
    pauses: Cell<usize>,
    kept: ManuallyDrop<RefCell<Vec<Object>>>,
}

struct TidyOnExit;

impl Drop for TidyOnExit {
    fn drop(&mut self) {
        with_heap(Heap::tidy);
    }
}

thread_local! {
    static HEAP: Heap = const {
        Heap {
            free: [const { Cell::new(None) }; LISTS],
            pages: ManuallyDrop::new(RefCell::new(Vec::new())),
            spare: ManuallyDrop::new(RefCell::new(Vec::new())),
            large_tracked: ManuallyDrop::new(RefCell::new(HashSet::with_hasher(BuildHasherDefault::new()))),
            footprint: Cell::new(0),
            limit: Cell::new(LEAST_GROWTH),
            tidied: Cell::new(0),
            dropping: Cell::new(0),
            deferred: Cell::new(None),
            pauses: Cell::new(0),
            kept: ManuallyDrop::new(RefCell::new(Vec::new())),
        }
    };
    static TIDY_ON_EXIT: TidyOnExit = const { TidyOnExit };
}

#[inline(always)]
pub(in crate::pagan) fn with_heap<T>(body: impl FnOnce(&Heap) -> T) -> T {
    let heap = HEAP.with(std::ptr::from_ref);
    // SAFETY: the heap has no destructor, so it lasts as long as the thread. Calling `body` outside `with` lets the
    // optimiser inline the access however large `body` is.
    body(unsafe { &*heap })
}

fn layout(size: usize) -> Layout {
    Layout::from_size_align(size, GRAIN).expect("arrays and strings are limited to a size that a layout can have")
}

impl Heap {
    /// A new object of `size` bytes with one reference. The caller fills it in before anything else is allocated.
    /// Its bytes are zero if [`Heap::zeroes`] says so.
    #[inline(always)]
    pub(in crate::pagan) fn allocate(&self, size: usize, tracked: bool, class: &'static Class, at: At) -> Object {
        let object = if size <= LARGEST_SLOT {
            let list = List::of(size, tracked);
            let slot = self.free[list.0].get().unwrap_or_else(|| self.refill(list));
            self.free[list.0].set(slot.next());
            slot
        } else {
            self.allocate_large(size, tracked, at)
        };
        object.occupy(class);
        object
    }

    /// Whether a new object of `size` bytes is all zeros.
    #[inline(always)]
    pub(in crate::pagan) fn zeroes(size: usize) -> bool {
        size > LARGEST_SLOT
    }

    /// # Safety
    /// `object` was allocated with this `size` and `tracked`, its contents are dropped, and nothing refers to it.
    #[inline(always)]
    pub(in crate::pagan) unsafe fn free(&self, object: Object, size: usize, tracked: bool) {
        if size <= LARGEST_SLOT {
            let list = &self.free[List::of(size, tracked).0];
            object.vacate(list.replace(Some(object)));
        } else {
            // SAFETY: passed on from the caller.
            unsafe { self.free_large(object, size, tracked) }
        }
    }

    #[cold]
    #[inline(never)]
    fn refill(&self, list: List) -> Object {
        self.collect_if_due();
        self.free[list.0].get().unwrap_or_else(|| self.grow(list))
    }

    fn grow(&self, list: List) -> Object {
        let spare = self.spare.borrow_mut().pop();
        // SAFETY: a page's size is not zero.
        let memory = spare.map_or_else(|| unsafe { alloc::alloc(layout(PAGE_SIZE)) }, NonNull::as_ptr);
        let page = Page { start: self.account(memory, PAGE_SIZE, At::HOST), list };
        let first = (0..PAGE_SIZE / list.slot_size()).rev().fold(None, |next, index| {
            // SAFETY: the slot lies within the page, and is aligned and large enough for a header.
            let slot = unsafe {
                let start = page.start.add(index * list.slot_size());
                start.cast().write(Header::vacant());
                Object::at(start)
            };
            slot.vacate(next);
            Some(slot)
        });
        self.free[list.0].set(first);
        self.pages.borrow_mut().push(page);
        first.expect("a new page has slots")
    }

    #[inline(never)]
    fn allocate_large(&self, size: usize, tracked: bool, at: At) -> Object {
        self.collect_if_due();
        // SAFETY: the size is not zero, and zeros are a vacant header.
        let object = unsafe { Object::at(self.account(alloc::alloc_zeroed(layout(size)), size, at)) };
        if tracked {
            self.large_tracked.borrow_mut().insert(object);
        }
        object
    }

    #[inline(never)]
    unsafe fn free_large(&self, object: Object, size: usize, tracked: bool) {
        if tracked {
            self.large_tracked.borrow_mut().remove(&object);
        }
        self.footprint.set(self.footprint.get() - size);
        // SAFETY: `allocate_large` made the object with this layout.
        unsafe { alloc::dealloc(object.start().as_ptr(), layout(size)) }
    }

    fn account(&self, memory: *mut u8, size: usize, at: At) -> NonNull<u8> {
        let memory = NonNull::new(memory).unwrap_or_else(|| fail(at, "out of memory"));
        self.footprint.set(self.footprint.get() + size);
        // On a thread that is already exiting, nothing more can be arranged.
        let _ = TIDY_ON_EXIT.try_with(|_| ());
        memory
    }

    /// Visits every tracked object. `visit` must not allocate or free.
    fn each_tracked(&self, mut visit: impl FnMut(Object)) {
        for page in self.pages.borrow().iter().filter(|page| page.list.is_tracked()) {
            page.slots().filter(|slot| !slot.is_vacant()).for_each(&mut visit);
        }
        self.large_tracked.borrow().iter().copied().for_each(visit);
    }

    fn can_collect(&self) -> bool {
        self.dropping.get() == 0 && !self.is_paused()
    }

    fn collect_if_due(&self) {
        if self.footprint.get() >= self.limit.get() && self.can_collect() {
            self.collect(List::is_tracked);
        }
    }

    /// Frees the cycles, and takes the empty pages out of the lists that `shrinks` picks, which include the tracked.
    fn collect(&self, shrinks: fn(List) -> bool) {
        collect::mark(self);
        let mut survivors = 0;
        let large = Vec::from_iter(self.large_tracked.borrow().iter().copied());
        for object in large {
            // SAFETY: the class is the object's own.
            let size = unsafe { (object.class().size)(object) };
            if collect::survives(self, object) {
                survivors += size;
            } else {
                // SAFETY: the object has given up its references, and only other garbage has any to it.
                unsafe { self.free_large(object, size, true) }
            }
        }
        (0..LISTS).filter(|&list| shrinks(List(list))).for_each(|list| self.free[list].set(None));
        self.pages.borrow_mut().retain(|page| {
            let in_use = !shrinks(page.list) || self.sweep(page);
            survivors += if in_use && page.list.is_tracked() { PAGE_SIZE } else { 0 };
            in_use
        });
        // Growing by as much as the next collection has to scan keeps the total cost linear.
        let growth = LEAST_GROWTH.max(survivors);
        self.limit.set(self.footprint.get() + growth);
        self.keep_spare(growth / PAGE_SIZE);
        self.dropping.set(1);
        destroy_deferred(self).resume();
    }

    /// Frees the garbage in `page`. Lists its vacant slots if it is still in use, and otherwise makes it spare.
    fn sweep(&self, page: &Page) -> bool {
        let (list, mut in_use) = (&self.free[page.list.0], false);
        let mut first = list.get();
        for slot in page.slots().rev() {
            if !slot.is_vacant() && (!page.list.is_tracked() || collect::survives(self, slot)) {
                in_use = true;
            } else {
                slot.vacate(first.replace(slot));
            }
        }
        if in_use {
            list.set(first);
        } else {
            self.footprint.set(self.footprint.get() - PAGE_SIZE);
            self.spare.borrow_mut().push(page.start);
        }
        in_use
    }

    fn keep_spare(&self, pages: usize) {
        let mut spare = self.spare.borrow_mut();
        let kept = pages.min(spare.len());
        // SAFETY: `grow` made each page with this layout, and no object or free list is in it.
        spare.drain(kept..).for_each(|page| unsafe { alloc::dealloc(page.as_ptr(), layout(PAGE_SIZE)) });
        spare.shrink_to_fit();
    }

    fn tidy(&self) {
        if self.can_collect() {
            self.collect(|_| true);
            self.keep_spare(0);
            self.pages.borrow_mut().shrink_to_fit();
            self.large_tracked.borrow_mut().shrink_to_fit();
            self.kept.borrow_mut().shrink_to_fit();
            self.tidied.set(self.footprint.get());
        }
    }

    /// Gives memory back after a program that took much of it.
    pub(in crate::pagan) fn tidy_if_grown(&self) {
        if self.footprint.get() > 2 * self.tidied.get() + 2 * LEAST_GROWTH {
            self.tidy();
        }
    }
}
