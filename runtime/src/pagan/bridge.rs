//! What crosses between a bridged program and Rust: scalars one by one, and slices where they are.

use std::borrow::Cow;

pub use super::host::embed;
use super::operator::Number;
use super::repr::Repr;
use super::string::{Str, Units};
use super::value::Value;
use crate::bridge::CAN_RUN_IN_PLACE;
pub use crate::bridge::{Failed, borrow, borrow_mut, call_host, poll};
pub use crate::console::flush;
use crate::stack::{self, fail};
use crate::{At, Error};

/// Runs a call that prints nothing and cannot recurse.
#[inline(always)]
pub fn call_in_place<T>(call: impl FnOnce() -> T) -> Result<T, Error> {
    if CAN_RUN_IN_PLACE { stack::enter_in_place(call) } else { embed(call) }
}

/// A Rust value that has no parts for Pagan.
pub trait Give {
    /// What stands for it.
    type Pagan;
    /// Converts, or stops the program.
    fn give(&self, at: At) -> Self::Pagan;
}

/// The same, the other way.
pub trait Take {
    /// Converts, or stops the program.
    fn take(value: Value, at: At) -> Self;
}

#[cold]
#[inline(never)]
fn mismatch(expected: &str, found: Value, at: At) -> ! {
    fail(at, format_args!("expected {expected}, found {}", found.kind()))
}

macro_rules! integers {
    ($($integer:ident)*) => {$(
        impl Give for $integer {
            type Pagan = i32;

            #[inline(always)]
            fn give(&self, at: At) -> i32 {
                let integer = *self;
                i32::try_from(integer).ok().unwrap_or_else(move || too_large(integer, "Pagan's 32-bit integers", at))
            }
        }

        impl Take for $integer {
            #[inline(always)]
            fn take(value: Value, at: At) -> $integer {
                let Some(integer) = value.as_integer() else { mismatch("an integer", value, at) };
                let too_large = move || too_large(integer, concat!("`", stringify!($integer), "`"), at);
                i64::from(integer).try_into().ok().unwrap_or_else(too_large)
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[cold]
#[inline(never)]
fn too_large(integer: impl std::fmt::Display, target: &str, at: At) -> ! {
    fail(at, format_args!("{integer} does not fit {target}"))
}

macro_rules! gives {
    ($($source:ty => $pagan:ty, |$this:ident, $at:pat_param| $body:expr;)*) => {$(
        impl Give for $source {
            type Pagan = $pagan;

            #[inline(always)]
            fn give(&self, $at: At) -> $pagan {
                let $this = self;
                $body
            }
        }
    )*};
}
gives! {
    bool => bool, |truth, _| *truth;
    char => char, |c, _| *c;
    str => Str, |text, at| Str::copied(text, at);
    String => Str, |text, at| Str::copied(text, at);
    Value => Value, |value, _| value.clone();
}

impl<T: Give + ?Sized> Give for &T {
    type Pagan = T::Pagan;

    #[inline(always)]
    fn give(&self, at: At) -> T::Pagan {
        T::give(self, at)
    }
}

impl Take for bool {
    #[inline(always)]
    fn take(value: Value, _: At) -> bool {
        value.is_true()
    }
}

impl Take for char {
    #[inline(always)]
    fn take(value: Value, at: At) -> char {
        match value.as_str().map(Str::len) {
            Some(1) => value.cast(),
            Some(length) => fail(at, format_args!("expected one character, found a string of {length}")),
            None => mismatch("a string", value, at),
        }
    }
}

impl Take for Str {
    #[inline(always)]
    fn take(value: Value, at: At) -> Str {
        if value.is_text() { value.cast() } else { mismatch("a string", value, at) }
    }
}

impl Take for String {
    #[inline]
    fn take(value: Value, at: At) -> String {
        text(&Str::take(value, at)).into_owned()
    }
}

impl Take for Value {
    #[inline(always)]
    fn take(value: Value, _: At) -> Value {
        value
    }
}

/// A string as Rust has it. Only one that is not ASCII has to be copied.
#[inline(always)]
pub fn text(text: &Str) -> Cow<'_, str> {
    match text.units() {
        // SAFETY: the bytes of such a string are ASCII.
        Units::Ascii(bytes) => Cow::Borrowed(unsafe { std::str::from_utf8_unchecked(bytes) }),
        Units::Wide(chars) => Cow::Owned(chars.iter().collect()),
    }
}

/// Whether `left == right`.
#[inline(always)]
pub fn spells(left: &str, right: &Str) -> bool {
    left == text(right)
}

/// The length of an array that stands for `items`.
#[inline(always)]
pub fn length<T>(items: &[T], at: At) -> i32 {
    items.len().give(at)
}

/// `arrayGet`.
#[inline(always)]
pub fn element<T>(items: &[T], index: impl Number, at: At) -> &T {
    let index = index.number(at);
    items.get(index as isize as usize).unwrap_or_else(|| super::array::out_of_range(index, items.len(), at))
}

/// The content of an `Option` that has been tested.
#[inline(always)]
pub fn content<T>(option: &Option<T>) -> &T {
    option.as_ref().unwrap_or_else(|| super::value::misinferred())
}

/// The same, to be filled.
#[inline(always)]
pub fn content_mut<T>(option: &mut Option<T>) -> &mut T {
    option.as_mut().unwrap_or_else(|| super::value::misinferred())
}

/// What the program has made of a `&mut T`.
pub trait WriteBack<T: ?Sized> {
    /// Replaces the host's value.
    fn write_back(self, target: &mut T);
}

impl<T> WriteBack<T> for T {
    #[inline(always)]
    fn write_back(self, target: &mut T) {
        // Its destructor is the host's code.
        stack::in_host(|| *target = self);
    }
}

impl<T> WriteBack<[T]> for Vec<T> {
    #[inline(always)]
    fn write_back(self, target: &mut [T]) {
        stack::in_host(|| target.iter_mut().zip(self).for_each(|(old, new)| *old = new));
    }
}

/// `value`, as the reference that the program is lent.
#[inline(always)]
pub fn lent<T: ?Sized>(value: &T) -> &T {
    value
}

/// What an interface can name without importing it.
pub mod names {
    pub use crate::pagan::Value;
}
