//! Drops arrays, and keeps some for the next ones: a program makes and drops one for each call's frame.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::rc::Rc;

use super::array::Array;
use super::hint::unlikely;
use super::literal::Literal;
use super::value::Val;

const MAX_SPARE: usize = 256;

thread_local! {
    /// A list of empty arrays, whose `length` is that of the list from there on. With a destructor, each use would check
    /// that it has not run.
    static SPARE: ManuallyDrop<Cell<Option<Rc<Array>>>> = const { ManuallyDrop::new(Cell::new(None)) };
    static SWEEPER: Sweeper = const { Sweeper };
}

/// Frees the spare arrays when its thread ends.
struct Sweeper;

impl Drop for Sweeper {
    fn drop(&mut self) {
        SPARE.with(|spare| spare.take());
    }
}

/// An array with no changes to its `literal` yet.
#[inline(always)]
pub fn take(literal: &'static Literal) -> Rc<Array> {
    #[inline(never)]
    fn allocate(literal: &'static Literal) -> Rc<Array> {
        Rc::new(Array::new(literal))
    }
    let Some(mut shared) = SPARE.with(|spare| spare.take()) else { return allocate(literal) };
    let array = Rc::get_mut(&mut shared).expect("only the list holds it");
    (array.literal, array.length) = (literal, literal.elements.len());
    SPARE.with(|spare| std::mem::forget(spare.replace(array.next_spare.take())));
    shared
}

/// Drops a reference.
#[inline(always)]
pub fn release(mut shared: Rc<Array>) {
    let Some(array) = Rc::get_mut(&mut shared) else { return };
    if array.others.is_some() || !array.fields.clear_if_plain() {
        unlikely();
        drop_inside(array);
    }
    let next = SPARE.with(|spare| spare.take());
    array.length = next.as_ref().map_or(0, |next| next.length) + 1;
    let first = if array.length <= MAX_SPARE {
        std::mem::forget(std::mem::replace(&mut array.next_spare, next));
        Some(shared)
    } else {
        next
    };
    SPARE.with(|spare| std::mem::forget(spare.replace(first)));
}

/// Makes sure that this thread's spare arrays are freed in the end.
pub fn sweep_later() {
    let _ = SWEEPER.try_with(|_| ());
}

/// Empties `array`, and those that only it holds, with no recursion.
#[inline(never)]
fn drop_inside(array: &mut Array) {
    let empty = |array: &mut Array, pending: &mut Vec<Rc<Array>>| {
        let mut take = |value: Val| pending.extend(value.into_array());
        array.fields.drain(&mut take);
        if let Some(others) = array.others.take() {
            others.multiples.into_iter().for_each(&mut take);
            others.cells.drain(take);
        }
    };
    let mut pending = Vec::new();
    empty(array, &mut pending);
    while let Some(mut inner) = pending.pop() {
        Rc::get_mut(&mut inner).into_iter().for_each(|array| empty(array, &mut pending));
        release(inner);
    }
}
