//! Runs a program on a stack of its own, so that its depth does not depend on the caller's thread, and leaves that
//! stack when the program fails.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::ptr;
use std::sync::atomic::{Ordering, compiler_fence};

use corosensei::stack::{DefaultStack, Stack};
use corosensei::{Coroutine, CoroutineResult, Yielder};

use crate::{At, Error};

/// The address space that a program's stack takes. Only the part that is used becomes memory.
const SIZE: usize = if cfg!(target_pointer_width = "64") { 512 << 20 } else { 64 << 20 };
/// The stack of a program that was entered from a host closure of another.
const NESTED_SIZE: usize = SIZE / 16;
const SMALLEST_SIZE: usize = 1 << 20;
const MAX_NESTING: usize = 100;

type Exit = Yielder<(), Error>;

thread_local! {
    /// A frame below this address is too deep. What lies beyond is left for code that does not check.
    static LIMIT: Cell<usize> = const { Cell::new(0) };
    static EXIT: Cell<*const Exit> = const { Cell::new(ptr::null()) };
    static NESTING: Cell<usize> = const { Cell::new(0) };
    /// The idle stack for each level of nesting.
    static SPARE: RefCell<Vec<Option<DefaultStack>>> = const { RefCell::new(Vec::new()) };
}

/// Calls `body` on a program stack, and catches the error if it [`fail`]s.
pub fn enter<T>(body: impl FnOnce() -> T) -> Result<T, Error> {
    let (mut body, mut result) = (Some(body), None);
    switch(&mut || result = body.take().map(|body| body()))?;
    Ok(result.expect("a body that did not fail has returned"))
}

fn switch(body: &mut dyn FnMut()) -> Result<(), Error> {
    let level = NESTING.get();
    let mut stack = take_stack(level)?;
    let (base, end) = (stack.base().get(), stack.limit().get());
    let _outer = Outer { limit: LIMIT.replace(end + (base - end) / 16), exit: EXIT.get(), level };
    NESTING.set(level + 1);

    let start = |exit: &Exit, ()| {
        EXIT.set(exit);
        panic::catch_unwind(AssertUnwindSafe(body))
    };
    // SAFETY: the coroutine ends, or is reset and never resumed, before the borrow of `body` does.
    let mut coroutine = unsafe { Coroutine::with_stack_unchecked(&mut stack, start) };
    match coroutine.resume(()) {
        CoroutineResult::Yield(error) => {
            // SAFETY: the abandoned frames belong to generated code and to this crate. They pin nothing and lend
            // nothing to other threads, so skipping their destructors only leaks.
            unsafe { coroutine.force_reset() };
            Err(error)
        }
        CoroutineResult::Return(outcome) => {
            drop(coroutine);
            keep_stack(level, stack);
            outcome.map_err(|payload| match payload.downcast::<Failure>() {
                Ok(failure) => failure.0,
                Err(host_panic) => panic::resume_unwind(host_panic),
            })
        }
    }
}

/// Restores the state of the enclosing program, if any.
struct Outer {
    limit: usize,
    exit: *const Exit,
    level: usize,
}

impl Drop for Outer {
    fn drop(&mut self) {
        LIMIT.set(self.limit);
        EXIT.set(self.exit);
        NESTING.set(self.level);
    }
}

fn take_stack(level: usize) -> Result<DefaultStack, Error> {
    if level >= MAX_NESTING {
        return Err(Error::new(At::HOST, format_args!("the host and the program call each other {level} deep")));
    }
    if let Ok(Some(stack)) = SPARE.try_with(|spare| spare.borrow_mut().get_mut(level)?.take()) {
        return Ok(stack);
    }
    let mut size = if level == 0 { SIZE } else { NESTED_SIZE };
    loop {
        match DefaultStack::new(size) {
            Ok(stack) => return Ok(stack),
            Err(_) if size > SMALLEST_SIZE => size /= 2,
            Err(error) => return Err(Error::new(At::HOST, format_args!("cannot allocate a stack: {error}"))),
        }
    }
}

fn keep_stack(level: usize, stack: DefaultStack) {
    // On a thread that is exiting, the stack is simply freed.
    let _ = SPARE.try_with(|spare| {
        let mut spare = spare.borrow_mut();
        let levels = spare.len().max(level + 1);
        spare.resize_with(levels, || None);
        spare[level] = Some(stack);
    });
}

/// The payload that unwinds from [`stop`] to [`enter`].
struct Failure(Error);

/// Stops the running program with `message`.
#[cold]
#[inline(never)]
pub fn fail(at: At, message: impl Display) -> ! {
    stop(Error::new(at, message))
}

/// Stops the running program with `error`.
#[cold]
pub fn stop(error: Error) -> ! {
    if cfg!(panic = "unwind") && !EXIT.get().is_null() {
        panic::resume_unwind(Box::new(Failure(error)))
    }
    abandon(error)
}

/// Leaves the program's stack without unwinding it, which leaks what its frames hold.
fn abandon(error: Error) -> ! {
    // SAFETY: `EXIT` is null, or the yielder of the coroutine that is running now.
    match unsafe { EXIT.get().as_ref() } {
        Some(exit) => exit.suspend(error),
        None => panic!("{error}"),
    }
    unreachable!("an abandoned program is never resumed")
}

/// Held for the length of a call that may recurse.
pub struct Depth(());

impl Drop for Depth {
    /// Keeps the call from becoming a jump: endless recursion must end in an error, not spin.
    #[inline(always)]
    fn drop(&mut self) {
        compiler_fence(Ordering::SeqCst);
    }
}

/// Whether the program's stack is nearly used up.
#[inline(always)]
pub fn is_exhausted() -> bool {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr() < LIMIT.get()
}

/// Stops the program if its stack is nearly used up.
#[inline(always)]
pub fn descend(at: At) -> Depth {
    if is_exhausted() {
        overflow(at);
    }
    Depth(())
}

/// Runs the recursive case of a function out of line, so that its base case can be inlined into the callers.
#[inline(always)]
pub fn recurse<T>(at: At, case: impl FnOnce() -> T) -> T {
    #[inline(never)]
    fn outlined<T>(case: impl FnOnce() -> T) -> T {
        case()
    }
    if is_exhausted() {
        overflow(at);
    }
    outlined(move || {
        let _depth = Depth(());
        case()
    })
}

/// Unwinding millions of frames would take many seconds, so they are abandoned.
#[cold]
#[inline(never)]
fn overflow(at: At) -> ! {
    abandon(Error::new(at, "the recursion is too deep"))
}
