//! Runs a program on a stack of its own, so that its depth does not depend on the caller's thread, and leaves that
//! stack when the program fails.
//!
//! A failure unwinds where it can. Under `panic = "abort"`, and when the recursion is too deep, it *abandons* the frames
//! instead, and runs none of their destructors. That only leaks, as long as two rules hold:
//!
//! - A host's code runs through `in_host`, so none of its frames is ever among them.
//! - This crate holds no lock, and no borrow of what outlives the program, across an operation that can fail. A
//!   [`Lock`] is the exception: it is free again once its holder is abandoned. Pagan's pauses in freeing end then too.

mod lock;
#[cfg_attr(not(all(target_os = "linux", target_pointer_width = "64")), path = "fixed.rs")]
mod memory;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::ptr;
use std::sync::atomic::{Ordering, compiler_fence};

use corosensei::{Coroutine, CoroutineResult, Yielder};
use lock::Run;
pub use lock::{Lock, Locked};
use memory::Memory;

use crate::story::Anchored;
use crate::{At, Error};

/// The most that a program's stack grows to.
pub const MAX_SIZE: usize = if cfg!(target_pointer_width = "64") { 512 << 20 } else { 64 << 20 };
/// The same for a program that was entered from a host closure of another.
const MAX_NESTED_SIZE: usize = MAX_SIZE / 16;
const MAX_NESTING: usize = 100;
/// What lies beyond the deepest check, for code that does not check. It is what a main thread usually has.
const HEADROOM: usize = 8 << 20;
/// The most of that which a program that asks for more keeps as it recurses.
const MAX_HEADROOM: usize = MAX_SIZE / 8;
/// How deep a program gets before its stack first grows, and so the most that stays resident after it.
const KEPT_DEPTH: usize = 1 << 20;
const GROWTH: usize = 8 << 20;
const MAX_SPARE: usize = 2;

/// The program that is running.
struct Running<'a> {
    exit: &'a Yielder<(), Error>,
    memory: &'a Memory,
    headroom: usize,
    max_size: usize,
    run: Run,
}

const IN_PLACE: *const Running<'static> = ptr::dangling();

thread_local! {
    /// A frame below this address needs more stack.
    static LIMIT: Cell<usize> = const { Cell::new(0) };
    /// Null while the host's code runs, and [`IN_PLACE`] while a program runs on the host's stack.
    static RUNNING: Cell<*const Running<'static>> = const { Cell::new(ptr::null()) };
    static NESTING: Cell<usize> = const { Cell::new(0) };
    /// The headroom of the next program.
    static WANTED: Cell<usize> = const { Cell::new(HEADROOM) };
    static SPARE: RefCell<Vec<Memory>> = const { RefCell::new(Vec::new()) };
}

/// Calls `body` on a program stack, and catches the error if it [`fail`]s.
pub fn enter<T>(body: impl FnOnce() -> T) -> Result<T, Error> {
    let (mut body, mut result) = (Some(body), None);
    switch(&mut || result = body.take().map(|body| body()))?;
    Ok(result.expect("a body that did not fail has returned"))
}

/// As [`enter`], on the caller's stack, for a `body` that checks no depth. Its failure has to unwind.
#[cfg(any(feature = "air", feature = "pagan"))]
#[inline(always)]
pub(crate) fn enter_in_place<T>(body: impl FnOnce() -> T) -> Result<T, Error> {
    let outer = RUNNING.replace(IN_PLACE);
    let outcome = panic::catch_unwind(AssertUnwindSafe(body));
    RUNNING.set(outer);
    outcome.map_err(caught)
}

/// The error that has unwound, unless it is a panic of the host's, which goes on.
#[cold]
fn caught(payload: Box<dyn Any + Send>) -> Error {
    payload.downcast::<Failure>().map_or_else(|host_panic| panic::resume_unwind(host_panic), |failure| failure.0)
}

/// For code whose frame must not be abandoned.
#[inline(always)]
pub(crate) fn assert_in_host() {
    assert!(RUNNING.get().is_null(), "only the host's code can call this");
}

/// Calls `start`. The program that it enters has frames of up to `bytes` that check nothing, and gets as much of that
/// as the system allows.
pub fn with_room<T>(bytes: usize, start: impl FnOnce() -> T) -> T {
    WANTED.set(bytes.clamp(HEADROOM, MAX_SIZE));
    let result = start();
    WANTED.set(HEADROOM);
    result
}

fn switch(body: &mut dyn FnMut()) -> Result<(), Error> {
    let (level, wanted) = (NESTING.get(), WANTED.replace(HEADROOM));
    if level >= MAX_NESTING {
        return Err(Error::new(At::HOST, format_args!("the host and the program call each other {level} deep")));
    }
    let memory = match SPARE.try_with(|spare| spare.borrow_mut().pop()) {
        Ok(Some(memory)) => memory,
        _ => Memory::new(KEPT_DEPTH + HEADROOM, MAX_SIZE + MAX_HEADROOM)
            .map_err(|error| Error::new(At::HOST, format_args!("cannot allocate a stack: {error}")))?,
    };
    let mut sizes = std::iter::successors(Some(wanted), |size| Some(size / 2)).take_while(|&size| size > HEADROOM);
    let headroom = sizes.find(|size| memory.grow_to(KEPT_DEPTH + size)).unwrap_or(HEADROOM);
    let max_size = if level == 0 { MAX_SIZE } else { MAX_NESTED_SIZE };

    let (outer, run, _anchors) = (Outer::leave(), Run::next(), Anchored::from_now());
    NESTING.set(level + 1);
    LIMIT.set(memory.top() - KEPT_DEPTH);
    let start = |exit: &Yielder<(), Error>, ()| {
        let running = Running { exit, memory: &memory, headroom: headroom.min(MAX_HEADROOM), max_size, run };
        RUNNING.set(ptr::from_ref(&running).cast());
        panic::catch_unwind(AssertUnwindSafe(body))
    };
    // SAFETY: the coroutine ends, or is reset and never resumed, before the borrow of `body` does.
    let mut coroutine = unsafe { Coroutine::with_stack_unchecked(memory.stack(), start) };
    let outcome = coroutine.resume(());
    // SAFETY: by the module's rules, skipping the destructors of abandoned frames only leaks.
    unsafe { coroutine.force_reset() };
    let was_deep = headroom > HEADROOM || LIMIT.get() < memory.top() - KEPT_DEPTH;
    drop((coroutine, outer));
    NESTING.set(level);

    // Unmapping gives the pages back too. On a thread that is exiting, any stack is simply freed.
    if !was_deep && level < MAX_SPARE {
        let _ = SPARE.try_with(|spare| spare.borrow_mut().push(memory));
    }
    match outcome {
        CoroutineResult::Yield(error) => {
            run.note_abandoned();
            Err(error)
        }
        CoroutineResult::Return(outcome) => outcome.map_err(caught),
    }
}

/// Restores the state of the enclosing program, if any.
struct Outer {
    /// One that runs in place has none, which spares a bridge's calls of its host a store each way.
    limit: Option<usize>,
    running: *const Running<'static>,
}

impl Outer {
    #[inline(always)]
    fn leave() -> Outer {
        let running = RUNNING.replace(ptr::null());
        Outer { limit: (running != IN_PLACE).then(|| LIMIT.replace(0)), running }
    }
}

impl Drop for Outer {
    #[inline(always)]
    fn drop(&mut self) {
        self.limit.inspect(|&limit| LIMIT.set(limit));
        RUNNING.set(self.running);
    }
}

/// Calls the host's `code` as if no program were running, so that nothing in it can stop the one that is.
#[inline(always)]
pub(crate) fn in_host<T>(code: impl FnOnce() -> T) -> T {
    let _outer = Outer::leave();
    code()
}

fn with_running<T>(work: impl FnOnce(&Running) -> T) -> Option<T> {
    // SAFETY: any other is null, or in the first frame of the stack that this call is on.
    Some(RUNNING.get()).filter(|&running| running != IN_PLACE).and_then(|running| unsafe { running.as_ref() }).map(work)
}

/// The payload that unwinds from [`stop`] to [`enter`].
struct Failure(Error);

/// Stops the running program with `message`.
#[cold]
#[inline(never)]
pub fn fail(at: At, message: impl Display) -> ! {
    stop(Error::new(at, message))
}

/// Stops the running program with `error`. Where none is running, it panics.
#[cold]
pub fn stop(error: Error) -> ! {
    if cfg!(panic = "unwind") && !RUNNING.get().is_null() {
        panic::resume_unwind(Box::new(Failure(error)))
    }
    abandon(error)
}

/// Leaves the program's stack without unwinding it, which leaks what its frames hold.
fn abandon(error: Error) -> ! {
    assert!(with_running(|_| ()).is_some(), "{error}");
    with_running(|running| running.exit.suspend(error));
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

/// An address in the current frame.
#[inline(always)]
fn depth_marker() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

/// Makes sure of the headroom below this frame, unless the stack cannot have that. With C's convention, callers know that
/// it does not unwind.
#[cold]
#[inline(never)]
extern "C" fn grow() -> bool {
    let grown = with_running(|&Running { memory, headroom, max_size, .. }| {
        let depth = (memory.top() - depth_marker() + 1).next_multiple_of(GROWTH);
        (depth <= max_size && memory.grow_to(depth + headroom)).then(|| LIMIT.set(memory.top() - depth))
    });
    grown.flatten().is_some()
}

/// Whether the program's stack is used up.
#[inline(always)]
pub fn is_exhausted() -> bool {
    depth_marker() < LIMIT.get() && !grow()
}

/// Stops the program if its stack is used up.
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
    /// Going on from here, and not in the caller, spares that from saving its registers.
    #[cold]
    #[inline(never)]
    fn deeper<T>(at: At, case: impl FnOnce() -> T) -> T {
        let _depth = descend(at);
        outlined(case)
    }
    let case = move || {
        let _depth = Depth(());
        case()
    };
    if depth_marker() < LIMIT.get() { deeper(at, case) } else { outlined(case) }
}

/// Unwinding millions of frames would take many seconds, so they are abandoned.
#[cold]
#[inline(never)]
fn overflow(at: At) -> ! {
    abandon(Error::new(at, "the recursion is too deep"))
}
