//! The dynamic value.

use std::fmt::{self, Display};
use std::mem::ManuallyDrop;
use std::ptr::{self, NonNull};

use super::heap::Tracer;
use super::heap::object::{Object, Trace};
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
    /// The [`Kind`], [`COUNTED`] and [`TRACKED`] in the low five bits. The rest is an integer, a length or a function's code.
    /// It is 0 for the integer 0 alone.
    pub(super) head: u64,
    /// An object if [`COUNTED`] is set. Otherwise null, or where the object of a static string would start.
    pub(super) tail: *const u8,
}

pub(super) const COUNTED: u64 = 1;
pub(super) const TAG: u64 = 0b1111;
/// Set if the object is one that the collector tracks.
pub(super) const TRACKED: u64 = 1 << 4;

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

    /// Takes over a reference to `object`. `payload` leaves the tag clear.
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

    /// Stands for a struct of the type `id` in an operation that only asks for its kind, or that compares it with
    /// something of another type.
    #[inline(always)]
    pub fn some_struct(id: u32) -> Value {
        Value { head: u64::from(id) << 32 | Kind::Struct as u64, tail: ptr::null() }
    }

    /// The same for an array.
    #[inline(always)]
    pub fn some_array(id: u32) -> Value {
        Value { head: u64::from(id) << 32 | Kind::Array as u64, tail: ptr::null() }
    }

    #[inline(always)]
    pub fn is_integer(&self) -> bool {
        self.as_integer().is_some()
    }

    #[inline(always)]
    pub fn is_text(&self) -> bool {
        self.is(Kind::String)
    }

    #[inline(always)]
    pub fn is_array(&self) -> bool {
        self.is(Kind::Array)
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
            tracer.visit(object, self.head & TRACKED != 0);
        }
    }
}

/// Stands where the compiler has proved that the program cannot get.
#[cold]
#[inline(never)]
pub(super) fn misinferred() -> ! {
    fail(At::HOST, "a value is not what the compiler proved it to be; this is a bug in Pentoxide")
}

/// The payload of a value whose object is tracked or not.
pub(super) const fn tracking(is_tracked: bool) -> u64 {
    if is_tracked { TRACKED } else { 0 }
}
