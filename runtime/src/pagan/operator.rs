//! The operators, where inference has not settled the operands' types. Two integers are handled inline.

use std::cmp::Ordering;
use std::mem::ManuallyDrop;

use super::repr::Repr;
use super::string::text::Text;
use super::string::{Str, Units};
use super::value::{Kind, Value};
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
        self.leading_integer()
    }
}

impl Number for &Value {
    #[inline(always)]
    fn number(self, at: At) -> i32 {
        #[cold]
        #[inline(never)]
        fn no_number(kind: Kind, at: At) -> ! {
            fail(at, format_args!("expected an integer or a string, found {kind}"))
        }
        match self.as_integer() {
            Some(integer) => integer,
            None => self.as_str().unwrap_or_else(|| no_number(self.kind(), at)).leading_integer(),
        }
    }
}

/// `left / right`.
#[inline(always)]
pub fn quotient(left: i32, right: i32, at: At) -> i32 {
    if right == 0 {
        fail(at, "division by zero");
    }
    left.wrapping_div(right)
}

/// A string or a character, which may be 0 instead.
pub trait Spelled: Copy {
    /// `Str` or `char`.
    type Text: Repr + PartialOrd;
    /// The text, unless it is 0.
    fn text(&self) -> Option<&Self::Text>;
}

macro_rules! spelled {
    ($($operand:ty => $text:ty, |$this:ident| $body:expr;)*) => {$(
        impl Spelled for $operand {
            type Text = $text;

            #[inline(always)]
            fn text(&self) -> Option<&$text> {
                let $this = self;
                $body
            }
        }
    )*};
}
spelled! {
    char => char, |c| Some(c);
    &Str => Str, |text| Some(*text);
    &Option<char> => char, |c| c.as_ref();
    &Option<Str> => Str, |text| text.as_ref();
}

/// `left == right`.
#[inline(always)]
pub fn equals<L: Spelled, R: Spelled<Text = L::Text>>(left: L, right: R) -> bool {
    #[cold]
    #[inline(never)]
    fn with_zero<T: Repr>(left: Option<T>, right: Option<T>) -> bool {
        left.into_value() == right.into_value()
    }
    match (left.text(), right.text()) {
        (Some(left), Some(right)) => left == right,
        (left, right) => with_zero(left.cloned(), right.cloned()),
    }
}

/// The order that `<`, `>`, `<=` and `>=` test.
#[inline(always)]
pub fn order<L: Spelled, R: Spelled<Text = L::Text>>(left: L, right: R) -> Ordering {
    #[cold]
    #[inline(never)]
    fn with_zero<T: Repr>(left: Option<T>, right: Option<T>) -> Ordering {
        left.into_value().compare(&right.into_value(), At::HOST)
    }
    let (left, right) = (left.text(), right.text());
    let order = left.zip(right).and_then(|(left, right)| left.partial_cmp(right));
    order.unwrap_or_else(|| with_zero(left.cloned(), right.cloned()))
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
        fn spells(text: Units, integer: i32) -> bool {
            integer.with_units(At::HOST, |digits| digits == text)
        }
        match (self.as_str(), other.as_str()) {
            (None, None) => self.head == other.head && self.tail == other.tail,
            (Some(left), Some(right)) => left == right,
            (None, Some(right)) => self.as_integer().is_some_and(|left| left == right.leading_integer()),
            (Some(left), None) => match left.units() {
                digits @ Units::Ascii([b'-'..=b'9', ..]) => {
                    other.as_integer().is_some_and(|right| spells(digits, right))
                }
                _ => false,
            },
        }
    }
}
