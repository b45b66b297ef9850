//! The memory of a stack where it cannot grow in place: all that it may need is reserved at the start.

use std::cell::{RefCell, RefMut};
use std::io;

use corosensei::stack::{DefaultStack, Stack, StackPointer};

pub struct Memory {
    stack: RefCell<DefaultStack>,
    top: usize,
    size: usize,
}

impl Memory {
    /// A stack of at least `size` bytes, and of `max_size` if the system allows.
    pub fn new(size: usize, max_size: usize) -> io::Result<Memory> {
        match DefaultStack::new(max_size) {
            Ok(stack) => Ok(Memory { top: stack.base().get(), size: max_size, stack: stack.into() }),
            Err(_) if max_size > size => Memory::new(size, size.max(max_size / 2)),
            Err(error) => Err(error),
        }
    }

    pub fn top(&self) -> usize {
        self.top
    }

    /// Says whether `size` bytes can be used now.
    pub fn grow_to(&self, size: usize) -> bool {
        size <= self.size
    }

    /// For one coroutine at a time.
    pub fn stack(&self) -> impl Stack {
        Lent(self.stack.borrow_mut())
    }
}

struct Lent<'a>(RefMut<'a, DefaultStack>);

// SAFETY: it is the stack that it borrows.
unsafe impl Stack for Lent<'_> {
    fn base(&self) -> StackPointer {
        self.0.base()
    }

    fn limit(&self) -> StackPointer {
        self.0.limit()
    }

    #[cfg(windows)]
    fn teb_fields(&self) -> corosensei::stack::StackTebFields {
        self.0.teb_fields()
    }

    #[cfg(windows)]
    fn update_teb_fields(&mut self, stack_limit: usize, guaranteed_stack_bytes: usize) {
        self.0.update_teb_fields(stack_limit, guaranteed_stack_bytes);
    }
}
