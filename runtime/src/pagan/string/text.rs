//! The operations that take any kind of text: a string, a character, an integer's digits, or a dynamic value.

use crate::At;
use crate::pagan::operator::Number;
use crate::pagan::string::{Str, Units};
use crate::pagan::value::{Kind, Value};
use crate::stack::fail;

/// What can stand to the right of a string.
pub trait Text {
    /// Calls `body` with the text.
    fn with_units<T>(self, at: At, body: impl FnOnce(Units) -> T) -> T;
}

impl Text for &Str {
    #[inline(always)]
    fn with_units<T>(self, _: At, body: impl FnOnce(Units) -> T) -> T {
        body(self.units())
    }
}

impl Text for char {
    #[inline(always)]
    fn with_units<T>(self, _: At, body: impl FnOnce(Units) -> T) -> T {
        if self.is_ascii() { body(Units::Ascii(&[self as u8])) } else { body(Units::Wide(&[self])) }
    }
}

impl Text for i32 {
    #[inline]
    fn with_units<T>(self, _: At, body: impl FnOnce(Units) -> T) -> T {
        body(Units::Ascii(itoa::Buffer::new().format(self).as_bytes()))
    }
}

impl Text for &Value {
    #[inline]
    fn with_units<T>(self, at: At, body: impl FnOnce(Units) -> T) -> T {
        match self.as_str() {
            Some(text) => body(text.units()),
            None => self.number(at).with_units(at, body),
        }
    }
}

/// The string builtins.
pub trait Characters {
    /// `stringLength`.
    fn length(&self, at: At) -> i32;
    /// `getStringCharacter`.
    fn character(&self, index: impl Number, at: At) -> char;
}

impl Characters for Str {
    #[inline(always)]
    fn length(&self, _: At) -> i32 {
        self.len() as i32
    }

    #[inline(always)]
    fn character(&self, index: impl Number, at: At) -> char {
        let (index, length) = (index.number(at), self.len());
        let found = match self.units() {
            // The mask tells the optimiser that the character is ASCII.
            Units::Ascii(bytes) => bytes.get(index as u32 as usize).map(|&byte| char::from(byte & 0x7f)),
            Units::Wide(chars) => chars.get(index as u32 as usize).copied(),
        };
        found.unwrap_or_else(|| out_of_range(index, length, at))
    }
}

impl<T: Characters> Characters for Option<T> {
    #[inline(always)]
    fn length(&self, at: At) -> i32 {
        self.as_ref().unwrap_or_else(|| not_a_string(Kind::Integer, at)).length(at)
    }

    #[inline(always)]
    fn character(&self, index: impl Number, at: At) -> char {
        self.as_ref().unwrap_or_else(|| not_a_string(Kind::Integer, at)).character(index, at)
    }
}

impl Characters for Value {
    #[inline(always)]
    fn length(&self, at: At) -> i32 {
        self.as_str().unwrap_or_else(|| not_a_string(self.kind(), at)).length(at)
    }

    #[inline(always)]
    fn character(&self, index: impl Number, at: At) -> char {
        self.as_str().unwrap_or_else(|| not_a_string(self.kind(), at)).character(index, at)
    }
}

#[cold]
#[inline(never)]
fn out_of_range(index: i32, length: usize, at: At) -> ! {
    fail(at, format_args!("index {index} is out of range for a string of length {length}"))
}

#[cold]
#[inline(never)]
fn not_a_string(kind: Kind, at: At) -> ! {
    fail(at, format_args!("expected a string, found {kind}"))
}

/// What C's `isspace` accepts.
fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r')
}

/// Reads blanks, a sign and digits, and saturates.
#[inline(never)]
pub(super) fn atoi(text: Units) -> i32 {
    match text {
        Units::Ascii(bytes) => read_integer(bytes.iter().map(|&byte| char::from(byte))),
        Units::Wide(chars) => read_integer(chars.iter().copied()),
    }
}

fn read_integer(chars: impl Iterator<Item = char>) -> i32 {
    let mut chars = chars.skip_while(|&c| is_blank(c)).peekable();
    let sign = if chars.next_if(|&c| c == '+' || c == '-') == Some('-') { -1 } else { 1 };
    let digits = chars.map_while(|c| c.to_digit(10));
    digits.fold(0, |sum: i32, digit| sum.saturating_mul(10).saturating_add(sign * digit as i32))
}
