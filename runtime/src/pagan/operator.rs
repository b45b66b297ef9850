//! The operators, where inference has not settled the operands' types. Two integers are handled inline.

use std::cmp::Ordering;
use std::mem::ManuallyDrop;

use super::string::{Str, Units};
use super::text::Text;
use super::value::{Kind, Repr, Value};
use crate::At;
use crate::stack::fail;

/// What can stand to the right of an integer, or be an index or a size.
pub trait Number {
    /// The integer, or the one that a string starts with.
    fn number(self, at: At) -> i32;
}

impl Number for i32 {
    #[inline(always)]
    fn number(self, _: At) -> i32 {
        self
    }
}

impl Number for char {
    #[inline(always)]
    fn number(self, _: At) -> i32 {
        self.to_digit(10).unwrap_or(0) as i32
    }
}

impl Number for &Str {
    #[inline(always)]
    fn number(self, _: At) -> i32 {
        atoi(self.units())
    }
}

impl Number for &Value {
    #[inline(always)]
    fn number(self, at: At) -> i32 {
        #[inline(never)]
        fn parse(value: ManuallyDrop<Value>, at: At) -> i32 {
            let Some(text) = value.as_str() else {
                fail(at, format_args!("expected an integer or a string, found {}", value.kind()))
            };
            atoi(text.units())
        }
        self.as_integer().unwrap_or_else(|| parse(self.lend(), at))
    }
}

/// What C's `isspace` accepts.
fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r')
}

/// Reads blanks, a sign and digits, and saturates.
fn atoi(text: Units) -> i32 {
    let mut chars = text.chars().skip_while(|&c| is_blank(c)).peekable();
    let sign = if chars.next_if(|&c| c == '+' || c == '-') == Some('-') { -1 } else { 1 };
    let digits = chars.map_while(|c| c.to_digit(10));
    digits.fold(0, |sum: i32, digit| sum.saturating_mul(10).saturating_add(sign * digit as i32))
}

/// `left / right`.
#[inline(always)]
pub fn quotient(left: i32, right: i32, at: At) -> i32 {
    if right == 0 {
        fail(at, "division by zero");
    }
    left.wrapping_div(right)
}

#[doc(hidden)]
impl Value {
    /// The integer that `operator` needs this to be.
    #[inline(always)]
    pub fn integer(&self, operator: char, at: At) -> i32 {
        self.as_integer().unwrap_or_else(|| cannot_apply(operator, self.kind(), at))
    }

    #[inline(always)]
    pub fn plus(self, right: impl Number + Text, at: At) -> Value {
        #[inline(never)]
        fn join(left: Value, right: impl Text, at: At) -> Value {
            match left.kind() {
                Kind::String => Str::from_value(left).join(right, at).into_value(),
                kind => cannot_apply('+', kind, at),
            }
        }
        match self.as_integer() {
            Some(left) => {
                std::mem::forget(self);
                left.wrapping_add(right.number(at)).into_value()
            }
            None => join(self, right, at),
        }
    }

    #[inline(always)]
    pub fn minus(&self, right: impl Number, at: At) -> i32 {
        self.integer('-', at).wrapping_sub(right.number(at))
    }

    #[inline(always)]
    pub fn times(&self, right: impl Number, at: At) -> i32 {
        self.integer('*', at).wrapping_mul(right.number(at))
    }

    #[inline(always)]
    pub fn over(&self, right: impl Number, at: At) -> i32 {
        quotient(self.integer('/', at), right.number(at), at)
    }

    /// The order that `<`, `>`, `<=` and `>=` test.
    #[inline(always)]
    pub fn compare(&self, right: impl Number + Text, at: At) -> Ordering {
        #[inline(never)]
        fn compare_text(left: ManuallyDrop<Value>, right: impl Text, at: At) -> Ordering {
            let Some(text) = left.as_str() else { fail(at, format_args!("{} has no order", left.kind())) };
            right.with_units(at, |right| text.units().compare(right))
        }
        match self.as_integer() {
            Some(left) => left.cmp(&right.number(at)),
            None => compare_text(self.lend(), right, at),
        }
    }
}

#[cold]
#[inline(never)]
fn cannot_apply(operator: char, kind: Kind, at: At) -> ! {
    fail(at, format_args!("cannot apply `{operator}` to {kind}"))
}

/// Pagan's `==`. The left operand picks the comparison, so `1 == "01"` holds and `"01" == 1` does not.
impl PartialEq for Value {
    #[inline(always)]
    fn eq(&self, other: &Value) -> bool {
        #[inline(never)]
        fn with_string(left: ManuallyDrop<Value>, right: ManuallyDrop<Value>) -> bool {
            match (left.kind(), right.kind()) {
                (Kind::String, Kind::String) => left.as_str() == right.as_str(),
                (Kind::String, Kind::Integer) | (Kind::Integer, Kind::String) => {
                    left.compare(&*right, At::HOST).is_eq()
                }
                _ => false,
            }
        }
        if self.is(Kind::String) || other.is(Kind::String) {
            with_string(self.lend(), other.lend())
        } else {
            self.head == other.head && self.tail == other.tail
        }
    }
}
