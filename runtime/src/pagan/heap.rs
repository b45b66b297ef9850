//! The thread's allocator. Small objects come from pages of equal slots, and large ones from the system.
//!
//! Objects that can lie on a cycle are *tracked*: they have pages of their own, so the collector finds them all with
//! no list to maintain.

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use super::collect;
use super::object::{Class, Header, Object};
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
pub(super) struct Heap {
    free: [Cell<Option<Object>>; LISTS],
    pages: ManuallyDrop<RefCell<Vec<Page>>>,
    large_tracked: ManuallyDrop<RefCell<HashSet<Object, BuildHasherDefault<DefaultHasher>>>>,
    /// Bytes taken from the system.
    footprint: Cell<usize>,
    /// The footprint at which the next collection is due.
    limit: Cell<usize>,
    /// The footprint after the last [`Heap::tidy`].
    tidied: Cell<usize>,
    /// How many destructors are running, one inside another. The collector waits for none.
    pub(super) dropping: Cell<u32>,
    /// Dead objects whose destructors would have nested too deep.
    pub(super) deferred: Cell<Option<Object>>,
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
            large_tracked: ManuallyDrop::new(RefCell::new(HashSet::with_hasher(BuildHasherDefault::new()))),
            footprint: Cell::new(0),
            limit: Cell::new(LEAST_GROWTH),
            tidied: Cell::new(0),
            dropping: Cell::new(0),
            deferred: Cell::new(None),
        }
    };
    static TIDY_ON_EXIT: TidyOnExit = const { TidyOnExit };
}

#[inline(always)]
pub(super) fn with_heap<T>(body: impl FnOnce(&Heap) -> T) -> T {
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
    pub(super) fn allocate(&self, size: usize, tracked: bool, class: &'static Class, at: At) -> Object {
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
    pub(super) fn zeroes(size: usize) -> bool {
        size > LARGEST_SLOT
    }

    /// # Safety
    /// `object` was allocated with this `size` and `tracked`, its contents are dropped, and nothing refers to it.
    #[inline(always)]
    pub(super) unsafe fn free(&self, object: Object, size: usize, tracked: bool) {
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
        // SAFETY: a page's size is not zero.
        let start = self.account(unsafe { alloc::alloc(layout(PAGE_SIZE)) }, PAGE_SIZE, At::HOST);
        let page = Page { start, list };
        for index in 0..PAGE_SIZE / list.slot_size() {
            // SAFETY: the slot lies within the page, and is aligned and large enough for a header.
            unsafe { start.add(index * list.slot_size()).cast().write(Header::vacant()) };
        }
        self.list_vacant_slots(&page);
        self.pages.borrow_mut().push(page);
        self.free[list.0].get().expect("a new page has slots")
    }

    fn list_vacant_slots(&self, page: &Page) {
        let list = &self.free[page.list.0];
        let vacant = page.slots().rev().filter(|slot| slot.is_vacant());
        list.set(vacant.fold(list.get(), |next, slot| {
            slot.vacate(next);
            Some(slot)
        }));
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
    pub(super) fn each_tracked(&self, mut visit: impl FnMut(Object)) {
        for page in self.pages.borrow().iter().filter(|page| page.list.is_tracked()) {
            page.slots().filter(|slot| !slot.is_vacant()).for_each(&mut visit);
        }
        self.large_tracked.borrow().iter().copied().for_each(visit);
    }

    fn collect_if_due(&self) {
        if self.footprint.get() >= self.limit.get() && self.dropping.get() == 0 {
            self.collect(List::is_tracked);
        }
    }

    /// Frees the cycles, and gives the empty pages of the lists that `shrinks` picks back to the system.
    fn collect(&self, shrinks: fn(List) -> bool) {
        let survivors = collect::free_cycles(self);
        (0..LISTS).filter(|&list| shrinks(List(list))).for_each(|list| self.free[list].set(None));
        let mut tracked_pages = 0;
        self.pages.borrow_mut().retain(|page| {
            if !shrinks(page.list) {
                return true;
            }
            let in_use = page.slots().any(|slot| !slot.is_vacant());
            if in_use {
                self.list_vacant_slots(page);
                tracked_pages += usize::from(page.list.is_tracked());
            } else {
                self.footprint.set(self.footprint.get() - PAGE_SIZE);
                // SAFETY: `grow` made the page with this layout, and no object or free list is in it.
                unsafe { alloc::dealloc(page.start.as_ptr(), layout(PAGE_SIZE)) };
            }
            in_use
        });
        // Growing by as much as the next collection has to scan keeps the total cost linear.
        self.limit.set(self.footprint.get() + LEAST_GROWTH.max(survivors).max(tracked_pages * PAGE_SIZE));
    }

    fn tidy(&self) {
        if self.dropping.get() == 0 {
            self.collect(|_| true);
            self.pages.borrow_mut().shrink_to_fit();
            self.large_tracked.borrow_mut().shrink_to_fit();
            self.tidied.set(self.footprint.get());
        }
    }

    /// Gives memory back after a program that took much of it.
    pub(super) fn tidy_if_grown(&self) {
        if self.footprint.get() > 2 * self.tidied.get() + 2 * LEAST_GROWTH {
            self.tidy();
        }
    }
}
