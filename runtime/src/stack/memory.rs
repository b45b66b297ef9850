//! The memory of a stack that grows in place.
//!
//! Frames cannot move, so the addresses below a stack have to stay free. Reserving them would count against
//! `ulimit -v`. Each stack asks instead for a slot of its own in a range that Linux hands out only on request, and maps
//! more of that as it deepens. Where the request is refused, as under a sanitizer, it reserves its whole size after all.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{io, ptr};

use corosensei::stack::valgrind::ValgrindStackRegistration;
use corosensei::stack::{Stack, StackPointer};

/// The slots lie between the heap and the two places from which the kernel maps.
const FIRST_SLOT: usize = 0x3000 << 32;
const SLOT_SIZE: usize = 1 << 30;
const SLOTS: usize = 1 << 14;
const ATTEMPTS: usize = 4;
/// What cannot be touched below the stack. It is a whole number of pages of any size, as are all sizes here.
const GUARD: usize = 64 << 10;

pub struct Memory {
    top: usize,
    /// The bytes below `top` that are mapped, and those of them that can be used.
    mapped: Cell<usize>,
    usable: Cell<usize>,
    max_size: usize,
    _valgrind: ValgrindStackRegistration,
}

/// Maps `size` bytes that cannot be touched yet and are not committed: at `start`, or anywhere if that is 0.
fn reserve(start: usize, size: usize) -> io::Result<usize> {
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE | libc::MAP_STACK;
    // SAFETY: without `MAP_FIXED`, it replaces no mapping.
    let found = unsafe { libc::mmap(ptr::without_provenance_mut(start), size, libc::PROT_NONE, flags, -1, 0) };
    if found == libc::MAP_FAILED {
        return Err(io::Error::last_os_error());
    }
    if start != 0 && found.addr() != start {
        // SAFETY: it was mapped just now.
        unsafe { libc::munmap(found, size) };
        return Err(io::ErrorKind::AddrInUse.into());
    }
    Ok(found.expose_provenance())
}

fn next_slot() -> usize {
    static TAKEN: AtomicUsize = AtomicUsize::new(0);
    // Its own address is random, and differs for another copy of this crate.
    let slot = (ptr::from_ref(&TAKEN).addr() >> 12).wrapping_add(TAKEN.fetch_add(1, Ordering::Relaxed));
    FIRST_SLOT + (slot % SLOTS + 1) * SLOT_SIZE
}

impl Memory {
    /// A stack of `size` bytes, which can try to grow to `max_size`.
    pub fn new(size: usize, max_size: usize) -> io::Result<Memory> {
        let least = size + GUARD;
        let in_slot = || Some((reserve(next_slot() - least, least).ok()?, least));
        let (start, mapped) = match (0..ATTEMPTS).find_map(|_| in_slot()) {
            Some(found) => found,
            None => reserve(0, max_size + GUARD)
                .map(|start| (start, max_size + GUARD))
                .or_else(|_| reserve(0, least).map(|start| (start, least)))?,
        };
        let top = start + mapped;
        let _valgrind = ValgrindStackRegistration::new(ptr::without_provenance_mut(top - max_size), max_size);
        let memory = Memory { top, mapped: mapped.into(), usable: 0.into(), max_size, _valgrind };
        if memory.grow_to(size) { Ok(memory) } else { Err(io::Error::last_os_error()) }
    }

    pub fn top(&self) -> usize {
        self.top
    }

    /// Says whether `size` bytes can be used now.
    pub fn grow_to(&self, size: usize) -> bool {
        let (size, mapped, usable) = (size.next_multiple_of(GUARD), self.mapped.get(), self.usable.get());
        if size <= usable || size > self.max_size {
            return size <= usable;
        }
        if size + GUARD > mapped {
            if reserve(self.top - size - GUARD, size + GUARD - mapped).is_err() {
                return false;
            }
            self.mapped.set(size + GUARD);
        }
        let start = ptr::with_exposed_provenance_mut(self.top - size);
        // SAFETY: the range is mapped, belongs to this stack, and holds nothing yet.
        let is_open = unsafe { libc::mprotect(start, size - usable, libc::PROT_READ | libc::PROT_WRITE) } == 0;
        self.usable.set(if is_open { size } else { usable });
        is_open
    }

    /// For one coroutine at a time.
    pub fn stack(&self) -> impl Stack {
        Lent(self)
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        // SAFETY: the range is this stack's, and a coroutine on it would still borrow `self`.
        unsafe { libc::munmap(ptr::with_exposed_provenance_mut(self.top - self.mapped.get()), self.mapped.get()) };
    }
}

struct Lent<'a>(&'a Memory);

// SAFETY: the range is aligned and writable, but for the guard at its end, and only grows.
unsafe impl Stack for Lent<'_> {
    fn base(&self) -> StackPointer {
        StackPointer::new(self.0.top).expect("nothing is mapped at 0")
    }

    fn limit(&self) -> StackPointer {
        StackPointer::new(self.0.top - self.0.usable.get() - GUARD).expect("nothing is mapped at 0")
    }
}
