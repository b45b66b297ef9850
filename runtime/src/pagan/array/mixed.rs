//! An array of integers in which some other values may stand. It is as dense as one of integers alone.

use super::{Array, Indexed};
use crate::At;
use crate::hint::cold_path;
use crate::pagan::heap::Tracer;
use crate::pagan::heap::object::Trace;
use crate::pagan::operator::Number;
use crate::pagan::repr::{Element, Repr};
use crate::pagan::value::Value;

/// In elements.
const PAGE: i32 = 256;

/// A type for the integers.
pub trait Narrow: Element + Copy + PartialEq + TryFrom<i32> {
    /// Says that the element is among the others.
    const ELSEWHERE: Self;
}

impl Narrow for u8 {
    const ELSEWHERE: u8 = u8::MAX;
}

impl Narrow for i32 {
    const ELSEWHERE: i32 = i32::MIN;
}

/// Each is made when one of its elements is first no integer.
type Pages = Array<Option<Array<Value>>>;

/// A counted reference to such an array. Storing an integer does not read the element first, so a value that it replaces
/// stays in its page until another that is no integer does, or the array ends.
#[derive(Clone)]
pub struct Mixed<N: Narrow> {
    integers: Array<N>,
    others: Pages,
}

impl<N: Narrow> Mixed<N> {
    /// `Array(length)`.
    #[inline]
    pub fn new(length: impl Number, at: At) -> Mixed<N> {
        let integers = Array::new(length, at);
        Mixed { others: Array::new(integers.length as i32 / PAGE + 1, at), integers }
    }
}

#[cold]
#[inline(never)]
fn get_other(pages: Pages, index: i32) -> Value {
    pages.get(index / PAGE, At::HOST).get(index % PAGE, At::HOST)
}

#[cold]
#[inline(never)]
fn set_other<N: Narrow>(Mixed { integers, others }: Mixed<N>, index: i32, value: Value, at: At) {
    let page = others.get(index / PAGE, at).unwrap_or_else(|| Array::new(PAGE.min(integers.length as i32), at));
    others.set(index / PAGE, Some(page.clone()), at);
    integers.set(index, N::ELSEWHERE, at);
    page.set(index % PAGE, value, at);
}

impl<N: Narrow> Indexed for Mixed<N> {
    type Element = Value;

    #[inline(always)]
    fn get(&self, index: impl Number, at: At) -> Value {
        let index = index.number(at);
        let integer = self.integers.get(index, at);
        if integer == N::ELSEWHERE {
            cold_path();
            get_other(self.others.clone(), index)
        } else {
            integer.into_value()
        }
    }

    #[inline(always)]
    fn set(&self, index: impl Number, value: Value, at: At) {
        let (index, integer) = (index.number(at), value.as_integer().and_then(|integer| N::try_from(integer).ok()));
        let slot = self.integers.slot(index, at);
        match integer.filter(|&integer| integer != N::ELSEWHERE) {
            Some(integer) => slot.set(integer),
            None => {
                cold_path();
                set_other(self.clone(), index, value, at)
            }
        }
    }

    #[inline(always)]
    fn get_live(&self, index: impl Number, at: At) -> Value {
        self.integers.live(at);
        self.get(index, at)
    }

    #[inline(always)]
    fn set_live(&self, index: impl Number, value: Value, at: At) {
        self.integers.live(at);
        self.set(index, value, at);
    }

    fn delete(&self, at: At) {
        self.integers.delete(at);
        self.others.delete(at);
    }

    fn size(&self, at: At) -> i32 {
        self.integers.size(at)
    }
}

// SAFETY: owns its two references.
unsafe impl<N: Narrow> Trace for Mixed<N> {
    fn trace(&self, tracer: &mut Tracer) {
        self.integers.trace(tracer);
        self.others.trace(tracer);
    }
}

// SAFETY: cloning counts.
unsafe impl<N: Narrow> Repr for Mixed<N> {
    const CYCLIC: bool = true;
}
