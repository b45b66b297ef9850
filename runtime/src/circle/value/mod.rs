//! Any value but an array, in one word.
//!
//! | low bits | the rest of the word |
//! |---|---|
//! | `xx0` | n, for the number nπ |
//! | `011` | a [line](line), and a column on it |
//! | `101` | n and d, for nπ / d. It is not whole, but need not be in lowest terms. |
//! | `111` | n and p, for n times π to the p; or the number of a piece of code |
//! | `001` | the address of any other number |
//!
//! Only a whole multiple of π that fits is sure to have one form. The compiler calls this type `Int` where it knows a
//! number's power of π, and keeps only the coefficient q, as the number qπ.

mod arithmetic;
mod fraction;
mod int;
pub(super) mod line;

use std::borrow::Cow;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::rc::Rc;

pub use arithmetic::Operand;
pub use int::modulo;
use line::LineId;
pub use line::Word;

use super::number::Number;
use crate::At;
use crate::hint::cold_path;
use crate::stack::fail;

const TAG: u64 = 0b111;
const ADDRESS: u64 = 0b001;
const LINE: u64 = 0b011;
const FRACTION: u64 = 0b101;
const TERM: u64 = 0b111;
/// A column or a numerator starts at this bit, above a line or a denominator.
const HIGH: u32 = 23;
const LOW: u64 = (1 << HIGH) - 1;
/// A term's coefficient starts at this bit, above its power.
const COEFFICIENT: u32 = 11;

/// What is no number. Each takes the place of a power.
#[derive(Clone, Copy, PartialEq)]
pub enum Code {
    /// An array that is only ever run.
    Block = -128,
    /// An assignment, or a function of the library.
    Action = -127,
    /// An element that is evaluated when it is read. A program never sees it.
    Lazy = -126,
}

pub struct Val(u64, PhantomData<Rc<Large>>);

#[repr(align(8))]
struct Large(Number);

/// What the literal `multiple` stands for. The compiler only uses an `i64` for what fits 63 bits.
#[inline]
pub fn int(multiple: i64) -> Val {
    Val::from_doubled(multiple * 2)
}

/// An `Int` times π to the `power`.
#[inline]
pub fn term(coefficient: impl Operand, power: i64) -> Val {
    coefficient.into_value().raise(power - 1, At::HOST)
}

/// `high`, moved up by `shift` bits, if it fits.
#[inline]
fn shifted(high: i64, shift: u32) -> Option<u64> {
    high.checked_mul(1 << shift).map(|word| word as u64)
}

impl Val {
    /// What a cell holds until it is set.
    pub const UNSET: Val = Val::from_doubled(2);
    /// Stands for any array where only a number will do.
    pub const ARRAY: Val = Val::block(0);

    /// `word` is no address.
    #[inline]
    const fn immediate(word: u64) -> Val {
        assert!(word & TAG != ADDRESS);
        Val(word, PhantomData)
    }

    #[inline]
    const fn from_doubled(doubled: i64) -> Val {
        Val(doubled as u64 & !1, PhantomData)
    }

    /// Any `multiple` of π.
    pub(super) fn of_multiple(multiple: i64) -> Val {
        multiple.checked_mul(2).map_or_else(|| Val::large(Number::term(multiple, 1)), Val::from_doubled)
    }

    /// Twice n, if it is nπ. That adds and compares as n does.
    #[inline]
    fn doubled(&self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 as i64)
    }

    /// n, if it is nπ and has that form.
    #[inline]
    pub(super) fn as_multiple(&self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 as i64 >> 1)
    }

    #[inline]
    fn on_line(line: LineId, column: i64) -> Option<Val> {
        Some(Val::immediate(shifted(column, HIGH)? | u64::from(line) << 3 | LINE))
    }

    #[inline]
    pub(super) fn as_line(&self) -> Option<(LineId, i64)> {
        (self.0 & TAG == LINE).then_some(((self.0 & LOW) as LineId >> 3, self.0 as i64 >> HIGH))
    }

    /// The coefficient and the power, or else the number and the kind of some code.
    #[inline]
    fn as_term(&self) -> Option<(i64, i8)> {
        (self.0 & TAG == TERM).then_some((self.0 as i64 >> COEFFICIENT, (self.0 >> 3) as i8))
    }

    const fn code(kind: Code, number: u32) -> Val {
        Val::immediate((number as u64) << COEFFICIENT | (kind as u8 as u64) << 3 | TERM)
    }

    pub const fn block(number: u32) -> Val {
        Val::code(Code::Block, number)
    }

    pub const fn action(number: u32) -> Val {
        Val::code(Code::Action, number)
    }

    pub const fn lazy(number: u32) -> Val {
        Val::code(Code::Lazy, number)
    }

    /// Which code it is, unless it is a number.
    #[inline]
    pub fn as_code(&self) -> Option<u32> {
        self.as_term().filter(|&(_, power)| power <= Code::Lazy as i8).map(|(number, _)| number as u32)
    }

    #[inline]
    pub(super) fn is_code(&self, kind: Code) -> bool {
        self.as_term().is_some_and(|(_, power)| power == kind as i8)
    }

    fn large(number: Number) -> Val {
        Val(Rc::into_raw(Rc::new(Large(number))).expose_provenance() as u64 | ADDRESS, PhantomData)
    }

    #[inline]
    fn address(&self) -> Option<*const Large> {
        (self.0 & TAG == ADDRESS).then(|| std::ptr::with_exposed_provenance((self.0 - ADDRESS) as usize))
    }

    fn as_large(&self) -> Option<&Number> {
        // SAFETY: the address came from `Rc::into_raw`, and this value keeps it alive.
        self.address().map(|large| unsafe { &(*large).0 })
    }

    /// No value has it.
    pub(super) const NO_WORD: u64 = ADDRESS;

    /// Values with the same word are equal.
    #[inline]
    pub(super) fn word(&self) -> u64 {
        self.0
    }

    /// Calls `slow` on a copy of the word. Passing `self` to a call would force its variable out of its register.
    #[inline]
    pub(super) fn lend<T>(&self, slow: impl FnOnce(&Val) -> T) -> T {
        slow(&ManuallyDrop::new(Val(self.0, PhantomData)))
    }

    pub fn number(&self) -> Option<Cow<'_, Number>> {
        let small = || match self.as_line() {
            Some((line, column)) => Some(line::number(line, column)),
            None => fraction::Fraction::of(self).map(Number::from),
        };
        self.as_large().map(Cow::Borrowed).or_else(|| small().map(Cow::Owned))
    }

    pub(super) fn described(&self) -> &'static str {
        match self.as_code() {
            None => "a number",
            Some(_) if self.is_code(Code::Block) => "an array",
            Some(_) => "an assignment or a library function",
        }
    }

    /// Whatever is not the number 0 is true.
    #[inline]
    pub fn is_true(&self) -> bool {
        self.0 != 0 && self.0 != LINE
    }

    #[inline]
    pub fn as_index(&self, at: At) -> &Val {
        #[cold]
        fn refuse(index: &Val, at: At) -> ! {
            fail(at, format_args!("an index must be a number, but this is {}", index.described()))
        }
        if self.as_code().is_some() { self.lend(|index| refuse(index, at)) } else { self }
    }

    /// For an operator.
    #[inline]
    pub fn as_number(&self, at: At) -> &Val {
        if self.as_code().is_some() { self.lend(|operand| operand.is_no_number(at)) } else { self }
    }

    #[cold]
    fn is_no_number(&self, at: At) -> ! {
        fail(at, format_args!("this operator needs numbers, but it is given {}", self.described()))
    }

    /// For a read from it.
    #[cold]
    pub fn is_no_array<T>(&self, at: At) -> T {
        fail(at, format_args!("only an array can be indexed, but this is {}", self.described()))
    }

    /// For a store through it.
    #[cold]
    pub fn holds_no_array<T>(&self, at: At) -> T {
        fail(at, "a store goes through arrays only, but this cell does not hold one")
    }
}

impl From<Number> for Val {
    fn from(number: Number) -> Val {
        fraction::Fraction::of_number(&number).and_then(|small| small.in_line()).unwrap_or_else(|| Val::large(number))
    }
}

impl Default for Val {
    #[inline]
    fn default() -> Val {
        Val::UNSET
    }
}

impl Clone for Val {
    #[inline]
    fn clone(&self) -> Val {
        if let Some(large) = self.address() {
            // SAFETY: the address came from `Rc::into_raw`, and this value keeps it alive.
            unsafe { Rc::increment_strong_count(large) }
        }
        Val(self.0, PhantomData)
    }
}

impl Drop for Val {
    #[inline]
    fn drop(&mut self) {
        /// # Safety
        /// The address came from `Rc::into_raw`, and the caller gives its reference up.
        #[cold]
        #[inline(never)]
        unsafe fn release(large: *const Large) {
            // SAFETY: the caller's promise.
            unsafe { Rc::decrement_strong_count(large) }
        }
        if let Some(large) = self.address() {
            cold_path();
            // SAFETY: this value held one reference.
            unsafe { release(large) }
        }
    }
}
