//! The Rust types that stand for some of Pagan's values, and their conversions to and from the dynamic one.

use std::mem::ManuallyDrop;
use std::ptr;

use super::heap::object::Trace;
use super::scope::not_a_struct;
use super::value::{Kind, Value, misinferred};
use crate::At;

/// What a variable that changes, or an element of an array, can hold. The defaults suit a type that the compiler has
/// proved never to become dynamic.
///
/// # Safety
/// Cloning one only copies and counts. The constants are true if they say so.
pub unsafe trait Repr: Clone + Trace + 'static {
    /// Whether a value of this type can lie on a cycle.
    const CYCLIC: bool = false;
    /// Whether zero bytes are the integer 0.
    const ZEROED: bool = false;
    /// Whether it is a transparent pointer that is never null.
    const IS_POINTER: bool = false;

    /// Widens to the dynamic value.
    fn into_value(self) -> Value {
        misinferred()
    }

    /// Narrows a value that is known to fit.
    fn from_value(_value: Value) -> Self {
        misinferred()
    }

    /// Converts to another type that the value is known to fit.
    #[inline(always)]
    fn cast<T: Repr>(self) -> T {
        T::from_value(self.into_value())
    }
}

/// A [`Repr`] that includes the integer 0, and so can fill a new array.
pub trait Element: Repr {
    /// The integer 0.
    const ZERO: Self;
}

// SAFETY: both fields of `Value::ZERO` are zero.
unsafe impl Repr for Value {
    const CYCLIC: bool = true;
    const ZEROED: bool = true;

    #[inline(always)]
    fn into_value(self) -> Value {
        self
    }

    #[inline(always)]
    fn from_value(value: Value) -> Value {
        value
    }
}

// SAFETY: zero bytes are 0.
unsafe impl Repr for i32 {
    const ZEROED: bool = true;

    #[inline(always)]
    fn into_value(self) -> Value {
        Value { head: u64::from(self as u32) << 32, tail: ptr::null() }
    }

    #[inline(always)]
    fn from_value(value: Value) -> i32 {
        ManuallyDrop::new(value).as_integer().unwrap_or_else(|| misinferred())
    }
}

// SAFETY: a zero byte is 0.
unsafe impl Repr for u8 {
    const ZEROED: bool = true;

    #[inline(always)]
    fn into_value(self) -> Value {
        i32::from(self).into_value()
    }

    #[inline(always)]
    fn from_value(value: Value) -> u8 {
        u8::try_from(i32::from_value(value)).unwrap_or_else(|_| misinferred())
    }
}

// SAFETY: is `Copy`, and claims nothing.
unsafe impl Repr for bool {}

/// `None` is the integer 0.
// SAFETY: `None` of a transparent `NonNull` is all zeros.
unsafe impl<T: Repr> Repr for Option<T> {
    const CYCLIC: bool = T::CYCLIC;
    const ZEROED: bool = T::IS_POINTER;

    #[inline(always)]
    fn into_value(self) -> Value {
        self.map_or(Value::ZERO, T::into_value)
    }

    #[inline(always)]
    fn from_value(value: Value) -> Option<T> {
        value.is_true().then(|| T::from_value(value))
    }
}

impl Element for Value {
    const ZERO: Value = Value::ZERO;
}

impl Element for i32 {
    const ZERO: i32 = 0;
}

impl Element for u8 {
    const ZERO: u8 = 0;
}

impl<T: Repr> Element for Option<T> {
    const ZERO: Self = None;
}

/// Something that may be the integer 0 instead.
pub trait Nullable<T> {
    /// The struct, in which the program is about to look for the field `name`.
    fn with_field(&self, name: &'static str, at: At) -> &T;
    /// The content, where the compiler has proved that there is one.
    fn proved(&self) -> &T;
    /// The same, to keep.
    fn into_proved(self) -> T;
}

impl<T> Nullable<T> for Option<T> {
    #[inline(always)]
    fn with_field(&self, name: &'static str, at: At) -> &T {
        self.as_ref().unwrap_or_else(|| not_a_struct(Kind::Integer, name, at))
    }

    #[inline(always)]
    fn proved(&self) -> &T {
        self.as_ref().unwrap_or_else(|| misinferred())
    }

    #[inline(always)]
    fn into_proved(self) -> T {
        self.unwrap_or_else(|| misinferred())
    }
}

/// What is equal only to itself.
pub trait Identity {
    /// Tells it from the others of its type. It is 0 for the integer 0 alone.
    fn address(&self) -> usize;
}

impl<T: Identity> Identity for Option<T> {
    #[inline(always)]
    fn address(&self) -> usize {
        self.as_ref().map_or(0, T::address)
    }
}

/// `left == right`, for two of one type, either of which may be 0.
#[inline(always)]
pub fn is_same(left: &impl Identity, right: &impl Identity) -> bool {
    left.address() == right.address()
}
