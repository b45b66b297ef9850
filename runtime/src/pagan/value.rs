//! The dynamic value, and its conversions to and from the narrower types that inference finds.

use std::fmt::{self, Display};
use std::mem::ManuallyDrop;
use std::ptr::{self, NonNull};

use super::object::{Object, Trace, Tracer};
use crate::At;
use crate::stack::fail;

/// Any Pagan value: an integer, a string, a struct, an array or a function.
///
/// Cloning is cheap, and shares a struct or an array. It displays as `print` writes it, and `==` is Pagan's.
///
/// ```
/// use pentoxide_runtime::pagan::Value;
///
/// let value = Value::from(vec![Value::from(1), Value::from("two")]);
/// assert_eq!(value.to_string(), r#"[1, "two"]"#);
/// let items = Vec::<Value>::try_from(value)?;
/// assert_eq!(String::try_from(items[1].clone())?, "two");
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
pub struct Value {
    /// The [`Kind`] and [`COUNTED`] in the low four bits. The rest is an integer, a length or a function's code.
    /// It is 0 for the integer 0 alone.
    pub(super) head: u64,
    /// An object if [`COUNTED`] is set. Otherwise null, or where the object of a static string would start.
    pub(super) tail: *const u8,
}

pub(super) const COUNTED: u64 = 1;
pub(super) const TAG: u64 = 0b1111;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Integer = 0,
    String = 2,
    Struct = 4,
    Array = 6,
    Function = 8,
}

impl Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Kind::Integer => "an integer",
            Kind::String => "a string",
            Kind::Struct => "a struct",
            Kind::Array => "an array",
            Kind::Function => "a function",
        })
    }
}

#[doc(hidden)]
impl Value {
    pub const ZERO: Value = Value { head: 0, tail: ptr::null() };

    /// Takes over a reference to `object`. `payload` leaves the low four bits clear.
    #[inline(always)]
    pub(super) fn owning(kind: Kind, payload: u64, object: Object) -> Value {
        Value { head: payload | kind as u64 | COUNTED, tail: object.start().as_ptr() }
    }

    #[inline(always)]
    pub(super) fn kind(&self) -> Kind {
        match self.head & TAG & !COUNTED {
            0 => Kind::Integer,
            2 => Kind::String,
            4 => Kind::Struct,
            6 => Kind::Array,
            _ => Kind::Function,
        }
    }

    #[inline(always)]
    pub(super) fn is(&self, kind: Kind) -> bool {
        self.head & TAG & !COUNTED == kind as u64
    }

    #[inline(always)]
    pub(super) fn as_integer(&self) -> Option<i32> {
        (self.head as u32 == 0).then_some((self.head >> 32) as i32)
    }

    #[inline(always)]
    pub(super) fn object(&self) -> Option<&Object> {
        // SAFETY: the tail of a counted value is an object, which is a transparent pointer.
        (self.head & COUNTED != 0).then(|| unsafe { &*ptr::from_ref(&self.tail).cast() })
    }

    #[inline(always)]
    pub(super) fn object_of(&self, kind: Kind) -> Option<&Object> {
        if self.head & TAG == kind as u64 | COUNTED { self.object() } else { None }
    }

    /// Hands over the reference of a value that is known to be counted.
    #[inline(always)]
    pub(super) fn into_object(self) -> Object {
        let object = ManuallyDrop::new(self).object().copied();
        object.unwrap_or_else(|| misinferred())
    }

    /// A copy that owns nothing. Passing it to a cold function lets the original stay in registers.
    #[inline(always)]
    pub(super) fn lend(&self) -> ManuallyDrop<Value> {
        ManuallyDrop::new(Value { head: self.head, tail: self.tail })
    }

    #[inline(always)]
    pub fn is_true(&self) -> bool {
        self.head != 0
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Value {
        if let Some(object) = self.object() {
            object.retain();
        }
        Value { head: self.head, tail: self.tail }
    }
}

impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        if self.head & COUNTED != 0 {
            // SAFETY: a counted value owns a reference to its tail, and it ends here.
            unsafe { Object::at(NonNull::new_unchecked(self.tail.cast_mut())).release() }
        }
    }
}

impl Default for Value {
    /// The integer 0.
    #[inline(always)]
    fn default() -> Value {
        Value::ZERO
    }
}

// SAFETY: owns its one reference, if any.
unsafe impl Trace for Value {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        if let Some(&object) = self.object() {
            tracer.visit(object);
        }
    }
}

/// A Rust type that stands for some of Pagan's values.
pub trait Repr: Clone + Trace + 'static {
    /// Widens to the dynamic value.
    fn into_value(self) -> Value;

    /// Narrows a value that is known to fit.
    fn from_value(value: Value) -> Self;

    /// Converts to another type that the value is known to fit.
    #[inline(always)]
    fn cast<T: Repr>(self) -> T {
        T::from_value(self.into_value())
    }
}

/// A [`Repr`] that includes the integer 0, and so can fill a new array.
///
/// # Safety
/// If `ZEROED`, zero bytes are the value `ZERO`.
pub unsafe trait Element: Repr {
    const ZERO: Self;
    const ZEROED: bool;
    /// Whether a value of this type can lie on a cycle.
    const CYCLIC: bool;
}

/// Stands where the compiler has proved that the program cannot get.
#[cold]
#[inline(never)]
pub(super) fn misinferred() -> ! {
    fail(At::HOST, "a value is not what the compiler proved it to be; this is a bug in Pentoxide")
}

impl Repr for Value {
    #[inline(always)]
    fn into_value(self) -> Value {
        self
    }

    #[inline(always)]
    fn from_value(value: Value) -> Value {
        value
    }
}

impl Repr for i32 {
    #[inline(always)]
    fn into_value(self) -> Value {
        Value { head: u64::from(self as u32) << 32, tail: ptr::null() }
    }

    #[inline(always)]
    fn from_value(value: Value) -> i32 {
        ManuallyDrop::new(value).as_integer().unwrap_or_else(|| misinferred())
    }
}

impl Repr for u8 {
    #[inline(always)]
    fn into_value(self) -> Value {
        i32::from(self).into_value()
    }

    #[inline(always)]
    fn from_value(value: Value) -> u8 {
        u8::try_from(i32::from_value(value)).unwrap_or_else(|_| misinferred())
    }
}

/// `None` is the integer 0.
impl<T: Repr> Repr for Option<T> {
    #[inline(always)]
    fn into_value(self) -> Value {
        self.map_or(Value::ZERO, T::into_value)
    }

    #[inline(always)]
    fn from_value(value: Value) -> Option<T> {
        value.is_true().then(|| T::from_value(value))
    }
}

// SAFETY: both fields of `Value::ZERO` are zero.
unsafe impl Element for Value {
    const ZERO: Value = Value::ZERO;
    const ZEROED: bool = true;
    const CYCLIC: bool = true;
}

// SAFETY: zero bytes are 0.
unsafe impl Element for i32 {
    const ZERO: i32 = 0;
    const ZEROED: bool = true;
    const CYCLIC: bool = false;
}

// SAFETY: a zero byte is 0.
unsafe impl Element for u8 {
    const ZERO: u8 = 0;
    const ZEROED: bool = true;
    const CYCLIC: bool = false;
}
