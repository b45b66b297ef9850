//! Strings. Each is a prefix of a buffer that only grows, so the longest user of a buffer appends in place even while
//! shorter ones share it. A buffer holds bytes while the text is ASCII and `char`s otherwise, so indexing is direct.

pub(super) mod literal;
mod short;
pub(super) mod text;

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt::{self, Display, Write};
use std::{ptr, slice};

use text::{Characters, Text, atoi};

use super::heap::object::{Body, Class, Header, Object, Shape, Trace};
use super::heap::{Tracer, with_heap};
use super::repr::Repr;
use super::value::{COUNTED, Kind, Value, misinferred};
use crate::At;
use crate::stack::fail;

const MAX_LENGTH: usize = if cfg!(target_pointer_width = "64") { 1 << 29 } else { 1 << 27 };
/// Set in the head of a string whose buffer holds `char`s. Such a string has a character beyond ASCII.
const WIDE: u64 = 1 << 5;
/// Set in the head of a word of input. Its buffer never grows, and knows the number that it reads as.
const NUMBERED: u64 = 1 << 6;

/// What precedes the characters.
#[repr(C)]
struct Buffer {
    header: Header,
    /// The number of characters written, or that which a [`NUMBERED`] string reads as.
    used: Cell<u32>,
    /// The room for characters, in bytes.
    room: u32,
}

// SAFETY: `Str::joined` makes each such object, and it owns nothing.
unsafe impl Body for Buffer {
    const TRACKED: bool = false;
    const OWNS: bool = false;

    unsafe fn size(object: Object) -> usize {
        // SAFETY: the object is a buffer.
        size_of::<Buffer>() + unsafe { object.start().cast::<Buffer>().as_ref() }.room as usize
    }

    unsafe fn trace(_: Object, _: &mut Tracer) {}

    unsafe fn drop_contents(_: Object) {}
}

static CLASS: Class = Class::of::<Buffer>(Shape::Opaque);

/// The characters of a string.
#[derive(Clone, Copy)]
pub enum Units<'a> {
    Ascii(&'a [u8]),
    Wide(&'a [char]),
}

impl<'a> Units<'a> {
    #[inline(always)]
    fn len(self) -> usize {
        match self {
            Units::Ascii(bytes) => bytes.len(),
            Units::Wide(chars) => chars.len(),
        }
    }

    pub(in crate::pagan) fn chars(self) -> impl Iterator<Item = char> + 'a {
        let (bytes, chars): (&[u8], &[char]) = match self {
            Units::Ascii(bytes) => (bytes, &[]),
            Units::Wide(chars) => (&[], chars),
        };
        bytes.iter().map(|&byte| char::from(byte)).chain(chars.iter().copied())
    }

    #[inline(always)]
    pub(in crate::pagan) fn compare(self, other: Units) -> Ordering {
        match (self, other) {
            (Units::Ascii([left, ..]), Units::Ascii([right, ..])) if left != right => left.cmp(right),
            (Units::Ascii([_]), Units::Ascii([_])) => Ordering::Equal,
            _ => self.compare_whole(other),
        }
    }

    fn compare_whole(self, other: Units) -> Ordering {
        match (self, other) {
            (Units::Ascii(left), Units::Ascii(right)) => short::compare(left, right),
            _ => self.chars().cmp(other.chars()),
        }
    }
}

impl PartialEq for Units<'_> {
    #[inline(always)]
    fn eq(&self, other: &Units) -> bool {
        match (*self, *other) {
            (Units::Ascii(left), Units::Ascii(right)) => left.len() == right.len() && short::equal(left, right),
            (Units::Wide(left), Units::Wide(right)) => left == right,
            _ => false,
        }
    }
}

/// A [`Value`] that is a string.
#[derive(Clone)]
#[repr(transparent)]
pub struct Str(Value);

impl Str {
    /// A literal that is all ASCII.
    #[inline(always)]
    pub const fn ascii(text: &'static str) -> Str {
        Str::fixed(text.as_ptr(), text.len(), 0)
    }

    /// A literal that is not all ASCII. See `wide!`.
    #[inline(always)]
    pub const fn wide(text: &'static [char]) -> Str {
        Str::fixed(text.as_ptr().cast(), text.len(), WIDE)
    }

    #[inline(always)]
    pub(in crate::pagan) const fn fixed(first: *const u8, length: usize, width: u64) -> Str {
        let head = (length as u64) << 32 | width | Kind::String as u64;
        Str(Value { head, tail: first.wrapping_sub(size_of::<Buffer>()) })
    }

    /// `left` and `right` in a new buffer, with room for `spare` more characters.
    #[inline(always)]
    fn joined(left: Units, right: Units, spare: usize, at: At) -> Str {
        let (length, is_ascii) =
            (left.len() + right.len(), matches!([left, right], [Units::Ascii(_), Units::Ascii(_)]));
        let room = ((length + spare) * if is_ascii { 1 } else { size_of::<char>() }).next_multiple_of(8);
        let object = with_heap(|heap| heap.allocate(size_of::<Buffer>() + room, false, &CLASS, at));
        let joined = Str(Value::owning(Kind::String, (length as u64) << 32 | if is_ascii { 0 } else { WIDE }, object));
        let (buffer, first) = (object.start().cast::<Buffer>().as_ptr(), joined.first());
        // SAFETY: the object has room for a `Buffer` and for both.
        unsafe {
            (&raw mut (*buffer).used).write(Cell::new(length as u32));
            (&raw mut (*buffer).room).write(room as u32);
            if let (Units::Ascii(left), Units::Ascii(right)) = (left, right) {
                short::copy(left, first);
                short::copy(right, first.add(left.len()));
            } else {
                write_wide(first.cast(), left);
                write_wide(first.cast::<char>().add(left.len()), right);
            }
        }
        joined
    }

    #[inline(always)]
    pub(in crate::pagan) fn len(&self) -> usize {
        (self.0.head >> 32) as usize
    }

    #[inline(always)]
    fn first(&self) -> *mut u8 {
        self.0.tail.wrapping_add(size_of::<Buffer>()).cast_mut()
    }

    #[inline(always)]
    pub(in crate::pagan) fn units(&self) -> Units<'_> {
        // SAFETY: the first `len` characters are written, and never change.
        unsafe {
            match self.0.head & WIDE {
                0 => Units::Ascii(slice::from_raw_parts(self.first(), self.len())),
                _ => Units::Wide(slice::from_raw_parts(self.first().cast(), self.len())),
            }
        }
    }

    /// Writes `more` after the last character, if this string ends where its buffer does and there is room.
    #[inline(always)]
    fn append_in_place(&mut self, more: Units) -> bool {
        if self.0.head & (COUNTED | NUMBERED) != COUNTED {
            return false;
        }
        // SAFETY: a counted string's object is a buffer.
        let buffer = unsafe { &*self.0.tail.cast::<Buffer>() };
        let (start, end, room) = (self.len(), self.len() + more.len(), buffer.room as usize);
        if buffer.used.get() as usize != start {
            return false;
        }
        // SAFETY: the writes stay within `room`, and past `used`, where no string looks.
        unsafe {
            match (self.0.head & WIDE, more) {
                (0, Units::Ascii(&[byte])) if end <= room => self.first().add(start).write(byte),
                (0, Units::Ascii(bytes)) if end <= room => short::copy(bytes, self.first().add(start)),
                (WIDE, _) if end <= room / size_of::<char>() => {
                    write_wide(self.first().cast::<char>().add(start), more)
                }
                _ => return false,
            }
        }
        buffer.used.set(end as u32);
        self.0.head += (more.len() as u64) << 32;
        true
    }

    #[inline(always)]
    fn append(mut self, more: Units, at: At) -> Str {
        if self.append_in_place(more) { self } else { self.append_to_copy(more, at) }
    }

    #[inline(never)]
    fn append_to_copy(self, more: Units, at: At) -> Str {
        let length = self.len() + more.len();
        if length > MAX_LENGTH {
            fail(at, format_args!("a string of {length} characters is too long; the most is {MAX_LENGTH}"));
        }
        if more.len() == 0 {
            return self;
        }
        // Room to spare is for a string that grows at its end. One that grows at its start would waste it.
        Str::joined(self.units(), more, self.len().min(MAX_LENGTH - length), at)
    }

    /// `self + right`.
    #[inline(always)]
    pub fn join(self, right: impl Text, at: At) -> Str {
        right.with_units(
            at,
            #[inline(always)]
            |more| self.append(more, at),
        )
    }

    /// A copy of `text` that is as cheap as an integer where one is wanted, since programs often use input as it is.
    pub(super) fn word(text: &str) -> Str {
        let mut word = Str::copied(text, At::HOST);
        if word.0.head & COUNTED != 0 {
            // SAFETY: a counted string's object is a buffer.
            unsafe { &*word.0.tail.cast::<Buffer>() }.used.set(atoi(word.units()).cast_unsigned());
            word.0.head |= NUMBERED;
        }
        word
    }

    /// The integer that the string starts with.
    #[inline(always)]
    pub(super) fn leading_integer(&self) -> i32 {
        match self.units() {
            // SAFETY: a numbered string's object is a buffer.
            _ if self.0.head & NUMBERED != 0 => unsafe { &*self.0.tail.cast::<Buffer>() }.used.get().cast_signed(),
            Units::Ascii([] | [b':'..=u8::MAX, ..]) => 0,
            units => atoi(units),
        }
    }

    /// A copy of `text`.
    pub(in crate::pagan) fn copied(text: &str, at: At) -> Str {
        if text.is_ascii() {
            Str::ascii("").append(Units::Ascii(text.as_bytes()), at)
        } else {
            Str::ascii("").append(Units::Wide(&text.chars().collect::<Vec<char>>()), at)
        }
    }
}

/// # Safety
/// There is room for `units` at `target`.
unsafe fn write_wide(target: *mut char, units: Units) {
    // SAFETY: passed on from the caller.
    units.chars().enumerate().for_each(|(index, c)| unsafe { target.add(index).write(c) });
}

impl Value {
    #[inline(always)]
    pub(in crate::pagan) fn as_str(&self) -> Option<&Str> {
        // SAFETY: a `Str` is a transparent `Value` of this kind.
        self.is(Kind::String).then(|| unsafe { &*ptr::from_ref(self).cast() })
    }
}

impl Default for Str {
    fn default() -> Str {
        Str::ascii("")
    }
}

impl PartialEq for Str {
    #[inline(always)]
    fn eq(&self, other: &Str) -> bool {
        self.units() == other.units()
    }
}

impl PartialOrd for Str {
    #[inline(always)]
    fn partial_cmp(&self, other: &Str) -> Option<Ordering> {
        Some(self.units().compare(other.units()))
    }
}

impl Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.units() {
            Units::Ascii(bytes) => f.write_str(&String::from_utf8_lossy(bytes)),
            Units::Wide(chars) => chars.iter().try_for_each(|&c| f.write_char(c)),
        }
    }
}

// SAFETY: owns what its value owns.
unsafe impl Trace for Str {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

// SAFETY: cloning counts.
unsafe impl Repr for Str {
    #[inline(always)]
    fn into_value(self) -> Value {
        self.0
    }

    #[inline(always)]
    fn from_value(value: Value) -> Str {
        if value.is(Kind::String) { Str(value) } else { misinferred() }
    }
}

/// A string of one character.
// SAFETY: is `Copy`, and claims nothing.
unsafe impl Repr for char {
    #[inline(always)]
    fn into_value(self) -> Value {
        Str::from(self).0
    }

    #[inline(always)]
    fn from_value(value: Value) -> char {
        Str::from_value(value).character(0, At::HOST)
    }
}
